//! Inferences as an ontology.

use super::{Individual, Node};
use crate::model::{Axiom, Class, EntityKind, Literal, Name, Ontology, Property};
use crate::render::{Contents, write_document};
use crate::{Error, Format, Report, Verdict};

impl Report {
    /// [`Report::inferences`] as a document of axioms, in a stable order.
    ///
    /// It fails unless they are complete, since a document could not say what it lacks.
    pub fn axioms(&self, format: Format) -> Result<String, Error> {
        let Some(inferences) = self.inferences.as_ref().filter(|_| self.verdict == Verdict::Consistent)
        else {
            return Err(Error::new(format!(
                "there is no whole hierarchy, as the verdict is {}",
                self.verdict
            )));
        };
        let mut writer = Writer::default();
        let class = Class::Named;
        writer.hierarchy(
            &inferences.classes,
            |sub, sup| Axiom::SubClassOf(class(sub), class(sup)),
            |both| Axiom::EquivalentClasses(both.map(class).into()),
        );
        let property = Property::named;
        writer.hierarchy(
            &inferences.object_properties,
            |sub, sup| Axiom::SubPropertyOf(property(sub), property(sup)),
            |both| Axiom::EquivalentProperties(both.map(property).into()),
        );
        writer.hierarchy(&inferences.data_properties, Axiom::SubDataPropertyOf, |both| {
            Axiom::EquivalentDataProperties(both.into())
        });
        inferences.individuals.iter().for_each(|individual| writer.individual(individual));
        // The writer would find these in the axioms, but in an order that takes longer to sort.
        let classes = inferences.classes.iter().map(|node| writer.ontology.names.intern(&node.iri));
        let declarations: Vec<_> = classes.map(|name| (EntityKind::Class, name)).collect();
        write_document(
            &writer.ontology,
            &Contents { axioms: &writer.axioms, declarations: &declarations, ..Contents::default() },
            format,
        )
    }
}

#[derive(Default)]
struct Writer {
    ontology: Ontology,
    axioms: Vec<Axiom>,
}

impl Writer {
    fn hierarchy(
        &mut self,
        nodes: &[Node],
        inclusion: impl Fn(Name, Name) -> Axiom,
        equivalence: impl Fn([Name; 2]) -> Axiom,
    ) {
        let names = &mut self.ontology.names;
        for node in nodes {
            let own = names.intern(&node.iri);
            self.axioms.extend(node.parents.iter().map(|parent| inclusion(own, names.intern(&parent.iri))));
            self.axioms
                .extend(node.equivalents.iter().map(|other| equivalence([names.intern(&other.iri), own])));
            if let Some(inverse) = node.inverse.as_ref().filter(|inverse| node.iri <= inverse.iri) {
                let inverse = names.intern(&inverse.iri);
                self.axioms.push(Axiom::InverseProperties(Property::named(own), Property::named(inverse)));
            }
        }
    }

    fn individual(&mut self, individual: &Individual) {
        let names = &mut self.ontology.names;
        let own = names.intern(&individual.iri);
        for class in &individual.types {
            self.axioms.push(Axiom::ClassAssertion(Class::Named(names.intern(&class.iri)), own));
        }
        for other in individual.same_as.iter().filter(|other| individual.iri < other.iri) {
            self.axioms.push(Axiom::SameIndividual([own, names.intern(&other.iri)].into()));
        }
        for value in &individual.object_values {
            let property = Property::named(names.intern(&value.property));
            self.axioms.push(Axiom::PropertyAssertion(property, own, names.intern(&value.individual)));
        }
        for value in &individual.data_values {
            let [property, datatype] =
                [&value.property, &value.datatype].map(|iri| self.ontology.names.intern(iri));
            let literal = Literal { lexical: &value.lexical, datatype, language: &value.language };
            self.axioms.push(Axiom::DataAssertion(property, own, self.ontology.add_literal(literal)));
        }
    }
}
