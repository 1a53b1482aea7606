//! `tokam sweep`

use std::io::Write;
use std::path::Path;

use clap::ValueEnum;
use rayon::prelude::*;

use super::exit::{Exit, Failure};
use super::family::{Family, Member, range};
use super::input::{Input, SyntaxArgs};
use super::job::{Job, Session};
use super::machines::GoalArgs;
use super::options::{Format, LimitArgs, OutputArgs, formats};
use crate::machine::Options;
use crate::render::sweep::{self, Figures, Row};
use crate::run::{Limits, Status};
use crate::source::Diagnostic;
use crate::term::Term;
use crate::{cost, esc, family};

const MOST_MEMBERS: u64 = 100_000;

/// Costs over a family of terms, as a table, CSV, JSON or an SVG plot
///
/// A file's term gets each Church numeral for its free variable `n`, or as its argument if it
/// has no such variable. Members are handled in parallel, each within the limits.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  tokam sweep identities 1..30 --format svg --linear -o plot.svg"
)]
#[command(allow_missing_positional = true, mut_arg("format", formats(&[Format::Csv, Format::Svg])))]
pub(super) struct Args {
    /// A name that `tokam family` lists, or a file whose last λ-term is the family
    #[arg(value_name = "FAMILY|FILE", required_unless_present = "expression")]
    family: Option<String>,
    /// The parameters, both ends included
    #[arg(value_name = "A..B", value_parser = range)]
    members: std::ops::RangeInclusive<u64>,
    /// Sweep over TERM itself
    #[arg(short, long = "expr", value_name = "TERM", conflicts_with = "family")]
    expression: Option<String>,
    /// Take every Nth parameter
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    step: u32,
    /// The free variable that stands for the parameter
    #[arg(long, value_name = "NAME", default_value = "n")]
    parameter: String,
    /// The figures in a table, CSV or plot, by their names in CSV: beta,iam_space
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    series: Vec<String>,
    /// Plot the parameter on a linear axis, so that an exponential is a straight line
    #[arg(long)]
    linear: bool,
    /// Give huge λIAM times to five digits
    #[arg(long)]
    approximate: bool,
    #[command(flatten)]
    goal: GoalArgs,
    #[command(flatten)]
    syntax: SyntaxArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

enum Subject {
    Named(Family),
    Own(Term),
}

pub(super) fn execute(args: Args, session: &Session) -> Result<Exit, Failure> {
    if (args.members.end() - args.members.start()) / u64::from(args.step) >= MOST_MEMBERS {
        return Err(Failure::usage(
            "a sweep has at most 100,000 members",
            "take fewer with `--step`",
        ));
    }
    let mut job = Job::new(session, &args.output, &args.limits)?;
    let Some((title, subject)) = args.subject(&mut job)? else { return job.finish() };
    let members: Vec<u64> = args.members.clone().step_by(args.step as usize).collect();
    // A trial without fuel finds what is wrong with every member before any is run.
    let (options, allowed) = (args.goal.options(), job.allowed.clone());
    args.require_series(&args.row(
        &subject,
        members[0],
        &options,
        &job.limits.clone().with_fuel(0),
    )?)?;
    let rows_of = |members: &[u64], memory: usize| -> Vec<_> {
        let watch = &session.watch;
        let row = |&n| {
            (!watch.is_interrupted())
                .then(|| args.row(&subject, n, &options, &watch.arm(&allowed).with_memory(memory)))
        };
        members.par_iter().with_max_len(1).filter_map(row).collect()
    };
    let mut rows = Vec::new();
    let mut results = rows_of(&members, allowed.memory / rayon::current_num_threads()).into_iter();
    while let Some(mut row) = results.next().map(|row| job.settle(row)).transpose()?.flatten() {
        if row.status() == Status::Memory {
            // It had only its thread's share of the memory.
            row = rows_of(&[row.n], allowed.memory).pop().transpose()?.unwrap_or(row);
        }
        job.note(row.status());
        rows.push(row);
    }
    job.is_interrupted();
    session.watch.rest();
    match job.format {
        Format::Json => rows.iter().try_for_each(|row| job.out.json(row))?,
        Format::Csv => sweep::csv(&mut job.out, &rows, &args.series)?,
        Format::Svg => {
            let plot = sweep::plot(&title, &args.parameter, &rows, &args.series, args.linear);
            job.out.write_all(plot.as_bytes())?;
        }
        _ => job.out.write_all(sweep::text(&job.style, &rows, &args.series).as_bytes())?,
    }
    job.finish()
}

impl Args {
    /// What to sweep over, with a title for it; `None` if reading it failed.
    fn subject(&self, job: &mut Job<'_>) -> Result<Option<(String, Subject)>, Failure> {
        let title = self.family.as_ref().or(self.expression.as_ref()).cloned().unwrap_or_default();
        let input = match (Family::from_str(&title, false), &self.expression) {
            (_, Some(_)) => Input::Expression(title.clone()),
            (Ok(family), _) => return Ok(Some((title, Subject::Named(family)))),
            _ if title == "-" || Path::new(&title).exists() => Input::from_path(Path::new(&title)),
            _ => {
                let message = format!("`{}` is neither a family nor a file", title.escape_debug());
                return Err(Diagnostic::new(message)
                    .with_help("`tokam family` lists the families")
                    .into());
            }
        };
        // Of a file's terms, the last is the program.
        let mut last = None;
        job.each_term(&[input], &self.syntax, |_, term| {
            last = Some(term);
            Ok(())
        })?;
        Ok(last.filter(|_| !job.has_failed()).map(|term| (title, Subject::Own(term))))
    }

    fn row(
        &self,
        subject: &Subject,
        n: u64,
        options: &Options,
        limits: &Limits,
    ) -> Result<Row, Diagnostic> {
        let member = match subject {
            Subject::Named(family) => family.member(n, limits)?,
            Subject::Own(term) => Member::Lambda(family::instance(term, &self.parameter, n)?),
        };
        let figures = match member {
            Member::Lambda(term) => {
                let compute = if self.approximate { cost::approximate } else { cost::exact };
                Figures::Lambda(Box::new(compute(&term, options, limits)?))
            }
            Member::Esc(term) => {
                let report = esc::sesame(&term, limits);
                Figures::Esc { size: term.size(), principal: report.principal, run: report.run }
            }
        };
        Ok(Row { n, figures })
    }

    fn require_series(&self, row: &Row) -> Result<(), Failure> {
        let known: Vec<&str> = row.cells().iter().map(|cell| cell.key).collect();
        match self.series.iter().find(|name| !known.contains(&name.as_str())) {
            None => Ok(()),
            Some(name) => Err(Failure::usage(
                format!("there is no series `{}`", name.escape_debug()),
                format!("choose among {}", known.join(", ")),
            )),
        }
    }
}
