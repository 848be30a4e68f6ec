use relowl_owl_mapping::{Input, Phrase, Reasoner, Report, Step, Verdict, check, explain};

use crate::{ontology, options};

fn explained(axioms: &str, most: usize, class: Option<&str>) -> Report {
    let mut options = options();
    (options.justifications, options.class) = (most, class.map(str::to_owned));
    explain([ontology(axioms)], &options).unwrap()
}

/// The lines of each set of axioms, all in order.
fn lines(sets: &[Vec<Step>]) -> Vec<Vec<u32>> {
    let mut sets: Vec<Vec<u32>> =
        sets.iter().map(|steps| steps.iter().map(|step| step.line.unwrap()).collect()).collect();
    sets.iter_mut().for_each(|lines| lines.sort_unstable());
    sets.sort();
    sets
}

#[test]
fn a_justification_has_nothing_to_spare() {
    let axioms = "SubObjectPropertyOf(:r :s); SubObjectPropertyOf(:s :t); Sub(:A :B); Edge(:r :x :y); \
                  ObjectPropertyRange(:s :A); Is(Not(:A) :y); Is(:B :x)";
    let report = explained(axioms, 1, None);
    assert_eq!((lines(&report.justifications), report.minimal), (vec![vec![2, 5, 6, 7]], Some(true)));
    let written = Input::bytes("why.ofn", report.justification_document.unwrap());
    assert_eq!(check([written], &options()).unwrap().verdict, Verdict::Inconsistent);
}

#[test]
fn it_reads_from_the_individual_to_the_clash() {
    let axioms = r#"DisjointClasses(:C :D); Sub(:B :C); Sub(:A :D); Sub(:A :B); Is(:A :x); AnnotationAssertion(rdfs:label :B "big cat")"#;
    let report = explained(axioms, 1, None);
    let steps: Vec<(u32, u32)> =
        report.justifications[0].iter().map(|step| (step.line.unwrap(), step.depth)).collect();
    assert_eq!(steps, [(6, 0), (4, 1), (5, 1), (3, 2), (2, 0)]);
    assert!(report.justifications[0][3].axiom.contains("'big cat'"));
}

#[test]
fn several_justifications_and_the_repairs_that_meet_them_all() {
    let report =
        explained("Is(:A :x); Sub(:A :B); Sub(:B owl:Nothing); Sub(:A :C); Sub(:C owl:Nothing)", 9, None);
    assert_eq!(lines(&report.justifications), [[2, 3, 4], [2, 5, 6]]);
    assert_eq!(lines(&report.repairs), [[2]]);
    let report = explained("Is(owl:Nothing :x); Is(owl:Nothing :y)", 1, None);
    assert_eq!((report.justifications.len(), lines(&report.repairs)), (1, vec![vec![2, 3]]));
}

#[test]
fn a_class_is_found_by_any_of_its_names() {
    let axioms = r#"Sub(:A :B); Sub(:A Not(:B)); Sub(:B :C); AnnotationAssertion(rdfs:label :A "odd one")"#;
    for name in ["urn:t#A", "<urn:t#A>", ":A", "A", "odd one", "Odd One"] {
        assert_eq!(lines(&explained(axioms, 1, Some(name)).justifications), [[2, 3]], "{name}");
    }
    assert!(explained(axioms, 1, Some("B")).justifications.is_empty());
    let mut options = options();
    options.class = Some("odd on".to_owned());
    assert_eq!(explain([ontology(axioms)], &options).unwrap_err().help.unwrap(), "did you mean `odd one`?");
}

/// Each step of the first justification, indented, with its idle parts in square brackets.
fn told(report: &Report) -> Vec<String> {
    let tell = |step: &Step| {
        let marked =
            |phrase: &Phrase| if phrase.idle { format!("[{}]", phrase.text) } else { phrase.text.clone() };
        let text = if step.phrases.is_empty() {
            step.axiom.clone()
        } else {
            step.phrases.iter().map(marked).collect()
        };
        " ".repeat(step.depth as usize) + &text
    };
    report.justifications[0].iter().map(tell).collect()
}

#[test]
fn the_thread_runs_through_equivalences_in_either_direction() {
    let axioms = "DisjointClasses(:A :F); Sub(:E :F); EquivalentClasses(:E And(:C Some(:r :D))); \
                  EquivalentClasses(:C :B); Sub(:A :B); Sub(:C Some(:r :D))";
    let expected = [
        "A SubClassOf B",
        " B EquivalentTo C",
        "  C SubClassOf r some D",
        "   E EquivalentTo C and (r some D)",
        "    E SubClassOf F",
        "A DisjointWith F",
    ];
    assert_eq!(told(&explained(axioms, 1, Some("A"))), expected);
}

#[test]
fn parts_that_play_no_role_are_marked() {
    for (axioms, expected) in [
        (
            "EquivalentClasses(:A And(:P :Q Some(:r :S) :B)); ObjectPropertyDomain(:r :C); DisjointClasses(:B :X :Y :C)",
            &[
                "A EquivalentTo [P and Q] and (r some [S]) and B",
                " r Domain C",
                "DisjointClasses: B, [X, Y], C",
            ][..],
        ),
        ("Sub(:A :B); Sub(Or(:B :C) owl:Nothing)", &["A SubClassOf B", " B or [C] SubClassOf owl:Nothing"]),
        (
            "Sub(:A Min(2 :r And(:B :C))); Sub(:A Max(1 :r Or(:B :D)))",
            &["A SubClassOf r min 2 (B and [C])", "A SubClassOf r max 1 (B or [D])"],
        ),
    ] {
        assert_eq!(told(&explained(axioms, 1, Some("A"))), expected);
    }
}

#[test]
fn a_literal_shows_its_datatype_where_that_may_be_the_clash() {
    for (axioms, expected) in [
        (r#"Value(:d :x "7"); DataPropertyRange(:d xsd:integer)"#, r#"x d "7"^^xsd:string"#),
        (r#"Value(:d :x "7"^^xsd:integer); DataPropertyRange(:d xsd:double)"#, r#"x d "7"^^xsd:integer"#),
        (
            r#"Value(:d :x "7"^^xsd:integer); Value(:d :x "8"^^xsd:integer); FunctionalDataProperty(:d)"#,
            "x d 7",
        ),
    ] {
        assert_eq!(told(&explained(axioms, 1, None))[0], expected);
    }
}

#[test]
fn an_unnamed_node_has_its_line_and_a_bare_line_is_not_quoted() {
    let turtle = "@prefix : <urn:t#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
        :A <http://www.w3.org/2000/01/rdf-schema#subClassOf>
          [ a owl:Class ;
            owl:complementOf :B ] .
        [ a :A, :B ] .";
    let report = explain([Input::bytes("t.ttl", turtle)], &options()).unwrap();
    let steps: Vec<_> =
        report.justifications[0].iter().map(|step| (&*step.axiom, step.source.as_deref())).collect();
    assert_eq!(steps[0], ("[unnamed, line 5] Type A", Some("[ a :A, :B ] .")));
    let xml = r#"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:owl="http://www.w3.org/2002/07/owl#">
        <owl:Class rdf:about="http://www.w3.org/2002/07/owl#Thing">
        <owl:equivalentClass>
        <owl:Class><owl:complementOf rdf:resource="http://www.w3.org/2002/07/owl#Thing"/></owl:Class>
        </owl:equivalentClass></owl:Class></rdf:RDF>"#;
    assert_eq!(explain([Input::bytes("t.rdf", xml)], &options()).unwrap().justifications[0][0].source, None);
}

#[test]
fn a_property_is_explained() {
    let axioms = "ObjectPropertyDomain(:r :A); ObjectPropertyRange(:s owl:Nothing); SubObjectPropertyOf(:r :s); \
                  DataPropertyRange(:d xsd:integer); DataPropertyRange(:d xsd:string); DataPropertyDomain(:e :A)";
    for (property, expected) in [("r", vec![vec![3, 4]]), ("d", vec![vec![5, 6]]), ("e", Vec::new())] {
        let mut options = options();
        options.property = Some(property.to_owned());
        let report = explain([ontology(axioms)], &options).unwrap();
        assert_eq!(lines(&report.justifications), expected);
        assert_eq!(report.unsatisfiable_properties.unwrap().len(), report.explanations.len());
    }
}

#[test]
fn an_axiom_can_be_typed_as_explanations_show_it() {
    let axioms = r#"Sub(:A Some(:r :Range)); ObjectPropertyDomain(:r :B); DisjointClasses(:B :C); Is(:A :x); Edge(:r :x :y);
        SubObjectPropertyOf(:r :s); TransitiveObjectProperty(:s); InverseObjectProperties(:r :q); Is(:C :z);
        Value(:d :x "1"^^xsd:integer); SubDataPropertyOf(:d :e); FunctionalDataProperty(:e); AnnotationAssertion(rdfs:label :B "big one")"#;
    let mut reasoner = Reasoner::new([ontology(&axioms.replace('\n', ""))], &options()).unwrap();
    let mut ask = |text: &str| {
        let mut options = options();
        options.axiom = Some(text.to_owned());
        reasoner.explain(&options)
    };
    for (text, size) in [
        ("A SubClassOf 'big one'", 2),
        ("<urn:t#A> SubClassOf: B, s some Range", 3),
        ("r some Range subClassOf B", 1),
        ("r min 1 SubClassOf B", 1),
        ("A DisjointWith C", 3),
        ("DisjointClasses: A, C", 3),
        ("r some A EquivalentTo B and r some A", 1),
        ("r o r SubPropertyOf s", 2),
        ("inverse (r) EquivalentTo q", 1),
        ("q Range B", 2),
        ("Transitive: s", 1),
        ("Functional: d", 2),
        ("x DifferentFrom z", 4),
        ("y Type q some B", 3),
        ("y q x", 2),
        ("x e 1", 2),
        ("not (z r y)", 3),
        ("A SubClassOf A or C", 0),
    ] {
        let report = ask(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!((report.verdict, report.justifications[0].len()), (Verdict::Entailed, size), "{text}");
    }
    assert_eq!(ask("B SubClassOf A").unwrap().verdict, Verdict::NotEntailed);
    for (text, fault) in [
        ("A SubClassOf big one", "no entity is called `big`"),
        ("A B", "this is no axiom"),
        ("", "this is no axiom"),
        ("A Type B", "A is not an individual"),
    ] {
        assert_eq!(ask(text).unwrap_err().message, fault);
    }
}
