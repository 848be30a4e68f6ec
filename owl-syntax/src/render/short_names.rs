//! A short name for each entity, which no other entity has.

use foldhash::HashMap;

use super::standard_name;
use crate::model::{Name, Ontology};

/// Words that a name must be quoted not to be taken for.
const RESERVED: &[&str] =
    &["and", "or", "not", "that", "some", "only", "value", "min", "max", "exactly", "inverse", "Self", "o"];

pub(super) struct ShortNames<'a> {
    ontology: &'a Ontology,
    labels: HashMap<Name, &'a str>,
    /// How many entities have each text as their label or their local name.
    claims: HashMap<&'a str, u32>,
}

impl<'a> ShortNames<'a> {
    pub fn new(ontology: &'a Ontology) -> Self {
        let labels = best_labels(ontology);
        let mut claims = HashMap::with_capacity_and_hasher(ontology.names.len(), Default::default());
        for name in (0..ontology.names.len() as u32).map(Name) {
            let iri = &ontology.names[name];
            if standard_name(iri).is_none() {
                let local = local_name(iri);
                *claims.entry(local).or_default() += 1;
                if let Some(&label) = labels.get(&name).filter(|&&label| label != local) {
                    *claims.entry(label).or_default() += 1;
                }
            }
        }
        Self { ontology, labels, claims }
    }

    /// The label, or else the shortest form of the IRI. A label that is shared is followed by that form.
    pub fn get(&self, name: Name) -> String {
        let iri = &self.ontology.names[name];
        if let Some((prefix, local)) = standard_name(iri) {
            return format!("{prefix}:{local}");
        }
        match self.labels.get(&name) {
            Some(label) if self.is_unique(label) => quote_if_needed(label),
            Some(&label) if label != local_name(iri) => {
                quote_if_needed(&format!("{label} ({})", self.shorten(iri)))
            }
            _ => self.shorten(iri),
        }
    }

    fn is_unique(&self, text: &str) -> bool {
        self.claims.get(text) == Some(&1)
    }

    fn shorten(&self, iri: &str) -> String {
        let local = local_name(iri);
        if let Some(numbered) = iri.strip_prefix("_:") {
            // The number of the document is noise, unless two documents use the same label.
            let label = if self.is_unique(local) { local } else { numbered };
            return format!("_:{}", escape(label, '\''));
        }
        if !local.is_empty() && self.is_unique(local) {
            return quote_if_needed(local);
        }
        self.prefixed(iri).unwrap_or_else(|| format!("<{}>", escape(iri, '>')))
    }

    /// Uses a prefix only if every document that declares it means the same by it.
    fn prefixed(&self, iri: &str) -> Option<String> {
        let prefixes = || self.ontology.documents.iter().flat_map(|document| &document.prefixes);
        prefixes().find_map(|(prefix, namespace)| {
            let local = iri.strip_prefix(namespace).filter(|local| is_plain(local))?;
            let is_agreed = prefixes().all(|other| other.0 != *prefix || other.1 == *namespace);
            is_agreed.then(|| format!("{prefix}:{local}"))
        })
    }
}

/// English or untagged labels come first. Another language is used only where the IRI is a mere number.
fn best_labels(ontology: &Ontology) -> HashMap<Name, &str> {
    let mut best: HashMap<Name, (u8, &str)> = HashMap::default();
    for &(name, id) in &ontology.labels {
        let label = ontology.literal(id);
        let rank = match label.language.split('-').next().unwrap_or_default() {
            "" => 0,
            primary if primary.eq_ignore_ascii_case("en") => 0,
            _ if local_name(&ontology.names[name]).contains(|c: char| c.is_ascii_digit()) => 1,
            _ => continue,
        };
        let candidate = (rank, label.lexical.trim());
        if !candidate.1.is_empty() {
            best.entry(name).and_modify(|known| *known = candidate.min(*known)).or_insert(candidate);
        }
    }
    best.into_iter().map(|(name, (_, label))| (name, label)).collect()
}

pub(super) fn local_name(iri: &str) -> &str {
    if iri.starts_with("_:") {
        return iri.split_once('-').map_or(iri, |(_, label)| label);
    }
    let start = iri.bytes().rposition(|byte| matches!(byte, b'#' | b'/' | b':'));
    &iri[start.map_or(0, |separator| separator + 1)..]
}

fn is_plain(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-' | '.'))
}

fn quote_if_needed(text: &str) -> String {
    let starts_well = text.starts_with(|c: char| c.is_alphabetic() || c == '_');
    if starts_well && is_plain(text) && !RESERVED.contains(&text) {
        text.to_owned()
    } else {
        format!("'{}'", escape(text, '\''))
    }
}

/// Escapes the closing `quote`, and whatever would break the line or steer a terminal.
pub(super) fn escape(text: &str, quote: char) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if c == quote || c == '\\' {
            escaped.extend(['\\', c]);
        } else if c.is_control() {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    escaped
}
