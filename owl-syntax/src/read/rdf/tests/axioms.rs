use super::*;
use crate::model::MAX_NESTING;
use crate::read::tests::{EVERY_CONSTRUCT, on_large_stack, read_functional};

#[test]
fn every_construct_equals_its_functional_form() {
    let ontology = try_translate(include_str!("every-construct.ttl")).unwrap();
    // RDF has only binary equivalence.
    let functional =
        EVERY_CONSTRUCT.replace("xsd:string) DataHasValue", "xsd:string)) EquivalentClasses(:F DataHasValue");
    assert_eq!(lines(&ontology), lines(&read_functional(&functional)));
    let codes: Vec<_> = ontology.warnings.iter().map(|warning| &warning.code).collect();
    assert_eq!(codes, ["missing-declaration"]);
    assert_eq!(ontology.literal(ontology.labels[0].1).lexical, "first");
}

#[test]
fn older_idioms_lose_nothing() {
    for (turtle, axiom) in [
        (":A owl:unionOf (:B :C) .", "EquivalentClasses(:A ObjectUnionOf(:B :C))"),
        (":A owl:intersectionOf (:B) .", "EquivalentClasses(:A :B)"),
        (":A owl:oneOf () .", "EquivalentClasses(:A owl:Nothing)"),
        (
            ":A a owl:Restriction ; owl:onProperty :r ; owl:hasValue :a .",
            "EquivalentClasses(:A ObjectHasValue(:r :a))",
        ),
        (":T owl:oneOf ('x') .", "DatatypeDefinition(:T DataOneOf(\"x\"))"),
        (":d rdfs:range [ a owl:DataRange ; owl:oneOf ('x') ] .", "DataPropertyRange(:d DataOneOf(\"x\"))"),
        ("[] owl:distinctMembers (:a :b) .", "DifferentIndividuals(:a :b)"),
        (
            ":a a [ owl:onProperty :r ; owl:cardinality ' 2.0' ; owl:onClass :B ] .",
            "ClassAssertion(ObjectExactCardinality(2 :r :B) :a)",
        ),
        (
            ":a a [ owl:onProperty :r, :r ; owl:minCardinality 1, 1 ] .",
            "ClassAssertion(ObjectMinCardinality(1 :r) :a)",
        ),
        (
            ":a a [ owl:oneOf :list ] . :list rdf:first :b ; rdf:rest rdf:Nil .",
            "ClassAssertion(ObjectOneOf(:b) :a)",
        ),
        (":r rdfs:range rdfs:Resource .", "ObjectPropertyRange(:r owl:Thing)"),
        ("[ owl:inverseOf :r ] rdfs:domain :A .", "ObjectPropertyDomain(ObjectInverseOf(:r) :A)"),
    ] {
        assert_means(turtle, &[axiom]);
    }
}

#[test]
fn lists_and_blank_nodes_may_be_shared() {
    assert_means(
        ":a a _:u, [ owl:intersectionOf _:l ] . :b a _:u . _:u owl:unionOf _:l . _:l rdf:first :A ; rdf:rest (:B) .",
        &[
            "ClassAssertion(ObjectIntersectionOf(:A :B) :a)",
            "ClassAssertion(ObjectUnionOf(:A :B) :a)",
            "ClassAssertion(ObjectUnionOf(:A :B) :b)",
        ],
    );
}

#[test]
fn an_annotated_axiom_counts_once_with_or_without_its_triple() {
    let annotated = "[] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ;
        owl:annotatedTarget [ owl:complementOf :B ] ; :source :paper .
        [] a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty :d ; owl:annotatedTarget 'x' .";
    for stated in ["", ":A rdfs:subClassOf [ owl:complementOf :B ] . :a :d 'x' ."] {
        let axioms = ["DataPropertyAssertion(:d :a \"x\")", "SubClassOf(:A ObjectComplementOf(:B))"];
        assert_means(&format!("{annotated} {stated}"), &axioms);
    }
}

#[test]
fn an_empty_blank_node_in_an_annotated_axiom_matters_only_without_the_triple() {
    let annotated =
        "[] owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget [] .";
    assert_skipped(annotated, "malformed-rdf", "no definition");
    let stated = format!("{annotated} :A rdfs:subClassOf [ owl:complementOf :B ] .");
    assert_means(&stated, &["SubClassOf(:A ObjectComplementOf(:B))"]);
}

#[test]
fn what_has_no_logical_meaning_gives_no_axiom() {
    for turtle in [
        "[] a owl:Restriction ; owl:onProperty :r .",
        "[] a owl:AllDifferent ; owl:members (:a) .",
        ":A a owl:Class ; rdfs:seeAlso (:a :b) ; rdfs:Label 'x' .",
        "rdf:type rdfs:domain rdfs:Resource . owl:Class rdfs:subClassOf rdfs:Class . rdfs:label a owl:DatatypeProperty .",
        ":T a rdfs:Datatype ; rdfs:subClassOf rdfs:Literal .",
    ] {
        assert_means(turtle, &[]);
    }
}

#[test]
fn damage_is_reported() {
    for (turtle, cause) in [
        (":a a [ owl:onProperty :r ] .", "no filler"),
        (":a a [ a owl:Restriction ; owl:someValuesFrom :A ] .", "no owl:onProperty"),
        (":a a [ owl:onProperty :r, :s ; owl:hasValue :a ] .", "more than one owl:onProperty"),
        (":a a [ owl:onProperty :r ; owl:minCardinality 1 ; owl:maxCardinality 2 ] .", "has both"),
        (":a a [ owl:onProperty :r ; owl:minCardinality -1 ] .", "no whole number"),
        (":a a [ owl:onProperty :r ; owl:minCardinality 9223372036854775808 ] .", "no whole number"),
        (":a a [ owl:onProperty :r ; owl:qualifiedCardinality 1 ] .", "neither owl:onClass"),
        (":a a [ owl:onProperty :r ; owl:someValuesFrom :A ; owl:onClass :B ] .", "does not fit"),
        (":a a [ owl:onProperties (:d :e) ; owl:someValuesFrom :T ] .", "several columns"),
        (":r owl:maxCardinality 1 .", "does not fit"),
        (":a a [] .", "no definition"),
        (":a a _:c . _:c owl:complementOf _:c .", "contains itself"),
        (":A owl:unionOf _:l . _:l rdf:first :B ; rdf:rest [ rdf:first :C ; rdf:rest _:l ] .", "circle"),
        (":A owl:unionOf [ rdf:first :B ] .", "no rdf:rest"),
        (":A owl:unionOf [ rdf:first :B ; rdf:rest :lost ] .", "no rdf:first"),
        (":r rdfs:subPropertyOf _:p . _:p owl:inverseOf _:p .", "inverse of itself"),
        ("[] owl:members (:A :B) .", "needs one type"),
        ("[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :a .", "no owl:assertionProperty"),
        (
            ":d rdfs:range [ owl:onDatatype xsd:int ; owl:withRestrictions ([ xsd:least 1 ]) ] .",
            "unknown facet",
        ),
        ("[] swrl:body () .", "no swrl:head"),
    ] {
        assert_skipped(turtle, "malformed-rdf", cause);
    }
}

#[test]
fn misspelt_or_redefined_vocabulary_is_reported() {
    assert_skipped(":A rdfs:subclassOf :B .", "unknown-vocabulary", "did you mean rdfs:subClassOf?");
    assert_skipped(
        ":A <https://www.w3.org/2002/07/owl#disjointWith> :B .",
        "unknown-vocabulary",
        "owl:disjointWith",
    );
    assert_skipped(":A rdfs:subClassOf owl:nothing .", "unknown-vocabulary", "owl:Nothing");
    assert_skipped(":a a <owl:Nothing> .", "unknown-vocabulary", "did you mean owl:Nothing?");
    assert_skipped(":r a owl:AntisymmetricProperty .", "unknown-vocabulary", "Antisymmetric");
    assert_skipped(":r rdfs:subPropertyOf rdf:type .", "reserved-vocabulary", "rdf:type");
    assert_skipped("owl:sameAs rdfs:domain :A .", "reserved-vocabulary", "owl:sameAs");
    assert_skipped("owl:Class rdfs:subClassOf owl:Nothing .", "reserved-vocabulary", "owl:Class");
    assert_skipped(
        ":Order rdfs:subClassOf owl:TransitiveProperty .",
        "reserved-vocabulary",
        "owl:TransitiveProperty",
    );
    assert_skipped(":A a owl:disjointWith .", "wrong-kind", "owl:disjointWith");
    assert_means(":Kind rdfs:subClassOf owl:Class .", &["SubClassOf(:Kind owl:Class)"]);
    assert_means(":a a owl:Theatre .", &["ClassAssertion(owl:Theatre :a)"]);
}

#[test]
fn many_faults_give_few_warnings_and_the_rest_is_read() {
    let ontology = try_translate(&format!("{}:a a :A .", ":a a [] .\n".repeat(1_000))).unwrap();
    assert_eq!((ontology.warnings.len(), ontology.axioms[0].1.line), (6, 1_001));
    assert!(ontology.warnings[5].message.starts_with("995 more"));
}

#[test]
fn sharing_costs_nothing_and_depth_is_limited_in_either_order() {
    on_large_stack(|| {
        let chain = |depth: usize| -> Vec<String> {
            let link = |i| format!("_:c{} owl:unionOf (_:c{i} _:c{i}) ; rdfs:subClassOf :A .", i + 1);
            ["_:c1 owl:complementOf :A .".to_owned()].into_iter().chain((1..depth).map(link)).collect()
        };
        assert_eq!(try_translate(&chain(MAX_NESTING).concat()).unwrap().axioms.len(), MAX_NESTING - 1);
        let mut too_deep = chain(MAX_NESTING + 1);
        for _ in 0..2 {
            let result = try_translate(&too_deep.concat());
            assert!(
                matches!(result, Err(LoadError::Input(error)) if error.message.contains("nest more than"))
            );
            too_deep.reverse();
        }
    });
}

#[test]
fn a_restriction_is_not_read_without_one_of_its_parts() {
    let facets = |more: &str| {
        format!(
            "owl:someValuesFrom [ owl:onDatatype xsd:int ; owl:withRestrictions ([ xsd:minInclusive 1 ; {more} ]) ]"
        )
    };
    for parts in [
        "owl:maxCardinality 1 ; <http://www.w3.org/2006/12/owl11#onClass> :B",
        "owl:minCardinality 1 ; owl:onclass :B",
        "owl:cardinality 1 ; :onClass :B",
        "owl:cardinality 1 ; rdfs:range :B",
        "owl:someValuesFrom :B ; owl:onClass :C",
        "owl:allValuesFrom xsd:int ; xsd:maxInclusive 4",
        &facets("xsd:maxinclusive 4"),
    ] {
        for text in [
            format!(":A rdfs:subClassOf [ owl:onProperty :p ; {parts} ] ."),
            format!(":A owl:onProperty :p ; {parts} ."),
        ] {
            assert_skipped(&text, "malformed-rdf", "does not fit");
            assert_eq!(
                lines(&try_translate(&text).unwrap())
                    .iter()
                    .find(|line| line.starts_with("SubClassOf") || line.starts_with("Equivalent")),
                None,
                "{text}"
            );
        }
    }
    let harmless = ":A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :B ; owl:onClass :B ; rdfs:Label 'x' ] .";
    assert!(!try_translate(harmless).unwrap().incomplete);
}

#[test]
fn no_logical_triple_vanishes() {
    let annotated = |parts: &str| format!("[] a owl:Axiom ; owl:annotatedSource :A ; {parts} .");
    let twice = annotated("owl:annotatedProperty owl:disjointWith ; owl:annotatedTarget :B, :C");
    assert_skipped(&twice, "malformed-rdf", "more than one");
    assert_means(
        &format!("{twice} :A owl:disjointWith :B, :C ."),
        &["DisjointClasses(:A :B)", "DisjointClasses(:A :C)"],
    );
    assert_skipped(
        &annotated("owl:annotatedProperty owl:complementOf ; owl:annotatedTarget :B"),
        "malformed-rdf",
        "only an owl:Axiom",
    );
    assert_means(
        "[] a owl:Axiom ; rdf:subject :A ; rdf:predicate rdfs:subClassOf ; rdf:object :B .",
        &["SubClassOf(:A :B)"],
    );
    assert_skipped(":d a owl:DatatypeProperty ; xsd:maxInclusive 4 .", "malformed-rdf", "a facet belongs");
    assert_skipped("[ owl:unionOf (:A :B) ; owl:complementOf :C ] .", "malformed-rdf", "has both");
}

#[test]
fn a_restriction_may_be_repeated_in_many_graphs() {
    let graph =
        |k| format!(":g{k} {{ :A rdfs:subClassOf _:r . _:r owl:onProperty :p ; owl:maxCardinality 1 . }}");
    let ontology = try_translate(&(0..40).map(graph).collect::<String>()).unwrap();
    assert_eq!((ontology.expressions().len(), ontology.incomplete), (1, false));
}
