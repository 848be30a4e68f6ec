//! horned-owl as a second parser, and as the writer of what our readers are given.

use horned_owl::io::{ParserConfiguration, ofn, owx};
use horned_owl::model::RcStr;
use horned_owl::ontology::component_mapped::RcComponentMappedOntology;
use horned_owl::ontology::set::SetOntology;

use super::*;
use crate::Input;
use crate::load::{LoadOptions, load};

fn parsed_by_horned() -> SetOntology<RcStr> {
    ofn::reader::read(&mut EVERY_CONSTRUCT.as_bytes(), ParserConfiguration::default()).unwrap().0
}

#[test]
fn both_parsers_find_the_same_axioms() {
    let input = Input::horned("horned", &parsed_by_horned()).unwrap();
    let options = LoadOptions { labels: true, ..LoadOptions::default() };
    let ontology = load(&[input], &options, &Budget::unlimited()).unwrap();
    assert_eq!(lines(&ontology), lines(&read_functional(EVERY_CONSTRUCT)));
    assert_eq!(labels(&ontology), [("urn:e#A", "first")]);
    assert_eq!(ontology.documents[0].version_iri.as_deref(), Some("urn:e:2"));
    assert!(ontology.names.get("urn:e#Unused").is_some());
}

#[test]
fn owl_xml_from_another_writer_has_the_same_axioms() {
    let written = owx::writer::write(Vec::new(), &RcComponentMappedOntology::from(parsed_by_horned()), None);
    let ontology = read(crate::read::owl_xml::read, str::from_utf8(&written.unwrap()).unwrap());
    assert_eq!(lines(&ontology), lines(&read_functional(EVERY_CONSTRUCT)));
}
