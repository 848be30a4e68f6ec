//! Tests of the RDF readers. sophia and oxrdfxml serve as second parsers.

mod axioms;
mod json_ld;
mod kinds;
mod rdf_xml;
mod turtle;

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use relowl_budget::Budget;

use super::graph::Term;
use super::{Graph, Sink};
use crate::Input;
use crate::load::{LoadError, LoadOptions, load};
use crate::model::{Document, Ontology};
use crate::read::tests::lines;
use crate::read::{ReadError, Result};

const BASE: &str = "http://e.example/dir/doc";

/// On one line, so that a test's own text starts on line 1.
const PREFIXES: &str = "@prefix : <urn:e#> . @prefix owl: <http://www.w3.org/2002/07/owl#> . \
    @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . \
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . \
    @prefix swrl: <http://www.w3.org/2003/11/swrl#> . @prefix swrlb: <http://www.w3.org/2003/11/swrlb#> . ";

type Parser = fn(&str, Sink<'_>) -> Result<()>;

const TURTLE: Parser = |text, sink| super::turtle::read(text, BASE, sink).map(drop);
const RDF_XML: Parser = |text, sink| super::rdf_xml::read(text, BASE, sink);
const JSON_LD: Parser = |text, sink| super::json_ld::read(text, BASE, sink, &mut json_ld::load);

fn parse(parser: Parser, text: &str) -> Result<(Graph, Ontology)> {
    let (mut graph, mut ontology) = (Graph::default(), Ontology::default());
    ontology.documents.push(Document::default());
    parser(text, Sink::new(0, &mut graph, &mut ontology, &Budget::unlimited()))?;
    Ok((graph, ontology))
}

fn spell_literal(lexical: &str, datatype: &str, language: &str) -> String {
    format!("{lexical:?} {datatype} {}", language.to_lowercase())
}

#[track_caller]
fn triples(parser: Parser, text: &str) -> Vec<[String; 3]> {
    let (graph, ontology) = parse(parser, text).unwrap();
    let spell = |term: Term| match term.split().map_err(|literal| ontology.literal(literal)) {
        Ok(name) => ontology.names[name].to_owned(),
        Err(literal) => spell_literal(literal.lexical, &ontology.names[literal.datatype], literal.language),
    };
    canonical(
        graph.triples.iter().map(|t| [t.subject.into(), t.predicate.into(), t.object].map(spell)).collect(),
    )
}

/// Sorts the triples, and names each blank node by its surroundings.
fn canonical(mut triples: Vec<[String; 3]>) -> Vec<[String; 3]> {
    let mut colours: HashMap<String, u64> = HashMap::new();
    let colour = |colours: &HashMap<String, u64>, term: &String| match term.starts_with("_:") {
        true => format!("_:{}", colours.get(term).unwrap_or(&0)),
        false => term.clone(),
    };
    for _ in 0..6 {
        let mut next: HashMap<String, u64> = HashMap::new();
        for triple in &triples {
            for place in [0, 2] {
                let context = (place, triple.each_ref().map(|term| colour(&colours, term)));
                let sum = next.entry(triple[place].clone()).or_default();
                *sum = sum.wrapping_add(BuildHasherDefault::<DefaultHasher>::default().hash_one(context));
            }
        }
        colours = next;
    }
    triples.iter_mut().flatten().for_each(|term| *term = colour(&colours, term));
    triples.sort();
    triples
}

#[track_caller]
fn assert_reads_as(parser: Parser, text: &str, turtle: &str) {
    assert_eq!(triples(parser, text), triples(TURTLE, &format!("{PREFIXES}{turtle}")), "{text}");
}

fn triple_lines(parser: Parser, text: &str) -> Vec<u32> {
    parse(parser, text).unwrap().0.triples.iter().map(|triple| triple.line).collect()
}

/// Checks that `text` is refused at the place that its `‸` marks, for a reason that mentions `cause`.
#[track_caller]
fn assert_refused(parser: Parser, text: &str, cause: &str) {
    let Err(ReadError::Syntax { offset, message, .. }) = parse(parser, &text.replace('‸', "")) else {
        panic!("accepted {text}");
    };
    assert!(message.contains(cause), "{text}: {message}");
    assert_eq!(Some(offset), text.find('‸'), "{text}: {message}");
}

fn try_translate(turtle: &str) -> std::result::Result<Ontology, LoadError> {
    let options = LoadOptions { labels: true, ..LoadOptions::default() };
    load(&[Input::bytes("a.ttl", format!("{PREFIXES}{turtle}"))], &options, &Budget::unlimited())
}

/// Checks that the triples give these axioms, and that nothing is reported as lost.
#[track_caller]
fn assert_means(turtle: &str, axioms: &[&str]) {
    let ontology = try_translate(turtle).unwrap();
    assert_eq!(lines(&ontology), axioms, "{turtle}");
    assert!(!ontology.incomplete, "{turtle}: {:?}", ontology.warnings);
}

/// Checks that the input counts as incomplete, with a warning that has this code and mentions `cause`.
#[track_caller]
fn assert_skipped(turtle: &str, code: &str, cause: &str) {
    let ontology = try_translate(turtle).unwrap();
    let is_reported =
        ontology.warnings.iter().any(|warning| warning.code == code && warning.message.contains(cause));
    assert!(ontology.incomplete && is_reported, "{turtle}: {:?}", ontology.warnings);
}
