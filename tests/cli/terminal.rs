//! The program on a terminal.

#![cfg(unix)]

use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::Child;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

struct Terminal {
    program: Child,
    keys: File,
    _alive: mpsc::Sender<()>,
    _history: tempfile::TempDir,
}

impl Terminal {
    fn start(args: &[&str]) -> Terminal {
        let (pty, history) = (nix::pty::openpty(None, None).unwrap(), tempfile::tempdir().unwrap());
        let end = || pty.slave.try_clone().unwrap();
        let mut command = crate::interruptible();
        command.args(args).env("TERM", "xterm").env("XDG_STATE_HOME", history.path());
        let program = command.stdin(end()).stdout(end()).stderr(end()).spawn().unwrap();
        // A test that waits for what never comes then fails, where it would hang.
        let (id, (alive, ended)) = (Pid::from_raw(program.id() as i32), mpsc::channel::<()>());
        std::thread::spawn(move || {
            if ended.recv_timeout(Duration::from_secs(120)) == Err(RecvTimeoutError::Timeout) {
                _ = kill(id, Signal::SIGKILL);
            }
        });
        Terminal { _alive: alive, program, keys: pty.master.into(), _history: history }
    }

    /// Types `keys`, and reads until `text` is shown. It fails if the program ends first.
    fn answer(&mut self, keys: &[u8], text: &str) {
        self.keys.write_all(keys).unwrap();
        let mut shown = Vec::new();
        while !shown.ends_with(text.as_bytes()) {
            let mut byte = [0];
            self.keys.read_exact(&mut byte).unwrap();
            shown.extend(byte);
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.program.kill();
        _ = self.program.wait();
    }
}

#[test]
fn the_repl_takes_every_line_and_outlives_a_stray_byte() {
    let mut repl = Terminal::start(&["repl"]);
    repl.answer(b"", "λ> ");
    repl.answer(b"let a = 6\rb = times a 7\r:nf --decode plus b 100\r", "142");
    repl.answer(b"", "λ> ");
    repl.answer(b"\xff", "not UTF-8");
    repl.answer(b"", "λ> ");
    repl.answer(b":nf --decode plus b 200\r", "242");
}

#[test]
fn ctrl_c_ends_by_the_signal_so_that_a_shell_loop_stops() {
    let mut run = Terminal::start(&["run", "--fuel", "none", "-e", "I", "-e", "Ω"]);
    run.answer(b"", "space");
    kill(Pid::from_raw(run.program.id() as i32), Signal::SIGINT).unwrap();
    _ = run.keys.read_to_end(&mut Vec::new());
    assert_eq!(run.program.wait().unwrap().signal(), Some(Signal::SIGINT as i32));
}

#[test]
fn the_repl_completes_a_machine_and_reloads_a_file() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "a = times 6 7").unwrap();
    let mut repl = Terminal::start(&["repl", file.path().to_str().unwrap()]);
    repl.answer(b"", "λ> ");
    repl.answer(b":run -m spa\t I\r", "Space KAM");
    repl.answer(b"", "λ> ");
    std::fs::write(&file, "a = times 11 13").unwrap();
    repl.answer(b":reload\r:nf --decode a\r", "143");
}
