//! Class expressions, property expressions and data ranges.

use super::{Keyword, Parser, Token, Tokens};
use crate::model::{Bound, Class, EntityKind, Expression, Name, Property, Range, RangeExpression};
use crate::read::{ReadError, Result, parse_cardinality};

impl<T: Tokens> Parser<'_, T> {
    pub(super) fn class(&mut self) -> Result<Class> {
        match self.tokens.token() {
            Token::Open(keyword) => {
                let expression = self.nested(|parser, offset| parser.class_operands(keyword, offset))?;
                Ok(self.ontology.add_class(expression))
            }
            _ => self.name(Some(EntityKind::Class), "a class expression").map(Class::Named),
        }
    }

    pub(super) fn property(&mut self) -> Result<Property> {
        match self.tokens.token() {
            Token::Open(Keyword::ObjectInverseOf) => {
                self.nested(|parser, _| Ok(parser.property()?.inverted()))
            }
            _ => self.entity(EntityKind::ObjectProperty).map(Property::named),
        }
    }

    pub(super) fn range(&mut self) -> Result<Range> {
        match self.tokens.token() {
            Token::Open(keyword) => {
                let expression = self.nested(|parser, offset| parser.range_operands(keyword, offset))?;
                Ok(self.ontology.add_range(expression))
            }
            _ => self.name(Some(EntityKind::Datatype), "a data range").map(Range::Named),
        }
    }

    /// Reads the construct that opens here. `operands` is given the construct's offset.
    pub(super) fn nested<R>(&mut self, operands: impl FnOnce(&mut Self, usize) -> Result<R>) -> Result<R> {
        let offset = self.tokens.offset();
        self.pace.descend(offset)?;
        self.tokens.advance()?;
        let result = operands(self, offset)?;
        self.close()?;
        self.pace.ascend();
        Ok(result)
    }

    fn class_operands(&mut self, keyword: Keyword, offset: usize) -> Result<Expression> {
        use Keyword as K;
        match keyword {
            K::ObjectIntersectionOf => self.list(Self::class).map(Expression::And),
            K::ObjectUnionOf => self.list(Self::class).map(Expression::Or),
            K::ObjectComplementOf => self.class().map(Expression::Not),
            K::ObjectOneOf => self.list(Self::individual).map(Expression::OneOf),
            K::ObjectSomeValuesFrom => Ok(Expression::Some(self.property()?, self.class()?)),
            K::ObjectAllValuesFrom => Ok(Expression::All(self.property()?, self.class()?)),
            K::ObjectHasValue => Ok(Expression::HasValue(self.property()?, self.individual()?)),
            K::ObjectHasSelf => self.property().map(Expression::HasSelf),
            K::ObjectMinCardinality => self.cardinality(Bound::Min),
            K::ObjectMaxCardinality => self.cardinality(Bound::Max),
            K::ObjectExactCardinality => self.cardinality(Bound::Exact),
            K::DataSomeValuesFrom => Ok(Expression::DataSome(self.data_property()?, self.unary_range()?)),
            K::DataAllValuesFrom => Ok(Expression::DataAll(self.data_property()?, self.unary_range()?)),
            K::DataHasValue => Ok(Expression::DataHasValue(self.data_property()?, self.literal()?)),
            K::DataMinCardinality => self.data_cardinality(Bound::Min),
            K::DataMaxCardinality => self.data_cardinality(Bound::Max),
            K::DataExactCardinality => self.data_cardinality(Bound::Exact),
            _ => Err(ReadError::expected(offset, "a class expression", Some(&format!("{keyword:?}")))),
        }
    }

    fn cardinality(&mut self, bound: Bound) -> Result<Expression> {
        let (number, property) = (self.number()?, self.property()?);
        let filler = if self.at_close() { Class::Named(Name::THING) } else { self.class()? };
        Ok(Expression::Cardinality(bound, number, property, filler))
    }

    fn data_cardinality(&mut self, bound: Bound) -> Result<Expression> {
        let (number, property) = (self.number()?, self.data_property()?);
        let filler = if self.at_close() { Range::Named(Name::LITERAL) } else { self.range()? };
        Ok(Expression::DataCardinality(bound, number, property, filler))
    }

    fn number(&mut self) -> Result<u64> {
        if self.tokens.token() != Token::Word {
            return Err(self.unexpected("a number"));
        }
        let number = parse_cardinality(self.tokens.text(), self.tokens.offset())?;
        self.tokens.advance()?;
        Ok(number)
    }

    /// The range of a data quantifier. More properties before it mark the axiom to be left out.
    fn unary_range(&mut self) -> Result<Range> {
        loop {
            let token = self.tokens.token();
            if !self.eat(Token::Name(Some(EntityKind::DataProperty)))? {
                let range = self.range()?;
                if self.at_close() || token != Token::Name(None) {
                    return Ok(range);
                }
            }
            self.has_nary_range = true;
        }
    }

    fn range_operands(&mut self, keyword: Keyword, offset: usize) -> Result<RangeExpression> {
        match keyword {
            Keyword::DataIntersectionOf => self.list(Self::range).map(RangeExpression::And),
            Keyword::DataUnionOf => self.list(Self::range).map(RangeExpression::Or),
            Keyword::DataComplementOf => self.range().map(RangeExpression::Not),
            Keyword::DataOneOf => self.list(Self::literal).map(RangeExpression::OneOf),
            Keyword::DatatypeRestriction => Ok(RangeExpression::Restriction(
                self.entity(EntityKind::Datatype)?,
                self.list(|parser| Ok((parser.name(None, "a facet")?, parser.literal()?)))?,
            )),
            _ => Err(ReadError::expected(offset, "a data range", Some(&format!("{keyword:?}")))),
        }
    }
}
