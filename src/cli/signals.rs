//! The signals that ask the program to stop, and how it ends after one.

use std::ffi::c_int;
use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use signal_hook::consts::{SIGINT, SIGTERM};

#[cfg(unix)]
const STOPPING: &[c_int] = &[SIGINT, SIGTERM, signal_hook::consts::SIGHUP];
#[cfg(not(unix))]
const STOPPING: &[c_int] = &[SIGINT, SIGTERM];

/// The last signal that has come and has not been taken, or 0.
#[derive(Clone, Default)]
pub(super) struct Signals(Arc<AtomicUsize>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Signal(c_int);

impl Signals {
    /// A signal that the parent had us ignore, as `nohup` and `&` do, stays ignored.
    pub(super) fn catch(&self) {
        let ignored = ignored().unwrap_or(0);
        for &signal in STOPPING.iter().filter(|&signal| ignored >> (signal - 1) & 1 == 0) {
            _ = signal_hook::flag::register_usize(signal, self.0.clone(), signal as usize);
        }
    }

    pub(super) fn take(&self) -> Option<Signal> {
        Some(Signal(self.0.swap(0, Relaxed) as c_int)).filter(|signal| signal.0 != 0)
    }
}

/// A bit for each signal that is ignored. Only Linux tells without `unsafe`.
fn ignored() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u64::from_str_radix(mask.trim(), 16).ok()
}

impl Signal {
    pub(super) fn is_ctrl_c(self) -> bool {
        self.0 == SIGINT
    }

    /// Ends the process by this signal, so that a shell's loop stops too. But after Ctrl-C without
    /// a terminal it returns, since callers there rely on the exit code.
    pub(super) fn pass_on(self) {
        if !self.is_ctrl_c() || io::stderr().is_terminal() {
            _ = signal_hook::low_level::emulate_default_handler(self.0);
        }
    }
}
