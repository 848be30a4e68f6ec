use super::{Manchester, functional_document};
use crate::model::{Axiom, Class, Expression, Name, Ontology};
use crate::read::tests::read_functional;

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
