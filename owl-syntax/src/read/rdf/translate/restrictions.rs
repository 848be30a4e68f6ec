//! Restrictions on object and data properties.

use super::Translator;
use super::findings::Result;
use super::infer::Sort;
use crate::model::{Bound, Class, Expression, MAX_CARDINALITY, Name, Range};
use crate::read::rdf::graph::Term;

const WHAT: &str = "restriction";

const FORMS: [Name; 10] = [
    Name::SOME_VALUES_FROM,
    Name::ALL_VALUES_FROM,
    Name::HAS_VALUE,
    Name::HAS_SELF,
    Name::MIN_CARDINALITY,
    Name::MAX_CARDINALITY,
    Name::CARDINALITY,
    Name::MIN_QUALIFIED_CARDINALITY,
    Name::MAX_QUALIFIED_CARDINALITY,
    Name::QUALIFIED_CARDINALITY,
];

impl Translator<'_> {
    pub(super) fn restriction(&mut self, node: Name, property: Term) -> Result<Expression> {
        self.check_damage(node, WHAT)?;
        let restriction = self.quantified(node, property)?;
        self.check_rest(node, WHAT).map(|()| restriction)
    }

    fn quantified(&mut self, node: Name, property: Term) -> Result<Expression> {
        let Some(form) = self.choice(node, WHAT, &FORMS)? else {
            return Err(self.malformed(node, WHAT, "has no filler, value or number"));
        };
        let operand = self.required(node, WHAT, form)?;
        // An editor that changes a cardinality to a quantifier may leave the same class behind as a qualifier.
        if matches!(form, Name::SOME_VALUES_FROM | Name::ALL_VALUES_FROM) {
            let repeats = self.structure.of(node).filter(|entry| entry.object == operand);
            repeats
                .filter(|entry| matches!(entry.predicate, Name::ON_CLASS | Name::ON_DATA_RANGE))
                .for_each(|entry| entry.is_consumed.set(true));
        }
        let sort = self.sort_of_property(property, self.sort_of_restriction(node))?;
        Ok(match (form, sort) {
            (Name::SOME_VALUES_FROM, Sort::Object) => {
                Expression::Some(self.property(property)?, self.class(operand)?)
            }
            (Name::ALL_VALUES_FROM, Sort::Object) => {
                Expression::All(self.property(property)?, self.class(operand)?)
            }
            (Name::SOME_VALUES_FROM, Sort::Data) => {
                Expression::DataSome(self.data_property(property)?, self.range(operand)?)
            }
            (Name::ALL_VALUES_FROM, Sort::Data) => {
                Expression::DataAll(self.data_property(property)?, self.range(operand)?)
            }
            _ => return self.other_restriction(node, property, sort, form, operand),
        })
    }

    fn other_restriction(
        &mut self,
        node: Name,
        property: Term,
        sort: Sort,
        form: Name,
        operand: Term,
    ) -> Result<Expression> {
        let bound = match (form, sort) {
            (Name::HAS_VALUE, Sort::Object) => {
                return Ok(Expression::HasValue(self.property(property)?, self.individual(operand)?));
            }
            (Name::HAS_VALUE, Sort::Data) => {
                return Ok(Expression::DataHasValue(self.data_property(property)?, self.literal(operand)?));
            }
            (Name::HAS_SELF, _) if matches!(self.lexical(operand), "true" | "1") => {
                return Ok(Expression::HasSelf(self.property(property)?));
            }
            (Name::HAS_SELF, _) => {
                return Err(self.malformed(node, WHAT, "has an owl:hasSelf that is not true"));
            }
            (Name::MIN_CARDINALITY | Name::MIN_QUALIFIED_CARDINALITY, _) => Bound::Min,
            (Name::MAX_CARDINALITY | Name::MAX_QUALIFIED_CARDINALITY, _) => Bound::Max,
            _ => Bound::Exact,
        };
        let Some(count) = count(self.lexical(operand)) else {
            let problem = format!(
                "counts {}, which is no whole number from 0 to {MAX_CARDINALITY}",
                self.show(operand)
            );
            return Err(self.malformed(node, WHAT, &problem));
        };
        // Drafts of OWL 2 qualified the plain cardinalities.
        let filler = match self.choice(node, WHAT, &[Name::ON_CLASS, Name::ON_DATA_RANGE])? {
            Some(qualifier) => self.part(node, WHAT, qualifier)?,
            None if form < Name::MIN_QUALIFIED_CARDINALITY => None,
            None => return Err(self.malformed(node, WHAT, "has neither owl:onClass nor owl:onDataRange")),
        };
        Ok(match sort {
            Sort::Object => {
                let filler = filler.map_or(Ok(Class::Named(Name::THING)), |filler| self.class(filler))?;
                Expression::Cardinality(bound, count, self.property(property)?, filler)
            }
            Sort::Data => {
                let filler = filler.map_or(Ok(Range::Named(Name::LITERAL)), |filler| self.range(filler))?;
                Expression::DataCardinality(bound, count, self.data_property(property)?, filler)
            }
        })
    }

    fn lexical(&self, term: Term) -> &str {
        term.literal().map_or("", |literal| self.ontology.literal(literal).lexical.trim())
    }
}

/// Files give a cardinality every numeric datatype, and often none.
fn count(lexical: &str) -> Option<u64> {
    let (whole, fraction) = lexical.split_once('.').unwrap_or((lexical, ""));
    let count = whole.parse::<i64>().ok().filter(|_| fraction.bytes().all(|digit| digit == b'0'))?;
    count.try_into().ok()
}
