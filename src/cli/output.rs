//! Where output goes: standard output, or a file that is replaced only by a whole answer.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use same_file::Handle;

use super::replacement::Replacement;
use super::watch::Watch;
use crate::command::{Exit, Host};
use crate::source::Diagnostic;

pub(super) struct Output {
    writer: BufWriter<Box<dyn Write>>,
    pending: Option<Replacement>,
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
        let paths = |it: &Replacement| [it.temporary.path().to_owned(), it.target.clone()];
        watch.set_replacement(pending.as_ref().map(paths));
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
        let Some(replacement) = self.pending.take() else { return Ok(()) };
        let mut path = replacement.target.clone();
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
        replacement.finish(&path)
    }
}

/// A replacement for `path`; or `path` itself, to be added to, if that is a device, a pipe, or a file
/// that the shell has opened for us.
fn create(path: &Path) -> io::Result<(File, Option<Replacement>)> {
    let is_ours = || {
        let streams = [Handle::stdout(), Handle::stderr()];
        Handle::from_path(path).is_ok_and(|it| streams.into_iter().flatten().any(|ours| ours == it))
    };
    let is_descriptor = path.starts_with("/dev/fd") || path.starts_with("/proc/self/fd");
    if fs::metadata(path).is_ok_and(|data| !data.is_file() || is_descriptor || is_ours()) {
        return Ok((File::options().append(true).open(path)?, None));
    }
    let replacement = Replacement::new(path)?;
    Ok((replacement.temporary.as_file().try_clone()?, Some(replacement)))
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
