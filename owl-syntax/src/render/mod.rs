//! Axioms as text: Manchester syntax for people, and the functional syntax for tools.

mod functional;
mod keywords;
mod manchester;
mod short_names;
#[cfg(test)]
mod tests;

pub use functional::functional_document;
#[cfg(feature = "horned-owl")]
pub use functional::whole_document;
pub use manchester::Manchester;

use crate::read::iri::STANDARD_PREFIXES;

/// The prefix and local name of an IRI in a standard vocabulary.
fn standard_name(iri: &str) -> Option<(&'static str, &str)> {
    STANDARD_PREFIXES.iter().find_map(|&(prefix, namespace)| {
        let local = iri.strip_prefix(namespace)?;
        (!local.is_empty() && local.bytes().all(|byte| byte.is_ascii_alphanumeric()))
            .then_some((prefix, local))
    })
}
