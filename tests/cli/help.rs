//! Help, completions and the manual page.

use crate::support::tokam;

/// The commands that `tokam PATH --help` lists, and theirs.
fn commands(path: &[String]) -> Vec<Vec<String>> {
    let args: Vec<&str> = path.iter().map(String::as_str).chain(["--help"]).collect();
    let help = tokam(&args, "").stdout;
    assert!(help.contains("Example"), "`{}` has no example", args.join(" "));
    let listed = help
        .lines()
        .skip_while(|&line| line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let names = listed
        .filter_map(|line| line[2..].split(' ').next())
        .filter(|name| !["", "help"].contains(name));
    let children = names.flat_map(|name| commands(&[path, &[name.to_owned()]].concat()));
    [path.to_vec()].into_iter().chain(children).collect()
}

#[test]
fn every_command_has_an_example_a_completion_and_a_section_of_the_manual() {
    let commands = commands(&[]);
    assert!(commands.len() > 20);
    let (script, page) = (tokam(&["completions", "fish"], "").stdout, tokam(&["man"], "").stdout);
    for command in &commands[1..] {
        assert!(script.contains(&format!("-a \"{}\"", command.last().unwrap())), "{command:?}");
        assert!(
            page.contains(&format!(".SH \"TOKAM {}\"", command.join(" ").to_uppercase())),
            "{command:?}"
        );
    }
}
