//! `tokam reduce`

use std::ops::RangeInclusive;

use super::options::{choice, steps};
use super::reading::Item;
use super::{Action, Failure, Job};
use crate::normalize::decode::Normal;
use crate::render::reduction::{self, Line, Writer};
use crate::render::trace::Selection;
use crate::render::{Format, Style, latex};
use crate::rewrite::{self, MOST_NODES, Reduction, Strategy};
use crate::run::{Rule, Status};
use crate::term::{Node, NodeId, Notation, Term};

/// Rewrite the term step by step
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  tokam reduce --strategy normal -e 'plus 2 2'\n  tokam reduce --strategy linear-head -e '(\\x.x x) (\\y.y)'"
)]
pub(super) struct Reduce {
    /// Which redex to contract next
    #[arg(long, default_value = "weak-head", default_value_if("eta", "true", "normal"))]
    #[arg(value_parser = strategies())]
    strategy: Strategy,
    /// Go on from the β-normal form with η-steps; the default strategy is then `normal`
    #[arg(long)]
    eta: bool,
    /// Also show the last term with its explicit substitutions carried out
    #[arg(long)]
    unfold: bool,
    /// Show only these steps, such as 10..20 or 500..
    #[arg(long, value_name = "A..B", value_parser = steps)]
    steps: Option<RangeInclusive<u64>>,
}

pub(super) fn strategies() -> impl clap::builder::TypedValueParser<Value = Strategy> {
    choice([
        ("weak-head", Strategy::WeakHead),
        ("head", Strategy::Head),
        ("linear-head", Strategy::LinearHead),
        ("normal", Strategy::Normal),
        ("applicative", Strategy::Applicative),
        ("value", Strategy::Value),
        ("need", Strategy::Need),
    ])
}

impl Action for Reduce {
    const NAME: &str = "reduce";
    const FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Latex];

    fn run(self, job: &mut Job<'_>) -> Result<(), Failure> {
        let Reduce { strategy, eta, unfold, steps } = self;
        let selection = &Selection { steps, ..Selection::default() };
        let is_strong = strategy.is_strong();
        if eta && !is_strong {
            let help = "use `--strategy normal` or `--strategy applicative`";
            return Err(Failure::usage("η-steps start from the β-normal form", help));
        }
        // As text, the head strategies are shown as the papers show them.
        let is_figure = job.format == Format::Latex && strategy != Strategy::LinearHead;
        let is_folded =
            (is_strong || is_figure || matches!(strategy, Strategy::Value | Strategy::Need))
                && job.format != Format::Json
                && job.style.notation == Notation::Named;
        let (format, style) = (job.format, job.style.within(job.format));
        job.suggest_fuel_for(selection)?;
        job.each_item(&mut |job, Item { term: source, reader, dictionary, .. }| {
            source.require_notation(job.style.notation)?;
            let reduction = Reduction::new(source.clone(), strategy, &job.limits)?;
            let mut reduction = if eta { reduction.with_eta()? } else { reduction };
            let mut folds = is_folded.then(|| reduction.fold(reader));
            job.require_first()?;
            job.heading(&source)?;
            let mut writer = Writer::new(format, style);
            let (mut step, mut rule) = (0, None);
            while step < selection.first() {
                let too_late = || Failure::Usage(Selection::too_late(step));
                rule = Some(reduction.step()?.ok_or_else(too_late)?.name());
                step += 1;
            }
            loop {
                // A term on the way is abbreviated if it is large, or if it has a reader.
                let size = reduction.size();
                let width = match format {
                    Format::Latex => (5 * style.width).min(latex::WIDEST),
                    _ if size > MOST_NODES => style.width.saturating_sub(12),
                    Format::Text if style.terminal || job.width.is_some() => {
                        style.width.saturating_sub(12)
                    }
                    _ => usize::MAX,
                };
                let view = reduction.view(folds.as_mut(), &style.text("…"));
                let term = match view.redex {
                    Some(redex) => reduction::marked(&view, redex, width, format, &style),
                    None if width < usize::MAX => reduction::plain(
                        &style.printer(&view.term).subterm(NodeId::ROOT, width),
                        format,
                    ),
                    None => whole(&view.term, format, &style),
                };
                let mut line = Line {
                    step,
                    rule,
                    term,
                    size,
                    run: None,
                    unfolded: None,
                    decoded: None,
                    has_redex: false,
                };
                let status = match reduction.step() {
                    Ok(Some(next)) => {
                        if !writer.line(&mut job.out, &line)? {
                            return Ok(());
                        }
                        if step == selection.last() {
                            return Ok(writer.leave(&mut job.out)?);
                        }
                        (step, rule) = (step + 1, Some(next.name()));
                        continue;
                    }
                    Ok(None) => Status::Finished,
                    Err(limit) => limit.into(),
                };
                job.note(status);
                line.run = Some(reduction.report(status));
                let mut unfolding = Ok(());
                if status == Status::Finished {
                    line.has_redex = !is_strong && has_redex(reduction.term());
                    if !is_folded || line.term.contains(&*style.text("…")) {
                        line.term = whole(reduction.term(), format, &style);
                    }
                    if is_folded && is_strong {
                        let known = dictionary
                            .catch_up(reader, &job.limits.at_most(super::nf::NAMING_TIME));
                        let normal = Normal::from(reduction.term().clone());
                        let decoded = normal.decode(&source, known, style.ascii, &job.limits).ok();
                        line.decoded =
                            decoded.filter(|it| reduction::plain(&it.text, format) != line.term);
                    }
                    if unfold {
                        let unfolded = rewrite::unfold(reduction.term(), &job.limits);
                        unfolding =
                            unfolded.map(|term| line.unfolded = Some(whole(&term, format, &style)));
                    }
                }
                writer.line(&mut job.out, &line)?;
                if strategy == Strategy::Value {
                    job.blame_y(&source, status);
                }
                return Ok(unfolding?);
            }
        })
    }
}

/// Whether an abstraction is applied in `term`, once its explicit substitutions are carried out.
fn has_redex(term: &Term) -> bool {
    // A body and a substitution's content both come after the node that stands for them.
    let mut is_abstraction = vec![false; term.size()];
    term.positions().rev().any(|at| {
        is_abstraction[at.index()] = match term.node(at) {
            Node::App { fun, .. } => return is_abstraction[fun.index()],
            Node::Abs { .. } => true,
            Node::Sub { body, .. } => is_abstraction[body.index()],
            Node::Var { binder, .. } => {
                term.children(binder)[1].is_some_and(|it| is_abstraction[it.index()])
            }
            Node::Free => false,
        };
        false
    })
}

/// BLC cannot write explicit substitutions, so terms that have them get indices.
fn whole(term: &Term, format: Format, style: &Style) -> String {
    match term.display(style.notation, style.ascii) {
        _ if format == Format::Latex => {
            latex::math(&style.printer(term).subterm(NodeId::ROOT, latex::WIDEST))
        }
        Ok(text) => text.to_string(),
        Err(_) => style.printer(term).to_string(),
    }
}
