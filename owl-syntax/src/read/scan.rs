//! The lexical forms that the functional and Manchester syntaxes share.

use std::borrow::Cow;

use memchr::{memchr2, memchr3};

use super::{ReadError, Result};

/// A position in a text, which counts the lines that it passes.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    text: &'a str,
    pub position: usize,
    pub line: u32,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, position: 0, line: 1 }
    }

    /// A scanner at another place in the same text.
    pub fn at(self, position: usize, line: u32) -> Self {
        Self { position, line, ..self }
    }

    /// A table for [`Self::word`] that holds white space and the given ASCII bytes.
    pub const fn stop_table(punctuation: &[u8]) -> [bool; 256] {
        let mut table = [false; 256];
        let mut byte = 0;
        while byte < 128 {
            table[byte] = (byte as u8).is_ascii_whitespace();
            byte += 1;
        }
        let mut index = 0;
        while index < punctuation.len() {
            table[punctuation[index] as usize] = true;
            index += 1;
        }
        table
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.position).copied()
    }

    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.position..]
    }

    pub fn since(&self, start: usize) -> &'a str {
        &self.text[start..self.position]
    }

    #[inline]
    pub fn take(&mut self, length: usize) -> &'a str {
        self.position += length;
        self.since(self.position - length)
    }

    #[inline]
    pub fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected.as_bytes());
        self.position += if found { expected.len() } else { 0 };
        found
    }

    /// Passes white space and `#` comments.
    #[inline]
    pub fn skip_blanks(&mut self) {
        self.position += usize::from(self.peek() == Some(b' '));
        if !matches!(self.peek(), Some(b'$'..=b'z')) {
            self.skip_many_blanks();
        }
    }

    fn skip_many_blanks(&mut self) {
        while let Some(byte) = self.peek() {
            match byte {
                b' ' | b'\t' | b'\x0c' => {}
                b'\n' => self.line += 1,
                b'\r' => self.line += u32::from(!self.rest().starts_with(b"\r\n")),
                b'#' => self.position += memchr2(b'\n', b'\r', self.rest()).unwrap_or(self.rest().len()) - 1,
                // A no-break space, which text pasted from a web page brings along.
                0xc2 if self.rest().starts_with("\u{a0}".as_bytes()) => self.position += 1,
                _ => return,
            }
            self.position += 1;
        }
    }

    /// The text up to the first byte in `stops` that no backslash escapes.
    #[inline]
    pub fn word(&mut self, stops: &[bool; 256]) -> &'a str {
        let rest = self.rest();
        let mut length = 0;
        loop {
            length +=
                rest[length..].iter().position(|&b| stops[usize::from(b)]).unwrap_or(rest.len() - length);
            let is_escaped = length > 0 && rest[length - 1] == b'\\';
            if !is_escaped || rest.get(length).is_none_or(u8::is_ascii_whitespace) {
                return self.take(length);
            }
            length += 1;
        }
    }

    /// An IRI with its angle brackets.
    #[inline]
    pub fn iri(&mut self) -> Result<&'a str> {
        let rest = &self.rest()[1..];
        match memchr3(b'>', b'<', b'\n', rest) {
            Some(length) if rest[length] == b'>' => Ok(self.take(length + 2)),
            _ => {
                Err(ReadError::syntax(self.position, "this IRI is never closed").with_help("end it with `>`"))
            }
        }
    }

    /// What stands between the quote at this position and its match, still escaped.
    pub fn quoted(&mut self) -> Result<&'a str> {
        let rest = self.rest();
        let mut length = 1;
        while let Some(step) = rest.get(length..).and_then(|rest| memchr3(b'"', b'\\', b'\n', rest)) {
            length += step + 1;
            match rest[length - 1] {
                b'"' => return Ok(&self.take(length)[1..length - 1]),
                b'\n' => self.line += 1,
                _ => length += usize::from(rest.get(length) != Some(&b'\n')),
            }
        }
        Err(ReadError::syntax(self.position, "this string is never closed")
            .with_help("end it with `\"`, and write a quote inside it as `\\\"`"))
    }
}

/// Undoes the only two escapes, `\"` and `\\`. Any other backslash stands for itself.
pub(super) fn unescape(written: &str) -> Cow<'_, str> {
    if !written.contains('\\') {
        return Cow::Borrowed(written);
    }
    let mut text = String::with_capacity(written.len());
    let mut chars = written.chars().peekable();
    while let Some(c) = chars.next() {
        text.push(chars.next_if(|&next| c == '\\' && matches!(next, '"' | '\\')).unwrap_or(c));
    }
    Cow::Owned(text)
}
