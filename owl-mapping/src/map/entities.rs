//! The variable that stands for each entity. A punned name has one for each of its kinds.

use relowl_reasoner::{Term, Type};

use super::Mapping;
use crate::model::{EntityKind, Name, Property};

#[derive(Clone, Copy)]
struct Entry {
    kind: EntityKind,
    name: Name,
    term: Term,
    /// The name's previous entry, numbered from 1.
    pun: u32,
}

pub(crate) struct Entities {
    /// By name: its latest entry, numbered from 1.
    latest: Vec<u32>,
    entries: Vec<Entry>,
}

impl Entities {
    pub(super) fn new(names: usize) -> Self {
        Self { latest: vec![0; names], entries: Vec::new() }
    }

    #[inline]
    pub fn get(&self, kind: EntityKind, name: Name) -> Option<Term> {
        let mut number = self.latest[name.0 as usize];
        loop {
            let entry = self.entries.get((number as usize).wrapping_sub(1))?;
            if entry.kind == kind {
                return Some(entry.term);
            }
            number = entry.pun;
        }
    }

    pub(super) fn insert(&mut self, kind: EntityKind, name: Name, term: Term) -> Term {
        let latest = &mut self.latest[name.0 as usize];
        self.entries.push(Entry { kind, name, term, pun: *latest });
        *latest = self.entries.len() as u32;
        term
    }

    /// In the order of their first use.
    pub fn iter(&self) -> impl Iterator<Item = (EntityKind, Name, Term)> {
        self.entries.iter().map(|entry| (entry.kind, entry.name, entry.term))
    }

    pub fn of_kind(&self, wanted: EntityKind) -> impl Iterator<Item = (Name, Term)> {
        self.iter().filter(move |&(kind, ..)| kind == wanted).map(|(_, name, term)| (name, term))
    }
}

impl Mapping<'_> {
    /// The variable for an entity, unless it is the top or the bottom of its kind.
    #[inline]
    pub(super) fn entity(
        &mut self,
        kind: EntityKind,
        name: Name,
        of_type: Type,
        [top, bottom]: [Name; 2],
    ) -> Term {
        self.entities.get(kind, name).unwrap_or_else(|| {
            let terms = &mut self.problem.terms;
            match name {
                _ if name == top => terms.universe(of_type),
                _ if name == bottom => terms.empty(of_type),
                _ => self.entities.insert(kind, name, terms.variable(of_type)),
            }
        })
    }

    pub fn individual(&mut self, name: Name) -> Term {
        self.entities.get(EntityKind::Individual, name).unwrap_or_else(|| {
            let terms = &mut self.problem.terms;
            let term = if self.ontology.names.is_anonymous(name) {
                terms.variable(Type::ATOM)
            } else {
                terms.name()
            };
            self.entities.insert(EntityKind::Individual, name, term)
        })
    }

    pub(super) fn property(&mut self, property: Property) -> Term {
        let extremes = [Name::TOP_PROPERTY, Name::BOTTOM_PROPERTY];
        let relation = self.entity(EntityKind::ObjectProperty, property.name, Type::RELATION, extremes);
        if property.inverse { self.problem.terms.transpose(relation) } else { relation }
    }

    pub(super) fn data_property(&mut self, name: Name) -> Term {
        let extremes = [Name::TOP_DATA_PROPERTY, Name::BOTTOM_DATA_PROPERTY];
        self.entity(EntityKind::DataProperty, name, Type::VALUE_RELATION, extremes)
    }
}
