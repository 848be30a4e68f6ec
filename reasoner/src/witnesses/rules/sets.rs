//! What follows from a membership, for the element itself.
//!
//! INTER UP, INTER DOWN, UNION UP and UNION DOWN, and the constraints' own inclusions, have all been
//! compiled to one form: an element in every guard is in some head.

use smallvec::{SmallVec, smallvec};

use crate::compile::{Action, Element, Set, Shape, Why};
use crate::kernel::{Literal, Search, Step};
use crate::tuning::LOOKAHEAD;
use crate::witnesses::Witnesses;
use crate::witnesses::atoms::Fact;
use crate::witnesses::graph::List;
use crate::witnesses::theory::Undo;

pub(in crate::witnesses) type Premises = SmallVec<[Literal; 8]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::witnesses) enum Outlook {
    Satisfied,
    /// Two or more heads could still hold.
    Open,
}

impl Witnesses<'_> {
    pub(in crate::witnesses) fn fire_member(&mut self, element: Element, fact: Fact) -> Step {
        let behaviour = self.program.behaviour(fact.set);
        if let Some(mut premises) = self.lemma_against(element, fact.set) {
            premises.push(fact.literal);
            return self.clash(Why::CALCULUS, &premises);
        }
        for place in self.program.offered.span((!fact.set).index()) {
            let inclusion = self.program.offered[place];
            if self.is_triggered(element, inclusion) {
                self.apply_inclusion(element, inclusion)?;
            }
        }
        if !behaviour.matters() && behaviour.action != Action::Region {
            return Ok(());
        }
        if behaviour.action == Action::Unfold {
            self.program.unfold(fact.set);
        }
        // With the empty set as the superset, this is EMPTY UNSAT.
        for place in self.program.supersets.span(fact.set.index()) {
            let (superset, why) = self.program.supersets[place];
            self.derive(element, superset, why, [fact.literal, Literal::TRUE])?;
        }
        self.take_places(element, fact)?;
        self.trigger_inclusions(element, fact.set)?;
        self.push_to_successors(element, fact)?;
        if behaviour.counted && fact.set != Set::UNIVERSE {
            self.recount_neighbours(element);
        }
        self.act(element, fact, behaviour.action)
    }

    fn act(&mut self, element: Element, fact: Fact, action: Action) -> Step {
        match action {
            Action::None | Action::Unfold => {}
            Action::Witness => {
                self.file(List::Needs, element, fact);
                self.schedule(element);
                self.recount_later(element);
            }
            Action::Many | Action::Limit | Action::Region => {
                self.file(List::Counts, element, fact);
                self.recount_later(element);
            }
            Action::Link => return self.link_to_constant(element, fact),
            Action::Loop => return self.link_to_itself(element, fact),
            Action::Equate => return self.single_down(element, fact),
            Action::Values => return self.restrict_values(element, fact),
        }
        Ok(())
    }

    /// An element has one place in each group of disjoint sets.
    fn take_places(&mut self, element: Element, fact: Fact) -> Step {
        for place in self.program.disjoint_groups.span(fact.set.index()) {
            let group = self.program.disjoint_groups[place];
            match self.index.group_member(element, group) {
                Some(other) if other != fact.literal && self.kernel.is_true(other) => {
                    return self.clash(group, &[fact.literal, other]);
                }
                _ => self.index.set_group_member(element, group, fact.literal),
            }
        }
        Ok(())
    }

    /// Finds the inclusions whose guards `set` completes, from whichever side is shorter: the
    /// inclusions that it guards, or the element's label.
    fn trigger_inclusions(&mut self, element: Element, set: Set) -> Step {
        let span = self.program.guarded.span(set.index());
        if span.len() <= 4 * self.node(element).size as usize + 8 {
            for place in span {
                let (partner, inclusion) = self.program.guarded[place];
                if self.holds(element, partner).is_some() {
                    self.trigger(element, inclusion)?;
                }
            }
            return Ok(());
        }
        let mut label = self.graph.labels.start(element);
        let mut partner = Some(Set::UNIVERSE);
        while let Some(wanted) = partner {
            for place in self.program.guarded.narrow(span.clone(), wanted, |entry| entry.0) {
                self.trigger(element, self.program.guarded[place].1)?;
            }
            partner = self.graph.labels.next(&mut label).map(|fact| fact.set);
        }
        Ok(())
    }

    fn trigger(&mut self, element: Element, inclusion: u32) -> Step {
        if self.is_triggered(element, inclusion) && self.apply_inclusion(element, inclusion)? == Outlook::Open
        {
            self.graph.choices.push(element, inclusion);
            self.kernel.on_backtrack(Undo::Pushed(List::Choices, element));
            self.schedule(element);
        }
        Ok(())
    }

    #[inline]
    pub(in crate::witnesses) fn is_triggered(&self, element: Element, inclusion: u32) -> bool {
        let guards = self.program.sets(self.program.inclusions[inclusion as usize].guards);
        guards.iter().all(|&guard| self.holds(element, guard).is_some())
    }

    /// Concludes the one head of a triggered inclusion that is left, if only one is.
    pub(in crate::witnesses) fn apply_inclusion(
        &mut self,
        element: Element,
        inclusion: u32,
    ) -> Step<Outlook> {
        let inclusion = self.program.inclusions[inclusion as usize];
        let (mut premises, mut open, mut last_open) = (Premises::new(), 0, Set::EMPTY);
        for &head in self.program.sets(inclusion.heads) {
            match self.find_member(element, head) {
                Some(literal) if self.kernel.is_true(literal) => return Ok(Outlook::Satisfied),
                Some(literal) if self.kernel.is_false(literal) => premises.push(!literal),
                _ => (open, last_open) = (open + 1, head),
            }
        }
        if open > 1 {
            return Ok(Outlook::Open);
        }
        premises.extend(
            self.program.sets(inclusion.guards).iter().filter_map(|&guard| self.holds(element, guard)),
        );
        let head = self.member(element, last_open);
        self.conclude(head, inclusion.why, &premises).map(|()| Outlook::Satisfied)
    }

    /// INTER UP and its converse, on demand: if `element` is not yet known to be in or out of the
    /// intersection `set` but its parts say which, gives `set` or its complement, and why.
    pub(in crate::witnesses) fn settled_by_parts(
        &self,
        element: Element,
        set: Set,
    ) -> Option<(Set, Premises)> {
        let (Shape::Intersection(parts), false) = (self.program.shape(set), set.is_complement()) else {
            return None;
        };
        let parts = self.program.sets(parts).iter();
        let outside = parts.clone().find_map(|&part| Some((!set, smallvec![self.holds(element, !part)?])));
        let settled = outside
            .or_else(|| Some((set, parts.map(|&part| self.holds(element, part)).collect::<Option<_>>()?)));
        settled.filter(|&(set, _)| self.holds(element, set).is_none())
    }

    /// Memberships that `set` would clash with at once. Finding them spares a decision and a conflict.
    pub(in crate::witnesses) fn objection(&self, element: Element, set: Set) -> Option<(Why, Premises)> {
        let in_group = || {
            self.program.disjoint_groups.get(set.index()).iter().find_map(|&group| {
                let other =
                    self.index.group_member(element, group).filter(|&other| self.kernel.is_true(other))?;
                Some((group, smallvec![other]))
            })
        };
        let in_inclusion = || {
            self.program.guarded.get(set.index()).iter().take(LOOKAHEAD).find_map(|&(_, inclusion)| {
                let inclusion = self.program.inclusions[inclusion as usize];
                let others =
                    self.program.sets(inclusion.guards).iter().copied().filter(|&guard| guard != set);
                let unless = self.program.sets(inclusion.heads).iter().map(|&head| !head);
                let premises =
                    others.chain(unless).map(|other| self.holds(element, other)).collect::<Option<_>>()?;
                Some((inclusion.why, premises))
            })
        };
        let in_superset = || {
            let mut supersets = self.program.supersets.get(set.index()).iter().take(LOOKAHEAD);
            supersets.find_map(|&(superset, why)| Some((why, smallvec![self.holds(element, !superset)?])))
        };
        let in_lemma = self.lemma_against(element, set).map(|premises| (Why::CALCULUS, premises));
        in_lemma.or_else(in_superset).or_else(in_group).or_else(in_inclusion)
    }
}
