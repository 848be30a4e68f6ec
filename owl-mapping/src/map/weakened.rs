//! An axiom without some of its parts.
//!
//! A part that is left out counts as `owl:Thing` where that says less, and as `owl:Nothing` where that
//! does. So the axiom implies what is left of it.

use foldhash::{HashMap, HashSet};
use relowl_reasoner::{Constraint, Term, Type};

use super::{Mapped, Mapping};
use crate::model::{Axiom, Bound, Class, Expression, ExpressionId, Operand, Part};

pub(crate) struct Weakened {
    /// Its index in the ontology.
    pub axiom: usize,
    pub idle: HashSet<Part>,
}

/// Two sets that an expression lies between, whatever its idle parts stand for.
#[derive(Clone, Copy)]
struct Bounds {
    lower: Term,
    upper: Term,
}

struct Weakener<'m, 'a> {
    mapping: &'m mut Mapping<'a>,
    idle: &'m HashSet<Part>,
    known: HashMap<ExpressionId, Bounds>,
}

impl Mapping<'_> {
    pub fn add_weakened(&mut self, weakened: &Weakened) -> Mapped<()> {
        let axiom = &self.ontology.axioms[weakened.axiom].0;
        Weakener { mapping: self, idle: &weakened.idle, known: HashMap::default() }.axiom(axiom)
    }
}

impl<'a> Weakener<'_, 'a> {
    fn axiom(&mut self, axiom: &Axiom) -> Mapped<()> {
        let shorter = match *axiom {
            Axiom::SubClassOf(sub, class) => {
                let sub = self.bounds(sub)?.lower;
                return self.include(sub, class);
            }
            Axiom::EquivalentClasses(ref all) => {
                let kept = self.kept(all, Operand::Class);
                for (at, &class) in kept.iter().enumerate() {
                    self.axiom(&Axiom::SubClassOf(class, kept[(at + 1) % kept.len()]))?;
                }
                return Ok(());
            }
            Axiom::DisjointClasses(ref all) => return self.separate(all),
            Axiom::DisjointUnion(whole, ref parts) => {
                let union = self.combine(None, parts, Mapping::or)?;
                let whole = self.mapping.class(Class::Named(whole))?;
                self.mapping.add(Constraint::Subset(whole, union.upper));
                self.mapping.add(Constraint::Subset(union.lower, whole));
                return self.separate(parts);
            }
            Axiom::Range(property, class) => return self.axiom(&Axiom::Domain(property.inverted(), class)),
            Axiom::Domain(property, class) => {
                let relation = self.mapping.property(property);
                let domain = self.mapping.has_any(relation);
                return self.include(domain, class);
            }
            Axiom::DataDomain(property, class) => {
                let relation = self.mapping.data_property(property);
                let domain = self.mapping.has_any(relation);
                return self.include(domain, class);
            }
            Axiom::ClassAssertion(class, individual) => {
                let member =
                    Constraint::Member(self.mapping.individual(individual), self.bounds(class)?.upper);
                self.mapping.add(member);
                return Ok(());
            }
            Axiom::EquivalentProperties(ref all) => {
                Axiom::EquivalentProperties(self.kept(all, Operand::Property))
            }
            Axiom::DisjointProperties(ref all) => {
                Axiom::DisjointProperties(self.kept(all, Operand::Property))
            }
            Axiom::EquivalentDataProperties(ref all) => {
                Axiom::EquivalentDataProperties(self.kept(all, Operand::DataProperty))
            }
            Axiom::DisjointDataProperties(ref all) => {
                Axiom::DisjointDataProperties(self.kept(all, Operand::DataProperty))
            }
            Axiom::SameIndividual(ref all) => Axiom::SameIndividual(self.kept(all, Operand::Individual)),
            Axiom::DifferentIndividuals(ref all) => {
                Axiom::DifferentIndividuals(self.kept(all, Operand::Individual))
            }
            _ => return self.mapping.axiom(axiom),
        };
        self.mapping.axiom(&shorter)
    }

    /// The operands of the axiom that are not idle.
    fn kept<T: Copy>(&self, all: &[T], operand: fn(T) -> Operand) -> Box<[T]> {
        let is_idle = |one: T| self.idle.contains(&Part { parent: None, operand: operand(one) });
        all.iter().copied().filter(|&one| !is_idle(one)).collect()
    }

    fn include(&mut self, set: Term, class: Class) -> Mapped<()> {
        let upper = self.bounds(class)?.upper;
        self.mapping.add(Constraint::Subset(set, upper));
        Ok(())
    }

    fn separate(&mut self, classes: &[Class]) -> Mapped<()> {
        let mut sets = Vec::new();
        for class in self.kept(classes, Operand::Class) {
            sets.push(self.bounds(class)?.lower);
        }
        self.mapping.add(Constraint::Disjoint(sets.into()));
        Ok(())
    }

    fn part(&mut self, parent: Option<ExpressionId>, class: Class) -> Mapped<Bounds> {
        if !self.idle.contains(&Part { parent, operand: Operand::Class(class) }) {
            return self.bounds(class);
        }
        let terms = &mut self.mapping.problem.terms;
        Ok(Bounds { lower: terms.empty(Type::SET), upper: terms.universe(Type::SET) })
    }

    fn bounds(&mut self, class: Class) -> Mapped<Bounds> {
        let Class::Expression(id) = class else { return self.exactly(class) };
        if let Some(&known) = self.known.get(&id) {
            return Ok(known);
        }
        let bounds = self.expression(id)?;
        self.known.insert(id, bounds);
        Ok(bounds)
    }

    fn exactly(&mut self, class: Class) -> Mapped<Bounds> {
        self.mapping.class(class).map(|set| Bounds { lower: set, upper: set })
    }

    fn expression(&mut self, id: ExpressionId) -> Mapped<Bounds> {
        let ontology = self.mapping.ontology;
        let (property, filler) = match ontology[id] {
            Expression::And(ref parts) => return self.combine(Some(id), parts, Mapping::and),
            Expression::Or(ref parts) => return self.combine(Some(id), parts, Mapping::or),
            Expression::Not(inner) => {
                let Bounds { lower, upper } = self.bounds(inner)?;
                return Ok(Bounds { lower: self.mapping.not(upper), upper: self.mapping.not(lower) });
            }
            Expression::Some(property, filler)
            | Expression::All(property, filler)
            | Expression::Cardinality(_, _, property, filler) => (property, filler),
            _ => return self.exactly(Class::Expression(id)),
        };
        let (relation, filler) = (self.mapping.property(property), self.part(Some(id), filler)?);
        let mapping = &mut *self.mapping;
        // A minimum grows with its filler, and a maximum shrinks.
        let mut restrict = |along: Term, against: Term| match ontology[id] {
            Expression::All(..) => mapping.only(relation, along),
            Expression::Cardinality(bound, count, ..) => {
                let least = mapping.cardinality(Bound::Min, count, relation, along);
                let most = mapping.cardinality(Bound::Max, count, relation, against);
                match bound {
                    Bound::Min => least,
                    Bound::Max => most,
                    Bound::Exact => mapping.and(&[least, most]),
                }
            }
            _ => mapping.some(relation, along),
        };
        Ok(Bounds {
            lower: restrict(filler.lower, filler.upper),
            upper: restrict(filler.upper, filler.lower),
        })
    }

    fn combine(
        &mut self,
        parent: Option<ExpressionId>,
        parts: &[Class],
        connect: fn(&mut Mapping<'a>, &[Term]) -> Term,
    ) -> Mapped<Bounds> {
        let (mut lower, mut upper) = (Vec::new(), Vec::new());
        for &part in parts {
            let bounds = self.part(parent, part)?;
            lower.push(bounds.lower);
            upper.push(bounds.upper);
        }
        Ok(Bounds { lower: connect(self.mapping, &lower), upper: connect(self.mapping, &upper) })
    }
}
