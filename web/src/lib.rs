//! The command layer, for the page's worker: a request goes in as JSON, and text comes out.

use std::cell::RefCell;
use std::io::{self, Write};
use std::sync::Arc;
use std::time::Duration;

use tokam::command::{self, Session};
use tokam::run::Control;
use tokam::source::Diagnostic;

/// A browser gives WebAssembly 4 GiB at most, and a vector that grows needs its room twice.
const MEMORY: usize = 1 << 30;

/// No page can show more.
const MOST_OUTPUT: usize = 32 << 20;

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// In milliseconds.
    safe fn now() -> f64;
    safe fn progress(steps: f64);
    /// These two only read the bytes.
    safe fn output(start: *const u8, length: usize);
    safe fn message(start: *const u8, length: usize);
}

fn send(json: impl ToString) {
    let json = json.to_string();
    message(json.as_ptr(), json.len());
}

struct Page;

impl command::Threads for Page {}

impl command::Host for Page {
    fn warn(&self, diagnostic: &Diagnostic) {
        send(command::describe(diagnostic, self.wording()));
    }

    fn report(&self, report: &command::Report) {
        send(report.to_json());
    }

    fn preview(&self, report: &dyn Fn() -> command::Report) {
        send(format_args!(r#"{{"preview": {}}}"#, report().to_json()["report"]));
    }

    fn remark(&self, _: &str) {}

    fn clock(&self) -> fn() -> Duration {
        || Duration::from_secs_f64(now() / 1000.0)
    }

    fn pulse(&self) -> fn(&Control) {
        |control| progress(control.steps() as f64)
    }
}

struct Bounded(Vec<u8>);

impl Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.0.len() < MOST_OUTPUT {
            true => self.0.write(bytes),
            false => Err(io::Error::other("it is too long for a page")),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

thread_local! {
    static REQUEST: RefCell<Vec<u8>> = RefCell::default();
    static SESSION: Session = {
        let mut session = Session::new(Arc::new(Page));
        session.limits = session.limits.with_memory(MEMORY);
        session
    };
}

/// Where the page is to put the next request, of so many bytes.
#[unsafe(no_mangle)]
extern "C" fn room_for(length: usize) -> *mut u8 {
    REQUEST.with_borrow_mut(|request| {
        request.resize(length, 0);
        request.as_mut_ptr()
    })
}

/// Answers that request, and gives the program's exit code.
#[unsafe(no_mangle)]
extern "C" fn answer() -> u32 {
    let (request, mut out) = (REQUEST.take(), Bounded(Vec::new()));
    let exit = SESSION.with(|session| session.answer(&String::from_utf8_lossy(&request), &mut out));
    output(out.0.as_ptr(), out.0.len());
    exit.code().into()
}
