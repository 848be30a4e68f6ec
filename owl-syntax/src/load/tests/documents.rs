use std::io::Write;
use std::time::Duration;

use flate2::write::GzEncoder;

use super::*;
use crate::read::tests::lines;

const TURTLE: &str = "@prefix : <urn:e#> .\n:é a :A .\n";

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Ontology, Error> {
    attempt(Input::bytes("a", bytes), &LoadOptions::default())
}

#[test]
fn the_wrapping_does_not_change_the_axioms() {
    let utf16: Vec<u8> = TURTLE.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1: Vec<u8> = TURTLE.chars().map(|c| c as u8).collect();
    let (first, second) = TURTLE.as_bytes().split_at(9);
    for bytes in [gzip(&utf16), utf16, latin1, [gzip(first), gzip(second)].concat()] {
        let ontology = from_bytes(bytes).unwrap();
        assert_eq!(lines(&ontology), ["ClassAssertion(:A :é)"]);
        assert_eq!((ontology.axioms[0].1.line, ontology.incomplete), (2, false));
    }
}

#[test]
fn a_truncated_gzip_file_is_an_error() {
    let whole = gzip(TURTLE.as_bytes());
    assert!((2..whole.len()).all(|length| from_bytes(&whole[..length]).is_err()));
}

#[test]
fn a_gzip_bomb_is_refused() {
    let bomb = gzip(&vec![b' '; 1 << 20]).repeat(40);
    assert!(from_bytes(bomb).unwrap_err().message.contains("times its size"));
}

#[test]
fn a_file_over_the_size_limit_is_not_read() {
    let folder = folder(&[]);
    let path = folder.path().join("sparse.ttl");
    fs::File::create(&path).unwrap().set_len(input::MAX_SIZE + 1).unwrap();
    assert!(
        attempt(Input::file(path), &LoadOptions::default()).unwrap_err().message.contains("limit of 4 GiB")
    );
}

#[test]
fn an_error_names_its_file_line_and_column() {
    let error = from_bytes(format!("{TURTLE}:é a ;")).unwrap_err();
    assert_eq!((error.file.as_deref(), error.line, error.column), (Some("a"), Some(3), Some(6)));
}

#[test]
fn a_named_format_is_obeyed_but_an_empty_file_is_never_an_ontology() {
    let named = |format| LoadOptions { format: Some(format), ..LoadOptions::default() };
    assert!(attempt(Input::bytes("a", TURTLE), &named(Format::RdfXml)).is_err());
    assert!(
        attempt(Input::bytes("a", "# nothing"), &named(Format::Turtle))
            .unwrap_err()
            .message
            .contains("empty")
    );
}

#[test]
fn an_entity_may_stand_for_elements() {
    let text = "<!DOCTYPE r [<!ENTITY e 'urn:e#'> <!ENTITY type \"<rdf:type\n rdf:resource='&e;A'/>\">]>
        <rdf:Description xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' rdf:about='&e;a'>
        &type;</rdf:Description>";
    let ontology = from_bytes(text).unwrap();
    assert_eq!(lines(&ontology), ["ClassAssertion(:A :a)"]);
    assert_eq!(ontology.axioms[0].1.line, 4);
}

#[test]
fn kinds_cross_documents_and_syntaxes() {
    let inputs = [
        "<urn:e#d> a <http://www.w3.org/2002/07/owl#FunctionalProperty> .",
        "Prefix: : <urn:e#> Class: A SubClassOf: e min 1",
        "Ontology(DataPropertyDomain(<urn:e#d> <urn:e#A>))",
        "<urn:e#e> a <http://www.w3.org/2002/07/owl#DatatypeProperty> .",
    ];
    let ontology =
        load(&inputs.map(|text| Input::bytes("a", text)), &LoadOptions::default(), &Budget::unlimited());
    let expected = [
        "DataPropertyDomain(:d :A)",
        "FunctionalDataProperty(:d)",
        "SubClassOf(:A DataMinCardinality(1 :e))",
    ];
    assert_eq!(lines(&ontology.unwrap()), expected);
}

#[test]
fn blank_node_labels_are_local_to_their_document() {
    let inputs = ["a", "b"].map(|name| Input::bytes(name, "_:x a <urn:e#A> ."));
    let ontology = load(&inputs, &LoadOptions::default(), &Budget::unlimited()).unwrap();
    assert_ne!(ontology.axioms[0].0, ontology.axioms[1].0);
}

#[test]
fn a_conclusion_shares_the_kinds_but_not_the_skips_of_its_premise() {
    let premise = Input::bytes("p", "Ontology(Declaration(DataProperty(<urn:e#d>)))");
    let conclusion = "@prefix owl: <http://www.w3.org/2002/07/owl#> .
        <urn:e#d> a owl:FunctionalProperty . <urn:e#a> a [ a owl:Class ] .";
    let (options, budget) = (LoadOptions::default(), Budget::unlimited());
    let mut ontology = load(&[premise], &options, &budget).unwrap();
    let conclusion =
        load_conclusion(&Input::bytes("c", conclusion), &mut ontology, &options, &budget).unwrap();
    assert!(ontology.axioms.is_empty() && !ontology.incomplete && conclusion.incomplete);
    assert!(matches!(conclusion.axioms[..], [(Axiom::FunctionalData(_), Source { document: 1, line: 2 })]));
}

#[test]
fn a_spent_budget_stops_every_rdf_reader() {
    let spent = Budget::new(Some(Duration::ZERO), None);
    let xml =
        format!("<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>{}", "<r:Bag/>".repeat(9_000));
    for text in [TURTLE.repeat(9_000), xml, format!("[{}", "{},".repeat(9_000))] {
        let result = load(&[Input::bytes("a", text)], &LoadOptions::default(), &spent);
        assert!(matches!(result, Err(LoadError::Exhausted(Exhausted::Time))));
    }
}
