//! Assertions about anonymous individuals, as the one class that they say is not empty.

use super::denial::{anonymous_individuals, out_of_reach};
use super::{Mapped, Mapping};
use crate::model::{Axiom, Individual, MAX_NESTING, Name, Property};
use foldhash::{HashMap, HashSet};
use relowl_reasoner::Term;

/// What the assertions say of one anonymous individual.
#[derive(Default)]
struct Unknown {
    sets: Vec<Term>,
    links: Vec<(Property, Individual)>,
}

impl Mapping<'_> {
    /// The set of objects that one of the anonymous individuals could be, given that they form a tree.
    pub(super) fn roll_up_assertions(&mut self, assertions: &[&Axiom]) -> Mapped {
        let ontology = self.ontology;
        let is_anonymous = |name| ontology.names.is_anonymous(name);
        let not_a_tree = || out_of_reach("the anonymous individuals of the conclusion do not form a tree");
        let mut unknowns: HashMap<Individual, Unknown> = HashMap::default();
        let mut links = 0;
        for axiom in assertions.iter().copied().collect::<HashSet<_>>() {
            let is_alone = anonymous_individuals(ontology, axiom).len() == 1;
            let is_closed = |class| {
                anonymous_individuals(ontology, &Axiom::ClassAssertion(class, Name::THING)).is_empty()
            };
            let (subject, set) = match *axiom {
                Axiom::PropertyAssertion(property, from, to) if !is_alone => {
                    unknowns.entry(from).or_default().links.push((property, to));
                    unknowns.entry(to).or_default().links.push((property.inverted(), from));
                    links += 1;
                    continue;
                }
                Axiom::PropertyAssertion(property, from, to) if from == to => {
                    let relation = self.property(property);
                    (from, self.problem.terms.loops(relation))
                }
                Axiom::PropertyAssertion(property, from, to) if is_anonymous(to) => {
                    (to, self.asserted_set(&Axiom::PropertyAssertion(property.inverted(), to, from))?)
                }
                Axiom::NegativePropertyAssertion(property, from, to) if !is_anonymous(from) => {
                    (to, self.asserted_set(&Axiom::NegativePropertyAssertion(property.inverted(), to, from))?)
                }
                Axiom::ClassAssertion(class, subject) if is_closed(class) => (subject, self.class(class)?),
                Axiom::PropertyAssertion(_, subject, to)
                | Axiom::NegativePropertyAssertion(_, subject, to)
                    if !is_anonymous(to) =>
                {
                    (subject, self.asserted_set(axiom)?)
                }
                Axiom::DataAssertion(_, subject, _) | Axiom::NegativeDataAssertion(_, subject, _) => {
                    (subject, self.asserted_set(axiom)?)
                }
                Axiom::SameIndividual(ref both) | Axiom::DifferentIndividuals(ref both)
                    if is_alone && both.len() == 2 && both[0] != both[1] =>
                {
                    let (subject, other) =
                        if is_anonymous(both[0]) { (both[0], both[1]) } else { (both[1], both[0]) };
                    let same = self.nominal(other);
                    (subject, if matches!(axiom, Axiom::SameIndividual(_)) { same } else { self.not(same) })
                }
                _ => {
                    return Err(out_of_reach(
                        "the conclusion uses an anonymous individual where OWL 2 DL does not allow one",
                    ));
                }
            };
            unknowns.entry(subject).or_default().sets.push(set);
        }
        let root =
            unknowns.keys().copied().min().filter(|_| links + 1 == unknowns.len()).ok_or_else(not_a_tree)?;
        self.roll_up_tree(root, &mut unknowns, 0)
            .ok_or_else(|| out_of_reach("the anonymous individuals of the conclusion are nested too deeply"))
    }

    fn roll_up_tree(
        &mut self,
        top: Individual,
        unknowns: &mut HashMap<Individual, Unknown>,
        depth: usize,
    ) -> Option<Term> {
        let Unknown { mut sets, links } = unknowns.remove(&top).filter(|_| depth < MAX_NESTING)?;
        for (property, next) in links {
            if unknowns.contains_key(&next) {
                let below = self.roll_up_tree(next, unknowns, depth + 1)?;
                sets.push(self.along(&[property], below));
            }
        }
        Some(self.and(&sets))
    }
}
