//! The families of section 10, and the translations.

use tokam::esc::{self, By};
use tokam::run::{Limits, Status};

use crate::term;

#[test]
fn the_families_are_the_papers() {
    assert_eq!(esc::pi(3).unwrap(), term("[e1?_][e1?_][e1?e]e"));
    assert_eq!(esc::delta(2).unwrap(), term("[![e1?_][e1?e]e-f][f?_][f?e]e"));
    assert_eq!(esc::sigma(1).unwrap(), term(r"[!!\m.m-f][f?_][f?e]e"));
    for n in [0, usize::MAX] {
        assert!(esc::pi(n).is_err() && esc::delta(n).is_err() && esc::sigma(n).is_err());
    }
}

#[test]
fn delta_n_reduces_to_pi_of_two_to_the_n() {
    for n in 1..8 {
        let report = esc::sesame(&esc::delta(n).unwrap(), &Limits::default());
        assert_eq!(report.result, esc::pi(1 << n).ok());
    }
}

#[test]
fn sigma_n_explodes_without_a_multiplicative_step_in_constant_memory() {
    for n in 1..=16 {
        let (sigma, limits) = (esc::sigma(n).unwrap(), Limits::default().with_memory(8 << 10));
        let mut reports = vec![esc::sesame(&sigma, &limits)];
        reports.extend((n <= 8).then(|| esc::bam(&sigma, &Limits::default()).unwrap()));
        for report in reports {
            let count = |rule| report.run.transitions.get(rule);
            assert_eq!(count("bang"), (2 << n) - 2);
            assert_eq!(["axm1", "axm2", "lolli", "tensor"].map(count), [0; 4]);
            assert_eq!(report.result, Some(term(r"!\m.m")));
        }
    }
}

#[test]
fn sigma_as_the_paper_prints_it_clashes() {
    let report = esc::sesame(&term(r"[!\m.m-f][f?_][f?e]e"), &Limits::default());
    assert_eq!((report.run.status, report.principal), (Status::Clash, 1));
}

#[test]
fn translations_follow_their_definitions() {
    for (lambda, by, expected) in [
        (r"\x.x", By::Name, r"\e[e?m]m"),
        (r"\x.x", By::Value, r"!\e.e"),
        ("x y x", By::Name, "[e1?m][m-m][m>![e2?m]m,n][n-m][m>![e1?m]m,n]n"),
        ("x (y x)", By::Value, "[e1-f][f?m][e2-f][f?n][n>e1,g][m>g,h]h"),
        (r"x[x<-y]", By::Name, "[![e1?m]m-e][e?m]m"),
        (r"x[x<-y y]", By::Value, "[e1-f][f?m][m>e1,g][g-e]e"),
    ] {
        let translation = esc::from_lambda(&lambda.parse().unwrap(), by, &Limits::default());
        assert_eq!(translation, Ok(term(expected)), "{lambda}");
    }
}

#[test]
fn cut_elimination_computes_with_numerals() {
    let limits = Limits::default();
    let normal = |text: &str| {
        let translation = esc::from_lambda(&text.parse().unwrap(), By::Name, &limits).unwrap();
        esc::sesame(&translation, &limits).result.unwrap()
    };
    assert_eq!(normal("3 4"), normal("64"));
    assert_ne!(normal("4 3"), normal("64"));
}

/// Each run was worked out from fig. 4.
#[test]
fn the_bam_takes_the_transitions_of_figure_4() {
    for (text, rules) in [
        (r"[\m.m->n][n>\o.o,p]p", "sea1 lolli sea1 axm1 axm1"),
        (r"[\e.\m.m->n][n->o][o>!\p.p,p]p", "sea1 sea1 axm2 lolli sea1 axm1"),
        (r"[!\m.m->e][e->f][f?n]n", "sea1 sea1 axe2 bang sea1 axm1"),
        (r"[\e.e->m][m>!\n.n,f]f", "sea1 lolli sea1 axe1 axe1"),
        (
            r"[!\m1m1-e1][e1?m2][e1?m3][m2>m3,m4]m4",
            "sea1 bang sea1 bang sea1 lolli sea1 axm1 axm1 axm1",
        ),
    ] {
        let run = esc::bam(&term(text), &Limits::default()).unwrap().run;
        assert_eq!(run.steps, rules.split(' ').count() as u64, "{text}");
        for rule in rules.split(' ') {
            let count = rules.split(' ').filter(|&other| other == rule).count();
            assert_eq!(run.transitions.get(rule), count as u64, "{rule} on {text}");
        }
    }
}
