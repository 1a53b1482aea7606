//! Choosing and setting up a machine, for `run`, `trace` and the REPL.

use clap::ValueEnum;

use super::exit::Failure;
use crate::machine::{self, Goal, Iam, Kind, LinearIam, Options, Policy, Report, Spine, measure};
use crate::net::{Net, NetIam};
use crate::render::Style;
use crate::render::trace::{OnTermTrace, Trace, lambda_trace};
use crate::run::{Limit, Limits, Machine, drive};
use crate::source::Diagnostic;
use crate::term::Term;
use crate::types::{Derivation, System, TypedIam};

/// The least fuel for finding the derivation that the SIAM or the TIAM walks, so that a small
/// `--fuel` still gives the start of their run.
const FINDING_FUEL: u64 = 1_000_000;

const LINEAR: &str = "linear-iam";
const ON_NET: &str = "net-iam";

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum MachineName {
    Iam,
    Jam,
    Pam,
    Kam,
    Ham,
    LinearIam,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Depth {
    Fixed(u32),
    Auto,
}

fn depth(text: &str) -> Result<Depth, String> {
    match text.parse() {
        Ok(depth) => Ok(Depth::Fixed(depth)),
        Err(_) if text == "auto" => Ok(Depth::Auto),
        Err(_) => Err(format!("expected a whole number up to {}, or auto", u32::MAX)),
    }
}

#[derive(Clone, Debug, clap::Args)]
pub(super) struct SpaceArgs {
    /// What a pointer costs [default: the bits that a position of the term needs]
    #[arg(long, value_name = "X", value_parser = clap::value_parser!(u32).range(1..=65_535))]
    pub(super) pointer_bits: Option<u32>,
}

impl SpaceArgs {
    pub(super) fn options(&self) -> Options {
        Options { pointer_bits: self.pointer_bits, ..Options::default() }
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum GoalName {
    WeakHead,
    NormalForm,
}

#[derive(Clone, Debug, clap::Args)]
pub(super) struct GoalArgs {
    /// How far to evaluate: to the first λ, or to the whole answer, also of an open term
    /// [default: weak-head]
    #[arg(long, value_name = "GOAL")]
    to: Option<GoalName>,
    #[command(flatten)]
    space: SpaceArgs,
}

impl GoalArgs {
    /// The goal, if one was given.
    pub(super) fn goal(&self) -> Option<Goal> {
        self.to.map(|name| match name {
            GoalName::WeakHead => Goal::WeakHead,
            GoalName::NormalForm => Goal::NormalForm,
        })
    }

    pub(super) fn options(&self) -> Options {
        self.space.options().with_goal(self.goal().unwrap_or_default())
    }
}

#[derive(Clone, Debug, clap::Args)]
pub(super) struct MachineArgs {
    /// Which machine
    #[arg(short, long, default_value = "iam", ignore_case = true)]
    pub(super) machine: MachineName,
    /// How many abstractions the λIAM may go under, or auto: as many as it takes to find the head
    #[arg(long, value_name = "K", default_value = "0", value_parser = depth)]
    depth: Depth,
    /// Start from the final state with the direction flipped, and so retrace the run
    #[arg(long)]
    backwards: bool,
    #[command(flatten)]
    goal: GoalArgs,
    /// What the HAM does at a variable [default: jump; mix if there is a seed]
    #[arg(long)]
    policy: Option<PolicyName>,
    /// The seed for `--policy mix` [default: 0]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
}

/// What to do with a trace, and the code that it is on, while those are alive.
pub(super) type Visit<'a> = &'a mut dyn FnMut(&mut dyn Trace, &Term) -> Result<(), Failure>;

/// A machine, as the code that sets it up tells them apart.
enum Chosen {
    Plain(Kind),
    Backwards,
    Linear,
    OnNet,
    OnDerivation,
}

impl MachineArgs {
    /// With `--depth auto`, the depth is left at 0.
    pub(super) fn options(&self) -> Options {
        let depth = if let Depth::Fixed(depth) = self.depth { depth } else { 0 };
        self.goal.options().with_depth(depth).with_policy(match (self.policy, self.seed) {
            (Some(PolicyName::Jump), _) | (None, None) => Policy::Jump,
            (Some(PolicyName::Hop), _) => Policy::Hop,
            (_, seed) => Policy::Mix { seed: seed.unwrap_or(0) },
        })
    }

    /// Refuses options that the machine does not have.
    pub(super) fn validate(&self) -> Result<(), Failure> {
        use MachineName::{Iam, Jam, Kam, LinearIam, NetIam, Pam};
        if self.goal.goal() == Some(Goal::NormalForm) {
            if !matches!(self.machine, Iam | Jam | Pam | Kam) {
                let help = "`--to normal-form` needs `-m iam`, `-m jam`, `-m pam` or `-m kam`";
                return Err(Failure::usage("this machine does not go on to the normal form", help));
            }
            if self.backwards || self.depth != Depth::Fixed(0) {
                let message = "a run to the normal form goes forwards, and finds its own depths";
                return Err(Failure::usage(message, "leave out `--backwards` and `--depth`"));
            }
        }
        if self.backwards && !matches!(self.machine, Iam | NetIam) {
            return Err(Failure::usage(
                "this machine cannot run backwards",
                "use `-m iam` or `-m net-iam`",
            ));
        }
        if self.depth != Depth::Fixed(0) && !matches!(self.machine, Iam | LinearIam | NetIam) {
            let help = "`--depth` needs `-m iam`, `-m linear-iam` or `-m net-iam`";
            return Err(Failure::usage("this machine runs only at depth 0", help));
        }
        if (self.policy.is_some() || self.seed.is_some()) && self.machine != MachineName::Ham {
            return Err(Failure::usage("only the HAM has a choice", "add `-m ham`"));
        }
        if self.seed.is_some() && matches!(self.policy, Some(PolicyName::Jump | PolicyName::Hop)) {
            return Err(Failure::usage("only a mix has a seed", "use `--policy mix`"));
        }
        Ok(())
    }

    /// The search for the head, if `--depth auto` asks for one.
    pub(super) fn spine(&self, term: &Term, limits: &Limits) -> Option<Spine> {
        (self.depth == Depth::Auto).then(|| machine::spine(term, &self.options(), limits))
    }

    /// Whether that search is itself the run that was asked for.
    pub(super) fn is_plain_iam(&self) -> bool {
        self.machine == MachineName::Iam && !self.backwards
    }

    /// The machine, and its options for `term`.
    fn choose(&self, term: &Term, limits: &Limits) -> Result<(Chosen, Options), Failure> {
        self.validate()?;
        let mut options = self.options();
        if let Some(spine) = self.spine(term, limits) {
            options.depth = spine.depth.try_into().map_err(|_| Limit::Memory)?;
        }
        let chosen = match self.machine {
            MachineName::Iam if self.backwards => Chosen::Backwards,
            MachineName::Iam => Chosen::Plain(Kind::Iam),
            MachineName::Jam => Chosen::Plain(Kind::Jam),
            MachineName::Pam => Chosen::Plain(Kind::Pam),
            MachineName::Kam => Chosen::Plain(Kind::Kam),
            MachineName::Ham => Chosen::Plain(Kind::Ham),
            MachineName::LinearIam => Chosen::Linear,
            MachineName::NetIam => Chosen::OnNet,
            MachineName::Siam | MachineName::Tiam => Chosen::OnDerivation,
        };
        Ok((chosen, options))
    }

    /// With `--backwards`, takes `machine` to its final state and turns it round.
    fn start<M: Machine>(
        &self,
        mut machine: M,
        reverse: fn(&mut M),
        limits: &Limits,
    ) -> Result<M, Diagnostic> {
        if self.backwards {
            if let Some(limit) = drive(&mut machine, limits).status.limit() {
                let message = format!("there is no final state to go back from: {limit} first");
                return Err(Diagnostic::new(message).caused_by(limit));
            }
            reverse(&mut machine);
        }
        Ok(machine)
    }

    pub(super) fn run(&self, term: &Term, limits: &Limits) -> Result<Report, Failure> {
        let (chosen, options) = self.choose(term, limits)?;
        let (depth, x) = (options.depth, options.pointer_bits(term));
        Ok(match chosen {
            Chosen::Plain(kind) => machine::run(term, kind, &options, limits)?,
            Chosen::Backwards => {
                let mut iam = self.start(Iam::new(term, depth), Iam::reverse, limits)?;
                measure(Kind::Iam.name(), &mut iam, x, limits)
            }
            Chosen::Linear => measure(LINEAR, &mut LinearIam::new(term, depth)?, x, limits),
            Chosen::OnNet => {
                let net = Net::new(term, limits)?;
                let mut token = self.start(NetIam::new(&net, depth), NetIam::reverse, limits)?;
                measure(ON_NET, &mut token, x, limits)
            }
            Chosen::OnDerivation => {
                let derivation = derivation(self.machine, term, limits)?;
                measure(derivation.system().machine(), &mut TypedIam::new(&derivation), x, limits)
            }
        })
    }

    pub(super) fn with_trace(
        &self,
        term: &Term,
        style: Style,
        limits: &Limits,
        visit: Visit<'_>,
    ) -> Result<(), Failure> {
        let (chosen, options) = self.choose(term, limits)?;
        let (depth, x) = (options.depth, options.pointer_bits(term));
        match chosen {
            Chosen::Plain(kind) => {
                kind.admit(term, &options)?;
                let code = kind.code(term, options.goal);
                visit(&mut *lambda_trace(kind, &code, (&options, x), style, limits)?, &code.term)
            }
            Chosen::Backwards => {
                let iam = self.start(Iam::new(term, depth), Iam::reverse, limits)?;
                visit(&mut OnTermTrace::new(Kind::Iam.name(), iam, term, x, style), term)
            }
            Chosen::Linear => visit(
                &mut OnTermTrace::new(LINEAR, LinearIam::new(term, depth)?, term, x, style),
                term,
            ),
            Chosen::OnNet => {
                let net = Net::new(term, limits)?;
                let token = self.start(NetIam::new(&net, depth), NetIam::reverse, limits)?;
                visit(&mut OnTermTrace::new(ON_NET, token, term, x, style), term)
            }
            Chosen::OnDerivation => {
                let derivation = derivation(self.machine, term, limits)?;
                let name = derivation.system().machine();
                visit(&mut OnTermTrace::new(name, TypedIam::new(&derivation), term, x, style), term)
            }
        }
    }
}

/// The derivation that the SIAM or the TIAM walks.
fn derivation<'t>(
    name: MachineName,
    term: &'t Term,
    limits: &Limits,
) -> Result<Derivation<'t>, Diagnostic> {
    let system = if name == MachineName::Siam { System::Sequence } else { System::Tree };
    let title = system.machine().to_uppercase();
    term.require_closed(&format!("the {title}"))?;
    Derivation::new(term, system, &limits.clone().with_fuel(limits.fuel.max(FINDING_FUEL)))
}
