//! `tokam sweep`

mod figures;
mod series;

use std::collections::BTreeMap;
use std::io::Write;
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::atomic::Ordering::Relaxed;

use super::family::{FAMILIES, Family, Member};
use super::options::{GoalArgs, range};
use super::{Action, Failure, Input, Job, Reads};
use crate::cost::Precision;
use crate::machine::{Goal, Options};
use crate::render::Format;
use crate::render::growth::Fit;
use crate::render::sweep::{self, Figures, Row, Runs};
use crate::run::{Limit, Limits, Meter, share_out};
use crate::source::Diagnostic;
use crate::term::{Numerals, Term};
use crate::{esc, family};
use figures::Shown;
pub(super) use series::Series;

const MOST_MEMBERS: u64 = 100_000;

/// Costs over a family of terms, as a table, CSV, JSON or an SVG plot
///
/// A file's term gets each Church numeral for its free variable `n`, or as its argument if it
/// has no such variable. Members are handled in parallel, each within the limits.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  tokam sweep identities 1..30 --format svg --linear -o plot.svg"
)]
#[command(allow_missing_positional = true)]
pub(super) struct Sweep {
    /// A name that `tokam family` lists, or a file whose last λ-term is the family
    #[arg(value_name = "FAMILY|FILE", required_unless_present = "expression")]
    family: Option<String>,
    /// The parameters, both ends included
    #[arg(value_name = "A..B", value_parser = range)]
    members: RangeInclusive<u64>,
    /// Sweep over TERM itself
    #[arg(short, long = "expr", value_name = "TERM", conflicts_with = "family")]
    #[arg(allow_hyphen_values = true)]
    expression: Option<String>,
    /// Member 0 is TERM; member n+1 is the swept term, with member n in place of its variable `t`
    #[arg(long, value_name = "TERM", group = "kind")]
    from: Option<String>,
    /// The members are the file's terms, numbered from 1
    #[arg(long, group = "kind")]
    terms: bool,
    /// The family is a Turing machine in the busy-beaver notation, on a tape of n ones
    #[arg(long, group = "kind")]
    turing: bool,
    /// Also conjecture the law of each figure: a formula, a recurrence or an estimate
    #[arg(long)]
    fit: bool,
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
    /// However long it takes, count the fewest β-steps that sharing can achieve
    #[arg(long)]
    optimal: bool,
    #[command(flatten)]
    goal: GoalArgs,
}

/// The family that is swept: it gives a term, its *member*, for each value of the parameter.
enum Subject {
    /// `--from`: member 0, and the term that makes each member from the one before.
    Rule(Box<[Term; 2]>),
    /// `--terms`: the members themselves, from 1.
    Listed(Vec<Term>),
    /// `--turing`: a machine, to be run on tapes of ones.
    Turing(family::TuringMachine),
    /// One of the papers' families.
    Named(&'static Family),
    /// The user's term, which gets the parameter as a numeral.
    Own(Box<Term>, Numerals),
}

impl Action for Sweep {
    const NAME: &str = "sweep";
    const FORMATS: &[Format] =
        &[Format::Text, Format::Json, Format::Csv, Format::Svg, Format::Latex];
    const READS: Reads = Reads::OwnTerms;

    fn run(self, job: &mut Job<'_>) -> Result<(), Failure> {
        if (self.members.end() - self.members.start()) / u64::from(self.step) >= MOST_MEMBERS {
            return Err(Failure::usage(
                "a sweep has at most 100,000 members",
                "take fewer with `--step`",
            ));
        }
        let Some(subject) = self.subject(job)? else { return Ok(()) };
        let members: Vec<u64> = self.members.clone().step_by(self.step as usize).collect();
        // `--fit` needs every digit, even where the output shows only five.
        let precision = match super::cost::precision(job, self.approximate) {
            Precision::Magnitudes if self.fit => Precision::Approximate,
            precision => precision,
        };
        let shown = Shown { series: &self.series, format: job.format, precision };
        // A trial of the first member without fuel finds the faults that all members share, such as
        // an unknown series, before any is run.
        let trial = self.row(&subject, members[0], shown, &job.limits.within(0))?;
        require_series(&self.series, &trial)?;
        let (host, allowed) = (job.host, job.untimed());
        let row = |number: usize, memory| {
            let is_wanted = !allowed.control.0.interrupted.load(Relaxed);
            let limits = || host.watch(allowed.start()).with_memory(memory);
            is_wanted.then(|| self.row(&subject, members[number], shown, &limits()))
        };
        let lacks_memory = |result: &Option<Result<Row, Diagnostic>>| {
            let limit = |it: &Result<Row, _>| {
                it.as_ref().map_or_else(Diagnostic::limit, |row| row.status().limit())
            };
            result.as_ref().and_then(limit) == Some(Limit::Memory)
        };
        let mut rows = Vec::new();
        for result in share_out(host, (members.len(), allowed.memory), row, lacks_memory)
            .into_iter()
            .flatten()
        {
            let Some(found) = job.settle(result)? else { break };
            job.note(found.status());
            rows.push(found);
        }
        job.is_interrupted();
        host.rest();
        let Sweep { parameter, series, linear, .. } = &self;
        let title =
            self.expression.as_ref().map_or(self.title().into(), |it| it.replace('\\', "λ"));
        let plot = || sweep::plot(&title, parameter, &rows, series, *linear);
        match job.format {
            Format::Json => rows.iter().try_for_each(|row| job.out.json(row)),
            Format::Csv => sweep::csv(&mut job.out, &rows, series),
            Format::Svg => job.out.write_all(plot().svg().as_bytes()),
            Format::Latex => job.out.write_all(plot().latex(&job.style).as_bytes()),
            _ => job.out.write_all(sweep::text(&job.style, &rows, series).as_bytes()),
        }?;
        if !self.fit || job.is_interrupted() {
            return Ok(());
        }
        let Some(fits) = fit(job, &rows, series)? else { return Ok(()) };
        let laws = sweep::laws(&fits).text(&job.style);
        Ok(match job.format {
            Format::Json => job.out.json(&by_key(&fits)),
            Format::Text => write!(job.out, "\n{laws}"),
            _ => job.remark(laws.trim_end()),
        }?)
    }
}

/// The law of each series, after the series' key and its title.
type Fits = Vec<(&'static str, &'static str, Fit)>;

/// Seeks the laws, with a timeout of their own as each member has. `None` if a limit stopped that.
fn fit(job: &mut Job<'_>, rows: &[Row], series: &[String]) -> Result<Option<Fits>, Failure> {
    job.out.flush()?;
    job.restart_clock();
    let fits = sweep::fits(rows, series, &Meter::new(&job.limits)).map_err(|limit| {
        Diagnostic::new(format!("{limit} while laws were sought")).caused_by(limit)
    });
    job.settle(fits)
}

/// The laws as JSON has them.
fn by_key(fits: &Fits) -> impl serde::Serialize {
    BTreeMap::from([("fit", BTreeMap::from_iter(fits.iter().map(|(key, _, fit)| (key, fit))))])
}

/// Refuses a name in `series` for which `row` has no cell.
fn require_series(series: &[String], row: &Row) -> Result<(), Failure> {
    let known: Vec<&str> = row.cells().iter().map(|cell| cell.key).collect();
    match series.iter().find(|name| !known.contains(&name.as_str())) {
        None => Ok(()),
        Some(name) => Err(Failure::usage(
            format!("there is no series `{}`", name.escape_debug()),
            format!("choose among {}", known.join(", ")),
        )),
    }
}

impl Sweep {
    /// The name of the family or of the file, or the text of the term.
    fn title(&self) -> &str {
        self.family.as_deref().or(self.expression.as_deref()).unwrap_or_default()
    }

    /// What to sweep over; `None` if reading it failed.
    fn subject(&self, job: &mut Job<'_>) -> Result<Option<Subject>, Failure> {
        let (title, has_parameter) = (self.title(), self.from.is_none() && !self.terms);
        if self.turing {
            return Ok(Some(Subject::Turing(title.parse()?)));
        }
        job.inputs.extend(self.expression.clone().map(Input::Expression));
        if job.inputs.is_empty() {
            if let Some(family) = FAMILIES.iter().find(|it| has_parameter && it.name == title) {
                return Ok(Some(Subject::Named(family)));
            }
            job.inputs.push(Input::from_path(Path::new(title)));
            if title != "-" && job.host.size(&job.inputs[0]).is_none() {
                let message = format!("`{}` is neither a family nor a file", title.escape_debug());
                return Err(Diagnostic::new(message)
                    .with_help("`tokam family` lists the families")
                    .into());
            }
        }
        if has_parameter {
            let numerals = job.syntax.numerals;
            return Ok(job
                .last_term("swept")?
                .map(|(term, _)| Subject::Own(term.into(), numerals)));
        }
        // The term of `--from` is read last, so that it may use the file's definitions.
        job.inputs.extend(self.from.clone().map(Input::Expression));
        let mut all = Vec::new();
        job.each_term(|_, term| {
            all.push(term);
            Ok(())
        })?;
        let last = *self.members.end();
        match (&self.from, <[Term; 2]>::try_from(all)) {
            _ if job.has_failed() => Ok(None),
            (Some(_), Ok([rule, first])) => Ok(Some(Subject::Rule([first, rule].into()))),
            (Some(_), _) => Err(Failure::usage(
                "a rule is one term, and so is its first member",
                "write `--from I -e 't I'`",
            )),
            (_, all) => match all.map_or_else(|all| all, Vec::from) {
                all if *self.members.start() >= 1 && last <= all.len() as u64 => {
                    Ok(Some(Subject::Listed(all)))
                }
                all => Err(Failure::usage(
                    format!("the terms are 1..{}", all.len()),
                    "choose a range within that",
                )),
            },
        }
    }

    fn row(
        &self,
        subject: &Subject,
        n: u64,
        shown: Shown<'_>,
        limits: &Limits,
    ) -> Result<Row, Diagnostic> {
        let turing = match subject {
            Subject::Turing(_) if n > MOST_MEMBERS => {
                return Err(Diagnostic::new("a tape starts with at most 100,000 ones"));
            }
            Subject::Turing(machine) => Some((machine.clone(), "1".repeat(n as usize))),
            Subject::Named(family) if family.name == "counter" => Some(family::counting_down(n)?),
            _ => None,
        };
        let member = match subject {
            Subject::Rule(terms) => {
                Member::Lambda(family::by_rule(&terms[0], &terms[1], n, limits)?)
            }
            Subject::Listed(terms) => Member::Lambda(terms[n as usize - 1].clone()),
            Subject::Turing(machine) => Member::Lambda(machine.encode(&"1".repeat(n as usize))?),
            Subject::Named(family) => family.member(n, limits)?,
            Subject::Own(term, numerals) => {
                let may_be_open = self.goal.to == Some(Goal::NormalForm);
                Member::Lambda(family::instance(
                    term,
                    &self.parameter,
                    (*numerals, n),
                    may_be_open,
                )?)
            }
        };
        let figures = match member {
            Member::Lambda(term) => {
                let options = Options { optimal: self.optimal, ..self.goal.options() };
                let (cost, runs) = figures::of(&term, options, shown, limits)?;
                let turing = turing.map(|(machine, input)| {
                    let (turing_steps, turing_cells) = machine.run(&input, limits).ok().unzip();
                    sweep::Turing { turing_steps, turing_cells }
                });
                Figures::Lambda { cost, runs: Runs { turing, ..runs } }
            }
            Member::Esc(term) => {
                let report = esc::sesame(&term, limits);
                Figures::Esc { size: term.size(), principal: report.principal, run: report.run }
            }
        };
        Ok(Row { n, figures })
    }
}
