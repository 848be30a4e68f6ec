//! From `[Term]`, `[Typedef]` and `[Instance]` stanzas to axioms.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::identifiers::Identifiers;
use super::syntax::{Clause, Stanza, Value};
use crate::model::{
    Axiom, Bound, Characteristic, Class, EntityKind, Expression, Literal, Name, Ontology, Property, Source,
};
use crate::read::{Pace, Result, excerpt, parse_cardinality};

/// Whether a tag can bear on the axioms. All others are annotations.
pub(super) fn has_meaning(stanza: &str, tag: &str) -> bool {
    let is_common = matches!(
        tag,
        "id" | "is_a" | "relationship" | "intersection_of" | "union_of" | "equivalent_to" | "disjoint_from"
    );
    is_common || stanza != "Term" && tag != "name"
}

pub(super) fn map(
    stanzas: &[Stanza<'_>],
    ids: &Identifiers<'_>,
    document: u32,
    ontology: &mut Ontology,
    pace: &mut Pace<'_>,
) -> Result<()> {
    let mut mapper =
        Mapper { ids, document, ontology, relations: Relations::default(), definitions: BTreeMap::new() };
    for stanza in stanzas.iter().filter(|stanza| stanza.heading.tag == "Typedef") {
        mapper.classify(stanza)?;
    }
    for stanza in stanzas {
        pace.step()?;
        mapper.stanza(stanza)?;
    }
    mapper.define();
    Ok(())
}

/// What the `[Typedef]` stanzas say about how a relation is to be read.
#[derive(Default)]
struct Relations {
    declared: HashSet<Name>,
    /// These are annotation properties.
    metadata: HashSet<Name>,
    /// These point to a class taken as an individual.
    class_level: HashSet<Name>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Connective {
    Intersection,
    Union,
}

struct Mapper<'a> {
    ids: &'a Identifiers<'a>,
    document: u32,
    ontology: &'a mut Ontology,
    relations: Relations,
    /// The operands of each term's definition, which stanzas with the same `id` add to.
    definitions: BTreeMap<(Name, Connective), (Source, Vec<Class>)>,
}

impl Mapper<'_> {
    fn name(&mut self, id: &str) -> Name {
        self.ontology.names.intern(&self.ids.iri(id))
    }

    fn source(&self, clause: &Clause<'_>) -> Source {
        Source { document: self.document, line: clause.line }
    }

    /// The names in a clause that must have `N`.
    fn names<const N: usize>(&mut self, clause: &Clause<'_>, value: &Value<'_>) -> Result<[Name; N]> {
        let words: &[_; N] = value.words[..].try_into().map_err(|_| {
            clause.error(if N == 1 { "one identifier" } else { "a relation and an identifier" })
        })?;
        Ok(words.each_ref().map(|word| self.name(word)))
    }

    fn classify(&mut self, stanza: &Stanza<'_>) -> Result<()> {
        let relation = self.name(&stanza.id()?);
        self.relations.declared.insert(relation);
        for clause in &stanza.clauses {
            match clause.tag {
                "is_metadata_tag" if clause.is_true()? => _ = self.relations.metadata.insert(relation),
                "is_class_level" if clause.is_true()? => _ = self.relations.class_level.insert(relation),
                _ => {}
            }
        }
        Ok(())
    }

    fn stanza(&mut self, stanza: &Stanza<'_>) -> Result<()> {
        let mut kind = match stanza.heading.tag {
            "Term" => EntityKind::Class,
            "Typedef" => EntityKind::ObjectProperty,
            "Instance" => EntityKind::Individual,
            other => {
                let message = format!("left out a stanza of the unknown kind `[{}]`", excerpt(other));
                self.ontology.skip("unknown-stanza", message, self.source(&stanza.heading));
                return Ok(());
            }
        };
        let subject = self.name(&stanza.id()?);
        if kind == EntityKind::ObjectProperty && self.relations.metadata.contains(&subject) {
            kind = EntityKind::AnnotationProperty;
        }
        self.ontology.declarations.push((kind, subject));
        for clause in &stanza.clauses {
            let axiom = match (clause.tag, kind) {
                ("id", _) | (_, EntityKind::AnnotationProperty) => None,
                ("name", _) => {
                    let label = Literal { lexical: &clause.text(), datatype: Name::STRING, language: "" };
                    let label = self.ontology.add_literal(label);
                    self.ontology.labels.push((subject, label));
                    None
                }
                (_, EntityKind::Class) => self.term_clause(subject, clause)?,
                (_, EntityKind::Individual) => self.instance_clause(subject, clause)?,
                _ => self.typedef_clause(Property::named(subject), clause)?,
            };
            if let Some(axiom) = axiom {
                self.ontology.add(axiom, self.source(clause));
            }
        }
        Ok(())
    }

    fn term_clause(&mut self, term: Name, clause: &Clause<'_>) -> Result<Option<Axiom>> {
        let value = clause.parse()?;
        let is_restriction =
            clause.tag == "relationship" || clause.tag == "intersection_of" && value.words.len() > 1;
        let other = if is_restriction {
            let [relation, target] = self.names(clause, &value)?;
            if clause.tag == "relationship" && self.relations.metadata.contains(&relation) {
                return Ok(None);
            }
            self.restriction(relation, target, clause, &value)?
        } else {
            let [name] = self.names(clause, &value)?;
            Class::Named(name)
        };
        if let "intersection_of" | "union_of" = clause.tag {
            let connective =
                if clause.tag == "union_of" { Connective::Union } else { Connective::Intersection };
            let source = self.source(clause);
            self.definitions.entry((term, connective)).or_insert((source, Vec::new())).1.push(other);
            return Ok(None);
        }
        let subject = self.narrowed(term, clause, &value)?;
        Ok(Some(match clause.tag {
            "equivalent_to" => Axiom::EquivalentClasses([subject, other].into()),
            "disjoint_from" => Axiom::DisjointClasses([subject, other].into()),
            _ => Axiom::SubClassOf(subject, other),
        }))
    }

    /// The term, or the part of it that the qualifiers `gci_relation` and `gci_filler` pick out.
    fn narrowed(&mut self, term: Name, clause: &Clause<'_>, value: &Value<'_>) -> Result<Class> {
        match (value.qualifier("gci_relation"), value.qualifier("gci_filler")) {
            (None, None) => Ok(Class::Named(term)),
            (Some(relation), Some(filler)) => {
                let condition =
                    Expression::Some(Property::named(self.name(relation)), Class::Named(self.name(filler)));
                let condition = self.ontology.add_class(condition);
                Ok(self.ontology.add_class(Expression::And([Class::Named(term), condition].into())))
            }
            _ => Err(clause.error("both `gci_relation` and `gci_filler`, or neither")),
        }
    }

    fn restriction(
        &mut self,
        relation: Name,
        target: Name,
        clause: &Clause<'_>,
        value: &Value<'_>,
    ) -> Result<Class> {
        let (property, filler) = (Property::named(relation), Class::Named(target));
        let mut parts = Vec::new();
        for (name, bound) in
            [("cardinality", Bound::Exact), ("minCardinality", Bound::Min), ("maxCardinality", Bound::Max)]
        {
            let Some(number) = value.qualifier(name) else { continue };
            parts.push(match parse_cardinality(number, clause.offset)? {
                // Unlike a cardinality, this is allowed on a transitive relation.
                0 if bound != Bound::Min => {
                    Expression::All(property, self.ontology.add_class(Expression::Not(filler)))
                }
                number => Expression::Cardinality(bound, number, property, filler),
            });
        }
        let is_set = |name| value.qualifier(name) == Some("true");
        if parts.is_empty() && is_set("all_only") {
            parts.extend(is_set("all_some").then_some(Expression::Some(property, filler)));
            parts.push(Expression::All(property, filler));
        } else if parts.is_empty() && self.relations.class_level.contains(&relation) {
            parts.push(Expression::HasValue(property, target));
        } else if parts.is_empty() {
            parts.push(Expression::Some(property, filler));
        }
        let parts = parts.into_iter().map(|part| self.ontology.add_class(part)).collect();
        Ok(self.combine(Connective::Intersection, parts))
    }

    fn combine(&mut self, connective: Connective, operands: Vec<Class>) -> Class {
        match (connective, &operands[..]) {
            (_, &[only]) => only,
            (Connective::Intersection, _) => self.ontology.add_class(Expression::And(operands.into())),
            (Connective::Union, _) => self.ontology.add_class(Expression::Or(operands.into())),
        }
    }

    fn define(&mut self) {
        for ((term, connective), (source, operands)) in std::mem::take(&mut self.definitions) {
            if operands.len() == 1 {
                let message = "a lone `intersection_of` or `union_of` was read as `equivalent_to`";
                self.ontology.warn("lone-operand", message.to_owned(), source);
            }
            let definition = self.combine(connective, operands);
            self.ontology.add(Axiom::EquivalentClasses([Class::Named(term), definition].into()), source);
        }
    }

    /// OWL has no intersection, union or equivalence to a chain of relations. The mapping keeps one direction.
    fn typedef_clause(&mut self, r: Property, clause: &Clause<'_>) -> Result<Option<Axiom>> {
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
                Axiom::PropertyChain(words.iter().map(|word| Property::named(self.name(word))).collect(), r)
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
    fn instance_clause(&mut self, instance: Name, clause: &Clause<'_>) -> Result<Option<Axiom>> {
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
