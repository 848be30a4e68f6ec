//! The values of data properties. What holds in every model holds in one, so only the values of one
//! model are tested.

use foldhash::{HashMap, HashSet};
use relowl_reasoner::data::Value;
use relowl_reasoner::{Exhausted, Term, ValueFact};

use crate::datatypes::{self, LiteralError};
use crate::inferences::{DataValue, Individual};
use crate::map::Opaque;
use crate::model::{Axiom, EntityKind, Literal, LiteralId, Name, Ontology};
use crate::reason::compiled::Keep;
use crate::reason::session::Session;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Triple {
    individual: Name,
    property: Name,
    value: Value,
}

impl Session {
    /// `report` has an entry for each individual of the signature.
    pub(super) fn report_data_values(&mut self, report: &mut [Individual]) {
        let signature = self.signature();
        if signature.data_properties.is_empty() || signature.individuals.is_empty() {
            return;
        }
        let positions: HashMap<Name, usize> = signature.individuals.iter().copied().zip(0..).collect();
        let (mut told, mut spellings) = (HashSet::default(), HashMap::default());
        for (axiom, _) in &self.ontology.axioms {
            if let Axiom::DataAssertion(property, individual, literal) = *axiom
                && let Some(value) = value_of(&self.ontology, literal)
            {
                spellings.entry(value.clone()).or_insert(literal);
                if told.insert(Triple { individual, property, value })
                    && let Some(&position) = positions.get(&individual)
                {
                    report[position].data_values.push(entry(&self.ontology, property, literal, false));
                }
            }
        }
        let candidates = self.within_limits(|session| session.values_in_a_model()).flatten();
        if candidates.is_none() {
            self.gaps.any = true;
            report.iter_mut().for_each(|individual| individual.open = true);
        }
        let mut assertions = Vec::new();
        for triple in candidates.into_iter().flatten() {
            if positions.contains_key(&triple.individual) && !told.contains(&triple) {
                let literal = spellings
                    .entry(triple.value)
                    .or_insert_with_key(|value| spell(&mut self.ontology, value));
                assertions.push(Axiom::DataAssertion(triple.property, triple.individual, *literal));
            }
        }
        for (assertion, follows) in assertions.iter().zip(self.follow(&assertions)) {
            let Axiom::DataAssertion(property, individual, literal) = *assertion else { continue };
            let individual = &mut report[positions[&individual]];
            individual.open |= follows.is_none();
            if follows == Some(true) {
                individual.data_values.push(entry(&self.ontology, property, literal, true));
            }
        }
        report.iter_mut().for_each(|individual| individual.data_values.sort_unstable());
    }

    /// `None` if no model could be listed.
    fn values_in_a_model(&mut self) -> Result<Option<Vec<Triple>>, Exhausted> {
        let individuals = &self.signature().individuals;
        let mut compiled = self.prover().compile(Opaque::Distinct, Keep::Everything, None, |mapping| {
            // One that is only declared has the values that everything has.
            individuals.iter().for_each(|&individual| _ = mapping.individual(individual));
        })?;
        let Some(values) = compiled.values_of_constants()? else { return Ok(None) };
        let names: HashMap<Term, Name> = [EntityKind::Individual, EntityKind::DataProperty]
            .into_iter()
            .flat_map(|kind| compiled.entities.of_kind(kind).map(|(name, term)| (term, name)))
            .collect();
        let triples = values.into_iter().filter_map(|ValueFact { constant, relation, value, .. }| {
            Some(Triple { individual: *names.get(&constant)?, property: *names.get(&relation)?, value })
        });
        Ok(Some(triples.collect()))
    }
}

/// `None` if the literal is ill-typed.
fn value_of(ontology: &Ontology, literal: LiteralId) -> Option<Value> {
    let literal = ontology.literal(literal);
    match datatypes::value(literal, &ontology.names) {
        Ok(value) => Some(value),
        Err(LiteralError::UnknownDatatype) => {
            Some(Value::opaque(&ontology.names[literal.datatype], literal.lexical))
        }
        Err(LiteralError::IllTyped(_)) => None,
    }
}

fn spell(ontology: &mut Ontology, value: &Value) -> LiteralId {
    let (lexical, datatype, language) = datatypes::spelling(value);
    let datatype = ontology.names.intern(&datatype);
    ontology.add_literal(Literal { lexical: &lexical, datatype, language: &language })
}

fn entry(ontology: &Ontology, property: Name, literal: LiteralId, inferred: bool) -> DataValue {
    let Literal { lexical, datatype, language } = ontology.literal(literal);
    DataValue {
        property: ontology.names[property].to_owned(),
        lexical: lexical.to_owned(),
        datatype: ontology.names[datatype].to_owned(),
        language: language.to_owned(),
        inferred,
    }
}
