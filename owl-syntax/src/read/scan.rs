//! The lexical forms that Turtle and the functional and Manchester syntaxes share.

use std::borrow::Cow;

use memchr::{memchr2, memchr3};

use super::{ReadError, Result, excerpt};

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

    /// A table for [`Self::word`] that holds the given ASCII bytes, and each byte that can start a blank.
    pub const fn stop_table(punctuation: &[u8]) -> [bool; 256] {
        let mut table = [false; 256];
        let mut byte = 0;
        while byte < 128 {
            table[byte] = (byte as u8).is_ascii_whitespace();
            byte += 1;
        }
        (table[0xc2], table[0xe2], table[0xe3], table[0xef]) = (true, true, true, true);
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
    #[inline(always)]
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
                0xc2.. => match self.wide_blank(0) {
                    Some(blank) => self.position += blank.len_utf8() - 1,
                    None => return,
                },
                _ => return,
            }
            self.position += 1;
        }
    }

    /// The character this many bytes ahead, if it is a blank. It must start there.
    #[cold]
    fn wide_blank(&self, ahead: usize) -> Option<char> {
        self.text[self.position + ahead..].chars().next().filter(|&c| is_blank(c))
    }

    /// The text up to the first byte in `stops` that no backslash escapes.
    #[inline(always)]
    pub fn word(&mut self, stops: &[bool; 256]) -> &'a str {
        let rest = self.rest();
        let mut length = 0;
        loop {
            length +=
                rest[length..].iter().position(|&b| stops[usize::from(b)]).unwrap_or(rest.len() - length);
            let is_escaped = length > 0 && rest[length - 1] == b'\\';
            let ends = match rest.get(length) {
                Some(0x80..) => self.wide_blank(length).is_some(),
                Some(byte) => !is_escaped || byte.is_ascii_whitespace(),
                None => true,
            };
            if ends {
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

/// White space, or a character that cannot be seen. Text pasted from a web page brings both along.
pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace()
        || matches!(
            c,
            '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{202a}'
                ..='\u{202e}' | '\u{2060}' | '\u{feff}'
        )
}

/// An IRI without the blanks around it.
#[inline]
pub(super) fn trim(iri: &str) -> &str {
    match iri.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] => iri,
        _ => iri.trim_matches(is_blank),
    }
}

/// The punctuation of prose that has stuck to a name, as in `Cat.` and `:Cat,:Dog`, unless it is escaped.
pub(super) fn stray_punctuation(name: &str) -> Option<char> {
    let is_separator = |c| matches!(c, ',' | ';' | '，' | '；' | '、');
    let joined = name
        .split_once(is_separator)
        .filter(|(before, after)| !before.ends_with('\\') && after.contains(':'));
    let (before, stray) = match joined {
        Some((before, _)) => (before, name[before.len()..].chars().next()?),
        None => name.char_indices().next_back().map(|(at, c)| (&name[..at], c))?,
    };
    let is_punctuation = is_separator(stray) || matches!(stray, '.' | '。' | '…' | '“' | '”' | '«' | '»');
    (is_punctuation && !before.ends_with('\\')).then_some(stray)
}

#[cold]
pub(super) fn joined_to_name(name: &str, stray: char, offset: usize) -> ReadError {
    ReadError::syntax(offset, format!("the `{stray}` in `{}` would be a part of the name", excerpt(name)))
        .with_help("remove it, or write the name as a full IRI if it belongs there")
}

/// Refuses a language tag that punctuation has stuck to.
pub(super) fn check_language(tag: &str, offset: usize) -> Result<()> {
    if tag.ends_with(|c: char| c.is_ascii_punctuation()) {
        return Err(ReadError::expected(offset, "a language tag such as `en-GB`", Some(tag)));
    }
    Ok(())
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
