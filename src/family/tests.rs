use super::turing::Move;
use super::*;
use crate::cost::{self, Cost};
use crate::machine::Options;
use crate::normalize;
use crate::run::Limits;

fn cost_of(term: Result<Term, Diagnostic>) -> Cost {
    let options = Options::default().with_pointer_bits(100);
    cost::exact(&term.unwrap(), &options, &Limits::default()).unwrap()
}

fn instance_of(term: &Term, parameter: &str, n: u64) -> Result<Term, Diagnostic> {
    instance(term, parameter, (Default::default(), n), false)
}

#[test]
fn members_are_the_papers_terms() {
    let parse = |text: &str| text.parse::<Term>().unwrap();
    assert_eq!(identities(3).unwrap(), parse("I I I"));
    assert_eq!(self_applications(2).unwrap(), parse(r"(\x.x x) ((\x.x x) I)"));
    assert_eq!(r(2, 1).unwrap(), parse(r"(\a b y.y (\c z.z)) I I (\w.w I)"));
    assert_eq!(theta(2).unwrap(), parse(r"Θ (\f n.n I f) (\z s.s (\z s.s (\z s.z)))"));
    assert_eq!(instance_of(&parse("n K n"), "n", 2).unwrap(), parse("2 K 2"));
    assert_eq!(instance_of(&parse("succ"), "n", 3).unwrap(), parse("succ 3"));
    assert!(identities(0).is_err() && theta(u64::MAX).is_err() && counter(4096).is_err());
}

#[test]
fn members_cost_what_the_papers_say() {
    for n in 1..12 {
        assert_eq!(cost_of(identities(n)).iam.to_u64(), Some((2 << n) - 4));
        let nested = cost_of(self_applications(n));
        assert_eq!(
            (nested.beta_steps.to_u64(), nested.iam_space.to_u64()),
            (Some((2 << n) - 2), Some(2 * n * 100))
        );
        assert!(cost_of(theta(n)).iam_space.to_u64() >= Some((2 * n + 1) * 100));
    }
}

/// The steps, and the tape as `(left, head, right)` with the nearest cells last.
fn simulate(machine: &TuringMachine, input: &str) -> (u64, Vec<u8>, u8, Vec<u8>) {
    let (mut left, mut right) = (vec![], input.bytes().rev().map(|c| c - b'0').collect::<Vec<_>>());
    let (mut head, mut state, mut steps) = (right.pop().unwrap_or(0), Some(0), 0);
    while let Some(current) = state {
        steps += 1;
        let entry = machine.table[usize::from(current)][usize::from(head)];
        let Some(Move { write, right: rightwards, state: next }) = entry else { break };
        let (behind, ahead) =
            if rightwards { (&mut left, &mut right) } else { (&mut right, &mut left) };
        behind.push(write);
        (head, state) = (ahead.pop().unwrap_or(0), next);
    }
    (steps, left, head, right)
}

#[test]
fn encoded_machines_halt_with_the_simulators_tape() {
    for (text, input, published_steps) in [
        ("1RB1LB_1LA1RZ", "", Some(6)),
        ("1RB1RZ_1LB0RC_1LC1LA", "", Some(21)),
        ("1RB1LB_1LA0LC_1RZ1LD_1RD0RA", "", Some(107)),
        ("1RB2LB1RZ_2LA2RB1LB", "", Some(38)),
        ("---0RA", "1110", None),
        ("------2RB_1RB0LC2RZ_0LC1LC2RB", "21012", None),
    ] {
        let machine: TuringMachine = text.parse().unwrap();
        let (steps, left, head, right) = simulate(&machine, input);
        assert_eq!(published_steps.unwrap_or(steps), steps);
        let binders: String = (0..machine.table[0].len()).map(|i| format!(r"\s{i}.")).collect();
        let symbol = |symbol: u8| format!("({binders}s{symbol})");
        let list = |cells: Vec<u8>| {
            cells
                .into_iter()
                .fold(r"(\n c.n)".into(), |rest, cell| format!(r"(\n c.c {} {rest})", symbol(cell)))
        };
        let tape = format!(r"\p.p {} {} {}", list(left), symbol(head), list(right));
        let normal = |term: Term| normalize::by_need(&term, &Limits::default()).unwrap();
        assert_eq!(normal(machine.encode(input).unwrap()), tape.parse().unwrap(), "{text}");
        assert_eq!(
            normal(machine.encode_counting(input).unwrap()),
            format!("{tape} {steps}").parse().unwrap()
        );
    }
}

#[test]
fn the_counter_needs_more_space_for_more_time_on_the_same_tape() {
    let [few, more, most] = [4, 8, 16].map(|n| cost_of(counter(n)));
    assert!(few.size == more.size && more.size == most.size);
    assert!(few.iam_space.to_u64() < more.iam_space.to_u64());
    assert!(more.iam_space.to_u64() < most.iam_space.to_u64());
}

#[test]
fn a_malformed_machine_gets_a_caret_under_the_fault() {
    for (text, column, message) in [
        ("1RB1XB_1LA1RZ", 5, "expected L or R"),
        ("1RB1LB_2LA1RZ", 8, "symbol from 0 to 1"),
        ("1RB1LC_1LA1RZ", 6, "state from A to B"),
        ("1RB1LB_1LA", 8, "needs 2 entries"),
        ("1RB1LB_1LA1R", 11, "incomplete"),
        ("1RB1LB_1LAé", 11, "unexpected"),
        ("1RA1LA_", 8, "needs 2 entries"),
        ("", 1, "needs 1 entries"),
    ] {
        let error = text.parse::<TuringMachine>().unwrap_err();
        assert!(error.message().contains(message), "{error}");
        assert_eq!(error.location(), Some((1, column)), "{error}");
    }
    let error = "1RZ1RZ".parse::<TuringMachine>().unwrap().encode("10é").unwrap_err();
    assert_eq!(error.location(), Some((1, 3)));
}
