use std::time::Duration;

use super::*;
use crate::model::MAX_NESTING;

const READER: Reader = crate::read::functional::read;

#[test]
fn what_is_written_reads_back_the_same() {
    let ontology = read(READER, EVERY_CONSTRUCT);
    let written = functional_document(&ontology, ontology.axioms.iter().map(|(axiom, _)| axiom));
    assert_eq!(ontology.axioms.len(), 39);
    assert_eq!(lines(&read(READER, &written)), lines(&ontology));
    assert_eq!(labels(&read(READER, &written)), [("urn:e#A", "first")]);
}

#[test]
fn the_header_is_recorded() {
    let ontology = read(READER, "Prefix ( x: = <urn:x#> )\nOntology(<urn:o> x:v\nImport(<urn:i>))");
    let header = &ontology.documents[0];
    assert_eq!((header.iri.as_deref(), header.version_iri.as_deref()), (Some("urn:o"), Some("urn:x#v")));
    assert_eq!(header.imports, [("urn:i".to_owned(), 3)]);
    assert_eq!(header.prefixes, [("x".to_owned(), "urn:x#".to_owned())]);
}

#[test]
fn loose_spellings_are_understood() {
    for (written, meant) in [
        ("SubClassOf (<#A> # a comment )\n owl:Thing)", "SubClassOf(:A owl:Thing)"),
        ("SameIndividuals(:a\\(1\\) :b)", "SameIndividual(:a(1) :b)"),
        ("FunctionalObjectProperty(ObjectInverseOf(ObjectInverseOf(:r)))", "FunctionalObjectProperty(:r)"),
        ("SubObjectPropertyOf(ObjectPropertyChain(:r) :s)", "SubObjectPropertyOf(:r :s)"),
        (
            r#"DataPropertyAssertion(:d :a "\d" ^^ xsd:token)"#,
            r#"DataPropertyAssertion(:d :a "\\d"^^xsd:token)"#,
        ),
    ] {
        assert_eq!(lines(&read(READER, &format!("Ontology({written})"))), [meant]);
    }
}

#[test]
fn lines_are_counted_through_strings_and_every_line_ending() {
    let text = "Ontology(\r\nAnnotation(:p \"a\nb\\\n\")\nSubClassOf(:A\n:B) # c\rSubClassOf(:B :C))";
    assert_eq!(source_lines(&read(READER, text)), [5, 7]);
}

#[test]
fn an_n_ary_data_range_is_reported_and_the_rest_is_kept() {
    let ontology =
        read(READER, "Ontology(SubClassOf(:A DataAllValuesFrom(:d :e xsd:int)) SubClassOf(:A :B))");
    assert!(ontology.incomplete);
    assert_eq!(lines(&ontology), ["SubClassOf(:A :B)"]);
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (text, cause) in [
        ("Ontology(‸SubclassOf(:A :B))", "did you mean `SubClassOf`"),
        ("Ontology(SubClassOf(:A :B ‸:C))", "expected `)`"),
        ("Ontology(SubClassOf(:A‸))", "expected a class expression"),
        ("Ontology(SubClassOf(‸x:A :B))", "prefix `x:`"),
        ("Ontology(SubClassOf(‸<urn:A <urn:B>))", "never closed"),
        ("Ontology(SubClassOf(:A ObjectMinCardinality(‸-1 :r)))", "not negative"),
        ("Ontology(SubClassOf(:A ObjectMinCardinality(‸9223372036854775808 :r)))", "over the limit"),
        ("Ontology(AnnotationAssertion(:p :A \"x\" ‸SubClassOf(:A :B)))", "expected `)`"),
        ("Ontology(DataPropertyAssertion(:d :a \"1\"‸^^))", "datatype"),
        ("Ontology() ‸SubClassOf(:A :B))", "closed before"),
        ("Ontology(SubClassOf(:A :B)‸", "cut short"),
    ] {
        assert_refused(READER, text, cause);
    }
}

#[test]
fn every_truncation_is_an_error() {
    for (end, _) in EVERY_CONSTRUCT.trim_end().char_indices() {
        assert!(try_read(READER, &EVERY_CONSTRUCT[..end]).is_err(), "accepted the first {end} bytes");
    }
}

#[test]
fn nesting_is_limited() {
    on_large_stack(|| {
        let nested =
            |n| format!("Ontology(SubClassOf(:A {}:B{}))", "ObjectUnionOf(:C ".repeat(n), ")".repeat(n));
        assert!(try_read(READER, &nested(MAX_NESTING)).is_ok());
        assert!(try_read(READER, &nested(MAX_NESTING + 1)).is_err());
    });
}

#[test]
fn the_budget_is_polled_inside_one_long_axiom() {
    let text = format!("Ontology(DifferentIndividuals({}))", ":a ".repeat(10_000));
    let result = READER(&text, 0, "urn:e", &mut empty(1), &Budget::new(Some(Duration::ZERO), None));
    assert!(matches!(result, Err(ReadError::Exhausted(_))));
}

#[test]
fn punctuation_and_blanks_do_not_join_a_name() {
    let reader: Reader = crate::read::functional::read;
    for axiom in [
        "DisjointClasses(‸:A, :B)",
        "DisjointClasses(‸:A,:B :C)",
        "SubClassOf(:A ‸:B.)",
        "SameIndividual(‸_:a; :b)",
    ] {
        assert_refused(reader, &format!("Ontology({axiom})"), "part of the name");
    }
    let text = "Ontology(SubClassOf(:1,2-diol\u{a0}:Inc.\u{200b}) Declaration(Class(:Inc.)) SubClassOf(<urn:e#A >\u{3000}:B))";
    assert_eq!(lines(&read_functional(text)), ["SubClassOf(:1,2-diol :Inc.)", "SubClassOf(:A :B)"]);
}
