//! Findings that leave an ontology consistent, but that a release may want to fail on.

mod profile;
mod properties;

use std::fmt;
use std::str::FromStr;

use foldhash::{HashMap, HashSet};
pub(super) use profile::is_reserved;
use relowl_reasoner::Outcome;
use serde::{Deserialize, Serialize};

use super::classify::{Taxonomy, Told};
use super::lookup::describe;
use super::session::{Halt, Session};
use crate::map::Subject;
use crate::model::{EntityKind, Name, Ontology, Source};
use crate::render::Manchester;
use crate::{Error, Verdict};

/// A kind of finding that [`crate::Options::deny`] can ask for. Its name is the `code` of those findings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Gate {
    /// An object or data property that can relate nothing.
    UnsatisfiableProperties,
    /// Satisfiable classes that are equivalent although no axiom says so.
    InferredEquivalences,
    /// A violation of the restrictions of OWL 2 DL, other than a missing declaration.
    OutsideDl,
    /// A class, property or datatype that a logical axiom uses and no document declares.
    Undeclared,
}

const GATES: [(Gate, &str); 4] = [
    (Gate::UnsatisfiableProperties, "unsatisfiable-properties"),
    (Gate::InferredEquivalences, "inferred-equivalences"),
    (Gate::OutsideDl, "outside-dl"),
    (Gate::Undeclared, "undeclared"),
];

impl fmt::Display for Gate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(GATES[*self as usize].1)
    }
}

impl FromStr for Gate {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        GATES.iter().find(|(_, name)| *name == text.trim()).map(|&(gate, _)| gate).ok_or_else(|| {
            let names = GATES.map(|(_, name)| name).join(", ");
            Error::new(format!("there is no gate `{text}`")).with_help(format!("use any of {names}"))
        })
    }
}

struct Finding {
    source: Source,
    message: String,
}

impl Session {
    /// Answers `question`, and then looks for what is denied. The gates that need no reasoning are
    /// checked whatever became of the question.
    pub(super) fn with_gates(&mut self, question: fn(&mut Self) -> Result<(), Halt>) -> Result<(), Halt> {
        let outcome = question(self);
        let mut gates = self.options.deny.clone();
        gates.sort_unstable();
        gates.dedup();
        let can_reason = outcome.is_ok() && self.stages.consistency == Some(Outcome::Satisfiable);
        for gate in gates {
            let mut findings = match gate {
                Gate::UnsatisfiableProperties if can_reason => self.unsatisfiable_properties(),
                Gate::InferredEquivalences if can_reason => self.inferred_equivalences(),
                Gate::OutsideDl => profile::violations(&self.ontology),
                Gate::Undeclared => undeclared(&self.ontology),
                _ => continue,
            };
            findings.sort_by_key(|finding| finding.source);
            let warning =
                |Finding { source, message }| self.ontology.warning(&gate.to_string(), message, source);
            self.report.denied.extend(findings.into_iter().map(warning));
            if gate == Gate::OutsideDl {
                self.report.denied.extend(profile::left_out(&self.ontology));
            }
            if self.report.verdict == Verdict::Consistent {
                self.admit_gaps(&format!("the gate `{gate}` is undecided"));
            }
        }
        outcome
    }

    fn unsatisfiable_properties(&mut self) -> Vec<Finding> {
        let signature = self.signature();
        let objects = signature.object_properties.iter().map(|&name| (name, Subject::HasObject(name)));
        let data = signature.data_properties.iter().map(|&name| (name, Subject::HasData(name)));
        let (mut empty, subjects): (Vec<Name>, Vec<Subject>) = objects.chain(data).unzip();
        let mut places = self.place("properties", &subjects, &[]).into_iter();
        empty.retain(|_| places.next().is_some_and(|place| place.is_empty));
        self.list_unsatisfiable_properties(empty.iter().copied());
        let (manchester, homes) = (Manchester::new(&self.ontology), homes(&self.ontology));
        let finding = |name| Finding {
            source: homes[&name],
            message: format!("the property {} can relate nothing", manchester.name(name)),
        };
        empty.into_iter().map(finding).collect()
    }

    /// One finding for each class that is equivalent to an earlier one with which no axiom equates it.
    fn inferred_equivalences(&mut self) -> Vec<Finding> {
        let classes = self.class_hierarchy();
        let (told, manchester) =
            (Told::of(&self.ontology, EntityKind::Class), Manchester::new(&self.ontology));
        let (homes, mut findings) = (homes(&self.ontology), Vec::new());
        let mut earlier: HashMap<u32, Vec<Name>> = HashMap::default();
        for (&class, &node) in classes.names.iter().zip(&classes.taxonomy.nodes) {
            let earlier = earlier.entry(node).or_default();
            if node != Taxonomy::BOTTOM
                && let Some(&other) = earlier.iter().find(|&&other| !told.equates(class, other))
            {
                let [one, other] = [class, other].map(|name| manchester.name(name));
                let message = format!("{one} is equivalent to {other}, which no axiom states");
                findings.push(Finding { source: homes[&class], message });
            }
            earlier.push(class);
        }
        findings
    }
}

/// For each entity, the first axiom that is about it, or else the first that mentions it.
fn homes(ontology: &Ontology) -> HashMap<Name, Source> {
    let (mut about, mut mentioning) = (HashMap::default(), HashMap::default());
    for (axiom, source) in &ontology.axioms {
        let mut is_first = true;
        ontology.signature(axiom, |_, name| {
            let homes = if std::mem::take(&mut is_first) { &mut about } else { &mut mentioning };
            homes.entry(name).or_insert(*source);
        });
    }
    mentioning.extend(about);
    mentioning
}

/// One finding for each name, at its first use. OWL 2 DL does not ask for individuals to be declared.
fn undeclared(ontology: &Ontology) -> Vec<Finding> {
    let mut seen: HashSet<(EntityKind, Name)> = ontology.declarations.iter().copied().collect();
    let (manchester, mut findings) = (Manchester::new(ontology), Vec::new());
    for (axiom, source) in &ontology.axioms {
        ontology.signature(axiom, |kind, name| {
            if kind != EntityKind::Individual
                && seen.insert((kind, name))
                && !profile::is_reserved(&ontology.names[name])
                && !ontology.names.is_anonymous(name)
            {
                let message = format!(
                    "{} is used as {}, and not declared as one",
                    manchester.name(name),
                    describe(kind)
                );
                findings.push(Finding { source: *source, message });
            }
        });
    }
    findings
}
