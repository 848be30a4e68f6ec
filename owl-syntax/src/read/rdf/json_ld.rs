//! JSON-LD, through `oxjsonld`, which is given no way to load a context.

use std::cell::Cell;
use std::io::{self, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use foldhash::HashMap;
use oxjsonld::{JsonLdErrorCode, JsonLdParseError, JsonLdParser, JsonLdProfile};
use oxrdf::TermRef;
use relowl_budget::Budget;

use super::Sink;
use super::graph::Term;
use crate::model::{Name, Source};
use crate::read::iri::has_scheme;
use crate::read::{ReadError, Result, excerpt};

/// The library recurses, and copies what is inside an object once for each object around it.
const MAX_DEPTH: usize = 256;

pub(crate) fn read(text: &str, base: &str, mut sink: Sink<'_>, budget: &Budget) -> Result<()> {
    check_depth(text)?;
    // Streaming gives lines and needs little memory, but refuses some orders of keys.
    if !can_stream(text) || add_triples(text, base, true, &mut sink, budget).is_err() {
        sink.restart();
        add_triples(text, base, false, &mut sink, budget)?;
    }
    sink.finish();
    Ok(())
}

fn add_triples(text: &str, base: &str, streams: bool, sink: &mut Sink<'_>, budget: &Budget) -> Result<()> {
    let mut parser = JsonLdParser::new().lenient();
    if streams {
        parser = parser.with_profile(JsonLdProfile::Streaming);
    }
    // Otherwise the library takes in a whole top-level object before it gives a triple.
    let has_lines = streams || text.trim_start().starts_with('[');
    let place = Cell::new((0, 0));
    let parser = parser.clone().with_base_iri(base).unwrap_or(parser);
    let mut quads = parser.for_reader(Lines { text, place: &place, budget });

    let mut blank_nodes = HashMap::default();
    let (mut has_triples, mut undefined) = (false, None);
    // The library panics on a list or a set in a graph container.
    let refusal = |_| ReadError::syntax(place.get().0, "this arrangement of JSON-LD keywords cannot be read");
    while let Some(quad) = catch_unwind(AssertUnwindSafe(|| quads.next())).map_err(refusal)? {
        sink.pace.step()?;
        let (offset, line) = place.get();
        let line = if has_lines { line } else { 0 };
        let quad =
            quad.map_err(|error| budget.check().map_or_else(Into::into, |()| explain(error, text, offset)))?;
        if !has_scheme(quad.predicate.as_str()) {
            undefined.get_or_insert((excerpt(quad.predicate.as_str()), line));
            continue;
        }
        let subject = term(quad.subject.as_ref().into(), &mut blank_nodes, sink);
        let object = term(quad.object.as_ref(), &mut blank_nodes, sink);
        let predicate = sink.iri(quad.predicate.as_str());
        sink.add(subject.node().expect("a subject is no literal"), predicate, object, line);
        has_triples = true;
    }
    if let Some((key, line)) = undefined {
        let message = format!("no @context defines the key `{key}`");
        if !has_triples {
            let offset = text.find(&key).unwrap_or(0);
            return Err(ReadError::syntax(offset, message).with_help("this may be plain JSON, not JSON-LD"));
        }
        let source = Source { document: sink.document, line };
        sink.ontology.skip("undefined-term", format!("{message}; it and any like it were left out"), source);
    }
    let mut prefixes: Vec<_> = quads.prefixes().collect();
    prefixes.sort_unstable();
    prefixes.iter().for_each(|(prefix, namespace)| sink.declare_prefix(prefix, namespace));
    Ok(())
}

fn term(term: TermRef<'_>, blank_nodes: &mut HashMap<String, Name>, sink: &mut Sink<'_>) -> Term {
    match term {
        TermRef::NamedNode(iri) => sink.iri(iri.as_str()).into(),
        // The library's own labels are random, and must not reach a report.
        TermRef::BlankNode(node) => {
            (*blank_nodes.entry(node.as_str().to_owned()).or_insert_with(|| sink.fresh())).into()
        }
        TermRef::Literal(literal) => match literal.language() {
            Some(language) => sink.text(literal.value(), language),
            None => {
                let datatype = sink.iri(literal.datatype().as_str());
                sink.typed(literal.value(), datatype)
            }
        },
    }
}

/// A stream would apply a context only to what follows it, so the only one has to come first.
fn can_stream(text: &str) -> bool {
    let mut contexts = memchr::memmem::find_iter(text.as_bytes(), b"\"@context\"");
    contexts.next().is_none_or(|first| text[..first].trim() == "{") && contexts.next().is_none()
}

fn check_depth(text: &str) -> Result<()> {
    let (mut depth, mut in_string, mut is_escaped) = (0_usize, false, false);
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = true,
            b'"' => in_string = !in_string,
            b'{' | b'[' if !in_string => depth += 1,
            b'}' | b']' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > MAX_DEPTH {
            return Err(ReadError::syntax(offset, format!("the JSON nests more than {MAX_DEPTH} deep"))
                .with_help("save it in the flattened form of JSON-LD"));
        }
    }
    Ok(())
}

fn explain(error: JsonLdParseError, text: &str, reached: usize) -> ReadError {
    let JsonLdParseError::Syntax(error) = error else { return ReadError::syntax(reached, error.to_string()) };
    if let Some(JsonLdErrorCode::LoadingRemoteContextFailed) = error.code() {
        return ReadError::syntax(
            text.find("\"@context\"").unwrap_or(0),
            "this @context is in another document",
        )
        .with_help("contexts are never loaded; copy its content into this file");
    }
    let offset = error.location().map_or(reached, |location| location.start.offset as usize);
    let message = error.to_string();
    let cause = message.strip_prefix("Parser error").and_then(|rest| Some(rest.split_once(": ")?.1));
    ReadError::syntax(offset, excerpt(cause.unwrap_or(&message)))
}

/// Hands over a line at a time, so that the place reached is near the triple that comes out.
struct Lines<'a> {
    text: &'a str,
    /// The offset reached, and the line of the byte before it.
    place: &'a Cell<(usize, u32)>,
    budget: &'a Budget,
}

impl Read for Lines<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.budget.check().map_err(io::Error::other)?;
        let (offset, line) = self.place.get();
        let (before, rest) = self.text.as_bytes().split_at(offset);
        let rest = &rest[..rest.len().min(buffer.len())];
        let length = memchr::memchr(b'\n', rest).map_or(rest.len(), |end| end + 1);
        buffer[..length].copy_from_slice(&rest[..length]);
        self.place.set((offset + length, line + u32::from(before.last().is_none_or(|&byte| byte == b'\n'))));
        Ok(length)
    }
}
