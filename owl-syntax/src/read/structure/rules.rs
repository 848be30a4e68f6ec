//! DL-safe SWRL rules, as the OWL API writes them.

use super::{Keyword, Parser, Token, Tokens};
use crate::model::{Argument, Rule, RuleAtom};
use crate::read::{ReadError, Result};

impl<T: Tokens> Parser<'_, T> {
    pub(super) fn rule(&mut self) -> Result<Rule> {
        Ok(Rule { body: self.atoms(Keyword::Body, "`Body`")?, head: self.atoms(Keyword::Head, "`Head`")? })
    }

    fn atoms(&mut self, part: Keyword, expected: &str) -> Result<Vec<RuleAtom>> {
        self.expect(Token::Open(part), expected)?;
        let atoms = self.list(Self::atom)?;
        self.close()?;
        Ok(atoms.into())
    }

    fn atom(&mut self) -> Result<RuleAtom> {
        let Token::Open(keyword) = self.tokens.token() else { return Err(self.unexpected("a rule atom")) };
        self.nested(|parser, offset| parser.atom_operands(keyword, offset))
    }

    fn atom_operands(&mut self, keyword: Keyword, offset: usize) -> Result<RuleAtom> {
        use Keyword as K;
        Ok(match keyword {
            K::ClassAtom => RuleAtom::Class(self.class()?, self.object()?),
            K::DataRangeAtom => RuleAtom::Range(self.range()?, self.value()?),
            K::ObjectPropertyAtom => RuleAtom::Property(self.property()?, self.object()?, self.object()?),
            K::DataPropertyAtom => {
                RuleAtom::DataProperty(self.data_property()?, self.object()?, self.value()?)
            }
            K::SameIndividualAtom => RuleAtom::Same(self.object()?, self.object()?),
            K::DifferentIndividualsAtom => RuleAtom::Different(self.object()?, self.object()?),
            K::BuiltInAtom => {
                RuleAtom::BuiltIn(self.name(None, "a built-in")?, self.list(Self::any_argument)?.into())
            }
            _ => return Err(ReadError::expected(offset, "a rule atom", Some(&format!("{keyword:?}")))),
        })
    }

    fn any_argument(&mut self) -> Result<Argument> {
        if self.tokens.token() == Token::Literal { self.value() } else { self.object() }
    }

    fn object(&mut self) -> Result<Argument> {
        self.variable()?.map_or_else(|| self.individual().map(Argument::Individual), Ok)
    }

    fn value(&mut self) -> Result<Argument> {
        self.variable()?.map_or_else(|| self.literal().map(Argument::Literal), Ok)
    }

    fn variable(&mut self) -> Result<Option<Argument>> {
        if !self.eat(Token::Open(Keyword::Variable))? {
            return Ok(None);
        }
        let name = self.name(None, "the IRI of a variable")?;
        self.close()?;
        Ok(Some(Argument::Variable(name)))
    }
}
