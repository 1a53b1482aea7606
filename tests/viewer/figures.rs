use crate::support::tokam;
use crate::{EXAMPLE, between};

#[test]
fn the_latex_table_has_the_rows_of_the_paper() {
    let latex = tokam(&["trace", "--format", "latex"], EXAMPLE).stdout;
    let rows: Vec<&str> = latex.lines().filter(|line| line.starts_with(r"\tokamstep")).collect();
    assert_eq!(rows.len(), 19);
    let marked = Vec::from_iter((0..19).filter(|&step| rows[step].contains("{BT}")));
    assert_eq!(marked, [12, 13, 14]);
    let var = rows[6];
    assert!(var.starts_with(r"\tokamstep{6}{}{\rightarrow_{\textsf{var}}}"), "{var}");
    assert!(var.contains(r"\tokamup") && !var.contains(r"\tokamdown") && var.contains(r"\uparrow"));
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
