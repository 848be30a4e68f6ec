//! Gives each set the rules for the polarities in which it is used, and no others.
//!
//! A set that a rule concludes is *expanded* by the calculus's downward rules. A set that a rule waits
//! for is *recognised* by its upward rules.

use super::program::{Action, Restriction, Shape};
use super::{Compiler, Element, Role, Set, Style, Why};
use crate::Exhausted;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Memo {
    pub recognisable: Option<bool>,
    pub guard: Option<Set>,
}

#[derive(Debug, Default)]
pub(super) struct Polarity {
    memos: Vec<Memo>,
    to_expand: Vec<Set>,
    /// Each with the set that its upward rules conclude: itself, or its proxy.
    to_recognise: Vec<(Set, Set)>,
    /// The composite roles whose paths to constants must appear as edges.
    pub materialised: Vec<Role>,
    /// The composite roles that are disjoint from others, or whose loops are recognised.
    compared: Vec<Role>,
    /// Every expanded restriction that counts: the at-least ones, and the complements.
    restrictions: Vec<Set>,
}

impl Polarity {
    pub fn of(&mut self, set: Set) -> &mut Memo {
        if set.index() >= self.memos.len() {
            self.memos.resize(set.index() + 1, Memo::default());
        }
        &mut self.memos[set.index()]
    }
}

impl Compiler<'_> {
    pub(super) fn expand(&mut self, set: Set) {
        if !std::mem::replace(&mut self.program.behaviours[set.index()].expanded, true) {
            self.polarity.to_expand.push(set);
        }
    }

    pub(super) fn recognise(&mut self, set: Set) {
        if !std::mem::replace(&mut self.program.behaviours[set.index()].recognised, true) {
            self.polarity.to_recognise.push((set, set));
        }
    }

    /// The set for a rule to wait for, so that it fires on every element of `set`.
    pub(super) fn watch(&mut self, set: Set) -> Set {
        let has_parts = matches!(
            self.program.shape(set),
            Shape::Defined { .. } | Shape::Intersection(_) | Shape::AtLeast(_) | Shape::AtLeastValues { .. }
        );
        if self.style == Style::Unfolded || !has_parts {
            self.recognise(set);
            return set;
        }
        let proxy = self.program.intern(Shape::Proxy(set));
        if !std::mem::replace(&mut self.program.behaviours[proxy.index()].recognised, true) {
            self.program.supersets.add(set.index(), (proxy, Why::CALCULUS));
            self.polarity.to_recognise.push((set, proxy));
        }
        proxy
    }

    /// Compiles rules until every set has those that it is used for.
    pub(super) fn settle_polarities(&mut self) -> Result<(), Exhausted> {
        loop {
            self.drain()?;
            self.materialise_paths()?;
            self.prepare_counting();
            if !self.polarity.to_expand.is_empty() || !self.polarity.to_recognise.is_empty() {
                continue;
            }
            if self.polarity.compared.is_empty() || self.program.needs_no_round_trips(&self.givens) {
                return Ok(());
            }
            std::mem::take(&mut self.polarity.compared)
                .into_iter()
                .for_each(|role| self.weaken_if_composite(role));
        }
    }

    fn drain(&mut self) -> Result<(), Exhausted> {
        for step in 0u64.. {
            if let Some(set) = self.polarity.to_expand.pop() {
                self.compile_downward(set);
            } else if let Some((set, conclusion)) = self.polarity.to_recognise.pop() {
                self.compile_upward(set, conclusion);
            } else {
                break;
            }
            if step % 1024 == 0 {
                self.budget.check()?;
            }
        }
        Ok(())
    }

    /// Notes that a rule looks for `role` between two given elements. Walks may show that to be harmless.
    pub(super) fn compare_paths(&mut self, role: Role) {
        match self.style {
            Style::Unfolded => self.weaken_if_composite(role),
            Style::Walks => {
                self.polarity.compared.extend(self.program.roles.of(role).composite.then_some(role))
            }
        }
    }

    /// Notes that a rule sees single `role` edges, where it would need whole paths to be exact.
    pub(super) fn weaken_if_composite(&mut self, role: Role) {
        if self.program.roles.of(role).composite {
            self.program.weakened = true;
            self.polarity.materialised.push(role);
        }
    }

    /// Recognising `R ⋈ [c]` finds the paths to `c`, and expanding it turns each into an edge.
    fn materialise_paths(&mut self) -> Result<(), Exhausted> {
        let mut roles = std::mem::take(&mut self.polarity.materialised);
        roles.sort_unstable();
        roles.dedup();
        for role in roles {
            self.budget.check()?;
            for constant in (0..self.program.named.len() as u32).map(Element) {
                let singleton = self.program.intern(Shape::Singleton(constant));
                let linked = self.program.at_least(1, role, singleton);
                self.recognise(linked);
                self.expand(linked);
            }
        }
        Ok(())
    }

    fn compile_downward(&mut self, set: Set) {
        let action = match (self.program.shape(set), set.is_complement()) {
            (Shape::Defined { meaning, why }, flip) => {
                return self.unfold(set, if flip { !meaning } else { meaning }, why);
            }
            (Shape::Intersection(_), _) => return self.unfold(set, set, Why::CALCULUS),
            (Shape::AtLeast(restriction), false) => self.expand_at_least(set, restriction),
            (Shape::AtLeast(restriction), true) => self.expand_at_most(set, restriction),
            (Shape::AtLeastValues { .. }, _) => Action::Values,
            (Shape::Singleton(_), false) => Action::Equate,
            (Shape::Loops(_), false) => Action::Loop,
            (Shape::Loops(_), true) => return self.recognise(!set),
            _ => Action::None,
        };
        self.program.behaviours[set.index()].action = action;
    }

    /// INTER DOWN gives a rule for each conjunct of `meaning`, and UNION DOWN a choice for each union.
    fn unfold(&mut self, set: Set, meaning: Set, why: Why) {
        for part in self.conjuncts(meaning) {
            self.absorb(&[set], &[part], why);
        }
    }

    fn expand_at_least(&mut self, set: Set, Restriction { count, filler, .. }: Restriction) -> Action {
        self.expand(filler);
        if count == 1 && matches!(self.program.shape(filler), Shape::Singleton(_)) && !filler.is_complement()
        {
            return Action::Link;
        }
        if count <= self.options.most_witnesses.max(1) {
            return Action::Witness;
        }
        self.polarity.restrictions.push(set);
        Action::Many
    }

    fn expand_at_most(&mut self, set: Set, Restriction { count, role, filler }: Restriction) -> Action {
        if count == 1 {
            self.expand(!filler);
            self.program.for_all(set, role, !filler, Why::CALCULUS);
            return Action::None;
        }
        if self.is_recognisable(filler) {
            self.recognise(filler);
        } else {
            self.expand(filler);
            self.expand(!filler);
        }
        self.program.behaviours[filler.index()].counted = true;
        if self.program.may_miscount(set) {
            self.polarity.materialised.push(role);
        } else if let Some(why) = self.program.roles.sole_transitivity(role) {
            self.end_paths(set, role, why);
        }
        self.polarity.restrictions.push(set);
        Action::Limit
    }

    /// With at most one successor along a transitive role, that successor has none but itself.
    fn end_paths(&mut self, limit: Set, role: Role, why: Why) {
        let (onward, looped) =
            (self.program.at_least(1, role, Set::UNIVERSE), self.program.intern(Shape::Loops(role)));
        let end = !self.program.intersection(&[onward, !looped]);
        self.expand(end);
        for target in [end, limit] {
            self.program.for_all(limit, role, target, why);
        }
    }

    /// INTER UP, UNION UP and JOIN UP, and for any other set the choice between it and its complement.
    fn compile_upward(&mut self, set: Set, conclusion: Set) {
        match (self.program.shape(set), set.is_complement()) {
            (Shape::Universe, _) | (Shape::Variable | Shape::Singleton(_), false) => {}
            (Shape::Loops(role), false) => {
                self.program.loops.push((role, set));
                self.compare_paths(role);
            }
            (Shape::Defined { meaning, why }, false) => {
                for outside in self.conjuncts(!meaning) {
                    self.absorb_upward(outside, conclusion, why);
                }
            }
            (Shape::Intersection(_), true) => {
                for outside in self.conjuncts(!set) {
                    self.absorb_upward(outside, conclusion, Why::CALCULUS);
                }
            }
            _ => self.absorb_upward(!set, conclusion, Why::CALCULUS),
        }
    }

    /// Flags the roles that are counted. Arithmetic sorts successors by both sides of every filler
    /// that can meet a large restriction, so those are expanded on both sides.
    fn prepare_counting(&mut self) {
        let program = &mut self.program;
        let [mut limited, mut counted] = [(); 2].map(|()| vec![false; program.roles.flags.len()]);
        for &set in &self.polarity.restrictions {
            let role = program.restriction(set).role;
            counted[role.index()] = true;
            limited[role.index()] |= set.is_complement();
        }
        program.roles.flag_below(&counted, |flags| flags.counted = true);
        program.roles.form_families(&limited);
        let family = |set: &Set| program.roles.family(program.restriction(*set).role);
        let large: foldhash::HashSet<u32> =
            self.polarity.restrictions.iter().filter(|set| !set.is_complement()).map(family).collect();
        let sorted: Vec<Set> =
            self.polarity.restrictions.iter().copied().filter(|set| large.contains(&family(set))).collect();
        for set in sorted {
            let filler = self.program.restriction(set).filler;
            self.expand(filler);
            self.expand(!filler);
        }
    }
}
