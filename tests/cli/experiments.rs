//! `family`, `turing` and `sweep`.

use crate::support::tokam;

#[test]
fn every_listed_family_prints_members_that_read_back() {
    let families = tokam(&["family", "--format", "json"], "").json();
    assert_eq!(families.len(), 8);
    for family in families {
        let name = family["name"].as_str().unwrap();
        let members = tokam(&["family", name, "1..3"], "").stdout;
        let command: &[&str] = if members.starts_with('[') { &["esc", "run"] } else { &["cost"] };
        let ran = tokam(&[command, &["--format", "json"]].concat(), members);
        assert_eq!((ran.code, ran.json().len()), (0, 3), "{name}");
    }
}

#[test]
fn a_turing_machine_goes_through_a_pipe() {
    let term = tokam(&["turing", "1RB1LB_1LA1RZ", "--count-steps"], "").stdout;
    let steps = format!(r"({term}) (\left head right steps. steps)");
    assert_eq!(tokam(&["equal", "-", "-e", "6"], steps).code, 0);
    let malformed = tokam(&["turing", "1RB1XB_1LA1RZ"], "");
    assert!(malformed.code == 1 && malformed.stderr.contains("|     ^"), "{malformed:?}");
}

#[test]
fn a_member_at_a_limit_leaves_the_other_rows_intact() {
    let sweep = |format| {
        tokam(
            &["sweep", "-e", "iszero (pred n) Ω I", "0..3", "--fuel", "1e4", "--format", format],
            "",
        )
    };
    let rows = sweep("json");
    let statuses: Vec<_> = rows.json().iter().map(|row| row["status"].clone()).collect();
    assert!(rows.code == 3 && statuses == ["fuel", "fuel", "finished", "finished"], "{rows:?}");
    assert!(sweep("svg").stdout.contains("not drawn: 2 of 4"));
    assert_eq!(sweep("text").stdout.matches("partial").count(), 2);
}

#[test]
fn csv_has_the_closed_forms() {
    let csv =
        tokam(&["sweep", "identities", "70..80", "--step", "5", "--format", "csv"], "").stdout;
    let rows: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').collect()).collect();
    let iam = rows[0].iter().position(|&key| key == "iam").unwrap();
    let times: Vec<u128> = rows[1..].iter().map(|row| row[iam].parse().unwrap()).collect();
    assert_eq!(times, [70, 75, 80].map(|n| (2 << n) - 4));
}

#[test]
fn a_plots_title_stays_text() {
    let svg =
        tokam(&["sweep", "-e", "n I I -- </text><script>&\x01", "1..3", "--format", "svg"], "")
            .stdout;
    assert!(svg.contains("&lt;/text&gt;&lt;script&gt;&amp;") && !svg.contains(['\x01']), "{svg}");
}

#[test]
fn the_plots_in_the_manual_are_what_their_commands_draw() {
    let commands = include_str!("../../docs/results.md")
        .lines()
        .filter_map(|line| line.strip_prefix("tokam sweep "));
    let mut plots = 0;
    for command in commands {
        let (options, file) = command.split_once(" -o ").unwrap();
        let args: Vec<&str> = ["sweep"].into_iter().chain(options.split(' ')).collect();
        let saved =
            std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/pictures").join(file);
        assert!(
            tokam(&args, "").stdout == std::fs::read_to_string(saved).unwrap(),
            "{file} is stale"
        );
        plots += 1;
    }
    assert_eq!(plots, 7);
}

#[test]
fn a_member_too_large_for_the_memory_limit_is_refused_before_it_is_built() {
    for parameters in [&["3e6"][..], &["3e6", "3e6"], &["0", "3e6"]] {
        let refused = tokam(&[&["family", "r", "--memory", "50M"], parameters].concat(), "");
        assert!(refused.code == 3 && refused.stderr.contains("`--memory`"), "{refused:?}");
    }
}
