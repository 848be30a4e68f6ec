use relowl_owl_mapping::{Input, Verdict, check};

use crate::{ontology, options};

/// The local names of the unsatisfiable classes, and of the roots among them.
fn unsatisfiable(axioms: &str) -> [String; 2] {
    let mut options = options();
    options.coherence = true;
    let report = check([ontology(axioms)], &options).unwrap();
    [report.unsatisfiable_classes, report.root_unsatisfiable_classes]
        .map(|classes| classes.unwrap().concat().replace("urn:t#", ""))
}

#[test]
fn roots_are_told_from_heirs() {
    assert_eq!(
        unsatisfiable("Sub(:B And(:X Not(:X))); Sub(:A :B); Sub(:C Some(:r :A)); Sub(:D All(:r :A))"),
        ["ABC", "B"]
    );
    assert_eq!(unsatisfiable("EquivalentClasses(:B :C); Sub(:C owl:Nothing); Sub(:A :B)")[0], "ABC");
    assert_eq!(unsatisfiable("Sub(:A Or(:B :C)); Sub(:B owl:Nothing)"), ["B", "B"]);
}

#[test]
fn classes_need_not_be_satisfiable_together() {
    assert_eq!(
        unsatisfiable(
            "Sub(:A ObjectOneOf(:o)); Sub(:B ObjectOneOf(:o)); DisjointClasses(:A :B); Sub(:C And(:A :B))"
        ),
        ["C", "C"]
    );
}

#[test]
fn a_model_is_written_when_there_is_a_finite_one() {
    let mut options = options();
    options.model = true;
    let axioms = r#"Is(And(:A Min(5 :r :A) DataSomeValuesFrom(:d xsd:boolean)) :x); Sub(:A Some(:s :A)); Value(:e :x "a\"b")"#;
    let model = check([ontology(axioms)], &options).unwrap().model.unwrap();
    let both = check([ontology(axioms), Input::bytes("model.ttl", model.clone())], &options).unwrap();
    assert_eq!((both.verdict, both.warnings), (Verdict::Consistent, Vec::new()));
    let successors = model.split("\t<urn:t#r> ").nth(1).unwrap().split([';', '.']).next().unwrap();
    assert_eq!(successors.split(',').count(), 5, "{model}");

    let report =
        check([ontology("Sub(owl:Thing Min(2 :r)); InverseFunctionalObjectProperty(:r)")], &options).unwrap();
    assert_eq!((report.verdict, report.model), (Verdict::Consistent, None));
    assert!(report.message.unwrap().contains("no finite model"));
}
