//! Where output goes: standard output, or a file that is replaced only by a whole answer.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::watch::Watch;
use crate::command::{Exit, Host};
use crate::source::Diagnostic;

pub(super) struct Output {
    writer: BufWriter<Box<dyn Write>>,
    /// The file being written, and the one that it will replace.
    pending: Option<(TempPath, PathBuf)>,
    pub(super) terminal: bool,
    is_started: bool,
    watch: Watch,
}

impl Output {
    pub(super) fn open(path: Option<&Path>, watch: &Watch) -> Result<Output, Diagnostic> {
        let path = path.filter(|&path| path != Path::new("-"));
        let (writer, pending): (Box<dyn Write>, _) = match path {
            None => (Box::new(io::stdout()), None),
            Some(path) => {
                let (file, pending) = create(path).map_err(|reason| {
                    Diagnostic::new(format!("cannot write {}: {reason}", path.display()))
                        .with_help("give `-o` a file in a folder that you can write to")
                })?;
                (Box::new(file), pending)
            }
        };
        watch.set_temporary(pending.as_ref().map(|(temporary, _)| temporary.to_path_buf()));
        Ok(Output {
            writer: BufWriter::with_capacity(1 << 16, writer),
            pending,
            terminal: path.is_none() && io::stdout().is_terminal(),
            is_started: false,
            watch: watch.clone(),
        })
    }

    /// A partial answer never replaces a file: it goes beside it. Only one that stopped at a
    /// limit may make a new one.
    pub(super) fn close(mut self, exit: Exit) -> io::Result<()> {
        self.writer.flush()?;
        let Some((temporary, mut path)) = self.pending else { return Ok(()) };
        drop(self.writer);
        if exit != Exit::Done && !self.is_started {
            return Ok(());
        }
        let is_precious = fs::metadata(&path).is_ok_and(|data| data.len() > 0);
        if exit > Exit::Negative || exit == Exit::Limit && is_precious {
            let untouched = path.display().to_string();
            let mut extension = OsString::from("partial");
            extension.extend(path.extension().into_iter().flat_map(|end| [".".as_ref(), end]));
            path.set_extension(extension);
            let message =
                format!("{untouched} is not written; the output so far is in {}", path.display());
            self.watch.warn(&Diagnostic::new(message).into_warning());
        }
        Ok(temporary.persist(path)?)
    }
}

/// A temporary file beside `path`; or `path` itself, if that is a device or a pipe.
fn create(path: &Path) -> Result<(File, Option<(TempPath, PathBuf)>), io::ErrorKind> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|data| !data.is_file()) {
        return Ok((File::create(path).map_err(|error| error.kind())?, None));
    }
    // Through a symbolic link, the file that it names is replaced.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let open = |temporary: &Path| File::options().write(true).create_new(true).open(temporary);
    let temporary =
        tempfile::Builder::new().prefix(".tokam").make_in(folder.unwrap_or(Path::new(".")), open);
    let (file, temporary) = temporary.map_err(|error| error.kind())?.into_parts();
    if let Some(existing) = existing {
        file.set_permissions(existing.permissions()).map_err(|error| error.kind())?;
    }
    Ok((file, Some((temporary, path))))
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_started |= !bytes.is_empty();
        self.writer.write_all(bytes)?;
        if self.terminal {
            self.watch.hide_progress(!bytes.ends_with(b"\n"));
            if bytes.contains(&b'\n') {
                self.writer.flush()?;
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
