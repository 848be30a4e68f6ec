//! The small parts of axioms: single values, lists, properties, individuals and literals.

use super::Translator;
use super::findings::{Code, Fault, Result};
use super::infer::Sort;
use super::reserved::Usage;
use super::traits::Traits;
use crate::model::{DataProperty, Individual, LiteralId, MAX_NESTING, Name, Property};
use crate::read::rdf::NAMESPACE;
use crate::read::rdf::graph::Term;

impl Translator<'_> {
    /// Consumes the object of `node predicate`, which may be repeated but not differ.
    pub(super) fn part(&self, node: Name, what: &str, predicate: Name) -> Result<Option<Term>> {
        let mut found: Option<Term> = None;
        for entry in self.structure.of(node).filter(|entry| entry.predicate == predicate) {
            entry.is_consumed.set(true);
            if found.replace(entry.object).is_some_and(|other| !other.is_like(entry.object, self.ontology)) {
                return Err(self.malformed(
                    node,
                    what,
                    &format!("has more than one {}", self.show(predicate)),
                ));
            }
        }
        Ok(found)
    }

    pub(super) fn required(&self, node: Name, what: &str, predicate: Name) -> Result<Term> {
        let found = self.part(node, what, predicate)?;
        found.ok_or_else(|| self.malformed(node, what, &format!("has no {}", self.show(predicate))))
    }

    /// The one predicate among `choices` that the node has.
    pub(super) fn choice(&self, node: Name, what: &str, choices: &[Name]) -> Result<Option<Name>> {
        let mut present =
            self.structure.of(node).map(|entry| entry.predicate).filter(|p| choices.contains(p));
        let Some(first) = present.next() else { return Ok(None) };
        match present.find(|&other| other != first) {
            None => Ok(Some(first)),
            Some(other) => {
                let problem =
                    format!("has both {} and {}, which need a node each", self.show(other), self.show(first));
                Err(self.malformed(node, what, &problem))
            }
        }
    }

    /// Consumes a list, and reads each member.
    pub(super) fn list<T>(
        &mut self,
        head: Term,
        mut read: impl FnMut(&mut Self, Term) -> Result<T>,
    ) -> Result<Vec<T>> {
        let members = self.members(head)?;
        let mut items = Vec::with_capacity(members.len());
        for member in members {
            self.step()?;
            items.push(read(self, member)?);
        }
        Ok(items)
    }

    fn members(&self, head: Term) -> Result<Vec<Term>> {
        let (mut members, mut rest) = (Vec::new(), head);
        for cell in self.structure.cells(head).take_while(|&cell| !self.ends_list(cell)) {
            self.poll(members.len() + 1)?;
            members.push(self.required(cell, "list", Name::FIRST)?);
            rest = self.required(cell, "list", Name::REST)?;
        }
        match rest.node() {
            Some(end) if self.ends_list(end) => Ok(members),
            Some(cell) => Err(self.malformed(cell, "list", "runs in a circle")),
            None => Err(self.wrong_kind(rest, "a list")),
        }
    }

    /// A bare IRI in the RDF namespace can only be a misspelling of `rdf:nil`.
    fn ends_list(&self, node: Name) -> bool {
        self.structure.of(node).next().is_none() && self.ontology.names[node].starts_with(NAMESPACE)
    }

    pub(super) fn individual(&mut self, term: Term) -> Result<Individual> {
        term.node().ok_or_else(|| self.wrong_kind(term, "an individual"))
    }

    pub(super) fn literal(&mut self, term: Term) -> Result<LiteralId> {
        term.literal().ok_or_else(|| self.wrong_kind(term, "a literal"))
    }

    pub(super) fn property(&mut self, mut term: Term) -> Result<Property> {
        let mut inverse = false;
        for _ in 0..MAX_NESTING {
            match term.node() {
                Some(node) if self.traits[node].has(Traits::BLANK) => {
                    let inner = self.structure.peek(node, Name::INVERSE_OF);
                    term = inner
                        .ok_or_else(|| self.malformed(node, "blank property", "has no owl:inverseOf"))?;
                    inverse = !inverse;
                }
                Some(name) if self.traits[name].has(Traits::OBJECT) => {
                    self.check_known(name, Usage::Operand);
                    return Ok(Property { name, inverse });
                }
                _ => return Err(self.wrong_kind(term, "an object property")),
            }
        }
        Err(Fault::Skip(Code::Malformed, "a blank property is the inverse of itself".into()))
    }

    pub(super) fn data_property(&mut self, term: Term) -> Result<DataProperty> {
        match term.node() {
            Some(name) if self.kinds(term).has(Traits::DATA) => {
                self.check_known(name, Usage::Operand);
                Ok(name)
            }
            _ => Err(self.wrong_kind(term, "a data property")),
        }
    }

    /// Which of [`Traits::OBJECT`] and [`Traits::DATA`] a term has in the place of a property.
    pub(super) fn kinds(&self, term: Term) -> Traits {
        match term.node().map(|node| self.traits[node]) {
            Some(traits) if traits.has(Traits::BLANK) => Traits::OBJECT,
            Some(traits) => traits & Traits::LOGICAL,
            None => Traits::NONE,
        }
    }

    /// The sort of a property in a place that takes just one. `hint` decides for a property that has both.
    pub(super) fn sort_of_property(&self, term: Term, hint: Option<Sort>) -> Result<Sort> {
        match self.kinds(term) {
            Traits::DATA => Ok(Sort::Data),
            Traits::LOGICAL => hint.ok_or_else(|| {
                let reason =
                    format!("{} could be the object or the data property of that name", self.show(term));
                Fault::Skip(Code::WrongKind, reason.into())
            }),
            _ => Ok(Sort::Object),
        }
    }
}
