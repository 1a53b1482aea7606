use super::{clash_free, fuel};
use crate::esc::{Choice, Good, Node, Rule, Term, Var, calculus::Redex, good, sesame};
use crate::run::{Machine, Status};

fn term(text: &str) -> Term {
    text.parse().unwrap()
}

fn good_redexes(term: &Term) -> impl Iterator<Item = Redex> {
    term.redexes().into_iter().filter(|redex| redex.good)
}

impl Term {
    /// Whether some good step by `rule` leads to `other`.
    fn has_good_step(&self, rule: Rule, other: &Term) -> bool {
        good_redexes(self).any(|redex| redex.rule == rule && self.reduct(redex) == *other)
    }
}

/// The first terms of a random good evaluation of each sample, with the sample's size.
fn reducts(samples: u64, steps: usize) -> impl Iterator<Item = (usize, Term)> {
    clash_free(samples).flat_map(move |start| {
        let mut strategy = Good::new(&start, Choice::Random { seed: 7 });
        let next = move |_: &Term| strategy.step().map(|_| strategy.term().clone());
        let size = start.size();
        std::iter::successors(Some(start), next).take(steps).map(move |term| (size, term))
    })
}

#[test]
fn each_rule_rewrites_as_in_figure_1() {
    for (rule, redex, reduct) in [
        (Rule::Axm1, r"[\n.n-m](m,e)", r"(\n.n,e)"),
        (Rule::Axm2, r"[n-m]\e[m>e,o]o", r"\e[n>e,o]o"),
        (Rule::Axm2, r"[n-m][m&o,p](o,p)", r"[n&o,p](o,p)"),
        (Rule::Lolli, r"[\e[e?m]m-n][n>!f,o]o", r"[!f-e][e?m][m-o]o"),
        (Rule::Tensor, r"[([e?n]n,[f?g]g)-m][m&o,h](h,o)", r"[e?n][n-o][f?g][g-h](h,o)"),
        (Rule::Axe1, r"[!\m.m-e]!e", r"[!\m.m-e]!!\m.m"),
        (Rule::Axe2, r"[f-e][e?m]m", r"[f-e][f?m]m"),
        (Rule::Bang, r"[![f-g]g-e]\m[e?e'][m>e',n]n", r"[![f-g]g-e]\m[f-g][g-e'][m>e',n]n"),
        (Rule::W, r"[!f-e]m", r"m"),
    ] {
        assert!(term(redex).has_good_step(rule, &term(reduct)), "{redex}");
        assert!(!term(redex).has_good_step(rule, &term(redex)), "{redex}");
    }
}

/// Fig. 3 as it is printed: `dv` of the context from `at` to `hole`, if that context is good.
fn dominating(term: &Term, at: usize, hole: usize) -> Option<Vec<Var>> {
    if at == hole {
        return Some(Vec::new());
    }
    let (node, in_body) = (term.nodes()[at], hole >= term.body(at));
    let mut dv = dominating(term, if in_body { term.body(at) } else { at + 1 }, hole)?;
    let captured = in_body && node.binders().any(|x| dv.contains(&x));
    dv.retain(|&x| node.binders().all(|bound| bound != x));
    match node {
        Node::Cut(_) if captured || !in_body => return None,
        Node::Sub { head, .. } if !in_body => dv.push(head),
        _ if captured => dv.extend(node.occurrence()),
        _ => {}
    }
    Some(dv)
}

#[test]
fn good_positions_are_those_of_figure_3() {
    let mut seen = [0, 0];
    for (_, term) in reducts(60, 12) {
        for redex in term.redexes() {
            assert_eq!(redex.good, dominating(&term, 0, redex.position).is_some(), "{term}");
            seen[usize::from(redex.good)] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 500), "{seen:?}");
}

#[test]
fn good_steps_make_diamonds() {
    let mut diamonds = 0;
    for (_, term) in reducts(30, 6) {
        let steps: Vec<Redex> = good_redexes(&term).take(4).collect();
        for (i, &a) in steps.iter().enumerate() {
            for &b in &steps[..i] {
                let (left, right) = (term.reduct(a), term.reduct(b));
                let joins =
                    |r: Redex| r.rule == b.rule && right.has_good_step(a.rule, &left.reduct(r));
                assert!(left == right || good_redexes(&left).any(joins), "{term}: {a:?}, {b:?}");
                diamonds += 1;
            }
        }
    }
    assert!(diamonds > 300, "{diamonds}");
}

#[test]
fn only_sub_terms_are_copied_or_erased_and_terms_stay_proper() {
    for (size, reduct) in reducts(40, 30) {
        for redex in good_redexes(&reduct) {
            if matches!(redex.rule, Rule::Axe1 | Rule::Bang | Rule::W) {
                assert!(reduct.subterm(redex.cut + 1).len() <= size, "{reduct}");
            }
        }
        for text in [format!("{reduct}"), format!("{reduct:#}"), format!("{reduct:?}")] {
            assert_eq!(term(&text), reduct);
        }
    }
}

#[test]
fn every_choice_gives_the_counts_and_the_cut_free_result_of_sesame() {
    let mut finished = 0;
    for term in clash_free(60) {
        let machine = sesame(&term, &fuel(300));
        if machine.run.status != Status::Finished {
            continue;
        }
        let leftmost = good(&term, Choice::Leftmost, &fuel(1000));
        assert_eq!((leftmost.principal, &leftmost.result), (machine.principal, &machine.result));
        assert!(leftmost.result.as_ref().is_some_and(Term::is_cut_free));
        for seed in 0..2 {
            let random = good(&term, Choice::Random { seed }, &fuel(1000));
            assert_eq!((&random.run, &random.result), (&leftmost.run, &leftmost.result), "{term}");
        }
        finished += 1;
    }
    assert!(finished > 90, "{finished}");
}
