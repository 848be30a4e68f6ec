//! What `classify` and `query` give for small ontologies.

use std::time::Duration;

use relowl_owl_mapping::{Format, Options, Progress, Query, Reason, Reasoner, Relatives, Report, Verdict};

use super::{ontology, options};

fn everything() -> Options {
    let mut options = options();
    (options.types, options.properties, options.values, options.only_new) = (true, true, true, true);
    options
}

fn classify(axioms: &str, options: &Options) -> Report {
    relowl_owl_mapping::classify([ontology(axioms)], options).unwrap()
}

/// Each row is an ontology, and all that is new of it.
#[track_caller]
fn table(rows: &[(&str, &str)]) {
    for (axioms, expected) in rows {
        let document = classify(axioms, &everything()).axioms(Format::Functional).unwrap();
        let is_axiom = |line: &&str| {
            line.ends_with(')') && line.len() > 1 && !line.starts_with("Prefix(") && !line.starts_with("Decl")
        };
        let found: Vec<&str> = document.lines().filter(is_axiom).collect();
        assert_eq!(found.join("; ").replace("<urn:t#", ":").replace('>', ""), *expected, "{axioms}");
    }
}

#[test]
fn classes_and_types() {
    table(&[
        ("Sub(:A :B); Sub(:B :C); Sub(:A :C); Is(:A :a); Is(:C :a)", ""),
        ("Sub(:A Or(:B :C)); Sub(:B :D); Sub(:C :D)", "SubClassOf(:A :D)"),
        ("Sub(:A :B); Sub(:B :A); EquivalentClasses(:C :D)", "EquivalentClasses(:B :A)"),
        (
            "Sub(Not(:A) :A); Sub(:B Not(:A))",
            "EquivalentClasses(:A owl:Thing); EquivalentClasses(:B owl:Nothing)",
        ),
        ("ObjectPropertyRange(:r :A); Sub(:A :B); Edge(:r :a :b)", "ClassAssertion(:A :b)"),
    ]);
}

#[test]
fn a_class_that_is_defined_by_a_successor_outside_another() {
    let defined = |axioms: &str| format!("EquivalentClasses(:F Some(:r Not(:X))); {axioms}");
    let rows = [
        ("Sub(:A Some(:r :T))", ""),
        ("Sub(:A Some(:r Not(:Y))); Sub(:X :Y)", "SubClassOf(:A :F)"),
        ("Sub(:A Some(:r Not(:Y))); Sub(:Y :X)", ""),
        ("Sub(:A And(Some(:r :T) Not(Some(:r :Y)))); Sub(:X :Y)", "SubClassOf(:A :F)"),
        // Only the parent refutes the successor's choice.
        ("Sub(:A Some(:r :T)); Sub(:X All(Inv(:r) :B)); DisjointClasses(:A :B)", "SubClassOf(:A :F)"),
        // Either successor can be in the class, but not both.
        ("Sub(:A And(Min(2 :r owl:Thing) Max(1 :r :X)))", "SubClassOf(:A :F)"),
        (
            "SubObjectPropertyOf(Chain(:s :r) :r); Sub(:A Some(:s :B)); Sub(:B Some(:r :T)); DisjointClasses(:T :X)",
            "SubClassOf(:A :F); SubClassOf(:B :F)",
        ),
        ("Edge(:r :a :b); Edge(:r :c :d); Is(Not(:X) :b)", "ClassAssertion(:F :a)"),
    ];
    rows.iter().for_each(|(axioms, expected)| table(&[(&defined(axioms), expected)]));
}

#[test]
fn properties() {
    table(&[
        (
            "InverseObjectProperties(:r :s); InverseObjectProperties(:t :u); SubObjectPropertyOf(:r :t)",
            "SubObjectPropertyOf(:s :u)",
        ),
        (
            "SubObjectPropertyOf(:r Inv(:s)); SubObjectPropertyOf(:s Inv(:r))",
            "InverseObjectProperties(:r :s)",
        ),
        ("SubObjectPropertyOf(Chain(:r :s) :t); ReflexiveObjectProperty(:s)", "SubObjectPropertyOf(:r :t)"),
        ("ObjectPropertyRange(:r owl:Nothing)", "EquivalentObjectProperties(:r owl:bottomObjectProperty)"),
        ("DataPropertyDomain(:d DataSomeValuesFrom(:e xsd:int))", ""),
        (
            "DataPropertyDomain(:d DataHasValue(:e \"x\")); DataPropertyRange(:d DataOneOf(\"x\"))",
            "SubDataPropertyOf(:d :e)",
        ),
    ]);
}

#[test]
fn values() {
    table(&[
        (
            "SubObjectPropertyOf(Chain(:r :s) :t); Is(Some(:r ObjectHasValue(:s :b)) :a)",
            "ObjectPropertyAssertion(:t :a :b)",
        ),
        ("Is(Or(ObjectHasValue(:r :b) ObjectHasValue(:r :c)) :a)", ""),
        (
            "HasKey(owl:Thing () (:d)); Value(:d :a \"x\"); Value(:d :b \"x\"); Edge(:r :a :c)",
            "ObjectPropertyAssertion(:r :b :c); SameIndividual(:a :b)",
        ),
        (
            "Is(DataSomeValuesFrom(:d DatatypeRestriction(xsd:int xsd:minExclusive \"2\"^^xsd:int xsd:maxExclusive \"4\"^^xsd:int)) :a); \
             Is(DataSomeValuesFrom(:e xsd:boolean) :a)",
            "DataPropertyAssertion(:d :a \"3\"^^xsd:integer)",
        ),
        (
            "SubDataPropertyOf(:d :e); Value(:d :a \"07\"^^xsd:byte)",
            "DataPropertyAssertion(:e :a \"07\"^^xsd:byte)",
        ),
    ]);
}

#[test]
fn an_inclusion_that_rests_on_opaque_literals_stays_open() {
    let axioms = "Sub(:A :B); Sub(:C DataHasValue(:d \"x\"^^:odd)); Sub(:C DataHasValue(:d \"y\"^^:odd)); \
                  EquivalentClasses(:Two DataMinCardinality(2 :d))";
    let report = classify(axioms, &options());
    assert_eq!(
        (report.verdict, &report.undecided_classes[..]),
        (Verdict::Unknown, &["urn:t#C".to_owned()][..])
    );
    assert!(report.axioms(Format::Turtle).is_err());
}

#[test]
fn a_limit_leaves_what_is_known_and_says_what_is_open() {
    let mut reasoner = Reasoner::new([ontology("Sub(:A :B); Sub(:B :C); Is(:A :a)")], &options()).unwrap();
    assert_eq!(reasoner.classify(&options()).unwrap().verdict, Verdict::Consistent);
    let mut hurried = options();
    (hurried.types, hurried.timeout) = (true, Some(Duration::ZERO));
    let report = reasoner.classify(&hurried).unwrap();
    assert_eq!((report.reason, report.axioms(Format::Functional).is_err()), (Some(Reason::Timeout), true));
    assert!(report.message.unwrap().contains("1 of the individuals"));
    let inferences = report.inferences.unwrap();
    assert_eq!((&*inferences.classes[1].parents[0].iri, inferences.individuals[0].open), ("urn:t#B", true));
    hurried.timeout = None;
    assert_eq!(
        reasoner.classify(&hurried).unwrap().inferences.unwrap().individuals[0].types[0].iri,
        "urn:t#A"
    );
}

#[test]
fn progress_is_told() {
    let (sender, told) = std::sync::mpsc::channel();
    let mut options = options();
    options.progress =
        Some(Progress::new(move |task, done, total| sender.send((task.to_owned(), done, total)).unwrap()));
    classify("Sub(:A :B)", &options);
    assert_eq!(told.recv().unwrap(), ("classes".to_owned(), 0, 3));
}

#[test]
fn the_subclasses_of_a_complement_are_the_disjoint_classes() {
    let axioms = "DisjointClasses(:A :B); Sub(:C :B); Sub(:D All(:r :B)); Sub(:A Some(:r :A)); Sub(:E :A); \
                  Sub(:F Some(:r :B)); Sub(:G And(:A :B))";
    let mut reasoner = Reasoner::new([ontology(axioms)], &options()).unwrap();
    for _ in 0..2 {
        let report = reasoner.query(&Query::new(Relatives::Subclasses, "not E"), &options()).unwrap();
        assert_eq!(report.answers.unwrap(), ["urn:t#B", "urn:t#C", "urn:t#D", "urn:t#G"]);
        reasoner.classify(&options()).unwrap();
    }
}

#[test]
fn a_query_takes_labels_and_refuses_what_the_ontology_does_not_have() {
    let axioms = "AnnotationAssertion(rdfs:label :r \"part of\"); AnnotationAssertion(rdfs:label :B \"Tom's head\"); \
                  Sub(:A Some(:r :B)); Is(:A :a); Value(:age :a \"7\"^^xsd:integer); Declaration(NamedIndividual(:b))";
    let mut reasoner = Reasoner::new([ontology(axioms)], &options()).unwrap();
    let mut instances = |text: &str| reasoner.query(&Query::new(Relatives::Instances, text), &options());
    for text in
        ["'part of' some 'Tom\\'s head'", ":r some <urn:t#B>", "A and age some integer[> 5]", "age value 7"]
    {
        assert_eq!(instances(text).unwrap().answers.unwrap(), ["urn:t#a"], "{text}");
    }
    assert_eq!(instances("Thing").unwrap().answers.unwrap().len(), 2);
    for (text, complaint) in [
        ("r some Bee", "no entity is called `Bee`"),
        ("r some a", "a is not a class"),
        ("r some", "expected a class, found the end"),
        ("A B", "expected `and`, `or` or the end"),
        ("age value \"x\"^^xsd:int", "the expression cannot be used"),
    ] {
        let message = instances(text).unwrap_err().message;
        assert!(message.starts_with(complaint), "{text}: {message}");
    }
}
