//! A list of axioms as a document in any syntax that can be written.

use foldhash::HashSet;

use super::{functional, standard_name, triples};
use crate::model::{Axiom, EntityKind, LiteralId, Name, Ontology};
use crate::read::iri::STANDARD_PREFIXES;
use crate::{Error, Format};

/// What a document is to hold. Its names, expressions and literals belong to one [`Ontology`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Contents<'a> {
    pub iri: Option<&'a str>,
    pub version_iri: Option<&'a str>,
    pub imports: &'a [String],
    /// As in [`crate::model::Document`]. Turtle, RDF/XML and the functional syntax use the legal ones.
    pub prefixes: &'a [(String, String)],
    /// The entities to declare besides those of the axioms.
    pub declarations: &'a [(EntityKind, Name)],
    /// Those of the declared entities are written.
    pub labels: &'a [(Name, LiteralId)],
    pub axioms: &'a [Axiom],
}

/// Writes each axiom and declaration once, in an order that does not depend on the order given.
///
/// It fails, and leaves nothing out, if the syntax cannot hold some part.
pub fn write_document(ontology: &Ontology, contents: &Contents<'_>, format: Format) -> Result<String, Error> {
    let mut lines: Vec<_> =
        contents.axioms.iter().map(|axiom| (functional::line(ontology, axiom), axiom)).collect();
    // They tend to come in runs that are in order, which the stable sort makes use of.
    lines.sort_by(|(one, _), (other, _)| one.cmp(other));
    lines.dedup_by_key(|(_, axiom)| *axiom);
    let mut layout = Layout::new(ontology, contents, lines.into_iter().map(|(_, axiom)| axiom).collect());
    layout.declarations.sort_by_key(|&(kind, name)| (kind as u8, &ontology.names[name]));
    layout.labels.sort_by_key(|&(name, label)| {
        let label = ontology.literal(label);
        (&ontology.names[name], label.language, label.lexical)
    });
    match format {
        Format::Functional => Ok(functional::document(&layout)),
        #[cfg(feature = "horned-owl")]
        Format::OwlXml => super::horned::owl_xml(&layout),
        #[cfg(feature = "horned-owl")]
        Format::Manchester => super::horned::manchester(layout),
        #[cfg(not(feature = "horned-owl"))]
        Format::OwlXml | Format::Manchester => {
            Err(unwritable(format!("this build lacks the feature `horned-owl`, which writes {format}")))
        }
        Format::Obo | Format::OboGraphs => Err(unwritable("OBO can be read but not written")),
        Format::RdfXml
        | Format::Turtle
        | Format::NTriples
        | Format::NQuads
        | Format::TriG
        | Format::JsonLd => triples::graph(&layout).write(format, &layout.prefixes),
    }
}

/// The parts of a document, in the order in which they are written.
pub(super) struct Layout<'a> {
    pub ontology: &'a Ontology,
    pub iri: Option<&'a str>,
    pub version_iri: Option<&'a str>,
    pub imports: &'a [String],
    /// Legal, distinct, and none of the standard ones.
    pub prefixes: Vec<(&'a str, &'a str)>,
    pub declarations: Vec<(EntityKind, Name)>,
    pub labels: Vec<(Name, LiteralId)>,
    pub axioms: Vec<&'a Axiom>,
}

impl<'a> Layout<'a> {
    pub fn new(ontology: &'a Ontology, contents: &Contents<'a>, axioms: Vec<&'a Axiom>) -> Self {
        let mut declarations = Vec::new();
        let mut seen = HashSet::default();
        let mut declare = |kind, name| {
            let is_built_in = || standard_name(&ontology.names[name]).is_some();
            let is_anonymous = || kind == EntityKind::Individual && ontology.names.is_anonymous(name);
            if seen.insert((kind, name)) && !is_built_in() && !is_anonymous() {
                declarations.push((kind, name));
            }
        };
        contents.declarations.iter().for_each(|&(kind, name)| declare(kind, name));
        axioms.iter().for_each(|axiom| ontology.signature(axiom, &mut declare));
        let to_label = declarations.iter().filter(|_| !contents.labels.is_empty());
        let declared: HashSet<Name> = to_label.map(|&(_, name)| name).collect();
        Self {
            ontology,
            iri: contents.iri,
            version_iri: contents.iri.and(contents.version_iri),
            imports: contents.imports,
            prefixes: usable(contents.prefixes),
            labels: contents.labels.iter().filter(|(name, _)| declared.contains(name)).copied().collect(),
            declarations,
            axioms,
        }
    }
}

fn usable(prefixes: &[(String, String)]) -> Vec<(&str, &str)> {
    let mut taken: HashSet<&str> =
        STANDARD_PREFIXES.iter().flat_map(|&pair| <[&str; 2]>::from(pair)).collect();
    let mut usable = Vec::new();
    for (prefix, namespace) in prefixes {
        let (prefix, namespace) = (prefix.as_str(), namespace.as_str());
        let is_legal = prefix.is_empty() || (is_plain_word(prefix) && !prefix.starts_with('_'));
        if is_legal
            && oxiri::Iri::parse(namespace).is_ok()
            && !taken.contains(prefix)
            && taken.insert(namespace)
        {
            taken.insert(prefix);
            usable.push((prefix, namespace));
        }
    }
    usable
}

/// Whether every parser takes this for a local name.
pub(super) fn is_plain_word(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-'))
}

/// RDF can use a blank node as a class or a property. OWL cannot, so it is given this IRI.
pub(super) fn blank_iri(name: Name) -> String {
    format!("urn:relowl:blank:{}", name.0)
}

pub(super) fn unwritable(message: impl Into<String>) -> Error {
    Error::new(message).with_help("the functional syntax (.ofn) can hold any ontology")
}

/// Mends what the XML writers pass through: a carriage return, which a reader would take for a line end.
pub(super) fn finish_xml(text: String) -> Result<String, Error> {
    let is_illegal =
        |c: &char| matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}');
    match text.chars().find(is_illegal) {
        Some(c) => Err(unwritable(format!("XML cannot hold the character U+{:04X}", u32::from(c)))),
        None if text.contains('\r') => Ok(text.replace('\r', "&#13;") + "\n"),
        None => Ok(text + "\n"),
    }
}
