//! Class expressions and data ranges.

use super::Parser;
use super::lexer::{Kind, Lexer};
use super::sorts::{Role, Sort};
use super::terms::is_literal;
use crate::model::{Bound, Class, Expression, LiteralId, Name, Range, RangeExpression};
use crate::read::{Result, parse_cardinality};

/// The words that can follow the property of a restriction.
const QUANTIFIERS: &[&str] = &["some", "only", "value", "Self", "min", "max", "exactly"];
const CONJUNCTIONS: &[&str] = &["and", "that"];

impl Parser<'_> {
    pub(super) fn class(&mut self) -> Result<Class> {
        let conjunction = |parser: &mut Self| {
            parser.chain(CONJUNCTIONS, Self::primary, |parser, all| {
                parser.ontology.add_class(Expression::And(all))
            })
        };
        self.chain(&["or"], conjunction, |parser, all| parser.ontology.add_class(Expression::Or(all)))
    }

    pub(super) fn range(&mut self) -> Result<Range> {
        let conjunction = |parser: &mut Self| {
            let join = |parser: &mut Self, all| parser.ontology.add_range(RangeExpression::And(all));
            parser.chain(CONJUNCTIONS, Self::data_primary, join)
        };
        self.chain(&["or"], conjunction, |parser, all| parser.ontology.add_range(RangeExpression::Or(all)))
    }

    /// One operand, or several with an operator between them, which `join` combines.
    fn chain<T>(
        &mut self,
        operator: &[&str],
        operand: impl Fn(&mut Self) -> Result<T>,
        join: impl FnOnce(&mut Self, Box<[T]>) -> T,
    ) -> Result<T> {
        let first = operand(self)?;
        if !self.lexer.is_any(operator) {
            return Ok(first);
        }
        let mut all = vec![first];
        while self.lexer.is_any(operator) {
            self.pace.step()?;
            self.lexer.advance()?;
            all.push(operand(self)?);
        }
        Ok(join(self, all.into()))
    }

    /// Parentheses count as a level of nesting, and the restriction just inside them does not count again.
    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.pace.descend(self.lexer.offset)?;
        let result = inner(self)?;
        self.pace.ascend();
        Ok(result)
    }

    fn enclosed<T>(&mut self, close: &str, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.lexer.advance()?;
        let result = inner(self)?;
        self.lexer.expect(close)?;
        Ok(result)
    }

    fn members<T>(&mut self, member: impl FnMut(&mut Self) -> Result<T>) -> Result<Box<[T]>> {
        self.enclosed(
            "}",
            |parser| if parser.lexer.is("}") { Ok([].into()) } else { parser.separated(member) },
        )
    }

    /// The operand of `not` or of a restriction.
    fn filler(&mut self) -> Result<Class> {
        if self.lexer.is("(") { self.primary() } else { self.nested(Self::primary) }
    }

    pub(super) fn primary(&mut self) -> Result<Class> {
        let expression = if self.lexer.is("(") {
            return self.nested(|parser| parser.enclosed(")", Self::class));
        } else if self.lexer.is("{") {
            Expression::OneOf(self.members(Self::individual)?)
        } else if self.lexer.eat("not")? {
            Expression::Not(self.filler()?)
        } else if self.at_inverse()? {
            self.object_restriction()?
        } else if self.lexer.is_name() && self.lexer.following()?.is_any(QUANTIFIERS) {
            match self.restriction_sort()? {
                Sort::Object => self.object_restriction()?,
                Sort::Data => self.data_restriction()?,
            }
        } else {
            return self.sorted_name(Role::Type, Sort::Object).map(Class::Named);
        };
        Ok(self.ontology.add_class(expression))
    }

    fn restriction_sort(&mut self) -> Result<Sort> {
        if let Some(sort) = self.property_sort()? {
            return Ok(sort);
        }
        let quantifier = self.lexer.following()?;
        let mut filler = quantifier.following()?;
        if quantifier.is("value") {
            return Ok(if self.is_value(&filler) { Sort::Data } else { Sort::Object });
        } else if quantifier.is_any(&["min", "max", "exactly"]) {
            filler.advance()?;
        }
        if quantifier.is("Self") || !starts_primary(&filler) {
            return Ok(Sort::Object);
        }
        let property = (Role::Property, self.name_at(&{ self.lexer })?);
        self.primary_sort(filler, vec![property])
    }

    /// Looks through the primary that starts at `token` for the first thing that shows its sort.
    ///
    /// If nothing does, its names are grouped with those in `open`.
    pub(super) fn primary_sort(&mut self, mut token: Lexer<'_>, mut open: Vec<(Role, Name)>) -> Result<Sort> {
        let mut depth = 0_usize;
        loop {
            self.pace.step()?;
            let next = token.following()?;
            if token.is("(") {
                depth += 1;
            } else if token.is("{") {
                return Ok(if self.is_value(&next) { Sort::Data } else { Sort::Object });
            } else if token.is(")") && depth > 0 {
                depth -= 1;
            } else if !token.is_name() || token.is("inverse") || next.is_any(QUANTIFIERS) {
                return Ok(Sort::Object);
            } else if next.is("[") {
                return Ok(Sort::Data);
            } else if !token.is_any(&["not", "and", "or", "that"]) {
                let name = self.type_at(&token)?;
                if let Some(sort) = self.sort_of(Role::Type, name) {
                    return Ok(sort);
                }
                open.push((Role::Type, name));
            }
            if depth == 0 && !token.is("not") {
                self.sorts.group(open);
                return Ok(Sort::Object);
            }
            token = next;
        }
    }

    fn object_restriction(&mut self) -> Result<Expression> {
        let property = self.property()?;
        Ok(if self.lexer.eat("some")? {
            if self.lexer.eat("Self")? {
                Expression::HasSelf(property)
            } else {
                Expression::Some(property, self.filler()?)
            }
        } else if self.lexer.eat("only")? {
            Expression::All(property, self.filler()?)
        } else if self.lexer.eat("value")? {
            Expression::HasValue(property, self.individual()?)
        } else if self.lexer.eat("Self")? {
            Expression::HasSelf(property)
        } else {
            let (bound, number) = self.bound()?;
            let filler = if starts_primary(&self.lexer) { self.filler()? } else { Class::Named(Name::THING) };
            Expression::Cardinality(bound, number, property, filler)
        })
    }

    fn data_restriction(&mut self) -> Result<Expression> {
        let property = self.data_property()?;
        Ok(if self.lexer.eat("some")? {
            Expression::DataSome(property, self.data_primary()?)
        } else if self.lexer.eat("only")? {
            Expression::DataAll(property, self.data_primary()?)
        } else if self.lexer.eat("value")? {
            Expression::DataHasValue(property, self.literal()?)
        } else {
            let (bound, number) = self.bound()?;
            let filler =
                if starts_primary(&self.lexer) { self.data_primary()? } else { Range::Named(Name::LITERAL) };
            Expression::DataCardinality(bound, number, property, filler)
        })
    }

    fn bound(&mut self) -> Result<(Bound, u64)> {
        let bounds = [("min", Bound::Min), ("max", Bound::Max), ("exactly", Bound::Exact)];
        let Some((_, bound)) = bounds.into_iter().find(|(word, _)| self.lexer.is(word)) else {
            return Err(self.lexer.unexpected("`some`, `only`, `value`, `min`, `max` or `exactly`"));
        };
        self.lexer.advance()?;
        if self.lexer.kind != Kind::Word {
            return Err(self.lexer.unexpected("a number"));
        }
        let offset = self.lexer.offset;
        Ok((bound, parse_cardinality(self.lexer.advance()?, offset)?))
    }

    pub(super) fn data_primary(&mut self) -> Result<Range> {
        let expression = if self.lexer.is("(") {
            return self.nested(|parser| parser.enclosed(")", Self::range));
        } else if self.lexer.is("{") {
            RangeExpression::OneOf(self.members(Self::literal)?)
        } else if self.lexer.eat("not")? {
            RangeExpression::Not(self.nested(Self::data_primary)?)
        } else {
            let datatype = self.sorted_name(Role::Type, Sort::Data)?;
            if !self.lexer.is("[") {
                return Ok(Range::Named(datatype));
            }
            RangeExpression::Restriction(
                datatype,
                self.enclosed("]", |parser| parser.separated(Self::facet))?,
            )
        };
        Ok(self.ontology.add_range(expression))
    }

    fn facet(&mut self) -> Result<(Name, LiteralId)> {
        let facet = match self.lexer.text {
            ">=" | "≥" => "xsd:minInclusive".to_owned(),
            ">" => "xsd:minExclusive".to_owned(),
            "<=" | "≤" => "xsd:maxInclusive".to_owned(),
            "<" => "xsd:maxExclusive".to_owned(),
            "langRange" | "langPattern" => "rdf:langRange".to_owned(),
            _ if !self.lexer.is_name() || is_literal(&self.lexer) => {
                return Err(self.lexer.unexpected("a facet"));
            }
            word if self.lexer.kind == Kind::Word && !word.contains(':') => format!("xsd:{word}"),
            _ => return Ok((self.name()?, self.literal()?)),
        };
        let facet = self.prefixes.intern(&facet, self.lexer.offset, &mut self.ontology.names)?;
        self.lexer.advance()?;
        Ok((facet, self.literal()?))
    }
}

fn starts_primary(token: &Lexer<'_>) -> bool {
    let is_operator = token.is("or") || token.is_any(CONJUNCTIONS);
    token.is_any(&["(", "{"]) || token.is_name() && !is_operator && !token.ends_section()
}
