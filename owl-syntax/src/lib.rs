//! Reads and writes OWL ontologies. It knows nothing of reasoning.
//!
//! The modules are public for relowl's other crates, and may change in any release. What this page lists does not.

#[doc(hidden)]
pub mod diagnostic;
#[cfg(fuzzing)]
pub mod fuzzing;
#[doc(hidden)]
pub mod load;
#[doc(hidden)]
pub mod model;
mod read;
#[doc(hidden)]
pub mod render;

pub use diagnostic::{Error, Excerpt, Warning};
pub use load::{Format, Input};
#[doc(hidden)]
pub use read::manchester::typed;
