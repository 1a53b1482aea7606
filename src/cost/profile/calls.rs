//! Chains of calls between definitions, as a tree.

use rustc_hash::FxHashMap;

use crate::run::bytes_of;

/// A call stack: the definitions on the way from the term itself to some code. Its number is greater
/// than that of its *start*, the same chain without the last definition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Chain(pub(super) u32);

impl Chain {
    /// Only the term itself, which is definition 0.
    pub(super) const ROOT: Chain = Chain(0);
}

#[derive(Clone)]
pub(super) struct Calls {
    /// Each chain's start and last definition.
    pub(super) chains: Vec<(Chain, u32)>,
    numbers: FxHashMap<(Chain, u32), Chain>,
    joined: FxHashMap<(Chain, Chain), Chain>,
}

impl Calls {
    pub(super) fn new() -> Calls {
        let (numbers, joined) = Default::default();
        Calls { chains: vec![(Chain::ROOT, 0)], numbers, joined }
    }

    pub(super) fn last(&self, chain: Chain) -> u32 {
        self.chains[chain.0 as usize].1
    }

    /// The definitions of `chain` after the term itself, in order.
    pub(super) fn definitions(&self, chain: Chain) -> Vec<u32> {
        let starts = std::iter::successors(Some(chain), |it| Some(self.chains[it.0 as usize].0));
        let starts = starts.take_while(|&start| start != Chain::ROOT);
        let mut definitions = Vec::from_iter(starts.map(|start| self.last(start)));
        definitions.reverse();
        definitions
    }

    pub(super) fn extended(&mut self, chain: Chain, definition: u32) -> Chain {
        if self.last(chain) == definition {
            return chain;
        }
        *self.numbers.entry((chain, definition)).or_insert_with(|| {
            self.chains.push((chain, definition));
            Chain(self.chains.len() as u32 - 1)
        })
    }

    /// `start`, and then `rest`.
    pub(super) fn joined(&mut self, start: Chain, mut rest: Chain) -> Chain {
        let mut missing = Vec::new();
        let mut chain = loop {
            match self.joined.get(&(start, rest)) {
                Some(&chain) => break chain,
                None if rest == Chain::ROOT => break start,
                None => {
                    missing.push(rest);
                    rest = self.chains[rest.0 as usize].0;
                }
            }
        };
        for rest in missing.into_iter().rev() {
            chain = self.extended(chain, self.last(rest));
            self.joined.insert((start, rest), chain);
        }
        chain
    }

    /// For each chain, whether its last definition comes in it for the first time.
    pub(super) fn firsts(&self, definitions: usize) -> Vec<bool> {
        let mut children = vec![Vec::new(); self.chains.len()];
        for (chain, (start, _)) in self.chains.iter().enumerate().skip(1) {
            children[start.0 as usize].push(chain);
        }
        let (mut firsts, mut is_open) = (vec![false; self.chains.len()], vec![false; definitions]);
        let mut pending = vec![(0, true)];
        while let Some((chain, enters)) = pending.pop() {
            let was_open = std::mem::replace(&mut is_open[self.chains[chain].1 as usize], enters);
            if enters {
                firsts[chain] = !was_open;
                pending.extend((!was_open).then_some((chain, false)));
                pending.extend(children[chain].iter().map(|&child| (child, true)));
            }
        }
        firsts
    }

    pub(super) fn memory(&self) -> usize {
        8 * bytes_of(&self.chains) + 24 * self.joined.len()
    }
}
