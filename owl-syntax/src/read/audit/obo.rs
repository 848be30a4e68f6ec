//! The parts of the OBO 1.4 mapping that depend on which relations are transitive, which an import may say.

use foldhash::HashSet;

use super::{ChainDefinition, Few, Remarks};
use crate::model::{Axiom, Bound, Characteristic, Class, Expression, Name, Ontology};

pub(super) fn complete(ontology: &mut Ontology, remarks: &Remarks) {
    if remarks.counting.is_empty() && remarks.chain_definitions.is_empty() {
        return;
    }
    let mut transitive = HashSet::default();
    for (axiom, _) in &ontology.axioms {
        if let Axiom::Characteristic(Characteristic::Transitive, r) = axiom {
            transitive.insert(r.name);
        }
    }
    // Section 5.4. Its table has `defined ∘ first` in the second row, which does not follow from the definition.
    for &ChainDefinition { defined, first, last, source } in &remarks.chain_definitions {
        for (end, chain) in [(last, [defined, last]), (first, [first, defined])] {
            if transitive.contains(&end.name) {
                ontology.add(Axiom::PropertyChain(chain.into(), defined), source);
            }
        }
    }
    let mut warnings = Few::default();
    for &position in &remarks.counting {
        let (axiom, source) = ontology.axioms[position].clone();
        let mut weakener =
            Weakener { ontology, transitive: &transitive, has_changed: false, has_lost_a_maximum: false };
        let weaker = weakener.axiom(axiom);
        if weakener.has_changed {
            ontology.axioms[position].0 = weaker;
            let message = "a cardinality on a transitive relation was weakened as OBO 1.4 prescribes";
            warnings.push(message.to_owned(), source);
        }
    }
    warnings.report("weakened-cardinality", ontology, Ontology::warn);
}

/// Section 5.10: on a transitive relation, a least or exact number means "some", and a greatest one nothing.
struct Weakener<'a> {
    ontology: &'a mut Ontology,
    transitive: &'a HashSet<Name>,
    has_changed: bool,
    has_lost_a_maximum: bool,
}

impl Weakener<'_> {
    fn axiom(&mut self, axiom: Axiom) -> Axiom {
        match axiom {
            Axiom::SubClassOf(term, restriction) => Axiom::SubClassOf(term, self.class(restriction)),
            Axiom::EquivalentClasses(sides) => {
                let (term, definition) = (sides[0], self.class(sides[1]));
                // What is left of the definition no longer suffices for the term.
                if self.has_lost_a_maximum {
                    Axiom::SubClassOf(term, definition)
                } else {
                    Axiom::EquivalentClasses([term, definition].into())
                }
            }
            other => other,
        }
    }

    fn class(&mut self, class: Class) -> Class {
        let Class::Expression(id) = class else { return class };
        let weaker = match self.ontology[id].clone() {
            Expression::And(parts) => Expression::And(parts.iter().map(|&part| self.class(part)).collect()),
            Expression::Cardinality(bound, number, r, filler) if self.transitive.contains(&r.name) => {
                self.has_changed = true;
                self.has_lost_a_maximum |= bound == Bound::Max;
                if bound == Bound::Max || number == 0 {
                    return Class::Named(Name::THING);
                }
                Expression::Some(r, filler)
            }
            _ => return class,
        };
        self.ontology.add_class(weaker)
    }
}
