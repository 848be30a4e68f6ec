//! OASIS XML catalogs, in which Protégé and ROBOT record the file behind each imported IRI.

use std::borrow::Cow;
use std::path::Path;

use foldhash::HashMap;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use relowl_budget::Budget;

use super::imports::loosely;
use super::{LoadError, decode, input};
use crate::read::ReadError;
use crate::read::iri::resolve;
use crate::read::xml::Prolog;

/// The name under which a catalog is found without being asked for.
pub(super) const FILE_NAME: &str = "catalog-v001.xml";

/// Every target is an absolute IRI.
#[derive(Default)]
pub(super) struct Catalog {
    /// Each name with its target, by the loose form of the name.
    entries: HashMap<String, Vec<(String, String)>>,
    /// The start of a name, and what replaces it.
    rewrites: Vec<(String, String)>,
    /// The end of a name, and the target.
    suffixes: Vec<(String, String)>,
    /// Further catalogs to consult.
    pub next: Vec<String>,
}

impl Catalog {
    pub fn read(path: &Path, base: &str, budget: &Budget) -> Result<Self, LoadError> {
        let text = decode::decode(Cow::Owned(input::read_file(path, budget)?))?.text;
        Self::parse(&text, base, budget).map_err(|error| LoadError::from_reader(error, &text))
    }

    fn parse(text: &str, base: &str, budget: &Budget) -> Result<Self, ReadError> {
        let prolog = Prolog::read(text)?;
        let mut reader = Reader::from_str(&text[prolog.root..]);
        reader.config_mut().expand_empty_elements = true;
        let mut catalog = Self::default();
        let mut bases = vec![base.to_owned()];
        loop {
            budget.check()?;
            let offset = prolog.root + reader.buffer_position() as usize;
            match reader.read_event().map_err(|error| ReadError::syntax(offset, error.to_string()))? {
                Event::Start(tag) if bases.len() == 1 && tag.local_name().as_ref() != b"catalog" => {
                    return Err(ReadError::syntax(offset, "expected the element `catalog`"));
                }
                Event::Start(tag) => {
                    let attribute = |name: &str| {
                        let found = tag.try_get_attribute(name).ok()??;
                        Some(
                            prolog
                                .unescape(str::from_utf8(&found.value).ok()?, offset)
                                .ok()?
                                .trim()
                                .to_owned(),
                        )
                    };
                    let outer = &bases[bases.len() - 1];
                    let base = resolve(outer, &attribute("xml:base").unwrap_or_default()).into_owned();
                    catalog.add(&tag, &base, attribute);
                    bases.push(base);
                }
                Event::End(_) => bases.truncate(bases.len() - 1),
                Event::Eof if bases.len() == 1 => return Ok(catalog),
                Event::Eof => return Err(ReadError::syntax(offset, "the catalog is cut short")),
                _ => {}
            }
        }
    }

    fn add(&mut self, tag: &BytesStart<'_>, base: &str, attribute: impl Fn(&str) -> Option<String>) {
        let target = |name| Some(resolve(base, &attribute(name)?.replace('\\', "/")).into_owned());
        let pair = |key, value| attribute(key).zip(target(value));
        match tag.local_name().as_ref() {
            b"uri" | b"system" => {
                if let Some((name, target)) = pair("name", "uri").or_else(|| pair("systemId", "uri")) {
                    self.entries.entry(loosely(&name).to_owned()).or_default().push((name, target));
                }
            }
            b"rewriteURI" => self.rewrites.extend(pair("uriStartString", "rewritePrefix")),
            b"rewriteSystem" => self.rewrites.extend(pair("systemIdStartString", "rewritePrefix")),
            b"uriSuffix" => self.suffixes.extend(pair("uriSuffix", "uri")),
            b"nextCatalog" | b"delegateURI" => self.next.extend(target("catalog")),
            _ => {}
        }
    }

    /// The targets for an IRI, the best first.
    pub fn targets(&self, iri: &str) -> Vec<String> {
        let entries = self.entries.get(loosely(iri)).map_or(&[][..], Vec::as_slice);
        let named = |exactly| {
            entries.iter().filter(move |entry| (entry.0 == iri) == exactly).map(|entry| entry.1.clone())
        };
        let rewrite =
            self.rewrites.iter().filter(|entry| iri.starts_with(&entry.0)).max_by_key(|entry| entry.0.len());
        let suffix =
            self.suffixes.iter().filter(|entry| iri.ends_with(&entry.0)).max_by_key(|entry| entry.0.len());
        named(true)
            .chain(rewrite.map(|(start, prefix)| format!("{prefix}{}", &iri[start.len()..])))
            .chain(suffix.map(|entry| entry.1.clone()))
            .chain(named(false))
            .collect()
    }
}
