//! Tests of the readers. Axioms are compared as lines of the functional syntax.

mod functional;
#[cfg(feature = "horned-owl")]
mod horned;
mod manchester;
mod obo;
mod owl_xml;

use relowl_budget::Budget;

use super::{ReadError, Result};
use crate::model::{Document, Ontology};
use crate::render::functional_document;

pub(crate) const EVERY_CONSTRUCT: &str = include_str!("every-construct.ofn");

type Reader = fn(&str, u32, &str, &mut Ontology, &Budget) -> Result<()>;

fn empty(documents: usize) -> Ontology {
    let mut ontology = Ontology::default();
    ontology.documents = vec![Document::default(); documents];
    ontology.wants_labels = true;
    ontology
}

fn try_read(reader: Reader, text: &str) -> Result<Ontology> {
    let mut ontology = empty(1);
    reader(text, 0, "urn:e", &mut ontology, &Budget::unlimited()).map(|()| ontology)
}

fn read(reader: Reader, text: &str) -> Ontology {
    try_read(reader, text).unwrap_or_else(|error| panic!("{error:?} in {text}"))
}

pub(crate) fn read_functional(text: &str) -> Ontology {
    read(super::functional::read, text)
}

/// The sorted axioms, with `:name` for the names that the tests use and `_:b` for anonymous individuals.
pub(crate) fn lines(ontology: &Ontology) -> Vec<String> {
    let shorten = |piece: &str| match ["<urn:e#", "<http://purl.obolibrary.org/obo/"]
        .iter()
        .find_map(|namespace| piece.split_once(namespace))
    {
        Some((before, local)) => format!("{before}:{}", local.replacen('>', "", 1)),
        None if piece.starts_with("_:b") => piece.replace(char::is_numeric, ""),
        None => piece.to_owned(),
    };
    let document = functional_document(ontology, ontology.axioms.iter().map(|(axiom, _)| axiom));
    let mut lines: Vec<String> = document
        .lines()
        .filter(|line| line.len() > 1)
        .filter(|line| {
            !["Prefix", "Ontology", "Declaration", "Annotation"].iter().any(|s| line.starts_with(s))
        })
        .map(|line| line.split(' ').map(shorten).collect::<Vec<_>>().join(" "))
        .collect();
    lines.sort();
    lines
}

fn labels(ontology: &Ontology) -> Vec<(&str, &str)> {
    ontology
        .labels
        .iter()
        .map(|&(name, label)| (&ontology.names[name], ontology.literal(label).lexical))
        .collect()
}

fn source_lines(ontology: &Ontology) -> Vec<u32> {
    ontology.axioms.iter().map(|(_, source)| source.line).collect()
}

/// Checks that `text` is refused at the place that its `‸` marks, for a reason that mentions `cause`.
#[track_caller]
fn assert_refused(reader: Reader, text: &str, cause: &str) {
    let Err(ReadError::Syntax { offset, message, help }) = try_read(reader, &text.replace('‸', "")) else {
        panic!("accepted {text}");
    };
    let said = format!("{message}; {}", help.unwrap_or_default());
    assert!(said.contains(cause), "{text}: {said}");
    assert_eq!(Some(offset), text.find('‸'), "{text}: {said}");
}

/// Runs `test` with the room that the pipeline gives its readers.
pub(crate) fn on_large_stack(test: fn()) {
    std::thread::Builder::new().stack_size(64 << 20).spawn(test).unwrap().join().unwrap();
}
