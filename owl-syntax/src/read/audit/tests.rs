use relowl_budget::Budget;

use crate::Input;
use crate::load::{LoadOptions, load};
use crate::model::Ontology;
use crate::read::tests::lines;

fn loaded(texts: &[&str]) -> Ontology {
    let inputs: Vec<_> = texts.iter().map(|&text| Input::bytes("test", text)).collect();
    load(&inputs, &LoadOptions::default(), &Budget::unlimited()).unwrap()
}

fn functional(axioms: &str) -> Ontology {
    loaded(&[&format!("Ontology(<urn:e> {axioms})")])
}

#[test]
fn a_repeated_operand_counts_once() {
    for (written, meant) in [
        ("DifferentIndividuals(:a :b :a)", "DifferentIndividuals(:a :b)"),
        ("DifferentIndividuals(:a :a)", "DifferentIndividuals(:a :a)"),
        ("DisjointDataProperties(:d :e :e)", "DisjointDataProperties(:d :e)"),
        (
            "DisjointObjectProperties(:r ObjectInverseOf(:r) :r)",
            "DisjointObjectProperties(:r ObjectInverseOf(:r))",
        ),
        ("DisjointUnion(:A :B :B)", "DisjointUnion(:A :B)"),
        (
            "DisjointClasses(ObjectUnionOf(:A :B) :C ObjectUnionOf(:B :A :B))",
            "DisjointClasses(ObjectUnionOf(:A :B) :C)",
        ),
        (
            r#"DisjointClasses(DataHasValue(:d "x") DataHasValue(:d "y") DataHasValue(:d "x"))"#,
            r#"DisjointClasses(DataHasValue(:d "x") DataHasValue(:d "y"))"#,
        ),
        (
            "DisjointClasses(ObjectMinCardinality(1 :r) ObjectMaxCardinality(1 :r) :A)",
            "DisjointClasses(ObjectMinCardinality(1 :r) ObjectMaxCardinality(1 :r) :A)",
        ),
    ] {
        assert_eq!(lines(&functional(written)), [meant]);
    }
    let manchester = loaded(&["Ontology: <urn:e> DisjointClasses: A, B, A"]);
    assert_eq!(lines(&manchester), ["DisjointClasses(:A :B)"]);
    assert_eq!((manchester.incomplete, &*manchester.warnings[0].code), (false, "repeated-operand"));
}

#[test]
fn names_in_the_wrong_place_are_reported() {
    for (axioms, code, is_lost) in [
        ("Declaration(DataProperty(:p)) FunctionalObjectProperty(:p)", "wrong-kind", true),
        ("FunctionalDataProperty(:p) ObjectPropertyAssertion(:p :a :b)", "wrong-kind", true),
        ("FunctionalDataProperty(:p) AnnotationAssertion(:p :a \"1\")", "wrong-kind", true),
        ("Declaration(Class(:A)) DataPropertyRange(:d :A)", "wrong-kind", true),
        ("ObjectPropertyRange(:r xsd:int)", "wrong-kind", true),
        ("ObjectPropertyAssertion(rdf:type :a :A)", "reserved-vocabulary", true),
        ("AnnotationAssertion(owl:disjointWith :A :B)", "reserved-vocabulary", true),
        ("ClassAssertion(owl:FunctionalProperty :p)", "reserved-vocabulary", true),
        ("SubClassOf(rdfs:Resource :A)", "reserved-vocabulary", true),
        ("SubClassOf(:A owl:nothing)", "unknown-vocabulary", true),
        ("ObjectPropertyAssertion(owl:sameas :a :b)", "unknown-vocabulary", true),
        ("SubClassOf(:A rdfs:Concept)", "nonstandard-term", false),
        (
            "Declaration(DataProperty(:p)) Declaration(ObjectProperty(:p)) FunctionalDataProperty(:p)",
            "punned-property",
            false,
        ),
        ("DataPropertyAssertion(:p :a \"1\") ObjectPropertyAssertion(:p :a :b)", "", false),
        ("SubClassOf(:Kind owl:Class) ClassAssertion(:A :A) ObjectPropertyDomain(:A :A)", "", false),
    ] {
        let ontology = functional(axioms);
        let codes: Vec<&str> = ontology.warnings.iter().map(|warning| &*warning.code).collect();
        assert_eq!((&*codes.join(" "), ontology.incomplete), (code, is_lost), "{axioms}");
    }
}

#[test]
fn kinds_are_checked_across_syntaxes() {
    let declaration = "<urn:e#p> a <http://www.w3.org/2002/07/owl#DatatypeProperty> .";
    assert!(loaded(&["Ontology(<urn:e> FunctionalObjectProperty(:p))", declaration]).incomplete);
    assert!(loaded(&["[Term]\nid: E:1\nrelationship: urn:e#p E:2", declaration]).incomplete);
}

#[test]
fn same_as_is_equality_in_any_syntax() {
    assert_eq!(
        lines(&loaded(&["Ontology: <urn:e> Individual: a Facts: owl:sameAs b"])),
        ["SameIndividual(:a :b)"]
    );
}

#[test]
fn obo_follows_the_transitivity_that_another_document_states() {
    let transitive = "[Typedef]\nid: R:1\nis_transitive: true";
    for (stanza, meant) in [
        (
            "[Typedef]\nid: R:3\nequivalent_to_chain: R:2 R:1",
            "SubObjectPropertyOf(ObjectPropertyChain(:R_3 :R_1) :R_3)",
        ),
        (
            "[Typedef]\nid: R:3\nequivalent_to_chain: R:1 R:2",
            "SubObjectPropertyOf(ObjectPropertyChain(:R_1 :R_3) :R_3)",
        ),
        (
            "[Term]\nid: E:1\nrelationship: R:1 E:2 {cardinality=2}",
            "SubClassOf(:E_1 ObjectSomeValuesFrom(:R_1 :E_2))",
        ),
        ("[Term]\nid: E:1\nrelationship: R:1 E:2 {maxCardinality=2}", "SubClassOf(:E_1 owl:Thing)"),
        (
            "[Term]\nid: E:1\nintersection_of: E:3\nintersection_of: R:1 E:2 {maxCardinality=2}",
            "SubClassOf(:E_1 ObjectIntersectionOf(:E_3 owl:Thing))",
        ),
    ] {
        let lines = lines(&loaded(&[stanza, transitive]));
        assert!(lines.contains(&meant.to_owned()), "{lines:?}");
    }
}
