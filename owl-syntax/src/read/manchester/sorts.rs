//! Whether a name is about objects or about data values.
//!
//! `p some X` is written the same for an object property with a class and for a data property with a
//! datatype. Declarations decide. Failing those, use decides, and failing that the name is about objects.

use foldhash::{HashMap, HashSet};

use crate::model::{BUILT_IN, EntityKind, Name, Names, Ontology};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Object,
    Data,
}

/// One IRI may be both a property and a type, and its two sorts are independent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    Property,
    /// A class or a datatype.
    Type,
    Individual,
}

impl Role {
    pub fn of(kind: EntityKind) -> Self {
        match kind {
            EntityKind::Class | EntityKind::Datatype => Self::Type,
            EntityKind::Individual => Self::Individual,
            _ => Self::Property,
        }
    }
}

#[derive(Default)]
pub(super) struct Sorts {
    /// `None` for a name that is declared with both sorts.
    known: HashMap<(Role, Name), Option<Sort>>,
    /// The names that were taken to be about objects for want of evidence.
    guessed: Vec<(Role, Name)>,
    /// Names that were guessed at together. If one turns out to be about data, all are.
    groups: Vec<Vec<(Role, Name)>>,
    declared: HashSet<(Role, Name)>,
}

impl Sorts {
    pub fn declared_in(ontology: &Ontology) -> Self {
        Self::of(&ontology.declarations)
    }

    pub fn of(entities: &[(EntityKind, Name)]) -> Self {
        let mut sorts = Self::default();
        for &(kind, name) in entities.iter().chain(&BUILT_IN) {
            sorts.declared.insert((Role::of(kind), name));
            if let Some((role, sort)) = classify(kind) {
                let entry = sorts.known.entry((role, name)).or_insert(Some(sort));
                *entry = entry.filter(|&other| other == sort);
            }
        }
        sorts
    }

    pub fn get(&self, role: Role, name: Name, names: &Names) -> Option<Sort> {
        let is_datatype = role == Role::Type && is_standard_datatype(&names[name]);
        match self.known.get(&(role, name)) {
            Some(&sort) => sort.filter(|&sort| !is_datatype || sort == Sort::Data),
            None => is_datatype.then_some(Sort::Data),
        }
    }

    pub fn knows(&self, role: Role, name: Name) -> bool {
        self.known.contains_key(&(role, name))
    }

    pub fn is_declared(&self, role: Role, name: Name) -> bool {
        self.declared.contains(&(role, name))
    }

    /// Records that these names, whose sorts are not known, stand where they must have the same one.
    pub fn group(&mut self, mut names: Vec<(Role, Name)>) {
        names.retain(|key| !self.known.contains_key(key));
        if names.len() > 1 {
            self.groups.push(names);
        }
    }

    /// Records a use. One about objects may rest on a guess, so it proves nothing.
    pub fn note(&mut self, role: Role, name: Name, sort: Sort) {
        match sort {
            Sort::Data => _ = self.known.entry((role, name)).or_insert(Some(sort)),
            Sort::Object if !self.knows(role, name) => self.guessed.push((role, name)),
            Sort::Object => {}
        }
    }

    /// Learns from the first `count` axioms, which other documents gave.
    pub fn learn_from(&mut self, ontology: &Ontology, count: usize) {
        if self.guessed.is_empty() {
            return;
        }
        for (axiom, _) in &ontology.axioms[..count] {
            ontology.signature(axiom, |kind, name| {
                if let Some((role, Sort::Data)) = classify(kind) {
                    self.note(role, name, Sort::Data);
                }
            });
        }
    }

    /// Forgets the guesses, and says whether what was learned later overturns any.
    pub fn take_wrong_guess(&mut self) -> bool {
        self.spread();
        std::mem::take(&mut self.guessed).iter().any(|key| self.known.contains_key(key))
    }

    /// Follows the groups to their ends, so that a long chain of names costs one more reading and not one each.
    fn spread(&mut self) {
        let mut groups = std::mem::take(&mut self.groups);
        let mut groups_of: HashMap<(Role, Name), Vec<usize>> = HashMap::default();
        let mut pending = Vec::new();
        for (index, group) in groups.iter().enumerate() {
            group.iter().for_each(|&key| groups_of.entry(key).or_default().push(index));
            pending.extend(group.iter().any(|key| self.known.contains_key(key)).then_some(index));
        }
        while let Some(index) = pending.pop() {
            for (role, name) in std::mem::take(&mut groups[index]) {
                self.note(role, name, Sort::Data);
                pending.extend(groups_of.remove(&(role, name)).unwrap_or_default());
            }
        }
    }
}

fn classify(kind: EntityKind) -> Option<(Role, Sort)> {
    match kind {
        EntityKind::Class => Some((Role::Type, Sort::Object)),
        EntityKind::Datatype => Some((Role::Type, Sort::Data)),
        EntityKind::ObjectProperty => Some((Role::Property, Sort::Object)),
        EntityKind::DataProperty => Some((Role::Property, Sort::Data)),
        EntityKind::AnnotationProperty | EntityKind::Individual => None,
    }
}

pub(super) fn is_standard_datatype(iri: &str) -> bool {
    iri.strip_prefix("http://www.w3.org/").and_then(|rest| rest.split_once('#')).is_some_and(|parts| {
        matches!(
            parts,
            ("2001/XMLSchema", _)
                | ("2000/01/rdf-schema", "Literal")
                | ("2002/07/owl", "real" | "rational")
                | (
                    "1999/02/22-rdf-syntax-ns",
                    "PlainLiteral" | "XMLLiteral" | "langString" | "HTML" | "JSON"
                )
        )
    })
}
