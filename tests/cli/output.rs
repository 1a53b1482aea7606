//! Where output goes, and how it looks.

use std::fs;

use crate::support::tokam;

#[test]
fn a_failed_command_leaves_the_file_whole_and_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.txt");
    let print = |text| tokam(&["print", "-o", path.to_str().unwrap()], text).code;
    assert_eq!(print("a"), 0);
    assert_eq!(print("(b"), 1);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    assert_eq!(tokam(&["run", "--fuel", "9", "-o", path.to_str().unwrap()], "Ω").code, 3);
    assert_eq!(print("c\n)"), 1);
    assert_eq!(fs::read_to_string(&path).unwrap(), "a\n");
    assert_eq!(fs::read_to_string(folder.path().join("out.partial.txt")).unwrap(), "c\n");
}

#[cfg(unix)]
#[test]
fn ctrl_c_gives_the_figures_so_far_and_leaves_the_file_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.txt");
    fs::write(&path, "old").unwrap();
    let mut run = crate::interruptible();
    run.args([
        "run",
        "--fuel",
        "none",
        "--format",
        "json",
        "-e",
        r"\x.xx",
        "-e",
        r"(\x.Ω) \x.xx",
        "-o",
    ]);
    let mut child = run.arg(&path).stderr(std::process::Stdio::piped()).spawn().unwrap();
    // The second warning comes just before the endless run starts.
    let mut warnings =
        std::io::BufRead::lines(std::io::BufReader::new(child.stderr.take().unwrap()));
    warnings
        .by_ref()
        .filter(|line| line.as_ref().unwrap().contains("help:"))
        .nth(1)
        .unwrap()
        .unwrap();
    let kill = format!("kill -INT {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    let partial = fs::read_to_string(folder.path().join("out.partial.txt")).unwrap();
    assert!(partial.contains(r#""status":"interrupted""#), "{partial}");
}

#[test]
fn traces_fit_the_width() {
    for machine in ["iam", "jam", "pam", "kam", "ham"] {
        let ran = tokam(
            &["trace", "-m", machine, "--width", "80", "--fuel", "600", "examples/sort.lam"],
            "",
        );
        assert!(ran.stdout.lines().count() > 600);
        assert!(ran.stdout.lines().all(|line| line.chars().count() <= 80), "{}", ran.stdout);
    }
}

#[test]
fn a_long_logged_position_is_explained_once() {
    let states = tokam(&["trace", "--format", "json"], "2 2 I I").json();
    let mut explained = std::collections::BTreeSet::new();
    for state in &states {
        let names = state["names"].as_object().into_iter().flat_map(|names| names.keys());
        names.for_each(|name| assert!(explained.insert(name.clone()), "{name} twice"));
        let token = [&state["log"], &state["tape"]].map(|cell| cell.as_str().unwrap()).join("·");
        let mut used = token.split('·').filter(|entry| entry.starts_with('ℓ'));
        assert!(used.all(|name| explained.contains(name)), "{state}");
    }
    assert!(explained.len() > 5);
}

#[test]
fn ascii_output_has_nothing_else() {
    for command in
        ["compare", "cost", "run", "trace", "reduce", "print", "nf", "type", "net", "check"]
    {
        for format in ["text", "json"] {
            let ran = tokam(&[command, "--ascii", "--format", format], "(λé₁.é₁ é₁) I\nλ)");
            assert!(
                !ran.stdout.is_empty() && ran.stdout.is_ascii() && ran.stderr.is_ascii(),
                "{ran:?}"
            );
        }
    }
}
