//! The names of the rewriting rules and of the machines' transitions.

/// A principal transition has the name of the rewriting rule that it implements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Rule {
    /// Passes a cut. The BAM's only search transition.
    Sea1,
    /// Passes a subtraction on an uncut variable, and forks.
    Sea2,
    /// Passes a dereliction on an uncut variable.
    Sea3,
    /// Enters an abstraction.
    Sea4,
    /// Enters a box.
    Sea5,
    /// Ends a job on an uncut variable.
    Sea6,
    /// Passes a par on an uncut variable.
    Sea7,
    /// Enters a pair, and forks.
    Sea8,
    Axm1,
    Axm2,
    Lolli,
    Tensor,
    Axe1,
    Axe2,
    Bang,
    /// Erases a cut on an unused variable. No machine does.
    W,
}

impl Rule {
    pub(crate) const SEARCH: [Rule; 8] = [
        Rule::Sea1,
        Rule::Sea2,
        Rule::Sea3,
        Rule::Sea4,
        Rule::Sea5,
        Rule::Sea6,
        Rule::Sea7,
        Rule::Sea8,
    ];
    pub(crate) const PRINCIPAL: [Rule; 7] =
        [Rule::Axm1, Rule::Axm2, Rule::Lolli, Rule::Tensor, Rule::Axe1, Rule::Axe2, Rule::Bang];

    pub(crate) fn is_principal(self) -> bool {
        Rule::PRINCIPAL.contains(&self)
    }
}

impl crate::run::Rule for Rule {
    const NAMES: &'static [&'static str] = &[
        "sea1", "sea2", "sea3", "sea4", "sea5", "sea6", "sea7", "sea8", "axm1", "axm2", "lolli",
        "tensor", "axe1", "axe2", "bang", "w",
    ];

    fn index(self) -> usize {
        self as usize
    }
}
