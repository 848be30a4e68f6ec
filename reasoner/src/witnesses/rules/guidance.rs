//! Lets the saturation guide the search: a whole context blocks a witness, and certain facts are lemmas.
//!
//! The saturation keeps no reasons. For a core the search runs again without the lemmas, and is led down to
//! the nearest clash while contexts block all else, so that it finds the reasons itself.

use smallvec::SmallVec;

use super::Blocking;
use crate::compile::{Action, Element, Role, Set, Shape, Why};
use crate::kernel::{Literal, Progress, Search, Step};
use crate::saturation::{Clash, ContextId, Fact, Finding, Meaning, Question, Saturation};
use crate::witnesses::Witnesses;

pub(crate) struct Guide {
    pub saturation: Saturation,
    /// Whether what is certain may be concluded without a reason in the constraints.
    pub gives_lemmas: bool,
}

/// What became of a witness.
pub(super) enum Guided {
    /// It is blocked or doomed.
    Settled,
    /// The branch has changed, so it must be looked at again.
    Changed,
    Unsettled,
}

/// The edges down to a witness from its parent.
struct Downlink {
    parent: Element,
    roles: SmallVec<[Role; 2]>,
    edges: SmallVec<[Literal; 2]>,
}

impl Witnesses<'_> {
    fn saturation(&self) -> &Saturation {
        &self.guide.as_ref().expect("the search is guided").saturation
    }

    fn facts_of(&self, element: Element) -> impl Iterator<Item = (Fact, Literal)> {
        let label = self.graph.labels.iter(element);
        label.filter_map(|member| Some((self.saturation().fact(&self.program, member.set)?, member.literal)))
    }

    /// `None` if the witness has no parent, or has other neighbours.
    fn downlink(&self, element: Element) -> Option<Downlink> {
        let mut link =
            Downlink { parent: self.node(element).parent?, roles: SmallVec::new(), edges: SmallVec::new() };
        for edge in self.graph.edges.iter(element).filter(|edge| self.is_live(edge.to)) {
            match edge.to {
                to if to == link.parent => {
                    link.roles.push(edge.role.transposed());
                    link.edges.push(edge.literal);
                }
                to if to == element && self.is_looped(element, edge.role) => {}
                _ => return None,
            }
        }
        self.graph.values.is_empty(element).then_some(link)
    }

    /// Whether the label itself calls for this edge from the element to itself.
    fn is_looped(&self, element: Element, role: Role) -> bool {
        self.graph.labels.iter(element).any(|member| {
            self.program.behaviour(member.set).action == Action::Loop
                && matches!(self.program.shape(member.set), Shape::Loops(own) if own.base() == role.base())
        })
    }

    pub(super) fn try_context(&mut self, element: Element) -> Step<Guided> {
        let Some(link) = self.guide.as_ref().and_then(|_| self.downlink(element)) else {
            return Ok(Guided::Unsettled);
        };
        let label: Vec<(Fact, Literal)> = self.facts_of(element).collect();
        let above: Vec<Fact> = self.facts_of(link.parent).map(|(fact, _)| fact).collect();
        let filler = Some(self.node(element).filler).filter(|&filler| self.holds(element, filler).is_some());
        let filler = self
            .saturation()
            .fact(&self.program, filler.unwrap_or(Set::UNIVERSE))
            .expect("a filler is expanded");
        let question = Question { filler, facts: label.iter().map(|(fact, _)| *fact).collect() };
        let Guide { saturation, gives_lemmas } = self.guide.as_deref_mut().expect("the search is guided");
        let Finding { certain, model } = saturation.ask(&self.program, &self.kernel.budget, &[question])?[0];
        saturation.set_parent(above.into_iter());
        if *gives_lemmas {
            for context in saturation.base_of(filler).into_iter().chain([certain]) {
                if self.conclude_from(context, &label, &link)? == Progress::Made {
                    return Ok(Guided::Changed);
                }
            }
        } else if let Some(guided) = self.follow_proof(certain, element, &link)? {
            return Ok(guided);
        }
        model.map_or(Ok(Guided::Unsettled), |model| self.block_by(model, element, &link))
    }

    /// Without lemmas, what is certain is decided. If a conflict refutes such a decision, the proof of it lies
    /// below this witness. So does a proof if the context clashes, though that may be by way of the parent.
    fn follow_proof(
        &mut self,
        certain: ContextId,
        element: Element,
        link: &Downlink,
    ) -> Step<Option<Guided>> {
        let demands = self.demands(certain, link);
        let distance = match self.saturation().clash(certain) {
            _ if demands.iter().any(|&literal| self.kernel.is_false(literal)) => 0,
            _ if !demands.is_empty() => return self.decide_all(demands).map(Some),
            Some(Clash(distance)) => distance + 1,
            None => return Ok(None),
        };
        if self.node(element).blocking == Blocking::Open {
            return Ok(Some(Guided::Unsettled));
        }
        self.node_mut(element).blocking = Blocking::Doomed { distance, time: self.graph.clock };
        self.graph.clock += 1;
        Ok(Some(Guided::Settled))
    }

    /// What a context asks of the parent, and does not find there.
    fn demands(&mut self, context: ContextId, link: &Downlink) -> Vec<Literal> {
        let saturation = &mut self.guide.as_mut().expect("the search is guided").saturation;
        let facts = saturation.demands(context, &link.roles);
        let literal = |fact: Fact| {
            let set = match self.saturation().meaning(fact) {
                Meaning::Set(set) => set,
                Meaning::State(state) => self.program.walk_state(state),
            };
            self.member(link.parent, set)
        };
        facts.into_iter().map(literal).collect()
    }

    /// Concludes the clash of a context whose facts are certain, or what it asks of the parent.
    fn conclude_from(
        &mut self,
        context: ContextId,
        label: &[(Fact, Literal)],
        link: &Downlink,
    ) -> Step<Progress> {
        let has_clash = self.saturation().clash(context).is_some();
        let demands = if has_clash { vec![Literal::FALSE] } else { self.demands(context, link) };
        if demands.is_empty() {
            return Ok(Progress::None);
        }
        let facts = self.saturation().premises(context);
        let given = label.iter().filter(|(fact, _)| facts.binary_search(fact).is_ok());
        let mut premises: Vec<Literal> = given.map(|(_, literal)| *literal).collect();
        premises.extend(link.edges.iter().filter(|_| !has_clash));
        self.conclude_all(&demands, Why::CALCULUS, &premises).map(|()| Progress::Made)
    }

    /// Whatever the context asks for is tried as a decision, which is always sound.
    fn block_by(&mut self, model: ContextId, element: Element, link: &Downlink) -> Step<Guided> {
        let mut wanted = self.demands(model, link);
        // The parent's limits must see the witness as the context is.
        let counts = self.graph.counts.iter(link.parent).map(|member| member.set);
        let limits: Vec<Set> =
            counts.filter(|&set| self.program.behaviour(set).action == Action::Limit).collect();
        for limit in limits {
            let limit = self.program.restriction(limit);
            if link.roles.iter().any(|&role| self.program.roles.includes(role, limit.role))
                && self.program.behaviour(limit.filler).recognised
                && self
                    .saturation()
                    .fact(&self.program, limit.filler)
                    .is_some_and(|fact| self.saturation().has(model, fact))
            {
                wanted.push(self.member(element, limit.filler));
            }
        }
        wanted.retain(|&literal| !self.kernel.is_true(literal));
        if wanted.iter().any(|&literal| self.kernel.is_false(literal))
            || wanted.is_empty()
                && !self.saturation().has_room(&self.program, &self.kernel.budget, model, &link.roles)
        {
            return Ok(Guided::Unsettled);
        }
        if wanted.is_empty() {
            self.node_mut(element).blocking = Blocking::ByContext(self.graph.clock);
            self.graph.clock += 1;
            return Ok(Guided::Settled);
        }
        self.decide_all(wanted)
    }

    fn decide_all(&mut self, literals: Vec<Literal>) -> Step<Guided> {
        for literal in literals {
            if self.kernel.value(literal).is_none() {
                _ = self.decide(literal)?;
                self.propagate()?;
            }
        }
        Ok(Guided::Changed)
    }
}
