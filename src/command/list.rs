//! The one list of commands. Every front end builds its parser from this list.

use clap::ArgMatches;

use super::definition::{Audience, Call, Definition};
use super::{check, compare, cost, equal, esc, exec, family, net, nf, print, redexes, reduce};
use super::{run, step, sweep, terms, trace, types, verify};

/// In the order of `--help`.
pub(super) static COMMANDS: &[Definition] = &[
    Definition::of::<compare::Compare>(),
    Definition::of::<run::Run>(),
    Definition::of::<trace::Trace>(),
    Definition::of::<cost::Cost>(),
    Definition::of::<types::Type>(),
    Definition::of::<verify::Verify>(),
    Definition::of::<check::Check>(),
    Definition::of::<reduce::Reduce>(),
    Definition::of::<nf::Nf>(),
    Definition::of::<exec::Exec>(),
    Definition::of::<equal::Equal>(),
    Definition::of::<print::Print>(),
    Definition::of::<net::Net>(),
    Definition::of::<esc::Run>(),
    Definition::of::<esc::Trace>(),
    Definition::of::<esc::Type>(),
    Definition::of::<esc::Check>(),
    Definition::of::<esc::FromLambda>(),
    Definition::of::<family::Members>(),
    Definition::of::<family::Turing>(),
    Definition::of::<sweep::Sweep>(),
    Definition::of::<print::LatexPackage>(),
    Definition::of::<sweep::Series>(),
    Definition::of::<step::Step>(),
    Definition::of::<esc::Step>(),
    Definition::of::<esc::Cuts>(),
    Definition::of::<terms::Terms>(),
    Definition::of::<redexes::Redexes>(),
    Definition::of::<esc::CutsAfter>(),
];

pub(super) fn named(name: &str) -> Option<&'static Definition> {
    COMMANDS.iter().find(|command| command.name == name)
}

/// Gives `program` the commands for `audience`. Those on proofs go under `esc`.
pub fn add_commands(mut program: clap::Command, audience: Audience) -> clap::Command {
    let offered = Vec::from_iter(COMMANDS.iter().filter(|command| command.audience == audience));
    let is_grouped = |command: &Definition| command.name.starts_with("esc ");
    for run in offered.chunk_by(|a, b| is_grouped(a) == is_grouped(b)) {
        let parsers = run.iter().map(|command| command.parser());
        program = match is_grouped(run[0]) {
            true => program.subcommand(esc::group().subcommands(parsers)),
            false => program.subcommands(parsers),
        };
    }
    program
}

/// The command that a parsed line asks for, given a parser from [`add_commands`]. `None` for a
/// command that the front end added itself, such as `repl`.
pub fn call_of(mut matches: &ArgMatches) -> Option<Call> {
    let mut words = Vec::new();
    while let Some((word, inner)) = matches.subcommand() {
        words.push(word);
        matches = inner;
    }
    named(&words.join(" "))?.call(&mut matches.clone()).ok()
}
