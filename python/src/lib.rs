//! The command layer, for Python: a request goes in as JSON, and text comes out.

mod files;
mod host;

use std::io::{self, Write};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Mutex, OnceLock};

use pyo3::prelude::*;
use tokam::command::{Exit, Threads};
use tokam::run::Control;

use files::{Copies, Files};
use host::{Interpreter, PATIENCE, Task};

/// The output of a request, its exit code, and its messages as JSON.
type Answer = (Vec<u8>, u8, Vec<String>);

/// Runs one request, which reads `stdin` as its standard input. With `files`, it is a worker's part
/// of a larger job: it has one thread, and reads no other file.
#[pyfunction]
#[pyo3(signature = (request, stdin, files = None))]
fn answer(py: Python<'_>, request: &str, stdin: &[u8], files: Option<Copies>) -> PyResult<Answer> {
    let (sharers, files) = (files.is_some().then_some(1), files.map_or(Files::Disk, Files::Copied));
    let (task, mut out) = (Task { stdin: stdin.into(), files, sharers, messages: vec![] }, vec![]);
    let (exit, task) =
        py.detach(|| host::interruptibly(|it| host::answer(request, task, it, &mut out)))?;
    Ok((out, exit.code(), task.messages))
}

/// Runs one request, only to copy the files that it reads. Also returns its exit code and messages.
#[pyfunction]
fn copy_files(py: Python<'_>, request: &str, stdin: &[u8]) -> PyResult<(Copies, u8, Vec<String>)> {
    let files = Files::Copying(Copies::default());
    let task = Task { stdin: stdin.into(), files, ..Task::default() };
    let (exit, task) =
        py.detach(|| host::interruptibly(|it| host::answer(request, task, it, &mut io::sink())))?;
    let Files::Copying(copies) = task.files else { unreachable!("a task keeps its files") };
    Ok((copies, exit.code(), task.messages))
}

/// Runs the requests on every core, each with a share of its memory limit. Once one has been
/// refused, no more are started, and so the last answers may be missing.
#[pyfunction]
fn answer_all(py: Python<'_>, requests: Vec<String>, stdin: &[u8]) -> PyResult<Vec<Answer>> {
    let answers = Vec::from_iter(requests.iter().map(|_| OnceLock::new()));
    let (next, sharers) = (AtomicUsize::new(0), Interpreter.count().min(requests.len()).max(1));
    let work = |control: &Control| {
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        for number in numbers.take_while(|&number| number < requests.len()) {
            let task = Task { stdin: stdin.into(), sharers: Some(sharers), ..Task::default() };
            let mut out = Vec::new();
            let (exit, task) = host::answer(&requests[number], task, control, &mut out);
            _ = answers[number].set((out, exit.code(), task.messages));
            if exit >= Exit::BadInput {
                next.store(requests.len(), Relaxed);
            }
        }
    };
    let share = |control: &Control| {
        Interpreter.alongside(sharers - 1, &|| work(control), &mut || work(control));
    };
    py.detach(|| host::interruptibly(share))?;
    Ok(answers.into_iter().map_while(OnceLock::into_inner).collect())
}

enum Piece {
    Line(Vec<u8>),
    End(Exit, Vec<String>),
}

/// The lines of a request's output. The request runs on a thread of its own, which stays at most 64
/// lines ahead of the reader, and is interrupted when this is dropped.
#[pyclass(frozen)]
struct Lines {
    /// `None` only while this is dropped.
    pieces: Option<Mutex<Receiver<Piece>>>,
    control: Control,
    /// The process that has the thread. A child that it forks does not.
    #[pyo3(get)]
    process: u32,
}

#[pymethods]
impl Lines {
    #[new]
    fn new(request: String) -> PyResult<Lines> {
        let ((sender, pieces), control) = (sync_channel(64), Control::default());
        let shared = control.clone();
        std::thread::Builder::new().spawn(move || {
            let out = &mut Sender(&sender, Vec::new());
            let (exit, task) = host::answer(&request, Task::default(), &shared, out);
            _ = sender.send(Piece::End(exit, task.messages));
        })?;
        Ok(Lines { pieces: Some(Mutex::new(pieces)), control, process: std::process::id() })
    }

    /// A line; or at the end, the exit code and the messages.
    fn next(&self, py: Python<'_>) -> PyResult<(Option<String>, u8, Vec<String>)> {
        let wait = || {
            let pieces = self.pieces.as_ref().and_then(|pieces| pieces.lock().ok());
            pieces.map_or(Err(RecvTimeoutError::Disconnected), |it| it.recv_timeout(PATIENCE))
        };
        loop {
            match py.detach(wait) {
                Ok(Piece::Line(line)) => {
                    return Ok((Some(String::from_utf8_lossy(&line).into_owned()), 0, Vec::new()));
                }
                Ok(Piece::End(exit, messages)) => return Ok((None, exit.code(), messages)),
                Err(RecvTimeoutError::Timeout) => py.check_signals()?,
                Err(error) => return Err(io::Error::other(error).into()),
            }
        }
    }
}

impl Drop for Lines {
    fn drop(&mut self) {
        self.control.interrupt();
        // After a fork, the channel may be locked forever by a thread that is not here.
        if self.process != std::process::id() {
            std::mem::forget(self.pieces.take());
        }
    }
}

/// A writer that sends each complete line to a [`Lines`]. The vector holds the unfinished line.
struct Sender<'a>(&'a SyncSender<Piece>, Vec<u8>);

impl Write for Sender<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for part in bytes.split_inclusive(|&byte| byte == b'\n') {
            self.1.extend(part);
            if part.ends_with(b"\n") {
                self.0
                    .send(Piece::Line(std::mem::take(&mut self.1)))
                    .or(Err(io::ErrorKind::BrokenPipe))?;
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Lines, answer, answer_all, copy_files};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
