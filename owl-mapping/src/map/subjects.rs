//! The sets whose inclusions make up hierarchies, types and property values.

use relowl_reasoner::{Constraint, Term, Type};

use super::{Mapped, Mapping};
use crate::model::{Class, DataProperty, Individual, Name, Property};

/// A set of objects that a question is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    Class(Class),
    /// Their intersection.
    Both(Class, Class),
    /// Its singleton.
    Individual(Individual),
    /// `R ⋈ F`, where all properties share a set `F` of which nothing is known but that it is not empty.
    /// `R ⊑ S` follows just if `R ⋈ F ⊑ S ⋈ F` does, and `R` is the top property just if `R ⋈ F` is everything.
    Property(Property),
    /// The objects that have a value of the property.
    HasObject(Name),
    HasData(DataProperty),
    /// A new set of which nothing is known but that it has all the individual's values of the property.
    /// So another individual is in it just if it follows that it is such a value.
    ValuesOf(Individual, Name),
}

impl Subject {
    pub const EVERYTHING: Self = Self::named(Name::THING);

    pub const fn named(class: Name) -> Self {
        Self::Class(Class::Named(class))
    }
}

impl Mapping<'_> {
    pub fn subject(&mut self, subject: Subject) -> Mapped {
        Ok(match subject {
            Subject::Class(class) => self.class(class)?,
            Subject::Both(one, other) => {
                let both = [self.class(one)?, self.class(other)?];
                self.and(&both)
            }
            Subject::Individual(individual) => self.nominal(individual),
            Subject::Property(property) => {
                let end = self.shared_end();
                self.along(&[property], end)
            }
            Subject::HasObject(property) => {
                let relation = self.property(Property::named(property));
                self.has_any(relation)
            }
            Subject::HasData(property) => {
                let relation = self.data_property(property);
                self.has_any(relation)
            }
            Subject::ValuesOf(individual, property) => {
                let values = self.problem.terms.variable(Type::SET);
                let relation = self.property(Property::named(property));
                let (element, within) = (self.individual(individual), self.only(relation, values));
                self.add(Constraint::Member(element, within));
                values
            }
        })
    }

    fn shared_end(&mut self) -> Term {
        self.shared_end.unwrap_or_else(|| {
            let [member, end] = [Type::ATOM, Type::SET].map(|of_type| self.problem.terms.variable(of_type));
            self.add(Constraint::Member(member, end));
            *self.shared_end.insert(end)
        })
    }
}
