//! What `check` found, on one term or in a search.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde::Serialize;

use super::number::{counted, grouped};
use super::{Style, report, table::table};
use crate::laws::search::{Counts, Tally};
use crate::laws::{Figures, Finding, Law, Subject, Verdict};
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
            counts.add(finding);
            if let Verdict::Undecided(limit) = finding.verdict {
                status = limit.into();
            }
        }
        Checked { status, counts, laws }
    }

    pub(crate) fn text(&self, style: &Style) -> String {
        let rows =
            self.laws.iter().map(|Finding { law, paper, number, verdict, exercised, held_for }| {
                let because = |reason: &str| (String::new(), reason.to_owned());
                let (verdict, (figures, detail)) = match verdict {
                    Verdict::Holds(figures) if *exercised => ("holds", sides(figures)),
                    Verdict::Holds(figures) => ("holds trivially", sides(figures)),
                    Verdict::Fails(reason) => ("FAILS", because(reason)),
                    Verdict::Inapplicable(reason) => ("does not apply", because(reason)),
                    Verdict::Undecided(limit) => {
                        let held =
                            held_for.map(|steps| format!("held for {}", counted(steps, "step")));
                        let reason = report::stopped((*limit).into()).unwrap_or_default();
                        ("undecided", (held.unwrap_or_default(), reason.to_owned()))
                    }
                };
                vec![(*law).into(), format!("{paper} {number}"), verdict.into(), figures, detail]
            });
        let Counts { holds, fails, inapplicable, undecided, .. } = self.counts;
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
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    transitions: BTreeMap<&'static str, u64>,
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
            term: match &found.term {
                Subject::Term(term) => style.printer(term).to_string(),
                Subject::Proof(proof) => {
                    proof.display(style.esc_notation(), usize::MAX).to_string()
                }
            },
            size: found.term.size(),
            finding: found.finding,
        });
        Searched {
            status,
            terms: tally.terms,
            laws,
            transitions: tally.transitions,
            counterexample,
        }
    }

    pub(crate) fn text(&self, style: &Style) -> String {
        let rows = self.laws.iter().map(|Row { law, paper, number, counts }| {
            let counts = [
                counts.holds,
                counts.exercised,
                counts.fails,
                counts.inapplicable,
                counts.undecided,
            ];
            [(*law).into(), format!("{paper} {number}")]
                .into_iter()
                .chain(counts.map(grouped))
                .collect()
        });
        let header = ["law", "paper", "holds", "exercised", "fails", "does not apply", "undecided"];
        let mut text = table(style, &header, 2..7, rows);
        if !self.transitions.is_empty() {
            let taken = self.transitions.iter().filter(|(rule, _)| !rule.starts_with("sea"));
            let taken: Vec<_> = taken.map(|(rule, &n)| format!("{rule} {}", grouped(n))).collect();
            _ = write!(text, "\nSESAME took {}", taken.join(", "));
        }
        let undecided = counted(self.laws.iter().map(|row| row.counts.undecided).sum(), "test");
        _ = write!(text, "\n{}, {undecided} undecided, ", counted(self.terms, "term"));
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::laws::LAWS;
    use crate::laws::search::Counterexample;
    use crate::term::Notation;

    /// The real machines break no law, so no command can show this.
    #[test]
    fn a_failure_is_shown_with_its_term_and_reason() {
        let style = Style {
            ascii: true,
            width: 80,
            terminal: false,
            colour: false,
            notation: Notation::Named,
        };
        let verdict = Verdict::Fails("a reason".into());
        let finding = LAWS[1].finding(verdict, true, None);
        let checked = Checked::new(vec![finding.clone()]).text(&style);
        assert!(checked.contains("FAILS") && checked.contains("held 0, failed 1"), "{checked}");

        let (laws, term) = ([&LAWS[1]], Subject::Term("I I".parse().unwrap()));
        let smallest = Some(Counterexample { number: 0, term, finding });
        let searched =
            Searched::new(Status::Finished, &laws, Tally { smallest, ..Tally::new(&laws) }, &style);
        let text = searched.text(&style);
        assert!(text.ends_with("5 nodes:\n(\\x.x) (\\x.x)\nbalance fails: a reason\n"), "{text}");
        let json = &serde_json::to_value(&searched).unwrap()["counterexample"];
        assert_eq!((&json["size"], &json["reason"]), (&5.into(), &"a reason".into()));
    }
}
