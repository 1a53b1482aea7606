//! One HTML file that replays recorded runs. Its script shows states and computes none.

mod data;
mod lockstep;
mod picture;
mod recording;

use std::io::{self, Write};

use askama::Template;

use picture::Picture;
use recording::Recording;

use super::markup::{in_ascii, script_escaped};
use super::number::grouped;
use super::trace::Trace;
use super::{Style, clip};
use crate::run::{Limits, Status};
use crate::source::Diagnostic;
use crate::term::{NodeId, Term};

/// The script's modules, each after those that it imports.
const MODULES: [&str; 7] = [
    include_str!("script/data.js"),
    include_str!("script/camera.js"),
    include_str!("script/stage.js"),
    include_str!("script/listing.js"),
    include_str!("script/panel.js"),
    include_str!("script/timeline.js"),
    include_str!("script/main.js"),
];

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
            term: style.printer(term).subterm(NodeId::ROOT, 120),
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
}

impl Pane {
    /// Runs `trace` to its end or to a limit. A part of a state is cut at `width`.
    pub(crate) fn new(
        trace: &mut dyn Trace,
        width: Option<usize>,
        limits: &Limits,
    ) -> Result<Pane, Diagnostic> {
        let (scene, recording) = (trace.scene(limits)?, Recording::new(trace, width, limits));
        Ok(Pane { picture: Picture::new(scene, trace.code(), &recording), recording })
    }

    pub(crate) fn status(&self) -> Status {
        self.recording.ending.status
    }

    fn title(&self) -> &'static str {
        self.recording.story.title
    }

    fn steps(&self) -> String {
        grouped(self.recording.ending.steps)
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
            lockstep::moments([iam, jam, kam].map(|pane| &pane.recording), subject.free)
        }
        _ => Default::default(),
    };
    let runs: Vec<_> = (panes.iter().zip(moments))
        .map(|(pane, moments)| data::Run::new(&pane.recording, &pane.picture, moments))
        .collect();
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
