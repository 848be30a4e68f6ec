use super::*;

const READER: Reader = crate::read::obo::read;

fn assert_means(stanza: &str, cases: &[(&str, &str)]) {
    let context =
        "[Typedef]\nid: part_of\nxref: X:9\nxref: BFO:50\n[Typedef]\nid: note\nis_metadata_tag: true";
    for (clauses, meant) in cases {
        let text = format!("ontology: e\nidspace: Y urn:e#\n\n[{stanza}]\nid: E:1\n{clauses}\n{context}");
        assert_eq!(lines(&read(READER, &text)).join(" "), *meant);
    }
}

#[test]
fn terms_follow_the_mapping() {
    assert_means(
        "Term",
        &[
            ("is_a: Y:a {source=\"x, } !\"} ! comment", "SubClassOf(:E_1 :a)"),
            (
                "is_a: \\\n plain\ncomment: stray \\\nis_a: E:a_b",
                "SubClassOf(:E_1 :E#_a_b) SubClassOf(:E_1 :e#plain)",
            ),
            ("disjoint_from: owl:Thing", "DisjointClasses(:E_1 owl:Thing)"),
            ("equivalent_to: http\\://a.example/b", "EquivalentClasses(:E_1 <http://a.example/b>)"),
            (
                "union_of: E:2\n[Term]\nid: E:1\nunion_of: E:3",
                "EquivalentClasses(:E_1 ObjectUnionOf(:E_2 :E_3))",
            ),
            (
                "intersection_of: E:2\nintersection_of: part_of E:3",
                "EquivalentClasses(:E_1 ObjectIntersectionOf(:E_2 ObjectSomeValuesFrom(:BFO_50 :E_3)))",
            ),
            ("relationship: note E:2", ""),
            ("relationship: R:1 E:2 {cardinality=2}", "SubClassOf(:E_1 ObjectExactCardinality(2 :R_1 :E_2))"),
            ("relationship: R:1 E:2 {all_only=\"true\"}", "SubClassOf(:E_1 ObjectAllValuesFrom(:R_1 :E_2))"),
            (
                "relationship: R:1 E:2 {maxCardinality=\"0\"}",
                "SubClassOf(:E_1 ObjectAllValuesFrom(:R_1 ObjectComplementOf(:E_2)))",
            ),
            (
                "is_a: E:2 {gci_relation=\"part_of\", gci_filler=\"E:3\"}",
                "SubClassOf(ObjectIntersectionOf(:E_1 ObjectSomeValuesFrom(:BFO_50 :E_3)) :E_2)",
            ),
        ],
    );
}

#[test]
fn typedefs_follow_the_mapping() {
    assert_means(
        "Typedef",
        &[
            ("is_transitive: true ! yes\nis_symmetric: false", "TransitiveObjectProperty(:E_1)"),
            ("transitive_over: part_of", "SubObjectPropertyOf(ObjectPropertyChain(:E_1 :BFO_50) :E_1)"),
            ("holds_over_chain: R:1 R:2", "SubObjectPropertyOf(ObjectPropertyChain(:R_1 :R_2) :E_1)"),
            (
                "inverse_of: R:1\nrange: E:2",
                "InverseObjectProperties(:E_1 :R_1) ObjectPropertyRange(:E_1 :E_2)",
            ),
            ("is_metadata_tag: true\ndomain: E:2", ""),
        ],
    );
}

#[test]
fn instances_follow_the_mapping() {
    assert_means(
        "Instance",
        &[
            ("instance_of: E:2", "ClassAssertion(:E_2 :E_1)"),
            ("relationship: R:1 E:2", "ObjectPropertyAssertion(:R_1 :E_1 :E_2)"),
            ("property_value: part_of E:2", "ObjectPropertyAssertion(:BFO_50 :E_1 :E_2)"),
            ("property_value: note E:2\nproperty_value: R:1 \"1\" xsd:int", ""),
        ],
    );
}

#[test]
fn owl_axioms_are_read_in_both_forms_with_their_lines() {
    let text = "ontology: e\r\nowl-axioms: SubClassOf(:A\r\nowl-axioms: :B)\r\n\
        owl-axioms: Prefix(x:=<urn:e#>)\\nOntology(\\n\\nDataPropertyAssertion(x:d x:a \\\"!\\\")\\n)";
    let ontology = read(READER, text);
    assert_eq!(lines(&ontology), ["DataPropertyAssertion(:d :a \"!\")", "SubClassOf(:A :B)"]);
    assert_eq!(source_lines(&ontology), [2, 4]);
}

#[test]
fn the_header_and_labels_are_recorded() {
    let text = "ontology: e\ndata-version: 7\nimport: go\nimport: urn:i ! why\n[Term]\nid: urn:a\nname: a\\! {b} ! c";
    let ontology = read(READER, text);
    let header = &ontology.documents[0];
    assert_eq!(header.iri.as_deref(), Some("http://purl.obolibrary.org/obo/e.owl"));
    assert_eq!(header.version_iri.as_deref(), Some("http://purl.obolibrary.org/obo/e/7/e.owl"));
    assert_eq!(
        header.imports,
        [("http://purl.obolibrary.org/obo/go.owl".to_owned(), 3), ("urn:i".to_owned(), 4)]
    );
    assert_eq!(labels(&ontology), [("urn:a", "a! {b}")]);
}

#[test]
fn an_unknown_stanza_is_reported() {
    assert!(read(READER, "[Trem]\nid: E:1\nis_a: owl:Nothing").incomplete);
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (text, cause) in [
        ("‸[Term]\nis_a: E:1", "no `id`"),
        ("[Term]\nid: E:1\nid: ‸E:2", "already has"),
        ("[Term]\nid: E:1\n‸is_a E:2", "`tag: value`"),
        ("[Term]\nid: E:1\nrelationship: ‸R:1", "a relation and an identifier"),
        ("[Term]\nid: E:1\nis_a: ‸E:2 {a=\"b", "closing"),
        ("[Term]\nid: E:1\nis_a: ‸E:2,E:3", "part of the name"),
        ("[Term]\nid: E:1\nis_a: ‸E:2. ! why", "part of the name"),
        ("[Typedef]\nid: r\nis_transitive: ‸tru", "`true` or `false`"),
        ("ontology: e\nowl-axioms: ‸Ontology(SubClassOf(:A", "in `owl-axioms`"),
        ("ontology: e\n‸[Te", "never closed"),
    ] {
        assert_refused(READER, text, cause);
    }
}

#[test]
fn the_stanzas_of_one_relation_share_their_best_xref() {
    let text = "[Typedef]\nid: r\nxref: BFO:50\n[Typedef]\nid: r\nxref: X:9\nis_symmetric:\u{a0}true";
    assert_eq!(lines(&read(READER, text)), ["SymmetricObjectProperty(:BFO_50)"]);
}

#[test]
fn a_clause_that_would_be_misread_is_left_out() {
    for (clauses, rest) in [
        ("is-a: E:2", ""),
        ("disjoint_form: E:2", ""),
        ("instance_of: E:2", ""),
        ("relationship: R:1 E:2 {Cardinality=\"0\"}", ""),
        ("is_a: E:2 {gci_predicate=\"R:1\"}", ""),
        ("intersection_of: E:2\nintersection-of: E:3", "SubClassOf(:E_1 :E_2)"),
        ("union_of: E:2\nunion_of: E:3 {gci_relation=R:1, gci_filler=E:4}", "SubClassOf(:E_2 :E_1)"),
    ] {
        let ontology = read(READER, &format!("[Term]\nid: E:1\nmy_note: x\n{clauses}"));
        assert_eq!((&*lines(&ontology).join(" "), ontology.omissions.len()), (rest, 1), "{clauses}");
    }
    assert!(read(READER, "ontology: e\nimports: go").incomplete);
}
