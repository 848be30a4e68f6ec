//! The clauses of `[Typedef]` and `[Instance]` stanzas.

use super::{Clause, Mapper};
use crate::model::{Axiom, Characteristic, Class, Name, Property};
use crate::read::Result;
use crate::read::audit::ChainDefinition;

impl Mapper<'_> {
    /// OWL has no intersection, union or equivalence to a chain of relations. The mapping keeps one direction.
    pub(super) fn typedef_clause(&mut self, r: Property, clause: &Clause<'_>) -> Result<Option<Axiom>> {
        let mut target = || clause.word().map(|word| self.name(&word));
        let flag = |characteristic| Ok(clause.is_true()?.then_some(Axiom::Characteristic(characteristic, r)));
        Ok(Some(match clause.tag {
            "is_a" | "intersection_of" => Axiom::SubPropertyOf(r, Property::named(target()?)),
            "union_of" => Axiom::SubPropertyOf(Property::named(target()?), r),
            "equivalent_to" => Axiom::EquivalentProperties([r, Property::named(target()?)].into()),
            "disjoint_from" => Axiom::DisjointProperties([r, Property::named(target()?)].into()),
            "inverse_of" => Axiom::InverseProperties(r, Property::named(target()?)),
            "transitive_over" => Axiom::PropertyChain([r, Property::named(target()?)].into(), r),
            "domain" => Axiom::Domain(r, Class::Named(target()?)),
            "range" => Axiom::Range(r, Class::Named(target()?)),
            "holds_over_chain" | "equivalent_to_chain" => {
                let words = clause.parse()?.words;
                if words.len() < 2 {
                    return Err(clause.error("two relations"));
                }
                let chain: Box<[_]> = words.iter().map(|word| Property::named(self.name(word))).collect();
                if clause.tag == "equivalent_to_chain" {
                    let (first, last, source) = (chain[0], chain[chain.len() - 1], self.source(clause));
                    self.ontology.remarks.chain_definitions.push(ChainDefinition {
                        defined: r,
                        first,
                        last,
                        source,
                    });
                }
                Axiom::PropertyChain(chain, r)
            }
            "is_functional" => return flag(Characteristic::Functional),
            "is_inverse_functional" => return flag(Characteristic::InverseFunctional),
            "is_reflexive" => return flag(Characteristic::Reflexive),
            "is_symmetric" => return flag(Characteristic::Symmetric),
            "is_asymmetric" => return flag(Characteristic::Asymmetric),
            "is_transitive" => return flag(Characteristic::Transitive),
            _ => return Ok(None),
        }))
    }

    /// Version 1.2 relates instances with `property_value`, which otherwise is an annotation.
    pub(super) fn instance_clause(&mut self, instance: Name, clause: &Clause<'_>) -> Result<Option<Axiom>> {
        let may_relate = clause.tag == "property_value" && !clause.value.contains('"');
        if clause.tag == "instance_of" {
            return Ok(Some(Axiom::ClassAssertion(Class::Named(self.name(&clause.word()?)), instance)));
        } else if clause.tag != "relationship" && !may_relate {
            return Ok(None);
        }
        let value = clause.parse()?;
        if may_relate && value.words.len() != 2 {
            return Ok(None);
        }
        let [relation, target] = self.names(clause, &value)?;
        let is_annotation = self.relations.metadata.contains(&relation)
            || may_relate && !self.relations.declared.contains(&relation);
        Ok((!is_annotation).then_some(Axiom::PropertyAssertion(Property::named(relation), instance, target)))
    }
}
