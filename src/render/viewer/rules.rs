//! Each transition in a sentence.

type Sentences = &'static [(&'static str, &'static str)];

const IAM: Sentences = &[
    (
        "dot1",
        "The token enters the function of an application. It pushes a • on the tape, to remember that there was an argument, but not which.",
    ),
    (
        "dot2",
        "A • on the tape says that this abstraction has an argument. The token pops it and enters the body.",
    ),
    (
        "var",
        "The head variable is found. The token puts its position on the tape and turns ↑ at its binder, to look for the argument that would replace it.",
    ),
    (
        "dot3",
        "The • on the tape says that this argument belongs to an abstraction already passed. The token pops it and leaves the application.",
    ),
    (
        "dot4",
        "The token leaves the body of an abstraction. It pushes a •, so that it will skip that abstraction's argument.",
    ),
    (
        "arg",
        "The argument is found. The position that asked for it moves from the tape to the log, and the token turns ↓ into the argument.",
    ),
    (
        "bt1",
        "Backtracking starts. The search must go on from the variable that this argument stands for, so its position moves from log to tape, and the token turns ↓.",
    ),
    (
        "bt2",
        "The latest backtracking ends, at the binder of the variable on the tape. The token pops that position, restores its log, and goes ↑ from the variable.",
    ),
    ("es", "The token enters the body of an explicit substitution."),
    ("es2", "The token leaves the body of an explicit substitution."),
    (
        "var2",
        "This variable is bound by an explicit substitution, so no search is needed. The token logs its position and enters the content.",
    ),
    (
        "var3",
        "The token leaves the content of an explicit substitution. It pops the log and returns to the variable that asked for it.",
    ),
];

const JAM: Sentences = &[
    (
        "var",
        "The head variable is found. The token puts its position on the tape, with the whole log, and turns ↑ at its binder to look for the argument.",
    ),
    (
        "jmp",
        "Where the λIAM would backtrack, the token jumps to the variable on top of the log, and restores that variable's log.",
    ),
    (
        "lam",
        "This abstraction has no argument, so it is part of the normal form. The token enters its body.",
    ),
    (
        "ask",
        "No argument replaces the variable on the tape: it is a head of the normal form. The token jumps to the next head that has an argument left, and looks ↑ for that argument with an o on its tape.",
    ),
];

const PAM: Sentences = &[
    (
        "var",
        "The head variable is found. The token puts its position on the tape, follows one pointer of the history for each argument that it leaves, and turns ↑ at the binder.",
    ),
    (
        "arg",
        "The argument is found. The variable on the tape joins the history, with the old index; the index now points to that entry, and the token turns ↓.",
    ),
    (
        "jmp",
        "The token jumps from this argument to the variable that the index points to in the history, and the index goes down by one.",
    ),
];

const KAM: Sentences = &[
    (
        "app",
        "The machine enters the function of an application, and pushes the argument on the stack as a closure, with the current environment.",
    ),
    (
        "abs",
        "A β-step. The machine pops a closure, binds the abstraction's variable to it in the environment, and enters the body.",
    ),
    (
        "var",
        "The machine looks the variable up in the environment, and hops straight to its argument, with that closure's environment.",
    ),
    (
        "lam",
        "This abstraction has no argument, so it is part of the normal form. The machine binds a fresh variable, and enters the body.",
    ),
    (
        "head",
        "This variable is fresh or free: a head of the normal form. The closures on the stack are its arguments, and join those that wait. The machine enters the first of them.",
    ),
];

const HAM: Sentences = &[
    (
        "dot1",
        "The token enters the function of an application, and pushes the argument on the tape as a closure, with the current log and environment.",
    ),
    (
        "dot2",
        "The token pops a closure, binds the abstraction's variable to it in the environment, and enters the body.",
    ),
    (
        "var",
        "The token does as the λJAM: it puts the variable's position on the tape and turns ↑ at its binder, to search for the argument.",
    ),
    (
        "hop",
        "The token does as the KAM: it hops straight to the variable's argument, found in the environment, and logs the variable's position.",
    ),
    (
        "dot3",
        "The closure on the tape belongs to an abstraction already passed. The token pops it and leaves the application.",
    ),
    (
        "dot4",
        "The token leaves the body of an abstraction, and moves its variable's closure from the environment back to the tape.",
    ),
    (
        "jmp",
        "The token jumps from this argument to the variable on top of the log, and restores that variable's log and environment.",
    ),
];

const LINEAR: Sentences = &[
    (
        "at1",
        "The token enters the function of an application, and pushes @ to remember that there was an argument.",
    ),
    (
        "at2",
        "The @ on the stack says that this abstraction has an argument. The token pops it and enters the body.",
    ),
    (
        "var",
        "The head variable is found. The token pushes it and turns ↑ at its binder, to look for its argument.",
    ),
    (
        "lam1",
        "The token leaves the body of an abstraction. It pushes λ, so that it will skip that abstraction's argument.",
    ),
    (
        "lam2",
        "The λ on the stack says that this argument belongs to an abstraction already passed. The token pops it and leaves the application.",
    ),
    (
        "arg",
        "The argument is found. The token pops the variable that asked for it, and turns ↓ into the argument.",
    ),
    (
        "bt1",
        "Backtracking starts. This argument stands for a variable, so the token pushes b and turns ↓ into the function to find it.",
    ),
    (
        "bt2",
        "Backtracking ends. The token pops b, and goes ↑ from the only occurrence of this abstraction's variable.",
    ),
];

const NET: Sentences = &[
    (
        "ax",
        "The token crosses an axiom, from one conclusion to the other. Its stacks do not change.",
    ),
    ("cut", "The token crosses a cut, from one premise to the other. Its stacks do not change."),
    (
        "tensor",
        "The token crosses the tensor of an application. Between function and result it pushes or pops p; between function and box, a signature is on top.",
    ),
    (
        "par",
        "The token crosses the par of an abstraction. It pops p to enter the body, and pushes p on leaving it; to or from the variable, a signature is on top.",
    ),
    (
        "der",
        "The token crosses a dereliction: an occurrence of a variable. Going down it pushes □; going up it pops it.",
    ),
    (
        "contr",
        "The token crosses a contraction. Going down it marks the top signature with the side that it came from, l or r; going up it removes that mark and follows it.",
    ),
    (
        "box",
        "The token crosses the principal door of a box. Entering, the top signature moves to the boxes stack; leaving, it moves back.",
    ),
    (
        "door",
        "The token crosses an auxiliary door. Leaving the box, the top of the boxes stack is paired with the top signature; entering, the pair is split again.",
    ),
];

const TYPED: Sentences = &[
    (
        "dot1",
        "At a T-@ rule, the token moves up to the function's premise, to the same ⋆ on the right of its arrow.",
    ),
    (
        "dot2",
        "The token's ⋆ is on the right of the arrow of a T-λ rule, so it moves up to the same ⋆ in the type of the body.",
    ),
    (
        "var",
        "At an axiom, the token moves down to the T-λ rule that binds the variable, into this axiom's leaf on the left of the arrow.",
    ),
    (
        "dot3",
        "The token's ⋆ is on the right of the function's arrow, so it moves down to the same ⋆ in the conclusion of the T-@ rule.",
    ),
    (
        "dot4",
        "The token moves down through a T-λ rule, to the same ⋆ on the right of the new arrow.",
    ),
    (
        "arg",
        "The token's ⋆ is in a leaf on the left of the function's arrow, so it crosses to the premise that gives the argument this leaf's type.",
    ),
    (
        "bt1",
        "Backtracking starts. The token crosses from a premise of the argument to the matching leaf on the left of the function's arrow.",
    ),
    (
        "bt2",
        "Backtracking ends. The token's ⋆ is in a leaf on the left of the arrow of a T-λ rule, so it moves up to that leaf's axiom.",
    ),
];

const ESC: Sentences = &[
    ("sea1", "Search. A cut moves into the context, where it waits for a use of its variable."),
    (
        "sea2",
        "Search. No cut binds the variable of this subtraction, so it moves into the context, and the job forks: one for its value, one for the rest.",
    ),
    (
        "sea3",
        "Search. No cut binds the variable of this dereliction, so it moves into the context.",
    ),
    ("sea4", "Search. The job enters the body of an abstraction."),
    ("sea5", "Search. The job enters a box."),
    ("sea6", "Search. No cut binds this variable, so it fills its hole and the job ends."),
    ("sea7", "Search. No cut binds the variable of this par, so it moves into the context."),
    ("sea8", "Search. The job enters a pair and forks, one job for each side."),
    (
        "axm1",
        "A multiplicative variable is replaced by the value that is cut on it. That was its only use, so the cut is gone.",
    ),
    (
        "axm2",
        "The value cut on a multiplicative variable is itself a variable, which takes its place in a subtraction or a par. The cut is gone.",
    ),
    (
        "lolli",
        "An abstraction meets a subtraction, as in a β-step. Two cuts take their place: the argument on the bound variable, and the body's value on the result.",
    ),
    ("tensor", "A pair meets a par. Two cuts take their place, one for each side of the pair."),
    (
        "axe1",
        "An exponential variable is replaced by a copy of the value that is cut on it. The cut stays, for other uses.",
    ),
    (
        "axe2",
        "The value cut on an exponential variable is itself a variable, which takes its place in a dereliction. The cut stays.",
    ),
    (
        "bang",
        "A box meets a dereliction. A copy of the box is opened, and its value is cut on the dereliction's variable. The box stays, for other uses.",
    ),
    ("w", "A cut on an exponential variable that nothing uses is erased, with its value."),
];

/// What `rule` does on `machine`. A machine shares the sentences of the one that it refines.
pub(super) fn sentence(machine: &str, rule: &str) -> Option<&'static str> {
    let tables: &[Sentences] = match machine {
        "iam" => &[IAM],
        "jam" => &[JAM, IAM],
        "pam" => &[PAM, JAM, IAM],
        "ham" => &[HAM, IAM],
        "kam" => &[KAM],
        "linear-iam" => &[LINEAR],
        "net-iam" => &[NET],
        "siam" | "tiam" => &[TYPED],
        "sesame" | "bam" | "good" => &[ESC],
        _ => &[],
    };
    tables.iter().copied().flatten().find(|(name, _)| *name == rule).map(|&(_, sentence)| sentence)
}

/// The rule's label in the papers.
pub(super) fn symbol(rule: &str) -> String {
    match rule {
        "lolli" => "⊸".into(),
        "tensor" => "⊗".into(),
        "bang" => "!".into(),
        "at1" | "at2" => rule.replace("at", "@"),
        _ => rule.replace("dot", "•").replace("lam", "λ"),
    }
}

/// What the initial state is.
pub(super) fn start(machine: &str) -> &'static str {
    match machine {
        "kam" => "The machine starts at the root, with an empty environment and stack.",
        "siam" | "tiam" => {
            "The token starts on the ⋆ of the conclusion, looking at the rule above."
        }
        "net-iam" => "The token enters the net by its output.",
        "sesame" => "The context is empty, and the pool holds one job: the whole term.",
        "bam" => "The context is empty, and the whole term is active.",
        "good" => "No cut has been eliminated yet.",
        _ => "The token starts at the root, going ↓ in search of the head variable.",
    }
}

/// Why `machine` stands still while a slower one moves.
pub(super) fn waiting(machine: &str) -> &'static str {
    match machine {
        "jam" => "It has jumped, and waits here while the λIAM backtracks to the same variable.",
        "kam" => "It has hopped, and waits here while the others search for the same argument.",
        _ => "",
    }
}

#[cfg(test)]
mod tests {
    use crate::machine::{HamRule, IamRule, JamRule, KamRule};
    use crate::run::Rule;

    #[test]
    fn every_rule_of_every_machine_has_a_sentence() {
        // A derivation has no explicit substitutions, whose rules come last.
        let typed = &IamRule::NAMES[..IamRule::Es.index()];
        let machines = [
            ("iam", IamRule::NAMES),
            ("jam", JamRule::NAMES),
            ("pam", JamRule::NAMES),
            ("kam", KamRule::NAMES),
            ("ham", HamRule::NAMES),
            ("linear-iam", crate::machine::LinearRule::NAMES),
            ("siam", typed),
            ("tiam", typed),
            ("net-iam", crate::net::NetRule::NAMES),
            ("sesame", crate::esc::Rule::NAMES),
            ("bam", crate::esc::Rule::NAMES),
            ("good", crate::esc::Rule::NAMES),
        ];
        for (machine, rules) in machines {
            for rule in rules {
                assert!(super::sentence(machine, rule).is_some(), "{rule} of {machine}");
            }
        }
    }
}
