//! Choosing and setting up a machine, for `run`, `trace` and the REPL.

use clap::ValueEnum;

use super::exit::Failure;
use super::types;
use crate::machine::{self, Kind, Options, Policy, Report};
use crate::net::{Net, NetIam};
use crate::render::Style;
use crate::render::trace::{OnTermTrace, Trace, lambda_trace};
use crate::run::Limits;
use crate::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum MachineName {
    Iam,
    Jam,
    Pam,
    Kam,
    Ham,
    NetIam,
    Siam,
    Tiam,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum PolicyName {
    Jump,
    Hop,
    Mix,
}

#[derive(Clone, Debug, clap::Args)]
pub(super) struct SpaceArgs {
    /// What a pointer costs [default: the bits that a position of the term needs]
    #[arg(long, value_name = "X", value_parser = clap::value_parser!(u16).range(1..))]
    pointer_bits: Option<u16>,
}

impl SpaceArgs {
    pub(super) fn options(&self) -> Options {
        Options { pointer_bits: self.pointer_bits, ..Options::default() }
    }
}

#[derive(Clone, Debug, clap::Args)]
pub(super) struct MachineArgs {
    /// Which machine
    #[arg(short, long, default_value = "iam", ignore_case = true)]
    pub(super) machine: MachineName,
    /// How many abstractions the λIAM may go under
    #[arg(long, value_name = "K", default_value_t = 0)]
    depth: u32,
    #[command(flatten)]
    space: SpaceArgs,
    /// What the HAM does at a variable
    #[arg(long, default_value = "jump")]
    policy: PolicyName,
    /// The seed for `--policy mix`
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
}

/// What to do with a trace while whatever it borrows is alive.
pub(super) type Visit<'a> = &'a mut dyn FnMut(&mut dyn Trace) -> Result<(), Failure>;

impl MachineArgs {
    pub(super) fn options(&self) -> Options {
        self.space.options().with_depth(self.depth).with_policy(match self.policy {
            PolicyName::Jump => Policy::Jump,
            PolicyName::Hop => Policy::Hop,
            PolicyName::Mix => Policy::Mix { seed: self.seed },
        })
    }

    fn kind(&self) -> Option<Kind> {
        Some(match self.machine {
            MachineName::Iam => Kind::Iam,
            MachineName::Jam => Kind::Jam,
            MachineName::Pam => Kind::Pam,
            MachineName::Kam => Kind::Kam,
            MachineName::Ham => Kind::Ham,
            MachineName::NetIam | MachineName::Siam | MachineName::Tiam => return None,
        })
    }

    pub(super) fn run(&self, term: &Term, limits: &Limits) -> Result<Report, Failure> {
        match self.kind() {
            Some(kind) => Ok(machine::run(kind, term, &self.options(), limits)?),
            None if self.machine == MachineName::NetIam => {
                let (net, x) = (Net::new(term, limits)?, self.options().pointer_bits(term));
                Ok(machine::run_literal("net-iam", &mut NetIam::new(&net, self.depth), x, limits))
            }
            None => types::run_machine(self.machine, term, &self.options(), limits),
        }
    }

    pub(super) fn with_trace(
        &self,
        term: &Term,
        style: Style,
        limits: &Limits,
        visit: Visit<'_>,
    ) -> Result<(), Failure> {
        match self.kind() {
            Some(kind) => visit(&mut *lambda_trace(kind, term, &self.options(), style)?),
            None if self.machine == MachineName::NetIam => {
                let (net, x) = (Net::new(term, limits)?, self.options().pointer_bits(term));
                visit(&mut OnTermTrace::new(
                    "net-iam",
                    NetIam::new(&net, self.depth),
                    term,
                    x,
                    style,
                ))
            }
            None => types::with_trace(self.machine, term, &self.options(), style, limits, visit),
        }
    }
}
