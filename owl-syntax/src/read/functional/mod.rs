//! The OWL 2 functional-style syntax.

mod lexer;

use lexer::Lexer;
use relowl_budget::Budget;

use super::Result;
use super::iri::Prefixes;
use super::scan::Scanner;
use super::structure::{Keyword, Parser, Token, Tokens};
use crate::model::Ontology;

pub(crate) fn read(
    text: &str,
    document: u32,
    base: &str,
    ontology: &mut Ontology,
    budget: &Budget,
) -> Result<()> {
    let lexer = Lexer::new(Scanner::new(text), document, base, Prefixes::standard())?;
    let mut parser = Parser::new(lexer, document, ontology, budget);
    while parser.eat(Token::Open(Keyword::Prefix))? {
        parser.tokens.prefix_declaration()?;
        parser.expect(Token::Close, Lexer::CLOSE)?;
    }
    parser.expect(Token::Open(Keyword::Ontology), "`Prefix(` or `Ontology(`")?;
    let (iri, version_iri) = (parser.tokens.optional_iri()?, parser.tokens.optional_iri()?);
    parser.tokens.prefixes.default_to(iri.as_deref().unwrap_or(base));

    let header = &mut parser.ontology.documents[document as usize];
    header.iri = iri;
    header.version_iri = version_iri;
    header.prefixes = std::mem::take(&mut parser.tokens.prefixes.declared);
    let declarations = parser.ontology.declarations.len();
    parser.contents()?;
    parser.tokens.check_names(&parser.ontology.declarations[declarations..])
}

/// Reads the axioms that start at `scanner` in a document of another syntax, and returns where they end.
pub(super) fn read_embedded<'a>(
    (scanner, document, base): (Scanner<'a>, u32, &'a str),
    prefixes: &mut Prefixes,
    ontology: &mut Ontology,
    budget: &Budget,
) -> Result<Scanner<'a>> {
    let lexer = Lexer::new(scanner, document, base, std::mem::take(prefixes))?;
    let mut parser = Parser::new(lexer, document, ontology, budget);
    if !matches!(parser.tokens.token(), Token::Open(_)) {
        return Err(parser.unexpected("an axiom"));
    }
    parser.items()?;
    *prefixes = std::mem::take(&mut parser.tokens.prefixes);
    Ok(parser.tokens.rewind())
}
