//! Universal restrictions as walks over minimal automata, which the saturation and the search it guides share.
//!
//! A *walk* says that every path that its automaton accepts, from an element of its source, ends in its goal.

use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::dfa::{Automata, Dfa, Move};
use super::program::{Action, Program, Shape};
use super::{Given, HornAtom, Role, Set, Why};
use crate::tuning::LARGEST_STEP_TABLE;

/// Every `role` successor of an element of `source` is in `target`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Universal {
    pub source: Set,
    pub role: Role,
    pub target: Set,
    pub why: Why,
}

/// A state of one walk: the elements from which each path in the state's language ends in the goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct WalkState {
    pub automaton: u32,
    /// An index into the automaton's goals.
    pub goal: u32,
    pub state: u16,
}

#[derive(Debug)]
pub(crate) struct Automaton {
    pub dfa: Dfa,
    pub goals: Vec<Set>,
    /// By state: the moves that no move on a wider letter repeats.
    widest_moves: Vec<Vec<Move>>,
}

#[derive(Debug)]
pub(crate) struct Walks {
    /// The representatives of the roles that edges can have, in order.
    pub letters: Vec<Role>,
    pub automata: Vec<Automaton>,
    /// Each walk's source, with its first state.
    pub starts: Vec<(Set, WalkState)>,
    /// The ends of the paths of several edges that an at-most restriction should count, and cannot.
    pub uncounted: Set,
}

impl Program {
    /// The roles that an edge can have, in both directions.
    pub(super) fn letters(&self, givens: &[(Given, Why)]) -> Vec<Role> {
        let mut is_used = vec![false; self.roles.flags.len()];
        let made = self.all_sets().filter_map(|set| match (self.behaviour(set).action, self.shape(set)) {
            (Action::Witness | Action::Link | Action::Many | Action::Limit, Shape::AtLeast(some)) => {
                Some(some.role)
            }
            (Action::Loop, Shape::Loops(role)) => Some(role),
            _ => None,
        });
        for role in made.chain(self.roles_among_constants(givens)) {
            for role in [role, role.transposed()] {
                is_used[self.roles.representative(role).index()] = true;
            }
        }
        self.roles.all().filter(|role| is_used[role.index()]).collect()
    }

    /// The roles of the edges that are given, or that a rule concludes.
    pub(super) fn roles_among_constants(&self, givens: &[(Given, Why)]) -> impl Iterator<Item = Role> {
        let given = givens
            .iter()
            .filter_map(|(given, _)| if let Given::Edge(_, role, _) = *given { Some(role) } else { None });
        let concluded = self.horn_rules.iter().flat_map(|rule| &rule.alternatives);
        given.chain(
            concluded
                .filter_map(|atom| if let HornAtom::Edge(_, role, _) = *atom { Some(role) } else { None }),
        )
    }

    /// Makes walks of the universals, or unfolds them if there are no automata of a fair size.
    pub(super) fn compile_walks(&mut self, givens: &[(Given, Why)]) {
        let Some(mut universals) = self.universals.take() else { return };
        let uncounted = self.fresh(Shape::Arrived);
        self.behaviours[uncounted.index()].expanded = true;
        let written = universals.len();
        for source in self.all_sets().filter(|&set| self.behaviour(set).action == Action::Limit) {
            let role = self.restriction(source).role;
            if self.may_miscount(source) {
                universals.push(Universal { source, role, target: uncounted, why: Why::CALCULUS });
            }
        }
        let Some((walks, firsts)) = self.group(&universals, self.letters(givens), uncounted) else {
            for &Universal { source, role, target, why } in &universals[..written] {
                self.for_all(source, role, target, why);
            }
            return;
        };
        self.walks = Some(walks);
        for (Universal { source, role, target, why }, first) in universals.into_iter().zip(firsts) {
            match first {
                _ if !self.roles.of(role).composite => self.push(source, role, target, why),
                Some(first) if source == Set::UNIVERSE => self.push_moves(source, first, why),
                Some(first) => {
                    let state = self.walk_state(first);
                    self.supersets.add(source.index(), (state, why));
                }
                None => {}
            }
        }
    }

    /// Also gives the first state of each universal, unless no path has its role.
    fn group(
        &self,
        universals: &[Universal],
        letters: Vec<Role>,
        uncounted: Set,
    ) -> Option<(Walks, Vec<Option<WalkState>>)> {
        if self.roles.chains.iter().any(|chain| chain.irregular) {
            return None;
        }
        let mut builder = Automata::new(&self.roles, &letters);
        let mut walks = Walks { letters, automata: Vec::new(), starts: Vec::new(), uncounted };
        let (mut by_role, mut by_language, mut goals) =
            (HashMap::default(), HashMap::default(), HashMap::default());
        let mut firsts = Vec::new();
        for &Universal { source, role, target, .. } in universals {
            let key = (role, target == uncounted);
            if let Entry::Vacant(entry) = by_role.entry(key) {
                let dfa = builder.of(role)?;
                let dfa = if target == uncounted { dfa.without_single_edges() } else { dfa.clone() };
                let automaton = (!dfa.0.is_empty()).then(|| {
                    *by_language.entry(dfa).or_insert_with_key(|dfa| {
                        walks.automata.push(self.automaton(dfa.clone()));
                        walks.automata.len() as u32 - 1
                    })
                });
                entry.insert(automaton);
            }
            let first = by_role[&key].map(|automaton: u32| {
                let goal = *goals.entry((automaton, target)).or_insert_with(|| {
                    let goals = &mut walks.automata[automaton as usize].goals;
                    goals.push(target);
                    goals.len() as u32 - 1
                });
                WalkState { automaton, goal, state: 0 }
            });
            walks.starts.extend(first.map(|first| (source, first)));
            firsts.push(first);
        }
        let states: usize = walks.automata.iter().map(|automaton| automaton.dfa.0.len()).sum();
        (states * walks.letters.len() <= LARGEST_STEP_TABLE).then_some((walks, firsts))
    }

    fn automaton(&self, dfa: Dfa) -> Automaton {
        let widest = |state: usize| {
            let is_widest = |step: &&Move| {
                let mut wider = self.roles.above(step.letter).iter().filter(|&&above| above != step.letter);
                !wider.any(|&letter| dfa.step(state, letter) == Some(Move { letter, ..**step }))
            };
            dfa.0[state].iter().filter(is_widest).copied().collect()
        };
        Automaton { widest_moves: (0..dfa.0.len()).map(widest).collect(), goals: Vec::new(), dfa }
    }

    /// The set for a state. Its pushes are compiled when the search first reaches it.
    pub fn walk_state(&mut self, state: WalkState) -> Set {
        let set = self.intern(Shape::State(state));
        let behaviour = &mut self.behaviours[set.index()];
        if !std::mem::replace(&mut behaviour.expanded, true) {
            behaviour.action = Action::Unfold;
        }
        set
    }

    /// Has `source` push what the moves of `from` lead to.
    pub(super) fn push_moves(&mut self, source: Set, from: WalkState, why: Why) {
        let automaton =
            &self.walks.as_ref().expect("a state belongs to a walk").automata[from.automaton as usize];
        let goal = automaton.goals[from.goal as usize];
        for step in automaton.widest_moves[from.state as usize].clone() {
            if step.accepts {
                self.push(source, step.letter, goal, why);
            }
            // The universe is in the first state of its own walks anyway.
            if let Some(state) = step.next.filter(|&next| source != Set::UNIVERSE || next != 0) {
                let next = self.walk_state(WalkState { state, ..from });
                self.push(source, step.letter, next, why);
            }
        }
    }
}
