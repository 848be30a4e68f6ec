//! How each name is declared and used.

use crate::model::{Axiom, BUILT_IN, Class, EntityKind, Name, Ontology, Operand, Range, Source};

/// A set of [`EntityKind`]s.
#[derive(Clone, Copy, Default)]
pub(super) struct Kinds(u8);

impl Kinds {
    pub fn has(self, kind: EntityKind) -> bool {
        self.0 & 1 << kind as u8 != 0
    }

    /// Tells whether the kind is new.
    fn insert(&mut self, kind: EntityKind) -> bool {
        let is_new = !self.has(kind);
        self.0 |= 1 << kind as u8;
        is_new
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Evidence {
    pub declared: Kinds,
    pub used: Kinds,
    /// The kinds for which a use has been listed to be checked.
    listed: Kinds,
    /// Whether an axiom other than a plain assertion mentions the name.
    pub is_constrained: bool,
    pub annotates: bool,
    /// Whether an axiom says something of all the members of the class.
    pub is_bounded: bool,
}

/// The first use of a name as one kind.
pub(super) struct Use {
    pub kind: EntityKind,
    pub name: Name,
    pub source: Source,
}

/// One walk over all axioms, which enters each expression once.
pub(super) struct Survey<'a> {
    ontology: &'a Ontology,
    pub evidence: Vec<Evidence>,
    pub uses: Vec<Use>,
    entered_classes: Vec<bool>,
    entered_ranges: foldhash::HashSet<Operand>,
    operands: Vec<Operand>,
}

impl<'a> Survey<'a> {
    pub fn new(ontology: &'a Ontology) -> Self {
        let mut evidence = vec![Evidence::default(); ontology.names.len()];
        for &(kind, name) in ontology.declarations.iter().chain(&BUILT_IN) {
            evidence[name.0 as usize].declared.insert(kind);
        }
        let entered_classes = vec![false; ontology.expressions().len()];
        let (uses, entered_ranges, operands) = Default::default();
        Self { ontology, evidence, uses, entered_classes, entered_ranges, operands }
    }

    /// `source` is given if the axiom is to be checked, and not just to serve as evidence.
    pub fn axiom(&mut self, axiom: &Axiom, source: Option<Source>) {
        let constrains = !matches!(axiom, Axiom::PropertyAssertion(..) | Axiom::DataAssertion(..));
        match *axiom {
            Axiom::SubClassOf(Class::Named(sub), sup) if sup != Class::Named(Name::THING) => {
                self.evidence[sub.0 as usize].is_bounded = true
            }
            Axiom::EquivalentClasses(ref all) | Axiom::DisjointClasses(ref all) => {
                for class in all {
                    if let Class::Named(name) = class {
                        self.evidence[name.0 as usize].is_bounded = true;
                    }
                }
            }
            _ => {}
        }
        axiom.push_operands(&mut self.operands);
        while let Some(operand) = self.operands.pop() {
            let (kind, name) = match operand {
                Operand::Class(Class::Named(name)) => (EntityKind::Class, name),
                Operand::Range(Range::Named(name)) => (EntityKind::Datatype, name),
                Operand::Property(property) => (EntityKind::ObjectProperty, property.name),
                Operand::DataProperty(name) => (EntityKind::DataProperty, name),
                Operand::Class(Class::Expression(id)) => {
                    if !std::mem::replace(&mut self.entered_classes[id.0 as usize], true) {
                        self.ontology[id].push_operands(&mut self.operands);
                    }
                    continue;
                }
                Operand::Range(Range::Expression(id)) if self.entered_ranges.insert(operand) => {
                    self.ontology[id].push_operands(&mut self.operands);
                    continue;
                }
                _ => continue,
            };
            let evidence = &mut self.evidence[name.0 as usize];
            evidence.used.insert(kind);
            evidence.is_constrained |= constrains;
            if let Some(source) = source
                && evidence.listed.insert(kind)
            {
                self.uses.push(Use { kind, name, source });
            }
        }
    }
}
