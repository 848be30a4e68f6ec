//! What classification finds: hierarchies, types and property values.

mod axioms;

use serde::{Deserialize, Serialize};

/// Everything is in the order of its IRIs. [`crate::Report::names`] has a name for each IRI.
///
/// It is complete if the verdict is `consistent`. Otherwise all of it holds, but more may.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[cfg_attr(feature = "utoipa", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Inferences {
    /// `owl:Thing` is first. If some class is unsatisfiable, `owl:Nothing` is last.
    pub classes: Vec<Node>,
    /// Likewise, from the top property to the bottom one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub object_properties: Vec<Node>,
    /// Likewise.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub data_properties: Vec<Node>,
    /// The named individuals, if their types or values were asked for.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub individuals: Vec<Individual>,
}

/// Classes or properties that are equivalent, and their place in a hierarchy.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[cfg_attr(feature = "utoipa", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Node {
    /// The member that stands for the node: the top or the bottom, or else the least IRI.
    pub iri: String,
    /// The other members.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub equivalents: Vec<Link>,
    /// The nodes directly above. The bottom node lists none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parents: Vec<Link>,
    /// Of an object property: the node of its inverses, if that has a name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub inverse: Option<Link>,
    /// Whether more may be above it than was found.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub open: bool,
}

/// The other end of a relation between entities.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[cfg_attr(feature = "utoipa", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Link {
    /// The entity, or the node that it stands for.
    pub iri: String,
    /// Whether it is news: no axiom states it, and it is no tautology.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub inferred: bool,
}

/// What follows about one individual.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[cfg_attr(feature = "utoipa", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Individual {
    /// The individual.
    pub iri: String,
    /// The lowest nodes of classes that it is in.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub types: Vec<Link>,
    /// The other individuals that it is the same as.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub same_as: Vec<Link>,
    /// Its values of each object property.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub object_values: Vec<ObjectValue>,
    /// Its values of each data property.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub data_values: Vec<DataValue>,
    /// Whether more may follow than was found.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub open: bool,
}

/// A named individual that an object property leads to.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[cfg_attr(feature = "utoipa", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct ObjectValue {
    /// The property's IRI.
    pub property: String,
    /// The individual's IRI.
    pub individual: String,
    /// Whether no axiom states it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub inferred: bool,
}

/// A literal that a data property leads to.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(default)]
#[cfg_attr(feature = "utoipa", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct DataValue {
    /// The property's IRI.
    pub property: String,
    /// The value as the ontology spells it, or else in canonical form.
    pub lexical: String,
    /// The datatype's IRI.
    pub datatype: String,
    /// Empty when there is no tag.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub language: String,
    /// Whether no axiom states it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub inferred: bool,
}

impl Inferences {
    /// Drops what is asserted, and the entities of which nothing is left to say.
    pub(crate) fn keep_new(&mut self) {
        for nodes in [&mut self.classes, &mut self.object_properties, &mut self.data_properties] {
            nodes.retain_mut(|node| {
                node.equivalents.retain(|link| link.inferred);
                node.parents.retain(|link| link.inferred);
                node.inverse.take_if(|link| !link.inferred);
                node.open || node.inverse.is_some() || node.equivalents.len() + node.parents.len() > 0
            });
        }
        self.individuals.retain_mut(|one| {
            one.types.retain(|link| link.inferred);
            one.same_as.retain(|link| link.inferred);
            one.object_values.retain(|value| value.inferred);
            one.data_values.retain(|value| value.inferred);
            one.open
                || one.types.len() + one.same_as.len() + one.object_values.len() + one.data_values.len() > 0
        });
    }
}
