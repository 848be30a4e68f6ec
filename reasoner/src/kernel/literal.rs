//! Boolean variables, and why they have their values.

use std::ops::Not;

use super::clauses::ClauseId;

/// A Boolean variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Literal(pub u32);

impl Literal {
    pub const TRUE: Literal = Literal(0);
    pub const FALSE: Literal = Literal(1);

    pub fn positive(variable: usize) -> Self {
        Self(2 * variable as u32)
    }

    pub fn variable(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_negative(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        Literal(self.0 ^ 1)
    }
}

/// The constraint that a step of reasoning rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Why(pub u32);

impl Why {
    /// No constraint: the step follows from what the operators mean.
    pub const CALCULUS: Why = Why(u32::MAX);

    pub fn constraint(self) -> Option<usize> {
        (self != Self::CALCULUS).then_some(self.0 as usize)
    }
}

/// Why a literal is true: the true literals that it follows from, and by what.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Reason {
    Decision,
    /// A rule that holds of all elements. An unused premise is [`Literal::TRUE`].
    Rule(Why, [Literal; 2]),
    /// The same, with its premises in `Kernel::premises`.
    LongRule(Why, u32, u32),
    /// An input fact, or a step that holds only of these very elements.
    Particular(Why, u32, u32),
    /// The element with this number was made to be the witness of the premise.
    Witness(Literal, u32),
    Clause(ClauseId),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Variable<A> {
    pub atom: A,
    pub reason: Reason,
    pub level: u32,
    /// Its place on the trail.
    pub position: u32,
    /// Its index among those with watches and a score; 0 until it occurs in a clause, as most variables never do.
    pub(super) watched: u32,
    /// Whether it was true when it was last assigned.
    pub phase: bool,
    /// Whether conflict analysis has it in hand.
    pub(super) seen: bool,
    /// Whether some conflict has rested on its being fixed at level zero.
    pub(super) used: bool,
}
