//! Clashes, in the source and during a run, on all three machines.

use tokam::esc::{self, Choice};
use tokam::run::{Limits, Status};

use crate::term;

#[test]
fn a_clash_is_reported_with_its_cut() {
    // The term, the principal steps before the clash, the cut, and the column of its variable.
    for (text, principal, cut, column) in [
        (r"[\m.m-e]!\n.n", 0, r"[\mm-e]", 7),
        (r"\e.![!e-m]m", 0, "[!e-m]", 9),
        (r"[\m.m-n][n&e,f]e", 0, r"[\mm-n]", 7),
        (r"[\e.e-m][m>\n.n,f]f", 1, r"[\nn-e]", 3),
        (r"[\m.[m>!\e.e,n]n-o][o>(!\f.f,!\g.g),p]p", 1, r"[(!\ff,!\gg)-m]", 3),
    ] {
        let (term, limits) = (term(text), Limits::default());
        assert_eq!(term.clash().is_some(), principal == 0);
        let bam = esc::bam(&term, &limits).unwrap();
        for report in
            [esc::sesame(&term, &limits), bam, esc::good(&term, Choice::Leftmost, &limits)]
        {
            assert_eq!((report.run.status, report.principal), (Status::Clash, principal), "{text}");
            assert!(report.result.is_none());
            let clash = report.clash.unwrap();
            assert_eq!(clash.to_string(), cut);
            assert_eq!(clash.diagnostic().location(), Some((1, column)), "{text}");
        }
    }
}

#[test]
fn a_clash_in_a_copy_points_at_the_original() {
    let term = term(r"[![\m.m-n][n>!\e.e,o]o-f][f?p]p");
    let clash = esc::bam(&term, &Limits::default()).unwrap().clash.unwrap();
    assert_eq!(clash.diagnostic().location(), Some((1, 5)));
}

#[test]
fn the_bam_names_a_free_variable() {
    let fault = esc::bam(&term(r"\m.[f'?n](m,n)"), &Limits::default()).unwrap_err();
    assert_eq!(fault.message(), "the BAM needs a closed term, but `f'` is free");
    assert_eq!(fault.location(), Some((1, 5)));
}
