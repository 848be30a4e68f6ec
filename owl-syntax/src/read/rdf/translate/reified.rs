//! Annotated axioms. Each should repeat a triple of the graph, but some tools write only the repetition.

use foldhash::{HashMap, HashSet};

use super::Translator;
use super::findings::{Fault, Result};
use super::reserved::{is_schematic, is_structural};
use super::traits::Traits;
use crate::model::{Axiom, Literal, Name, Ontology};
use crate::read::rdf::graph::{Term, Triple};

impl Translator<'_> {
    /// Appends the triples that annotated axioms speak of, if they can have a logical meaning.
    pub(super) fn restate(&mut self, schema: &mut Vec<usize>) -> Result<()> {
        for index in 0..schema.len() {
            self.step()?;
            let Triple { subject: node, predicate, line, .. } = self.graph.triples[schema[index]];
            if predicate != Name::ANNOTATED_PROPERTY {
                continue;
            }
            self.traits[node] |= Traits::DOCUMENTARY;
            let parts = [Name::ANNOTATED_SOURCE, Name::ANNOTATED_PROPERTY, Name::ANNOTATED_TARGET];
            let [Some(subject), Some(predicate), Some(object)] =
                parts.map(|part| self.structure.peek(node, part))
            else {
                continue;
            };
            self.structure.consume_all(node);
            if let (Some(subject), Some(predicate)) = (subject.node(), predicate.node())
                && !self.traits[predicate].only_annotates()
                && (is_schematic(predicate) || !is_structural(predicate))
            {
                let (document, position) =
                    (self.graph.source(schema[index]).document, self.graph.triples.len());
                self.graph.triples.push(Triple { subject, predicate, object, line });
                self.graph.parts.push((document, position..position + 1));
                self.survey(position, schema);
            }
        }
        Ok(())
    }

    /// Reads the triples from `first` on, which [`Self::restate`] added. The graph's axioms begin at `start`.
    pub(super) fn read_restated(&mut self, first: usize, start: usize) -> Result<()> {
        let restated = self.ontology.axioms.len();
        let mut failures = Vec::new();
        for position in first..self.graph.triples.len() {
            self.step()?;
            self.source = self.graph.source(position);
            match self.triple(self.graph.triples[position]) {
                Err(Fault::Skip(code, reason)) => failures.push((position, code, reason)),
                other => other?,
            }
        }
        drop_repetitions(self.ontology, start, restated);
        if failures.is_empty() {
            return Ok(());
        }
        // Some writers leave the blank nodes of the repetition empty. The main triple has then said it all.
        let named = |term: Term| term.node().filter(|&node| !self.traits[node].has(Traits::BLANK));
        let outline =
            |triple: &Triple| (named(triple.subject.into()), triple.predicate, named(triple.object));
        let stated: HashSet<_> = self.graph.triples[..first].iter().map(outline).collect();
        failures.retain(|failure| !stated.contains(&outline(&self.graph.triples[failure.0])));
        for (position, code, reason) in failures {
            self.source = self.graph.source(position);
            self.leave_out(self.graph.triples[position], code, &reason);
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
