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
use crate::read::xml::{Prolog, root_offset};

/// Every target is an absolute IRI.
#[derive(Default)]
pub(super) struct Catalog {
    /// Each name with its target, by the loose form of the name.
    entries: HashMap<String, Vec<(String, String)>>,
    /// The start of a name, and what replaces it.
    rewrites: Vec<(String, String)>,
    /// The end of a name, and the target.
    suffixes: Vec<(String, String)>,
    /// The start of a name, and the catalog for such names.
    delegates: Vec<(String, String)>,
    /// Further catalogs to consult.
    next: Vec<String>,
}

impl Catalog {
    pub fn read(path: &Path, base: &str, budget: &Budget) -> Result<Self, LoadError> {
        let text = decode::decode(Cow::Owned(input::read_file(path, budget)?))?.text;
        Self::parse(&text, base, budget).map_err(|error| LoadError::from_reader(error, &text))
    }

    /// Whether a file is meant as a catalog. The data catalogs of DCAT are ontologies with the same name.
    pub fn is_one(path: &Path, budget: &Budget) -> bool {
        let Ok(bytes) = input::read_file(path, budget) else { return false };
        decode::decode(Cow::Owned(bytes)).is_ok_and(|decoded| {
            let root = root_offset(&decoded.text).map_or("", |offset| &decoded.text[offset..]);
            let name = root.split([' ', '\t', '\n', '>', '/']).next().unwrap_or_default();
            name.rsplit(['<', ':']).next() == Some("catalog")
        })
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
            b"systemSuffix" => self.suffixes.extend(pair("systemIdSuffix", "uri")),
            b"delegateURI" => self.delegates.extend(pair("uriStartString", "catalog")),
            b"delegateSystem" => self.delegates.extend(pair("systemIdStartString", "catalog")),
            b"nextCatalog" => self.next.extend(target("catalog")),
            _ => {}
        }
    }

    /// The targets of the entries that name an IRI, or else that of the longest start or end of it.
    pub fn targets(&self, iri: &str) -> Vec<String> {
        let named = self.alike(iri).iter().filter(|(name, _)| name == iri);
        let named: Vec<String> = named.map(|(_, target)| target.clone()).collect();
        if !named.is_empty() {
            return named;
        }
        let rewrite =
            self.rewrites.iter().filter(|entry| iri.starts_with(&entry.0)).max_by_key(|entry| entry.0.len());
        let suffix =
            self.suffixes.iter().filter(|entry| iri.ends_with(&entry.0)).max_by_key(|entry| entry.0.len());
        let rewritten = rewrite.map(|(start, prefix)| format!("{prefix}{}", &iri[start.len()..]));
        rewritten.or(suffix.map(|(_, target)| target.clone())).into_iter().collect()
    }

    pub fn loose_targets(&self, iri: &str) -> Vec<String> {
        self.alike(iri).iter().map(|(_, target)| target.clone()).collect()
    }

    fn alike(&self, iri: &str) -> &[(String, String)] {
        self.entries.get(loosely(iri)).map_or(&[], Vec::as_slice)
    }

    /// The catalogs to ask after this one: the delegates for the IRI, the longest match first, or else the
    /// next ones (XML Catalogs, 7.2.2).
    pub fn further(&self, iri: &str) -> Vec<&String> {
        let mut delegates: Vec<_> =
            self.delegates.iter().filter(|(start, _)| iri.starts_with(start)).collect();
        if delegates.is_empty() {
            return self.next.iter().collect();
        }
        delegates.sort_by_key(|(start, _)| std::cmp::Reverse(start.len()));
        delegates.into_iter().map(|(_, catalog)| catalog).collect()
    }
}
