//! Many classes explained at once, and the repairs that mend them.

use relowl_owl_mapping::{Reasoner, Report, Step, Unsatisfiable, Verdict, check, explain};

use crate::pairwise::Generator;
use crate::{ontology, options};

fn explained(axioms: &str, which: Unsatisfiable) -> Report {
    let mut options = options();
    options.unsatisfiable = Some(which);
    explain([ontology(axioms)], &options).unwrap()
}

fn local(iri: &str) -> &str {
    iri.trim_start_matches("urn:t#")
}

fn lines(steps: &[Step]) -> Vec<u32> {
    steps.iter().map(|step| step.line.unwrap()).collect()
}

const TWO_CAUSES: &str = "DisjointClasses(:X :Y); Sub(:A And(:X :Y)); Sub(:B And(:X :Y)); Sub(:A1 :A); \
                          Sub(:A2 Some(:r :A1)); Sub(:C owl:Nothing)";

#[test]
fn roots_that_share_an_axiom_make_one_cause() {
    let report = explained(TWO_CAUSES, Unsatisfiable::Roots);
    let causes: Vec<_> = (report.causes.iter())
        .map(|cause| {
            (cause.roots.iter().map(|root| local(root)).collect(), cause.classes, lines(&cause.shared))
        })
        .collect();
    assert_eq!(causes, [(vec!["A", "B"], 4, vec![2]), (vec!["C"], 1, vec![])]);
    let heirs: Vec<_> = report.explanations.iter().map(|one| (local(&one.subject), one.heirs)).collect();
    assert_eq!(heirs, [("A", Some(2)), ("B", Some(0)), ("C", Some(0))]);
    let first = &report.explanations[0];
    let ranked: Vec<_> =
        first.repairs.iter().zip(&first.mends).map(|(steps, mends)| (lines(steps), mends.classes)).collect();
    assert_eq!(ranked, [(vec![2], 4), (vec![3], 3)]);
}

#[test]
fn a_check_justifies_the_roots_and_looks_for_no_repair() {
    let mut options = options();
    (options.coherence, options.justifications) = (true, 1);
    let report = check([ontology(TWO_CAUSES)], &options).unwrap();
    let found: Vec<_> =
        report.explanations.iter().map(|one| (lines(&one.justifications[0]), one.repairs.len())).collect();
    assert_eq!(found, [(vec![3, 2], 0), (vec![4, 2], 0), (vec![7], 0)]);
}

#[test]
fn a_fault_that_hides_behind_a_root_is_not_counted_as_mended() {
    let report = explained(
        "Sub(:A owl:Nothing); Sub(:B :A); Sub(:C :A); Sub(:C And(:X Not(:X)))",
        Unsatisfiable::Roots,
    );
    let [root] = &report.explanations[..] else { panic!("{report:?}") };
    assert_eq!((root.heirs, root.mends[0].classes, root.mends[0].checked), (Some(2), 2, true));
}

#[test]
fn a_cycle_through_a_union_has_a_root_of_its_own() {
    let axioms = "Sub(:A Or(:B :C)); Sub(:B :A); Sub(:C owl:Nothing); Sub(:B And(:X Not(:X)))";
    assert_eq!(explained(axioms, Unsatisfiable::Roots).explanations.len(), 2);
}

#[test]
fn justifications_are_shown_before_repairs_are_looked_for() {
    let mut options = options();
    options.class = Some("A".to_owned());
    let mut drafts = Vec::new();
    let mut reasoner = Reasoner::new([ontology(TWO_CAUSES)], &options).unwrap();
    let report = reasoner.explain_with(&options, |draft| drafts.push(draft.clone())).unwrap();
    assert_eq!((&drafts[0].justifications, drafts[0].repairs.len()), (&report.justifications, 0));
    assert_eq!(report.repairs.len(), 2);
}

/// Explanations work on modules, and bound counts by reading axioms. The judge here has whole ontologies.
#[test]
fn on_random_ontologies_justifications_repairs_and_counts_are_right() {
    let mut coherence = options();
    coherence.coherence = true;
    let mut repairs = 0;
    for seed in 0..60 {
        let mut generator = Generator(seed);
        let axioms = format!(
            "{}; {}",
            generator.ontology(),
            generator.fill("DisjointClasses($C $C); Sub($C $C); Sub($C $C)", 0)
        );
        let report = explained(&axioms, Unsatisfiable::All);
        if report.verdict != Verdict::Consistent {
            continue;
        }
        let empty_with = |keep: &dyn Fn(u32) -> bool| {
            let kept: Vec<&str> =
                (2..).zip(axioms.split("; ")).filter(|&(line, _)| keep(line)).map(|(_, text)| text).collect();
            check([ontology(&kept.join("; "))], &coherence).unwrap().unsatisfiable_classes.unwrap()
        };
        let all = report.unsatisfiable_classes.as_ref().unwrap();
        assert_eq!(report.explanations.len(), all.len(), "{axioms}");
        for explanation in &report.explanations {
            let (subject, used) = (&explanation.subject, lines(&explanation.justifications[0]));
            assert!(empty_with(&|line| used.contains(&line)).contains(subject), "{axioms}");
            for spared in &used {
                assert!(
                    !empty_with(&|line| line != *spared && used.contains(&line)).contains(subject),
                    "{axioms}"
                );
            }
            for (repair, mends) in explanation.repairs.iter().zip(&explanation.mends) {
                let left = empty_with(&|line| !lines(repair).contains(&line));
                assert!(!left.contains(subject), "{axioms}");
                assert_eq!((mends.classes, mends.checked), (all.len() - left.len(), true), "{axioms}");
                repairs += 1;
            }
        }
    }
    assert!(repairs > 50, "{repairs}");
}
