use super::*;
use crate::read::rdf::json_ld::Loaded;

/// Gives the two contexts that the tests have in other documents.
pub(super) fn load(iri: &str) -> Result<Loaded> {
    let text = match iri.strip_prefix("http://e.example/dir/") {
        Some("terms") => {
            r#"{"@context": {"@vocab": "urn:e#", "@base": "urn:ignored", "link": {"@type": "@id"}}}"#
        }
        Some("loop") => r#"{"@context": "loop"}"#,
        _ => return Err(ReadError::syntax(0, "not found")),
    };
    Ok(Loaded { text: text.to_owned(), base: iri.to_owned(), name: iri.to_owned() })
}

const CONTEXT: &str =
    r#""@context": {"@vocab": "urn:e#", "link": {"@type": "@id"}, "id": "@id", "type": "@type"}"#;

#[test]
fn the_order_of_keys_does_not_matter() {
    let node = r#"{"link": "b", "n": [1, {"@value": "2", "@type": "T"}, {"@type": "T", "@value": "3"}],
        "l": {"@list": [true, {"type": "B"}]}, "@reverse": {"r": {"id": "_:x"}}, "id": "a", "type": ["A"]}"#;
    let turtle = "<a> a :A ; :link <b> ; :n 1, '2'^^:T, '3'^^:T ; :l (true [ a :B ]) . _:x :r <a> .";
    assert_reads_as(JSON_LD, &format!(r#"{{{CONTEXT}, "@graph": [{node}], "@id": "g"}}"#), turtle);
    assert_reads_as(JSON_LD, &format!(r#"{{"@graph": [{node}], {CONTEXT}}}"#), turtle);
}

#[test]
fn a_node_with_an_invalid_iri_is_kept() {
    assert_reads_as(
        JSON_LD,
        r#"{"@id": "http://e.example/a b", "@type": "urn:e#A"}"#,
        "<http://e.example/a b> a :A .",
    );
}

#[test]
fn an_undefined_key_is_reported() {
    let (_, ontology) = parse(JSON_LD, r#"{"@type": "urn:e#A", "subClassOf": {"@id": "urn:e#B"}}"#).unwrap();
    assert!(ontology.incomplete && ontology.warnings[0].message.contains("`subClassOf`"));
    assert_refused(JSON_LD, r#"{"name": ‸"plain JSON"}"#, "no @context");
}

#[test]
fn errors_point_at_their_cause() {
    assert_refused(JSON_LD, r#"{"@context": ‸"urn:elsewhere", "@id": "a"}"#, "not found");
    assert_refused(JSON_LD, r#"{"@context": ‸"loop"}"#, "in a circle");
    assert_refused(JSON_LD, r#"{"@context": ‸{"a": "b:x", "b": "a:x"}}"#, "depends on itself");
    assert_refused(JSON_LD, r#"{"urn:p": {"@value": 1, "@id": ‸"a"}}"#, "cannot have");
    assert_refused(JSON_LD, &format!("{}‸[", "[".repeat(256)), "nests more than");
    let text = format!(r#"{{{CONTEXT}, "@graph": [{{"id": "a", "type": "A"}}]}}"#);
    assert!((0..text.len()).all(|end| parse(JSON_LD, &text[..end]).is_err()));
}

#[test]
fn contexts_and_containers_follow_the_specification() {
    for (context, node, turtle) in [
        (r#""terms""#, r#""@id": "a", "link": "b""#, "<a> :link <b> ."),
        (
            r#"{"@import": "terms", "@base": "x/../y/", "link": null}"#,
            r#""@id": "a", "link": "b", "p": 1.5"#,
            "<y/a> :p 1.5E0 .",
        ),
        (
            r#"{"A": {"@context": {"p": "urn:e#q"}}}"#,
            r#""@type": "A", "p": {"p": 1}"#,
            "[ a :A ; :q [ :p 1 ] ] .",
        ),
        (r#"{"r": {"@context": {"p": "urn:e#q"}}}"#, r#""r": {"p": {"p": 1}}"#, "[ :r [ :q [ :q 1 ] ] ] ."),
        (
            r#"{"t": {"@container": "@type"}, "i": {"@container": "@index"}, "A": {"@context": {"p": "urn:e#q"}}}"#,
            r#""t": {"A": {"i": {"first": {"p": 1}}}}"#,
            "[ :t [ a :A ; :i [ :q 1 ] ] ] .",
        ),
        (r#"{"p": {"@container": "@id"}}"#, r#""p": {"a": {"q": true}}"#, "[ :p <a> ] . <a> :q true ."),
        (r#"{"p": {"@container": "@index", "@index": "k"}}"#, r#""p": {"x": {}}"#, "[ :p [ :k 'x' ] ] ."),
        (
            r#"{"p": {"@container": "@language"}, "@language": "de"}"#,
            r#""p": {"en": "x"}, "q": "y""#,
            "[ :p 'x'@en ; :q 'y'@de ] .",
        ),
        (r#"{"p": {"@container": "@list"}}"#, r#""p": [1, [2]]"#, "[ :p (1 (2)) ] ."),
        (r#"{"g": {"@container": "@graph"}}"#, r#""g": {"@id": "a", "p": 1}"#, "[ :g [] ] . <a> :p 1 ."),
        (
            r#"{"n": "@nest", "by": {"@reverse": "p"}}"#,
            r#""n": {"@id": "a", "by": {"@id": "b"}}"#,
            "<b> :p <a> .",
        ),
        (
            r#"{"j": {"@type": "@json"}}"#,
            r#""j": {"b": 1.0, "a": [null]}"#,
            r#"[ :j '{"a":[null],"b":1}'^^rdf:JSON ] ."#,
        ),
        (
            r#"{"d": {"@type": "http://www.w3.org/2001/XMLSchema#decimal"}}"#,
            r#""d": 0.5, "@comment": "x""#,
            "[ :d 0.5 ] .",
        ),
    ] {
        assert_reads_as(
            JSON_LD,
            &format!(r#"{{"@context": [{{"@vocab": "urn:e#"}}, {context}], {node}}}"#),
            turtle,
        );
    }
}

#[test]
fn nothing_under_or_beside_an_undefined_key_is_misread() {
    for property in [
        r#""rejected": {"@type": "urn:e#B"}"#,
        r#""urn:e#p": {"@value": "4", "datatype": "urn:int"}"#,
        r#""@Type": "urn:e#B""#,
    ] {
        let (graph, ontology) = parse(JSON_LD, &format!(r#"{{"@type": "urn:e#A", {property}}}"#)).unwrap();
        assert_eq!((graph.triples.len(), ontology.incomplete), (1, true), "{property}");
    }
}

#[test]
fn a_data_range_is_not_read_without_one_of_its_values() {
    let lost = r#"{"@value": "4", "datatype": "xsd:int"}"#;
    for range in [
        format!(r#"{{"owl:oneOf": {{"@list": [1, {lost}]}}}}"#),
        format!(
            r#"{{"owl:onDatatype": {{"@id": "xsd:int"}}, "xsd:minInclusive": 1, "xsd:maxInclusive": {lost}}}"#
        ),
    ] {
        let text = format!(
            r#"{{"@context": {{"owl": "http://www.w3.org/2002/07/owl#", "xsd": "http://www.w3.org/2001/XMLSchema#"}},
            "@id": "urn:e#d", "http://www.w3.org/2000/01/rdf-schema#range": {range}}}"#
        );
        let ontology =
            super::load(&[Input::bytes("a", text)], &LoadOptions::default(), &Budget::unlimited()).unwrap();
        assert_eq!((lines(&ontology), ontology.incomplete), (Vec::new(), true), "{range}");
    }
}

#[test]
fn several_names_in_one_string_are_reported() {
    for (member, is_several) in
        [(r#""@type": "A, B""#, true), (r#""link": "e:a,e:b""#, true), (r#""link": "Paris, France""#, false)]
    {
        let text = format!(r#"{{"@context": ["terms", {{"e": "urn:e#"}}], {member}}}"#);
        assert_eq!(parse(JSON_LD, &text).unwrap().1.incomplete, is_several, "{member}");
    }
}

#[test]
fn a_string_may_be_long() {
    let text = format!(r#"{{"urn:e#p": "{}"}}"#, "x".repeat(17 << 20));
    assert_eq!(parse(JSON_LD, &text).unwrap().0.triples.len(), 1);
}

#[test]
fn a_triple_has_the_line_of_its_object() {
    let text = format!("{{{CONTEXT}, \"@graph\": [\n{{\"id\": \"a\",\n\"link\": \"b\",\n\"n\": 1}}\n]}}");
    assert_eq!(triple_lines(JSON_LD, &text), [3, 4]);
}

#[test]
fn obo_graphs_are_read_as_the_owl_that_they_came_from() {
    let text = r#"{"graphs": [{"id": "urn:e", "nodes": [{"id": "E:1", "type": "CLASS"}, {"id": "E:i", "type": "INDIVIDUAL"}],
        "edges": [{"sub": "E:1", "pred": "is_a", "obj": "E:2"}, {"sub": "E:1", "pred": "R:1", "obj": "E:3"},
            {"sub": "E:i", "pred": "type", "obj": "E:1"}, {"sub": "E:i", "pred": "R:1", "obj": "E:j"},
            {"sub": "R:1", "pred": "inverseOf", "obj": "R:2"}, {"sub": "E:2", "pred": "owl:disjointWith", "obj": "E:3"}],
        "equivalentNodesSets": [{"nodeIds": ["E:4", "E:5"]}],
        "logicalDefinitionAxioms": [
            {"definedClassId": "E:6", "genusIds": ["E:1"], "restrictions": [{"propertyId": "R:1", "fillerId": "E:2"}]},
            {"definedClassId": "E:7", "genusIds": ["E:1"], "restrictions": [null]}],
        "domainRangeAxioms": [{"predicateId": "R:1", "rangeClassIds": ["E:3"], "allValuesFromEdges": [{"sub": "E:2", "obj": "E:4"}]}],
        "propertyChainAxioms": [{"predicateId": "R:3", "chainPredicateIds": ["R:1", "R:2"]}]}]}"#;
    let ontology =
        super::load(&[Input::bytes("e.json", text)], &LoadOptions::default(), &Budget::unlimited()).unwrap();
    let expected = [
        "ClassAssertion(:E_1 :E_i)",
        "DisjointClasses(:E_2 :E_3)",
        "EquivalentClasses(:E_4 :E_5)",
        "EquivalentClasses(:E_6 ObjectIntersectionOf(:E_1 ObjectSomeValuesFrom(:R_1 :E_2)))",
        "InverseObjectProperties(:R_1 :R_2)",
        "ObjectPropertyAssertion(:R_1 :E_i :E_j)",
        "ObjectPropertyRange(:R_1 :E_3)",
        "SubClassOf(:E_1 :E_2)",
        "SubClassOf(:E_1 ObjectSomeValuesFrom(:R_1 :E_3))",
        "SubClassOf(:E_2 ObjectAllValuesFrom(:R_1 :E_4))",
        "SubClassOf(:E_7 :E_1)",
        "SubObjectPropertyOf(ObjectPropertyChain(:R_1 :R_2) :R_3)",
    ];
    assert_eq!(lines(&ontology), expected);
    assert_eq!((ontology.omissions.len(), ontology.documents[0].iri.as_deref()), (1, Some("urn:e")));
}
