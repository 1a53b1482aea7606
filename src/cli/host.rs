//! The process as a host of commands: its files, its standard error and its threads.

use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use same_file::Handle;

use super::watch::Watch;
use crate::command::{Failure, Host, Input};
use crate::render::Format;
use crate::run::{Limits, Threads};
use crate::source::Diagnostic;

/// Whether the REPL is reading its lines from standard input.
static STDIN_CLAIMED: AtomicBool = AtomicBool::new(false);

/// Reserves standard input for the REPL, so that commands do not read it. Returns false if it was
/// reserved already.
pub(super) fn claim_stdin() -> bool {
    !STDIN_CLAIMED.swap(true, Relaxed)
}

fn is_stdin_claimed() -> bool {
    STDIN_CLAIMED.load(Relaxed)
}

impl Host for Watch {
    fn warn(&self, diagnostic: &Diagnostic) {
        self.hide_progress(false);
        let text = diagnostic.render(true);
        let text = if self.is_ascii() { Format::Text.in_ascii(&text) } else { text };
        _ = writeln!(anstream::stderr(), "{text}");
    }

    fn remark(&self, text: &str) {
        self.hide_progress(false);
        _ = writeln!(io::stderr(), "{text}");
    }

    fn default_input(&self) -> Result<Input, Failure> {
        if is_stdin_claimed() {
            Err(Failure::usage("there is no term yet", "write one after the command"))
        } else if io::stdin().is_terminal() {
            let help = "name a file, give a term with `-e`, or pipe one in";
            Err(Failure::usage("there is no input", help))
        } else {
            Ok(Input::Stdin)
        }
    }

    fn size(&self, input: &Input) -> Option<u64> {
        let Input::File(path) = input else { return None };
        path.metadata().ok().map(|data| data.len())
    }

    fn open(&self, input: &Input) -> Result<Box<dyn BufRead>, Diagnostic> {
        let name = input.name();
        let unreadable = |error: io::Error| match error.kind() {
            io::ErrorKind::NotFound => Diagnostic::new(format!("there is no file called {name}"))
                .with_help(match is_stdin_claimed() {
                    true => "check the name",
                    false => "check the name; to give a term itself, use `-e`",
                }),
            _ => input.unreadable(&error),
        };
        let source = || match input {
            Input::File(path) if path.is_file() => Handle::from_path(path).ok(),
            Input::Stdin => Handle::stdin().ok(),
            _ => None,
        };
        let target = self.target().and_then(|path| Handle::from_path(path).ok());
        if target.is_some() && target == source() {
            return Err(Diagnostic::new(format!("the output would replace its input, {name}"))
                .with_help("give `-o` another file"));
        }
        match input {
            Input::File(path) if path.is_dir() => {
                Err(Diagnostic::new(format!("{name} is a folder, not a file"))
                    .with_help("name the files in it"))
            }
            Input::File(path) => {
                self.note_input(path);
                Ok(Box::new(BufReader::new(File::open(path).map_err(unreadable)?)))
            }
            _ if is_stdin_claimed() => Err(Diagnostic::new("the REPL is reading standard input")
                .with_help("give a term or a file instead")),
            _ => Ok(Box::new(io::stdin().lock())),
        }
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.to_owned())
    }

    fn watch(&self, limits: Limits) -> Limits {
        self.arm(limits)
    }

    fn rest(&self) {
        self.disarm();
    }
}

impl Threads for Watch {
    fn count(&self) -> usize {
        static COUNT: OnceLock<usize> = OnceLock::new();
        *COUNT.get_or_init(crate::command::cores)
    }

    /// If the system refuses a thread, the others do its share.
    fn alongside(&self, others: usize, work: &(dyn Fn() + Sync), here: &mut dyn FnMut()) {
        std::thread::scope(|scope| {
            for _ in 0..others.min(self.count() - 1) {
                _ = std::thread::Builder::new().spawn_scoped(scope, work);
            }
            here();
        });
    }
}
