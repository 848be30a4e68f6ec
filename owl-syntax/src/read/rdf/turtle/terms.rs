//! IRIs, blank node labels and literals.
//!
//! Any character that cannot be mistaken for punctuation is allowed in a name, as published files need.

use std::borrow::Cow;

use memchr::memchr3;

use super::Parser;
use crate::model::Name;
use crate::read::iri::{STANDARD_PREFIXES, resolve};
use crate::read::rdf::graph::Term;
use crate::read::scan::{Scanner, joined_to_name};
use crate::read::{ReadError, Result, excerpt};

const STOPS: [bool; 256] = Scanner::stop_table(b"\0!\"#$&'()*+,/;<=>?@[]^`{|}~");

impl<'a> Parser<'a, '_> {
    /// A keyword, a prefixed name or a blank node label. A full stop at its end is not part of it.
    #[inline]
    pub(super) fn word(&mut self) -> &'a str {
        let mut word = self.scanner.word(&STOPS);
        while word.ends_with('.') && !word.ends_with("\\.") {
            word = &word[..word.len() - 1];
            self.scanner.position -= 1;
        }
        word
    }

    pub(super) fn iri(&mut self, what: &str) -> Result<Name> {
        if self.peek() == Some(b'<') {
            let iri = self.bracketed_iri()?;
            return Ok(self.sink.iri(&iri));
        }
        let before = self.scanner;
        let word = self.word();
        if let Some(stray @ ('…' | '“' | '”' | '«' | '»')) = word.chars().next_back() {
            return Err(joined_to_name(word, stray, before.position));
        }
        let found = self.recent.get_or(word, || {
            let (prefix, local) = word.split_once(':').ok_or(None)?;
            let namespace = self.namespaces.get(prefix).ok_or(Some(prefix))?;
            self.buffer.clear();
            self.buffer.push_str(namespace);
            if local.contains('\\') {
                self.buffer.extend(local.split('\\'));
            } else {
                self.buffer.push_str(local);
            }
            Ok(self.sink.iri(&self.buffer))
        });
        found.map_err(|prefix| {
            self.scanner = before;
            match prefix {
                Some(prefix) if prefix != "_" => undeclared(prefix, before.position),
                _ => self.expected(what),
            }
        })
    }

    pub(super) fn bracketed_iri(&mut self) -> Result<Cow<'a, str>> {
        if self.peek() != Some(b'<') || self.scanner.rest().starts_with(b"<<") {
            return Err(self.expected("an IRI in `<` and `>`"));
        }
        let offset = self.scanner.position + 1;
        let written = self.scanner.iri()?;
        Ok(match unescape(&written[1..written.len() - 1], offset, false)? {
            Cow::Borrowed(iri) => resolve(&self.base, iri),
            Cow::Owned(iri) => Cow::Owned(resolve(&self.base, &iri).into_owned()),
        })
    }

    pub(super) fn blank_node(&mut self) -> Result<Name> {
        let before = self.scanner;
        let mut word = self.word();
        // N-Triples allows a colon in a label. In Turtle it starts the next name.
        if let Some(colon) =
            word.get(2..).and_then(|label| label.find(':')).filter(|_| self.namespaces.contains_key(""))
        {
            self.scanner.position -= word.len() - colon - 2;
            word = &word[..colon + 2];
        }
        let Some(label) = word.strip_prefix("_:").filter(|label| !label.is_empty()) else {
            self.scanner = before;
            return Err(self.expected("a blank node such as `_:b`"));
        };
        self.recent.get_or(word, || Ok(self.sink.labelled(label)))
    }

    /// Reads a literal, if one is next.
    pub(super) fn literal(&mut self) -> Result<Option<Term>> {
        let before = self.scanner;
        let (lexical, datatype) = match self.scanner.peek() {
            Some(b'"' | b'\'') => return self.quoted_literal().map(Some),
            Some(b'0'..=b'9' | b'+' | b'-' | b'.') => match number(self.scanner.rest()) {
                Some((length, datatype)) => (self.scanner.take(length), datatype),
                None => return Ok(None),
            },
            Some(b't' | b'f') if matches!(self.word(), "true" | "false") => {
                (self.scanner.since(before.position), Name::BOOLEAN)
            }
            _ => {
                self.scanner = before;
                return Ok(None);
            }
        };
        self.abbreviation();
        Ok(Some(self.sink.typed(lexical, datatype)))
    }

    fn quoted_literal(&mut self) -> Result<Term> {
        let lexical = self.string()?;
        if self.eat(b'@') {
            let in_tag = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_');
            match self.scanner.rest().iter().take_while(in_tag).count() {
                0 => Err(self.expected("a language tag")),
                length => Ok(self.sink.text(&lexical, self.scanner.take(length))),
            }
        } else if self.scanner.eat("^^") {
            let datatype = self.iri("a datatype")?;
            Ok(self.sink.typed(&lexical, datatype))
        } else {
            Ok(self.sink.text(&lexical, ""))
        }
    }

    pub(super) fn string(&mut self) -> Result<Cow<'a, str>> {
        let (start, rest) = (self.scanner.position, self.scanner.rest());
        let quote = rest[0];
        let fence = if rest.starts_with(&[quote; 3]) { 3 } else { 1 };
        let (mut at, mut has_escape) = (fence, false);
        while let Some(step) = rest.get(at..).and_then(|rest| memchr3(quote, b'\\', b'\n', rest)) {
            at += step;
            match rest[at] {
                b'\\' => (at, has_escape) = (at + 1, true),
                b'\n' if fence == 1 => break,
                b'\n' => self.scanner.line += 1,
                // Of more than three quotes in a row, the last three close the string.
                _ if fence == 3
                    && (!rest[at..].starts_with(&[quote; 3]) || rest.get(at + 3) == Some(&quote)) => {}
                _ => {
                    let written = &self.scanner.take(at + fence)[fence..at];
                    return if has_escape {
                        unescape(written, start + fence, true)
                    } else {
                        Ok(written.into())
                    };
                }
            }
            at += 1;
        }
        Err(ReadError::syntax(start, "this string is never closed").with_help(if fence == 1 {
            "close it on the same line, or use three quotes for a string of several lines"
        } else {
            "the file may have been cut short"
        }))
    }
}

#[cold]
fn undeclared(prefix: &str, offset: usize) -> ReadError {
    let namespace = STANDARD_PREFIXES.iter().find(|entry| entry.0 == prefix).map_or("...", |entry| entry.1);
    let prefix = excerpt(prefix);
    ReadError::syntax(offset, format!("the prefix `{prefix}:` is not declared"))
        .with_help(format!("add `@prefix {prefix}: <{namespace}> .` above"))
}

/// The length and the datatype of the number that starts `text`.
fn number(text: &[u8]) -> Option<(usize, Name)> {
    let digits = |from: usize| text[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let sign = |at: usize| usize::from(matches!(text.get(at), Some(b'+' | b'-')));
    let whole = digits(sign(0));
    let point = sign(0) + whole;
    let fraction = (text.get(point) == Some(&b'.')).then(|| digits(point + 1));
    let end = fraction.map_or(point, |length| point + 1 + length);
    if whole + fraction.unwrap_or(0) == 0 {
        return None;
    }
    if matches!(text.get(end), Some(b'e' | b'E')) {
        let exponent = end + 1 + sign(end + 1);
        if digits(exponent) > 0 {
            return Some((exponent + digits(exponent), Name::DOUBLE));
        }
    }
    Some(if fraction.unwrap_or(0) > 0 { (end, Name::DECIMAL) } else { (point, Name::INTEGER) })
}

/// Undoes the escapes of a string, or of an IRI, which has only the numeric ones.
#[inline]
fn unescape(written: &str, offset: usize, is_string: bool) -> Result<Cow<'_, str>> {
    if memchr::memchr(b'\\', written.as_bytes()).is_none() {
        return Ok(Cow::Borrowed(written));
    }
    let mut text = String::with_capacity(written.len());
    let mut rest = written;
    while let Some((plain, escape)) = rest.split_once('\\') {
        let short = || {
            let position = "tbnrf\"'\\".find(escape.chars().next().filter(|_| is_string)?)?;
            Some((char::from(b"\t\x08\n\r\x0c\"'\\"[position]), 1))
        };
        let (c, length) = short().or_else(|| code_point(escape)).ok_or_else(|| {
            ReadError::syntax(offset + written.len() - escape.len() - 1, "this is not an escape sequence")
                .with_help("write a backslash as `\\\\` in a string, and as `%5C` in an IRI")
        })?;
        text.push_str(plain);
        text.push(c);
        rest = &escape[length..];
    }
    Ok(Cow::Owned(text + rest))
}

/// The character of `uXXXX` or `UXXXXXXXX`, and the length of that. Java writes pairs of surrogates.
fn code_point(escape: &str) -> Option<(char, usize)> {
    let hex = |range: std::ops::Range<usize>| {
        escape.get(range)?.chars().try_fold(0, |code, digit| Some(code << 4 | digit.to_digit(16)?))
    };
    match escape.as_bytes() {
        [b'U', ..] => Some((char::from_u32(hex(1..9)?)?, 9)),
        [b'u', b'd' | b'D', b'8'..=b'9' | b'a'..=b'b' | b'A'..=b'B', _, _, b'\\', b'u', ..] => {
            Some((char::decode_utf16([hex(1..5)? as u16, hex(7..11)? as u16]).next()?.ok()?, 11))
        }
        [b'u', ..] => Some((char::from_u32(hex(1..5)?)?, 5)),
        _ => None,
    }
}
