//! The list of laws.

use super::trial::{Tested, Trial};
use super::{Verdict, cuts, exhaustible, invariants, jumps, nets, pointers, rewriting, weights};
use crate::term::Term;

pub(crate) struct Law {
    pub(crate) name: &'static str,
    pub(crate) paper: &'static str,
    pub(crate) number: &'static str,
    pub(super) test: fn(&mut Trial<'_>) -> Tested,
}

const MACHINERY: &str = "Machinery";
const TIME: &str = "Time";
const SPACE: &str = "Space";
const CUTS: &str = "Cuts";

const fn law(
    name: &'static str,
    paper: &'static str,
    number: &'static str,
    test: fn(&mut Trial<'_>) -> Tested,
) -> Law {
    Law { name, paper, number, test }
}

pub(crate) const LAWS: &[Law] = &[
    law("linear", MACHINERY, "fig. 2", invariants::linear),
    law("balance", MACHINERY, "lemma 5.2", invariants::balance),
    law("reversibility", MACHINERY, "prop. 5.4", invariants::reversibility),
    law("lifting", MACHINERY, "lemma 5.6", invariants::lifting),
    law("monotonicity", MACHINERY, "lemma 5.7", invariants::monotonicity),
    law("tape-tests", MACHINERY, "prop. 7.4", exhaustible::tape_tests),
    law("log-tests", MACHINERY, "prop. 7.4", exhaustible::log_tests),
    law("final-states", MACHINERY, "lemma 7.7", invariants::final_states),
    law("improvement", MACHINERY, "theorem 8.4", rewriting::improvement),
    law("soundness", MACHINERY, "theorem 9.1", rewriting::soundness),
    law("shortening", MACHINERY, "lemma 9.3", rewriting::shortening),
    law("adequacy", MACHINERY, "theorem 9.5", rewriting::adequacy),
    law("nets", MACHINERY, "section 10", nets::correspondence),
    law("jumps", TIME, "lemma 7.3", jumps::jumps_are_backtracking),
    law("jam-iam", TIME, "theorem 7.4", jumps::jam_and_iam),
    law("hops", TIME, "lemma 9.5", jumps::hops_are_up_phases),
    law("jam-kam", TIME, "theorem 9.6", jumps::jam_and_kam),
    law("depth", TIME, "prop. 10.2", pointers::depth_invariant),
    law("up-phases", TIME, "lemma 10.3", pointers::up_phases),
    law("jam-pam", TIME, "theorem 11.3", pointers::jam_and_pam),
    law("kam-weight", TIME, "theorem 12.3", weights::kam_time),
    law("iam-weight", TIME, "theorem 12.4", weights::iam_time),
    law("extraction", SPACE, "prop. VI.1", weights::extraction),
    law("branch-size", SPACE, "prop. VII.3", weights::branch_size),
    law("space-weight", SPACE, "cor. VII.9", weights::iam_space),
    law("good-steps", CUTS, "theorem 20", cuts::good_steps),
    law("sub-term", CUTS, "lemma 21", cuts::sub_term),
    law("search", CUTS, "lemma 22", cuts::search),
];

impl Law {
    /// Time and Space speak only of closed terms without explicit substitutions.
    pub(super) fn admit(&self, term: &Term) -> Tested<()> {
        match self.paper {
            TIME | SPACE if !term.is_closed() => Err(Verdict::Inapplicable("the term is open")),
            TIME | SPACE if term.first_substitution().is_some() => {
                Err(Verdict::Inapplicable("the term has explicit substitutions"))
            }
            _ => Ok(()),
        }
    }
}
