//! `tokam nf`

use std::io::{self, Write};

use clap::ValueEnum;
use serde::Serialize;

use super::exit::{Exit, Failure};
use super::input::{Input, SyntaxArgs};
use super::job::{Job, Session, TermArgs};
use super::options::Format;
use crate::render::clip;
use crate::render::normal::{self, Dictionary, Normal, Stop, Summary};
use crate::render::number::{counted, grouped};
use crate::run::Limits;
use crate::source::Diagnostic;
use crate::term::{Notation, Reader, Term};

/// A terminal gets only this many nodes of a normal form.
const MOST_SHOWN: u64 = 20_000;

/// The normal form
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam nf --decode -e 'times 6 (pred 8)'")]
pub(super) struct Args {
    /// How to compute it
    #[arg(long, default_value = "need")]
    via: Via,
    /// Show numerals, booleans, lists and defined names as such
    #[arg(long)]
    decode: bool,
    #[command(flatten)]
    terms: TermArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Via {
    /// Strong call-by-need
    Need,
}

pub(super) fn execute(args: Args, session: &Session) -> Result<Exit, Failure> {
    let Via::Need = args.via;
    if !args.decode {
        return args.terms.each_term(session, |job, term| stream(job, &term));
    }
    if Notation::from(args.terms.syntax.print) != Notation::Named {
        return Err(Failure::usage("`--decode` writes names", "leave out `--print` or `--decode`"));
    }
    let mut dictionary = Dictionary::default();
    let inputs = args.terms.input.inputs()?;
    let mut job = args.terms.job(session)?;
    read(&mut job, &inputs, &args.terms.syntax, |job, _, reader, term| {
        dictionary.catch_up(reader, &job.limits);
        let (summary, normal) = Normal::by_need(&term, &job.limits);
        match normal {
            Ok(normal) => decode(job, &term, &normal, &dictionary, summary),
            Err(limit) => {
                start_line(job)?;
                end_line(job, summary, Err(Stop::Limit(limit)))
            }
        }
    })?;
    job.finish()
}

/// As [`Job::each_term`], but `handle` also learns the number of the input and the definitions so
/// far. Says whether every item was read and handled.
pub(super) fn read(
    job: &mut Job<'_>,
    inputs: &[Input],
    syntax: &SyntaxArgs,
    mut handle: impl FnMut(&mut Job<'_>, usize, &Reader, Term) -> Result<(), Failure>,
) -> Result<bool, Failure> {
    let untimed = Limits { started: None, ..job.limits.clone() };
    let mut reader = job.session.reader.clone().with_limits(&untimed);
    if syntax.no_prelude {
        reader = reader.without_prelude();
    }
    let (mut loaded, mut items_read, mut is_sound) = (0, 0, true);
    job.each_source(inputs, |job, input, source| {
        reader = reader.clone().with_syntax(syntax.syntax_of(input));
        let mut items = reader.read(source);
        while let Some(term) = items.next().filter(|_| !job.is_interrupted()) {
            let handled = term.map_err(Failure::from).and_then(|term| {
                term.warnings().iter().for_each(|warning| job.warn(warning));
                handle(job, loaded, items.reader(), term)
            });
            is_sound &= job.settle(handled)?.is_some();
            items_read += 1;
            job.restart_clock();
        }
        loaded += 1;
        Ok(())
    })?;
    if items_read == 0 && loaded == inputs.len() {
        let help = "comments and definitions are not run; add a line with a term";
        return Err(Diagnostic::new("there is no term in the input").with_help(help).into());
    }
    Ok(is_sound && loaded == inputs.len())
}

/// Writes the normal form of `term` as it comes.
fn stream(job: &mut Job<'_>, term: &Term) -> Result<(), Failure> {
    let is_json = job.format == Format::Json;
    let most = if job.style.terminal && !is_json { MOST_SHOWN } else { u64::MAX };
    start_line(job)?;
    let mut line = Line { out: &mut job.out, is_json, is_started: false };
    let (summary, ending) = normal::stream(term, &job.style, &job.limits, most, &mut line);
    match ending {
        Err(Stop::Unwritable(error)) if !line.is_started && !is_json => Err(error.into()),
        Ok(()) if summary.size > most => {
            let (shown, size) = (grouped(most), grouped(summary.size));
            writeln!(job.out, " {}", job.style.text("…"))?;
            let warning = Diagnostic::new(format!("only {shown} of the {size} nodes are shown"));
            job.warn(&warning.with_help("use `-o FILE`, a pipe or `--decode`").into_warning());
            Ok(())
        }
        _ => {
            if line.is_started && ending.is_err() {
                write!(line, " ")?;
            }
            end_line(job, summary, ending)
        }
    }
}

/// Writes `normal`, the normal form of `source`, decoded. In JSON, `figures` go beside it.
fn decode(
    job: &mut Job<'_>,
    source: &Term,
    normal: &Normal,
    dictionary: &Dictionary,
    figures: impl Serialize,
) -> Result<(), Failure> {
    #[derive(Serialize)]
    struct Answer<D, F> {
        #[serde(flatten)]
        decoded: D,
        #[serde(flatten)]
        figures: F,
    }
    let decoded = &normal.decode(source, dictionary, job.style.ascii, &job.limits)?;
    Ok(job.report(&Answer { decoded, figures }, |style| {
        let most = if style.terminal { 4 * MOST_SHOWN as usize } else { decoded.text.len() };
        format!("{}{}\n", clip(&decoded.text, most, style.ascii), style.dim(&decoded.comment()))
    })?)
}

/// In JSON the term comes first, so that it can stream; the figures follow when they are known.
fn start_line(job: &mut Job<'_>) -> io::Result<()> {
    if job.format == Format::Json { write!(job.out, "{{\"term\":\"") } else { Ok(()) }
}

/// Marks a term that is cut short, in a way that does not read back.
fn end_line(job: &mut Job<'_>, summary: Summary, ending: Result<(), Stop>) -> Result<(), Failure> {
    let mut figures = serde_json::to_value(summary).map_err(io::Error::from)?;
    let error = match ending {
        Ok(()) => None,
        Err(Stop::Output(error)) => return Err(error.into()),
        Err(Stop::Unwritable(error)) => {
            figures["status"] = "unwritable".into();
            Some(error)
        }
        Err(Stop::Limit(limit)) => {
            let (steps, size) = (counted(summary.steps, "step"), counted(summary.size, "node"));
            let message = format!("{limit} after {steps}, with {size} of a normal form found");
            Some(Diagnostic::new(message).caused_by(limit))
        }
    };
    if error.is_some() {
        write!(job.out, "{}", job.style.text("… (incomplete)"))?;
    }
    match job.format {
        Format::Json => writeln!(job.out, "\",{}", &figures.to_string()[1..])?,
        _ => writeln!(job.out)?,
    }
    error.map_or(Ok(()), |error| Err(error.into()))
}

/// The text of a term on its way out. The only character of it that JSON escapes is `\`.
struct Line<W> {
    out: W,
    is_json: bool,
    is_started: bool,
}

impl<W: Write> Write for Line<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_started = true;
        let escape = self.is_json.then(|| bytes.iter().position(|&byte| byte == b'\\')).flatten();
        let length = escape.map_or(bytes.len(), |at| at + 1);
        self.out.write_all(&bytes[..length])?;
        if escape.is_some() {
            self.out.write_all(b"\\")?;
        }
        Ok(length)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
