//! Shows that disjointness or `loops` on a composite role needs no more than single edges.
//!
//! Two roles share a pair when a path along the first and back along the second is a round trip. In a tree
//! a round trip undoes each of its steps, and the automaton tells whether any such path is accepted.

use super::dfa::{Automata, Dfa};
use super::program::{Action, Program, Shape};
use super::{Given, Role, Set, Why};

/// What the edges of a model can be like.
struct Edges<'a> {
    program: &'a Program,
    /// The roles of the edges that may end at a constant, and so need not form a tree.
    tangled: Vec<Role>,
    looped: Vec<Role>,
}

impl Edges<'_> {
    fn is_limited(&self, role: Role) -> bool {
        [role, role.transposed()].iter().any(|&role| self.program.roles.of(role).counted)
    }

    /// Whether one edge can have both roles.
    fn may_coincide(&self, left: Role, right: Role) -> bool {
        let roles = &self.program.roles;
        roles.representative(left) == roles.representative(right)
            || self.is_limited(left) && self.is_limited(right) && self.are_of_one_family(left, right)
    }

    fn are_of_one_family(&self, left: Role, right: Role) -> bool {
        let roles = &self.program.roles;
        let shares =
            |left: Role| roles.above(right).iter().any(|&right| roles.family(left) == roles.family(right));
        roles.above(left).iter().copied().any(shares)
    }

    fn is_among(&self, letter: Role, roles: &[Role]) -> bool {
        roles
            .iter()
            .any(|&role| self.may_coincide(letter, role) || self.may_coincide(letter, role.transposed()))
    }

    fn allow_round_trip(&self, dfa: &Dfa) -> bool {
        if dfa.0.iter().flatten().any(|step| self.is_among(step.letter, &self.tangled)) {
            return true;
        }
        // By state: the states that a round trip from it can end in. The last one is acceptance.
        let end = dfa.0.len();
        let mut trips: Vec<Vec<bool>> =
            (0..=end).map(|from| (0..=end).map(|to| from == to).collect()).collect();
        let moves = |state: usize| {
            dfa.0.get(state).into_iter().flatten().flat_map(move |step| {
                let ends = step.next.map(usize::from).into_iter().chain(step.accepts.then_some(end));
                ends.map(|to| (step.letter, to))
            })
        };
        let mut has_changed = end > 0;
        while std::mem::take(&mut has_changed) {
            for from in 0..end {
                let mut reached = Vec::new();
                for (out, there) in moves(from) {
                    reached.extend(self.is_among(out, &self.looped).then_some(there));
                    let returns = (0..end).filter(|&turn| trips[there][turn]).flat_map(moves);
                    reached.extend(
                        returns
                            .filter(|&(back, _)| self.may_coincide(out.transposed(), back))
                            .map(|(_, to)| to),
                    );
                }
                for (middle, to) in
                    reached.into_iter().flat_map(|middle| (0..=end).map(move |to| (middle, to)))
                {
                    if trips[middle][to] && !trips[from][to] {
                        (trips[from][to], has_changed) = (true, true);
                    }
                }
            }
        }
        end > 0 && trips[0][end]
    }
}

impl Program {
    /// Whether no path of several edges can make roles overlap that are disjoint, or close a recognised loop.
    pub(super) fn needs_no_round_trips(&self, givens: &[(Given, Why)]) -> bool {
        let mut edges = Edges {
            program: self,
            tangled: self.roles_among_constants(givens).collect(),
            looped: Vec::new(),
        };
        for set in self.all_sets() {
            match (self.behaviour(set).action, self.shape(set)) {
                (Action::Link, Shape::AtLeast(some)) => edges.tangled.push(some.role),
                (Action::Loop, Shape::Loops(role)) => edges.looped.push(role),
                _ => {}
            }
        }
        edges.tangled.sort_unstable();
        edges.tangled.dedup();
        // A merge with a constant would tangle edges of any role.
        if self.may_conclude_a_singleton()
            || edges.tangled.iter().any(|&role| edges.is_limited(role))
            || self.roles.chains.iter().any(|chain| chain.irregular)
        {
            return false;
        }
        let mut automata = Automata::new(&self.roles, &self.letters(givens));
        let is_composite = |role: Role| self.roles.of(role).composite;
        let never_loops = |role: Role| automata.of(role).is_some_and(|dfa| !edges.allow_round_trip(dfa));
        if !self.loops.iter().map(|&(role, _)| role).filter(|&role| is_composite(role)).all(never_loops) {
            return false;
        }
        let mut listed: Vec<((Why, u32), Role)> = Vec::new();
        for role in self.roles.all() {
            listed.extend(self.roles.disjoint.get(role.index()).iter().map(|&place| (place, role)));
        }
        listed.sort_unstable();
        listed.chunk_by(|left, right| left.0.0 == right.0.0).all(|group| {
            let pairs =
                (0..group.len()).flat_map(|at| (0..at).map(move |before| (group[before].1, group[at].1)));
            pairs.filter(|&(left, right)| is_composite(left) || is_composite(right)).all(|(left, right)| {
                automata
                    .concatenation(left, right.transposed())
                    .is_some_and(|dfa| !edges.allow_round_trip(&dfa))
            })
        })
    }

    /// Whether a witness may be found to be a constant. Call it before the tables are sealed.
    fn may_conclude_a_singleton(&self) -> bool {
        let is_singleton = |set: Set| self.behaviour(set).action == Action::Equate;
        let mut fillers = self.all_sets().filter(|&set| {
            matches!(self.behaviour(set).action, Action::Witness | Action::Many | Action::Limit)
        });
        fillers.any(|set| {
            is_singleton(self.restriction(set).filler) || is_singleton(!self.restriction(set).filler)
        }) || self.supersets.unsealed().any(|(head, _)| is_singleton(head))
            || self
                .inclusions
                .iter()
                .flat_map(|inclusion| self.sets(inclusion.heads))
                .any(|&head| is_singleton(head))
            || self.universals.iter().flatten().any(|universal| is_singleton(universal.target))
    }
}
