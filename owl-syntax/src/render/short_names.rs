//! A short name for each entity, which no other entity has.

use std::cell::OnceCell;

use foldhash::HashMap;

use super::standard_name;
use crate::model::{Name, Ontology};

/// Words that a name must be quoted not to be taken for.
const RESERVED: &[&str] =
    &["and", "or", "not", "that", "some", "only", "value", "min", "max", "exactly", "inverse", "Self", "o"];

/// Why a label stands for its entity, the best reason first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Merit {
    /// It is English, or has no tag.
    English,
    /// The IRI is a mere number.
    OpaqueIri,
    /// It is not in the Latin script, so the IRI is a translation of it at best.
    OwnScript,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Label<'a> {
    merit: Merit,
    text: &'a str,
}

pub(super) struct ShortNames<'a> {
    ontology: &'a Ontology,
    labels: HashMap<Name, Label<'a>>,
    /// Whether most labels are English, so that a reader may not be able to read the others.
    is_english: bool,
    /// What to call each blank node that its document gives no label.
    unnamed: OnceCell<HashMap<Name, String>>,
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
                if let Some(label) = labels.get(&name).filter(|label| label.text != local) {
                    *claims.entry(label.text).or_default() += 1;
                }
            }
        }
        let english = labels.values().filter(|label| label.merit == Merit::English).count();
        Self { ontology, is_english: 2 * english > labels.len(), labels, unnamed: OnceCell::new(), claims }
    }

    /// The label, or else the shortest form of the IRI. A label that is shared, or that is in another
    /// script than the English around it, is followed by that form.
    pub fn get(&self, name: Name) -> String {
        let iri = &self.ontology.names[name];
        if let Some((prefix, local)) = standard_name(iri) {
            return format!("{prefix}:{local}");
        }
        let Some(&Label { merit, text }) = self.labels.get(&name) else { return self.shorten(name) };
        if self.is_unique(text) && !(self.is_english && merit == Merit::OwnScript) {
            quote_if_needed(text)
        } else if text == local_name(iri) {
            self.shorten(name)
        } else {
            quote_if_needed(&format!("{text} ({})", self.shorten(name)))
        }
    }

    fn is_unique(&self, text: &str) -> bool {
        self.claims.get(text) == Some(&1)
    }

    fn shorten(&self, name: Name) -> String {
        let iri = &self.ontology.names[name];
        let local = local_name(iri);
        if is_unnamed(iri) {
            let known = self.unnamed.get_or_init(|| place_unnamed(self.ontology)).get(&name);
            return known.map_or("[unnamed]".to_owned(), String::clone);
        }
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

fn best_labels(ontology: &Ontology) -> HashMap<Name, Label<'_>> {
    let mut best: HashMap<Name, Label<'_>> = HashMap::default();
    for &(name, id) in &ontology.labels {
        let literal = ontology.literal(id);
        let text = literal.lexical.trim();
        let merit = match literal.language.split('-').next().unwrap_or_default() {
            _ if text.is_empty() => continue,
            primary if primary.is_empty() || primary.eq_ignore_ascii_case("en") => Merit::English,
            _ if local_name(&ontology.names[name]).contains(|c: char| c.is_ascii_digit()) => Merit::OpaqueIri,
            _ if text.contains(|c: char| c.is_alphabetic() && !is_latin(c)) => Merit::OwnScript,
            _ => continue,
        };
        let label = Label { merit, text };
        best.entry(name).and_modify(|known| *known = label.min(*known)).or_insert(label);
    }
    best
}

fn is_latin(letter: char) -> bool {
    matches!(letter, 'A'..='\u{2ff}' | '\u{1e00}'..='\u{1eff}')
}

/// Whether it is a blank node for which a reader has made up the label.
fn is_unnamed(iri: &str) -> bool {
    iri.starts_with("_:") && !iri.contains('-')
}

/// Calls each such node after the first line that says something of it, where the reader can find it.
fn place_unnamed(ontology: &Ontology) -> HashMap<Name, String> {
    let mut first_lines: HashMap<Name, u32> = HashMap::default();
    for (axiom, source) in &ontology.axioms {
        ontology.signature(axiom, |_, name| {
            if is_unnamed(&ontology.names[name]) {
                first_lines
                    .entry(name)
                    .and_modify(|line| *line = source.line.min(*line))
                    .or_insert(source.line);
            }
        });
    }
    let mut nodes: Vec<(u32, Name)> = first_lines.into_iter().map(|(name, line)| (line, name)).collect();
    nodes.sort_unstable();
    let mut names = HashMap::default();
    for neighbours in nodes.chunk_by(|left, right| left.0 == right.0) {
        for (number, &(line, name)) in (1..).zip(neighbours) {
            let number = if neighbours.len() > 1 { format!(" {number}") } else { String::new() };
            let place = if line > 0 { format!(", line {line}") } else { String::new() };
            names.insert(name, format!("[unnamed{number}{place}]"));
        }
    }
    names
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
