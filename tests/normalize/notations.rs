//! De Bruijn indices and BLC, in and out.

use tokam::term::{Notation, Syntax, Term};

use crate::{closed, items, random_term, terms};

fn shown(term: &Term, notation: Notation) -> String {
    term.display(notation, false).unwrap().to_string()
}

#[test]
fn known_terms_have_their_known_codes() {
    for (named, indices, bits) in [
        ("I", r"\1", "0010"),
        ("K", r"\\2", "0000110"),
        ("S", r"\\\3 1 (2 1)", "00000001011110100111010"),
        ("2", r"\\2 (2 1)", "0000011100111010"),
        (r"\a.(\b.b b) (a (\c.a))", r"\(\1 1) (1 (\2))", "000100011010011000110"),
    ] {
        let term: Term = named.parse().unwrap();
        assert_eq!(shown(&term, Notation::DeBruijn), indices);
        assert_eq!(shown(&term, Notation::Blc), bits);
        assert_eq!(terms(indices, Syntax::DeBruijn), terms(bits, Syntax::Blc));
        assert_eq!(terms(bits, Syntax::Blc), [term]);
    }
}

#[test]
fn printed_terms_read_back_in_every_notation() {
    let mut rng = fastrand::Rng::with_seed(1);
    for size in 1..300 {
        let [body, content] = [size % 40, 5].map(|size| random_term(&mut rng, size));
        let open: Term = format!("y ({body})[x<-{content}] x").parse().unwrap();
        let closed: Term = closed(&body).parse().unwrap();
        for (term, notation, syntax) in [
            (&open, Notation::Named, Syntax::Named),
            (&open, Notation::DeBruijn, Syntax::DeBruijn),
            (&closed, Notation::Blc, Syntax::Blc),
        ] {
            assert_eq!(terms(&shown(term, notation), syntax), std::slice::from_ref(term));
        }
    }
}

#[test]
fn an_index_past_its_binders_is_free_and_prints_as_it_was() {
    let text = r"2 (\3 (\3 1))";
    let term = &terms(text, Syntax::DeBruijn)[0];
    assert_eq!(shown(term, Notation::Named), "_2 (λa._2 (λb._1 b))");
    assert_eq!(shown(term, Notation::DeBruijn), text);
}

#[test]
fn bits_may_be_spaced_and_run_over_lines() {
    let text = "00 10  # the identity\n0000\n110\n";
    assert_eq!(terms(text, Syntax::Blc), terms("I\nK", Syntax::Named));
}

#[test]
fn faults_are_reported_with_their_place() {
    for (text, syntax, message, place) in [
        ("0010\n000001", Syntax::Blc, "the bits end inside a term", (2, 7)),
        ("00111", Syntax::Blc, "the bits end inside a term", (1, 6)),
        ("001011", Syntax::Blc, "the line goes on after a complete term", (1, 5)),
        ("0010-1", Syntax::Blc, "the line goes on after a complete term", (1, 5)),
        ("0020", Syntax::Blc, "`2` is not a bit", (1, 3)),
        (r"\\2 0", Syntax::DeBruijn, "an index of 0", (1, 5)),
        (r"\99999999999", Syntax::DeBruijn, "this index is too large", (1, 2)),
    ] {
        let error = items(text, syntax).into_iter().find_map(Result::err).expect(text);
        assert_eq!((error.message(), error.location()), (message, Some(place)), "{text}");
    }
}

#[test]
fn bits_cannot_write_a_free_variable() {
    let term: Term = r"\x. x yes".parse().unwrap();
    let error = term.display(Notation::Blc, false).err().unwrap();
    assert_eq!(error.message(), "BLC cannot write the free variable `yes`");
    assert_eq!(error.location(), Some((1, 7)));
}

#[test]
fn an_unbracketed_abstraction_may_end_an_application() {
    let expected = terms(r"\p.\q.((p q) (\r.r))", Syntax::Named);
    for (text, syntax) in [
        (r"\p.\q.p q \r.r", Syntax::Named),
        (r"\p\q p q \r r", Syntax::Named),
        ("λpq.pqλr.r", Syntax::Compact),
        (r"\\2 1 \1", Syntax::DeBruijn),
        ("00000101110100010", Syntax::Blc),
    ] {
        assert_eq!(terms(text, syntax), expected, "{text}");
    }
}
