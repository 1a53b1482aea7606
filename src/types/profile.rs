//! Where the time goes. Each rule of the derivation is one KAM transition, and each `⋆` of its
//! type one λIAM transition, from the sub-term that it types.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::Natural;
use super::derivation::Derivation;
use crate::run::{Limit, Limits, Meter};
use crate::term::NodeId;

/// The transitions taken from some positions of the term.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Share {
    /// The first of those positions.
    pub(crate) at: NodeId,
    pub(crate) kam: u64,
    pub(crate) iam: Natural,
}

impl Share {
    pub(crate) fn none(at: NodeId) -> Share {
        Share { at, kam: 0, iam: Natural::ZERO }
    }

    pub(crate) fn add(&mut self, other: &Share) {
        self.kam += other.kam;
        self.iam += &other.iam;
    }
}

/// Each list adds up to the total, and leaves out what the machines never reach.
#[derive(Debug)]
pub(crate) struct Profile {
    pub(crate) total: Share,
    /// By innermost definition or `let` binding; what is in none makes one share.
    pub(crate) definitions: Vec<Share>,
    /// By place in the source, so all the copies of a definition count together.
    pub(crate) spans: Vec<Share>,
}

impl Derivation<'_> {
    pub(crate) fn profile(&self, limits: &Limits) -> Result<Profile, Limit> {
        let mut meter = Meter::new(limits);
        let mut bytes = self.memory() + self.term.size() * size_of::<Share>();
        meter.check(bytes)?;
        let stars = self.stars(&mut meter, &mut bytes)?;
        let mut shares: Vec<Share> = self.term.positions().map(Share::none).collect();
        // The last judgement is the final state, from which there is no transition.
        for judgement in self.all().rev().skip(1) {
            meter.tick(|| bytes)?;
            let share = &mut shares[self.position(judgement).index()];
            bytes -= share.iam.heap_bytes();
            share.kam += 1;
            share.iam += &stars[self.type_of(judgement).index()];
            bytes += share.iam.heap_bytes();
        }
        shares.retain(|share| share.kam > 0);
        let mut total = Share::none(NodeId::ROOT);
        shares.iter().for_each(|share| total.add(share));
        let origin = |at| self.term.origin(at);
        let definition = |at| origin(at).and_then(|o| Some((o.source.name(), o.definition?)));
        let span = |at| origin(at).map(|o| (o.source.text().as_ptr(), o.span)).ok_or(at);
        Ok(Profile {
            total,
            definitions: grouped(&shares, definition, &mut meter)?,
            spans: grouped(&shares, span, &mut meter)?,
        })
    }
}

/// Adds up the shares with the same key, and ranks the sums by λIAM time, then KAM time.
fn grouped<K: Eq + Hash>(
    shares: &[Share],
    key: impl Fn(NodeId) -> K,
    meter: &mut Meter,
) -> Result<Vec<Share>, Limit> {
    let mut groups = FxHashMap::default();
    for share in shares {
        meter.tick(|| 0)?;
        groups.entry(key(share.at)).or_insert_with(|| Share::none(share.at)).add(share);
    }
    let mut groups: Vec<Share> = groups.into_values().collect();
    groups.sort_unstable_by(|a, b| (&b.iam, b.kam, a.at).cmp(&(&a.iam, a.kam, b.at)));
    Ok(groups)
}
