//! What the caller can ask for.

use std::path::PathBuf;
use std::time::Duration;

use crate::Format;

/// Settings for [`crate::check`], [`crate::explain`] and [`crate::entails`]. Start from the default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The syntax of the inputs, which is otherwise recognised by content.
    pub format: Option<Format>,
    /// An XML catalog to consult before those found beside the inputs.
    pub catalog: Option<PathBuf>,
    /// Whether imports that are not found on disk are downloaded.
    pub fetch_imports: bool,
    /// A folder outside which nothing is read. It also forbids the network.
    pub confine_to: Option<PathBuf>,
    /// The wall time after which the verdict is `unknown`.
    pub timeout: Option<Duration>,
    /// The resident bytes, of the whole process, beyond which the verdict is `unknown`.
    pub memory: Option<u64>,
    /// Whether what could be read is accepted as the whole.
    pub lenient: bool,
    /// Whether to list the unsatisfiable classes.
    pub coherence: bool,
    /// Whether to look for a finite model of a consistent ontology.
    pub model: bool,
    /// How many justifications to look for. [`crate::explain`] looks for at least one.
    pub justifications: usize,
    /// For [`crate::explain`]: the IRI, prefixed name or label of a class to explain the emptiness of.
    pub class: Option<String>,
}

impl Options {
    /// The same, looking for at least one justification.
    pub(crate) fn explaining(&self) -> Self {
        Self { justifications: self.justifications.max(1), ..self.clone() }
    }
}
