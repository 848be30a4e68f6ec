//! Triples over interned names.

use std::ops::Range;

use relowl_budget::Budget;

use super::header;
use crate::model::{Literal, LiteralId, Name, Ontology, Source};
use crate::read::Pace;

/// The object of a triple: a node or a literal, in 32 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Term(u32);

const REIFIES: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#reifies";

const LITERAL_BIT: u32 = 1 << 31;

impl Term {
    /// The node, or else the literal.
    pub fn split(self) -> Result<Name, LiteralId> {
        self.node().ok_or(LiteralId(self.0 & !LITERAL_BIT))
    }

    pub fn node(self) -> Option<Name> {
        (self.0 & LITERAL_BIT == 0).then_some(Name(self.0))
    }

    pub fn literal(self) -> Option<LiteralId> {
        self.split().err()
    }

    /// Whether the two are one node, or literals that are written alike.
    pub fn is_like(self, other: Self, ontology: &Ontology) -> bool {
        let literals = self.literal().zip(other.literal());
        self == other || literals.is_some_and(|(a, b)| ontology.literal(a) == ontology.literal(b))
    }
}

impl From<Name> for Term {
    fn from(name: Name) -> Self {
        Self(name.0)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Triple {
    pub subject: Name,
    pub predicate: Name,
    pub object: Term,
    pub line: u32,
}

/// The triples of some documents, in the order in which they were written.
#[derive(Debug, Default)]
pub(crate) struct Graph {
    pub(super) triples: Vec<Triple>,
    /// Each document with its part of the triples.
    pub(super) parts: Vec<(u32, Range<usize>)>,
    /// The nodes of which a parser has left something out.
    pub(super) damaged: Vec<Name>,
}

impl Graph {
    pub(super) fn source(&self, triple: usize) -> Source {
        let part = self.parts.partition_point(|(_, range)| range.end <= triple);
        Source { document: self.parts[part].0, line: self.triples[triple].line }
    }
}

/// Takes the triples of one document from its parser.
pub(crate) struct Sink<'a> {
    pub(super) ontology: &'a mut Ontology,
    pub(super) document: u32,
    graph: &'a mut Graph,
    start: usize,
    pub(super) pace: Pace<'a>,
}

impl<'a> Sink<'a> {
    pub fn new(document: u32, graph: &'a mut Graph, ontology: &'a mut Ontology, budget: &'a Budget) -> Self {
        Self { ontology, document, start: graph.triples.len(), graph, pace: Pace::new(budget) }
    }

    #[inline]
    pub(super) fn add(&mut self, subject: Name, predicate: Name, object: impl Into<Term>, line: u32) {
        self.graph.triples.push(Triple { subject, predicate, object: object.into(), line });
    }

    #[inline]
    pub(super) fn iri(&mut self, iri: &str) -> Name {
        self.ontology.names.intern(iri)
    }

    pub(super) fn labelled(&mut self, label: &str) -> Name {
        self.ontology.names.anonymous(self.document, label)
    }

    pub(super) fn fresh(&mut self) -> Name {
        self.ontology.names.fresh(self.document)
    }

    pub(super) fn typed(&mut self, lexical: &str, datatype: Name) -> Term {
        Term(self.ontology.add_literal(Literal { lexical, datatype, language: "" }).0 | LITERAL_BIT)
    }

    /// A string, with a language tag unless that is empty.
    pub(super) fn text(&mut self, lexical: &str, language: &str) -> Term {
        let datatype = if language.is_empty() { Name::STRING } else { Name::LANG_STRING };
        Term(self.ontology.add_literal(Literal { lexical, datatype, language }).0 | LITERAL_BIT)
    }

    pub(super) fn declare_prefix(&mut self, prefix: &str, namespace: &str) {
        self.ontology.documents[self.document as usize].prefixes.push((prefix.into(), namespace.into()));
    }

    /// The head of a new list. Each item comes with its line.
    pub(super) fn list(&mut self, items: impl DoubleEndedIterator<Item = (Term, u32)>) -> Name {
        let mut rest = Name::NIL;
        for (item, line) in items.rev() {
            let cell = self.fresh();
            self.add(cell, Name::FIRST, item, line);
            self.add(cell, Name::REST, rest, line);
            rest = cell;
        }
        rest
    }

    /// The individual that stands for a triple term of RDF 1.2. The triple is not asserted.
    pub(super) fn quoted(&mut self, subject: Name, predicate: Name, object: Term) -> Name {
        let object = object.split().map_err(|literal| self.ontology.literal(literal));
        let label = match object {
            Ok(node) => format!("triple {} {} {}", subject.0, predicate.0, node.0),
            Err(Literal { lexical, datatype, language }) => {
                format!("triple {} {} {} {language} {lexical}", subject.0, predicate.0, datatype.0)
            }
        };
        self.labelled(&label)
    }

    /// Says that `reifier` stands for an occurrence of the triple.
    pub(super) fn reify(
        &mut self,
        reifier: Name,
        (subject, predicate, object): (Name, Name, Term),
        line: u32,
    ) {
        let (reifies, triple) = (self.iri(REIFIES), self.quoted(subject, predicate, object));
        self.add(reifier, reifies, triple, line);
    }

    /// Notes that something was left out of a node. If it is a restriction, it is not read without that.
    pub(super) fn damage(&mut self, node: Name) {
        self.graph.damaged.push(node);
    }

    /// How many triples the document has so far.
    pub(super) fn count(&self) -> usize {
        self.graph.triples.len() - self.start
    }

    /// Takes back the triples after the first `count`.
    pub(super) fn retract(&mut self, count: usize) -> Vec<Triple> {
        self.graph.triples.split_off(self.start + count)
    }

    /// Ends the document, and records its header. The start of a document is enough for that.
    pub(super) fn finish(self) {
        self.graph.parts.push((self.document, self.start..self.graph.triples.len()));
        header::record(&self.graph.triples[self.start..], self.document, self.ontology);
    }
}
