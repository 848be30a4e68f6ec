//! Class expressions and data ranges, each built once however many axioms share its node.

use foldhash::HashMap;

use super::findings::{Code, Fault, Result};
use super::infer::Sort;
use super::reserved::Usage;
use super::traits::Traits;
use super::{Role, Translator};
use crate::model::{Class, Expression, LiteralId, MAX_NESTING, Name, Range, RangeExpression};
use crate::read::rdf::graph::Term;

pub(super) const CLASS_CONSTRUCTORS: [Name; 6] = [
    Name::INTERSECTION_OF,
    Name::UNION_OF,
    Name::COMPLEMENT_OF,
    Name::ONE_OF,
    Name::ON_PROPERTY,
    Name::ON_PROPERTIES,
];

const RANGE_CONSTRUCTORS: [Name; 6] = [
    Name::INTERSECTION_OF,
    Name::UNION_OF,
    Name::COMPLEMENT_OF,
    Name::DATATYPE_COMPLEMENT_OF,
    Name::ONE_OF,
    Name::ON_DATATYPE,
];

/// For each blank node that was reached: `None` while it is being built, then the outcome with its height.
pub(super) type Memo<T> = HashMap<Name, Option<Result<(T, usize)>>>;

impl Translator<'_> {
    #[inline]
    pub(super) fn class(&mut self, term: Term) -> Result<Class> {
        let Some(node) = term.node() else { return Err(self.wrong_kind(term, "a class")) };
        let traits = self.traits[node];
        if traits.has(Traits::BLANK) {
            return self.memoized(node, |this| &mut this.classes, Self::blank_class);
        }
        if traits.has(Traits::DATATYPE) && !traits.has(Traits::CLASS) {
            return Err(self.wrong_kind(term, "a class"));
        }
        self.check_known(node, Usage::Operand);
        Ok(Class::Named(if node == Name::RESOURCE { Name::THING } else { node }))
    }

    pub(super) fn range(&mut self, term: Term) -> Result<Range> {
        match term.node() {
            Some(Name::RESOURCE | Name::THING) => Ok(Range::Named(Name::LITERAL)),
            Some(node) if self.traits[node].has(Traits::BLANK) => {
                self.memoized(node, |this| &mut this.ranges, Self::blank_range)
            }
            Some(node) if self.sort_of_set(term) != Some(Sort::Object) => {
                self.check_known(node, Usage::Operand);
                Ok(Range::Named(node))
            }
            _ => Err(self.wrong_kind(term, "a data range")),
        }
    }

    fn memoized<T: Copy>(
        &mut self,
        node: Name,
        memo: fn(&mut Self) -> &mut Memo<T>,
        build: fn(&mut Self, Name) -> Result<T>,
    ) -> Result<T> {
        let outcome = match memo(self).get(&node).cloned() {
            Some(Some(outcome)) => outcome,
            Some(None) => Err(self.malformed(node, "expression", "contains itself")),
            None if self.depth == MAX_NESTING => Err(Fault::TooDeep),
            None => {
                memo(self).insert(node, None);
                let siblings = std::mem::take(&mut self.height);
                self.depth += 1;
                let built = self.step().and_then(|()| build(self, node));
                let built = built.and_then(|built| self.check_rest(node, "expression").map(|()| built));
                self.depth -= 1;
                let height = std::mem::replace(&mut self.height, siblings) + 1;
                let outcome =
                    built.map(|built| (built, height)).inspect_err(|_| self.structure.consume_all(node));
                memo(self).insert(node, Some(outcome.clone()));
                outcome
            }
        };
        let (built, height) = outcome?;
        self.height = self.height.max(height);
        if height > MAX_NESTING { Err(Fault::TooDeep) } else { Ok(built) }
    }

    fn blank_class(&mut self, node: Name) -> Result<Class> {
        match self.choice(node, "class", &CLASS_CONSTRUCTORS)? {
            Some(constructor) => {
                let what = if constructor == Name::ON_PROPERTY { "restriction" } else { "class" };
                let operand = self.required(node, what, constructor)?;
                self.construct_class(node, constructor, operand)
            }
            None if self.sort_of_set(node.into()) == Some(Sort::Data) => {
                Err(Fault::Skip(Code::WrongKind, "a data range stands where a class is needed".into()))
            }
            None if self.structure.peek(node, Name::FIRST).is_some() => Err(self.wrong_kind(node, "a class")),
            None if self.structure.of(node).next().is_some() => {
                Err(self.malformed(node, "restriction", "has no owl:onProperty"))
            }
            // OWL 1 has classes with neither name nor definition. To show that one exists is another problem.
            None if self.traits[node].has(Traits::CLASS) && self.role == Role::Premise => {
                Ok(Class::Named(node))
            }
            None => Err(self.malformed(node, "blank class", "has no definition")),
        }
    }

    pub(super) fn construct_class(&mut self, node: Name, constructor: Name, operand: Term) -> Result<Class> {
        let expression = match constructor {
            Name::COMPLEMENT_OF => Expression::Not(self.class(operand)?),
            Name::ONE_OF => match self.list(operand, Self::individual)? {
                members if members.is_empty() => return Ok(Class::Named(Name::NOTHING)),
                members => Expression::OneOf(members.into()),
            },
            Name::INTERSECTION_OF | Name::UNION_OF => {
                let members = self.list(operand, Self::class)?;
                match (constructor, &members[..]) {
                    (_, &[only]) => return Ok(only),
                    (Name::UNION_OF, []) => return Ok(Class::Named(Name::NOTHING)),
                    (Name::UNION_OF, _) => Expression::Or(members.into()),
                    (_, []) => return Ok(Class::Named(Name::THING)),
                    _ => Expression::And(members.into()),
                }
            }
            Name::ON_PROPERTIES => match self.list(operand, |_, member| Ok(member))?[..] {
                [only] => self.restriction(node, only)?,
                _ => {
                    return Err(self.malformed(node, "restriction", "needs a data range of several columns"));
                }
            },
            _ => self.restriction(node, operand)?,
        };
        Ok(*self.shared.entry(expression).or_insert_with_key(|new| self.ontology.add_class(new.clone())))
    }

    fn blank_range(&mut self, node: Name) -> Result<Range> {
        match self.choice(node, "data range", &RANGE_CONSTRUCTORS)? {
            Some(constructor) => {
                let operand = self.required(node, "data range", constructor)?;
                self.construct_range(node, constructor, operand)
            }
            None if self.sort_of_set(node.into()) == Some(Sort::Object) => {
                Err(Fault::Skip(Code::WrongKind, "a class stands where a data range is needed".into()))
            }
            None => Err(self.malformed(node, "data range", "has no definition")),
        }
    }

    pub(super) fn construct_range(&mut self, node: Name, constructor: Name, operand: Term) -> Result<Range> {
        let everything = Range::Named(Name::LITERAL);
        let expression = match constructor {
            Name::ONE_OF => match self.list(operand, Self::literal)? {
                members if members.is_empty() => RangeExpression::Not(everything),
                members => RangeExpression::OneOf(members.into()),
            },
            Name::INTERSECTION_OF | Name::UNION_OF => {
                let members = self.list(operand, Self::range)?;
                match (constructor, &members[..]) {
                    (_, &[only]) => return Ok(only),
                    (Name::UNION_OF, []) => RangeExpression::Not(everything),
                    (Name::UNION_OF, _) => RangeExpression::Or(members.into()),
                    (_, []) => return Ok(everything),
                    _ => RangeExpression::And(members.into()),
                }
            }
            Name::ON_DATATYPE => {
                let Range::Named(datatype) = self.range(operand)? else {
                    return Err(self.wrong_kind(operand, "a named datatype"));
                };
                match self.restricting_facets(node)? {
                    facets if facets.is_empty() => return Ok(Range::Named(datatype)),
                    facets => RangeExpression::Restriction(datatype, facets.into()),
                }
            }
            _ => RangeExpression::Not(self.range(operand)?),
        };
        Ok(self.ontology.add_range(expression))
    }

    /// The facets in the node's list, and those that drafts of OWL 2 put on the node itself.
    fn restricting_facets(&mut self, node: Name) -> Result<Vec<(Name, LiteralId)>> {
        let mut facets = self.facets(node)?;
        if let Some(list) = self.part(node, "data range", Name::WITH_RESTRICTIONS)? {
            for member in self.list(list, Self::individual)? {
                match self.facets(member)? {
                    more if more.is_empty() => {
                        return Err(self.malformed(node, "data range", "has an unknown facet"));
                    }
                    more => facets.extend(more),
                }
            }
        }
        Ok(facets)
    }

    fn facets(&self, node: Name) -> Result<Vec<(Name, LiteralId)>> {
        self.check_damage(node, "data range")?;
        let entries = self.structure.of(node).filter(|entry| self.traits[entry.predicate].has(Traits::FACET));
        let facets = entries.map(|entry| {
            entry.is_consumed.set(true);
            let value = entry.object.literal().ok_or_else(|| self.wrong_kind(entry.object, "a literal"))?;
            Ok((entry.predicate, value))
        });
        facets.collect()
    }
}
