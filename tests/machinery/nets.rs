use serde_json::{Value, json};

use crate::support::tokam;
use crate::{answer, json};

const TERM: &str = r"\f.\u.f (f y)";

fn kinds(net: &Value, kind: &str) -> usize {
    net["links"].as_array().unwrap().iter().filter(|link| link["kind"] == kind).count()
}

#[test]
fn a_net_has_the_links_of_the_translation() {
    let net = answer("net", TERM);
    for (kind, count) in [
        ("axiom", 5),
        ("dereliction", 3),
        ("tensor", 2),
        ("cut", 2),
        ("par", 2),
        ("weakening", 1),
        ("contraction", 1),
        ("principal-door", 2),
        ("auxiliary-door", 3),
    ] {
        assert_eq!(kinds(&net, kind), count, "{kind}");
    }
    assert_eq!((&net["free"][0]["name"], net["free"].get(1)), (&json!("y"), None));
    let [inner, outer] = &net["boxes"].as_array().unwrap()[..] else { panic!("{net}") };
    assert_eq!((&inner["parent"], &outer["parent"]), (&outer["id"], &Value::Null));
}

#[test]
fn the_token_moves_along_the_wires_of_the_net() {
    let term = r"(\x.x x) (\y.y)";
    let (net, states) = (answer("net", term), json("trace -m net-iam", term).1);
    assert_eq!(states[0]["site"], net["output"]);
    for pair in states.windows(2) {
        let [from, to] = [0, 1].map(|i| &net["wires"][pair[i]["site"].as_u64().unwrap() as usize]);
        assert!(["from", "to"].iter().any(|end| from[end] == to["from"] || from[end] == to["to"]));
    }
    // The second occurrence of x leaves a box, and is the right premise of a contraction.
    assert_eq!(states.last().unwrap()["boxes"], "⟨r,⟨□,□⟩⟩");
}

#[test]
fn pictures_have_each_link_and_box() {
    let picture = |format| tokam(&["net", "--format", format], TERM).stdout;
    let (svg, dot) = (picture("svg"), picture("dot"));
    assert_eq!((svg.matches("class=\"link ").count(), svg.matches("class=\"box").count()), (21, 2));
    assert_eq!(
        [dot.matches("rank=sink").count(), dot.matches('{').count() - dot.matches('}').count()],
        [2, 0]
    );
    let doors =
        dot.split("rank=sink").skip(1).flat_map(|rest| rest.split('}').next().unwrap().lines());
    assert_eq!(
        doors.filter(|line| line.contains(r#""!""#) || line.contains(r#""?""#)).count(),
        svg.matches("-door\"").count()
    );
    let inner = dot.rsplit("subgraph").next().unwrap().split('}').next().unwrap();
    assert!(inner.contains("?d y") && !inner.contains("?d f"), "{dot}");
}

#[test]
fn names_stay_text_and_ascii_stays_ascii() {
    for format in ["text", "json", "dot", "svg"] {
        let ran = tokam(&["net", "--ascii", "--format", format], r"\α'.α' β");
        assert!(ran.code == 0 && ran.stdout.is_ascii(), "{ran:?}");
    }
    assert!(tokam(&["net", "--format", "svg"], "x'").stdout.contains(">x&#39;<"));
    assert!(tokam(&["trace", "-m", "net-iam", "--ascii"], "2 I I").stdout.contains("<l,#>"));
}

#[test]
fn deep_nets_are_written_or_refused_clearly() {
    assert_eq!(kinds(&answer("net", "5000"), "principal-door"), 5000);
    assert!(tokam(&["net"], "5000").stdout.contains("more; `--format json` has all"));
    let ran = tokam(&["net", "--format", "svg"], "20000");
    assert!(ran.code == 1 && ran.stderr.contains("are drawn"), "{ran:?}");
    assert_eq!(tokam(&["net", "--format", "svg"], "I; K").code, 2);
}
