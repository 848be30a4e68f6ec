//! Prefixes and relative IRIs, as the syntaxes that are not RDF use them.

use std::borrow::Cow;

use foldhash::HashMap;

use super::ReadError;
use crate::model::{Name, Names};

/// Prefixes that work without a declaration.
pub(crate) const STANDARD_PREFIXES: [(&str, &str); 7] = [
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
    ("xml", "http://www.w3.org/XML/1998/namespace"),
    ("swrl", "http://www.w3.org/2003/11/swrl#"),
    ("swrlb", "http://www.w3.org/2003/11/swrlb#"),
];

pub(super) fn has_scheme(iri: &str) -> bool {
    let mut rest = iri.bytes().skip_while(|b| b.is_ascii_alphanumeric() || matches!(b, b'+' | b'-' | b'.'));
    iri.starts_with("http:")
        || (iri.starts_with(|c: char| c.is_ascii_alphabetic()) && rest.next() == Some(b':'))
}

/// An absolute IRI stays as written, because OWL compares IRIs as strings.
#[inline]
pub(crate) fn resolve<'a>(base: &str, iri: &'a str) -> Cow<'a, str> {
    if has_scheme(iri) || !has_scheme(base) {
        return Cow::Borrowed(iri);
    }
    Cow::Owned(oxiri::Iri::parse_unchecked(base).resolve_unchecked(iri).into_inner())
}

/// The prefixes in force in one document.
#[derive(Default)]
pub(super) struct Prefixes {
    namespaces: HashMap<String, String>,
    /// What the document declared, in its order.
    pub declared: Vec<(String, String)>,
    expanded: String,
}

impl Prefixes {
    pub fn standard() -> Self {
        let namespaces = STANDARD_PREFIXES.iter().map(|&(name, iri)| (name.into(), iri.into())).collect();
        Self { namespaces, declared: Vec::new(), expanded: String::new() }
    }

    pub fn declare(&mut self, prefix: &str, namespace: &str) {
        self.namespaces.insert(prefix.to_owned(), namespace.to_owned());
        self.declared.push((prefix.to_owned(), namespace.to_owned()));
    }

    /// Gives `:name` a meaning in a document that declares none: the ontology's own namespace.
    pub fn default_to(&mut self, ontology: &str) {
        let separator = if ontology.ends_with(['#', '/']) { "" } else { "#" };
        if self.declared.iter().all(|(prefix, _)| !prefix.is_empty()) {
            self.namespaces.insert(String::new(), format!("{ontology}{separator}"));
        }
    }

    /// The IRI of `prefix:local`, which was written at `offset`. A name with no colon has the empty prefix.
    pub fn expand(&mut self, name: &str, offset: usize) -> Result<&str, ReadError> {
        let colon = name.bytes().position(|byte| byte == b':');
        let (prefix, local) = colon.map_or(("", name), |colon| (&name[..colon], &name[colon + 1..]));
        let Some(namespace) = self.namespaces.get(prefix) else {
            return Err(ReadError::syntax(offset, format!("the prefix `{prefix}:` is not declared"))
                .with_help("declare it at the top of the file, or write the full IRI"));
        };
        self.expanded.clear();
        self.expanded.push_str(namespace);
        if local.contains('\\') {
            self.expanded.extend(local.chars().filter(|&c| c != '\\'));
        } else {
            self.expanded.push_str(local);
        }
        Ok(&self.expanded)
    }

    pub fn intern(&mut self, name: &str, offset: usize, names: &mut Names) -> Result<Name, ReadError> {
        Ok(names.intern(self.expand(name, offset)?))
    }
}
