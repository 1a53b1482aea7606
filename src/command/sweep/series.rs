//! Plots or fits the rows of a sweep that have been computed already. Python needs this, because it
//! computes each member by a command of its own, perhaps on another machine.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;

use serde::Deserialize;

use super::{by_key, fit, require_series};
use crate::command::{Action, Audience, Failure, Input, Job, Reads};
use crate::render::Format;
use crate::render::sweep::{self, Cell, Figures, Row};
use crate::run::{Figure, Status};
use crate::source::Diagnostic;

/// Axes and estimates are computed with `f64`, which must tell the parameters apart.
const LARGEST_PARAMETER: u64 = 1_000_000_000_000_000;

/// Reads a JSON list of members from `--input`. The other options are those of `sweep`.
#[derive(clap::Args)]
pub(in crate::command) struct Series {
    #[arg(long)]
    input: PathBuf,
    #[arg(long, default_value = "")]
    title: String,
    #[arg(long, default_value = "n")]
    parameter: String,
    #[arg(long, value_delimiter = ',')]
    series: Vec<String>,
    #[arg(long)]
    linear: bool,
    /// Write the laws, and not the plot
    #[arg(long)]
    fit: bool,
}

#[derive(Deserialize)]
struct Member {
    n: u64,
    status: Status,
    /// The text of each figure, by the key of its series; `None` for one that did not come.
    figures: BTreeMap<String, Option<String>>,
}

impl Action for Series {
    const NAME: &str = "series";
    const FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Svg, Format::Latex];
    const READS: Reads = Reads::Nothing;
    const AUDIENCE: Audience = Audience::FrontEnd;

    fn run(self, job: &mut Job<'_>) -> Result<(), Failure> {
        let (rows, series) = (read(job, &Input::from_path(&self.input))?, &self.series);
        if !rows.iter().any(|row| row.status() == Status::Finished) {
            return Err(Diagnostic::new("no member of the sweep has finished").into());
        }
        require_series(series, &rows[0])?;
        if !self.fit {
            let plot = sweep::plot(&self.title, &self.parameter, &rows, series, self.linear);
            let text = if job.format == Format::Svg { plot.svg() } else { plot.latex(&job.style) };
            return Ok(job.out.write_all(text.as_bytes())?);
        }
        let steps = Vec::from_iter(rows.windows(2).map(|pair| pair[1].n - pair[0].n));
        if steps.iter().any(|&step| step == 0 || step != steps[0]) {
            let message = "a fit needs parameters that are equally far apart";
            return Err(Diagnostic::new(message).with_help("sweep over a range").into());
        }
        let Some(fits) = fit(job, &rows, series)? else { return Ok(()) };
        Ok(job.report(&by_key(&fits), |_| sweep::laws(&fits))?)
    }
}

/// The members by rising parameter. Each has a cell for every series that any of them has.
fn read(job: &Job<'_>, input: &Input) -> Result<Vec<Row>, Diagnostic> {
    let mut members: Vec<Member> = serde_json::from_reader(job.host.open(input)?)
        .map_err(|error| Diagnostic::new(format!("these are not a sweep's rows: {error}")))?;
    members.sort_by_key(|member| member.n);
    if members.last().is_some_and(|member| member.n > LARGEST_PARAMETER) {
        return Err(Diagnostic::new("a plot or a fit takes parameters up to 10¹⁵"));
    }
    let is_given = |key: &&str| members.iter().any(|member| member.figures.contains_key(*key));
    let keys = Vec::from_iter(sweep::all_series().map(|(key, _)| key).filter(is_given));
    let row = |Member { n, status, figures }: &Member| {
        let cell = |&key: &&'static str| {
            let refusal = || Diagnostic::new(format!("`{key}` is no count where n = {n}"));
            let text = figures.get(key).and_then(Option::as_deref);
            let figure = text.map(|text| parse(text).ok_or_else(refusal)).transpose()?;
            Ok(Cell { key, figure })
        };
        let cells = keys.iter().map(cell).collect::<Result<_, Diagnostic>>()?;
        Ok(Row { n: *n, figures: Figures::Given { status: *status, cells } })
    };
    members.iter().map(row).collect()
}

/// Reads a figure as JSON has it: all its digits, or such as `7.9606e6020`.
fn parse(text: &str) -> Option<Figure> {
    let Some((mantissa, exponent)) = text.split_once(['e', 'E']) else {
        return text.parse::<dashu_int::UBig>().ok().map(Figure::exact);
    };
    let log10 = mantissa.parse::<f64>().ok()?.log10() + exponent.parse::<u64>().ok()? as f64;
    log10.is_finite().then(|| Figure::magnitude(log10))
}
