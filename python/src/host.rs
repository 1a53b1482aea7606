//! Python as a host of commands. Each thread has a session of its own.

use std::cell::{Cell, RefCell};
use std::io::{BufRead, Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use tokam::command::{self, Exit, Host, Input, Report, Session, Threads, Wording};
use tokam::run::Control;
use tokam::source::Diagnostic;

use crate::files::Files;

/// The time between two checks of Python's signals, such as Ctrl-C, while a job runs.
pub const PATIENCE: Duration = Duration::from_millis(50);

/// What one request gets from its host, and what it leaves there.
#[derive(Default)]
pub struct Task {
    /// Its standard input, until it opens that.
    pub stdin: Vec<u8>,
    pub files: Files,
    /// `None` if it may use every core. Otherwise it has one thread, and so many requests share its
    /// memory limit.
    pub sharers: Option<usize>,
    /// Its messages and reports, as JSON.
    pub messages: Vec<String>,
}

thread_local! {
    /// This thread's session. It is taken out while a command runs, because a Python signal handler
    /// may call the module again meanwhile.
    static SESSION: RefCell<Option<Session>> = const { RefCell::new(None) };
    static TASK: RefCell<Task> = RefCell::default();
    /// What a signal is to interrupt.
    static CONTROL: RefCell<Control> = RefCell::default();
    /// When this thread last checked Python's signals. `None` on a thread that Python did not
    /// start, which never checks them.
    static LOOKED: Cell<Option<Instant>> = const { Cell::new(None) };
    /// The exception that a signal handler raised during the command.
    static RAISED: RefCell<Option<PyErr>> = const { RefCell::new(None) };
}

pub struct Interpreter;

impl Threads for Interpreter {
    fn count(&self) -> usize {
        static COUNT: LazyLock<usize> = LazyLock::new(command::cores);
        if TASK.with_borrow(|task| task.sharers.is_some()) { 1 } else { *COUNT }
    }

    /// If the system refuses a thread, the others do its share.
    fn alongside(&self, others: usize, work: &(dyn Fn() + Sync), here: &mut dyn FnMut()) {
        // Nothing is sent: the channel closes when the last of the other threads is done.
        let (working, done) = mpsc::channel::<()>();
        std::thread::scope(|scope| {
            for working in std::iter::repeat_n(working, others.min(self.count() - 1)) {
                _ = std::thread::Builder::new().spawn_scoped(scope, move || {
                    work();
                    drop(working);
                });
            }
            here();
            // Only this thread sees Ctrl-C, so it must keep looking while it waits.
            while done.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                look_for_signals();
            }
        });
    }
}

impl Host for Interpreter {
    fn warn(&self, diagnostic: &Diagnostic) {
        let message = command::describe(diagnostic, self.wording());
        TASK.with_borrow_mut(|task| task.messages.push(message.to_string()));
    }

    fn report(&self, report: &Report) {
        TASK.with_borrow_mut(|task| task.messages.push(report.to_json().to_string()));
    }

    fn wording(&self) -> Wording {
        Wording::Keywords
    }

    fn remark(&self, _: &str) {}

    fn size(&self, input: &Input) -> Option<u64> {
        let Input::File(path) = input else { return None };
        TASK.with_borrow(|task| task.files.size(path))
    }

    fn open(&self, input: &Input) -> Result<Box<dyn BufRead>, Diagnostic> {
        TASK.with_borrow_mut(|task| match input {
            Input::File(path) => task.files.open(path).map_err(|error| input.unreadable(&error)),
            _ => Ok(Box::new(Cursor::new(std::mem::take(&mut task.stdin))) as _),
        })
    }

    fn read(&self, input: &Input, most: u64) -> Result<Vec<u8>, Diagnostic> {
        let (mut bytes, mut stream) = (Vec::new(), self.open(input)?.take(most));
        stream.read_to_end(&mut bytes).map_err(|error| input.unreadable(&error))?;
        if let Input::File(path) = input {
            TASK.with_borrow_mut(|task| task.files.note(path, &bytes));
        }
        Ok(bytes)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        TASK.with_borrow_mut(|task| task.files.identity(path))
    }

    fn pulse(&self) -> fn(&Control) {
        |_| look_for_signals()
    }
}

/// Interrupts this thread's work if a handler of Python's signals raises an exception. It does
/// nothing on a thread that Python did not start, or if it has looked a moment ago.
fn look_for_signals() {
    if LOOKED.get().is_some_and(|at| at.elapsed() >= PATIENCE) {
        if let Err(error) = Python::attach(|py| py.check_signals()) {
            RAISED.set(Some(error));
            CONTROL.with_borrow(Control::interrupt);
        }
        LOOKED.set(Some(Instant::now()));
    }
}

/// Calls `work` on a Python thread that has released the GIL, and checks for signals meanwhile. If
/// a handler raises an exception, this interrupts the `Control` that `work` got, and returns the
/// exception.
pub fn interruptibly<T>(work: impl FnOnce(&Control) -> T) -> PyResult<T> {
    let control = Control::default();
    let outer = CONTROL.replace(control.clone());
    LOOKED.set(Some(Instant::now()));
    let result = work(&control);
    CONTROL.set(outer);
    RAISED.take().map_or(Ok(result), Err)
}

/// Runs `request` in this thread's session. `control` lets another thread interrupt it. Returns the
/// task too, which then has the request's messages.
pub fn answer(request: &str, task: Task, control: &Control, out: &mut dyn Write) -> (Exit, Task) {
    let mut session = SESSION.take().unwrap_or_else(|| Session::new(Arc::new(Interpreter)));
    session.limits = session.limits.with_control(control.clone());
    session.sharers = task.sharers.unwrap_or(1);
    let outer = TASK.replace(task);
    let exit = session.answer(request, out);
    SESSION.set(Some(session));
    (exit, TASK.replace(outer))
}
