//! What a search for a counterexample found. Its JSON reads back, so that parts can be merged.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::Style;
use super::number::{counted, grouped};
use super::report::{self, Block, Report, Table};
use crate::laws::search::{Counts, Tally};
use crate::laws::{Law, Subject};
use crate::run::Status;

/// What a search found.
#[derive(Serialize, Deserialize)]
pub(crate) struct Searched {
    pub(crate) status: Status,
    terms: u64,
    laws: Vec<Row>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    transitions: BTreeMap<String, u64>,
    counterexample: Option<Smallest>,
    pub(crate) shard: Shard,
}

/// Which part of which search.
#[derive(Serialize, Deserialize)]
pub(crate) struct Shard {
    /// A description of the search. Parts are merged only if they have the same description and the
    /// same laws.
    pub(crate) search: String,
    /// The number of this part, from 1 to `of`.
    pub(crate) part: u64,
    pub(crate) of: u64,
}

#[derive(Serialize, Deserialize)]
struct Row {
    law: String,
    paper: String,
    number: String,
    #[serde(flatten)]
    counts: Counts,
}

/// The smallest counterexample that was found.
#[derive(Serialize, Deserialize)]
struct Smallest {
    term: String,
    size: usize,
    /// Its number in the search.
    rank: u64,
    /// A [`Finding`](crate::laws::Finding).
    #[serde(flatten)]
    finding: Value,
}

impl Searched {
    pub(crate) fn new(
        (status, shard): (Status, Shard),
        laws: &[&Law],
        tally: Tally,
        style: &Style,
    ) -> Searched {
        let row = |(law, counts): (&&Law, _)| Row {
            law: law.name.into(),
            paper: law.paper.into(),
            number: law.number.into(),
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
            rank: found.number,
            finding: serde_json::to_value(found.finding).unwrap_or_default(),
        });
        Searched {
            status,
            terms: tally.terms,
            laws,
            transitions: tally.transitions.into_iter().map(|(rule, n)| (rule.into(), n)).collect(),
            shard,
            counterexample,
        }
    }

    pub(crate) fn has_counterexample(&self) -> bool {
        self.counterexample.is_some()
    }

    /// Whether the two are parts of one search.
    pub(crate) fn matches(&self, other: &Searched) -> bool {
        (&self.shard.search, self.shard.of) == (&other.shard.search, other.shard.of)
            && self.laws.iter().map(|row| &row.law).eq(other.laws.iter().map(|row| &row.law))
    }

    pub(crate) fn merge(mut self, other: Searched) -> Searched {
        self.terms = self.terms.saturating_add(other.terms);
        self.laws
            .iter_mut()
            .zip(other.laws)
            .for_each(|(ours, theirs)| ours.counts.merge(theirs.counts));
        for (rule, times) in other.transitions {
            let sum = self.transitions.entry(rule).or_default();
            *sum = sum.saturating_add(times);
        }
        let both = self.counterexample.into_iter().chain(other.counterexample);
        Searched { counterexample: both.min_by_key(|it| (it.size, it.rank)), ..self }
    }

    pub(crate) fn report(&self) -> Report {
        let rows = self.laws.iter().map(|Row { law, paper, number, counts }| {
            let counts = [
                counts.holds,
                counts.exercised,
                counts.fails,
                counts.inapplicable,
                counts.undecided,
            ];
            [law.clone(), crate::laws::citation(paper, number)]
                .into_iter()
                .chain(counts.map(grouped))
                .collect()
        });
        let header = ["law", "paper", "holds", "exercised", "fails", "does not apply", "undecided"];
        let mut blocks = vec![Block::Table(Table::new(&header, 2..7, rows))];
        if !self.transitions.is_empty() {
            let taken = self.transitions.iter().filter(|(rule, _)| !rule.starts_with("sea"));
            let taken: Vec<_> = taken.map(|(rule, &n)| format!("{rule} {}", grouped(n))).collect();
            blocks.push(Block::Note(format!("SESAME took {}", taken.join(", "))));
        }
        let undecided = counted(
            self.laws.iter().map(|row| row.counts.undecided).fold(0, u64::saturating_add),
            "test",
        );
        let totals = format!("{}, {undecided} undecided", counted(self.terms, "term"));
        match &self.counterexample {
            None => blocks.push(Block::Note(format!("{totals}, no counterexample"))),
            Some(Smallest { term, size, finding, .. }) => {
                let label = format!("{totals}, and the smallest counterexample has {size} nodes:");
                blocks.push(Block::Verbatim { label, text: term.clone() });
                let [law, reason] =
                    ["law", "reason"].map(|key| finding[key].as_str().unwrap_or("?"));
                blocks.push(Block::Note(format!("{law} fails: {reason}")));
            }
        }
        blocks.extend(report::partial(self.status).map(Block::Caveat));
        Report(blocks)
    }
}
