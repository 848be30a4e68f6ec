//! Universal restrictions over roles that chains imply.
//!
//! Neither a closure nor a chain is ever materialised for them. The restriction travels along the
//! edges as the states of the role's automaton instead. A state is the set "every `R` path from here
//! ends in `T`", shared by all restrictions that reach it and compiled when the search first does.

use foldhash::{HashMap, HashSet};

use super::program::{Action, Program, Push, Shape};
use super::roles::{Chain, Recursion};
use super::walks::Universal;
use super::{Role, Set, Why};
use crate::tuning::IRREGULAR_DEPTH;

#[derive(Debug, Default)]
pub(super) struct States {
    along: HashMap<(Role, Set), Set>,
    /// The restrictions that hold of the whole universe, and have been compiled.
    everywhere: HashSet<(Role, Set)>,
}

impl Program {
    /// Every `role` successor of an element of `source` is in `target`.
    pub(super) fn for_all(&mut self, source: Set, role: Role, target: Set, why: Why) {
        match &mut self.universals {
            Some(_) if target == Set::UNIVERSE => {}
            Some(universals) => universals.push(Universal { source, role, target, why }),
            None => self.follow(source, &[role], target, why, 0),
        }
    }

    /// Compiles a state that the search has just reached.
    pub fn unfold(&mut self, state: Set) {
        self.behaviours[state.index()].action = Action::None;
        match self.shape(state) {
            Shape::Along { role, target, depth } => self.unfold_along(state, role, target, depth),
            Shape::State(walk) => self.push_moves(state, walk, Why::CALCULUS),
            other => unreachable!("{other:?} is not a state"),
        }
        self.supersets.seal();
        self.pushes.seal();
    }

    fn unfold_along(&mut self, state: Set, role: Role, target: Set, depth: u8) {
        let arrived = self.arrival(state, role, target, depth);
        for chain in self.usable_chains(role, depth, Recursion::Last) {
            self.follow(state, chain.steps(), state, chain.why, depth + u8::from(chain.irregular));
        }
        self.take_step(state, role, arrived, Why::CALCULUS, depth, &mut Vec::new());
    }

    /// Every path of the form `path` from an element of `source` ends in `target`.
    fn follow(&mut self, source: Set, path: &[Role], target: Set, why: Why, depth: u8) {
        if target == Set::UNIVERSE {
            return;
        }
        let target = path[1..].iter().rev().fold(target, |rest, &step| self.state(step, rest, depth));
        let role = path[0];
        if !self.roles.of(role).composite {
            self.push(source, role, target, why);
        } else if source == Set::UNIVERSE {
            self.hold_everywhere(self.roles.representative(role), target, why, depth);
        } else {
            let state = self.state(role, target, depth);
            self.supersets.add(source.index(), (state, why));
        }
    }

    pub(super) fn push(&mut self, source: Set, role: Role, target: Set, why: Why) {
        if source == Set::UNIVERSE {
            self.edge_pushes.add(role.index(), (target, why));
        } else {
            self.pushes.add(source.index(), Push { role, target, why });
        }
    }

    fn state(&mut self, role: Role, target: Set, depth: u8) -> Set {
        let role = self.roles.representative(role);
        self.states.along.get(&(role, target)).copied().unwrap_or_else(|| {
            let state = self.fresh(Shape::Along { role, target, depth });
            self.behaviours[state.index()].expanded = true;
            self.behaviours[state.index()].action = Action::Unfold;
            self.states.along.insert((role, target), state);
            state
        })
    }

    /// A restriction on the whole universe needs no start state, nor the chains that lead back to it.
    fn hold_everywhere(&mut self, role: Role, target: Set, why: Why, depth: u8) {
        if self.states.everywhere.insert((role, target)) {
            let arrived = self.arrival(Set::UNIVERSE, role, target, depth);
            self.take_step(Set::UNIVERSE, role, arrived, why, depth, &mut Vec::new());
        }
    }

    /// The set for the end of a `role` path: in `target`, and ready for chains that lengthen the path.
    fn arrival(&mut self, start: Set, role: Role, target: Set, depth: u8) -> Set {
        let longer = self.usable_chains(role, depth, Recursion::First);
        let again =
            self.usable_chains(role, depth, Recursion::Transitive).pop().filter(|_| start != Set::UNIVERSE);
        if longer.is_empty() && again.is_none() {
            return target;
        }
        let arrived = self.fresh(Shape::Arrived);
        self.behaviours[arrived.index()].expanded = true;
        self.supersets.add(arrived.index(), (target, Why::CALCULUS));
        if let Some(transitive) = again {
            self.supersets.add(arrived.index(), (start, transitive.why));
        }
        for chain in longer {
            self.follow(arrived, chain.steps(), arrived, chain.why, depth + u8::from(chain.irregular));
        }
        arrived
    }

    /// Every way to take one `role` step from `source` ends in `target`.
    fn take_step(&mut self, source: Set, role: Role, target: Set, why: Why, depth: u8, done: &mut Vec<Role>) {
        if done.is_empty() {
            self.push(source, role, target, why);
        }
        done.push(role);
        let whole = done[0];
        for chain in self.usable_chains(role, depth, Recursion::None) {
            if !self.adds_nothing(source, whole, &chain) {
                let why = self.both(why, chain.why);
                self.follow(source, &chain.path, target, why, depth + u8::from(chain.irregular));
            }
        }
        for (child, _) in self.roles.composite_children(role).to_vec() {
            if done.contains(&child) {
                continue;
            }
            let is_recursive = |chain: &Chain| {
                chain.recursion() != Recursion::None && !self.adds_nothing(source, whole, chain)
            };
            if self.roles.chains_into(child).any(is_recursive) {
                done.push(child);
                self.follow(source, &[child], target, why, depth);
            } else {
                self.take_step(source, child, target, why, depth, done);
            }
        }
    }

    /// Whether the paths of a chain below `whole` are followed anyway, step by step.
    fn adds_nothing(&self, source: Set, whole: Role, chain: &Chain) -> bool {
        let is_below = |step: &Role| self.roles.includes(*step, whole);
        if source == Set::UNIVERSE {
            return chain.path.last().is_some_and(is_below);
        }
        let is_transitive = |chain: &Chain| chain.recursion() == Recursion::Transitive;
        self.roles.chains_into(whole).any(is_transitive) && chain.path.iter().all(is_below)
    }

    fn usable_chains(&self, role: Role, depth: u8, recursion: Recursion) -> Vec<Chain> {
        let usable =
            |chain: &&Chain| chain.recursion() == recursion && (!chain.irregular || depth < IRREGULAR_DEPTH);
        self.roles.chains_into(role).filter(usable).cloned().collect()
    }
}
