//! A term that is rewritten step by step, as text, JSON or LaTeX.

use std::io::{self, Write};

use serde::Serialize;

use super::latex::{self, Legend, Table};
use super::number::counted;
use super::trace::GOES_ON;
use super::{Format, Style, clip, columns_of, report};
use crate::normalize::decode::Decoded;
use crate::rewrite::View;
use crate::run::{Run, Status};
use crate::term::{Node, NodeId, Side};

/// One step, with its terms already in the format. The last also says how the reduction ended.
#[derive(Serialize)]
pub(crate) struct Line {
    pub(crate) step: u64,
    pub(crate) rule: Option<&'static str>,
    pub(crate) term: String,
    pub(crate) size: usize,
    #[serde(flatten)]
    pub(crate) run: Option<Run>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) unfolded: Option<String>,
    #[serde(skip)]
    pub(crate) decoded: Option<Decoded>,
    /// Whether the last term has a redex that the strategy leaves.
    #[serde(skip)]
    pub(crate) has_redex: bool,
}

/// A term's text, in the format.
pub(crate) fn plain(text: &str, format: Format) -> String {
    match format {
        Format::Latex => latex::math(&clip(text, latex::WIDEST, false)),
        _ => text.into(),
    }
}

/// About `width` characters of the term, with its redex marked.
pub(crate) fn marked(
    view: &View<'_>,
    redex: NodeId,
    width: usize,
    format: Format,
    style: &Style,
) -> String {
    let printer = style.printer(&view.term);
    let (open, hole, close) =
        if style.ascii { ("<", "<.>", ">") } else { ("⟨", "⟨·⟩", "⟩") };
    let context_within = |width| printer.excerpt(NodeId::ROOT, Some(redex), width);
    // The context is sure of a third of the width, and also gets what the redex leaves.
    let around = columns_of(&context_within(width / 3));
    let inside = printer.subterm(redex, width.saturating_sub(around));
    let mut context = context_within(width.saturating_sub(columns_of(&inside)).max(around));
    if view.is_inner && !context.starts_with(printer.ellipsis()) {
        context = format!("{}{open}{context}{close}", printer.ellipsis());
    }
    if format != Format::Latex {
        return context.replacen(hole, &style.bold(&format!("{open}{inside}{close}")), 1);
    }
    // A hole needs no brackets, but a redex that is an argument does.
    let inside = format!(r"\tokamredex{{{}}}", latex::math(&inside));
    let inside = match (view.term.side(redex), view.term.node(redex)) {
        (Side::Argument { .. } | Side::SubBody(_), Node::App { .. } | Node::Abs { .. })
        | (Side::Function { .. }, Node::Abs { .. }) => format!("({inside})"),
        _ => inside,
    };
    latex::math(&context).replacen(r"\tokamhole", &inside, 1)
}

/// Writes the [`Line`]s of one reduction, and then how it ended.
pub(crate) struct Writer {
    format: Format,
    style: Style,
    table: Table,
}

impl Writer {
    pub(crate) fn new(format: Format, style: Style) -> Writer {
        Writer { format, style, table: Table::new(&style, "rll", &[]) }
    }

    /// Writes `line`, unless a figure has no room for it. Says whether it did.
    pub(crate) fn line(&mut self, out: &mut dyn Write, line: &Line) -> io::Result<bool> {
        let style = self.style;
        match self.format {
            Format::Json => {
                serde_json::to_writer(&mut *out, line)?;
                return writeln!(out).map(|()| true);
            }
            Format::Latex => {
                let (step, arrow) =
                    (format!(r"\tokamstep{{{}}}", line.step), line.rule.map(latex::arrow));
                let mut rows = vec![vec![step, arrow.unwrap_or_default(), line.term.clone()]];
                let decoded = line.decoded.as_ref().map(|it| plain(&it.text, Format::Latex));
                for (sign, term) in [(r"\tokamhead{unfolded}", &line.unfolded), ("=", &decoded)] {
                    rows.extend(term.clone().map(|term| vec![String::new(), sign.into(), term]));
                }
                let is_last = line.run.as_ref().is_some_and(|run| run.status == Status::Finished);
                if !self.table.step(out, (line.step, is_last), &rows, &Legend::default())? {
                    return self.leave(out).map(|()| false);
                }
            }
            _ => {
                let margin = format!("{:>4}  {:4}", line.step, line.rule.unwrap_or(""));
                writeln!(out, "{}  {}", style.dim(&margin), line.term)?;
                let decoded = line.decoded.as_ref().map(|it| it.text.clone() + &it.comment());
                for (label, term) in [("  unfolded", &line.unfolded), ("   that is", &decoded)] {
                    term.iter()
                        .try_for_each(|term| writeln!(out, "{}  {term}", style.dim(label)))?;
                }
            }
        }
        line.run.iter().try_for_each(|run| self.finish(out, run, line.has_redex)).map(|()| true)
    }

    /// Says how the reduction ended. `has_redex` is that of its last line.
    fn finish(&mut self, out: &mut dyn Write, run: &Run, has_redex: bool) -> io::Result<()> {
        let steps = counted(run.steps, "step");
        let ending = match report::partial(run.status) {
            Some(partial) => format!("{partial} after {steps}"),
            // A figure needs to say only that it is not whole.
            None if self.format == Format::Latex => {
                return self.table.end(out, &Legend::default(), "");
            }
            None if run.steps == 0 && has_redex => format!("finished in {steps}"),
            None if run.steps == 0 => format!("finished in {steps}: normal"),
            None => format!("finished in {steps}: {}", report::transitions(&run.transitions)),
        };
        self.end(out, &ending)?;
        if has_redex {
            writeln!(
                out,
                "redexes are left: `--strategy normal` and `nf` go on to the normal form"
            )?;
        }
        Ok(())
    }

    /// Ends the output at the last step that was asked for, though the reduction goes on.
    pub(crate) fn leave(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.end(out, GOES_ON)
    }

    fn end(&mut self, out: &mut dyn Write, sentence: &str) -> io::Result<()> {
        match self.format {
            Format::Latex => {
                self.table.dots(out)?;
                self.table.end(out, &Legend::default(), sentence)
            }
            _ => writeln!(out, "{sentence}"),
        }
    }
}
