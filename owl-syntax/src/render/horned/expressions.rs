//! Class expressions and data ranges.

use horned_owl::model::{self as h, RcStr};
use horned_owl::vocab::Facet;

use super::{Converter, Result, unwritable};
use crate::model::{Bound, Class, Expression, LiteralId, Name, Range, RangeExpression};

/// horned-owl's expressions are trees, so one that RDF shares is copied. This bounds the copies.
const MOST_EXPRESSIONS: usize = 1 << 22;

impl Converter<'_> {
    pub(super) fn class(&mut self, class: Class) -> Result<h::ClassExpression<RcStr>> {
        use h::ClassExpression as E;
        let id = match class {
            Class::Named(name) => return Ok(E::Class(self.named(name))),
            Class::Expression(id) => id,
        };
        self.count_expression()?;
        Ok(match self.ontology[id] {
            Expression::And(ref all) => E::ObjectIntersectionOf(self.each(all, Self::class)?),
            Expression::Or(ref all) => E::ObjectUnionOf(self.each(all, Self::class)?),
            Expression::Not(class) => E::ObjectComplementOf(self.class(class)?.into()),
            Expression::OneOf(ref all) => E::ObjectOneOf(self.all(all, Self::individual)),
            Expression::Some(r, class) => {
                E::ObjectSomeValuesFrom { ope: self.property(r), bce: self.class(class)?.into() }
            }
            Expression::All(r, class) => {
                E::ObjectAllValuesFrom { ope: self.property(r), bce: self.class(class)?.into() }
            }
            Expression::HasValue(r, a) => E::ObjectHasValue { ope: self.property(r), i: self.individual(a) },
            Expression::HasSelf(r) => E::ObjectHasSelf(self.property(r)),
            Expression::Cardinality(bound, n, r, class) => {
                let (n, ope, bce) = (number(n)?, self.property(r), self.class(class)?.into());
                match bound {
                    Bound::Min => E::ObjectMinCardinality { n, ope, bce },
                    Bound::Max => E::ObjectMaxCardinality { n, ope, bce },
                    Bound::Exact => E::ObjectExactCardinality { n, ope, bce },
                }
            }
            Expression::DataSome(d, range) => {
                E::DataSomeValuesFrom { dp: self.named(d), dr: self.range(range)? }
            }
            Expression::DataAll(d, range) => {
                E::DataAllValuesFrom { dp: self.named(d), dr: self.range(range)? }
            }
            Expression::DataHasValue(d, value) => {
                E::DataHasValue { dp: self.named(d), l: self.literal(value) }
            }
            Expression::DataCardinality(bound, n, d, range) => {
                let (n, dp, dr) = (number(n)?, self.named(d), self.range(range)?);
                match bound {
                    Bound::Min => E::DataMinCardinality { n, dp, dr },
                    Bound::Max => E::DataMaxCardinality { n, dp, dr },
                    Bound::Exact => E::DataExactCardinality { n, dp, dr },
                }
            }
        })
    }

    pub(super) fn range(&mut self, range: Range) -> Result<h::DataRange<RcStr>> {
        use h::DataRange as R;
        let id = match range {
            Range::Named(name) => return Ok(R::Datatype(self.named(name))),
            Range::Expression(id) => id,
        };
        self.count_expression()?;
        Ok(match self.ontology[id] {
            RangeExpression::And(ref all) => R::DataIntersectionOf(self.each(all, Self::range)?),
            RangeExpression::Or(ref all) => R::DataUnionOf(self.each(all, Self::range)?),
            RangeExpression::Not(range) => R::DataComplementOf(self.range(range)?.into()),
            RangeExpression::OneOf(ref all) => R::DataOneOf(self.all(all, Self::literal)),
            RangeExpression::Restriction(datatype, ref facets) => {
                R::DatatypeRestriction(self.named(datatype), self.each(facets, Self::facet)?)
            }
        })
    }

    fn facet(&mut self, (facet, value): (Name, LiteralId)) -> Result<h::FacetRestriction<RcStr>> {
        let iri = &self.ontology.names[facet];
        let f = Facet::try_from(iri).map_err(|_| unwritable(format!("horned-owl has no facet <{iri}>")))?;
        Ok(h::FacetRestriction { f, l: self.literal(value) })
    }

    fn count_expression(&mut self) -> Result<()> {
        self.expressions += 1;
        if self.expressions > MOST_EXPRESSIONS {
            return Err(unwritable(format!("the axioms unfold to more than {MOST_EXPRESSIONS} expressions")));
        }
        Ok(())
    }
}

fn number(n: u64) -> Result<u32> {
    u32::try_from(n).map_err(|_| unwritable(format!("the cardinality {n} is too large for horned-owl")))
}
