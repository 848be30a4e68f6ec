//! The [`crate::model::Strengthening`] of a graph: axioms that imply what was left out of it.
//!
//! A triple that confuses kinds, or speaks of the syntax, holds if the class or property that it constrains is
//! empty. A slip in a standard term, or an annotation property in a logical axiom, has one other reading, for
//! which the graph is translated again. A malformed structure has no bound: triples may be lost, and those
//! could say anything.

use foldhash::{HashMap, HashSet};

use super::Translator;
use super::findings::{Code, Result};
use super::reserved::is_schematic;
use super::traits::Traits;
use crate::Warning;
use crate::model::{Axiom, Name, Source, WELL_KNOWN};
use crate::read::rdf::graph::{Term, Triple};

/// What must be empty for a triple to hold.
pub(super) enum Vacuity {
    /// Nothing: it is a tautology, or the other reading covers it.
    Always,
    Class(Name),
    Properties(Vec<Term>),
}

/// What the strengthening is made from, once all triples are read.
#[derive(Default)]
pub(super) struct Doubts {
    /// The properties that must be empty, each with the finding that asks for it.
    empty: Vec<(Term, Warning, Source)>,
    /// The standard term that each misspelt one stands for.
    corrections: HashMap<Name, Name>,
    /// The annotation properties that are to be read as logical ones.
    promotions: Vec<Name>,
    /// Whether this is already the other reading.
    is_final: bool,
}

/// How much the ontology held before the graph was translated.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub axioms: usize,
    pub declarations: usize,
}

impl Translator<'_> {
    pub(super) fn vacuity(&self, Triple { subject, predicate, object, .. }: Triple) -> Option<Vacuity> {
        let this = Term::from(subject);
        let is_blank = self.traits[subject].has(Traits::BLANK);
        let properties = match (predicate, object.node()) {
            (Name::SUB_CLASS_OF | Name::DOMAIN | Name::RANGE, Some(Name::RESOURCE))
            | (Name::SUB_CLASS_OF, Some(Name::THING))
            | (Name::SUB_PROPERTY_OF, Some(Name::TOP_PROPERTY)) => return Some(Vacuity::Always),
            (
                Name::SUB_CLASS_OF
                | Name::EQUIVALENT_CLASS
                | Name::SUB_PROPERTY_OF
                | Name::EQUIVALENT_PROPERTY,
                _,
            ) if this == object => {
                return Some(Vacuity::Always);
            }
            (Name::SUB_CLASS_OF | Name::DISJOINT_WITH | Name::HAS_KEY, _) => {
                return self.empty_class(subject);
            }
            // It only defines the node, and each triple that uses that is left out too.
            (Name::INVERSE_OF, _) if is_blank && self.structure.peek(subject, predicate) == Some(object) => {
                return Some(Vacuity::Always);
            }
            (Name::EQUIVALENT_PROPERTY | Name::INVERSE_OF, _) => vec![this, object],
            (Name::DOMAIN | Name::RANGE | Name::SUB_PROPERTY_OF | Name::PROPERTY_DISJOINT_WITH, _) => {
                vec![this]
            }
            (Name::PROPERTY_CHAIN_AXIOM, _) => {
                vec![self.structure.peek_list(object).find(|&link| self.can_be_empty(link))?]
            }
            (Name::TYPE, Some(Name::REFLEXIVE_PROPERTY)) => return None,
            (Name::TYPE, Some(class)) if is_characteristic(class) => vec![this],
            _ => return None,
        };
        Some(Vacuity::Properties(properties))
    }

    pub(super) fn empty_class(&self, class: Name) -> Option<Vacuity> {
        let is_own = !self.traits[class].has(Traits::BLANK | Traits::RESERVED | Traits::DATATYPE);
        (is_own && class.0 as usize >= WELL_KNOWN.len()).then_some(Vacuity::Class(class))
    }

    /// Reports a finding that does not matter given `vacuity`, if there is one.
    pub(super) fn report_unless(
        &mut self,
        vacuity: Option<Vacuity>,
        code: Code,
        message: impl Fn(&Self) -> String,
    ) {
        match vacuity {
            None => return self.report(code, message),
            Some(Vacuity::Always) => {}
            Some(Vacuity::Class(class)) => {
                self.ontology.strengthening.axioms.push((Axiom::empty_class(class), self.source));
            }
            Some(Vacuity::Properties(properties)) => {
                for property in properties {
                    let warning = self.ontology.warning(code.name(), message(self), self.source);
                    self.doubts.empty.push((property, warning, self.source));
                }
            }
        }
        self.report_bounded(code, message);
    }

    /// Takes a term that is one keystroke from a standard one for that, and tells whether it could.
    pub(super) fn correct(&mut self, written: Name, nearest: Name) -> bool {
        let local = |name| {
            self.ontology.names[name].rsplit(['#', '/', ':']).next().unwrap_or_default().to_lowercase()
        };
        let stands_alone = nearest <= Name::BOTTOM_DATA_PROPERTY
            || is_schematic(nearest)
            || is_characteristic(nearest)
            || matches!(nearest, Name::TYPE | Name::SAME_AS | Name::DIFFERENT_FROM);
        let is_slip = stands_alone && strsim::osa_distance(&local(written), &local(nearest)) <= 1;
        self.doubts.corrections.extend(is_slip.then_some((written, nearest)));
        is_slip && !self.doubts.is_final
    }

    /// Takes an annotation property for a logical one, and tells whether it could.
    pub(super) fn promote(&mut self, property: Name) -> bool {
        self.doubts.promotions.push(property);
        !self.doubts.is_final && self.sees_all_annotations()
    }

    /// The readers of the other syntaxes keep none.
    fn sees_all_annotations(&self) -> bool {
        self.documents == self.ontology.documents.len()
    }

    /// The triples with a standard predicate are not all written out, and others may have been read as annotations.
    fn can_be_empty(&self, property: Term) -> bool {
        property.node().is_some_and(|name| {
            let traits = self.traits[name];
            name.0 as usize >= WELL_KNOWN.len()
                && !traits.has(Traits::RESERVED | Traits::HAS_NODES | Traits::HAS_LITERALS)
                && (!traits.has(Traits::ANNOTATION) || self.sees_all_annotations())
        })
    }

    pub(super) fn strengthen(&mut self, before: Mark) -> Result<()> {
        self.empty_properties()?;
        let has_other_reading = !self.doubts.corrections.is_empty() || !self.doubts.promotions.is_empty();
        if has_other_reading && self.ontology.strengthening.unbounded.is_none() {
            self.read_otherwise(before)?;
        }
        Ok(())
    }

    /// Also empties all that is below them, since inclusions of annotation properties give no axioms.
    fn empty_properties(&mut self) -> Result<()> {
        if self.doubts.empty.is_empty() || self.ontology.strengthening.unbounded.is_some() {
            return Ok(());
        }
        let mut below: HashMap<Term, Vec<Term>> = HashMap::default();
        for &Triple { subject, predicate, object, .. } in &self.graph.triples {
            if matches!(predicate, Name::SUB_PROPERTY_OF | Name::EQUIVALENT_PROPERTY | Name::INVERSE_OF) {
                below.entry(object).or_default().push(subject.into());
            }
            if matches!(predicate, Name::EQUIVALENT_PROPERTY | Name::INVERSE_OF) {
                below.entry(subject.into()).or_default().push(object);
            }
        }
        let mut seen = HashSet::default();
        for (first, warning, source) in std::mem::take(&mut self.doubts.empty) {
            let mut open = vec![first];
            while let Some(property) = open.pop() {
                self.step()?;
                if !seen.insert(property) {
                    continue;
                }
                let Some(name) = property.node().filter(|_| self.can_be_empty(property)) else {
                    self.ontology.strengthening.unbounded = Some(warning);
                    return Ok(());
                };
                if !self.traits[name].has(Traits::BLANK) {
                    self.ontology
                        .strengthening
                        .axioms
                        .extend(Axiom::empty_property(name).map(|axiom| (axiom, source)));
                }
                open.extend(below.remove(&property).unwrap_or_default());
            }
        }
        Ok(())
    }

    /// Translates the graph with its corrections and promotions. Of all that this gives, the new axioms are kept.
    fn read_otherwise(&mut self, before: Mark) -> Result<()> {
        let mut graph = std::mem::take(&mut self.graph);
        graph.parts.truncate(self.documents);
        graph.triples.truncate(graph.parts.last().map_or(0, |(_, range)| range.end));
        let corrected = |name| self.doubts.corrections.get(&name).copied().unwrap_or(name);
        for triple in &mut graph.triples {
            (triple.subject, triple.predicate) = (corrected(triple.subject), corrected(triple.predicate));
            triple.object = triple.object.node().map_or(triple.object, |node| corrected(node).into());
        }
        let ontology = &mut *self.ontology;
        let axioms = ontology.axioms.split_off(before.axioms);
        let declarations = ontology.declarations.split_off(before.declarations);
        let (warnings, omissions, labels) =
            (ontology.warnings.len(), ontology.omissions.len(), ontology.labels.len());

        let mut other = Translator::new(graph, self.role, ontology, self.budget);
        (other.shared, other.doubts.is_final) = (std::mem::take(&mut self.shared), true);
        other.run(&self.doubts.promotions)?;

        let known: HashSet<&Axiom> = axioms.iter().map(|(axiom, _)| axiom).collect();
        let more = ontology.axioms.drain(before.axioms..).filter(|(axiom, _)| !known.contains(axiom));
        ontology.strengthening.axioms.extend(more);
        ontology.axioms.extend(axioms);
        ontology.declarations.splice(before.declarations.., declarations);
        ontology.warnings.truncate(warnings);
        ontology.omissions.truncate(omissions);
        ontology.labels.truncate(labels);
        // What went wrong on that reading is not among the warnings.
        if let Some(unbounded) = &mut ontology.strengthening.unbounded {
            *unbounded = ontology.warnings[ontology.omissions[0]].clone();
        }
        Ok(())
    }
}

fn is_characteristic(class: Name) -> bool {
    (Name::FUNCTIONAL_PROPERTY..=Name::TRANSITIVE_PROPERTY).contains(&class)
}
