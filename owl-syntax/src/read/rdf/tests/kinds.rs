use super::*;

#[test]
fn a_property_takes_its_kind_from_any_evidence() {
    for (evidence, is_data) in [
        ("", false),
        (":p rdfs:range xsd:date .", true),
        (":p rdfs:range [ a owl:Class ; owl:unionOf (xsd:int xsd:string) ] .", true),
        (":p rdfs:range :T . :T owl:equivalentClass :U . :U owl:equivalentClass [ owl:oneOf (1) ] .", true),
        (":p rdfs:domain rdfs:Resource ; rdfs:range rdfs:Resource . :a :p 1 .", true),
        (":p rdfs:range :Unknown . :a :p 1 .", true),
        (":a a [ owl:onProperty :p ; owl:hasValue 1 ] .", true),
        (":p rdfs:subPropertyOf :q . :q owl:equivalentProperty :d . :d a owl:DatatypeProperty .", true),
        (":q rdfs:subPropertyOf :p . :a :q 1 .", true),
        (":p rdfs:subPropertyOf :any . :q rdfs:subPropertyOf :any . :a :p :b ; :q 1 .", false),
        (":p a rdf:Property ; rdfs:subPropertyOf rdfs:label . :a :p 'x' .", true),
    ] {
        let ontology = try_translate(&format!(":p a owl:FunctionalProperty . {evidence}")).unwrap();
        let expected = if is_data { "FunctionalDataProperty(:p)" } else { "FunctionalObjectProperty(:p)" };
        let functional: Vec<_> =
            lines(&ontology).into_iter().filter(|line| line.starts_with("Functional")).collect();
        assert_eq!((functional, ontology.incomplete), (vec![expected.to_owned()], false), "{evidence}");
    }
}

#[test]
fn a_domain_applies_to_values_of_both_kinds() {
    assert_means(
        ":p rdfs:domain :A . :a :p :b, 'x' .",
        &[
            "DataPropertyAssertion(:p :a \"x\")",
            "DataPropertyDomain(:p :A)",
            "ObjectPropertyAssertion(:p :a :b)",
            "ObjectPropertyDomain(:p :A)",
        ],
    );
}

#[test]
fn metadata_is_annotation_even_when_undeclared() {
    assert_means(":o a owl:Ontology ; :author :x . :A a owl:Class ; :note 1 .", &[]);
    assert_means(":a <http://purl.org/dc/terms/date> 'soon'^^xsd:dateTime .", &[]);
    assert_means(
        ":n a owl:AnnotationProperty ; rdfs:domain owl:Nothing ; rdfs:subPropertyOf :m . :a :n :b .",
        &[],
    );
    assert_means(":r a owl:ObjectProperty . :o a owl:Ontology ; :r 'header' .", &[]);
    assert_means(":a :knows :b .", &["ObjectPropertyAssertion(:knows :a :b)"]);
}

#[test]
fn a_name_may_have_several_kinds() {
    assert_means(
        ":x a owl:Class, owl:ObjectProperty, :x ; :x :x .",
        &["ClassAssertion(:x :x)", "ObjectPropertyAssertion(:x :x :x)"],
    );
    assert_means(
        ":p a owl:ObjectProperty, owl:DatatypeProperty ; rdfs:range :A, xsd:int .",
        &["DataPropertyRange(:p xsd:int)", "ObjectPropertyRange(:p :A)"],
    );
}

#[test]
fn a_list_is_data_where_axioms_speak_of_lists() {
    assert_means(
        "rdf:first rdfs:range :A . :l rdf:first :a .",
        &["ObjectPropertyAssertion(rdf:first :l :a)", "ObjectPropertyRange(rdf:first :A)"],
    );
}

#[test]
fn a_clash_of_kinds_is_reported() {
    let declarations = ":r a owl:ObjectProperty . :d a owl:DatatypeProperty . :n a owl:AnnotationProperty . :A a owl:Class .";
    for (turtle, cause) in [
        (":a :r 1 .", ":r is an object property"),
        (":a :d :b .", ":d is a data property"),
        (":d rdfs:range :A .", ":A is a class"),
        (":r rdfs:range xsd:int .", "xsd:int is a datatype"),
        (":d rdfs:subPropertyOf :r .", ":r is an object property"),
        (":n rdfs:subPropertyOf :r .", ":n is an annotation property"),
        (":n a owl:FunctionalProperty .", ":n is an annotation property"),
        (":d a owl:TransitiveProperty .", ":d is a data property"),
        (":d a owl:InverseFunctionalProperty .", "was read as a key"),
        (":a owl:sameAs 1 .", "is a literal"),
        (":a a 'A' .", "is a literal"),
        (":p a owl:FunctionalProperty . :a :p :b, 1 .", "both objects and data values"),
    ] {
        assert_skipped(&format!("{declarations}{turtle}"), "wrong-kind", cause);
    }
}
