use serde_json::{Value, json};

use crate::support::tokam;
use crate::{answer, json};

fn search(options: &str) -> (i32, Value) {
    let args: Vec<&str> =
        ["check", "--format", "json"].into_iter().chain(options.split(' ')).collect();
    let ran = tokam(&args, "");
    (ran.code, ran.json().remove(0))
}

#[test]
fn the_figures_of_the_running_example_are_those_of_the_papers() {
    let report = answer("check", r"(\y.\x.x y) I I");
    let laws = report["laws"].as_array().unwrap();
    assert!(laws.iter().all(|law| law["verdict"] == "holds" || law["law"] == "theta"));
    for (name, left, right) in [
        ("jam-iam", "15", "18"),
        ("kam-weight", "9", "9"),
        ("iam-weight", "18", "18"),
        ("space-weight", "9", "9"),
        ("jumps", "1", "1"),
        ("hops", "3", "3"),
        ("kam-beta", "3", "3"),
        ("siam", "18", "18"),
        ("visits", "19", "19"),
    ] {
        let figures = &laws.iter().find(|law| law["law"] == name).unwrap()["figures"];
        assert_eq!(
            [&figures["left"]["value"], &figures["right"]["value"]],
            [left, right],
            "{name}"
        );
    }
}

#[test]
fn a_law_that_does_not_apply_or_runs_out_is_not_passed() {
    for law in answer("check", r"(\x.x x) y")["laws"].as_array().unwrap() {
        let applies = law["paper"] != "Time"
            && law["paper"] != "Space"
            && !["linear", "basic-steps", "space-kam", "cek", "lazy-kam"]
                .map(Value::from)
                .contains(&law["law"]);
        assert_eq!(law["verdict"], if applies { "holds" } else { "inapplicable" }, "{law}");
    }
    for (limit, status) in [("--fuel 1000", "fuel"), ("--fuel none --timeout 50ms", "timeout")] {
        let (code, lines) = json(&format!("check {limit}"), "Ω");
        assert_eq!((code, &lines[0]["status"], &lines[0]["holds"]), (3, &json!(status), &json!(0)));
    }
}

#[test]
fn the_fuel_bounds_the_work_on_a_deep_term() {
    let (code, lines) = json("check --fuel 2e5", "20000 I I");
    assert_eq!((code, &lines[0]["fails"]), (3, &json!(0)));
}

#[test]
fn shards_add_up_to_the_whole_search() {
    for (options, terms) in [("--all-up-to 7", 201), ("--random 20 --seed 5 --fuel 1e4", 20)] {
        let (code, whole) = search(options);
        assert_eq!(
            (code, &whole["terms"], &whole["counterexample"]),
            (0, &json!(terms), &Value::Null)
        );
        let parts = [1, 2, 3].map(|part| search(&format!("{options} --shard {part}/3")).1);
        for (index, law) in whole["laws"].as_array().unwrap().iter().enumerate() {
            for key in ["holds", "exercised", "fails", "inapplicable", "undecided"] {
                let counts = parts.iter().map(|part| part["laws"][index][key].as_u64().unwrap());
                assert_eq!(law[key], counts.sum::<u64>());
            }
        }
        assert_eq!(search(&format!("{options} --shard 0/3")).1, parts[2]);
    }
}

#[test]
fn the_parts_of_a_search_among_proofs_merge_too() {
    let part = |shard| {
        let options = ["--random", "9", "--law", "sub-term", "--format", "json", "--shard", shard];
        tokam(&[&["esc", "check"], &options[..]].concat(), "").stdout
    };
    let merged = tokam(&["check", "--merge", "--format", "json"], part("1/2") + &part("2/2"));
    assert_eq!(merged.json()[0]["terms"], 9);
    assert_eq!(merged.stdout, part("1/1"));
}

#[test]
fn a_search_stops_at_its_timeout_and_refuses_bad_options() {
    let (code, partial) = search("--all-up-to 25 --timeout 100ms");
    assert_eq!((code, &partial["status"]), (3, &json!("timeout")));
    for options in
        ["--all-up-to 99", "--random 5 --shard 4/3", "--shard 1/2", "--random 5 -e I", "--law none"]
    {
        let args: Vec<&str> = ["check"].into_iter().chain(options.split(' ')).collect();
        assert_eq!(tokam(&args, "I").code, 2, "{options}");
    }
}

#[test]
fn an_undecided_law_says_for_how_many_steps_it_held() {
    let (code, lines) = json("check --law depth,jam-kam --fuel 1000", "Ω");
    let laws = &lines[0]["laws"];
    assert_eq!((code, &laws[0]["held_for"], &laws[1]["held_for"]), (3, &Value::Null, &json!(1000)));
    assert_eq!(laws[1]["verdict"], "undecided");
}

/// Time, prop. 15.1 gives the most positions and the most dots, which only the λIAM holds at once.
#[test]
fn the_two_peaks_of_the_jam_on_r_are_in_different_states() {
    for (k, h, x) in [(20, 10, 100), (20, 10, 1), (3, 9, 5)] {
        let term = tokam::family::r(k, h).unwrap().to_string();
        let space =
            |name| answer(&format!("run -m {name} --pointer-bits {x}"), &term)["space"].clone();
        assert_eq!(space("jam"), (x + k + 1).max(2 * x + h));
        assert_eq!(space("iam"), 2 * x + h + k);
    }
}

#[test]
fn the_parts_of_a_search_merge_only_if_they_are_whole() {
    let part =
        |options: &str| search(&format!("--law balance,jumps {options}")).1.to_string() + "\n";
    let [one, two, three] =
        [1, 2, 3].map(|number| part(&format!("--all-up-to 8 --shard {number}/3")));
    let merge = |parts: &[&str]| tokam(&["check", "--merge", "--format", "json"], parts.concat());
    let stale = two.replace("finished", "interrupted");
    assert_eq!(
        merge(&[&three, &stale, &one, &two]).json()[0].to_string(),
        part("--all-up-to 8").trim()
    );
    for (parts, message) in [
        (&[&*one, &stale, &three][..], "missing: 2"),
        (&[&one, &two, &three, &two], "twice"),
        (&[&one, &two, &part("--all-up-to 7 --shard 3/3")], "another search"),
        (&[&one, &two, &part("--all-up-to 8 --shard 3/3 --fuel 9")], "another search"),
        (&[&stale], "no part"),
        (&[&one, "{}"], "not the JSON"),
    ] {
        let ran = merge(parts);
        assert!(ran.code == 1 && ran.stdout.is_empty() && ran.stderr.contains(message), "{ran:?}");
    }
}
