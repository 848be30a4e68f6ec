use super::*;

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
    assert_refused(JSON_LD, r#"{"‸name": "plain JSON"}"#, "no @context");
}

#[test]
fn errors_point_at_their_cause() {
    assert_refused(JSON_LD, r#"{‸"@context": "urn:elsewhere", "@id": "a"}"#, "another document");
    assert_refused(JSON_LD, &format!("{}‸[", "[".repeat(256)), "nests more than");
    let text = format!(r#"{{{CONTEXT}, "@graph": [{{"id": "a", "type": "A"}}]}}"#);
    assert!((0..text.len()).all(|end| parse(JSON_LD, &text[..end]).is_err()));
}

#[test]
fn a_panic_in_the_library_becomes_an_error() {
    let text = r#"{"@context": {"g": {"@id": "urn:g", "@container": "@graph"}}, "g": {"@list": []}}"#;
    assert!(parse(JSON_LD, text).is_err());
}

#[test]
fn a_triple_has_a_line_where_the_document_can_be_streamed() {
    let text = format!("{{{CONTEXT}, \"@graph\": [\n{{\"id\": \"a\",\n\"link\": \"b\",\n\"n\": 1}}\n]}}");
    assert_eq!(triple_lines(JSON_LD, &text), [3, 4]);
}
