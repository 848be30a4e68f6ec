//! Annotated axioms. Each should repeat a triple of the graph, but some tools write only the repetition.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::Translator;
use super::findings::{Code, Fault, Result};
use super::reserved::{is_schematic, is_structural};
use super::traits::Traits;
use crate::model::{Axiom, Literal, Name, Ontology, Source};
use crate::read::rdf::graph::{Term, Triple};

/// How many sources, properties or targets of one annotated axiom are looked at.
const MOST_PARTS: usize = 4;

/// A triple that an annotated axiom speaks of, and that has given no axiom.
pub(super) struct Unread {
    triple: Triple,
    source: Source,
    code: Code,
    reason: Rc<str>,
}

impl Translator<'_> {
    /// Appends the triples that annotated axioms speak of, if they can have a logical meaning. It gives back
    /// those that cannot be read apart from their main triples.
    pub(super) fn restate(&mut self, schema: &mut Vec<usize>) -> Result<Vec<Unread>> {
        self.survey_draft_reifications(schema)?;
        let mut unread = Vec::new();
        for index in 0..schema.len() {
            self.step()?;
            let Triple { subject: node, predicate, line, .. } = self.graph.triples[schema[index]];
            if predicate != Name::ANNOTATED_PROPERTY || !self.traits.insert(node, Traits::RESTATED) {
                continue;
            }
            self.traits[node] |= Traits::DOCUMENTARY;
            let source = self.graph.source(schema[index]);
            let triples = self.annotated(node, line);
            let is_ambiguous = triples.len() > 1;
            for triple in triples {
                let reason = if self.traits[triple.predicate].only_annotates() {
                    continue;
                } else if is_ambiguous {
                    "its owl:Axiom has more than one source, property or target"
                } else if is_structural(triple.predicate) && !is_schematic(triple.predicate) {
                    "only an owl:Axiom speaks of it"
                } else {
                    let position = self.graph.triples.len();
                    self.graph.triples.push(triple);
                    self.graph.parts.push((source.document, position..position + 1));
                    self.survey(position, schema);
                    continue;
                };
                unread.push(Unread { triple, source, code: Code::Malformed, reason: reason.into() });
            }
        }
        Ok(unread)
    }

    /// Drafts of OWL 2 gave an `owl:Axiom` the vocabulary of `rdf:Statement`.
    fn survey_draft_reifications(&mut self, schema: &mut Vec<usize>) -> Result<()> {
        if !self.traits[Name::PREDICATE].has(Traits::HAS_NODES) {
            return Ok(());
        }
        for position in 0..self.graph.triples.len() {
            self.poll(position)?;
            let triple = &mut self.graph.triples[position];
            let part = match triple.predicate {
                _ if !self.traits[triple.subject].has(Traits::DOCUMENTARY) => continue,
                Name::SUBJECT => Name::ANNOTATED_SOURCE,
                Name::PREDICATE => Name::ANNOTATED_PROPERTY,
                Name::OBJECT => Name::ANNOTATED_TARGET,
                _ => continue,
            };
            triple.predicate = part;
            self.survey(position, schema);
        }
        Ok(())
    }

    /// Consumes an annotated axiom that has all its parts, and gives each triple that they can make.
    fn annotated(&self, node: Name, line: u32) -> Vec<Triple> {
        let objects = |part| {
            self.structure
                .of(node)
                .filter(move |entry| entry.predicate == part)
                .map(|entry| entry.object)
                .take(MOST_PARTS)
        };
        let mut triples = Vec::new();
        for subject in objects(Name::ANNOTATED_SOURCE).filter_map(Term::node) {
            for predicate in objects(Name::ANNOTATED_PROPERTY).filter_map(Term::node) {
                triples.extend(objects(Name::ANNOTATED_TARGET).map(|object| Triple {
                    subject,
                    predicate,
                    object,
                    line,
                }));
            }
        }
        if !triples.is_empty() {
            self.structure.consume_all(node);
        }
        triples
    }

    /// Reads the triples from `first` on, which [`Self::restate`] added. The graph's axioms begin at `start`.
    pub(super) fn read_restated(
        &mut self,
        first: usize,
        start: usize,
        mut unread: Vec<Unread>,
    ) -> Result<()> {
        let restated = self.ontology.axioms.len();
        for position in first..self.graph.triples.len() {
            self.step()?;
            self.source = self.graph.source(position);
            let triple = self.graph.triples[position];
            match self.triple(triple) {
                Err(Fault::Skip(code, reason)) => {
                    unread.push(Unread { triple, source: self.source, code, reason })
                }
                other => other?,
            }
        }
        drop_repetitions(self.ontology, start, restated);
        if unread.is_empty() {
            return Ok(());
        }
        // Some writers leave the blank nodes of the repetition empty. The main triple has then said it all.
        let named = |term: Term| term.node().filter(|&node| !self.traits[node].has(Traits::BLANK));
        let outline =
            |triple: &Triple| (named(triple.subject.into()), triple.predicate, named(triple.object));
        let stated: HashSet<_> = self.graph.triples[..first].iter().map(outline).collect();
        unread.retain(|unread| !stated.contains(&outline(&unread.triple)));
        for Unread { triple, source, code, reason } in unread {
            self.source = source;
            self.leave_out(triple, code, &reason);
        }
        Ok(())
    }
}

/// Drops the axioms from `restated` on that also stand before it.
fn drop_repetitions(ontology: &mut Ontology, start: usize, restated: usize) {
    let (stated, repeated) = ontology.axioms[start..].split_at(restated - start);
    if repeated.is_empty() {
        return;
    }
    let mut missing: HashMap<_, usize> =
        repeated.iter().enumerate().map(|(index, entry)| (identity(&entry.0, ontology), index)).collect();
    for (axiom, _) in stated {
        missing.remove(&identity(axiom, ontology));
    }
    let mut kept: Vec<usize> = missing.into_values().collect();
    kept.sort_unstable();
    let kept: Vec<_> = kept.into_iter().map(|index| repeated[index].clone()).collect();
    ontology.axioms.truncate(restated);
    ontology.axioms.extend(kept);
}

#[derive(PartialEq, Eq, Hash)]
enum Identity<'a> {
    Axiom(&'a Axiom),
    /// Equal literals have different ids, so their content is compared.
    Value(Name, Name, Literal<'a>),
}

fn identity<'a>(axiom: &'a Axiom, ontology: &'a Ontology) -> Identity<'a> {
    match *axiom {
        Axiom::DataAssertion(property, subject, value) => {
            Identity::Value(property, subject, ontology.literal(value))
        }
        _ => Identity::Axiom(axiom),
    }
}
