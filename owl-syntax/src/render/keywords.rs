//! What the functional syntax calls each construct.

use crate::model::{Axiom, Bound, Characteristic, EntityKind, Expression, RangeExpression, RuleAtom};

pub(super) fn entity_keyword(kind: EntityKind) -> &'static str {
    match kind {
        EntityKind::Class => "Class",
        EntityKind::ObjectProperty => "ObjectProperty",
        EntityKind::DataProperty => "DataProperty",
        EntityKind::AnnotationProperty => "AnnotationProperty",
        EntityKind::Datatype => "Datatype",
        EntityKind::Individual => "NamedIndividual",
    }
}

pub(super) fn axiom_keyword(axiom: &Axiom) -> &'static str {
    match axiom {
        Axiom::SubClassOf(..) => "SubClassOf",
        Axiom::EquivalentClasses(_) => "EquivalentClasses",
        Axiom::DisjointClasses(_) => "DisjointClasses",
        Axiom::DisjointUnion(..) => "DisjointUnion",
        Axiom::SubPropertyOf(..) | Axiom::PropertyChain(..) => "SubObjectPropertyOf",
        Axiom::EquivalentProperties(_) => "EquivalentObjectProperties",
        Axiom::DisjointProperties(_) => "DisjointObjectProperties",
        Axiom::InverseProperties(..) => "InverseObjectProperties",
        Axiom::Domain(..) => "ObjectPropertyDomain",
        Axiom::Range(..) => "ObjectPropertyRange",
        Axiom::Characteristic(Characteristic::Functional, _) => "FunctionalObjectProperty",
        Axiom::Characteristic(Characteristic::InverseFunctional, _) => "InverseFunctionalObjectProperty",
        Axiom::Characteristic(Characteristic::Reflexive, _) => "ReflexiveObjectProperty",
        Axiom::Characteristic(Characteristic::Irreflexive, _) => "IrreflexiveObjectProperty",
        Axiom::Characteristic(Characteristic::Symmetric, _) => "SymmetricObjectProperty",
        Axiom::Characteristic(Characteristic::Asymmetric, _) => "AsymmetricObjectProperty",
        Axiom::Characteristic(Characteristic::Transitive, _) => "TransitiveObjectProperty",
        Axiom::SubDataPropertyOf(..) => "SubDataPropertyOf",
        Axiom::EquivalentDataProperties(_) => "EquivalentDataProperties",
        Axiom::DisjointDataProperties(_) => "DisjointDataProperties",
        Axiom::DataDomain(..) => "DataPropertyDomain",
        Axiom::DataRange(..) => "DataPropertyRange",
        Axiom::FunctionalData(_) => "FunctionalDataProperty",
        Axiom::DatatypeDefinition(..) => "DatatypeDefinition",
        Axiom::HasKey(_) => "HasKey",
        Axiom::SameIndividual(_) => "SameIndividual",
        Axiom::DifferentIndividuals(_) => "DifferentIndividuals",
        Axiom::ClassAssertion(..) => "ClassAssertion",
        Axiom::PropertyAssertion(..) => "ObjectPropertyAssertion",
        Axiom::NegativePropertyAssertion(..) => "NegativeObjectPropertyAssertion",
        Axiom::DataAssertion(..) => "DataPropertyAssertion",
        Axiom::NegativeDataAssertion(..) => "NegativeDataPropertyAssertion",
        Axiom::Rule(_) => "DLSafeRule",
    }
}

pub(super) fn class_keyword(expression: &Expression) -> &'static str {
    match expression {
        Expression::And(_) => "ObjectIntersectionOf",
        Expression::Or(_) => "ObjectUnionOf",
        Expression::Not(_) => "ObjectComplementOf",
        Expression::OneOf(_) => "ObjectOneOf",
        Expression::Some(..) => "ObjectSomeValuesFrom",
        Expression::All(..) => "ObjectAllValuesFrom",
        Expression::HasValue(..) => "ObjectHasValue",
        Expression::HasSelf(_) => "ObjectHasSelf",
        Expression::Cardinality(Bound::Min, ..) => "ObjectMinCardinality",
        Expression::Cardinality(Bound::Max, ..) => "ObjectMaxCardinality",
        Expression::Cardinality(Bound::Exact, ..) => "ObjectExactCardinality",
        Expression::DataSome(..) => "DataSomeValuesFrom",
        Expression::DataAll(..) => "DataAllValuesFrom",
        Expression::DataHasValue(..) => "DataHasValue",
        Expression::DataCardinality(Bound::Min, ..) => "DataMinCardinality",
        Expression::DataCardinality(Bound::Max, ..) => "DataMaxCardinality",
        Expression::DataCardinality(Bound::Exact, ..) => "DataExactCardinality",
    }
}

pub(super) fn range_keyword(range: &RangeExpression) -> &'static str {
    match range {
        RangeExpression::And(_) => "DataIntersectionOf",
        RangeExpression::Or(_) => "DataUnionOf",
        RangeExpression::Not(_) => "DataComplementOf",
        RangeExpression::OneOf(_) => "DataOneOf",
        RangeExpression::Restriction(..) => "DatatypeRestriction",
    }
}

pub(super) fn atom_keyword(atom: &RuleAtom) -> &'static str {
    match atom {
        RuleAtom::Class(..) => "ClassAtom",
        RuleAtom::Range(..) => "DataRangeAtom",
        RuleAtom::Property(..) => "ObjectPropertyAtom",
        RuleAtom::DataProperty(..) => "DataPropertyAtom",
        RuleAtom::Same(..) => "SameIndividualAtom",
        RuleAtom::Different(..) => "DifferentIndividualsAtom",
        RuleAtom::BuiltIn(..) => "BuiltInAtom",
    }
}
