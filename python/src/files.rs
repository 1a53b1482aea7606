//! Where a request finds its files. A request that goes to another machine takes them along.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor};
use std::path::{Path, PathBuf};

use pyo3::prelude::*;

/// What a request has asked of the file system, by the paths that it used.
#[derive(Default, FromPyObject, IntoPyObject)]
pub struct Copies(
    /// The bytes of each file that it has read.
    BTreeMap<OsString, Vec<u8>>,
    /// The canonical form of each path.
    BTreeMap<OsString, OsString>,
);

#[derive(Default)]
pub enum Files {
    #[default]
    Disk,
    /// The disk, and copies of all that has been read from it.
    Copying(Copies),
    /// Only these copies: this machine's disk may have other files under the same names.
    Copied(Copies),
}

impl Files {
    pub fn size(&self, path: &Path) -> Option<u64> {
        match self {
            Files::Copied(Copies(contents, _)) => {
                Some(contents.get(path.as_os_str())?.len() as u64)
            }
            _ => Some(path.metadata().ok()?.len()),
        }
    }

    pub fn open(&self, path: &Path) -> io::Result<Box<dyn BufRead>> {
        let Files::Copied(Copies(contents, _)) = self else {
            return Ok(Box::new(BufReader::new(File::open(path)?)));
        };
        let bytes = contents.get(path.as_os_str()).ok_or(io::ErrorKind::NotFound)?;
        Ok(Box::new(Cursor::new(bytes.clone())))
    }

    /// Records that the file at `path` holds `bytes`.
    pub fn note(&mut self, path: &Path, bytes: &[u8]) {
        if let Files::Copying(Copies(contents, _)) = self {
            contents.insert(path.into(), bytes.into());
        }
    }

    pub fn identity(&mut self, path: &Path) -> PathBuf {
        if let Files::Copied(Copies(_, identities)) = self {
            return identities.get(path.as_os_str()).map_or(path, Path::new).into();
        }
        let identity = path.canonicalize().unwrap_or_else(|_| path.into());
        if let Files::Copying(Copies(_, identities)) = self {
            identities.insert(path.into(), identity.clone().into());
        }
        identity
    }
}
