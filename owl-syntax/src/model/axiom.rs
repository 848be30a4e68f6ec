//! The logical axioms and expressions of OWL 2, and SWRL rules.

use super::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExpressionId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RangeId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LiteralId(pub u32);

/// A named or anonymous individual; [`super::Names::is_anonymous`] tells which.
pub type Individual = Name;

pub type DataProperty = Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EntityKind {
    Class,
    ObjectProperty,
    DataProperty,
    AnnotationProperty,
    Datatype,
    Individual,
}

/// An object property or its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Property {
    pub name: Name,
    pub inverse: bool,
}

impl Property {
    pub fn named(name: Name) -> Self {
        Self { name, inverse: false }
    }

    pub fn inverted(self) -> Self {
        Self { inverse: !self.inverse, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Named(Name),
    Expression(ExpressionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Range {
    Named(Name),
    Expression(RangeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    Min,
    Max,
    Exact,
}

/// The largest number in a cardinality restriction. Readers refuse a larger one.
pub const MAX_CARDINALITY: u64 = i64::MAX as u64;

/// How deeply expressions may nest. Deeper input is refused, so that recursion fits the stack.
pub const MAX_NESTING: usize = 2_000;

/// A class expression. An unqualified cardinality has the filler `owl:Thing` or `rdfs:Literal`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expression {
    And(Box<[Class]>),
    Or(Box<[Class]>),
    Not(Class),
    OneOf(Box<[Individual]>),
    Some(Property, Class),
    All(Property, Class),
    HasValue(Property, Individual),
    HasSelf(Property),
    Cardinality(Bound, u64, Property, Class),
    DataSome(DataProperty, Range),
    DataAll(DataProperty, Range),
    DataHasValue(DataProperty, LiteralId),
    DataCardinality(Bound, u64, DataProperty, Range),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum RangeExpression {
    And(Box<[Range]>),
    Or(Box<[Range]>),
    Not(Range),
    OneOf(Box<[LiteralId]>),
    /// A datatype with facets and their values.
    Restriction(Name, Box<[(Name, LiteralId)]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Characteristic {
    Functional,
    InverseFunctional,
    Reflexive,
    Irreflexive,
    Symmetric,
    Asymmetric,
    Transitive,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Axiom {
    SubClassOf(Class, Class),
    EquivalentClasses(Box<[Class]>),
    DisjointClasses(Box<[Class]>),
    DisjointUnion(Name, Box<[Class]>),
    SubPropertyOf(Property, Property),
    /// A chain, and the property that it implies.
    PropertyChain(Box<[Property]>, Property),
    EquivalentProperties(Box<[Property]>),
    DisjointProperties(Box<[Property]>),
    InverseProperties(Property, Property),
    Domain(Property, Class),
    Range(Property, Class),
    Characteristic(Characteristic, Property),
    SubDataPropertyOf(DataProperty, DataProperty),
    EquivalentDataProperties(Box<[DataProperty]>),
    DisjointDataProperties(Box<[DataProperty]>),
    DataDomain(DataProperty, Class),
    DataRange(DataProperty, Range),
    FunctionalData(DataProperty),
    DatatypeDefinition(Name, Range),
    HasKey(Box<Key>),
    SameIndividual(Box<[Individual]>),
    DifferentIndividuals(Box<[Individual]>),
    ClassAssertion(Class, Individual),
    PropertyAssertion(Property, Individual, Individual),
    NegativePropertyAssertion(Property, Individual, Individual),
    DataAssertion(DataProperty, Individual, LiteralId),
    NegativeDataAssertion(DataProperty, Individual, LiteralId),
    Rule(Box<Rule>),
}

impl Axiom {
    /// A chain axiom, or the plain inclusion that a chain of one property is.
    pub fn chain(chain: Box<[Property]>, implied: Property) -> Self {
        match *chain {
            [only] => Self::SubPropertyOf(only, implied),
            _ => Self::PropertyChain(chain, implied),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    pub class: Class,
    pub properties: Vec<Property>,
    pub data_properties: Vec<DataProperty>,
}

/// A SWRL rule. An empty head is false.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    pub body: Vec<RuleAtom>,
    pub head: Vec<RuleAtom>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum RuleAtom {
    Class(Class, Argument),
    Range(Range, Argument),
    Property(Property, Argument, Argument),
    DataProperty(DataProperty, Argument, Argument),
    Same(Argument, Argument),
    Different(Argument, Argument),
    BuiltIn(Name, Vec<Argument>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Argument {
    Variable(Name),
    Individual(Individual),
    Literal(LiteralId),
}
