use super::*;
use crate::model::MAX_NESTING;
use crate::read::manchester::{Text, declare, read_frames};

const READER: Reader = |text, document, base, ontology, budget| {
    declare(text, document, base, ontology, budget)?;
    let texts = [Text { document, text: text.to_owned(), base: base.to_owned() }];
    read_frames(&texts, ontology, budget).map_err(|(_, error)| error)
};

#[test]
fn every_construct_matches_the_functional_syntax() {
    let ontology = read(READER, include_str!("every-construct.omn"));
    assert_eq!(lines(&ontology), lines(&read_functional(EVERY_CONSTRUCT)));
    assert_eq!(labels(&ontology), [("urn:e#A", "first")]);
    assert_eq!(ontology.documents[0].version_iri.as_deref(), Some("urn:e:2"));
}

#[test]
fn the_sort_of_a_name_comes_from_anywhere_in_the_document() {
    let data = "SubClassOf(:A DataMaxCardinality(1 :p))".to_owned();
    for evidence in [
        "DataProperty: p",
        "Individual: a Facts: p 1",
        "Class: B SubClassOf: p some (not (X or xsd:int))",
        "Class: B SubClassOf: p only {\"x\"}",
        "Class: B SubClassOf: p some X Class: C SubClassOf: q some X, q value 1.5",
        "EquivalentProperties: p, q DataProperty: d SubPropertyOf: q",
        "Rule: p(?x, ?n), greaterThan(?n, 1) -> B(?x)",
    ] {
        let ontology = read(READER, &format!("Class: A SubClassOf: p max 1 {evidence}"));
        assert!(lines(&ontology).contains(&data), "{evidence}");
    }
    assert_eq!(
        lines(&read(READER, "Class: A SubClassOf: p max 1")),
        ["SubClassOf(:A ObjectMaxCardinality(1 :p))"]
    );
}

#[test]
fn the_sort_of_a_name_comes_from_an_import() {
    for import in ["Declaration(DataProperty(:p))", "FunctionalDataProperty(:p)"] {
        let (text, mut ontology, budget) = ("Class: A HasKey: p", empty(2), Budget::unlimited());
        declare(text, 0, "urn:e", &mut ontology, &budget).unwrap();
        crate::read::functional::read(&format!("Ontology({import})"), 1, "urn:e", &mut ontology, &budget)
            .unwrap();
        let texts = [Text { document: 0, text: text.to_owned(), base: "urn:e".to_owned() }];
        assert!(read_frames(&texts, &mut ontology, &budget).is_ok());
        assert!(lines(&ontology).contains(&"HasKey(:A () (:p))".to_owned()), "{import}");
    }
}

#[test]
fn what_other_tools_write_is_understood() {
    for (written, meant) in [
        ("Class: A SubClassOf: r some Self", "SubClassOf(:A ObjectHasSelf(:r))"),
        (
            "Class: A SubClassOf: B AND NOT Thing",
            "SubClassOf(:A ObjectIntersectionOf(:B ObjectComplementOf(owl:Thing)))",
        ),
        ("ObjectProperty: inverse (r) SubPropertyOf: s", "SubObjectPropertyOf(ObjectInverseOf(:r) :s)"),
        ("Individual: a Facts: d -INFf", "DataPropertyAssertion(:d :a \"-INF\"^^xsd:float)"),
        ("Class: Annotations: rdfs:comment \"new\" A SubClassOf: B", "SubClassOf(:A :B)"),
        (
            "Class: OR SubClassOf: NOT AND r max 1 OR Class: NOT",
            "SubClassOf(:OR ObjectIntersectionOf(:NOT ObjectMaxCardinality(1 :r :OR)))",
        ),
        ("Individual: 3F Facts: above 2F Individual: 2F", "ObjectPropertyAssertion(:above :3F :2F)"),
        ("Class: Inc. SubClassOf: Inc.\u{a0}Class:\u{2009}B", "SubClassOf(:Inc. :Inc.)"),
        ("Class: 'A' SubClassOf: A", "SubClassOf(:A :A)"),
        ("Class: A\n# General axioms\nSubClassOf(:A <urn:e#B>)\nClass: B", "SubClassOf(:A :B)"),
        (
            "Rule: (not A)(?<#x>) ->",
            "DLSafeRule(Body(ClassAtom(ObjectComplementOf(:A) Variable(:x))) Head())",
        ),
    ] {
        assert_eq!(lines(&read(READER, written)), [meant]);
    }
}

#[test]
fn each_item_of_a_list_is_an_axiom_with_its_own_line() {
    let ontology = read(READER, "Class: A\n DisjointWith:\n  B,\n  Annotations: p \"two\nlines\"\n  C");
    assert_eq!(lines(&ontology), ["DisjointClasses(:A :B)", "DisjointClasses(:A :C)"]);
    assert_eq!(source_lines(&ontology), [3, 6]);
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (text, cause) in [
        ("Class: A ‸SubclassOf: B", "did you mean `SubClassOf:`"),
        ("Class: A ‸Types: B", "does not belong"),
        ("Class: A SubClassOf: B ‸C", "expected `,`"),
        ("Class: A SubClassOf: B,‸", "cut short"),
        ("Class: A SubClassOf: (r some B‸", "expected `)`"),
        ("Class: A SubClassOf: ‸'a label'", "has no frame"),
        ("Individual: a Facts: r ‸'a label'", "has no frame"),
        ("Class: A SubClassOf: ‸B.", "part of the name"),
        ("Individual: a SameAs: ‸b; Types: A", "part of the name"),
        ("Individual: a Facts: d \"x\"‸@en.", "language tag"),
        ("ObjectProperty: r Class: A SubClassOf: r some ‸xsd:int", "is a datatype"),
        ("DataProperty: d Individual: a Facts: d ‸b", "expected a literal"),
        ("Rule: ‸SameAs(?x) -> A(?x)", "arguments"),
    ] {
        assert_refused(READER, text, cause);
    }
}

#[test]
fn nesting_is_limited() {
    on_large_stack(|| {
        for (open, close) in [("r some (", ")"), ("not ", ""), ("r only ", "")] {
            let nested = |n| format!("Class: A SubClassOf: {}B{}", open.repeat(n), close.repeat(n));
            assert!(try_read(READER, &nested(MAX_NESTING)).is_ok(), "{open}");
            assert!(try_read(READER, &nested(MAX_NESTING + 1)).is_err(), "{open}");
        }
    });
}

#[test]
fn a_name_without_a_frame_is_a_guess_if_it_looks_like_another() {
    let frames =
        "Prefix: z: <urn:z#> Class: Heron Class: z:Stork Class: C1 Annotations: rdfs:label \"water bird\"
        ObjectProperty: hunts Individual: henry Individual: tom";
    for (section, is_doubtful) in [
        ("Types: Herron", true),
        ("Types: heron", true),
        ("Types: Stork", true),
        ("Types: z:Heron", true),
        ("Types: WaterBird", true),
        ("Types: Nothin", true),
        ("Types: hunts some self", true),
        ("Types: d only nonNegativeInteger", true),
        ("Facts: hunst henry", true),
        ("SameAs: hnery", true),
        ("Rule: Hreon(?x) ->", true),
        ("Types: Egret, C2, Date, Thing, d some xsd:date", false),
        ("Facts: eats tim, eats _:x", false),
    ] {
        assert_eq!(read(READER, &format!("{frames} {section}")).incomplete, is_doubtful, "{section}");
    }
}

#[test]
fn a_sort_travels_along_a_chain_of_names() {
    let link = |k: usize| match k % 3 {
        0 => format!("EquivalentProperties: p{k}, p{} ", k + 1),
        1 => format!("Class: A SubClassOf: p{k} some T{k}, p{} only (not T{k}) ", k + 1),
        _ => format!("Rule: p{k}(?x, ?v) -> p{}(?x, ?v) ", k + 1),
    };
    let ontology = read(READER, &((0..30).map(link).collect::<String>() + "Individual: a Facts: p30 1"));
    assert!(lines(&ontology).contains(&"EquivalentDataProperties(:p0 :p1)".to_owned()));
    // Each reading adds its expressions.
    assert_eq!(ontology.expressions().len(), 30 + 20);
}
