//! Recognises a syntax by content, since `.owl` and `.xml` files may hold any of them.

use super::Format;
use crate::Error;
use crate::read::xml;

const MANCHESTER_KEYWORDS: [&str; 17] = [
    "Prefix",
    "Namespace",
    "Ontology",
    "Import",
    "Class",
    "ObjectProperty",
    "DataProperty",
    "AnnotationProperty",
    "Datatype",
    "Individual",
    "EquivalentClasses",
    "DisjointClasses",
    "EquivalentProperties",
    "DisjointProperties",
    "Rule",
    "SameIndividual",
    "DifferentIndividuals",
];

/// The syntax that the user named, or else the one that `text` starts as.
pub(super) fn choose(text: &str, named: Option<Format>) -> Result<Format, Error> {
    // Turtle allows an empty document, but one is far more often a failed download than an ontology.
    match named.filter(|_| !skip_comments(text).is_empty()) {
        // `json` names both.
        Some(Format::JsonLd) => Ok(json_dialect(text)),
        Some(format) => Ok(format),
        None => sniff(text),
    }
}

/// The syntax of `text`. [`Format::Turtle`] stands for its whole family, which the reader tells apart.
pub(super) fn sniff(text: &str) -> Result<Format, Error> {
    let rest = skip_comments(text);
    let offset = text.len() - rest.len();
    let (word, after) = rest.split_at(rest.find(|c: char| !is_word(c)).unwrap_or(rest.len()));
    let second = || rest[1..].trim_start();
    Ok(match rest.chars().next() {
        None => return Err(Error::new("the file is empty, or holds only comments")),
        Some('<') if starts_as_xml(rest) => return xml_dialect(text),
        Some('{') if second().starts_with(['"', '}']) => json_dialect(rest),
        Some('[') if second().starts_with('{') || second().trim_end() == "]" => Format::JsonLd,
        Some('[') if ["Term]", "Typedef]", "Instance]"].iter().any(|s| second().starts_with(s)) => {
            Format::Obo
        }
        Some('<' | '@' | '[' | '(' | '{' | ':' | '_') => Format::Turtle,
        _ if matches!(word, "Prefix" | "Ontology" | "Namespace") && skip_comments(after).starts_with('(') => {
            Format::Functional
        }
        _ if MANCHESTER_KEYWORDS.contains(&word) && after.starts_with(':') => Format::Manchester,
        _ if ["prefix", "base", "version", "graph"].contains(&&*word.to_ascii_lowercase())
            && !after.starts_with(':')
            && !after.starts_with(" https://git-lfs") =>
        {
            Format::Turtle
        }
        _ if after.starts_with(": ") && word.starts_with(char::is_lowercase) || word == "format-version" => {
            Format::Obo
        }
        // A prefixed name without its prefix, of which the Turtle reader gives the best account.
        _ if after.strip_prefix(':').is_some_and(|local| local.starts_with(char::is_alphabetic)) => {
            Format::Turtle
        }
        _ if rest.starts_with("version https://git-lfs") => {
            let error = Error::new("this is a Git LFS pointer, not the file that it points to");
            return Err(error.at(text, offset).with_help("run `git lfs pull`"));
        }
        _ if rest.starts_with("//") || rest.starts_with("/*") || rest.starts_with("```") => {
            let error = Error::new("no ontology syntax has this kind of comment or a Markdown fence");
            return Err(error.at(text, offset).with_help("remove it"));
        }
        _ => return Err(unrecognised("this is not the start of any ontology syntax").at(text, offset)),
    })
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '-' || c == '_'
}

/// Skips white space and the comments of every syntax; `!` starts one in OBO.
fn skip_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        if !text.starts_with(['#', '!']) {
            return text;
        }
        text = text.split_once('\n').map_or("", |(_, rest)| rest);
    }
}

/// Tells `<rdf:RDF xmlns...` from the IRI `<urn:a>`.
fn starts_as_xml(text: &str) -> bool {
    let (name, after) = element_name(text);
    text.starts_with("<?")
        || text.starts_with("<!")
        || !name.is_empty() && after.starts_with(char::is_whitespace)
        || matches!(name, "rdf:RDF" | "Ontology" | "html")
}

/// Splits the name off a start tag.
fn element_name(tag: &str) -> (&str, &str) {
    let tag = &tag[1..];
    tag.split_at(tag.find(|c: char| !is_word(c) && c != ':' && c != '.').unwrap_or(tag.len()))
}

/// OBO Graphs has its own keys and none of the keywords of JSON-LD, though it may have a context.
fn json_dialect(text: &str) -> Format {
    let has_key = |key: &str| {
        let mut places = memchr::memmem::find_iter(text.as_bytes(), key.as_bytes());
        places.any(|at| text[at + key.len()..].trim_start().starts_with(':'))
    };
    let is_graphs = has_key("\"graphs\"") && !["\"@id\"", "\"@type\"", "\"@graph\""].into_iter().any(has_key);
    if is_graphs && (!has_key("\"@context\"") || has_key("\"lbl\"") || has_key("\"pred\"")) {
        Format::OboGraphs
    } else {
        Format::JsonLd
    }
}

fn xml_dialect(text: &str) -> Result<Format, Error> {
    // Either reader says what is wrong with a broken prolog.
    let Some(root) = xml::root_offset(text) else { return Ok(Format::RdfXml) };
    let tag = &text[root..];
    let (name, attributes) = element_name(&tag[..xml::markup_length(tag).unwrap_or(tag.len())]);
    let attributes: Vec<_> = xml::attributes(attributes).collect();
    let (prefix, local) = name.rsplit_once(':').unwrap_or(("", name));
    let is_node = attributes.iter().any(|(name, _)| {
        !name.starts_with("xmlns") && matches!(name.rsplit(':').next(), Some("about" | "ID" | "nodeID"))
    });
    // `rdf:RDF` may be left out. The namespace of a class, unlike most, is made to have a name appended.
    let is_rdf = attributes.iter().any(|(name, value)| {
        let declared = name.strip_prefix("xmlns").map(|rest| rest.trim_start_matches(':'));
        value.contains("22-rdf-syntax-ns#") || declared == Some(prefix) && value.ends_with(['#', '/', ';'])
    });
    match local {
        "RDF" => Ok(Format::RdfXml),
        "Ontology" if !is_node => Ok(Format::OwlXml),
        "html" | "HTML" => Err(Error::new("this is a web page, not an ontology")
            .at(text, root)
            .with_help("download the raw file rather than the page that shows it")),
        _ if is_node || is_rdf => Ok(Format::RdfXml),
        _ => Err(unrecognised("this XML is neither RDF/XML nor OWL/XML").at(text, root)),
    }
}

fn unrecognised(message: &str) -> Error {
    Error::new(message).with_help("if it is an ontology, name its syntax with --format")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_syntax_is_known_by_its_start() {
        for (text, format) in [
            ("# c\nPrefix (:=<urn:a>)", Format::Functional),
            ("Ontology(", Format::Functional),
            ("Prefix: : <urn:a>", Format::Manchester),
            ("Class: A", Format::Manchester),
            ("Prefix : <urn:a>", Format::Turtle),
            ("<urn:a> <urn:b> <urn:c> .", Format::Turtle),
            ("[] a <urn:c> .", Format::Turtle),
            ("{ <urn:a> a <urn:c> }", Format::Turtle),
            ("[ {\"@id\": \"urn:a\"} ]", Format::JsonLd),
            ("{\"graphs\" : []}", Format::OboGraphs),
            ("{\"@id\": \"urn:a\", \"graphs\": []}", Format::JsonLd),
            ("<Ontology ontologyIRI='urn:x:IDEAS' xml:base='urn:about'/>", Format::OwlXml),
            ("<Goat xmlns='urn:farm#'/>", Format::RdfXml),
            ("! c\nformat-version: 1.2", Format::Obo),
            ("[Term]\nid: A:1", Format::Obo),
            ("<!-- <Ontology> --><r:RDF xmlns:r='x'/>", Format::RdfXml),
            ("<owl:Ontology rdf:about=''/>", Format::RdfXml),
            ("<?xml version='1.0'?><!DOCTYPE x [<!ENTITY a '<b>'>]><Ontology>", Format::OwlXml),
        ] {
            assert_eq!(sniff(text), Ok(format), "{text}");
        }
    }

    #[test]
    fn other_files_are_refused_with_the_cause() {
        for (text, cause) in [
            (" \n# nothing", "empty"),
            ("<!DOCTYPE html><html>", "web page"),
            ("<project xmlns='urn:maven'/>", "neither"),
            ("version https://git-lfs.example/spec/v1", "Git LFS"),
            ("// saved today\n{}", "comment"),
            ("404: Not Found", "not the start"),
        ] {
            assert!(sniff(text).unwrap_err().message.contains(cause), "{text}");
        }
    }
}
