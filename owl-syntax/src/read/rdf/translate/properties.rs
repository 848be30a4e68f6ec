//! Axioms about properties. The same triple serves object, data and annotation properties.

use super::Translator;
use super::findings::Result;
use super::infer::Sort;
use super::traits::Traits;
use crate::model::{Axiom, Characteristic, Name};
use crate::read::rdf::graph::Term;

impl Translator<'_> {
    pub(super) fn property_axiom(&mut self, subject: Name, predicate: Name, object: Term) -> Result<()> {
        let this = Term::from(subject);
        let annotates = |term: Term| term.node().is_some_and(|name| self.traits[name].only_annotates());
        let is_inert =
            |term: Term| annotates(term) || self.kinds(term) == Traits::NONE && !self.is_syntax(term);
        match predicate {
            Name::DOMAIN | Name::RANGE if annotates(this) => Ok(()),
            // Nothing constrains an annotation property, so nothing follows from giving it more values.
            Name::SUB_PROPERTY_OF if annotates(object) => Ok(()),
            Name::SUB_PROPERTY_OF | Name::EQUIVALENT_PROPERTY if is_inert(this) && is_inert(object) => Ok(()),
            Name::DOMAIN => self.domain(this, object),
            Name::RANGE => {
                let hint = self.sort_of_set(object).unwrap_or(Sort::Object);
                let axiom = match self.sort_of_property(this, Some(hint))? {
                    Sort::Object => Axiom::Range(self.property(this)?, self.class(object)?),
                    Sort::Data => Axiom::DataRange(self.data_property(this)?, self.range(object)?),
                };
                self.add(axiom);
                Ok(())
            }
            Name::INVERSE_OF => {
                let (left, right) = (self.property(this)?, self.property(object)?);
                // With a blank subject, this is the triple that defines it.
                if left != right.inverted() || !self.traits[subject].has(Traits::BLANK) {
                    self.add(Axiom::InverseProperties(left, right));
                }
                Ok(())
            }
            Name::PROPERTY_CHAIN_AXIOM => {
                let (chain, implied) = (self.list(object, Self::property)?, self.property(this)?);
                self.add(match chain[..] {
                    [] => return Err(self.malformed(subject, "chain of", "is empty")),
                    [only] => Axiom::SubPropertyOf(only, implied),
                    _ => Axiom::PropertyChain(chain.into(), implied),
                });
                Ok(())
            }
            _ => self.relate_properties(predicate, &[this, object]),
        }
    }

    fn is_syntax(&self, term: Term) -> bool {
        term.node().is_none_or(|name| self.traits[name].has(Traits::SYNTAX))
    }

    fn domain(&mut self, property: Term, class: Term) -> Result<()> {
        let (kinds, class) = (self.kinds(property), self.class(class)?);
        if kinds != Traits::DATA {
            self.property(property).map(|property| self.add(Axiom::Domain(property, class)))?;
        }
        if kinds.has(Traits::DATA) {
            self.data_property(property).map(|property| self.add(Axiom::DataDomain(property, class)))?;
        }
        Ok(())
    }

    /// Inclusion, equivalence or disjointness, for each kind that the properties share.
    pub(super) fn relate_properties(&mut self, relation: Name, terms: &[Term]) -> Result<()> {
        let Some(&first) = terms.first() else { return Ok(()) };
        let annotation =
            terms.iter().find(|term| term.node().is_some_and(|name| self.traits[name].only_annotates()));
        if let Some(&annotation) = annotation {
            return Err(self.wrong_kind(annotation, "an object or data property"));
        }
        let kinds = match terms.iter().fold(Traits::LOGICAL, |shared, &term| shared & self.kinds(term)) {
            // Reading them as the kind of the first finds the one to blame.
            Traits::NONE => self.kinds(first),
            shared => shared,
        };
        if kinds != Traits::DATA {
            let all = terms.iter().map(|&term| self.property(term)).collect::<Result<Vec<_>>>()?;
            match relation {
                Name::SUB_PROPERTY_OF => self.add(Axiom::SubPropertyOf(all[0], all[1])),
                Name::EQUIVALENT_PROPERTY => self.add_group(Axiom::EquivalentProperties, all),
                _ => self.add_group(Axiom::DisjointProperties, all),
            }
        }
        if kinds.has(Traits::DATA) {
            let all = terms.iter().map(|&term| self.data_property(term)).collect::<Result<Vec<_>>>()?;
            match relation {
                Name::SUB_PROPERTY_OF => self.add(Axiom::SubDataPropertyOf(all[0], all[1])),
                Name::EQUIVALENT_PROPERTY => self.add_group(Axiom::EquivalentDataProperties, all),
                _ => self.add_group(Axiom::DisjointDataProperties, all),
            }
        }
        Ok(())
    }

    pub(super) fn characteristic(&mut self, property: Name, class: Name) -> Result<()> {
        let characteristic = match class {
            Name::FUNCTIONAL_PROPERTY => Characteristic::Functional,
            Name::INVERSE_FUNCTIONAL_PROPERTY => Characteristic::InverseFunctional,
            Name::REFLEXIVE_PROPERTY => Characteristic::Reflexive,
            Name::IRREFLEXIVE_PROPERTY => Characteristic::Irreflexive,
            Name::SYMMETRIC_PROPERTY => Characteristic::Symmetric,
            Name::ASYMMETRIC_PROPERTY => Characteristic::Asymmetric,
            _ => Characteristic::Transitive,
        };
        match (characteristic, self.kinds(property.into())) {
            (Characteristic::Functional, Traits::DATA) => self.add(Axiom::FunctionalData(property)),
            (Characteristic::InverseFunctional, Traits::DATA) => self.inverse_functional_data(property),
            (_, kinds) => {
                if characteristic == Characteristic::Functional && kinds.has(Traits::DATA) {
                    self.add(Axiom::FunctionalData(property));
                }
                let property = self.property(property.into())?;
                self.add(Axiom::Characteristic(characteristic, property));
            }
        }
        Ok(())
    }
}
