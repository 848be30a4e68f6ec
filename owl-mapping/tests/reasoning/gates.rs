//! What `Options::deny` finds, and on which line.

use relowl_owl_mapping::Gate;

use super::{ontology, options};

/// Each row is an ontology, and the numbers of the axioms that have a finding, counted from 1.
#[track_caller]
fn table(gate: Gate, rows: &[(&str, &[u32])]) {
    let mut options = options();
    options.deny = vec![gate];
    for (axioms, expected) in rows {
        let checked = relowl_owl_mapping::check([ontology(axioms)], &options).unwrap();
        let found: Vec<u32> = checked.denied.iter().map(|finding| finding.line.unwrap() - 1).collect();
        assert_eq!(found, *expected, "{axioms}\n{:?}", checked.denied);
        assert!(checked.denied.iter().all(|finding| finding.code == gate.to_string()));
        assert_eq!(
            relowl_owl_mapping::classify([ontology(axioms)], &options).unwrap().denied,
            checked.denied
        );
    }
}

#[test]
fn unsatisfiable_properties() {
    table(
        Gate::UnsatisfiableProperties,
        &[
            ("ObjectPropertyDomain(:r :A); ObjectPropertyRange(:r Not(:A))", &[]),
            ("Sub(:A Some(:s :B)); DisjointObjectProperties(:r :s); SubObjectPropertyOf(:s :r)", &[3]),
            ("DataPropertyRange(:d xsd:int); DataPropertyRange(:d xsd:string)", &[1]),
        ],
    );
}

#[test]
fn inferred_equivalences() {
    table(
        Gate::InferredEquivalences,
        &[
            ("EquivalentClasses(:A :B :C); Sub(:D owl:Nothing); Sub(:E :D)", &[]),
            ("EquivalentClasses(:A Some(:r :C)); EquivalentClasses(:B Some(:r :C))", &[2]),
            ("EquivalentClasses(:A :B); EquivalentClasses(:C :B)", &[2]),
            ("Sub(Not(:A) :A)", &[1]),
        ],
    );
}

#[test]
fn outside_dl() {
    table(
        Gate::OutsideDl,
        &[
            (
                "TransitiveObjectProperty(:r); ReflexiveObjectProperty(:r); SubObjectPropertyOf(Chain(:r :s) :r)",
                &[],
            ),
            ("TransitiveObjectProperty(:r); InverseObjectProperties(:r :s); Sub(:A Min(1 :s))", &[3]),
            (
                "SubObjectPropertyOf(Chain(:r :s) :t); SubObjectPropertyOf(:t :u); IrreflexiveObjectProperty(:u)",
                &[3],
            ),
            ("SubObjectPropertyOf(Chain(:r :s) :t); SubObjectPropertyOf(:t :r)", &[1]),
            ("SubObjectPropertyOf(Chain(:r :s :r) :r)", &[1]),
            ("Is(:A :A); Edge(:A :A :A)", &[]),
            (
                "Declaration(Class(:A)); Declaration(Datatype(:A)); Is(:A :a); DatatypeDefinition(:A xsd:int)",
                &[3],
            ),
            ("Declaration(AnnotationProperty(:r)); Edge(:r :a :b)", &[2]),
            ("Value(:d :a \"2020-01-01\"^^xsd:date); Value(:d :a \"x\"^^xsd:int)", &[1, 2]),
            ("DatatypeDefinition(:T xsd:int); DataPropertyRange(:d :T); DatatypeDefinition(:U :U)", &[3]),
            ("SubDataPropertyOf(:d owl:topDataProperty); FunctionalDataProperty(owl:topDataProperty)", &[2]),
            ("Edge(:r :a _:x); DifferentIndividuals(:a _:x)", &[2]),
            ("Sub(:A rdf:List)", &[1]),
        ],
    );
}

#[test]
fn undeclared() {
    table(
        Gate::Undeclared,
        &[
            ("Declaration(Class(:A)); Is(:A :a); Sub(:A owl:Thing)", &[]),
            ("Declaration(Class(:A)); Sub(:A :B); Sub(:B Some(:A :B)); Is(owl:Nothing :a)", &[2, 3]),
        ],
    );
}
