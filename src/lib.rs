//! An OWL 2 DL consistency reasoner that says why an ontology is broken.
#![doc = include_str!("../docs/library.md")]

pub use relowl_owl_mapping::{
    Document, Effort, Error, Excerpt, Format, Input, Notation, Options, Reason, Reasoner, Report, Step,
    Summary, Timings, Verdict, Warning, check, constraints, entails, explain,
};
