use crate::support::tokam;
use crate::{EXAMPLE, between};

#[test]
fn the_latex_table_has_the_rows_of_the_paper() {
    let latex = tokam(&["trace", "--format", "latex"], EXAMPLE).stdout;
    let rows = Vec::from_iter(latex.lines().filter(|line| line.starts_with(r"  \tokamstep")));
    assert_eq!(rows.len(), 19);
    let marked = Vec::from_iter((0..19).filter(|&step| rows[step].contains("backtracks")));
    assert_eq!(marked, [12, 13, 14]);
    let var = r"\tokamstep{6} & \tokamrule{\mathsf{var}} & \lambda x.x\,y & \tokamup{(\lambda y.\tokamhole)\,I\,I} & \epsilon & ";
    assert!(rows[6].trim_start().starts_with(var) && rows[6].contains(r"\uparrow"), "{}", rows[6]);
    assert!(latex.contains("Finished in 18 steps") && latex.ends_with("\\end{document}\n"));
}

#[test]
fn latex_is_ascii_and_says_when_it_is_cut_short() {
    let args = ["trace", "-m", "kam", "--format", "latex", "--fuel", "5"];
    let term = r"(\é_1 中.中 é_1 中) I Ω";
    let ran = tokam(&args, term);
    assert!(ran.code == 3 && ran.stdout.is_ascii() && ran.stdout.contains("Cut short after 5"));
    assert_eq!(tokam(&[&args[..], &["--ascii"]].concat(), term).stdout, ran.stdout);
}

fn fragment(args: &[&str], input: &str) -> String {
    let ran = tokam(&[args, &["--format", "latex", "--fragment"]].concat(), input);
    assert!(ran.code == 0 && ran.stdout.is_ascii(), "{ran:?}");
    ran.stdout
}

#[test]
fn fragments_follow_each_other_and_use_only_what_the_package_defines() {
    let package = tokam(&["latex-package"], "").stdout;
    let (terms, proofs) = ("plus 2 2 I I; K I I", r"\m.m; [\m.m -> n]n");
    let commands = ["trace", "type", "compare", "reduce --strategy normal", "print", "net"]
        .map(|it| (it, terms));
    for (command, input) in
        commands.into_iter().chain([("esc trace", proofs), ("esc type", proofs)])
    {
        let source = fragment(&Vec::from_iter(command.split(' ')), input);
        assert!(
            source.matches(r"\begin{tokam}").count() == 2 && !source.contains("document"),
            "{source}"
        );
        for (start, _) in source.match_indices("tokam") {
            let name = source[start..].split(|c: char| !c.is_ascii_lowercase()).next().unwrap();
            let forms = [
                format!("command\\{name}"),
                format!("environment{{{name}}}"),
                format!("{{ {name} }}"),
            ];
            assert!(forms.iter().any(|form| package.contains(form)), "{name}");
        }
    }
    assert_eq!(tokam(&["trace", "--fragment"], "I").code, 2);
}

#[test]
fn chosen_steps_are_those_of_the_whole_run() {
    let rows = |args: &[&str], term| {
        let ran = tokam(args, term);
        assert_eq!(ran.code, 0, "{ran:?}");
        Vec::from_iter(
            ran.stdout.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" ")),
        )
    };
    let part = rows(&["trace", "--steps", "11..12", "--columns", "tape,subterm"], EXAMPLE);
    let expected = [
        "step rule tape sub-term dir",
        "11 var (x, λx.⟨·⟩, ε) λx.x ↑",
        "12 bt1 (x, λx.⟨·⟩ y, ε)·(x, λx.⟨·⟩, ε) (λy.λx.x y) (λx.x) ↓",
        "The run goes on.",
    ];
    assert_eq!(part, expected);
    assert!(fragment(&["trace", "--steps", "13"], EXAMPLE).contains("backtracks"));
    let reduce =
        |more: &[&str]| rows(&[&["reduce", "--strategy", "normal"], more].concat(), "plus 2 2");
    assert_eq!(reduce(&["--steps", "3.."]), reduce(&[])[3..]);
    assert_eq!(reduce(&["--steps", "..2"])[..3], reduce(&[])[..3]);
    // What comes before the trace, here the search for a depth, is not cut short with it.
    let deep = rows(
        &["trace", "--depth", "auto", "--steps", "0", "--columns", "tape"],
        r"I I (\a b c. a)",
    );
    assert_eq!(deep[1], "0 •·•·• ↓");
    // Steps may lie beyond the usual fuel, and a hidden column's names are not explained.
    let far = rows(&["trace", "-m", "kam", "--steps", "20000..20001", "--columns", "subterm"], "Ω");
    assert!(far.len() == 4 && far[2].starts_with("20001"), "{far:?}");
    for bad in ["--steps=19..", "--steps=5..2", "--columns=stack", "--steps=1..2 --format=json"] {
        let ran = tokam(&Vec::from_iter(["trace"].into_iter().chain(bad.split(' '))), EXAMPLE);
        assert!(ran.code == 2 && ran.stdout.is_empty(), "{ran:?}");
    }
}

#[test]
fn a_picture_in_parts_has_each_node_and_link_once() {
    let term = r"\f.\a.\b.\c. f (\x. x a (\y. y b x)) (\z. z (c z) (\w. w a b)) (\v. v v v c)";
    let count =
        |command, key: &str| tokam(&[command, "--format", "json"], term).json()[0][key].clone();
    let tree = fragment(&["print", "--width", "24"], term);
    assert!(tree.contains("t_2 = "), "{tree}");
    assert_eq!(count("print", "size"), tree.matches(r"\node (").count());
    let net = fragment(&["net"], term);
    let links = net.matches(r"\node[tokam").count() - net.matches("[tokam label]").count();
    assert!(
        net.contains("t_2 = ") && count("net", "links").as_array().unwrap().len() == links,
        "{net}"
    );
    let ran = tokam(&["print", "--format", "latex"], "20000");
    assert!(ran.code == 1 && ran.stdout.is_empty() && ran.stderr.contains("pictures"), "{ran:?}");
}

#[test]
fn a_figure_has_the_papers_numbers() {
    let table = fragment(&["compare"], EXAMPLE);
    assert!(table.contains(r"$\lambda$IAM & 18 & 9 \\") && table.contains("KAM & 9 &"), "{table}");
    let conclusion = |weights| fragment(&["type", "--weights", weights], EXAMPLE);
    assert!(conclusion("iam").contains(r"\vdash^{18} (\lambda y."));
    assert!(conclusion("space,kam").contains(r"\vdash^{(2X+1;\,9)}"));
    assert!(!conclusion("none").contains(r"\vdash^"));
    assert_eq!(tokam(&["type", "--system", "sequence", "--weights", "space"], "I").code, 2);
    let plot = fragment(&["sweep", "identities", "1..9", "--series", "iam,size,kam"], "");
    let panels = Vec::from_iter(plot.split(r"\begin{axis}").skip(1));
    assert!(
        panels[0].contains("ylabel=steps")
            && panels[0].contains("(9,1020)")
            && panels[0].contains("(9,24)")
    );
    assert!(panels.len() == 2 && panels[1].contains("ylabel=nodes"), "{plot}");
}

fn labels(args: &[&str], term: &str) -> Vec<String> {
    let svg = tokam(&[&["print", "--format", "svg"], args].concat(), term).stdout;
    let texts = between(&svg, "<text ", "</text>");
    texts.into_iter().map(|text| text.split_once('>').unwrap().1.to_owned()).collect()
}

#[test]
fn a_tree_has_a_label_for_each_node() {
    assert_eq!(labels(&[], r"(\x.x y')[z<-w]"), ["[z←]", "λx", "@", "x", "y&#39;", "w"]);
    assert_eq!(labels(&["--print", "debruijn"], "K"), ["λ", "λ", "2"]);
    assert_eq!(labels(&["--ascii"], r"\é.é"), ["&#955;&#233;", "&#233;"]);
}

#[test]
fn an_abbreviated_tree_accounts_for_every_node() {
    let mut labels = labels(&[], "plus 100000 3000");
    let note = labels.pop().unwrap();
    let nodes = |label: &String| match label.strip_prefix("… ") {
        Some(count) => count.replace(',', "").parse().unwrap(),
        None => 1,
    };
    let size = &tokam(&["print", "--format", "json"], "plus 100000 3000").json()[0]["size"];
    assert_eq!(labels.iter().map(nodes).sum::<u64>(), *size);
    assert!(labels.len() < 300 && note.starts_with("Abbreviated"), "{note}");
}
