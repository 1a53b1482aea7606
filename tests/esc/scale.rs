//! Deep terms and endless runs.

use std::time::Duration;

use tokam::esc::{self, By, Choice};
use tokam::run::{Control, Limits, Status};

use crate::term;

/// Far more than a native stack would hold.
const DEEP: usize = 30_000;

#[test]
fn deep_terms_are_read_typed_run_and_written() {
    let limits = Limits::default();
    for (open, close) in [("!", ""), (r"[f?_]", ""), (r"[f?m][m>!\_.", ",e]e"), ("(f,", ")")] {
        let deep = term(&format!("{}g{}", open.repeat(DEEP), close.repeat(DEEP)));
        let report = esc::sesame(&deep, &limits);
        assert_eq!(report.run.steps, deep.size() as u64);
        assert!(term(&report.result.unwrap().to_string()) == deep);
        assert_eq!(esc::good(&deep, Choice::Leftmost, &limits).run.steps, 0);
        assert!(esc::principal_sequent(&deep, &limits).is_ok());
    }
}

#[test]
fn a_long_row_of_cuts_runs_on_both_machines() {
    let limits = Limits::default();
    let row = term(&format!(r"[\m.m-m]{}m", "[m-m]".repeat(DEEP)));
    for report in [esc::sesame(&row, &limits), esc::bam(&row, &limits).unwrap()] {
        assert_eq!(report.run.transitions.get("axm1"), DEEP as u64 + 1);
        assert_eq!(report.result, Some(term(r"\m.m")));
    }
}

fn statuses(lambda: &str, limits: &Limits) -> [Status; 3] {
    let term = esc::from_lambda(&lambda.parse().unwrap(), By::Name, &Limits::default()).unwrap();
    let (bam, good) =
        (esc::bam(&term, limits).unwrap(), esc::good(&term, Choice::Leftmost, limits));
    [esc::sesame(&term, limits), bam, good].map(|report| report.run.status)
}

#[test]
fn every_machine_obeys_every_limit() {
    let (growing, unlimited) = (r"(\x.x x x)(\x.x x x)", Limits::default().with_fuel(u64::MAX));
    assert_eq!(statuses("Ω", &Limits::default().with_fuel(500)), [Status::Fuel; 3]);
    assert_eq!(statuses(growing, &unlimited.clone().with_memory(8 << 10)), [Status::Memory; 3]);
    let brief = unlimited.clone().with_timeout(Duration::from_millis(5));
    assert_eq!(statuses("Ω", &brief), [Status::Timeout; 3]);
    let control = Control::default();
    control.interrupt();
    assert_eq!(statuses("Ω", &unlimited.with_control(control)), [Status::Interrupted; 3]);
}

#[test]
fn a_loop_frees_its_garbage_cuts() {
    let omega = esc::from_lambda(&"Ω".parse().unwrap(), By::Value, &Limits::default()).unwrap();
    let limits = Limits::default().with_fuel(5_000_000_000).with_memory(512 << 10);
    let report = esc::sesame(&omega, &limits);
    assert_eq!((report.run.status, report.run.steps), (Status::Fuel, 5_000_000_000));
}
