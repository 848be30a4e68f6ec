//! From `[Term]`, `[Typedef]` and `[Instance]` stanzas to axioms.

mod relations;

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::faults::Faults;
use super::identifiers::Identifiers;
use super::syntax::{Clause, Stanza, Value};
use super::tags;
use crate::model::{Axiom, Bound, Class, EntityKind, Expression, Literal, Name, Ontology, Property, Source};
use crate::read::{Pace, Result, excerpt, parse_cardinality};

pub(super) fn map(
    stanzas: &[Stanza<'_>],
    ids: &Identifiers<'_>,
    document: u32,
    ontology: &mut Ontology,
    pace: &mut Pace<'_>,
) -> Result<()> {
    let mut mapper = Mapper {
        ids,
        document,
        ontology,
        relations: Relations::default(),
        definitions: BTreeMap::new(),
        faults: Faults::new(stanzas),
        has_counts: false,
    };
    for stanza in stanzas.iter().filter(|stanza| stanza.heading.tag == "Typedef") {
        mapper.classify(stanza)?;
    }
    for stanza in stanzas {
        pace.step()?;
        mapper.stanza(stanza)?;
    }
    mapper.define();
    mapper.faults.report(mapper.ontology);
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

struct Definition {
    source: Source,
    /// `None` for one that was left out.
    operands: Vec<Option<Class>>,
}

struct Mapper<'a> {
    ids: &'a Identifiers<'a>,
    document: u32,
    ontology: &'a mut Ontology,
    relations: Relations,
    /// The operands of each term's definition, which stanzas with the same `id` add to.
    definitions: BTreeMap<(Name, Connective), Definition>,
    faults: Faults<'a>,
    /// Whether a cardinality has been read.
    has_counts: bool,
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
                _ if !self.faults.admits(stanza, clause, self.source(clause))? => {
                    if kind == EntityKind::Class {
                        self.add_operand(subject, clause, None);
                    }
                    None
                }
                (_, EntityKind::Class) => self.term_clause(subject, clause)?,
                (_, EntityKind::Individual) => self.instance_clause(subject, clause)?,
                _ => self.typedef_clause(Property::named(subject), clause)?,
            };
            if let Some(axiom) = axiom {
                self.add(axiom, self.source(clause));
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
        if self.add_operand(term, clause, Some(other)) {
            return Ok(None);
        }
        let subject = self.narrowed(term, clause, &value)?;
        Ok(Some(match clause.tag {
            "equivalent_to" => Axiom::EquivalentClasses([subject, other].into()),
            "disjoint_from" => Axiom::DisjointClasses([subject, other].into()),
            _ => Axiom::SubClassOf(subject, other),
        }))
    }

    /// Adds to the term's definition, if the clause is a part of one.
    fn add_operand(&mut self, term: Name, clause: &Clause<'_>, operand: Option<Class>) -> bool {
        let connective = match operand
            .map_or_else(|| tags::meant_by(clause.tag), |_| Some(clause.tag))
            .unwrap_or_default()
        {
            "intersection_of" => Connective::Intersection,
            "union_of" => Connective::Union,
            _ => return false,
        };
        let empty = Definition { source: self.source(clause), operands: Vec::new() };
        self.definitions.entry((term, connective)).or_insert(empty).operands.push(operand);
        true
    }

    /// Adds an axiom, and notes for the audit if it may count.
    fn add(&mut self, axiom: Axiom, source: Source) {
        if self.has_counts
            && matches!(axiom, Axiom::SubClassOf(_, Class::Expression(_)) | Axiom::EquivalentClasses(_))
        {
            self.ontology.remarks.counting.push(self.ontology.axioms.len());
        }
        self.ontology.add(axiom, source);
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
            self.has_counts = true;
            parts.push(match parse_cardinality(number, clause.offset)? {
                // Unlike a cardinality, this is allowed on a transitive relation.
                0 if bound != Bound::Min => {
                    Expression::All(property, self.ontology.add_class(Expression::Not(filler)))
                }
                number => Expression::Cardinality(bound, number, property, filler),
            });
        }
        let is_set = |name| value.qualifier(name).is_some_and(|word| word.eq_ignore_ascii_case("true"));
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
        for ((term, connective), Definition { source, operands }) in std::mem::take(&mut self.definitions) {
            if let [Some(_)] = operands[..] {
                let message = "a lone `intersection_of` or `union_of` was read as `equivalent_to`";
                self.ontology.warn("lone-operand", message.to_owned(), source);
            }
            let is_whole = !operands.contains(&None);
            let (term, rest) =
                (Class::Named(term), self.combine(connective, operands.into_iter().flatten().collect()));
            // Without one of its operands, a definition holds in one direction.
            let axiom = match connective {
                _ if is_whole => Axiom::EquivalentClasses([term, rest].into()),
                Connective::Intersection => Axiom::SubClassOf(term, rest),
                Connective::Union => Axiom::SubClassOf(rest, term),
            };
            self.add(axiom, source);
        }
    }
}
