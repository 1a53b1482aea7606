//! What `check` found, on one term or in a search.

use std::fmt::Write;

use serde::Serialize;

use super::number::{counted, grouped};
use super::{Style, report, table::table};
use crate::laws::search::{Counts, Tally};
use crate::laws::{Figures, Finding, Law, Verdict};
use crate::run::Status;

/// The relation between the two figures, and between what they count.
fn sides(Figures { left, relation, right }: &Figures) -> (String, String) {
    let relation = relation.replace("<=", "≤");
    let figures = format!("{} {relation} {}", grouped(left.value), grouped(right.value));
    (figures, format!("{} {relation} {}", left.name, right.name))
}

/// The findings on one term.
#[derive(Serialize)]
pub(crate) struct Checked {
    /// Finished, or the limit that left some law undecided.
    pub(crate) status: Status,
    #[serde(flatten)]
    pub(crate) counts: Counts,
    laws: Vec<Finding>,
}

impl Checked {
    pub(crate) fn new(laws: Vec<Finding>) -> Checked {
        let (mut status, mut counts) = (Status::Finished, Counts::default());
        for finding in &laws {
            counts.add(&finding.verdict);
            if let Verdict::Undecided(limit) = finding.verdict {
                status = limit.into();
            }
        }
        Checked { status, counts, laws }
    }

    pub(crate) fn text(&self, style: &Style) -> String {
        let rows = self.laws.iter().map(|Finding { law, paper, number, verdict }| {
            let because = |reason: &str| (String::new(), reason.to_owned());
            let (verdict, (figures, detail)) = match verdict {
                Verdict::Holds(figures) => ("holds", sides(figures)),
                Verdict::Fails(reason) => ("FAILS", because(reason)),
                Verdict::Inapplicable(reason) => ("does not apply", because(reason)),
                Verdict::Undecided(limit) => {
                    ("undecided", because(report::stopped((*limit).into()).unwrap_or_default()))
                }
            };
            vec![(*law).into(), format!("{paper} {number}"), verdict.into(), figures, detail]
        });
        let Counts { holds, fails, inapplicable, undecided } = self.counts;
        table(style, &["law", "paper", "verdict", "figures", "detail"], [], rows)
            + &format!(
                "\nheld {holds}, failed {fails}, did not apply {inapplicable}, undecided {undecided}\n"
            )
    }
}

/// What a search found.
#[derive(Serialize)]
pub(crate) struct Searched {
    status: Status,
    terms: u64,
    laws: Vec<Row>,
    counterexample: Option<Smallest>,
}

#[derive(Serialize)]
struct Row {
    law: &'static str,
    paper: &'static str,
    number: &'static str,
    #[serde(flatten)]
    counts: Counts,
}

#[derive(Serialize)]
struct Smallest {
    term: String,
    size: usize,
    #[serde(flatten)]
    finding: Finding,
}

impl Searched {
    pub(crate) fn new(status: Status, laws: &[&Law], tally: Tally, style: &Style) -> Searched {
        let row = |(law, counts): (&&Law, _)| Row {
            law: law.name,
            paper: law.paper,
            number: law.number,
            counts,
        };
        let laws = laws.iter().zip(tally.counts).map(row).collect();
        let counterexample = tally.smallest.map(|found| Smallest {
            term: style.printer(&found.term).to_string(),
            size: found.term.size(),
            finding: found.finding,
        });
        Searched { status, terms: tally.terms, laws, counterexample }
    }

    pub(crate) fn text(&self, style: &Style) -> String {
        let rows = self.laws.iter().map(|Row { law, paper, number, counts }| {
            let counts = [counts.holds, counts.fails, counts.inapplicable, counts.undecided];
            [(*law).into(), format!("{paper} {number}")]
                .into_iter()
                .chain(counts.map(grouped))
                .collect()
        });
        let header = ["law", "paper", "holds", "fails", "does not apply", "undecided"];
        let mut text = table(style, &header, 2..6, rows);
        _ = write!(text, "\n{}, ", counted(self.terms, "term"));
        match &self.counterexample {
            None => text += "no counterexample\n",
            Some(Smallest { term, size, finding: Finding { law, verdict, .. } }) => {
                _ = writeln!(text, "and the smallest counterexample has {size} nodes:\n{term}");
                if let Verdict::Fails(reason) = verdict {
                    _ = writeln!(text, "{law} fails: {}", style.text(reason));
                }
            }
        }
        text.extend(report::partial(self.status).map(|partial| partial + "\n"));
        text
    }
}
