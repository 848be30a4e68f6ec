//! The attributes of a start tag.

use std::borrow::Cow;

use quick_xml::events::attributes::Attributes;

use super::Lexer;
use crate::read::{ReadError, Result};

/// The attributes of the latest start tag.
#[derive(Default)]
pub(super) struct Tag<'a> {
    /// The one that stands for an operand: an IRI, a node id, a facet, a datatype or a cardinality.
    pub operand: Option<Cow<'a, str>>,
    pub is_abbreviated: bool,
    /// The language of a literal, or the name of a prefix.
    pub qualifier: Cow<'a, str>,
    /// Whether it has one that OWL/XML does not define, and that is not in the namespaces of XML itself.
    pub has_unknown: bool,
    pub ontology_iri: Option<Cow<'a, str>>,
    pub version_iri: Option<Cow<'a, str>>,
}

impl<'a> Lexer<'a> {
    pub(super) fn read_tag(&mut self, inside: &'a str, name_length: usize) -> Result<()> {
        self.tag = Tag::default();
        let start = self.start;
        let malformed =
            |error: &dyn std::error::Error| ReadError::syntax(start, format!("bad attribute: {error}"));
        for attribute in Attributes::new(inside, name_length).with_checks(false) {
            let attribute = attribute.map_err(|error| malformed(&error))?;
            let Cow::Borrowed(raw) = attribute.value else { continue };
            let value =
                self.prolog.unescape(str::from_utf8(raw).map_err(|error| malformed(&error))?, start)?;
            match attribute.key.as_ref() {
                key @ (b"IRI" | b"abbreviatedIRI" | b"nodeID" | b"facet" | b"datatypeIRI"
                | b"cardinality" | b"URI" | b"datatypeURI") => {
                    if self.tag.operand.replace(value).is_some() {
                        return Err(ReadError::syntax(
                            start,
                            "two attributes of this element give its value",
                        ));
                    }
                    self.tag.is_abbreviated = key == b"abbreviatedIRI";
                }
                b"xml:lang" | b"name" => self.tag.qualifier = value,
                b"ontologyIRI" => self.tag.ontology_iri = Some(value),
                b"versionIRI" => self.tag.version_iri = Some(value),
                b"xml:base" => self.bases.push((self.depth, self.absolute(&value).into_owned())),
                key => self.tag.has_unknown |= !key.starts_with(b"xml"),
            }
        }
        Ok(())
    }
}
