//! Profiles as folded stacks.

use std::collections::BTreeMap;

use crate::support::{Ran, tokam};

fn folded(options: &[&str], program: &str) -> Ran {
    tokam(&[&["cost", "--profile", "--format", "folded"], options].concat(), program)
}

/// The frames and the count of each line.
fn stacks(ran: &Ran) -> Vec<(Vec<&str>, u64)> {
    assert_eq!(ran.code, 0, "{ran:?}");
    let lines = ran.stdout.lines().map(|line| line.rsplit_once(' ').unwrap());
    lines.map(|(frames, count)| (frames.split(';').collect(), count.parse().unwrap())).collect()
}

fn total(ran: &Ran) -> u64 {
    stacks(ran).iter().map(|(_, count)| count).sum()
}

/// The transitions that `machine` takes when it is really run.
fn steps(machine: &str, options: &[&str], program: &str) -> u64 {
    let args = [&["run", "--format", "json", "-m", machine], options].concat();
    tokam(&args, program).json()[0]["steps"].as_u64().unwrap()
}

#[test]
fn the_stacks_add_up_to_a_real_run() {
    let recursion = r"let down = \n. iszero n I (down (pred n)) in down 2";
    for program in ["I", "times 2 3", "let two = succ 1 in two two I I", recursion] {
        for machine in ["kam", "iam"] {
            for goal in ["weak-head", "normal-form"] {
                let ran = folded(&["--time-of", machine, "--to", goal], program);
                assert_eq!(total(&ran), steps(machine, &["--to", goal], program), "{ran:?}");
                assert_eq!(ran.stderr.contains("nothing to draw"), total(&ran) == 0, "{ran:?}");
            }
        }
    }
}

#[test]
fn the_stacks_give_each_definition_its_time_without_and_with_calls() {
    let input = ["--to", "normal-form", "examples/gcd.lam"];
    let cost = tokam(&[&["cost", "--profile", "--format", "json"], &input[..]].concat(), "").json();
    for machine in ["kam", "iam"] {
        let ran = folded(&[&["--time-of", machine], &input[..]].concat(), "");
        let mut times = BTreeMap::<&str, [u64; 2]>::new();
        for (mut frames, count) in stacks(&ran) {
            frames[0] = "(the term itself)";
            times.entry(frames[frames.len() - 1]).or_default()[0] += count;
            frames.sort();
            frames.dedup();
            frames.into_iter().for_each(|frame| times.entry(frame).or_default()[1] += count);
        }
        let rows = cost[0]["profile"]["definitions"].as_array().unwrap().iter().map(|row| {
            let times = [row, &row["with_calls"]].map(|time| time[machine].as_str().unwrap());
            let times = times.map(|digits| digits.parse().unwrap());
            (row["name"].as_str().unwrap_or("(the term itself)"), times)
        });
        assert_eq!(times, rows.collect());
    }
}

#[test]
fn a_time_that_readers_would_round_is_refused_or_has_its_unit_named() {
    // The λIAM takes 2ⁿ⁺¹ − 4 transitions on n identities.
    let identities = |n| vec!["I"; n].join(" ");
    for options in [&["--time-of", "iam"][..], &["--time-of", "iam", "--approximate"]] {
        let ran = folded(options, &identities(52));
        assert_eq!((total(&ran), stacks(&ran)[0].0[0]), ((1 << 53) - 4, "λIAM transitions"));
    }
    // 2⁵⁴ is 1.80144·10¹⁶, 2¹⁰¹ is 2.53530·10³⁰, and 2²⁰⁰¹ is 2.29626·10⁶⁰².
    for (n, digits, unit) in [(53, 18014, 12), (100, 25353, 26), (2000, 22963, 598)] {
        let refused = folded(&["--time-of", "iam"], &identities(n));
        assert!(refused.code == 1 && refused.stdout.is_empty(), "{refused:?}");
        assert!(refused.stderr.contains("--approximate"), "{refused:?}");
        let ran = folded(&["--time-of", "iam", "--approximate"], &identities(n));
        let first = format!("λIAM transitions (rounded, in units of 1e{unit})");
        assert!(stacks(&ran).iter().all(|(frames, _)| frames[0] == first), "{ran:?}");
        assert_eq!(total(&ran), digits);
    }
}

#[test]
fn too_many_chains_of_calls_leave_each_definition_alone() {
    let step = |n: usize| format!("a{} = a{n} a{};", n + 2, n + 1);
    let lets = String::from_iter((0..30).map(step));
    let program = format!(r"let a0 = \x.x; a1 = \x.x; {lets} in a31");
    let ran = folded(&[], &program);
    for (frames, _) in stacks(&ran) {
        assert!(frames.len() <= 2 && frames[0].ends_with("(callers unknown)"), "{ran:?}");
    }
    assert_eq!(total(&ran), steps("kam", &[], &program));
}

#[cfg(unix)]
#[test]
fn a_name_of_two_sources_gives_two_frames_whatever_the_file_is_called() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a;b 1\nc.lam");
    std::fs::write(&file, "true = \\x. x\ntrue (iszero 0)").unwrap();
    let ran = folded(&["--to", "normal-form", file.to_str().unwrap()], "");
    let last = Vec::from_iter(stacks(&ran).into_iter().map(|(frames, _)| frames[frames.len() - 1]));
    let named = Vec::from_iter(last.into_iter().filter(|frame| frame.starts_with("true (")));
    assert!(named.len() == 2 && named.iter().any(|it| it.contains("a_b 1")), "{ran:?}");
}

#[test]
fn nothing_is_written_that_would_be_drawn_wrongly() {
    for (options, program, code) in [
        (&["--fuel", "20"][..], "10 I I", 3),
        (&[], r"(\x. x x) (\x. x x)", 3),
        (&["--optimal"], "I I", 2),
    ] {
        let ran = folded(options, program);
        assert_eq!((ran.code, &*ran.stdout), (code, ""), "{ran:?}");
    }
    let two = folded(&[], "I I\nI I I");
    assert_eq!((two.code, two.stdout), (2, folded(&[], "I I").stdout));
    assert_eq!(tokam(&["cost", "--profile", "--time-of", "iam"], "I").code, 2);
}
