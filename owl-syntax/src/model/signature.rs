//! Walks over what an axiom mentions.

use foldhash::HashSet;

use super::{
    Argument, Axiom, Class, DataProperty, EntityKind, Expression, ExpressionId, Individual, LiteralId, Name,
    Ontology, Property, Range, RangeExpression, RuleAtom,
};

/// A direct part of an axiom or an expression. Operands come in the order of the functional syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Class(Class),
    Range(Range),
    Property(Property),
    DataProperty(DataProperty),
    Individual(Individual),
    Literal(LiteralId),
    Number(u64),
    Variable(Name),
    /// A facet or a built-in.
    Iri(Name),
}

/// An operand at its place in an axiom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    /// The class expression that has it, or `None` for the axiom itself.
    pub parent: Option<ExpressionId>,
    pub operand: Operand,
}

impl From<Argument> for Operand {
    fn from(argument: Argument) -> Self {
        match argument {
            Argument::Variable(name) => Self::Variable(name),
            Argument::Individual(name) => Self::Individual(name),
            Argument::Literal(literal) => Self::Literal(literal),
        }
    }
}

use Operand as O;

fn push_all<T: Copy>(out: &mut Vec<Operand>, items: &[T], operand: fn(T) -> Operand) {
    out.extend(items.iter().copied().map(operand));
}

impl Axiom {
    pub fn push_operands(&self, out: &mut Vec<Operand>) {
        match *self {
            Self::SubClassOf(sub, sup) => out.extend([O::Class(sub), O::Class(sup)]),
            Self::EquivalentClasses(ref all) | Self::DisjointClasses(ref all) => push_all(out, all, O::Class),
            Self::DisjointUnion(whole, ref parts) => {
                out.push(O::Class(Class::Named(whole)));
                push_all(out, parts, O::Class);
            }
            Self::SubPropertyOf(r, s) | Self::InverseProperties(r, s) => out.extend([r, s].map(O::Property)),
            Self::PropertyChain(ref chain, implied) => {
                push_all(out, chain, O::Property);
                out.push(O::Property(implied));
            }
            Self::EquivalentProperties(ref all) | Self::DisjointProperties(ref all) => {
                push_all(out, all, O::Property);
            }
            Self::Domain(r, class) | Self::Range(r, class) => out.extend([O::Property(r), O::Class(class)]),
            Self::Characteristic(_, r) => out.push(O::Property(r)),
            Self::SubDataPropertyOf(d, e) => out.extend([d, e].map(O::DataProperty)),
            Self::EquivalentDataProperties(ref all) | Self::DisjointDataProperties(ref all) => {
                push_all(out, all, O::DataProperty);
            }
            Self::DataDomain(d, class) => out.extend([O::DataProperty(d), O::Class(class)]),
            Self::DataRange(d, range) => out.extend([O::DataProperty(d), O::Range(range)]),
            Self::FunctionalData(d) => out.push(O::DataProperty(d)),
            Self::DatatypeDefinition(name, range) => out.extend([Range::Named(name), range].map(O::Range)),
            Self::HasKey(ref key) => {
                out.push(O::Class(key.class));
                push_all(out, &key.properties, O::Property);
                push_all(out, &key.data_properties, O::DataProperty);
            }
            Self::SameIndividual(ref all) | Self::DifferentIndividuals(ref all) => {
                push_all(out, all, O::Individual);
            }
            Self::ClassAssertion(class, a) => out.extend([O::Class(class), O::Individual(a)]),
            Self::PropertyAssertion(r, a, b) | Self::NegativePropertyAssertion(r, a, b) => {
                out.extend([O::Property(r), O::Individual(a), O::Individual(b)]);
            }
            Self::DataAssertion(d, a, value) | Self::NegativeDataAssertion(d, a, value) => {
                out.extend([O::DataProperty(d), O::Individual(a), O::Literal(value)]);
            }
            Self::Rule(ref rule) => {
                rule.body.iter().chain(&rule.head).for_each(|atom| atom.push_operands(out))
            }
        }
    }
}

impl RuleAtom {
    pub fn push_operands(&self, out: &mut Vec<Operand>) {
        match *self {
            Self::Class(class, x) => out.extend([O::Class(class), x.into()]),
            Self::Range(range, x) => out.extend([O::Range(range), x.into()]),
            Self::Property(r, x, y) => out.extend([O::Property(r), x.into(), y.into()]),
            Self::DataProperty(d, x, y) => out.extend([O::DataProperty(d), x.into(), y.into()]),
            Self::Same(x, y) | Self::Different(x, y) => out.extend([x, y].map(O::from)),
            Self::BuiltIn(name, ref arguments) => {
                out.push(O::Iri(name));
                push_all(out, arguments, O::from);
            }
        }
    }
}

impl Expression {
    pub fn push_operands(&self, out: &mut Vec<Operand>) {
        match *self {
            Self::And(ref all) | Self::Or(ref all) => push_all(out, all, O::Class),
            Self::Not(class) => out.push(O::Class(class)),
            Self::OneOf(ref all) => push_all(out, all, O::Individual),
            Self::Some(r, class) | Self::All(r, class) => out.extend([O::Property(r), O::Class(class)]),
            Self::HasValue(r, a) => out.extend([O::Property(r), O::Individual(a)]),
            Self::HasSelf(r) => out.push(O::Property(r)),
            Self::Cardinality(_, n, r, class) => {
                out.extend([O::Number(n), O::Property(r)]);
                out.extend((class != Class::Named(Name::THING)).then_some(O::Class(class)));
            }
            Self::DataSome(d, range) | Self::DataAll(d, range) => {
                out.extend([O::DataProperty(d), O::Range(range)])
            }
            Self::DataHasValue(d, value) => out.extend([O::DataProperty(d), O::Literal(value)]),
            Self::DataCardinality(_, n, d, range) => {
                out.extend([O::Number(n), O::DataProperty(d)]);
                out.extend((range != Range::Named(Name::LITERAL)).then_some(O::Range(range)));
            }
        }
    }
}

impl RangeExpression {
    pub fn push_operands(&self, out: &mut Vec<Operand>) {
        match self {
            Self::And(all) | Self::Or(all) => push_all(out, all, O::Range),
            Self::Not(range) => out.push(O::Range(*range)),
            Self::OneOf(all) => push_all(out, all, O::Literal),
            Self::Restriction(datatype, facets) => {
                out.push(O::Range(Range::Named(*datatype)));
                out.extend(facets.iter().flat_map(|&(facet, value)| [O::Iri(facet), O::Literal(value)]));
            }
        }
    }
}

impl Ontology {
    /// Visits the entities and anonymous individuals of `axiom`, outermost first, some more than once.
    ///
    /// An expression that is shared is entered once.
    pub fn signature(&self, axiom: &Axiom, mut visit: impl FnMut(EntityKind, Name)) {
        let mut operands = Vec::new();
        let mut entered = HashSet::default();
        axiom.push_operands(&mut operands);
        let mut next = 0;
        while let Some(&operand) = operands.get(next) {
            next += 1;
            match operand {
                O::Class(Class::Named(name)) => visit(EntityKind::Class, name),
                O::Range(Range::Named(name)) => visit(EntityKind::Datatype, name),
                O::Class(Class::Expression(id)) if entered.insert(operand) => {
                    self[id].push_operands(&mut operands)
                }
                O::Range(Range::Expression(id)) if entered.insert(operand) => {
                    self[id].push_operands(&mut operands)
                }
                O::Property(property) => visit(EntityKind::ObjectProperty, property.name),
                O::DataProperty(name) => visit(EntityKind::DataProperty, name),
                O::Individual(name) => visit(EntityKind::Individual, name),
                O::Literal(id) => visit(EntityKind::Datatype, self.literal(id).datatype),
                _ => {}
            }
        }
    }
}
