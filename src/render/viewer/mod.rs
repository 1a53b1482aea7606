//! One HTML file that replays recorded runs. Its script shows states and computes none.

mod data;
mod lockstep;
mod picture;
mod recording;
mod source;

use std::io::{self, Write};

use askama::Template;

use picture::Picture;
use recording::Recording;

use super::markup::{in_ascii, script_escaped};
use super::number::grouped;
use super::trace::{Place, Trace};
use super::{Style, clip};
use crate::run::{Limit, Limits, Status};
use crate::source::Diagnostic;
use crate::term::{NodeId, Term};

/// The script's modules, each after those that it imports.
const MODULES: [&str; 8] = [
    include_str!("script/data.js"),
    include_str!("script/camera.js"),
    include_str!("script/stage.js"),
    include_str!("script/listing.js"),
    include_str!("script/panel.js"),
    include_str!("script/source.js"),
    include_str!("script/timeline.js"),
    include_str!("script/main.js"),
];

/// The playground shows a long run in parts of this many steps.
const PART: u64 = 2000;

/// The term in one line, as its author wrote it if that is known.
pub(crate) fn gist(term: &Term, style: Style) -> String {
    source::gist(term).unwrap_or_else(|| style.printer(term).subterm(NodeId::ROOT, 120))
}

/// What a page is about.
pub(crate) struct Subject {
    term: String,
    /// Its file and line.
    place: Option<String>,
    /// The number of its free variables.
    free: usize,
}

impl Subject {
    pub(crate) fn of_term(term: &Term, style: Style) -> Subject {
        let place = term.place().filter(|place| !place.starts_with("<expr>"));
        Subject {
            term: gist(term, style),
            place: place.map(|place| clip(&place, 80, false).into_owned()),
            free: term.free_variables().count(),
        }
    }

    /// The term that a trace with listings starts from.
    pub(crate) fn of_trace(trace: &dyn Trace) -> Subject {
        let term = trace.listing().unwrap_or_default().pieces.concat();
        Subject { term: clip(&term, 120, false).into_owned(), place: None, free: 0 }
    }
}

/// A machine's part of a page.
pub(crate) struct Pane {
    recording: Recording,
    picture: Picture,
    passages: source::Passages,
    /// Whether this is a part of a run, so that the page may ask the playground for other steps.
    is_part: bool,
    /// Whether the run has steps after this part.
    goes_on: bool,
}

impl Pane {
    /// Runs `trace` to its end or to a limit. A part of a state is cut at `width`.
    pub(crate) fn new(
        trace: &mut dyn Trace,
        width: Option<usize>,
        limits: &Limits,
    ) -> Result<Pane, Diagnostic> {
        Pane::from(trace, Place::default(), width, limits)
    }

    /// The part of the run that holds `step`, or else its end.
    pub(crate) fn around(
        trace: &mut dyn Trace,
        step: u64,
        width: Option<usize>,
        limits: &Limits,
    ) -> Result<Pane, Diagnostic> {
        let (mut place, start) = (Place::default(), |step: u64| step.saturating_sub(PART / 10));
        let reached = place.go(trace, start(step), limits);
        if reached == Err(Limit::Interrupted) {
            return Err(Limit::Interrupted.into());
        }
        if reached.is_err() || trace.ending().is_some() {
            place.go(trace, place.step.saturating_sub(PART / 2), limits)?;
        }
        let part = limits.clone().with_fuel(limits.fuel.min(place.step + PART));
        let pane = Pane::from(trace, place, width, &part)?;
        let goes_on = pane.status() == Status::Fuel && part.fuel < limits.fuel;
        Ok(Pane { is_part: true, goes_on, ..pane })
    }

    fn from(
        trace: &mut dyn Trace,
        place: Place,
        width: Option<usize>,
        limits: &Limits,
    ) -> Result<Pane, Diagnostic> {
        let scene = trace.scene(limits)?;
        let recording = Recording::new(trace, place, width, limits);
        let (code, states) = (trace.code(), &recording.log.states);
        let passages = code.and_then(|(term, _)| source::Passages::new(term, states));
        let (passages, picture) = (passages.unwrap_or_default(), Picture::new(scene, code, states));
        Ok(Pane { picture, recording, passages, is_part: false, goes_on: false })
    }

    pub(crate) fn status(&self) -> Status {
        if self.goes_on { Status::Finished } else { self.recording.ending.status }
    }

    fn title(&self) -> &'static str {
        self.recording.story.title
    }

    fn steps(&self) -> String {
        (if self.goes_on { "more than " } else { "" }).to_owned()
            + &grouped(self.recording.ending.steps)
    }
}

#[derive(Template)]
#[template(path = "page.html")]
struct Page<'a> {
    title: String,
    subject: &'a Subject,
    panes: &'a [Pane],
}

impl Page<'_> {
    /// What is said of the runs that did not finish, once for all those that ended alike.
    fn notices(&self) -> Vec<(String, String)> {
        let alike =
            |a: &Pane, b: &Pane| a.recording.ending.sentence() == b.recording.ending.sentence();
        (self.panes.chunk_by(alike))
            .filter(|panes| panes[0].status() != Status::Finished)
            .map(|panes| (titles(panes, ", "), panes[0].recording.ending.sentence()))
            .collect()
    }
}

fn titles(panes: &[Pane], joint: &str) -> String {
    panes.iter().map(Pane::title).collect::<Vec<_>>().join(joint)
}

/// Writes the page of one machine, or of the λIAM, λJAM and KAM in step.
pub(crate) fn write(
    out: &mut dyn Write,
    subject: &Subject,
    panes: &[Pane],
    ascii: bool,
) -> io::Result<()> {
    let title = titles(panes, " · ");
    let markup = Page { title, subject, panes }.render().map_err(io::Error::other)?;
    out.write_all(if ascii { in_ascii(&markup) } else { markup }.as_bytes())?;
    let moments = match panes {
        [iam, jam, kam] => {
            lockstep::moments([iam, jam, kam].map(|it| &*it.recording.log.states), subject.free)
        }
        _ => Default::default(),
    };
    let runs = Vec::from_iter(panes.iter().zip(moments).map(|(pane, it)| data::run(pane, it)));
    write!(out, "\n<script type=\"application/json\" id=\"runs\">")?;
    data::write(out, &runs, ascii)?;
    writeln!(out, "</script>\n<script type=\"module\">")?;
    // Joined, the modules share one scope.
    for line in MODULES.iter().flat_map(|module| module.lines()) {
        if !line.starts_with("import ") {
            writeln!(out, "{}", script_escaped(line, |c| !c.is_ascii()))?;
        }
    }
    writeln!(out, "</script>\n</body>\n</html>")
}
