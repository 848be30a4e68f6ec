//! The RDF syntaxes, read in two steps.
//!
//! Each document is first parsed into the triples of one [`Graph`]. What a triple means depends on the
//! kinds of its terms, which any document may declare, so [`translate`] runs once all have been read.

mod graph;
mod header;
pub(crate) mod json_ld;
pub(crate) mod obo_graphs;
pub(crate) mod rdf_xml;
mod recent;
#[cfg(test)]
mod tests;
mod translate;
pub(crate) mod turtle;

pub(crate) use graph::{Graph, Sink};
pub(crate) use translate::{Role, Standing, TranslateError, standing, translate};

use super::{ReadError, Result};

const NAMESPACE: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

/// The most bytes in a namespace, a base or a language tag, each of which is copied for every use.
const MAX_SHARED_TEXT: usize = 4096;

fn check_shared_text(text: &str, offset: usize) -> Result<()> {
    if text.len() > MAX_SHARED_TEXT {
        let message = format!("a namespace, base or language may have at most {MAX_SHARED_TEXT} bytes");
        return Err(ReadError::syntax(offset, message));
    }
    Ok(())
}
