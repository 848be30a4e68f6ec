//! What was left out makes an answer unknown exactly if it could change it.

use relowl_owl_mapping::{Input, Options, Query, Reasoner, Relatives, Report, Verdict};

use Verdict::{Consistent, Inconsistent, Unknown};

use crate::{check, codes, expect, ontology, options};

fn turtle(text: &str) -> Input {
    let prefixes = "@prefix : <urn:t#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
        @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
        @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .";
    Input::bytes("test.ttl", format!("{prefixes}\n{text}"))
}

fn check_turtle(text: &str, options: &Options) -> Report {
    relowl_owl_mapping::check([turtle(text)], options).unwrap()
}

const WRONG_RANGE: &str = ":p a owl:ObjectProperty ; rdfs:range xsd:string .";
const NEEDS_P: &str = ":A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom owl:Thing ] .";
const KEY: &str = ":k a owl:DatatypeProperty, owl:InverseFunctionalProperty .";

#[test]
fn a_piece_matters_once_it_can_take_part_in_a_conflict() {
    for (harmless, more) in [
        (WRONG_RANGE, ":a :p :b ."),
        (&format!("{WRONG_RANGE} {NEEDS_P}"), ":a a :A ."),
        (&format!("{WRONG_RANGE} :q rdfs:subPropertyOf :p ."), ":q a owl:ReflexiveProperty ."),
        (":also rdfs:subPropertyOf rdf:type .", ":a :also owl:Nothing ."),
        (
            ":also a owl:AnnotationProperty ; rdfs:subPropertyOf rdf:type . :note rdfs:subPropertyOf :also .",
            ":a :note owl:Nothing .",
        ),
        (":A a owl:Class ; rdfs:subClassOf xsd:string .", ":a a :A ."),
        (":A rdfs:subClassOf owl:FunctionalProperty .", ":p a :A ."),
        (":A rdfs:subclassOf :B . :a a :A .", ":A owl:disjointWith :B ."),
        (":p a owl:ObjectProperty, owl:irreflexiveProperty . :a :p :b .", ":b owl:sameAs :a ."),
        (
            ":A rdfs:subClassOf [ owl:onProperty rdfs:label ; owl:cardinality 1 ] . :a a :A ; rdfs:label 'one' .",
            ":a rdfs:label 'two' .",
        ),
        (&format!("{KEY} _:a :k 1 ; owl:differentFrom _:b . _:b :k 2 ."), "_:b :k 01 ."),
        (
            &format!(
                "{KEY} :a :k 1 ; a :A, [ owl:onProperty :p ; owl:someValuesFrom :B ] .
                :B rdfs:subClassOf [ owl:onProperty :k ; owl:hasValue 1 ] ."
            ),
            ":A owl:disjointWith :B .",
        ),
    ] {
        let report = check_turtle(harmless, &options());
        assert_eq!(
            (report.verdict, report.warnings.is_empty()),
            (Consistent, false),
            "{harmless}\n{report:?}"
        );
        assert_eq!(
            check_turtle(&format!("{harmless} {more}"), &options()).verdict,
            Unknown,
            "{harmless} {more}"
        );
    }
}

#[test]
fn some_pieces_have_no_bound() {
    for text in [
        ":A rdfs:subClassOf [ a owl:Restriction ] .",
        "rdf:type rdfs:subPropertyOf :q .",
        ":p owl:superPropertyOf :q .",
        ":D a rdfs:Datatype ; rdfs:subClassOf xsd:integer .",
        "<urn:t> owl:imports <urn:absent> .",
    ] {
        let report = check_turtle(&format!("{WRONG_RANGE}\n{text}"), &options());
        assert_eq!(report.verdict, Unknown, "{text}");
        assert!(report.message.unwrap().contains("test.ttl:5"), "{text}");
    }
}

#[test]
fn an_inverse_functional_data_property_is_a_key() {
    let people = format!("{KEY} :a :k 1 ; owl:differentFrom :b .");
    assert_eq!(check_turtle(&format!("{people} :b :k 2 ."), &options()).verdict, Consistent);
    assert_eq!(check_turtle(&format!("{people} :b :k 1 ."), &options()).verdict, Inconsistent);
}

#[test]
fn an_axiom_that_cannot_be_mapped_is_bounded_too() {
    let range = r#"DataPropertyRange(:d DatatypeRestriction(xsd:string xsd:pattern "[z-a]"))"#;
    expect(Consistent, range);
    expect(Unknown, &format!(r#"{range}; Value(:d :a "x")"#));
}

#[test]
fn other_syntaxes_are_bounded_alike() {
    for harmless in
        ["SubObjectPropertyOf(:p rdf:type)", "Declaration(DataProperty(:p)); SymmetricObjectProperty(:p)"]
    {
        expect(Consistent, harmless);
        expect(Unknown, &format!("{harmless}; Edge(:p :a :b)"));
    }
    expect(Unknown, "SubObjectPropertyOf(rdf:type :p)");
}

#[test]
fn a_class_that_had_to_be_empty_is_not_shown_satisfiable() {
    let mut coherence = options();
    coherence.coherence = true;
    let mut verdicts = Vec::new();
    for text in [
        ":D a rdfs:Datatype ; rdfs:subClassOf rdfs:Resource . :A rdfs:subClassOf :B .",
        &format!("{WRONG_RANGE} :A rdfs:subClassOf :B ."),
        &format!("{WRONG_RANGE} {NEEDS_P}"),
        ":A a owl:Class ; rdfs:subClassOf xsd:string .",
        ":A a owl:Class ; rdfs:subclassOf :B . :B a owl:Class .",
    ] {
        let mut reasoner = Reasoner::new([turtle(text)], &options()).unwrap();
        let query = Query::new(Relatives::Superclasses, "A");
        let reports =
            [reasoner.check(&coherence), reasoner.classify(&options()), reasoner.query(&query, &options())];
        verdicts.push(reports.map(|report| report.unwrap().verdict));
    }
    let [known, unknown] = [[Consistent; 3], [Unknown; 3]];
    assert_eq!(verdicts, [known, known, unknown, unknown, [Consistent, Unknown, Unknown]]);
}

#[test]
fn a_counter_example_must_fit_what_was_left_out() {
    let premise = format!("{WRONG_RANGE} {NEEDS_P} :B a owl:Class . :C a owl:Class .");
    let entails = |claim| relowl_owl_mapping::entails(turtle(&premise), ontology(claim), &options()).unwrap();
    assert_eq!(entails("Sub(:B :C)").verdict, Verdict::NotEntailed);
    assert_eq!(entails("Sub(:A :C)").verdict, Unknown);
}

#[test]
fn a_name_that_the_premise_lacks_is_pointed_out() {
    let entails =
        |claim| relowl_owl_mapping::entails(ontology("Sub(:A :B)"), ontology(claim), &options()).unwrap();
    assert_eq!(codes(&entails("Sub(:B :A)")), [""; 0]);
    let report = entails("Sub(:A <urn:other#B>)");
    assert_eq!((report.verdict, codes(&report)), (Verdict::NotEntailed, vec!["unknown-name"]));
    assert!(report.warnings[0].message.ends_with("<urn:other#B>; did you mean <urn:t#B>?"));
}

#[test]
fn reflexivity_needs_no_simple_property() {
    let preorder = "TransitiveObjectProperty(:r); ReflexiveObjectProperty(:r); Is(All(:r :A) :a)";
    assert_eq!(codes(&check(preorder)), [""; 0]);
    expect(Inconsistent, &format!("{preorder}; Is(Not(:A) :a)"));
    assert_eq!(codes(&check(&format!("{preorder}; Is(Not(ObjectHasSelf(:r)) :a)"))), ["non-simple-property"]);
}

#[test]
fn a_pattern_without_a_small_automaton_is_decided_by_a_model() {
    let [mail, long] = [".{1,64}@.{1,255}", "a@@a{256}"]
        .map(|pattern| format!(r#"DatatypeRestriction(xsd:string xsd:pattern "{pattern}")"#));
    expect(
        Consistent,
        &format!(r#"DataPropertyRange(:d {mail}); Value(:d :a "a@@b"); Is(DataMinCardinality(2 :d) :b)"#),
    );
    expect(Unknown, &format!("Is(DataSomeValuesFrom(:d DataIntersectionOf({mail} {long})) :a)"));
}

#[test]
fn a_property_may_have_thousands_of_inverses() {
    let inverses: Vec<String> = (0..5000).map(|n| format!("InverseObjectProperties(:r :s{n})")).collect();
    let rest = "Edge(:s17 :a :b); FunctionalObjectProperty(:s4000); Edge(:r :c :a)";
    crate::table(&[(&format!("{}; {rest}", inverses.join("; ")), "DifferentIndividuals(:b :c)")]);
}
