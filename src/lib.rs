//! An OWL 2 DL reasoner that says why an ontology is broken.
#![doc = include_str!("../docs/library.md")]

pub use relowl_owl_mapping::{
    DataValue, Document, Effort, Error, Excerpt, Format, Gate, Individual, Inferences, Input, Link, Node,
    Notation, ObjectValue, Options, Progress, Query, Reason, Reasoner, Relatives, Report, Step, Summary,
    Timings, Verdict, Warning, check, classify, constraints, entails, explain, query,
};
