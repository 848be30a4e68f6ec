//! Splits Manchester syntax into tokens.

use crate::read::scan::Scanner;
use crate::read::structure::Keyword;
use crate::read::{ReadError, Result};

const ENDS_WORD: [bool; 256] = Scanner::stop_table(b"()[]{}<>,\"#^");

/// The keywords that people also write in capitals.
pub(super) const CAPITALS: [&str; 12] =
    ["AND", "OR", "NOT", "THAT", "SOME", "ONLY", "VALUE", "SELF", "MIN", "MAX", "EXACTLY", "INVERSE"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A word that ends in a colon, such as `SubClassOf:`.
    Heading,
    /// A name, a number, or a keyword such as `some`.
    Word,
    /// A name in single quotes.
    Quoted,
    Iri,
    String,
    Punctuation,
    End,
}

/// Stands on one token. A copy looks ahead.
#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    scanner: Scanner<'a>,
    /// Between square brackets, `<` may be a facet.
    in_facets: bool,
    /// Which of [`CAPITALS`] have frames, and so are names.
    pub framed: [bool; CAPITALS.len()],
    pub kind: Kind,
    /// The token as written, but a string without its quotes.
    pub text: &'a str,
    pub offset: usize,
    pub line: u32,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        Self::resume(Scanner::new(text))
    }

    pub fn resume(scanner: Scanner<'a>) -> Result<Self> {
        let mut lexer = Self {
            scanner,
            in_facets: false,
            framed: Default::default(),
            kind: Kind::End,
            text: "",
            offset: 0,
            line: 1,
        };
        lexer.advance()?;
        Ok(lexer)
    }

    /// Moves on, and returns the text of the token that it leaves.
    pub fn advance(&mut self) -> Result<&'a str> {
        let left = self.text;
        let scanner = &mut self.scanner;
        scanner.skip_blanks();
        (self.offset, self.line) = (scanner.position, scanner.line);
        (self.kind, self.text) = match scanner.rest() {
            [] => (Kind::End, ""),
            [b'"', ..] => (Kind::String, scanner.quoted()?),
            [b'\'', ..] => (Kind::Quoted, quoted_name(scanner)?),
            [b'<', next, ..] if !self.in_facets || next.is_ascii_alphabetic() => (Kind::Iri, scanner.iri()?),
            [b'<' | b'>', b'=', ..] | [b'-', b'>', ..] | [b'^', b'^', ..] => {
                (Kind::Punctuation, scanner.take(2))
            }
            &[byte @ ..0x80, ..] if ENDS_WORD[usize::from(byte)] => {
                self.in_facets = byte == b'[' || self.in_facets && byte != b']';
                (Kind::Punctuation, scanner.take(1))
            }
            _ => {
                let word = scanner.word(&ENDS_WORD);
                let is_heading = word.ends_with(':') && word.starts_with(char::is_uppercase);
                (if is_heading { Kind::Heading } else { Kind::Word }, word)
            }
        };
        Ok(left)
    }

    pub fn following(mut self) -> Result<Self> {
        self.advance()?;
        Ok(self)
    }

    /// A scanner that stands at the start of this token.
    pub fn rewind(&self) -> Scanner<'a> {
        self.scanner.at(self.offset, self.line)
    }

    /// Whether the token is this punctuation, heading or keyword.
    pub fn is(&self, text: &str) -> bool {
        let is_capitals = || match CAPITALS.iter().position(|&word| word == self.text) {
            Some(index) => !self.framed[index],
            None => self.kind == Kind::Heading && !self.text.contains(char::is_lowercase),
        };
        self.kind != Kind::String
            && (self.text == text || self.text.eq_ignore_ascii_case(text) && is_capitals())
    }

    pub fn is_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Quoted | Kind::Iri)
    }

    pub fn ends_section(&self) -> bool {
        matches!(self.kind, Kind::Heading | Kind::End) || self.at_functional_axiom()
    }

    pub fn at_functional_axiom(&self) -> bool {
        self.kind == Kind::Word && self.scanner.peek() == Some(b'(') && Keyword::parse(self.text).is_some()
    }

    pub fn eat(&mut self, text: &str) -> Result<bool> {
        let found = self.is(text);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text)? { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    #[cold]
    pub fn unexpected(&self, expected: &str) -> ReadError {
        let found = (self.kind != Kind::End).then(|| self.scanner.since(self.offset));
        ReadError::expected(self.offset, expected, found)
    }
}

fn quoted_name<'a>(scanner: &mut Scanner<'a>) -> Result<&'a str> {
    let rest = scanner.rest();
    let end = (1..rest.len()).find(|&i| rest[i] == b'\n' || rest[i] == b'\'' && rest[i - 1] != b'\\');
    match end {
        Some(end) if rest[end] == b'\'' => Ok(scanner.take(end + 1)),
        _ => Err(ReadError::syntax(scanner.position, "this quoted name is never closed")),
    }
}
