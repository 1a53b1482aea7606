//! A file's next content, which takes its place only when it is whole.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// As many symbolic links in a row as Linux follows.
const MOST_LINKS: usize = 40;

pub(super) struct Replacement {
    pub(super) temporary: NamedTempFile,
    pub(super) target: PathBuf,
    /// Whether a new file would lose the old one's owner or its other names.
    is_in_place: bool,
}

impl Replacement {
    /// Through a symbolic link, the file that it names is replaced, or made.
    pub(super) fn new(path: &Path) -> io::Result<Replacement> {
        let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
        let links = std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS);
        let target = links.last().unwrap_or_default();
        let existing = match File::options().write(true).open(&target) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            file => Some(file?.metadata()?),
        };
        // The system lets root write to it.
        if existing.as_ref().is_some_and(|data| data.permissions().readonly()) {
            return Err(io::Error::other("it is read-only"));
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
        let open = |path: &Path| File::options().read(true).write(true).create_new(true).open(path);
        let temporary = tempfile::Builder::new()
            .prefix(".tokam")
            .make_in(folder.unwrap_or(Path::new(".")), open)
            .map_err(|error| error.kind())?;
        let is_in_place = existing.is_some_and(|data| !imitate(temporary.as_file(), &data));
        Ok(Replacement { temporary, target, is_in_place })
    }

    /// Gives the content to `path`, which is the target or a file beside it.
    pub(super) fn finish(mut self, path: &Path) -> io::Result<()> {
        self.temporary.as_file().sync_all()?;
        if !self.is_in_place || path != self.target {
            return Ok(self.temporary.persist(path).map(drop)?);
        }
        self.temporary.rewind()?;
        let mut file = File::create(path)?;
        io::copy(&mut self.temporary, &mut file).and_then(|_| file.sync_all()).map_err(|error| {
            match self.temporary.keep() {
                Ok((_, kept)) => io::Error::other(format!("{error}; it is in {}", kept.display())),
                Err(_) => error,
            }
        })
    }
}

/// Gives `new` the owner and the mode of `old`, and says whether it can then stand for it. New
/// content never inherits setuid or setgid.
#[cfg(unix)]
fn imitate(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
    let has_owner = fchown(new, Some(old.uid()), Some(old.gid())).is_ok();
    let has_mode = new.set_permissions(fs::Permissions::from_mode(old.mode() & 0o777)).is_ok();
    has_owner && has_mode && old.nlink() == 1
}

#[cfg(not(unix))]
fn imitate(new: &File, old: &Metadata) -> bool {
    new.set_permissions(old.permissions()).is_ok()
}
