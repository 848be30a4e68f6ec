//! From triples to axioms, in time linear in the graph.
//!
//! This follows "OWL 2 Mapping to RDF Graphs", and also reads what that leaves undefined but people write.
//! Every triple ends as part of an axiom, as a declaration, as an annotation, or in a warning.

mod axioms;
mod damage;
mod expressions;
mod findings;
mod infer;
mod operands;
mod properties;
mod reified;
mod reserved;
mod restrictions;
mod rules;
mod strengthen;
mod structure;
mod survey;
mod traits;

use foldhash::HashMap;
use relowl_budget::{Budget, Exhausted};

use super::Graph;
use super::graph::Triple;
use crate::model::{Axiom, Class, Expression, Name, Ontology, Range, Source};
use expressions::Memo;
use findings::{Code, Fault, Findings, Result};
pub(crate) use reserved::{Standing, standing};
use strengthen::{Doubts, Mark};
use structure::Structure;
use traits::{Table, Traits};

/// Whether a document is taken as true, or is to be shown true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Premise,
    Conclusion,
    /// A conclusion that a program has spelt out, so that each name has the kind that it is used as.
    Query,
}

#[derive(Debug)]
pub(crate) enum TranslateError {
    /// An expression nests deeper than [`crate::read::MAX_NESTING`].
    TooDeep(Source),
    Exhausted(Exhausted),
}

struct Translator<'a> {
    graph: Graph,
    /// How many of its parts are documents. Restated triples follow.
    documents: usize,
    role: Role,
    ontology: &'a mut Ontology,
    budget: &'a Budget,
    steps: usize,
    traits: Table,
    structure: Structure,
    /// The place of the triple that is being read.
    source: Source,
    classes: Memo<Class>,
    ranges: Memo<Range>,
    /// Equal expressions get one id, so that equal axioms are equal.
    shared: HashMap<Expression, Class>,
    /// How many expressions are being built around the current one.
    depth: usize,
    /// The greatest height among the operands of the current expression so far.
    height: usize,
    findings: Findings,
    doubts: Doubts,
    undeclared: Vec<(Name, Source)>,
}

/// Adds the graph's axioms to the ontology, whose present content helps to tell the kinds of names.
pub(crate) fn translate(
    graph: Graph,
    role: Role,
    ontology: &mut Ontology,
    budget: &Budget,
) -> std::result::Result<(), TranslateError> {
    if graph.triples.is_empty() {
        return Ok(());
    }
    let mut translator = Translator::new(graph, role, ontology, budget);
    translator.run(&[]).map_err(|fault| match fault {
        Fault::Exhausted(reason) => TranslateError::Exhausted(reason),
        _ => TranslateError::TooDeep(translator.source),
    })
}

impl<'a> Translator<'a> {
    fn new(graph: Graph, role: Role, ontology: &'a mut Ontology, budget: &'a Budget) -> Self {
        Self {
            source: graph.source(0),
            documents: graph.parts.len(),
            graph,
            role,
            budget,
            steps: 0,
            traits: Table::new(&ontology.names),
            structure: Structure::new(ontology.names.len()),
            ontology,
            classes: Memo::default(),
            ranges: Memo::default(),
            shared: HashMap::default(),
            depth: 0,
            height: 0,
            doubts: Doubts::default(),
            findings: Findings::default(),
            undeclared: Vec::new(),
        }
    }

    /// The `promoted` annotation properties are read as logical ones.
    fn run(&mut self, promoted: &[Name]) -> Result<()> {
        let before =
            Mark { axioms: self.ontology.axioms.len(), declarations: self.ontology.declarations.len() };
        self.survey_ontology()?;
        let mut schema = self.survey_graph()?;
        promoted.iter().for_each(|&property| self.traits[property].remove(Traits::ANNOTATION));
        let stated = self.graph.triples.len();
        let unread = self.restate(&mut schema)?;
        self.infer_kinds(&schema)?;
        self.find_damage()?;

        self.ontology.axioms.reserve(self.graph.triples.len());
        for part in 0..self.documents {
            self.read_document(part)?;
        }
        self.read_restated(stated, before.axioms, unread)?;

        self.report_strays()?;
        self.account_for_leftovers()?;
        self.report_undeclared();
        self.findings.sum_up(self.ontology);
        self.strengthen(before)
    }

    fn read_document(&mut self, part: usize) -> Result<()> {
        let (document, positions) = self.graph.parts[part].clone();
        for position in positions {
            self.poll(position)?;
            let triple = self.graph.triples[position];
            self.source = Source { document, line: triple.line };
            self.attempt(triple, Self::triple)?;
        }
        Ok(())
    }

    /// Reads a triple, and reports it if it has to be left out.
    #[inline]
    fn attempt(&mut self, triple: Triple, read: impl FnOnce(&mut Self, Triple) -> Result<()>) -> Result<()> {
        match read(self, triple) {
            Err(Fault::Skip(code, reason)) => self.leave_out(triple, code, &reason),
            other => return other,
        }
        Ok(())
    }

    /// Deals with the parts of expressions and lists that no axiom has consumed.
    fn account_for_leftovers(&mut self) -> Result<()> {
        let mut unused = Vec::new();
        for index in 0..self.structure.entries().len() {
            self.step()?;
            let entry = &self.structure.entries()[index];
            if entry.is_consumed.get() || matches!(entry.predicate, Name::TYPE | Name::INVERSE_OF) {
                continue;
            }
            let triple = self.graph.triples[entry.triple as usize];
            self.source = self.graph.source(entry.triple as usize);
            let (traits, is_blank) =
                (self.traits[triple.predicate], self.traits[triple.subject].has(Traits::BLANK));
            let is_in_use = self.structure.of(triple.subject).take(16).any(|entry| entry.is_consumed.get());
            let is_annotation = (Name::ANNOTATED_SOURCE..=Name::ANNOTATED_TARGET).contains(&triple.predicate);
            if !traits.has(Traits::SYNTAX) {
                // A list or a facet can be plain data.
                if traits.has(Traits::LOGICAL) {
                    self.attempt(triple, Self::assertion)?;
                }
            } else if is_annotation || is_blank && !is_in_use {
                unused.push((triple, self.source));
            } else if !self.is_definition(triple) {
                self.leave_out(triple, Code::Malformed, "it does not fit the other triples of its subject");
            }
        }
        // The parts of what was left out are unused too, and need no second report.
        if let Some(&(triple, source)) = unused.first().filter(|_| !self.ontology.incomplete) {
            self.source = source;
            let (count, first) = (unused.len(), self.show_triple(triple));
            let message = format!("`{first}` describes something that no axiom uses ({count} in all)");
            self.ontology.warn("unused-triples", message, source);
        }
        Ok(())
    }

    fn report_undeclared(&mut self) {
        let Some(&(_, source)) = self.undeclared.first() else { return };
        self.source = source;
        let mut listed: Vec<String> =
            self.undeclared.iter().take(3).map(|entry| self.show(entry.0)).collect();
        listed.extend((self.undeclared.len() > 3).then(|| format!("and {} more", self.undeclared.len() - 3)));
        let message =
            format!("the kind of each undeclared property was inferred from use: {}", listed.join(", "));
        self.ontology.warn("missing-declaration", message, source);
    }

    #[inline]
    fn add(&mut self, axiom: Axiom) {
        self.ontology.add(axiom, self.source);
    }

    /// Counts a small piece of work, and now and then polls the budget.
    #[inline]
    fn step(&mut self) -> Result<()> {
        self.steps += 1;
        self.poll(self.steps)
    }

    #[inline]
    fn poll(&self, count: usize) -> Result<()> {
        if count.is_multiple_of(1024) { self.budget.check().map_err(Fault::Exhausted) } else { Ok(()) }
    }
}
