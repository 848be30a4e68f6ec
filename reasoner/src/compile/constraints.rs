//! What each kind of constraint is compiled to.

use super::program::Shape;
use super::{Compiler, Element, Given, Relevance, Role, Set, Unsupported, Why};
use crate::term::Operator;
use crate::{Constraint, Exhausted, Limitation, Term, Type};

impl Compiler<'_> {
    pub(super) fn is_about_roles(&self, constraint: &Constraint) -> bool {
        let first = match constraint {
            Constraint::Subset(first, _) | Constraint::Equal(first, _) => Some(first),
            Constraint::Disjoint(all) => all.first(),
            _ => None,
        };
        first.is_some_and(|&term| matches!(self.terms.type_of(term), Type::RELATION | Type::VALUE_RELATION))
    }

    pub(super) fn role_constraint(&mut self, constraint: &Constraint) -> Result<(), Unsupported> {
        match *constraint {
            Constraint::Subset(sub, role) => self.include_role(sub, role),
            Constraint::Equal(left, right) => {
                self.include_role(left, right).and(self.include_role(right, left))
            }
            Constraint::Disjoint(ref relations) => {
                for (place, &relation) in (0..).zip(relations) {
                    let role = self.role(relation)?;
                    self.program.roles.disjoint.add(role.index(), (self.why, place));
                }
                Ok(())
            }
            _ => Err(Unsupported),
        }
    }

    fn include_role(&mut self, sub: Term, role: Term) -> Result<(), Unsupported> {
        if self.terms.operator(role) == Operator::Universe {
            return Ok(());
        }
        let (mut path, mut open) = (Vec::new(), vec![sub]);
        while let Some(step) = open.pop() {
            match self.terms.operator(step) {
                Operator::Join if self.terms.type_of(step) == Type::RELATION => {
                    open.extend(self.terms.operands(step).iter().rev());
                }
                _ => path.push(self.role(step)?),
            }
        }
        let role = self.role(role)?;
        self.program.roles.include(&path, role, self.why);
        Ok(())
    }

    pub(super) fn constraint(&mut self, constraint: &Constraint) -> Result<(), Unsupported> {
        let given = match *constraint {
            Constraint::Member(value, set) if self.terms.type_of(value) == Type::VALUE => {
                Given::Classified(self.value(value)?, self.range_variable(set)?)
            }
            Constraint::Member(from, set) if let Some((relation, to)) = self.denied_edge(set) => {
                let (from, role, to) = (self.element(from)?, self.role(relation)?, self.element(to)?);
                Given::Member(to, self.unrelated(from, role))
            }
            Constraint::Member(element, set) => {
                let set = self.set(set)?;
                self.expand(set);
                Given::Member(self.element(element)?, set)
            }
            Constraint::Related(_, relation, _) if self.terms.operator(relation) == Operator::Universe => {
                return Ok(());
            }
            Constraint::Related(from, relation, to) if self.terms.type_of(to) == Type::VALUE => {
                Given::Value(self.element(from)?, self.role(relation)?, self.value(to)?)
            }
            Constraint::Related(from, relation, to) => {
                Given::Edge(self.element(from)?, self.role(relation)?, self.element(to)?)
            }
            Constraint::Equal(left, right) if self.terms.type_of(left) == Type::ATOM => {
                Given::Equal(self.element(left)?, self.element(right)?)
            }
            Constraint::Distinct(ref elements) => {
                for &element in elements {
                    let member = Given::Distinct(self.element(element)?);
                    self.givens.push((member, self.why));
                }
                return Ok(());
            }
            // Reflexivity only makes loops, so it needs no simple role.
            Constraint::Subset(all, set)
                if (self.terms.operator(all), self.terms.operator(set))
                    == (Operator::Universe, Operator::Loops) =>
            {
                let loops = Shape::Loops(self.role(self.terms.operands(set)[0])?);
                let loops = self.program.intern(loops);
                self.absorb_inclusion(Set::UNIVERSE, loops, self.why);
                return Ok(());
            }
            Constraint::Subset(sub, set) => return self.include(sub, set),
            Constraint::Equal(left, right) => {
                return self.include(left, right).and(self.include(right, left));
            }
            Constraint::Disjoint(ref sets) => return self.keep_disjoint(sets),
            Constraint::Holds(_) => return Ok(()),
            Constraint::Rule(ref rule) => return self.horn_rule(rule),
        };
        self.givens.push((given, self.why));
        Ok(())
    }

    /// The relation and the constant, if `set` is of the form `¬(R ⋈ [c])`.
    fn denied_edge(&self, set: Term) -> Option<(Term, Term)> {
        let operands_of =
            |term, operator| (self.terms.operator(term) == operator).then(|| self.terms.operands(term));
        let &[relation, filler] = operands_of(operands_of(set, Operator::Complement)?[0], Operator::Join)?
        else {
            return None;
        };
        let to = operands_of(filler, Operator::Singleton)?[0];
        (self.terms.type_of(relation) == Type::RELATION && self.terms.type_of(to) == Type::ATOM)
            .then_some((relation, to))
    }

    /// One set for all that a constant is denied an edge to, so that each of its edges checks them at once.
    fn unrelated(&mut self, from: Element, role: Role) -> Set {
        if let Some(&known) = self.unrelated.get(&(from, role)) {
            return known;
        }
        let unrelated = self.program.fresh(Shape::Variable);
        let avoids = !self.program.at_least(1, role, unrelated);
        [unrelated, avoids].into_iter().for_each(|set| self.expand(set));
        self.givens.push((Given::Member(from, avoids), Why::CALCULUS));
        self.unrelated.insert((from, role), unrelated);
        unrelated
    }

    fn include(&mut self, sub: Term, set: Term) -> Result<(), Unsupported> {
        let (sub, set) = (self.set(sub)?, self.set(set)?);
        self.absorb_inclusion(sub, set, self.why);
        Ok(())
    }

    pub(super) fn probe(&mut self, term: Term) -> Set {
        let set = self.asked(term);
        self.expand(set);
        set
    }

    /// An element is outside a target if it is in the complement of the set that this gives.
    pub(super) fn target(&mut self, term: Term) -> Set {
        let set = self.asked(term);
        let watched = self.watch(set);
        self.expand(!watched);
        watched
    }

    /// The rules know nothing of a set that they do not support, so only a checked model can say more of it.
    fn asked(&mut self, term: Term) -> Set {
        assert_eq!(self.terms.type_of(term), Type::SET, "a probe or a target must be a set of objects");
        self.set(term).unwrap_or_else(|Unsupported| {
            self.program.weakened = true;
            self.program.fresh(Shape::Variable)
        })
    }

    /// Closes the hierarchy, and notes where it is outside what the calculus decides.
    pub(super) fn close_roles(&mut self, relevant: &Relevance) -> Result<(), Exhausted> {
        self.program.roles.close(self.budget)?;
        for role in self.program.roles.all() {
            if let Some(&(why, _)) = self.program.roles.disjoint.get(role.index()).first() {
                self.restrict(role, why);
                self.compare_paths(role);
            }
        }
        let irregular: Vec<_> =
            self.program.roles.chains.iter().step_by(2).filter(|chain| chain.irregular).cloned().collect();
        for chain in irregular {
            let cycle = self.program.roles.cycle_through(&chain).unwrap_or_default();
            let cycle = cycle.into_iter().filter_map(Why::constraint).collect();
            self.limitations.push(Limitation::IrregularChains { cycle });
            if relevant.keeps(chain.why) {
                self.weaken_if_composite(chain.role);
            }
        }
        for role in std::mem::take(&mut self.empty_roles) {
            self.program.for_all(Set::UNIVERSE, role.transposed(), Set::EMPTY, Why::CALCULUS);
        }
        Ok(())
    }

    /// Notes that `why` counts or compares the edges of `role`, which is only exact without chains.
    pub(super) fn restrict(&mut self, role: Role, why: Why) {
        if self.program.roles.of(role).composite
            && !self.restricted.iter().any(|known| known.base() == role.base())
        {
            self.restricted.push(role);
            let because =
                self.program.roles.why_composite(role).into_iter().filter_map(Why::constraint).collect();
            self.limitations.push(Limitation::CompositeRelation { constraint: why.0 as usize, because });
        }
    }
}
