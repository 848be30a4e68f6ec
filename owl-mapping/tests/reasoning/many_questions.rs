//! One reasoner that is asked several things answers as a new one would, and does no work twice.

use std::time::Duration;

use relowl_owl_mapping::{Input, Options, Reason, Reasoner, Report, Timings, Verdict};

use super::{codes, ontology, options};

const INCOHERENT: &str = "Sub(:A :B); Sub(:A :C); DisjointClasses(:B :C); Is(:B :b)";

fn with(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = options();
    change(&mut options);
    options
}

/// What does not depend on the work that was left to do.
fn answer(mut report: Report) -> Report {
    (report.timings_ms, report.search) = (Timings::default(), None);
    report
}

#[test]
fn the_order_of_questions_does_not_change_their_answers() {
    let checks = [
        options(),
        with(|options| options.coherence = true),
        with(|options| options.justifications = 1),
        with(|options| options.lenient = true),
    ];
    let explanations = [options(), with(|options| options.class = Some("A".to_owned()))];
    let left_out = format!("Import(<urn:missing>); {INCOHERENT}; DatatypeDefinition(xsd:int xsd:string)");
    for axioms in [INCOHERENT, &format!("{INCOHERENT}; Is(:A :a)"), &left_out] {
        let mut reasoner = Reasoner::new([ontology(axioms)], &options()).unwrap();
        for options in checks.iter().chain(checks.iter().rev()) {
            let fresh = relowl_owl_mapping::check([ontology(axioms)], options).unwrap();
            assert_eq!(answer(reasoner.check(options).unwrap()), answer(fresh), "{axioms}");
            for options in &explanations {
                let fresh = relowl_owl_mapping::explain([ontology(axioms)], options).unwrap();
                assert_eq!(answer(reasoner.explain(options).unwrap()), answer(fresh), "{axioms}");
            }
        }
    }
}

#[test]
fn what_is_known_is_not_searched_for_again() {
    let mut reasoner = Reasoner::new([ontology(INCOHERENT)], &options()).unwrap();
    let everything = with(|options| (options.coherence, options.model) = (true, true));
    let first = reasoner.check(&everything).unwrap();
    assert!(first.search.is_some() && first.model.is_some());
    let again = reasoner.check(&everything).unwrap();
    assert_eq!((again.search, again.timings_ms.map), (None, 0.0));
    assert_eq!(answer(again), answer(first));
}

#[test]
fn a_limit_holds_for_one_call() {
    let mut reasoner = Reasoner::new([ontology(INCOHERENT)], &options()).unwrap();
    assert_eq!(reasoner.check(&options()).unwrap().verdict, Verdict::Consistent);
    let hurried = with(|options| (options.coherence, options.timeout) = (true, Some(Duration::ZERO)));
    assert_eq!(reasoner.check(&hurried).unwrap().reason, Some(Reason::Timeout));
    let report = reasoner.check(&with(|options| options.coherence = true)).unwrap();
    assert_eq!(report.unsatisfiable_classes.unwrap(), ["urn:t#A"]);
}

#[test]
fn a_conclusion_leaves_no_trace() {
    let mut reasoner = Reasoner::new([ontology(INCOHERENT)], &options()).unwrap();
    let report = reasoner.entails(ontology("Import(<urn:missing>); Sub(:A :New)"), &options()).unwrap();
    assert_eq!((report.verdict, codes(&report)[0]), (Verdict::Unknown, "missing-import"));
    assert!(reasoner.entails(Input::bytes("cut.ofn", "Ontology("), &options()).is_err());
    assert_eq!(reasoner.entails(ontology("Is(Not(:C) :b)"), &options()).unwrap().verdict, Verdict::Entailed);
    let report = reasoner.check(&options()).unwrap();
    assert_eq!((report.verdict, report.warnings.len()), (Verdict::Consistent, 0));
}

#[test]
fn input_that_cannot_be_read_fails_every_question() {
    let mut reasoner = Reasoner::new([Input::bytes("cut.ofn", "Ontology(")], &options()).unwrap();
    let first = reasoner.check(&options()).unwrap_err();
    assert_eq!((first.line, reasoner.explain(&options()).unwrap_err()), (Some(1), first));
}
