//! The grammar of the OWL 2 structural specification, over any source of [`Tokens`].
//!
//! The functional syntax and OWL/XML write the same tree, one with parentheses and one with elements,
//! so each is only a lexer for this parser.

mod annotations;
mod axioms;
mod expressions;
mod keyword;
mod rules;

use foldhash::HashSet;
pub(super) use keyword::Keyword;
use relowl_budget::Budget;

use super::{Pace, ReadError, Result};
use crate::model::{EntityKind, LiteralId, Name, Names, Ontology, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// The start of a construct, which a [`Token::Close`] ends.
    Open(Keyword),
    /// A bare `(`.
    Group,
    Close,
    /// An IRI, with its kind where the syntax gives one.
    Name(Option<EntityKind>),
    Anonymous,
    Literal,
    /// Anything else, such as a number.
    Word,
    End,
}

/// A lexer that stands on one token. Only `advance` moves it.
pub(super) trait Tokens {
    fn token(&self) -> Token;
    fn advance(&mut self) -> Result<()>;
    fn offset(&self) -> usize;
    fn line(&mut self) -> u32;
    /// The token as it was written.
    fn text(&self) -> &str;
    /// The value of a [`Token::Name`] or a [`Token::Anonymous`].
    fn name(&mut self, names: &mut Names) -> Result<Name>;
    /// The same in an annotation, where a slip in a name does no harm.
    fn annotation_name(&mut self, names: &mut Names) -> Result<Name> {
        self.name(names)
    }
    /// The value of a [`Token::Literal`].
    fn literal(&mut self, ontology: &mut Ontology) -> Result<LiteralId>;
    /// How to ask for a [`Token::Close`].
    const CLOSE: &str;
}

pub(super) struct Parser<'a, T> {
    pub tokens: T,
    pub ontology: &'a mut Ontology,
    document: u32,
    pace: Pace<'a>,
    /// Whether the current axiom has a data range over several properties.
    has_nary_range: bool,
    /// The properties of the annotation assertions so far, as written.
    annotation_properties: HashSet<String>,
}

impl<'a, T: Tokens> Parser<'a, T> {
    pub fn new(tokens: T, document: u32, ontology: &'a mut Ontology, budget: &'a Budget) -> Self {
        Self {
            tokens,
            ontology,
            document,
            pace: Pace::new(budget),
            has_nary_range: false,
            annotation_properties: HashSet::default(),
        }
    }

    /// Reads the contents of `Ontology` after its IRIs, its close, and the end of the file.
    pub fn contents(&mut self) -> Result<()> {
        self.items()?;
        self.expect(Token::Close, "an axiom or the end of the ontology")?;
        if self.tokens.token() != Token::End {
            return Err(self
                .unexpected("the end of the file")
                .with_help("the ontology was closed before this point; look for a close too many"));
        }
        Ok(())
    }

    pub fn items(&mut self) -> Result<()> {
        while let Token::Open(keyword) = self.tokens.token() {
            self.pace.step()?;
            let source = Source { document: self.document, line: self.tokens.line() };
            self.item(keyword, source)?;
        }
        Ok(())
    }

    fn item(&mut self, keyword: Keyword, source: Source) -> Result<()> {
        if keyword == Keyword::Annotation {
            return self.annotations();
        }
        let offset = self.tokens.offset();
        self.tokens.advance()?;
        self.annotations()?;
        match keyword {
            Keyword::Import => {
                let name = self.name(None, "the IRI of an ontology")?;
                let iri = self.ontology.names[name].to_owned();
                self.ontology.documents[source.document as usize].imports.push((iri, source.line));
            }
            Keyword::Declaration => self.declaration()?,
            Keyword::AnnotationAssertion => self.annotation_assertion(source)?,
            Keyword::SubAnnotationPropertyOf
            | Keyword::AnnotationPropertyDomain
            | Keyword::AnnotationPropertyRange => {
                self.skip_name()?;
                self.skip_name()?;
            }
            _ => {
                let axiom = self.axiom(keyword, offset)?;
                if std::mem::take(&mut self.has_nary_range) {
                    let message = "left out an axiom with a data range over several properties, \
                                   which OWL 2 gives no meaning";
                    self.ontology.skip("n-ary-data-range", message.to_owned(), source);
                } else {
                    self.ontology.add(axiom, source);
                }
            }
        }
        self.close()
    }

    fn declaration(&mut self) -> Result<()> {
        let token = self.tokens.token();
        let kind = match token {
            Token::Name(kind) => kind,
            Token::Open(keyword) => entity_kind(keyword),
            _ => None,
        };
        let kind = kind.ok_or_else(|| self.unexpected("an entity with its kind, such as `Class`"))?;
        let wrapped = self.eat_if(matches!(token, Token::Open(_)))?;
        let name = self.entity(kind)?;
        self.ontology.declarations.push((kind, name));
        if wrapped { self.close() } else { Ok(()) }
    }

    fn entity(&mut self, kind: EntityKind) -> Result<Name> {
        self.name(Some(kind), describe(kind))
    }

    fn name(&mut self, kind: Option<EntityKind>, expected: &str) -> Result<Name> {
        match self.tokens.token() {
            Token::Name(found) if found.is_none() || found == kind => {}
            Token::Anonymous if kind == Some(EntityKind::Individual) => {}
            _ => return Err(self.unexpected(expected)),
        }
        let name = self.tokens.name(&mut self.ontology.names)?;
        self.tokens.advance()?;
        Ok(name)
    }

    fn individual(&mut self) -> Result<Name> {
        self.entity(EntityKind::Individual)
    }

    fn data_property(&mut self) -> Result<Name> {
        self.entity(EntityKind::DataProperty)
    }

    fn literal(&mut self) -> Result<LiteralId> {
        if self.tokens.token() != Token::Literal {
            return Err(self.unexpected("a literal"));
        }
        let literal = self.tokens.literal(self.ontology)?;
        self.tokens.advance()?;
        Ok(literal)
    }

    /// The items up to the next close. The grammar asks for two or more, but tools write fewer.
    fn list<I>(&mut self, item: impl Fn(&mut Self) -> Result<I>) -> Result<Box<[I]>> {
        let mut items = Vec::with_capacity(2);
        while !self.at_close() {
            self.pace.step()?;
            items.push(item(self)?);
        }
        Ok(items.into())
    }

    fn at_close(&self) -> bool {
        self.tokens.token() == Token::Close
    }

    fn close(&mut self) -> Result<()> {
        self.expect(Token::Close, T::CLOSE)
    }

    fn eat_if(&mut self, condition: bool) -> Result<bool> {
        if condition {
            self.tokens.advance()?;
        }
        Ok(condition)
    }

    pub fn eat(&mut self, token: Token) -> Result<bool> {
        self.eat_if(self.tokens.token() == token)
    }

    pub fn expect(&mut self, token: Token, expected: &str) -> Result<()> {
        if self.eat(token)? { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    #[cold]
    pub fn unexpected(&self, expected: &str) -> ReadError {
        let found = (self.tokens.token() != Token::End).then(|| self.tokens.text());
        ReadError::expected(self.tokens.offset(), expected, found)
    }
}

/// The kind of entity that a keyword introduces.
pub(super) fn entity_kind(keyword: Keyword) -> Option<EntityKind> {
    Some(match keyword {
        Keyword::Class => EntityKind::Class,
        Keyword::Datatype => EntityKind::Datatype,
        Keyword::ObjectProperty => EntityKind::ObjectProperty,
        Keyword::DataProperty => EntityKind::DataProperty,
        Keyword::AnnotationProperty => EntityKind::AnnotationProperty,
        Keyword::NamedIndividual => EntityKind::Individual,
        _ => return None,
    })
}

fn describe(kind: EntityKind) -> &'static str {
    match kind {
        EntityKind::Class => "a class",
        EntityKind::Datatype => "a datatype",
        EntityKind::ObjectProperty => "an object property",
        EntityKind::DataProperty => "a data property",
        EntityKind::AnnotationProperty => "an annotation property",
        EntityKind::Individual => "an individual",
    }
}
