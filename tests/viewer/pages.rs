use serde_json::Value;

use crate::support::{Ran, tokam};
use crate::{EXAMPLE, between};

const MACHINES: [&str; 11] =
    ["iam", "jam", "pam", "kam", "space-kam", "cek", "lazy-kam", "ham", "net-iam", "siam", "tiam"];

pub fn page(args: &[&str], term: &str) -> Ran {
    tokam(&[args, &["--format", "html"]].concat(), term)
}

/// The recorded runs of a page.
pub fn runs(page: &Ran) -> Vec<Value> {
    let [data] = between(&page.stdout, r#"id="runs">"#, "</script>")[..] else {
        panic!("no data, or more than one page: {}", page.stderr)
    };
    serde_json::from_str(data).unwrap()
}

pub fn numbers(list: &Value) -> Vec<usize> {
    serde_json::from_value(list.clone()).unwrap()
}

fn flags(run: &Value, key: &str) -> Vec<char> {
    run[key].as_str().unwrap().chars().collect()
}

/// Holds the page that `args` give against their JSON trace.
pub fn assert_records_the_trace(args: &[&str], term: &str) {
    let args = [args, &["--width", "200"]].concat();
    let (page, states) =
        (page(&args, term), tokam(&[&args[..], &["--format", "json"]].concat(), term));
    let (run, states) = (&runs(&page)[0], states.json());
    let rules = numbers(&run["rule"]);
    assert_eq!(rules.len(), states.len());
    for (step, state) in states.iter().enumerate().skip(1) {
        assert_eq!(run["rules"][rules[step]][0], state["rule"], "{args:?}");
    }
    let keys = between(&page.stdout, r#"<dd data-key=""#, "\"");
    assert!(keys.len() >= 2);
    for (column, key) in keys.into_iter().enumerate() {
        for (text, state) in numbers(&run["cells"][column]).into_iter().zip(&states) {
            assert_eq!(run["texts"][text], state[key], "{args:?}");
        }
    }
}

#[test]
fn a_page_records_the_json_trace() {
    for machine in MACHINES {
        assert_records_the_trace(&["trace", "-m", machine], "2 2 I I");
    }
    assert_records_the_trace(&["trace", "-m", "linear-iam"], EXAMPLE);
}

#[test]
fn backtracking_is_where_the_paper_marks_it() {
    let shaded = |machine| {
        let run = &runs(&page(&["trace", "-m", machine], EXAMPLE))[0];
        let steps = flags(run, "backtracking").into_iter().enumerate();
        steps.filter(|&(_, flag)| flag == '1').map(|(step, _)| step).collect::<Vec<_>>()
    };
    assert_eq!(shaded("iam"), [12, 13, 14]);
    assert_eq!(shaded("jam"), [0; 0]);
    // From leaving the box of the second identity, until the dereliction of `x`.
    assert_eq!(shaded("net-iam"), Vec::from_iter(26..34));
}

#[test]
fn machines_in_step_are_at_one_place_unless_one_waits() {
    let weak_head = [EXAMPLE, "2 2 I I", r"(\x.x x) ((\x.x x) I) I", "S K K I", "I"];
    let normal_form = ["plus 1 2", "pair (I K) (K I)"].map(|term| (term, "normal-form"));
    for (term, goal) in weak_head.map(|term| (term, "weak-head")).into_iter().chain(normal_form) {
        let runs = runs(&page(&["compare", "--to", goal], term));
        let args = ["compare", "--to", goal, "--format", "json"];
        let figures = &tokam(&args, term).json()[0]["machines"];
        let places = |run: &Value| {
            let (spots, moments) = (numbers(&run["spot"]), numbers(&run["moments"]));
            Vec::from_iter(moments.iter().map(|&step| (step, spots[step])))
        };
        let [iam, jam, kam] = [0, 1, 2].map(|machine| places(&runs[machine]));
        let (backtracking, direction) =
            (flags(&runs[0], "backtracking"), flags(&runs[1], "direction"));
        for (moment, &(step, place)) in iam.iter().enumerate() {
            assert_eq!(step, moment);
            assert!(backtracking[step] == '1' || jam[moment].1 == place, "{term} at {moment}");
            assert!(
                direction[jam[moment].0] == 'u' || kam[moment].1 == place,
                "{term} at {moment}"
            );
        }
        for (name, places) in [("iam", iam), ("jam", jam), ("kam", kam)] {
            assert_eq!(places.last().unwrap().0.to_string(), figures[name]["steps"]);
        }
    }
}

#[test]
fn faster_machines_go_on_when_the_slowest_is_cut_short() {
    let page = page(&["compare", "--fuel", "16"], EXAMPLE);
    let last = |run: &Value| *numbers(&run["moments"]).last().unwrap();
    assert_eq!(Vec::from_iter(runs(&page).iter().map(last)), [16, 15, 9]);
    let notices = between(&page.stdout, r#"<p class="notice"><strong>"#, "</p>");
    assert_eq!(
        notices,
        ["λIAM.</strong> Cut short after 16 steps: stopped at the fuel limit (--fuel)."]
    );
    assert_eq!(page.code, 0);
}

#[test]
fn a_run_cut_short_says_so_and_its_page_grows_linearly() {
    // The λPAM's state grows at every turn, so a page of whole states would be quadratic.
    let size = |fuel: &str| {
        let page = page(&["trace", "-m", "pam", "--fuel", fuel], "Ω");
        assert_eq!(page.code, 3);
        assert!(page.stdout.contains("<strong>λPAM.</strong> Cut short after"));
        page.stdout.len()
    };
    let [small, medium, large] = ["2000", "4000", "8000"].map(size);
    assert!((large - medium) * 10 < (medium - small) * 23, "{small} {medium} {large}");
}

#[test]
fn ascii_changes_the_spelling_and_not_the_page() {
    let term = r"(\é.\𝑥.𝑥 é) I I";
    let ascii = page(&["compare", "--ascii"], term);
    assert!(ascii.stdout.is_ascii());
    assert!(ascii.stdout.contains("<h1>&#955;IAM"));
    assert_eq!(runs(&ascii), runs(&page(&["compare"], term)));
}

#[cfg(unix)]
#[test]
fn a_file_name_stays_text() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("<img src=x>&.lam");
    std::fs::write(&file, "-- </script><img>\nI I").unwrap();
    let page = page(&["trace", file.to_str().unwrap()], "");
    assert!(page.stdout.contains("img src=x") && !page.stdout.contains("<img"));
}

#[test]
fn a_large_term_is_drawn_along_the_way_of_the_token() {
    let page = page(&["trace", "-m", "kam", "--fuel", "900"], "100000 I I");
    assert!(page.stdout.contains("Abbreviated: dashed boxes stand for"));
    assert!(page.stdout.len() < 1 << 20);
    let path = numbers(&runs(&page)[0]["spot"]);
    assert!(path.windows(2).all(|pair| pair[0] != pair[1]));
    let net = self::page(&["trace", "-m", "net-iam", "--fuel", "9"], "5000 I I");
    assert!(net.stdout.contains("links, too many to draw: this is its term."));
}

#[test]
fn the_typed_machines_stand_on_the_judgement_of_their_sub_term() {
    for machine in ["siam", "tiam"] {
        let page = page(&["trace", "-m", machine], EXAMPLE);
        let labels = between(&page.stdout, "<text ", "</text>");
        let states = tokam(&["trace", "-m", machine, "--format", "json"], EXAMPLE).json();
        for (spot, state) in numbers(&runs(&page)[0]["spot"]).into_iter().zip(&states) {
            let judgement = format!("⊢ {} : ", state["subterm"].as_str().unwrap());
            assert!(labels[spot].contains(&judgement), "{} at {state}", labels[spot]);
        }
        let large = self::page(&["trace", "-m", machine, "--fuel", "9"], "4 4 I I");
        assert!(large.stdout.contains("rules, too many to draw: this is its term."));
    }
}

#[test]
fn a_second_term_is_refused_and_no_file_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("out");
    for (command, format) in
        [("trace", "html"), ("trace", "latex"), ("compare", "html"), ("print", "svg")]
    {
        let args = [command, "--format", format, "-o", file.to_str().unwrap()];
        let ran = tokam(&args, "I I\nK I");
        assert!(ran.code == 2 && ran.stderr.contains("shows one term"), "{ran:?}");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
        assert_eq!(tokam(&args[..3], "a = I\na a\nb = K").code, 0);
    }
}
