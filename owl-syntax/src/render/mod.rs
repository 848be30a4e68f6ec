//! Axioms as text: single lines of Manchester syntax for people, and whole documents for tools.

mod document;
mod functional;
mod graph;
#[cfg(feature = "horned-owl")]
mod horned;
mod irregular;
mod keywords;
mod manchester;
mod short_names;
#[cfg(test)]
mod tests;
mod triples;

pub use document::{Contents, write_document};
pub use functional::functional_document;
#[cfg(feature = "horned-owl")]
pub(crate) use functional::whole_document;
pub use graph::{Graph, Node};
pub use manchester::{Emphasis, Manchester, Stretch};

use crate::read::iri::STANDARD_PREFIXES;

/// The prefix and local name of an IRI in a standard vocabulary.
fn standard_name(iri: &str) -> Option<(&'static str, &str)> {
    if !iri.starts_with("http://www.w3.org/") {
        return None;
    }
    STANDARD_PREFIXES.iter().find_map(|&(prefix, namespace)| {
        let local = iri.strip_prefix(namespace)?;
        (!local.is_empty() && local.bytes().all(|byte| byte.is_ascii_alphanumeric()))
            .then_some((prefix, local))
    })
}
