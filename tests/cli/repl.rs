//! The REPL, with piped input.

use crate::support::{Ran, tokam};

fn repl(script: &str) -> Ran {
    tokam(&["repl"], script)
}

#[test]
fn definitions_reach_every_command() {
    let ran = repl(
        "twice = \\f x.\nf (f x)\n:print twice K\n:run -m kam --format json twice I I\n\
         :nf twice twice\n:equal twice == 2\n:family identities 2\n",
    );
    let lines: Vec<&str> = ran.stdout.lines().collect();
    assert_eq!((ran.code, lines[0]), (0, "(λf.λx.f (f x)) (λx.λy.x)"), "{ran:?}");
    assert!(lines[1].contains(r#""abs":4"#));
    assert_eq!(tokam(&["equal", "--alpha", "-", "-e", "4"], lines[2]).code, 0);
    assert_eq!(lines.last(), Some(&"(λx.x) (λx.x)"));
}

#[test]
fn a_term_alone_is_compared_and_remembered() {
    let ran = repl("(\\y.\\x.x y) I I\n:run --format json\n:quit\nΩ\n");
    assert!(
        ran.code == 0 && ran.stdout.contains("3 β-steps") && ran.stdout.contains(r#""steps":18"#),
        "{ran:?}"
    );
}

#[test]
fn a_mistake_keeps_the_definitions_and_the_rest_of_the_input() {
    let ran = repl("a = K\na = )\n:frobnicate\n:print -\n:run --fuel 10 Ω\n:print a\n");
    assert!(ran.code != 0 && ran.stdout.ends_with("\nλx.λy.x\n"), "{ran:?}");
    assert_eq!(ran.stderr.matches("error:").count(), 3);
}

#[test]
fn files_are_loaded() {
    let ran = repl(":load examples/combinators.lam\n:equal B K I == \\x y.x\n:definitions\n");
    assert!(ran.code == 0 && ran.stdout.contains("\nW = "), "{ran:?}");
}

#[test]
fn every_machine_steps_both_ways() {
    let lambda = ["iam", "jam", "pam", "kam", "ham", "net-iam", "siam", "tiam"]
        .map(|m| format!(":step -m {m} 2 I I"));
    let esc = ["sesame", "bam", "good"]
        .map(|m| format!(":mode esc\n:step -m {m} [!\\m1m1-e1][e1?m2][e1?m3][m2>m3,m4]m4"));
    for start in lambda.into_iter().chain(esc) {
        let ran = repl(&format!("{start}\nn 2\n\nb\ne\nq\n"));
        let steps: Vec<&str> =
            ran.stdout.lines().filter(|line| line.starts_with("step ")).collect();
        assert!(steps[1].starts_with("step 2") && steps[2].starts_with("step 3"), "{ran:?}");
        assert_eq!(steps[1], steps[3]);
        assert!(ran.code == 0 && ran.stdout.contains("finished"), "{ran:?}");
    }
}

#[test]
fn the_user_picks_the_cut() {
    let ran = repl(":mode esc\n[!\\m1m1-e1][e1?m2][e1?m3][m2>m3,m4]m4\n2\nb\n1\n9\nq\n");
    let states: Vec<&str> = ran.stdout.lines().filter(|line| line.starts_with("step ")).collect();
    assert_eq!(states.len(), 4, "{ran:?}");
    assert_eq!(states[0], states[2]);
    assert!(states[1].contains("?m₂]") && !states[1].contains("?m₃]"), "{}", states[1]);
    assert!(states[3].contains("?m₃]") && !states[3].contains("?m₂]"), "{}", states[3]);
    assert!(ran.stdout.contains("no such redex"));
}

#[test]
fn a_let_is_a_definition_unless_its_in_follows() {
    let ran = repl("let a = x\nnf a\nlet b = y\n  z\nin b\n:nf\n{- (\n-} run n = n\n:nf run b\n");
    assert!(ran.stdout.starts_with("x\n") && ran.stdout.ends_with("\ny z\nb\n"), "{ran:?}");
}

#[test]
fn a_command_leaves_no_definition_behind() {
    let ran = repl("a = 2\n:nf --decode a = 3; b = a; b\n:nf --decode 3\n:nf --decode 2\n:nf b\n");
    assert_eq!(ran.stdout, "3  -- also b, a\n3\n2  -- also a\nb\n");
}

#[test]
fn a_logged_position_keeps_its_name_when_a_run_is_replayed() {
    let ran = repl(":step examples/factorial.lam\ng 60\ng 40\ng 80\ng 20\ng 60\nq\n");
    let mut meanings = std::collections::HashMap::new();
    let lines = ran.stdout.lines().filter_map(|line| line.strip_prefix("where")?.split_once(" = "));
    let repeated = lines.filter(|&(name, meaning)| {
        meanings.insert(name, meaning).inspect(|&before| assert_eq!(before, meaning)).is_some()
    });
    assert!(repeated.count() > 2, "{}", ran.stdout);
}

#[test]
fn definitions_are_listed_as_written_and_an_open_term_has_its_answer() {
    let ran = repl("twice f = \\x. f (f x)  -- a comment\n:definitions\ntwice g a\n");
    assert!(ran.stdout.starts_with("twice f = \\x. f (f x)\n--"), "{ran:?}");
    assert!(ran.code == 0 && ran.stdout.contains("Answer: g (g a)"), "{ran:?}");
}

#[test]
fn definitions_say_when_they_use_a_name_that_has_changed() {
    let listed = repl("a = 2\nb = succ a\na = 5\n:definitions\n").stdout;
    assert!(listed.starts_with("b = succ a  -- with an earlier a\na = 5\n"), "{listed}");
}

#[test]
fn each_file_is_reloaded_as_what_it_is() {
    let ran =
        repl(":load examples/length.lam\nnil = 7\n:load examples/swap.esc\n:reload\n:nf nil\n");
    assert_eq!(ran.stdout, "λn.λc.n\n", "{ran:?}");
}
