//! What is known about each name, as a set of bits.

use std::ops::{BitAnd, BitOr, BitOrAssign, Index, IndexMut};

use super::reserved;
use crate::model::{Name, Names};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Traits(u32);

impl Traits {
    pub const NONE: Self = Self(0);

    // Known from the name alone.
    pub const BLANK: Self = Self(1);
    /// In a namespace of RDF, RDFS, OWL or SWRL.
    pub const RESERVED: Self = Self(1 << 1);
    /// Reserved, but defined by none of them.
    pub const UNKNOWN: Self = Self(1 << 2);
    /// Reserved for writing axioms, so that it cannot be a property in one.
    pub const SYNTAX: Self = Self(1 << 3);
    pub const FACET: Self = Self(1 << 4);
    /// From a vocabulary that is used for metadata without being declared.
    pub const METADATA: Self = Self(1 << 5);

    // Kinds, declared or inferred.
    pub const CLASS: Self = Self(1 << 6);
    pub const DATATYPE: Self = Self(1 << 7);
    pub const INDIVIDUAL: Self = Self(1 << 8);
    pub const OBJECT: Self = Self(1 << 9);
    pub const DATA: Self = Self(1 << 10);
    pub const ANNOTATION: Self = Self(1 << 11);
    pub const VARIABLE: Self = Self(1 << 12);
    /// An ontology, an annotated axiom or the like: what is said about it is metadata.
    pub const DOCUMENTARY: Self = Self(1 << 13);

    // Evidence for the kinds.
    /// [`Self::OBJECT`] or [`Self::DATA`] was declared.
    pub const DECLARED: Self = Self(1 << 14);
    /// Typed `rdf:Property`, which leaves the kind open.
    pub const PROPERTY: Self = Self(1 << 15);
    pub const USED_AS_CLASS: Self = Self(1 << 16);
    pub const HAS_NODES: Self = Self(1 << 17);
    pub const HAS_LITERALS: Self = Self(1 << 18);
    /// A property that some axiom other than an assertion mentions.
    pub const CONSTRAINED: Self = Self(1 << 19);
    /// Constrained in a way that OWL does not offer for annotation properties.
    pub const RESTRICTED: Self = Self(1 << 20);
    pub const LOOKS_OBJECT: Self = Self(1 << 21);
    pub const LOOKS_DATA: Self = Self(1 << 22);

    /// A class that has a subclass or a superclass, or is disjoint from another.
    pub const IN_HIERARCHY: Self = Self(1 << 23);

    // Progress.
    /// A node whose axiom has been made.
    pub const DONE: Self = Self(1 << 24);
    /// An unknown term that has been reported.
    pub const DIAGNOSED: Self = Self(1 << 25);
    /// A property that has been counted as undeclared.
    pub const COUNTED: Self = Self(1 << 26);
    /// An annotated axiom whose triple has been looked at.
    pub const RESTATED: Self = Self(1 << 31);

    pub const LOGICAL: Self = Self(Self::OBJECT.0 | Self::DATA.0);

    /// Whether the two have a trait in common.
    #[inline]
    pub fn has(self, any: Self) -> bool {
        self.0 & any.0 != 0
    }

    pub fn remove(&mut self, traits: Self) {
        self.0 &= !traits.0;
    }

    /// These traits if `condition` holds, or else none.
    #[inline]
    pub fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::NONE }
    }

    /// Whether the assertions of a property are annotations, whatever else is said about it.
    #[inline]
    pub fn only_annotates(self) -> bool {
        self.has(Self::ANNOTATION) && !self.has(Self::DECLARED)
    }
}

impl BitOr for Traits {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Traits {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOrAssign for Traits {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

/// The traits of every name.
pub(super) struct Table(Vec<Traits>);

impl Table {
    pub fn new(names: &Names) -> Self {
        Self((0..names.len() as u32).map(Name).map(|name| reserved::traits(name, &names[name])).collect())
    }

    /// Adds a trait, and tells whether it is new.
    pub fn insert(&mut self, name: Name, traits: Traits) -> bool {
        let is_new = !self[name].has(traits);
        self[name] |= traits;
        is_new
    }
}

impl Index<Name> for Table {
    type Output = Traits;

    #[inline]
    fn index(&self, name: Name) -> &Traits {
        &self.0[name.0 as usize]
    }
}

impl IndexMut<Name> for Table {
    #[inline]
    fn index_mut(&mut self, name: Name) -> &mut Traits {
        &mut self.0[name.0 as usize]
    }
}
