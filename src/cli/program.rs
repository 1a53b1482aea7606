//! Runs a command with its output where the arguments say, in the style that suits it there.

use std::ffi::OsStr;
use std::path::Path;
use std::sync::Arc;

use super::output::Output;
use super::watch::Watch;
use crate::command::{Call, Exit, Failure, Host, Prompt, Screen, Session};
use crate::render::Format;
use crate::source::Diagnostic;

#[derive(Clone)]
pub(super) struct Program {
    pub(super) watch: Watch,
    pub(super) session: Session,
}

impl Program {
    pub(super) fn start() -> Program {
        let watch = Watch::start();
        let mut session = Session::new(Arc::new(watch.clone()));
        session.limits.memory =
            session.limits.memory.min(super::room::safe_memory().unwrap_or(usize::MAX));
        Program { session, watch }
    }

    pub(super) fn run(&self, call: Call, ask: Prompt<'_>) -> Result<Exit, Failure> {
        let (format, path) = (call.settings.format, call.settings.output.as_deref());
        self.watch.set_ascii(call.settings.ascii);
        let mut out = Output::open(path, &self.watch)?;
        let extension = path.and_then(Path::extension).and_then(OsStr::to_str);
        let suggests = |end: &&str| {
            format == Format::Text
                && ["html", "svg", "tex", "dot", "csv", "json", "folded"].contains(end)
        };
        if let Some(extension) = extension.filter(suggests) {
            let warning =
                Diagnostic::new(format!("plain text is being written to a .{extension} file"));
            self.watch.warn(&warning.with_help("`--format` chooses what to write").into_warning());
        }
        // This also turns colour on in a Windows console, and says whether that worked.
        let coloured = anstream::stdout().current_choice() == anstream::ColorChoice::AlwaysAnsi;
        let size = terminal_size::terminal_size().filter(|_| out.terminal);
        let screen = Screen {
            has_reader: out.terminal,
            has_colour: out.terminal && coloured,
            columns: size.map(|(width, _)| width.0.into()),
            ..Screen::default()
        };
        let ending = self.session.run(call, screen, &mut out, ask);
        let ending = ending.and_then(|exit| Failure::unless_unread(out.close(exit), exit));
        self.watch.set_replacement(None);
        ending
    }
}
