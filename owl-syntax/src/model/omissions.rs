//! What was left out of an ontology, and what is known of it.
//!
//! A piece that cannot be read still has bounds. It says no less than nothing, and often no more than some
//! axioms that can be read: a faulty range of a property holds, whatever was meant, if the property is empty.
//! An answer that is the same with and without those axioms is the answer for the whole input.

use super::{Axiom, Characteristic, Class, Name, Ontology, Property, Source, WELL_KNOWN};
use crate::Warning;

/// An upper bound on all that was left out.
#[derive(Clone, Debug, Default)]
pub struct Strengthening {
    /// Together they imply each piece, on every reading of it. A tautology needs none.
    pub axioms: Vec<(Axiom, Source)>,
    /// The inverse-functional data properties, which were read as keys and so miss the unnamed objects.
    pub keys: Vec<(Name, Source)>,
    /// The first piece that has no bound.
    pub unbounded: Option<Warning>,
}

impl Ontology {
    /// Reports that something with logical meaning was left out, of which nothing is known.
    pub fn skip(&mut self, code: &str, message: String, source: Source) {
        self.skip_implied(code, message, source, []);
        if self.strengthening.unbounded.is_none() {
            self.strengthening.unbounded = self.warnings.last().cloned();
        }
    }

    /// Reports that something was left out which follows from `stronger`, however it is read.
    pub fn skip_implied(
        &mut self,
        code: &str,
        message: String,
        source: Source,
        stronger: impl IntoIterator<Item = Axiom>,
    ) {
        self.incomplete = true;
        self.omissions.push(self.warnings.len());
        self.warnings.push(Warning { omission: true, ..self.warning(code, message, source) });
        self.strengthening.axioms.extend(stronger.into_iter().map(|axiom| (axiom, source)));
    }

    /// Reports that an axiom was left out because of a fault in one of its operands.
    pub fn skip_axiom(&mut self, axiom: &Axiom, code: &str, message: String, source: Source) {
        match axiom.vacuous_given() {
            Some(stronger) => self.skip_implied(code, message, source, stronger),
            None => self.skip(code, message, source),
        }
    }

    /// Whether all that was left out, if anything was, is a tautology.
    pub fn is_whole(&self) -> bool {
        let Strengthening { axioms, keys, unbounded } = &self.strengthening;
        axioms.is_empty() && keys.is_empty() && unbounded.is_none()
    }
}

impl Axiom {
    pub fn empty_class(class: Name) -> Self {
        Self::SubClassOf(Class::Named(class), Class::Named(Name::NOTHING))
    }

    /// It is empty as an object property and as a data property, so its kind does not matter.
    pub fn empty_property(property: Name) -> [Self; 2] {
        let nothing = Class::Named(Name::NOTHING);
        [Self::Domain(Property::named(property), nothing), Self::DataDomain(property, nothing)]
    }

    /// Axioms that empty the class or the property which this one constrains, so that it holds whatever else
    /// it says. A standard term has a meaning of its own, and is never taken for empty.
    pub fn vacuous_given(&self) -> Option<Vec<Self>> {
        let is_own = |name: Name| name.0 as usize >= WELL_KNOWN.len();
        let property = match *self {
            Self::SubClassOf(Class::Named(class), _) => {
                return is_own(class).then(|| vec![Self::empty_class(class)]);
            }
            Self::Characteristic(Characteristic::Reflexive, _) => return None,
            Self::Characteristic(_, property)
            | Self::SubPropertyOf(property, _)
            | Self::Domain(property, _)
            | Self::Range(property, _)
            | Self::NegativePropertyAssertion(property, ..) => property.name,
            Self::SubDataPropertyOf(property, _)
            | Self::DataDomain(property, _)
            | Self::DataRange(property, _)
            | Self::FunctionalData(property)
            | Self::NegativeDataAssertion(property, ..) => property,
            _ => return None,
        };
        is_own(property).then(|| Self::empty_property(property).into())
    }
}
