//! Runs every `console` block of the README and the manual.

use std::path::{Path, PathBuf};

use crate::support::tokam;

/// Whether `actual` is `expected`, where a line `...` stands for any lines.
fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected.split_first() {
        None => actual.is_empty(),
        Some((&"...", rest)) => (0..=actual.len()).any(|skip| matches(rest, &actual[skip..])),
        Some((line, rest)) => {
            actual.first().is_some_and(|first| first.trim_end() == line.trim_end())
                && matches(rest, &actual[1..])
        }
    }
}

/// Standard error, then standard output, of a pipeline of `tokam` commands.
fn output_of(pipeline: &str) -> String {
    let words = shlex::split(pipeline).expect("a command line");
    let (mut errors, mut output) = (String::new(), String::new());
    for stage in words.split(|word| word == "|") {
        let stage: Vec<&str> = stage.iter().map(String::as_str).collect();
        assert_eq!(stage[0], "tokam", "only tokam runs in a console block: {pipeline}");
        let ran = tokam(&stage[1..], &output);
        errors += &ran.stderr;
        output = ran.stdout;
    }
    errors + &output
}

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs =
        std::fs::read_dir(root.join("docs")).expect("docs/").map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|end| end == "md"))
        .chain([root.join("README.md")])
        .collect()
}

#[test]
fn the_commands_in_the_manual_give_what_it_shows() {
    let (mut commands, mut wrong) = (0, String::new());
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        for block in text.split("```console").skip(1) {
            let block = block.split("\n```").next().unwrap();
            for example in block.split("\n$ ").skip(1) {
                let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
                let actual = output_of(command);
                let [expected_lines, actual_lines] =
                    [expected, &actual].map(|text| text.trim_end().lines().collect::<Vec<_>>());
                if !matches(&expected_lines, &actual_lines) {
                    wrong += &format!(
                        "{}: $ {command}\n--- shown\n{expected}\n--- actual\n{actual}\n",
                        page.display()
                    );
                }
                commands += 1;
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
    assert!(commands > 0);
    assert!(include_str!("../../README.md").contains(include_str!("../../examples/factorial.lam")));
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose = String::from_iter(text.split('`').step_by(2));
        for link in prose.split("](").skip(1).filter_map(|rest| rest.split(')').next()) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let path = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            // A published crate has neither the playground nor the Python module.
            if file.starts_with("../") {
                continue;
            }
            let target = std::fs::read(&path).unwrap_or_else(|_| panic!("{page:?}: {link}"));
            let anchor = |line: &str| {
                let words = line.strip_prefix('#')?.trim_start_matches(['#', ' ']).to_lowercase();
                Some(
                    words.replace(' ', "-").replace(|c: char| !c.is_alphanumeric() && c != '-', ""),
                )
            };
            let is_there =
                String::from_utf8_lossy(&target).lines().filter_map(anchor).any(|it| it == heading);
            assert!(heading.is_empty() || is_there, "{page:?}: {link}");
        }
    }
}
