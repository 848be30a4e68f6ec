//! From terms to the dense ids of elements, roles and sets.

use smallvec::SmallVec;

use super::program::Shape;
use super::{Compiler, Element, Role, Set, Unsupported, Why};
use crate::term::Operator;
use crate::{Term, Type};

impl Compiler<'_> {
    /// Gives every relation its role.
    pub(super) fn declare(&mut self) {
        for term in self.terms.iter() {
            let of_type = self.terms.type_of(term);
            let id = match (self.terms.operator(term), of_type) {
                (Operator::Variable, Type::RELATION | Type::VALUE_RELATION) => self.program.roles.add().0,
                (Operator::Empty, Type::RELATION | Type::VALUE_RELATION) => {
                    let role = self.program.roles.add();
                    self.empty_roles.push(role);
                    role.0
                }
                (Operator::Universe, Type::RELATION) => self.universal_role().0,
                _ => continue,
            };
            self.ids.set(term, id);
        }
    }

    pub(super) fn constant(&mut self, named: bool) -> Element {
        self.program.named.push(named);
        Element(self.program.named.len() as u32 - 1)
    }

    /// Every element will have an edge to one hub, so two steps lead from anywhere to anywhere.
    fn universal_role(&mut self) -> Role {
        let (universal, hub) = (self.program.roles.add(), self.program.roles.add());
        self.program.roles.include(&[hub, hub.transposed()], universal, Why::CALCULUS);
        self.hub = Some(hub);
        universal
    }

    /// A constant that no compiled constraint mentions gets no element: it could be any.
    pub(super) fn element(&mut self, term: Term) -> Result<Element, Unsupported> {
        let (operator @ (Operator::Variable | Operator::Name), Type::ATOM) =
            (self.terms.operator(term), self.terms.type_of(term))
        else {
            return Err(Unsupported);
        };
        Ok(self.ids.get(term).map(Element).unwrap_or_else(|| {
            let element = self.constant(operator == Operator::Name);
            self.ids.set(term, element.0);
            element
        }))
    }

    pub(super) fn value(&self, term: Term) -> Result<u32, Unsupported> {
        match self.terms.operator(term) {
            Operator::Value(index) => Ok(index),
            _ => Err(Unsupported),
        }
    }

    pub(super) fn role(&self, term: Term) -> Result<Role, Unsupported> {
        self.uses_hub.update(|uses| uses || self.terms.operator(term) == Operator::Universe);
        match (self.terms.operator(term), self.terms.type_of(term)) {
            (Operator::Transpose, Type::RELATION) => {
                Ok(self.role(self.terms.operands(term)[0])?.transposed())
            }
            (_, Type::RELATION | Type::VALUE_RELATION) => self.ids.get(term).map(Role).ok_or(Unsupported),
            _ => Err(Unsupported),
        }
    }

    pub(super) fn set(&mut self, term: Term) -> Result<Set, Unsupported> {
        if self.terms.type_of(term) != Type::SET {
            return Err(Unsupported);
        }
        if let Some(id) = self.ids.get(term) {
            return Ok(Set(id));
        }
        let operands = self.terms.operands(term);
        let set = match self.terms.operator(term) {
            Operator::Variable => self.program.fresh(Shape::Variable),
            Operator::Universe => Set::UNIVERSE,
            Operator::Empty => Set::EMPTY,
            Operator::Complement => !self.set(operands[0])?,
            Operator::Intersection => {
                let parts =
                    operands.iter().map(|&part| self.set(part)).collect::<Result<SmallVec<[_; 8]>, _>>()?;
                self.program.intersection(&parts)
            }
            Operator::Union => {
                let parts = operands
                    .iter()
                    .map(|&part| Ok(!self.set(part)?))
                    .collect::<Result<SmallVec<[_; 8]>, _>>()?;
                !self.program.intersection(&parts)
            }
            Operator::Singleton => {
                let element = self.element(operands[0])?;
                self.program.intern(Shape::Singleton(element))
            }
            Operator::Loops => {
                let role = self.role(operands[0])?;
                self.restrict(role, self.why);
                self.program.intern(Shape::Loops(role))
            }
            Operator::Join if self.terms.type_of(operands[0]) == Type::SET => {
                let (filler, role) = (self.set(operands[0])?, self.role(operands[1])?);
                self.program.at_least(1, role.transposed(), filler)
            }
            Operator::Join => self.at_least(1, operands[0], operands[1])?,
            Operator::AtLeast(count) => self.at_least(count, operands[0], operands[1])?,
            _ => return Err(Unsupported),
        };
        self.ids.set(term, set.0);
        Ok(set)
    }

    fn at_least(&mut self, count: u64, relation: Term, filler: Term) -> Result<Set, Unsupported> {
        if self.terms.type_of(relation) == Type::VALUE_RELATION {
            return self.at_least_values(count, relation, filler);
        }
        let (role, filler) = (self.role(relation)?, self.set(filler)?);
        if count > 1 {
            self.restrict(role, self.why);
        }
        Ok(self.program.at_least(count, role, filler))
    }

    fn at_least_values(&mut self, count: u64, relation: Term, filler: Term) -> Result<Set, Unsupported> {
        let range = self.range(filler)?;
        let known = self.program.ranges.known(range);
        if known.is_some_and(|values| values.count(count.into()) < count.into()) {
            return Ok(Set::EMPTY);
        }
        if self.terms.operator(relation) == Operator::Universe {
            return known
                .filter(|values| values.is_counted_exactly())
                .map(|_| Set::UNIVERSE)
                .ok_or(Unsupported);
        }
        let role = self.role(relation)?;
        Ok(self.program.intern(Shape::AtLeastValues { count, role, range }))
    }
}
