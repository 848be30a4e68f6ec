//! Turtle and its family: N-Triples is a part of it, N-Quads adds a graph name, and TriG adds braces.
//!
//! All graphs are read as one. Brackets nest on a stack in the heap, so their depth needs no limit.

mod quoted;
mod terms;

use foldhash::HashMap;

use super::graph::Term;
use super::recent::Recent;
use super::{Sink, check_shared_text};
use crate::Format;
use crate::model::Name;
use crate::read::scan::Scanner;
use crate::read::{ReadError, Result};

/// Reads any member of the family, and tells which it was.
pub(crate) fn read(text: &str, base: &str, sink: Sink<'_>) -> Result<Format> {
    let mut parser = Parser {
        text,
        scanner: Scanner::new(text),
        sink,
        base: base.to_owned(),
        namespaces: HashMap::default(),
        recent: Recent::new(),
        buffer: String::new(),
        frames: Vec::new(),
        format: Format::NTriples,
        in_graph: false,
    };
    let result = parser.document();
    parser.sink.finish();
    result.map(|()| parser.format)
}

struct Parser<'a, 's> {
    text: &'a str,
    scanner: Scanner<'a>,
    sink: Sink<'s>,
    base: String,
    namespaces: HashMap<&'a str, String>,
    recent: Recent<'a>,
    buffer: String,
    /// The frames around the current one.
    frames: Vec<Frame>,
    /// The smallest syntax that has all that was read so far.
    format: Format,
    in_graph: bool,
}

/// A statement, a `[ ]`, a `( )` or a `{| |}` that is being read.
#[derive(Clone, Copy)]
struct Frame {
    subject: Name,
    /// `None` where a predicate comes next.
    predicate: Option<Name>,
    /// The latest object, which an annotation may follow.
    object: Term,
    end: u8,
}

impl Frame {
    fn new(subject: Name, predicate: Option<Name>, end: u8) -> Self {
        Self { subject, predicate, object: Name::NIL.into(), end }
    }
}

impl Parser<'_, '_> {
    fn document(&mut self) -> Result<()> {
        while let Some(byte) = self.peek() {
            self.sink.pace.step()?;
            match byte {
                b'{' if !self.in_graph => self.open_graph(),
                b'}' if self.in_graph => {
                    self.scanner.position += 1;
                    self.in_graph = false;
                }
                b'<' => self.statement()?,
                _ if self.directive()? => {}
                _ => self.statement()?,
            }
        }
        if self.in_graph { Err(self.expected("`}`")) } else { Ok(()) }
    }

    fn open_graph(&mut self) {
        self.scanner.position += 1;
        (self.in_graph, self.format) = (true, Format::TriG);
    }

    /// Reads a directive, if one is next.
    fn directive(&mut self) -> Result<bool> {
        let before = self.scanner;
        let has_at = self.scanner.eat("@");
        let length = self.scanner.rest().iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
        let word = self.scanner.take(length);
        let is_keyword = has_at || self.word().is_empty();
        let is = |keyword: &str| is_keyword && word.eq_ignore_ascii_case(keyword);
        if is("prefix") {
            self.prefix()?;
        } else if is("base") {
            self.base = self.bracketed_iri()?.into_owned();
            check_shared_text(&self.base, before.position)?;
        } else if is("version") && matches!(self.peek(), Some(b'"' | b'\'')) {
            self.string()?;
        } else if is("graph") && !has_at && !self.in_graph {
            self.node("a graph name")?;
            if self.peek() != Some(b'{') {
                return Err(self.expected("`{`"));
            }
        } else if has_at {
            return Err(ReadError::unknown_word(before.position, word, "a directive", &["prefix", "base"]));
        } else {
            self.scanner = before;
            return Ok(false);
        }
        // SPARQL's spelling has no full stop, though people add one.
        if !self.eat(b'.') && has_at {
            return Err(self.expected("`.`"));
        }
        self.recent.forget();
        // N-Triples and N-Quads have that one too.
        if !is("version") {
            self.abbreviation();
        }
        Ok(true)
    }

    fn prefix(&mut self) -> Result<()> {
        self.scanner.skip_blanks();
        let before = self.scanner;
        let Some(prefix) = self.word().strip_suffix(':').filter(|prefix| !prefix.contains(':')) else {
            self.scanner = before;
            return Err(self.expected("a prefix that ends in `:`"));
        };
        let namespace = self.bracketed_iri()?.into_owned();
        check_shared_text(&namespace, before.position)?;
        self.sink.declare_prefix(prefix, &namespace);
        self.namespaces.insert(prefix, namespace);
        Ok(())
    }

    fn statement(&mut self) -> Result<()> {
        let is_reified = self.scanner.rest().starts_with(b"<<");
        let (subject, opened) = self.node("a subject")?;
        let mut frame = Frame::new(subject, None, b'.');
        match opened {
            Some(inner) => self.frames.push(std::mem::replace(&mut frame, inner)),
            None if !self.in_graph && self.peek() == Some(b'{') => return Ok(()),
            None if is_reified && self.eat_end(b'.') => return Ok(()),
            None => {}
        }
        loop {
            self.sink.pace.step()?;
            let predicate = frame.predicate.map_or_else(|| self.predicate(), Ok)?;
            frame.predicate = Some(predicate);
            self.scanner.skip_blanks();
            let line = self.scanner.line;
            let (object, opened) = self.object()?;
            self.sink.add(frame.subject, predicate, object, line);
            frame.object = object;
            if let Some(inner) = opened {
                self.frames.push(std::mem::replace(&mut frame, inner));
                continue;
            }
            while self.closes(&mut frame)? {
                let closed = frame.end;
                let Some(outer) = self.frames.pop() else { return Ok(()) };
                frame = outer;
                if frame.predicate.is_none() {
                    // The bracket was the subject, and `[ ... ] .` is a statement by itself.
                    if closed == b']' && self.eat_end(b'.') {
                        return Ok(());
                    }
                    break;
                }
            }
        }
    }

    /// Reads what follows an object. If that does not close the frame, readies it for the next object.
    fn closes(&mut self, frame: &mut Frame) -> Result<bool> {
        if frame.end == b')' {
            let closed = self.eat(b')');
            let rest = if closed { Name::NIL } else { self.sink.fresh() };
            self.sink.add(frame.subject, Name::REST, rest, self.scanner.line);
            frame.subject = rest;
            return Ok(closed);
        }
        if self.eat_end(frame.end) {
            return Ok(true);
        }
        match self.peek() {
            Some(b',') if self.format != Format::NQuads => self.scanner.position += 1,
            Some(b';') if self.format != Format::NQuads => {
                while self.eat(b';') {}
                frame.predicate = None;
            }
            Some(b'<' | b'_') if self.graph_name() => return Ok(true),
            Some(b'~' | b'{')
                if self.scanner.peek() == Some(b'~') || self.scanner.rest().starts_with(b"{|") =>
            {
                return if self.annotation(frame)? { Ok(false) } else { self.closes(frame) };
            }
            _ => {
                return Err(self.expected(match frame.end {
                    b'.' => "`.`, `;` or `,`",
                    b']' => "`]`, `;` or `,`",
                    _ => "`|}`, `;` or `,`",
                }));
            }
        }
        self.abbreviation();
        Ok(frame.predicate.is_none() && self.eat_end(frame.end))
    }

    /// Reads the fourth term and the full stop of N-Quads, if they are next and the file is not Turtle.
    fn graph_name(&mut self) -> bool {
        let before = self.scanner;
        let found = matches!(self.format, Format::NTriples | Format::NQuads)
            && self.node("").is_ok()
            && self.scanner.line == before.line
            && self.eat(b'.');
        if found {
            self.format = Format::NQuads;
        } else {
            self.scanner = before;
        }
        found
    }

    fn predicate(&mut self) -> Result<Name> {
        if self.peek() == Some(b'a') {
            let before = self.scanner;
            if self.word() == "a" {
                self.abbreviation();
                return Ok(Name::TYPE);
            }
            self.scanner = before;
        }
        self.iri("a predicate")
    }

    fn object(&mut self) -> Result<(Term, Option<Frame>)> {
        match self.literal()? {
            Some(literal) => Ok((literal, None)),
            None => self.node("an object").map(|(node, opened)| (node.into(), opened)),
        }
    }

    /// Reads an IRI or a blank node. With an opening bracket, it also gives the frame for what is inside.
    fn node(&mut self, what: &str) -> Result<(Name, Option<Frame>)> {
        let (end, predicate) = match self.peek() {
            Some(b'[') => (b']', None),
            Some(b'(') => (b')', Some(Name::FIRST)),
            Some(b'_') => return Ok((self.blank_node()?, None)),
            Some(b'<') if self.scanner.rest().starts_with(b"<<") => return Ok((self.quoted_triple()?, None)),
            _ => return Ok((self.iri(what)?, None)),
        };
        self.scanner.position += 1;
        self.abbreviation();
        let is_empty = self.eat(end);
        let subject = if is_empty && end == b')' { Name::NIL } else { self.sink.fresh() };
        Ok((subject, (!is_empty).then_some(Frame::new(subject, predicate, end))))
    }

    /// Notes the use of something that N-Triples lacks.
    fn abbreviation(&mut self) {
        if self.format == Format::NTriples {
            self.format = Format::Turtle;
        }
    }

    #[inline]
    fn peek(&mut self) -> Option<u8> {
        self.scanner.skip_blanks();
        self.scanner.peek()
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.scanner.position += usize::from(found);
        found
    }

    /// The last statement of a graph needs no full stop.
    fn eat_end(&mut self, end: u8) -> bool {
        if end == b'|' {
            return self.peek().is_some() && self.scanner.eat("|}");
        }
        self.eat(end) || end == b'.' && self.in_graph && self.peek() == Some(b'}')
    }

    #[cold]
    fn expected(&self, what: &str) -> ReadError {
        let rest = &self.text[self.scanner.position..];
        ReadError::expected(self.scanner.position, what, rest.split_whitespace().next())
    }
}
