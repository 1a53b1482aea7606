#![no_main]

use tokam::family::TuringMachine;
use tokam_fuzz::shown;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (machine, input) = text.split_once(' ').unwrap_or((text, ""));
    let term =
        shown(machine.parse::<TuringMachine>()).and_then(|machine| shown(machine.encode(input)));
    assert!(term.is_none_or(|term| term.is_closed()));
});
