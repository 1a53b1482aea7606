use super::*;
use crate::machine::{self, Kind, OnTerm, Options};
use crate::run::{Limit, Limits, Machine, Status, drive};
use crate::term::{Generator, Node, Term};

fn any_terms(seed: u64, count: usize) -> impl Iterator<Item = Term> {
    let mut generator = Generator::new(seed);
    (0..count).map(move |round| {
        (generator.open, generator.substitutions) = (round % 2 == 0, round % 3 == 0);
        generator.term(3 + round % 40)
    })
}

#[test]
fn every_link_is_well_typed() {
    use {Formula::*, LinkKind::*};
    for term in any_terms(1, 300) {
        let net = Net::new(&term, &Limits::default()).unwrap();
        for (number, link) in (0..).zip(&net.links) {
            let types =
                |wires: &[WireId]| Vec::from_iter(wires.iter().map(|&w| net.wire(w).formula));
            assert!(matches!(
                (link.kind, &types(link.premises())[..], &types(link.conclusions())[..]),
                (Axiom, [], [Input, Output])
                    | (Cut, [Output, Input] | [WhyNot, Bang], [])
                    | (Tensor, [Bang, Input], [Input])
                    | (Par, [WhyNot, Output], [Output])
                    | (Dereliction, [Input], [WhyNot])
                    | (Contraction, [WhyNot, WhyNot], [WhyNot])
                    | (Weakening, [], [WhyNot])
                    | (PrincipalDoor, [Output], [Bang])
                    | (AuxiliaryDoor, [WhyNot], [WhyNot])
            ));
            assert!(link.premises().iter().all(|&wire| net.wire(wire).to == Some(number)));
            assert!(link.conclusions().iter().all(|&wire| net.wire(wire).from == number));
        }
        let free = term.positions().filter(|&at| term.node(at) == Node::Free);
        let names: std::collections::HashSet<_> = free.map(|at| term.name(at)).collect();
        assert_eq!(net.wires.iter().filter(|wire| wire.to.is_none()).count(), 1 + names.len());
    }
}

#[test]
fn the_token_gives_the_result_of_the_iam_and_comes_back_empty() {
    let (limits, mut finished) = (Limits::default().with_fuel(20_000), 0);
    for (depth, term) in (0..4).cycle().zip(any_terms(2, 400)) {
        let net = Net::new(&term, &limits).unwrap();
        let mut token = NetIam::new(&net, depth);
        let there = drive(&mut token, &limits);
        if there.status == Status::Finished {
            let options = Options::default().with_depth(depth);
            let iam = machine::run(&term, Kind::Iam, &options, &limits).unwrap();
            assert_eq!((token.outcome(), token.step()), (iam.result, None), "{term}");
            token.reverse();
            assert_eq!(drive(&mut token, &limits), there, "{term}");
            assert_eq!((token.wire, token.space().dots), (net.output, depth.into()));
            finished += 1;
        }
    }
    assert!(finished > 350, "{finished}");
}

#[test]
fn a_net_with_too_many_doors_stops_at_the_memory_limit() {
    let opening: String = (0..3000).map(|i| format!("x{i} (")).collect();
    let term: Term = format!("{opening}y{}", ")".repeat(3000)).parse().unwrap();
    let limits = Limits::default().with_memory(1 << 22);
    assert_eq!(Net::new(&term, &limits).err(), Some(Limit::Memory));
}
