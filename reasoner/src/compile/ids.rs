//! The dense ids that compiled rules and the search share.

use std::ops::Not;

/// An object: a constant of the problem, or a Skolem term that the search made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Element(pub u32);

/// A set of objects or its complement, which `!` gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Set(pub u32);

/// A binary relation or its transpose.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Role(pub u32);

impl Element {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Set {
    pub const UNIVERSE: Set = Set(0);
    pub const EMPTY: Set = Set(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The index that a set shares with its complement.
    pub fn base(self) -> usize {
        self.index() / 2
    }

    pub fn is_complement(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn uncomplemented(self) -> Set {
        Set(self.0 & !1)
    }
}

impl Not for Set {
    type Output = Set;

    fn not(self) -> Set {
        Set(self.0 ^ 1)
    }
}

impl Role {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The index that a role shares with its transpose.
    pub fn base(self) -> usize {
        self.index() / 2
    }

    pub fn transposed(self) -> Role {
        Role(self.0 ^ 1)
    }

    pub fn is_transposed(self) -> bool {
        self.0 & 1 == 1
    }
}
