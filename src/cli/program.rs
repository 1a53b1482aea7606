//! Runs a command with its output where the arguments say, in the style that suits it there.

use std::ffi::OsStr;
use std::path::Path;
use std::sync::Arc;

use super::options::{EscArgs, LimitArgs, OutputArgs, TermArgs};
use super::output::Output;
use super::watch::Watch;
use crate::command::{Exit, Failure, Host, Input, Job, Session, Settings, Terms};
use crate::render::{Format, Style, latex};
use crate::source::Diagnostic;
use crate::term::Notation;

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

    pub(super) fn run(
        &self,
        output: &OutputArgs,
        limits: &LimitArgs,
        notation: Option<Notation>,
        command: &mut dyn FnMut(&mut Job<'_>) -> Result<(), Failure>,
    ) -> Result<Exit, Failure> {
        let (format, ascii) = (output.format, output.ascii);
        self.watch.set_ascii(ascii);
        if output.fragment && format != Format::Latex {
            return Err(Failure::usage("only LaTeX has fragments", "add `--format latex`"));
        }
        let mut out = Output::open(output.output.as_deref(), &self.watch)?;
        let extension = output.output.as_deref().and_then(Path::extension).and_then(OsStr::to_str);
        let suggests = |end: &&str| {
            format == Format::Text && ["html", "svg", "tex", "dot", "csv", "json"].contains(end)
        };
        if let Some(extension) = extension.filter(suggests) {
            let warning =
                Diagnostic::new(format!("plain text is being written to a .{extension} file"));
            self.watch.warn(&warning.with_help("`--format` chooses what to write").into_warning());
        }
        let (terminal, width) = (out.terminal, output.width.map(|width| width as usize));
        let columns = match format {
            Format::Latex => output.fragment.then_some(latex::COLUMN),
            _ => terminal_size::terminal_size().filter(|_| terminal).map(|size| size.0.0.into()),
        };
        // This also turns colour on in a Windows console, and says whether that worked.
        let coloured = anstream::stdout().current_choice() == anstream::ColorChoice::AlwaysAnsi;
        let style = Style {
            ascii,
            width: width.or(columns).unwrap_or(120),
            terminal,
            colour: terminal && coloured && format == Format::Text,
            notation: notation.unwrap_or(Notation::Named),
            ..Style::default().with_fragment(output.fragment)
        };
        let settings = Settings { format, style, width, ..limits.settings() };
        let ending = self.session.run(&settings, &mut out, command);
        let ending = ending.and_then(|exit| Failure::unless_unread(out.close(exit), exit));
        self.watch.set_replacement(None);
        ending
    }

    pub(super) fn on_terms(
        &self,
        args: &TermArgs,
        mut command: impl FnMut(&mut Job<'_>, &Terms) -> Result<(), Failure>,
    ) -> Result<Exit, Failure> {
        let terms = args.syntax.terms(args.input.inputs()?);
        self.run(&args.output, &args.limits, Some(args.syntax.print), &mut |job| {
            command(job, &terms)
        })
    }

    pub(super) fn on_proofs(
        &self,
        args: &EscArgs,
        mut command: impl FnMut(&mut Job<'_>, &[Input]) -> Result<(), Failure>,
    ) -> Result<Exit, Failure> {
        let inputs = args.input.inputs()?;
        self.run(&args.output, &args.limits, None, &mut |job| command(job, &inputs))
    }
}
