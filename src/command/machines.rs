//! A machine as the user chose it, for `run`, `trace` and `step`.

use super::Failure;
use crate::machine::{self, Goal, Options, Policy, Spine, Takes};
use crate::render::Style;
use crate::render::machines::{Entry, MACHINES};
use crate::render::trace::Trace;
use crate::run::{Limit, Limits};
use crate::term::Term;

/// The first is the default.
pub fn machine_names() -> impl Iterator<Item = &'static str> {
    MACHINES.iter().map(|entry| entry.spec.name)
}

#[derive(Clone, Debug, Default)]
pub struct Machine {
    pub name: String,
    /// Its goal, its depth and the cost of a pointer.
    pub options: Options,
    /// Whether the depth is to be the least that finds the head.
    pub finds_depth: bool,
    pub backwards: bool,
    pub policy: Option<Policy>,
}

/// `-m a`, `-m b` or `-m c`: the machines that take `option`.
fn taking(option: Takes) -> String {
    let entries = MACHINES.iter().filter(|entry| entry.spec.takes.contains(&option));
    let mut names = Vec::from_iter(entries.map(|entry| format!("`-m {}`", entry.spec.name)));
    let last = names.pop().unwrap_or_default();
    if names.is_empty() { last } else { format!("{} or {last}", names.join(", ")) }
}

impl Machine {
    /// Refuses options that the machine does not have.
    pub(super) fn entry(&self) -> Result<&'static Entry, Failure> {
        let Some(entry) = Entry::named(&self.name) else {
            let help = format!("choose among {}", Vec::from_iter(machine_names()).join(", "));
            return Err(Failure::usage("there is no such machine", help));
        };
        let (is_whole, is_deep) =
            (self.options.goal == Goal::NormalForm, self.finds_depth || self.options.depth > 0);
        let require = |is_asked: bool, option, message: &str, help: &str| match is_asked
            && !entry.spec.takes.contains(&option)
        {
            true => Err(Failure::usage(message, format!("{help} {}", taking(option)))),
            false => Ok(()),
        };
        let message = "this machine does not go on to the normal form";
        require(is_whole, Takes::NormalForm, message, "`--to normal-form` needs")?;
        if is_whole && (self.backwards || is_deep) {
            let message = "a run to the normal form goes forwards, and finds its own depths";
            return Err(Failure::usage(message, "leave out `--backwards` and `--depth`"));
        }
        require(self.backwards, Takes::Backwards, "this machine cannot run backwards", "use")?;
        require(is_deep, Takes::Depth, "this machine runs only at depth 0", "`--depth` needs")?;
        require(self.policy.is_some(), Takes::Policy, "only the HAM has a choice", "add")?;
        Ok(entry)
    }

    /// Its options for `term`, and the search for the head if that gave the depth.
    pub(super) fn options_for(
        &self,
        term: &Term,
        limits: &Limits,
    ) -> Result<(Options, Option<Spine>), Limit> {
        let mut options = Options {
            backwards: self.backwards,
            policy: self.policy.unwrap_or_default(),
            ..self.options
        };
        let spine = self.finds_depth.then(|| machine::spine(term, &options, limits));
        if let Some(spine) = &spine {
            options.depth = spine.depth.try_into().map_err(|_| Limit::Memory)?;
        }
        Ok((options, spine))
    }

    pub(super) fn trace(
        &self,
        term: &Term,
        style: Style,
        limits: &Limits,
        visit: &mut dyn FnMut(&mut dyn Trace) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.entry()?.trace((term, &self.options_for(term, limits)?.0), style, limits, visit)?
    }
}
