//! Prefixes and relative IRIs, as the syntaxes that are not RDF use them.

use std::borrow::Cow;

use foldhash::HashMap;

use super::ReadError;
use super::scan::trim;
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

/// An absolute IRI stays as written, because OWL compares IRIs as strings. Only the blanks around it go.
#[inline]
pub(crate) fn resolve<'a>(base: &str, iri: &'a str) -> Cow<'a, str> {
    let iri = trim(iri);
    if has_scheme(iri) || !has_scheme(base) { Cow::Borrowed(iri) } else { Cow::Owned(merge(base, iri)) }
}

/// RFC 3986, 5.2. oxiri would leave the dot segments of the base in place.
fn merge(base: &str, relative: &str) -> String {
    let before = |text: &str, stops: &[char]| text.find(stops).unwrap_or(text.len());
    let authority_length = |text: &str| text.strip_prefix("//").map_or(0, |rest| 2 + before(rest, &['/']));
    let (reference, suffix) = relative.split_at(before(relative, &['?', '#']));
    if reference.is_empty() {
        let stops: &[char] = if suffix.starts_with('?') { &['?', '#'] } else { &['#'] };
        return [&base[..before(base, stops)], suffix].concat();
    }
    let (scheme, rest) = base[..before(base, &['?', '#'])].split_at(before(base, &[':']) + 1);
    let (authority, base_path) = rest.split_at(authority_length(rest));
    let (authority, path) = match reference.split_at(authority_length(reference)) {
        ("", path) if path.starts_with('/') => (authority, path.to_owned()),
        ("", path) if base_path.is_empty() && !authority.is_empty() => (authority, ["/", path].concat()),
        ("", path) => (authority, [&base_path[..base_path.rfind('/').map_or(0, |at| at + 1)], path].concat()),
        (own, path) => (own, path.to_owned()),
    };
    [scheme, authority, &without_dot_segments(path), suffix].concat()
}

fn without_dot_segments(path: String) -> String {
    if !path.starts_with('.') && !path.contains("/.") {
        return path;
    }
    let root = if path.starts_with('/') { "/" } else { "" };
    let mut kept = Vec::new();
    for segment in path[root.len()..].split('/') {
        match segment {
            "." => {}
            ".." => drop(kept.pop()),
            _ => kept.push(segment),
        }
    }
    if matches!(path.rsplit('/').next(), Some("." | "..")) {
        kept.push("");
    }
    [root, &kept.join("/")].concat()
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

#[cfg(test)]
mod tests {
    use super::resolve;

    #[test]
    fn relative_iris_are_resolved() {
        for (base, relative, resolved) in [
            ("http://e/a/b?q#f", "", "http://e/a/b?q"),
            ("http://e/a/b?q#f", "#g", "http://e/a/b?q#g"),
            ("http://e/a/b?q#f", "?r", "http://e/a/b?r"),
            ("http://e/a/b", "c/./d/../e?x/../y", "http://e/a/c/e?x/../y"),
            ("http://e/a/b", "../../..", "http://e/"),
            ("http://e/a/b", ".", "http://e/a/"),
            ("http://e/a/b", "/c", "http://e/c"),
            ("http://e/a/b", "//f/../c", "http://f/c"),
            ("http://e", "c", "http://e/c"),
            ("http://e/a/../b/./", "c", "http://e/b/c"),
            ("urn:e", "c", "urn:c"),
            ("urn:e", " http://e/./c\u{a0}", "http://e/./c"),
        ] {
            assert_eq!(resolve(base, relative), resolved, "{base} {relative}");
        }
    }
}
