//! The names of OWL's constructs, which the functional syntax and OWL/XML spell alike.

use crate::read::ReadError;

/// Lists each keyword, with the other spellings that drafts of OWL 2 gave it.
macro_rules! keywords {
    ($($keyword:ident $(| $older:literal)*,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(in crate::read) enum Keyword { $($keyword,)* }

        impl Keyword {
            const SPELLINGS: &[&str] = &[$(stringify!($keyword),)*];

            pub fn parse(word: &str) -> Option<Self> {
                match word {
                    $(stringify!($keyword) $(| $older)* => Some(Self::$keyword),)*
                    _ => None,
                }
            }
        }
    };
}

keywords! {
    Prefix, Ontology, Import | "Imports", Declaration,
    Class | "OWLClass", Datatype, ObjectProperty, DataProperty, AnnotationProperty,
    NamedIndividual | "Individual",

    Annotation, AnnotationAssertion, SubAnnotationPropertyOf, AnnotationPropertyDomain,
    AnnotationPropertyRange,

    ObjectInverseOf | "InverseObjectProperty",
    ObjectPropertyChain | "SubObjectPropertyChain" | "PropertyChain",

    ObjectIntersectionOf, ObjectUnionOf, ObjectComplementOf, ObjectOneOf, ObjectSomeValuesFrom,
    ObjectAllValuesFrom, ObjectHasValue, ObjectHasSelf | "ObjectExistsSelf", ObjectMinCardinality,
    ObjectMaxCardinality, ObjectExactCardinality,
    DataSomeValuesFrom, DataAllValuesFrom, DataHasValue, DataMinCardinality, DataMaxCardinality,
    DataExactCardinality,
    DataIntersectionOf, DataUnionOf, DataComplementOf, DataOneOf, DatatypeRestriction,

    SubClassOf, EquivalentClasses, DisjointClasses, DisjointUnion,
    SubObjectPropertyOf, EquivalentObjectProperties, DisjointObjectProperties, InverseObjectProperties,
    ObjectPropertyDomain, ObjectPropertyRange, FunctionalObjectProperty, InverseFunctionalObjectProperty,
    ReflexiveObjectProperty, IrreflexiveObjectProperty, SymmetricObjectProperty,
    AsymmetricObjectProperty | "AntisymmetricObjectProperty", TransitiveObjectProperty,
    SubDataPropertyOf, EquivalentDataProperties, DisjointDataProperties, DataPropertyDomain,
    DataPropertyRange, FunctionalDataProperty, DatatypeDefinition, HasKey,
    SameIndividual | "SameIndividuals", DifferentIndividuals, ClassAssertion, ObjectPropertyAssertion,
    NegativeObjectPropertyAssertion, DataPropertyAssertion, NegativeDataPropertyAssertion,

    DLSafeRule, Body, Head, Variable | "IndividualVariable" | "LiteralVariable",
    ClassAtom, DataRangeAtom, ObjectPropertyAtom, DataPropertyAtom, BuiltInAtom | "BuiltinAtom",
    SameIndividualAtom, DifferentIndividualsAtom,
}

impl Keyword {
    /// The error for a word that is no keyword, with the nearest one as advice.
    #[cold]
    pub fn unknown(word: &str, offset: usize) -> ReadError {
        ReadError::unknown_word(offset, word, "an OWL construct", Self::SPELLINGS)
    }
}
