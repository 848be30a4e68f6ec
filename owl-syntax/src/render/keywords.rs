//! What the functional syntax and RDF call each construct.

use crate::model::{Axiom, Bound, Characteristic, EntityKind, Expression, Name, RangeExpression, RuleAtom};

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

pub(super) fn entity_term(kind: EntityKind) -> Name {
    match kind {
        EntityKind::Class => Name::CLASS,
        EntityKind::ObjectProperty => Name::OBJECT_PROPERTY,
        EntityKind::DataProperty => Name::DATATYPE_PROPERTY,
        EntityKind::AnnotationProperty => Name::ANNOTATION_PROPERTY,
        EntityKind::Datatype => Name::DATATYPE,
        EntityKind::Individual => Name::NAMED_INDIVIDUAL,
    }
}

pub(super) fn characteristic_term(characteristic: Characteristic) -> Name {
    match characteristic {
        Characteristic::Functional => Name::FUNCTIONAL_PROPERTY,
        Characteristic::InverseFunctional => Name::INVERSE_FUNCTIONAL_PROPERTY,
        Characteristic::Reflexive => Name::REFLEXIVE_PROPERTY,
        Characteristic::Irreflexive => Name::IRREFLEXIVE_PROPERTY,
        Characteristic::Symmetric => Name::SYMMETRIC_PROPERTY,
        Characteristic::Asymmetric => Name::ASYMMETRIC_PROPERTY,
        Characteristic::Transitive => Name::TRANSITIVE_PROPERTY,
    }
}

pub(super) fn cardinality_term(bound: Bound, is_qualified: bool) -> Name {
    match (bound, is_qualified) {
        (Bound::Min, false) => Name::MIN_CARDINALITY,
        (Bound::Max, false) => Name::MAX_CARDINALITY,
        (Bound::Exact, false) => Name::CARDINALITY,
        (Bound::Min, true) => Name::MIN_QUALIFIED_CARDINALITY,
        (Bound::Max, true) => Name::MAX_QUALIFIED_CARDINALITY,
        (Bound::Exact, true) => Name::QUALIFIED_CARDINALITY,
    }
}
