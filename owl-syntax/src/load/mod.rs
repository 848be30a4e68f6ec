//! From files and bytes to an [`Ontology`]: decoding, the choice of a reader, and imports.

mod catalog;
mod catalogs;
mod closure;
mod contexts;
mod decode;
mod disk;
mod document;
pub mod edit;
mod fetch;
mod files;
mod folder;
mod follow;
mod format;
mod imports;
mod input;
mod main_file;
pub mod network;
mod sniff;
#[cfg(test)]
mod tests;
mod trouble;

use std::path::PathBuf;

use relowl_budget::{Budget, Exhausted};

pub use files::{ClosureFiles, closure_files, main_files};
pub use format::Format;
pub use input::Input;
pub use main_file::main_file_first;

use crate::Error;
use crate::model::{Axiom, Ontology, Source};
use crate::read::ReadError;
use crate::read::rdf::Role;

#[derive(Clone, Debug, Default)]
pub struct LoadOptions {
    /// The syntax of the inputs. That of an import is always recognised by content.
    pub format: Option<Format>,
    /// An XML catalog to consult before those found beside the inputs.
    pub catalog: Option<PathBuf>,
    pub fetch_imports: bool,
    /// Whether to read the likeliest of several files that claim an imported IRI.
    pub guess_imports: bool,
    /// Where fetched imports are kept, if not in the user's cache folder.
    pub import_cache: Option<PathBuf>,
    /// A folder outside which nothing is read. It also forbids the network.
    pub confine_to: Option<PathBuf>,
    /// Whether to keep the `rdfs:label`s.
    pub labels: bool,
    /// Whether to keep each document's text, for explanations to quote.
    pub texts: bool,
}

#[derive(Debug)]
pub enum LoadError {
    Input(Error),
    Exhausted(Exhausted),
}

impl From<Error> for LoadError {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

impl From<Exhausted> for LoadError {
    fn from(reason: Exhausted) -> Self {
        Self::Exhausted(reason)
    }
}

impl LoadError {
    fn in_file(self, file: &str) -> Self {
        match self {
            Self::Input(error) => Self::Input(error.in_file(file)),
            exhausted @ Self::Exhausted(_) => exhausted,
        }
    }

    pub(crate) fn from_reader(error: ReadError, text: &str) -> Self {
        match error {
            ReadError::Syntax { offset, message, help } => {
                Self::Input(Error { help, ..Error::new(message) }.at(text, offset))
            }
            ReadError::Exhausted(reason) => Self::Exhausted(reason),
        }
    }
}

/// What [`load_conclusion`] found.
#[derive(Debug)]
pub struct Conclusion {
    pub axioms: Vec<(Axiom, Source)>,
    /// Whether something with logical meaning was left out of the conclusion.
    pub incomplete: bool,
}

/// Reads the inputs and their imports as one ontology, whose first documents are the inputs.
///
/// The stack must have room for expressions that nest [`crate::model::MAX_NESTING`] deep.
pub fn load(inputs: &[Input], options: &LoadOptions, budget: &Budget) -> Result<Ontology, LoadError> {
    let mut ontology = Ontology::default();
    ontology.wants_labels = options.labels;
    closure::add(inputs, Role::Premise, &mut ontology, options, budget)?;
    Ok(ontology)
}

/// Reads a second ontology over the names of `ontology`, whose axioms and `incomplete` go on speaking
/// of the premise alone.
pub fn load_conclusion(
    conclusion: &Input,
    ontology: &mut Ontology,
    options: &LoadOptions,
    budget: &Budget,
) -> Result<Conclusion, LoadError> {
    load_beside(conclusion, Role::Conclusion, ontology, options, budget)
}

fn load_beside(
    conclusion: &Input,
    role: Role,
    ontology: &mut Ontology,
    options: &LoadOptions,
    budget: &Budget,
) -> Result<Conclusion, LoadError> {
    let premises = ontology.axioms.len();
    let incomplete = std::mem::take(&mut ontology.incomplete);
    let strengthening = std::mem::take(&mut ontology.strengthening);
    closure::add(std::slice::from_ref(conclusion), role, ontology, options, budget)?;
    let axioms = ontology.axioms.split_off(premises);
    let conclusion = Conclusion { axioms, incomplete: !ontology.is_whole() };
    (ontology.incomplete, ontology.strengthening) = (incomplete, strengthening);
    Ok(conclusion)
}
