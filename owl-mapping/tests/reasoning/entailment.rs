use relowl_owl_mapping::{Verdict, entails};

use crate::{ontology, options};

/// Each row is a premise, a conclusion that follows, and one that does not.
#[track_caller]
fn table(rows: &[(&str, &str, &str)]) {
    for (premise, follows, does_not) in rows {
        for (conclusion, verdict) in [(follows, Verdict::Entailed), (does_not, Verdict::NotEntailed)] {
            let report = entails(ontology(premise), ontology(conclusion), &options()).unwrap();
            assert_eq!(report.verdict, verdict, "{premise} => {conclusion}\n{report:?}");
        }
    }
}

#[test]
fn class_axioms() {
    table(&[
        ("Sub(:A :B); Sub(:B :C)", "Sub(:A :C)", "Sub(:A :C); Sub(:C :A)"),
        ("Sub(:A :B); Sub(:B :A); Sub(:B :C)", "EquivalentClasses(:A :B)", "EquivalentClasses(:A :B :C)"),
        (
            "Sub(:A Not(:B)); EquivalentClasses(:W Or(:A :B))",
            "DisjointUnion(:W :A :B)",
            "DisjointClasses(:A :B :C)",
        ),
    ]);
}

#[test]
fn property_axioms() {
    table(&[
        (
            "SubObjectPropertyOf(:r :s); TransitiveObjectProperty(:s)",
            "SubObjectPropertyOf(Chain(:r :r) :s)",
            "TransitiveObjectProperty(:r)",
        ),
        (
            "InverseObjectProperties(:r :s); InverseObjectProperties(:s :t)",
            "EquivalentObjectProperties(:r :t)",
            "SymmetricObjectProperty(:r)",
        ),
        (
            "ObjectPropertyDomain(:r :A); ObjectPropertyRange(:r Not(:A))",
            "AsymmetricObjectProperty(:r); IrreflexiveObjectProperty(:r)",
            "ObjectPropertyRange(:r :A)",
        ),
        (
            "ObjectPropertyRange(:r ObjectOneOf(:o))",
            "FunctionalObjectProperty(:r)",
            "InverseFunctionalObjectProperty(:r)",
        ),
        (
            "ObjectPropertyDomain(:r :A); ObjectPropertyDomain(:s Not(:A))",
            "DisjointObjectProperties(:r :s)",
            "DisjointObjectProperties(:r Inv(:s))",
        ),
        (
            "Sub(owl:Thing Some(:r owl:Thing)); SymmetricObjectProperty(:r); TransitiveObjectProperty(:r)",
            "ReflexiveObjectProperty(:r)",
            "ReflexiveObjectProperty(:s)",
        ),
    ]);
}

#[test]
fn data_axioms() {
    table(&[
        (
            "SubDataPropertyOf(:d :e); SubDataPropertyOf(:e :f)",
            "SubDataPropertyOf(:d :f)",
            "EquivalentDataProperties(:d :f)",
        ),
        (
            "DataPropertyRange(:d xsd:int); DataPropertyRange(:e xsd:string)",
            "DisjointDataProperties(:d :e)",
            "DisjointDataProperties(:d :f)",
        ),
        (
            r#"DataPropertyRange(:d DataOneOf("1"^^xsd:int))"#,
            "FunctionalDataProperty(:d); DataPropertyRange(:d xsd:byte)",
            "DataPropertyDomain(:d :A)",
        ),
        (
            "DatatypeDefinition(:t DataIntersectionOf(xsd:int xsd:short))",
            "DatatypeDefinition(:t xsd:short)",
            "DatatypeDefinition(:t xsd:int)",
        ),
    ]);
}

#[test]
fn the_top_data_property_may_be_asked_about_with_an_unknown_datatype() {
    let some = "DataSomeValuesFrom(owl:topDataProperty :code)";
    let verdict = |premise: &str, conclusion: String| {
        entails(ontology(premise), ontology(&conclusion), &options()).unwrap().verdict
    };
    assert_eq!(verdict("Is(:A :a)", format!("Is({some} :a)")), Verdict::NotEntailed);
    let forced = "Is(DataSomeValuesFrom(:d :code) :a)";
    assert_ne!(verdict(forced, format!("Is({some} :a)")), Verdict::NotEntailed);
    assert_eq!(verdict(forced, format!("Is(Not({some}) :a)")), Verdict::NotEntailed);
    // This is left out of the premise, and so must not shape its model.
    let below = "SubDataPropertyOf(owl:topDataProperty :d)";
    assert_ne!(verdict(below, below.to_owned()), Verdict::NotEntailed);
}

#[test]
fn assertions() {
    table(&[
        (
            "FunctionalObjectProperty(:r); Edge(:r :x :a); Edge(:r :x :b)",
            "SameIndividual(:a :b)",
            "SameIndividual(:a :b :x)",
        ),
        (
            "Is(:A :a); Is(Not(:A) :b); ObjectPropertyRange(:r :A)",
            "DifferentIndividuals(:a :b); NegativeObjectPropertyAssertion(:r :a :b)",
            "Edge(:r :b :a)",
        ),
        (
            r#"FunctionalDataProperty(:d); Is(DataHasValue(:d "a") :x)"#,
            r#"Value(:d :x "a"); NegativeDataPropertyAssertion(:d :x "b")"#,
            r#"Value(:d :y "a")"#,
        ),
    ]);
}

#[test]
fn anonymous_individuals_are_existential() {
    table(&[
        (
            "Is(Some(:r And(:A Some(:s :B))) :x)",
            "Edge(:r :x _:a); Is(:A _:a); Edge(:s _:a _:b); Is(:B _:b)",
            "Edge(:r :x _:a); Is(:B _:a)",
        ),
        ("Is(:A :x); Is(:B :y)", "Is(:A _:a); Is(:B _:b)", "Is(:A _:a); Is(:B _:a)"),
    ]);
}

#[test]
fn keys_and_rules() {
    let rule =
        |from, to| format!("DLSafeRule(Body(ClassAtom({from} Var(:x))) Head(ClassAtom({to} Var(:x))))");
    table(&[
        ("HasKey(:B (:r) (:d)); Sub(:A :B)", "HasKey(:A (:r) (:d :e))", "HasKey(:A (:r) ())"),
        ("InverseFunctionalObjectProperty(:r)", "HasKey(:A (:r) ())", "HasKey(:A () (:d))"),
        (&format!("{}; Sub(:B :C)", rule(":A", ":B")), &rule(":A", ":C"), &rule(":B", ":A")),
    ]);
}

#[test]
fn a_yes_is_justified_and_a_no_names_the_axiom() {
    let (premise, mut options) = ("Sub(:A :B); Sub(:X :Y); Sub(:B :C)", options());
    options.justifications = 1;
    let report = entails(ontology(premise), ontology("Sub(:A :C)"), &options).unwrap();
    assert_eq!(report.justifications[0].iter().map(|step| step.line.unwrap()).collect::<Vec<_>>(), [2, 4]);
    let report = entails(ontology(premise), ontology("Sub(:A :C); Sub(:Y :X)"), &options).unwrap();
    assert_eq!(report.not_entailed.iter().map(|step| step.line.unwrap()).collect::<Vec<_>>(), [3]);
}
