//! The parts of a report that explain.

use serde::{Deserialize, Serialize};

/// One axiom of an explanation.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[cfg_attr(feature = "utoipa", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Step {
    /// In Manchester syntax, with labels.
    pub axiom: String,
    /// If some of `axiom` plays no role in the justification: its text, piece by piece.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub phrases: Vec<Phrase>,
    /// In the functional syntax, with full IRIs.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub functional: String,
    /// The document that it is in.
    pub file: String,
    /// Counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
    /// How far it is indented: a step builds on the last one before it that is indented less.
    pub depth: u32,
    /// The entities that it mentions, as `axiom` names them.
    pub entities: Vec<String>,
    /// The text of its line, if that names one of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
}

/// A piece of an axiom's text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[cfg_attr(feature = "utoipa", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Phrase {
    /// With its spaces.
    pub text: String,
    /// Whether it plays no role. The justification was checked to hold without all such pieces at once.
    pub idle: bool,
}

/// Why one class or property can have no member.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[cfg_attr(feature = "utoipa", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Explanation {
    /// Its IRI.
    pub subject: String,
    /// For a root cause: how many other classes inherit the fault from it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub heirs: Option<usize>,
    /// Sets of axioms that each suffice.
    pub justifications: Vec<Vec<Step>>,
    /// Whether every axiom of each justification was shown to be needed.
    pub minimal: bool,
    /// Sets of axioms whose removal was checked to mend the subject, the best first.
    pub repairs: Vec<Vec<Step>>,
    /// What each of the repairs mends in all, if the whole ontology's unsatisfiable classes were listed.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub mends: Vec<Mends>,
}

/// How many unsatisfiable classes a repair makes satisfiable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[cfg_attr(feature = "utoipa", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Mends {
    /// The number.
    pub classes: usize,
    /// Whether each was checked without the repair's axioms. If not, the number is an upper bound: it
    /// counts the classes for which no other fault is known.
    pub checked: bool,
}

/// Root causes whose justifications have an axiom in common, or one that shares none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[cfg_attr(feature = "utoipa", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Cause {
    /// Their IRIs.
    pub roots: Vec<String>,
    /// How many classes are unsatisfiable through them, themselves included.
    pub classes: usize,
    /// Of several roots: the axioms that the first justification of each has.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub shared: Vec<Step>,
}
