//! Maps OWL ontologies to relational constraints, and maps the results back to axioms.

mod datatypes;
mod map;
mod options;
mod reason;
mod report;
#[doc(hidden)]
pub mod units;

use relowl_owl_syntax::{diagnostic, load, model, render};

pub use options::Options;
pub use reason::{Notation, Reasoner, check, constraints, entails, explain};
pub use relowl_owl_syntax::{Error, Excerpt, Format, Input, Warning};
pub use report::{Document, Effort, Reason, Report, Step, Summary, Timings, Verdict};
