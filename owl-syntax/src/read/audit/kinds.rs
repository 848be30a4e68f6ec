//! Names in the wrong place, in the syntaxes that spell out the kind of each use.
//!
//! The axioms stay, since each says what it is about. But `FunctionalObjectProperty` says nothing of the values
//! of a data property, so what was meant may be missing. RDF has to settle kinds to be read at all, and reports
//! the same faults as it does.

use relowl_budget::{Budget, Exhausted};

use super::survey::{Evidence, Survey, Use};
use super::{Few, show};
use crate::Format;
use crate::model::{Axiom, EntityKind, Name, Ontology, Property, RuleAtom, Source, WELL_KNOWN};
use crate::read::rdf::{Standing, standing};

pub(super) fn check(
    ontology: &mut Ontology,
    start: usize,
    annotating: &[(Name, Source)],
    budget: &Budget,
) -> Result<(), Exhausted> {
    let spelled_out = [Format::Functional, Format::OwlXml, Format::Manchester, Format::Obo].map(Format::name);
    let is_checked: Vec<bool> =
        ontology.documents.iter().map(|document| spelled_out.contains(&document.format)).collect();
    if !is_checked.contains(&true) {
        return Ok(());
    }
    read_equalities(ontology, start);
    let mut survey = Survey::new(ontology);
    for (position, (axiom, source)) in ontology.axioms.iter().enumerate() {
        if position.is_multiple_of(4096) {
            budget.check()?;
        }
        survey.axiom(axiom, (position >= start && is_checked[source.document as usize]).then_some(*source));
    }
    let Survey { mut evidence, uses, .. } = survey;
    annotating.iter().for_each(|(name, _)| evidence[name.0 as usize].annotates = true);

    let mut findings = Findings::default();
    for used in &uses {
        findings.check_use(used, evidence[used.name.0 as usize], ontology);
    }
    for &(name, source) in annotating {
        findings.check_annotation(name, source, ontology);
    }
    findings.wrong_kind.report("wrong-kind", ontology, Ontology::skip);
    let bounded = |ontology: &mut Ontology, code: &str, message, source| {
        ontology.skip_implied(code, message, source, [])
    };
    findings.two_kinds.report("wrong-kind", ontology, bounded);
    findings.reserved_above.report("reserved-vocabulary", ontology, bounded);
    ontology.strengthening.axioms.extend(findings.emptiness);
    findings.reserved.report("reserved-vocabulary", ontology, Ontology::skip);
    findings.unknown.report("unknown-vocabulary", ontology, Ontology::skip);
    findings.nonstandard.report("nonstandard-term", ontology, Ontology::warn);
    findings.punned.report("punned-property", ontology, Ontology::warn);
    Ok(())
}

/// `owl:sameAs` and `owl:differentFrom` in the place of a property have only one reading.
pub(super) fn read_equalities(ontology: &mut Ontology, start: usize) {
    ontology.axioms[start..].iter_mut().for_each(|(axiom, _)| read_equality(axiom));
}

fn read_equality(axiom: &mut Axiom) {
    match axiom {
        &mut Axiom::PropertyAssertion(r, a, b) if r.name == Name::SAME_AS => {
            *axiom = Axiom::SameIndividual([a, b].into())
        }
        &mut Axiom::PropertyAssertion(r, a, b) if r.name == Name::DIFFERENT_FROM => {
            *axiom = Axiom::DifferentIndividuals([a, b].into());
        }
        Axiom::Rule(rule) => {
            for atom in rule.body.iter_mut().chain(&mut rule.head) {
                match *atom {
                    RuleAtom::Property(r, x, y) if r.name == Name::SAME_AS => *atom = RuleAtom::Same(x, y),
                    RuleAtom::Property(r, x, y) if r.name == Name::DIFFERENT_FROM => {
                        *atom = RuleAtom::Different(x, y)
                    }
                    _ => {}
                }
            }
        }
        _ => {}
    }
}

/// Whether no axiom has a property but as the greater one in an inclusion.
fn is_only_above(property: Name, ontology: &Ontology) -> bool {
    ontology.axioms.iter().all(|(axiom, _)| match *axiom {
        Axiom::SubPropertyOf(Property { name: sub, .. }, _) | Axiom::SubDataPropertyOf(sub, _) => {
            sub != property
        }
        _ => {
            let mut is_absent = true;
            ontology.signature(axiom, |_, name| is_absent &= name != property);
            is_absent
        }
    })
}

#[derive(Default)]
struct Findings {
    wrong_kind: Few,
    /// Properties of the wrong kind. Their kinds do not matter if `emptiness` holds.
    two_kinds: Few,
    emptiness: Vec<(Axiom, Source)>,
    reserved: Few,
    /// Terms of the syntax that only have subproperties, which `emptiness` empties with them.
    reserved_above: Few,
    unknown: Few,
    nonstandard: Few,
    punned: Few,
}

impl Findings {
    fn check_use(&mut self, &Use { kind, name, source }: &Use, evidence: Evidence, ontology: &Ontology) {
        let Evidence { declared, used, is_constrained, annotates, is_bounded, .. } = evidence;
        let (rival, [noun, rival_noun]) = match kind {
            EntityKind::Class => (EntityKind::Datatype, ["a class", "a datatype"]),
            EntityKind::Datatype => (EntityKind::Class, ["a datatype", "a class"]),
            EntityKind::ObjectProperty => {
                (EntityKind::DataProperty, ["an object property", "a data property"])
            }
            _ => (EntityKind::ObjectProperty, ["a data property", "an object property"]),
        };
        let is_property = matches!(kind, EntityKind::ObjectProperty | EntityKind::DataProperty);
        let shown = || show(ontology, name);
        let mut is_rival = declared.has(rival);
        match standing(name, &ontology.names[name], is_property && !declared.has(kind)) {
            Standing::Syntax if is_property => {
                let message =
                    format!("{} is part of the syntax, and was read as an ordinary property", shown());
                if annotates || !is_only_above(name, ontology) {
                    return self.reserved.push(message, source);
                }
                self.emptiness.extend(Axiom::empty_property(name).map(|axiom| (axiom, source)));
                return self.reserved_above.push(message, source);
            }
            Standing::Syntax
                if is_bounded || (Name::FUNCTIONAL_PROPERTY..=Name::TRANSITIVE_PROPERTY).contains(&name) =>
            {
                return self.reserved.push(
                    format!("{} is part of the syntax, and was read as an ordinary class", shown()),
                    source,
                );
            }
            Standing::Unknown { nearest, has_logic } => {
                let advice = nearest
                    .map(|term| format!("; did you mean {}?", show(ontology, term)))
                    .unwrap_or_default();
                let message = format!(
                    "{} is no term of RDF or OWL 2, and was read as an ordinary name{advice}",
                    shown()
                );
                if has_logic { &mut self.unknown } else { &mut self.nonstandard }.push(message, source);
            }
            Standing::Datatype => is_rival = kind == EntityKind::Class,
            _ => {}
        }
        if declared.has(kind) && is_rival && kind == EntityKind::DataProperty {
            self.punned.push(
                format!("{} is both an object and a data property, and is read as two properties", shown()),
                source,
            );
        }
        // Assertions that no axiom speaks of hold on any reading.
        if !is_constrained {
            return;
        }
        if is_property && annotates && !(declared.has(kind) && declared.has(EntityKind::AnnotationProperty)) {
            let message =
                format!("{} has its values as annotations, to which this axiom was not applied", shown());
            return self.wrong_kind.push(message, source);
        }
        let message = if declared.has(kind) {
            return;
        } else if is_rival {
            format!("{} is {rival_noun}, but is used here as {noun}; the two were checked apart", shown())
        } else if used.has(rival) && kind as u8 > rival as u8 {
            format!(
                "{} is used both as {noun} and as {rival_noun}, which were checked apart; declare its kind",
                shown()
            )
        } else {
            return;
        };
        if is_property && name.0 as usize >= WELL_KNOWN.len() {
            self.two_kinds.push(message, source);
            self.emptiness.extend(Axiom::empty_property(name).map(|axiom| (axiom, source)));
        } else {
            self.wrong_kind.push(message, source);
        }
    }

    fn check_annotation(&mut self, property: Name, source: Source, ontology: &Ontology) {
        if property != Name::VERSION_IRI
            && standing(property, &ontology.names[property], true) == Standing::Syntax
        {
            let message = format!(
                "{} is part of the syntax, and was read here as an annotation",
                show(ontology, property)
            );
            self.reserved.push(message, source);
        }
    }
}
