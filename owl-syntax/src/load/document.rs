//! Hands one decoded document to the reader for its syntax.

use relowl_budget::Budget;

use super::{Format, LoadError};
use crate::model::Ontology;
use crate::read::rdf::json_ld::Loader;
use crate::read::rdf::{self, Graph, Sink};
use crate::read::{self, xml};

pub(super) struct Text<'a> {
    pub text: &'a str,
    pub format: Format,
    pub base: &'a str,
}

/// Reads all that does not depend on other documents.
///
/// Of RDF, that is the triples. Of the Manchester syntax, it is the header and the declarations.
pub(super) fn read(
    Text { text, mut format, base }: Text<'_>,
    document: u32,
    graph: &mut Graph,
    ontology: &mut Ontology,
    contexts: &mut Loader<'_>,
    budget: &Budget,
) -> Result<(), LoadError> {
    let inlined = match format {
        Format::RdfXml | Format::OwlXml => {
            xml::written_out(text).map_err(|error| LoadError::from_reader(error, text))?
        }
        _ => None,
    };
    let text = inlined.as_deref().unwrap_or(text);
    let result = match format {
        Format::Functional => read::functional::read(text, document, base, ontology, budget),
        Format::OwlXml => read::owl_xml::read(text, document, base, ontology, budget),
        Format::Manchester => read::manchester::declare(text, document, base, ontology, budget),
        Format::Obo => read::obo::read(text, document, base, ontology, budget),
        Format::RdfXml => rdf::rdf_xml::read(text, base, Sink::new(document, graph, ontology, budget)),
        Format::OboGraphs => rdf::obo_graphs::read(text, Sink::new(document, graph, ontology, budget)),
        Format::JsonLd => {
            rdf::json_ld::read(text, base, Sink::new(document, graph, ontology, budget), contexts)
        }
        Format::Turtle | Format::NTriples | Format::NQuads | Format::TriG => {
            rdf::turtle::read(text, base, Sink::new(document, graph, ontology, budget))
                .map(|found| format = found)
        }
    };
    ontology.documents[document as usize].format = format.name();
    result.map_err(|error| LoadError::from_reader(error, text))
}
