//! Manchester syntax that a user types about an ontology, in which a label may stand for an IRI.

use relowl_budget::Budget;

use super::Parser;
use super::lexer::{Kind, Lexer};
use super::sorts::Sorts;
use super::terms::BARE_TYPES;
pub use super::typed_axiom::read_axioms;
use crate::Error;
use crate::load::LoadError;
use crate::model::{Class, EntityKind, Name, Ontology};
use crate::read::{ReadError, Result};

/// The entities that typed text can speak of.
#[derive(Clone, Copy)]
pub struct Dictionary<'a> {
    /// Each with its kind, whether or not it is declared.
    pub entities: &'a [(EntityKind, Name)],
    /// The one of them that a word, a quoted name or an IRI means.
    pub find: &'a dyn Fn(&Ontology, &str) -> std::result::Result<Name, Error>,
}

/// Reads a class expression. Its parts are added to `ontology`, but no axiom is.
pub fn read_class(
    text: &str,
    dictionary: Dictionary<'_>,
    ontology: &mut Ontology,
    budget: &Budget,
) -> std::result::Result<Class, LoadError> {
    read_typed(text, dictionary, ontology, budget, |parser| parser.class())
}

/// Reads all of `text` with `read`.
pub(super) fn read_typed<T>(
    text: &str,
    dictionary: Dictionary<'_>,
    ontology: &mut Ontology,
    budget: &Budget,
    read: impl FnOnce(&mut Parser<'_>) -> Result<T>,
) -> std::result::Result<T, LoadError> {
    let outcome = Parser::new(text, 0, "", ontology, budget).and_then(|parser| {
        let sorts = Sorts::of(dictionary.entities);
        let mut parser = Parser { sorts, dictionary: Some(dictionary), ..parser };
        let found = read(&mut parser)?;
        match parser.lexer.kind {
            Kind::End => Ok(found),
            _ => Err(parser
                .lexer
                .unexpected("`and`, `or` or the end")
                .with_help("put a label with spaces in single quotes")),
        }
    });
    outcome.map_err(|error| match error {
        ReadError::Syntax { offset, message, .. } if message.ends_with("the end of the file") => {
            LoadError::from_reader(ReadError::syntax(offset, message.replace(" of the file", "")), text)
        }
        error => LoadError::from_reader(error, text),
    })
}

impl Parser<'_> {
    /// What `token` means in typed text. `None` in a file, and for a built-in name that no entity has taken.
    pub(super) fn look_up(&self, token: &Lexer<'_>) -> Result<Option<Name>> {
        let Some(dictionary) = self.dictionary.filter(|_| token.is_name()) else { return Ok(None) };
        let is_bare_type = BARE_TYPES.iter().any(|known| known.split(':').nth(1) == Some(token.text));
        let is_standard = ["owl:", "rdf:", "rdfs:", "xsd:", "<http://www.w3.org/2001/XMLSchema#"];
        match (dictionary.find)(self.ontology, token.text) {
            Ok(name) => Ok(Some(name)),
            Err(_) if is_bare_type || is_standard.iter().any(|start| token.text.starts_with(start)) => {
                Ok(None)
            }
            Err(error) => {
                Err(ReadError::Syntax { offset: token.offset, message: error.message, help: error.help })
            }
        }
    }
}
