use relowl_budget::Budget;

use super::{Contents, Manchester, functional_document, write_document};
use crate::load::{LoadOptions, load};
use crate::model::{Axiom, Class, Expression, Name, Ontology};
use crate::read::tests::{EVERY_CONSTRUCT, lines, read_functional};
use crate::{Error, Format, Input};

fn rendered(axioms: &str) -> String {
    let ontology = read_functional(&format!("Prefix(p:=<urn:p#>) Ontology({axioms})"));
    Manchester::new(&ontology).axiom(&ontology.axioms[0].0)
}

#[test]
fn axioms_read_as_in_an_editor() {
    for (axiom, line) in [
        (
            "SubClassOf(:A ObjectUnionOf(ObjectComplementOf(:B) ObjectAllValuesFrom(ObjectInverseOf(:r) ObjectOneOf(:a))))",
            "A SubClassOf (not B) or (inverse (r) only {a})",
        ),
        ("ClassAssertion(ObjectMaxCardinality(2 :r) :a)", "a Type r max 2"),
        ("EquivalentClasses(:A DataExactCardinality(1 :d xsd:int))", "A EquivalentTo d exactly 1 xsd:int"),
        ("DisjointClasses(:A :B owl:Thing)", "DisjointClasses: A, B, owl:Thing"),
        ("SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t)", "r o s SubPropertyOf t"),
        ("InverseFunctionalObjectProperty(:r)", "InverseFunctional: r"),
        ("NegativeDataPropertyAssertion(:d _:x \"two\nlines\"@en)", "not (_:x d \"two\\nlines\"@en)"),
        (
            "DataPropertyRange(:d DatatypeRestriction(xsd:int xsd:minInclusive \"1\"^^xsd:integer xsd:maxExclusive \"9\"^^xsd:int))",
            "d Range xsd:int[>= 1, < \"9\"^^xsd:int]",
        ),
        ("DLSafeRule(Body(ObjectPropertyAtom(:r Variable(:x) :a)) Head())", "Rule: r(?x, a) -> false"),
    ] {
        assert_eq!(rendered(axiom), line);
    }
}

#[test]
fn names_are_short_and_distinct() {
    let label = |name: &str, text: &str| format!("AnnotationAssertion(rdfs:label {name} {text})");
    for (names, labels, line) in [
        (
            ":C1 :C2",
            label(":C1", "\"cat's toy\"") + &label(":C2", "\"and\""),
            r"'cat\'s toy' SubClassOf 'and'",
        ),
        (
            ":C1 :C2",
            label(":C1", "\"cell\"") + &label(":C2", "\"cell\""),
            "'cell (C1)' SubClassOf 'cell (C2)'",
        ),
        (":C1 :B", label(":C1", "\"chat\"@fr") + &label(":C1", "\"cat\"@en"), "cat SubClassOf B"),
        (":C1 :Dog", label(":C1", "\"chat\"@fr") + &label(":Dog", "\"chien\"@fr"), "chat SubClassOf Dog"),
        (":Cat :Pet", label(":Cat", "\"猫\"@ja") + &label(":Pet", "\"питомец\"@ru"), "猫 SubClassOf питомец"),
        (
            ":Cat :B",
            label(":Cat", "\"猫\"@ja") + &label(":B", "\"pet\"") + &label(":C", "\"toy\"@en"),
            "'猫 (Cat)' SubClassOf pet",
        ),
        (":C1 :B", label(":C1", "\"B\""), "'B (C1)' SubClassOf <urn:e#B>"),
        (":A p:A", String::new(), "<urn:e#A> SubClassOf p:A"),
    ] {
        assert_eq!(rendered(&format!("SubClassOf({names}) {labels}")), line);
    }
}

#[test]
fn shared_expressions_are_not_unfolded() {
    let mut ontology = Ontology::default();
    let mut class = Class::Named(ontology.names.intern("urn:e#A"));
    for _ in 0..60 {
        class = ontology.add_class(Expression::And([class, class].into()));
    }
    let axiom = Axiom::SubClassOf(Class::Named(Name::THING), class);

    let mut visits = 0;
    ontology.signature(&axiom, |_, _| visits += 1);
    assert_eq!(visits, 3);
    assert!(Manchester::new(&ontology).axiom(&axiom).ends_with('…'));
    let document = functional_document(&ontology, [&axiom]);
    assert!(document.len() < 1 << 16);
    assert!(read_functional(&document).axioms.len() > 1);
}

#[test]
fn a_blank_node_that_is_a_class_gets_an_iri() {
    let mut ontology = Ontology::default();
    let blank = ontology.names.anonymous(0, "x");
    let document = functional_document(&ontology, [&Axiom::ClassAssertion(Class::Named(blank), blank)]);
    assert_eq!(read_functional(&document).declarations.len(), 1);
    assert!(document.contains("ClassAssertion(<urn:relowl:blank:"), "{document}");
}

const RDF: [Format; 4] = [Format::Turtle, Format::NTriples, Format::RdfXml, Format::JsonLd];

fn written(ontology: &Ontology, axioms: &[Axiom], format: Format) -> Result<String, Error> {
    let prefixes = [("e".to_owned(), "urn:e#".to_owned()), ("1st".to_owned(), "urn:f#".to_owned())];
    let contents = Contents {
        iri: Some("urn:e"),
        prefixes: &prefixes,
        labels: &ontology.labels,
        axioms,
        ..Contents::default()
    };
    write_document(ontology, &contents, format)
}

fn axioms(ontology: &Ontology) -> Vec<Axiom> {
    ontology.axioms.iter().map(|(axiom, _)| axiom.clone()).collect()
}

fn loaded(input: Input) -> Ontology {
    load(&[input], &LoadOptions::default(), &Budget::unlimited()).unwrap()
}

fn writable() -> Vec<Format> {
    let by_horned: &[Format] =
        if cfg!(feature = "horned-owl") { &[Format::OwlXml, Format::Manchester] } else { &[] };
    [&RDF, by_horned, &[Format::Functional]].concat()
}

const HIERARCHY: &str = r#"Ontology(
    SubClassOf(:A :B) SubClassOf(:B owl:Thing) EquivalentClasses(:C owl:Nothing) EquivalentClasses(:D :E)
    SubObjectPropertyOf(:r :s) EquivalentObjectProperties(:s :t) InverseObjectProperties(:r :u)
    SubDataPropertyOf(:d :e) EquivalentDataProperties(:e :f) ClassAssertion(:A :a) SameIndividual(:a :b)
    ObjectPropertyAssertion(:r :a :c) DataPropertyAssertion(:d :a "01"^^xsd:integer)
    DataPropertyAssertion(:d :a "2020-01-01"^^xsd:date) DataPropertyAssertion(:d :a " ")
)"#;

#[test]
fn every_construct_is_read_back() {
    // RDF has no equivalence of three classes.
    let ontology = read_functional(&EVERY_CONSTRUCT.replace("EquivalentClasses(:F ", "EquivalentClasses("));
    for format in writable().into_iter().filter(|&format| format != Format::Manchester) {
        let text = written(&ontology, &axioms(&ontology), format).unwrap();
        let again = loaded(Input::bytes("written", text));
        assert_eq!((format, lines(&again)), (format, lines(&ontology)));
        assert_eq!(again.warnings, []);
    }
}

#[test]
fn a_hierarchy_is_read_back_and_its_order_does_not_show() {
    let ontology = read_functional(HIERARCHY);
    let forwards = axioms(&ontology);
    let backwards_twice: Vec<Axiom> = forwards.iter().chain(&forwards).rev().cloned().collect();
    for format in writable() {
        let text = written(&ontology, &forwards, format).unwrap();
        assert_eq!(text, written(&ontology, &backwards_twice, format).unwrap());
        assert_eq!((format, lines(&loaded(Input::bytes("written", text)))), (format, lines(&ontology)));
    }
}

#[test]
fn odd_iris_and_literals_are_kept() {
    let ontology = read_functional(&format!(
        r#"Ontology(SubClassOf(<urn:e#a#b> <urn:e#100%&[x]>) DataPropertyAssertion(:d :a "<a> & \"b\" \\{}"@en-gb))"#,
        "\n".repeat(20_000)
    ));
    for format in writable() {
        let text = written(&ontology, &axioms(&ontology), format).unwrap();
        assert_eq!((format, lines(&loaded(Input::bytes("written", text)))), (format, lines(&ontology)));
    }
}

#[test]
fn what_a_syntax_cannot_hold_is_an_error() {
    for (axiom, format, cause) in [
        ("ObjectPropertyAssertion(<urn:e#1> :a :b)", Format::RdfXml, "the property <urn:e#1>"),
        ("DataPropertyAssertion(:d :a \"\u{7}\")", Format::RdfXml, "U+0007"),
        ("SubClassOf(:A :B)", Format::Obo, "not written"),
    ] {
        let ontology = read_functional(&format!("Ontology({axiom})"));
        assert!(written(&ontology, &axioms(&ontology), format).unwrap_err().message.contains(cause));
    }
}

#[test]
fn a_sophia_graph_is_an_input() {
    let iri = |iri: &'static str| sophia_api::term::IriRef::new_unchecked(iri);
    let graph = vec![["urn:e#A", "http://www.w3.org/2000/01/rdf-schema#subClassOf", "urn:e#B"].map(iri)];
    assert_eq!(lines(&loaded(Input::sophia("graph", &graph).unwrap())), ["SubClassOf(:A :B)"]);
    assert!(loaded(Input::sophia("empty", &graph[..0].to_vec()).unwrap()).axioms.is_empty());
}
