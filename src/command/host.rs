//! The *host* of a command is the front end that runs it: the program, Python or the playground. It
//! supplies files, a clock, threads and a place for messages.

use std::io::{BufRead, Read};
use std::path::{Path, PathBuf};

use super::{Failure, Input, Report, Wording};
use crate::run::{Clock, Control, Limits, Threads, system_clock};
use crate::source::Diagnostic;

/// Asks the user for a line, after a prompt; `None` ends the conversation.
pub type Prompt<'a> = &'a mut dyn FnMut(&str) -> Option<String>;

/// Where a command's output is shown. The default is a file or a pipe.
#[derive(Clone, Copy, Default)]
pub struct Screen {
    /// Whether a person reads the output directly. Long output is then cut or wrapped to fit.
    pub has_reader: bool,
    pub has_colour: bool,
    pub columns: Option<usize>,
    /// If the HTML page of a trace is to hold only the steps around one step, that step. The
    /// playground shows a long run in this way, one part at a time.
    pub shown_step: Option<u64>,
    /// If only one of the input's terms is to be handled, its number, from 0. The others are still
    /// read, so their faults are reported.
    pub shown_term: Option<usize>,
}

/// How many threads a host should supply: one for each core, unless `RAYON_NUM_THREADS` is set.
/// This reads several of the system's files, so the host should keep the answer.
pub fn cores() -> usize {
    let chosen = std::env::var("RAYON_NUM_THREADS").ok().and_then(|it| it.parse().ok());
    chosen.or_else(|| std::thread::available_parallelism().ok()).map_or(1, usize::from)
}

/// What a front end supplies to commands. The default methods suit one that has a single thread and
/// no files, and that cannot measure its memory.
pub trait Host: Threads + Send {
    /// Shows a warning or an error, beside the output.
    fn warn(&self, diagnostic: &Diagnostic);

    /// Shows a line that is neither output nor a fault, such as the figures of `nf --via`.
    fn remark(&self, text: &str);

    /// Receives each report that is written as text, so that the host can also show it in another
    /// way.
    fn report(&self, _: &Report) {}

    /// Offers a report whose table still lacks some rows, while they are computed. It is never
    /// written: the next preview replaces it, and at last the whole [report](Host::report).
    fn preview(&self, _: &dyn Fn() -> Report) {}

    /// How messages name options for this host's users.
    fn wording(&self) -> Wording {
        Wording::Flags
    }

    /// What a command reads if it is given nothing to read.
    fn default_input(&self) -> Result<Input, Failure> {
        Err(Failure::usage("there is no input", "give a term"))
    }

    /// The size of a file in bytes; `None` if the input is not a file that exists.
    fn size(&self, _: &Input) -> Option<u64> {
        None
    }

    /// Opens a file, or standard input.
    fn open(&self, input: &Input) -> Result<Box<dyn BufRead>, Diagnostic> {
        Err(Diagnostic::new(format!("there is no file called {}", input.name())))
    }

    /// Reads at most `most` bytes of `input`.
    fn read(&self, input: &Input, most: u64) -> Result<Vec<u8>, Diagnostic> {
        let mut bytes = Vec::new();
        self.open(input)?
            .take(most)
            .read_to_end(&mut bytes)
            .map_err(|error| input.unreadable(&error))?;
        Ok(bytes)
    }

    /// The canonical form of `path`, by which two imports of one file are recognised.
    fn identity(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }

    fn clock(&self) -> Clock {
        system_clock
    }

    /// A function that a running job calls on its own thread, about each millisecond or more often.
    /// A host with no thread to watch the job can interrupt it from there.
    fn pulse(&self) -> fn(&Control) {
        |_| {}
    }

    /// Tells the host that a piece of work starts, and returns the limits to give that work. A host
    /// that can interrupt the work, or tell it that memory is short, adds a [`Control`] to
    /// `limits`.
    fn watch(&self, limits: Limits) -> Limits {
        limits
    }

    /// Tells the host that no work is running, so that no limit applies until the next
    /// [`Host::watch`].
    fn rest(&self) {}
}
