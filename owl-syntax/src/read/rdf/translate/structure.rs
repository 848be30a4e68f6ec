//! The triples that are parts of expressions, lists and the like, by subject.

use std::cell::Cell;

use foldhash::HashMap;

use crate::model::{Name, Ontology};
use crate::read::rdf::graph::{Term, Triple};

const NONE: u32 = u32::MAX;

/// How many of a node's entries are searched for one that is repeated. A well-formed node has fewer.
const RECENT: usize = 16;

pub(super) struct Structure {
    /// For each name, its latest entry.
    latest: Vec<u32>,
    entries: Vec<Entry>,
    /// The nodes with a part that is not among their entries, and its predicate if it has one.
    pub damage: HashMap<Name, Option<Name>>,
}

pub(super) struct Entry {
    pub predicate: Name,
    pub object: Term,
    /// The position of the triple in the graph.
    pub triple: u32,
    /// The entry before this one with the same subject.
    previous: u32,
    pub is_consumed: Cell<bool>,
}

impl Structure {
    pub fn new(names: usize) -> Self {
        Self { latest: vec![NONE; names], entries: Vec::new(), damage: HashMap::default() }
    }

    /// Adds a triple and tells so, unless it repeats one, as each graph of a dataset may.
    pub fn add(&mut self, position: usize, triple: Triple, ontology: &Ontology) -> bool {
        let is_same = |entry: &Entry| {
            entry.predicate == triple.predicate && entry.object.is_like(triple.object, ontology)
        };
        if self.of(triple.subject).take(RECENT).any(is_same) {
            return false;
        }
        let previous =
            std::mem::replace(&mut self.latest[triple.subject.0 as usize], self.entries.len() as u32);
        let Triple { predicate, object, .. } = triple;
        self.entries.push(Entry {
            predicate,
            object,
            triple: position as u32,
            previous,
            is_consumed: false.into(),
        });
        true
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The entries with this subject, latest first.
    pub fn of(&self, node: Name) -> impl Iterator<Item = &Entry> {
        let first = self.entries.get(self.latest[node.0 as usize] as usize);
        std::iter::successors(first, |entry| self.entries.get(entry.previous as usize))
    }

    /// An object of `node predicate`, which stays unconsumed.
    pub fn peek(&self, node: Name, predicate: Name) -> Option<Term> {
        self.of(node).find(|entry| entry.predicate == predicate).map(|entry| entry.object)
    }

    pub fn has_type(&self, node: Name, class: Name) -> bool {
        self.of(node).any(|entry| entry.predicate == Name::TYPE && entry.object == class.into())
    }

    /// The members of a list as far as it is well formed, which stay unconsumed.
    pub fn peek_list(&self, head: Term) -> impl Iterator<Item = Term> {
        self.cells(head).map_while(|cell| self.peek(cell, Name::FIRST))
    }

    /// The cells of a list. It stops soon after it has gone round a cycle (Brent's method).
    pub fn cells(&self, head: Term) -> impl Iterator<Item = Name> {
        let (mut marker, mut count) = (None, 0_u32);
        std::iter::successors(head.node(), |&cell| self.peek(cell, Name::REST)?.node()).take_while(
            move |&cell| {
                let is_new = marker != Some(cell);
                count += 1;
                if count.is_power_of_two() {
                    marker = Some(cell);
                }
                is_new && cell != Name::NIL
            },
        )
    }

    pub fn consume_all(&self, node: Name) {
        self.of(node).for_each(|entry| entry.is_consumed.set(true));
    }
}
