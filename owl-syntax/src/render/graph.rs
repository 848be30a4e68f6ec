//! Triples as text. sophia writes Turtle and N-Triples, oxrdfxml RDF/XML, and oxjsonld JSON-LD.
//!
//! sophia's own RDF/XML writer wraps oxrdfxml, and needs a feature of oxrdf with which horned-owl does not compile.

use std::borrow::Cow;
use std::convert::Infallible;
use std::fmt::Display;

use oxjsonld::JsonLdSerializer;
use oxrdfxml::RdfXmlSerializer;
use sophia_api::prefix::Prefix;
use sophia_api::prelude::Iri;
use sophia_api::serializer::TripleSerializer;
use sophia_api::term::{BnodeId, IriRef, LanguageTag, SimpleTerm};
use sophia_turtle::serializer::nt::NTriplesSerializer;
use sophia_turtle::serializer::turtle::{TurtleConfig, TurtleSerializer};

use super::document::{finish_xml, unwritable};
use super::irregular::Irregular;
use crate::model::{Name, WELL_KNOWN};
use crate::read::iri::STANDARD_PREFIXES;
use crate::{Error, Format};

/// sophia escapes a string by recursion, with a frame of less than this for each escape.
const STACK_PER_ESCAPE: usize = 1024;

/// A subject, a predicate or an object.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Node<'a> {
    Iri(Cow<'a, str>),
    Blank(u32),
    Typed { lexical: Cow<'a, str>, datatype: Cow<'a, str> },
    Tagged { lexical: Cow<'a, str>, language: Cow<'a, str> },
}

impl<'a> Node<'a> {
    pub fn iri(iri: &'a str) -> Self {
        Self::Iri(iri.into())
    }

    /// One of the constants of [`Name`].
    pub fn term(name: Name) -> Self {
        Self::iri(WELL_KNOWN[name.0 as usize])
    }

    /// `language` is empty when there is no tag.
    pub fn literal<T: Into<Cow<'a, str>>>(
        lexical: T,
        datatype: impl Into<Cow<'a, str>>,
        language: T,
    ) -> Self {
        let (lexical, language) = (lexical.into(), language.into());
        if language.is_empty() {
            Self::Typed { lexical, datatype: datatype.into() }
        } else if LanguageTag::new(&*language).is_ok() {
            Self::Tagged { lexical, language }
        } else {
            // The same value, in a form that takes any tag.
            let datatype = WELL_KNOWN[Name::PLAIN_LITERAL.0 as usize].into();
            Self::Typed { lexical: format!("{lexical}@{language}").into(), datatype }
        }
    }
}

/// Triples to be written. Those of one subject are written together, in the order in which they were added.
#[derive(Debug, Default)]
pub struct Graph<'a> {
    triples: Vec<[Node<'a>; 3]>,
}

impl<'a> Graph<'a> {
    pub fn add(&mut self, subject: Node<'a>, predicate: Node<'a>, object: Node<'a>) {
        self.triples.push([subject, predicate, object]);
    }

    /// Writes the graph in a syntax of RDF. `prefixes` must be legal, and are added to the standard ones.
    pub fn write(mut self, format: Format, prefixes: &[(&str, &str)]) -> Result<String, Error> {
        // The first subject is the ontology, and stays first.
        let first = self.triples.first().map(|[subject, ..]| subject.clone());
        self.triples
            .sort_by(|[a, ..], [b, ..]| (Some(a) != first.as_ref(), a).cmp(&(Some(b) != first.as_ref(), b)));
        let prefixes = [&STANDARD_PREFIXES[..4], prefixes].concat();
        match format {
            Format::JsonLd => self.json_ld(),
            Format::RdfXml => self.rdf_xml(&prefixes),
            _ => {
                let irregular = Irregular::replace(self.triples.as_flattened_mut());
                let stack = self.most_escapes() * STACK_PER_ESCAPE;
                Ok(irregular.restore(with_stack(stack, || self.turtle(format, &prefixes))?))
            }
        }
    }

    fn turtle(&self, format: Format, prefixes: &[(&str, &str)]) -> Result<String, Error> {
        let mut out = Vec::new();
        let triples =
            self.triples.iter().map(|triple| Ok::<_, Infallible>(triple.each_ref().map(sophia_term)));
        if matches!(format, Format::NTriples | Format::NQuads) {
            NTriplesSerializer::new(&mut out).serialize_triples(triples).map_err(failed)?;
        } else {
            let prefixes = prefixes.iter().map(|&(prefix, namespace)| {
                (Prefix::new_unchecked(prefix.into()), Iri::new_unchecked(namespace.into()))
            });
            let config = TurtleConfig::new().with_own_prefix_map(prefixes.collect());
            TurtleSerializer::new_with_config(&mut out, config).serialize_triples(triples).map_err(failed)?;
        }
        Ok(in_first_edition_style(str::from_utf8(&out).map_err(failed)?))
    }

    fn rdf_xml(&self, prefixes: &[(&str, &str)]) -> Result<String, Error> {
        let mut serializer = RdfXmlSerializer::new();
        for &(prefix, namespace) in
            prefixes.iter().filter(|(prefix, _)| !prefix.to_lowercase().starts_with("xml"))
        {
            serializer = serializer.with_prefix(prefix, namespace).map_err(failed)?;
        }
        let mut writer = serializer.for_writer(Vec::new());
        for description in self.triples.chunk_by(|[a, ..], [b, ..]| a == b) {
            // The first class of a subject becomes the name of its element.
            if let [subject, predicate, Node::Iri(class)] = &description[0]
                && *predicate == Node::term(Name::TYPE)
                && !can_name_an_element(class)
            {
                let thing = [subject.clone(), predicate.clone(), Node::term(Name::THING)];
                writer.serialize_triple(&oxrdf_triple(&thing)?).map_err(failed)?;
            }
            for triple in description {
                let triple = oxrdf_triple(triple)?;
                if !can_name_an_element(triple.predicate.as_str()) {
                    let property = triple.predicate;
                    return Err(unwritable(format!(
                        "RDF/XML cannot state the values of the property {property}"
                    )));
                }
                writer.serialize_triple(&triple).map_err(failed)?;
            }
        }
        finish_xml(String::from_utf8(writer.finish().map_err(failed)?).map_err(failed)?)
    }

    fn json_ld(&self) -> Result<String, Error> {
        let mut writer = JsonLdSerializer::new().for_writer(Vec::new());
        for triple in &self.triples {
            let quad = oxrdf_triple(triple)?.in_graph(oxrdf::GraphName::DefaultGraph);
            writer.serialize_quad(&quad).map_err(failed)?;
        }
        Ok(String::from_utf8(writer.finish().map_err(failed)?).map_err(failed)? + "\n")
    }

    fn most_escapes(&self) -> usize {
        let escapes = |[.., object]: &[Node<'_>; 3]| match object {
            Node::Typed { lexical, .. } | Node::Tagged { lexical, .. } => {
                lexical.bytes().filter(|byte| matches!(byte, 0..b' ' | b'"' | b'\\' | 0x7f | 0xef)).count()
            }
            Node::Iri(_) | Node::Blank(_) => 0,
        };
        self.triples.iter().map(escapes).max().unwrap_or(0)
    }
}

/// The OWL API's own Turtle parser knows no `PREFIX`, and takes punctuation for a part of the name before it.
fn in_first_edition_style(turtle: &str) -> String {
    let mut text = String::with_capacity(turtle.len() + turtle.len() / 8);
    for line in turtle.lines() {
        if let Some(declaration) = line.strip_prefix("PREFIX ") {
            text.extend(["@prefix ", declaration, " .\n"]);
        } else if let Some(terms) = line.strip_suffix(['.', ';', ',']) {
            text.extend([terms.trim_end(), " ", &line[terms.len()..], "\n"]);
        } else {
            text.extend([line, "\n"]);
        }
    }
    text
}

/// Whether the IRI ends in an XML name.
fn can_name_an_element(iri: &str) -> bool {
    let last_word = iri.rsplit_once(|c: char| !c.is_alphanumeric() && !"_-.".contains(c));
    last_word.is_some_and(|(_, word)| word.contains(|c: char| c.is_alphabetic() || c == '_'))
}

fn sophia_term<'a>(node: &'a Node<'_>) -> SimpleTerm<'a> {
    let iri = |iri: &'a str| IriRef::new_unchecked(iri.into());
    match node {
        Node::Iri(name) => SimpleTerm::Iri(iri(name)),
        Node::Blank(number) => SimpleTerm::BlankNode(BnodeId::new_unchecked(format!("b{number}").into())),
        Node::Typed { lexical, datatype } => SimpleTerm::LiteralDatatype(lexical[..].into(), iri(datatype)),
        Node::Tagged { lexical, language } => SimpleTerm::LiteralLanguage(
            lexical[..].into(),
            LanguageTag::new_unchecked(language[..].into()),
            None,
        ),
    }
}

fn oxrdf_triple(triple: &[Node<'_>; 3]) -> Result<oxrdf::Triple, Error> {
    let [subject, predicate, object] = triple.each_ref().map(oxrdf_term);
    oxrdf::Triple::from_terms(subject, predicate, object).map_err(failed)
}

fn oxrdf_term(node: &Node<'_>) -> oxrdf::Term {
    use oxrdf::{BlankNode, Literal, NamedNode};
    match node {
        Node::Iri(iri) => NamedNode::new_unchecked(&iri[..]).into(),
        Node::Blank(number) => BlankNode::new_unchecked(format!("n{number}")).into(),
        Node::Typed { lexical, datatype } => {
            Literal::new_typed_literal(&lexical[..], NamedNode::new_unchecked(&datatype[..])).into()
        }
        Node::Tagged { lexical, language } => {
            Literal::new_language_tagged_literal_unchecked(&lexical[..], &language[..]).into()
        }
    }
}

/// Runs `work` where it has `bytes` of stack to spare.
fn with_stack(bytes: usize, work: impl FnOnce() -> Result<String, Error> + Send) -> Result<String, Error> {
    const ALWAYS_SPARE: usize = 256 << 10;
    if bytes <= ALWAYS_SPARE {
        return work();
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(bytes + ALWAYS_SPARE).spawn_scoped(scope, work);
        thread.map_err(failed)?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn failed(cause: impl Display) -> Error {
    unwritable(format!("the triples cannot be written: {cause}"))
}
