//! What variables stand for, and how the variable of an atom is found: through one small hash table for each element.
//!
//! Rules work on one element at a time, so its table stays in the cache where a global one would not.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::Witnesses;
use crate::compile::{Element, Role, Set, Why};
use crate::kernel::Literal;
use crate::room::make_room;

/// The ground statement that a variable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Atom {
    /// Nothing that a rule fires on.
    Proposition,
    /// The set is never a complement.
    Member(Element, Set),
    /// The role is never a transpose.
    Edge(Element, Role, Element),
    /// An edge to the data value with this index.
    Value(Element, Role, u32),
    /// The smaller element comes first.
    Equal(Element, Element),
}

/// A true membership of a known element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fact {
    pub set: Set,
    pub literal: Literal,
}

/// Keys below this are sets. Those from here on are groups of disjoint sets, then hashes of other atoms.
const GROUP_KEYS: u32 = 1 << 30;
const HASHED_KEYS: u32 = 1 << 31;
const SMALLEST_TABLE: u32 = 8;

/// A vacant slot holds [`Literal::TRUE`].
#[derive(Clone, Copy)]
struct Slot {
    key: u32,
    literal: Literal,
}

const VACANT: Slot = Slot { key: 0, literal: Literal::TRUE };

#[derive(Clone, Copy, Default)]
struct Header {
    start: u32,
    capacity: u32,
    length: u32,
}

/// Open addressing, with all tables in one vector.
#[derive(Default)]
pub(super) struct AtomIndex {
    headers: Vec<Header>,
    slots: Vec<Slot>,
    /// By the logarithm of their capacity: the tables that were outgrown.
    spare: [Vec<u32>; 32],
}

impl AtomIndex {
    pub fn add_element(&mut self) {
        self.headers.push(Header::default());
    }

    /// The position of the slot that `is_it` accepts, or else of the vacant one where it would go.
    #[inline]
    fn probe(&self, header: Header, key: u32, is_it: impl Fn(Literal) -> bool) -> usize {
        let mask = header.capacity - 1;
        let mut offset = key.wrapping_mul(0x9E37_79B1) >> mask.leading_zeros();
        loop {
            let position = (header.start + offset) as usize;
            let slot = self.slots[position];
            if slot.literal == Literal::TRUE || slot.key == key && is_it(slot.literal) {
                return position;
            }
            offset = (offset + 1) & mask;
        }
    }

    #[inline]
    fn find(&self, element: Element, key: u32, is_it: impl Fn(Literal) -> bool) -> Option<Literal> {
        let header = self.headers[element.index()];
        if header.length == 0 {
            return None;
        }
        Some(self.slots[self.probe(header, key, is_it)].literal).filter(|&literal| literal != Literal::TRUE)
    }

    fn insert(&mut self, element: Element, key: u32, literal: Literal) {
        let mut header = self.headers[element.index()];
        if 4 * header.length >= 3 * header.capacity {
            header = self.grow(header);
        }
        let position = self.probe(header, key, |_| false);
        self.slots[position] = Slot { key, literal };
        self.headers[element.index()] = Header { length: header.length + 1, ..header };
    }

    fn grow(&mut self, old: Header) -> Header {
        let capacity = (2 * old.capacity).max(SMALLEST_TABLE);
        let start = self.spare[capacity.ilog2() as usize].pop().unwrap_or_else(|| {
            make_room(&mut self.slots, capacity as usize);
            self.slots.resize(self.slots.len() + capacity as usize, VACANT);
            self.slots.len() as u32 - capacity
        });
        let new = Header { start, capacity, length: old.length };
        for position in old.start..old.start + old.capacity {
            let slot = std::mem::replace(&mut self.slots[position as usize], VACANT);
            if slot.literal != Literal::TRUE {
                let position = self.probe(new, slot.key, |_| false);
                self.slots[position] = slot;
            }
        }
        if old.capacity > 0 {
            self.spare[old.capacity.ilog2() as usize].push(old.start);
        }
        new
    }

    /// The membership that last took `element`'s one place in a group of disjoint sets.
    pub fn group_member(&self, element: Element, group: Why) -> Option<Literal> {
        self.find(element, GROUP_KEYS | group.0, |_| true)
    }

    pub fn set_group_member(&mut self, element: Element, group: Why, literal: Literal) {
        if self.group_member(element, group).is_some() {
            let position = self.probe(self.headers[element.index()], GROUP_KEYS | group.0, |_| true);
            self.slots[position].literal = literal;
        } else {
            self.insert(element, GROUP_KEYS | group.0, literal);
        }
    }
}

impl Atom {
    pub(super) fn edge(from: Element, role: Role, to: Element) -> Self {
        if role.is_transposed() {
            Self::Edge(to, role.transposed(), from)
        } else {
            Self::Edge(from, role, to)
        }
    }

    pub(super) fn equal(left: Element, right: Element) -> Self {
        Self::Equal(left.min(right), left.max(right))
    }

    /// The element whose table holds it, and its key there. The later element has the smaller table.
    fn home(self) -> (Element, u32) {
        let element = match self {
            Self::Edge(left, _, right) | Self::Equal(left, right) => left.max(right),
            Self::Value(element, ..) => element,
            Self::Member(..) | Self::Proposition => unreachable!("not found by hash"),
        };
        (element, HASHED_KEYS | FixedState::default().hash_one(self) as u32)
    }
}

impl Witnesses<'_> {
    /// The literal for `element ∈ set`, if it has ever been needed.
    #[inline]
    pub(super) fn find_member(&self, element: Element, set: Set) -> Option<Literal> {
        let positive = match set.uncomplemented() {
            Set::UNIVERSE => Literal::TRUE,
            base => self.index.find(element, base.0, |_| true)?,
        };
        Some(positive.negated_if(set.is_complement()))
    }

    /// The literal for `element ∈ set`, if it is true.
    #[inline]
    pub(super) fn holds(&self, element: Element, set: Set) -> Option<Literal> {
        self.find_member(element, set).filter(|&literal| self.kernel.is_true(literal))
    }

    #[inline]
    pub(super) fn member(&mut self, element: Element, set: Set) -> Literal {
        self.find_member(element, set).unwrap_or_else(|| {
            let base = set.uncomplemented();
            let literal = self.kernel.fresh_variable(Atom::Member(element, base));
            self.index.insert(element, base.0, literal);
            literal.negated_if(set.is_complement())
        })
    }

    /// The literal for an edge or an equality, if it has ever been needed.
    pub(super) fn find_atom(&self, atom: Atom) -> Option<Literal> {
        let (element, key) = atom.home();
        self.index.find(element, key, |literal| self.kernel.variable(literal).atom == atom)
    }

    /// The literal for an edge or an equality.
    pub(super) fn atom(&mut self, atom: Atom) -> Literal {
        self.find_atom(atom).unwrap_or_else(|| {
            let (element, key) = atom.home();
            let literal = self.kernel.fresh_variable(atom);
            self.index.insert(element, key, literal);
            literal
        })
    }

    /// The element and set of a membership literal.
    pub(super) fn as_member(&self, literal: Literal) -> Option<(Element, Set)> {
        match self.kernel.variable(literal).atom {
            Atom::Member(element, set) => Some((element, if literal.is_negative() { !set } else { set })),
            _ => None,
        }
    }
}
