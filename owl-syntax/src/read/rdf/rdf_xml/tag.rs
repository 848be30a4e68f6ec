//! The attributes of a start tag.

use super::{NAMESPACE, Parser};
use crate::model::{Name, Source};
use crate::read::iri::resolve;
use crate::read::rdf::check_shared_text;
use crate::read::{Result, excerpt};

/// The attributes that belong to the syntax.
#[derive(Default)]
pub(super) struct Tag<'a> {
    pub line: u32,
    pub about: Option<Name>,
    pub id: Option<Name>,
    pub node_id: Option<Name>,
    pub resource: Option<Name>,
    pub datatype: Option<Name>,
    pub parse_type: Option<&'a str>,
}

/// Whether a name belongs to the syntax, and so is no class or property.
pub(super) fn is_syntax(name: Name) -> bool {
    (Name::ABOUT..=Name::BAG_ID).contains(&name) || name == Name::RDF
}

/// A setting that an element passes on to those inside it. Each value is kept with its element's depth.
pub(super) struct Scope<T>(Vec<(usize, T)>);

impl<T> Scope<T> {
    pub fn new(initial: T) -> Self {
        Self(vec![(0, initial)])
    }

    pub fn current(&self) -> &T {
        &self.0[self.0.len() - 1].1
    }

    /// Drops what elements deeper than `depth` have set, and tells whether there was any.
    fn leave(&mut self, depth: usize) -> bool {
        let before = self.0.len();
        while self.0.pop_if(|entry| entry.0 > depth).is_some() {}
        self.0.len() < before
    }
}

impl<'a> Parser<'a, '_> {
    pub(super) fn tag(&mut self) -> Result<Tag<'a>> {
        let mut tag = Tag { line: self.cursor.line(), ..Tag::default() };
        self.properties.clear();
        self.enter_scopes()?;
        for index in 0..self.cursor.attributes.len() {
            let (written, value) = self.cursor.attributes[index];
            let name = match written {
                _ if written.starts_with("xml") || written == "xsi:schemaLocation" => continue,
                _ if written.as_bytes().contains(&b':') => self.cursor.expand(written, &mut self.sink)?,
                // The first version of RDF/XML had these without a prefix.
                "about" | "ID" | "resource" | "parseType" | "type" => {
                    self.sink.iri(&[NAMESPACE, written].concat())
                }
                _ => {
                    self.misplaced(written, "it has no namespace prefix", tag.line);
                    continue;
                }
            };
            let is_repeated = match name {
                Name::ABOUT => tag.about.replace(self.iri(value)?).is_some(),
                Name::RDF_RESOURCE => tag.resource.replace(self.iri(value)?).is_some(),
                Name::RDF_DATATYPE => tag.datatype.replace(self.iri(value)?).is_some(),
                Name::NODE_ID => {
                    tag.node_id.replace(self.sink.labelled(&self.cursor.value(value)?)).is_some()
                }
                Name::PARSE_TYPE => tag.parse_type.replace(value).is_some(),
                Name::ID => {
                    let base = self.bases.current().split('#').next().unwrap_or_default();
                    let iri = [base, "#", self.cursor.value(value)?.trim_ascii()].concat();
                    tag.id.replace(self.sink.iri(&iri)).is_some()
                }
                Name::BAG_ID => false,
                _ => {
                    self.properties.push((name, value));
                    false
                }
            };
            if is_repeated {
                return Err(self.cursor.error(format!("this tag has `{written}` twice")));
            }
        }
        Ok(tag)
    }

    pub(super) fn add_property_attributes(&mut self, subject: Name, line: u32) -> Result<()> {
        for index in 0..self.properties.len() {
            let (predicate, value) = self.properties[index];
            let object = match predicate {
                Name::TYPE => self.iri(value)?.into(),
                _ => self.sink.text(&self.cursor.value(value)?, self.languages.current()),
            };
            self.sink.add(subject, predicate, object, line);
        }
        Ok(())
    }

    fn enter_scopes(&mut self) -> Result<()> {
        for &(name, value) in &self.cursor.attributes {
            match name {
                "xml:lang" => {
                    self.languages.0.push((self.cursor.depth, self.cursor.value(value)?));
                    check_shared_text(self.languages.current(), self.cursor.offset)?;
                }
                "xml:base" => {
                    let base =
                        resolve(self.bases.current(), self.cursor.value(value)?.trim_ascii()).into_owned();
                    check_shared_text(&base, self.cursor.offset)?;
                    self.bases.0.push((self.cursor.depth, base));
                    self.recent.forget();
                }
                _ => {}
            }
        }
        Ok(())
    }

    pub(super) fn leave_scopes(&mut self) {
        self.languages.leave(self.cursor.depth);
        if self.bases.leave(self.cursor.depth) {
            self.recent.forget();
        }
    }

    fn iri(&mut self, written: &'a str) -> Result<Name> {
        self.recent.get_or(written, || {
            Ok(self.sink.iri(&resolve(self.bases.current(), self.cursor.value(written)?.trim_ascii())))
        })
    }

    /// Other readers pass over such an attribute, so published files have them. The first one is reported.
    pub(super) fn misplaced(&mut self, attribute: &str, why: &str, line: u32) {
        if !std::mem::replace(&mut self.has_misplaced, true) {
            let message = format!("the attribute `{}` was left out: {why}", excerpt(attribute));
            self.sink.ontology.skip(
                "misplaced-attribute",
                message,
                Source { document: self.sink.document, line },
            );
        }
    }
}
