//! Splits the functional syntax into tokens. It copies nothing until a token's value is asked for.

use foldhash::HashSet;

use crate::model::{EntityKind, Literal, LiteralId, Name, Names, Ontology};
use crate::read::iri::{Prefixes, resolve};
use crate::read::scan::{Scanner, check_language, joined_to_name, stray_punctuation, unescape};
use crate::read::structure::{Keyword, Token, Tokens};
use crate::read::{ReadError, Result};

/// The bytes that end a keyword, a prefixed name or a number.
const ENDS_WORD: [bool; 256] = Scanner::stop_table(b"()<>\"=#");

pub(super) struct Lexer<'a> {
    scanner: Scanner<'a>,
    document: u32,
    base: &'a str,
    pub prefixes: Prefixes,
    token: Token,
    start: usize,
    line: u32,
    /// An IRI with its brackets, a word, or what a literal has between its quotes.
    value: &'a str,
    /// What follows a literal's quotes: nothing, `@` and a language tag, or a datatype.
    suffix: &'a str,
    /// The names so far that seem to have punctuation stuck to them.
    doubtful: Vec<Doubtful<'a>>,
}

struct Doubtful<'a> {
    name: Name,
    written: &'a str,
    stray: char,
    offset: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(scanner: Scanner<'a>, document: u32, base: &'a str, prefixes: Prefixes) -> Result<Self> {
        let mut lexer = Self {
            scanner,
            document,
            base,
            prefixes,
            token: Token::End,
            start: 0,
            line: 1,
            value: "",
            suffix: "",
            doubtful: Vec::new(),
        };
        lexer.advance()?;
        Ok(lexer)
    }

    /// A scanner that stands at the start of the token.
    pub fn rewind(&self) -> Scanner<'a> {
        self.scanner.at(self.start, self.line)
    }

    /// Reads `name:=<iri>`.
    pub fn prefix_declaration(&mut self) -> Result<()> {
        let malformed = |offset| {
            ReadError::syntax(offset, "malformed prefix declaration")
                .with_help("write it as `Prefix(name:=<http://example.org/>)`")
        };
        let prefix = self.value.strip_suffix(':').ok_or_else(|| malformed(self.start))?;
        self.advance()?;
        if self.text() != "=" {
            return Err(malformed(self.start));
        }
        self.advance()?;
        let start = self.start;
        let namespace = self.optional_iri()?.ok_or_else(|| malformed(start))?;
        self.prefixes.declare(prefix, &namespace);
        Ok(())
    }

    pub fn optional_iri(&mut self) -> Result<Option<String>> {
        if self.token != Token::Name(None) {
            return Ok(None);
        }
        let iri = self.with_iri(self.value, str::to_owned)?;
        self.advance()?;
        Ok(Some(iri))
    }

    #[inline]
    fn with_iri<R>(&mut self, written: &str, use_iri: impl FnOnce(&str) -> R) -> Result<R> {
        Ok(match written.strip_prefix('<') {
            Some(rest) => use_iri(&resolve(self.base, &rest[..rest.len() - 1])),
            None => use_iri(self.prefixes.expand(written, self.start)?),
        })
    }

    #[inline]
    fn intern(&mut self, written: &'a str, names: &mut Names) -> Result<Name> {
        let name = self.with_iri(written, |iri| names.intern(iri))?;
        if !written.starts_with('<') {
            self.note_punctuation(name, written);
        }
        Ok(name)
    }

    #[inline]
    fn note_punctuation(&mut self, name: Name, written: &'a str) {
        if written.bytes().any(|byte| matches!(byte, b'.' | b',' | b';' | 0x80..))
            && let Some(stray) = stray_punctuation(written)
        {
            self.doubtful.push(Doubtful { name, written, stray, offset: self.start });
        }
    }

    /// Refuses `:Cat,` unless it is declared. The OWL API writes a name such as `:Inc.` that way.
    pub fn check_names(&self, declarations: &[(EntityKind, Name)]) -> Result<()> {
        if self.doubtful.is_empty() {
            return Ok(());
        }
        let declared: HashSet<Name> = declarations.iter().map(|&(_, name)| name).collect();
        match self.doubtful.iter().find(|doubtful| !declared.contains(&doubtful.name)) {
            Some(doubtful) => Err(joined_to_name(doubtful.written, doubtful.stray, doubtful.offset)),
            None => Ok(()),
        }
    }

    fn punctuation(&mut self, text: &'static str, token: Token) -> Token {
        self.value = text;
        self.scanner.position += 1;
        token
    }

    fn word(&mut self) -> Result<Token> {
        self.value = self.scanner.word(&ENDS_WORD);
        // Most words are keywords that touch their parenthesis.
        if self.scanner.peek() == Some(b'(')
            && let Some(keyword) = Keyword::parse(self.value)
        {
            self.scanner.position += 1;
            return Ok(Token::Open(keyword));
        }
        if self.value.bytes().any(|byte| byte == b':') {
            return Ok(if self.value.starts_with("_:") { Token::Anonymous } else { Token::Name(None) });
        }
        self.scanner.skip_blanks();
        if !self.scanner.eat("(") {
            return Ok(Token::Word);
        }
        Keyword::parse(self.value).map(Token::Open).ok_or_else(|| Keyword::unknown(self.value, self.start))
    }

    #[inline(never)]
    fn quoted(&mut self) -> Result<Token> {
        self.value = self.scanner.quoted()?;
        self.scanner.skip_blanks();
        let start = self.scanner.position;
        self.suffix = match self.scanner.peek() {
            Some(b'@') => self.scanner.word(&ENDS_WORD),
            Some(b'^') if self.scanner.eat("^^") => {
                self.scanner.skip_blanks();
                if self.scanner.peek() == Some(b'<') {
                    self.scanner.iri()?
                } else {
                    self.scanner.word(&ENDS_WORD)
                }
            }
            _ => "",
        };
        let is_whole =
            self.suffix.len() > 1 && (self.suffix.starts_with(['<', '@']) || self.suffix.contains(':'));
        if self.scanner.position > start && !is_whole {
            return Err(ReadError::syntax(
                start,
                "expected a language tag after `@` or a datatype after `^^`",
            ));
        }
        Ok(Token::Literal)
    }
}

impl Tokens for Lexer<'_> {
    const CLOSE: &'static str = "`)`";

    fn token(&self) -> Token {
        self.token
    }

    fn advance(&mut self) -> Result<()> {
        self.scanner.skip_blanks();
        (self.start, self.line) = (self.scanner.position, self.scanner.line);
        self.token = match self.scanner.peek() {
            Some(b'<') => {
                self.value = self.scanner.iri()?;
                Token::Name(None)
            }
            Some(b'"') => self.quoted()?,
            Some(b')') => self.punctuation(")", Token::Close),
            Some(b'(') => self.punctuation("(", Token::Group),
            Some(b'=') => self.punctuation("=", Token::Word),
            Some(b'>') => self.punctuation(">", Token::Word),
            Some(_) => self.word()?,
            None => Token::End,
        };
        Ok(())
    }

    fn offset(&self) -> usize {
        self.start
    }

    fn line(&mut self) -> u32 {
        self.line
    }

    fn text(&self) -> &str {
        if self.token == Token::Literal { self.scanner.since(self.start).trim_end() } else { self.value }
    }

    fn name(&mut self, names: &mut Names) -> Result<Name> {
        if self.token == Token::Anonymous {
            let name = names.anonymous(self.document, &self.value[2..]);
            self.note_punctuation(name, self.value);
            return Ok(name);
        }
        self.intern(self.value, names)
    }

    fn annotation_name(&mut self, names: &mut Names) -> Result<Name> {
        self.with_iri(self.value, |iri| names.intern(iri))
    }

    fn literal(&mut self, ontology: &mut Ontology) -> Result<LiteralId> {
        let (datatype, language) = match self.suffix.strip_prefix('@') {
            Some(language) => check_language(language, self.start).map(|()| (Name::LANG_STRING, language))?,
            None if self.suffix.is_empty() => (Name::STRING, ""),
            None => (self.intern(self.suffix, &mut ontology.names)?, ""),
        };
        Ok(ontology.add_literal(Literal { lexical: &unescape(self.value), datatype, language }))
    }
}
