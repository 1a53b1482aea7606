//! `import "FILE"`

use crate::support::{Ran, tokam};

/// Runs `command` on the first of `files`. A REPL loads it, and then reads `typed`.
fn run(command: &str, files: &[(&str, &str)], typed: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("lib")).unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    tokam(&[command, folder.path().join(files[0].0).to_str().unwrap()], typed)
}

#[test]
fn a_file_gives_its_definitions_once() {
    let files = [
        (
            "main.lam",
            "import \"lib/a.lam\"\nbase = two\nimport \"lib/../lib/b.lam\"\nf first second base",
        ),
        ("lib/a.lam", "import \"base.lam\"; first = base\nthis-is-not-run"),
        ("lib/b.lam", "import \"./base.lam\"\nsecond = base"),
        ("lib/base.lam", "base = x; two = y"),
    ];
    let ran = run("nf", &files, "");
    assert_eq!((ran.code, &*ran.stdout, &*ran.stderr), (0, "f x y y\n", ""));
    assert_eq!(run("repl", &files, ":nf second\n:nf\n").stdout, "y\ny\n");
}

#[test]
fn a_cycle_is_named() {
    let files = [("a.lam", "import \"b.lam\"\nb"), ("b.lam", "import \"a.lam\"\nb = I")];
    let ran = run("nf", &files, "");
    assert!(ran.code == 1 && ran.stderr.contains("cycle"), "{ran:?}");
    assert!(ran.stderr.contains("b.lam imports ") && ran.stderr.contains("b.lam:1:8"), "{ran:?}");
}

#[test]
fn a_missing_file_leaves_no_answer_that_may_need_it() {
    for import in ["import \"lib/none.lam\"", "import \"lib\"", ":import std", "import \"a"] {
        let ran = run("nf", &[("main.lam", &format!("{import}\ndouble 2\nI"))], "");
        assert_eq!((ran.code, &*ran.stdout), (1, "λx.x\n"), "{ran:?}");
        assert!(ran.stderr.contains("main.lam:1:") && ran.stderr.contains("import has failed"));
    }
}
