//! A minimal deterministic automaton for each role: it accepts the paths that imply the role.
//!
//! Acceptance is on the moves, so a state stands for a language without the empty word, and a transitive
//! role needs one state. Each automaton is built from those of the roles below it.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::Role;
use super::roles::{Recursion, Roles};
use crate::tuning::MOST_STATES;

/// What reading one edge does. A letter is the representative of a role that edges can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Move {
    pub letter: Role,
    /// Where longer paths go on.
    pub next: Option<u16>,
    /// Whether the path so far is accepted.
    pub accepts: bool,
}

/// By state: its moves, in the order of their letters. The first state is the start. There is none if the
/// language is empty, and equal languages give equal values.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Dfa(pub Vec<Vec<Move>>);

impl Dfa {
    pub fn step(&self, state: usize, letter: Role) -> Option<Move> {
        let moves = &self.0[state];
        moves.binary_search_by_key(&letter, |step| step.letter).ok().map(|at| moves[at])
    }

    /// By two states: whether the first *covers* the second, which is to say that its language includes it.
    pub fn covering(&self) -> Vec<Vec<bool>> {
        let states = self.0.len();
        let mut covers = vec![vec![true; states]; states];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (wide, narrow) in (0..states).flat_map(|wide| (0..states).map(move |narrow| (wide, narrow))) {
                let is_matched = |step: &Move| {
                    self.step(wide, step.letter).is_some_and(|other| {
                        let goes_on =
                            |next: u16| other.next.is_some_and(|own| covers[own as usize][next as usize]);
                        other.accepts >= step.accepts && step.next.is_none_or(goes_on)
                    })
                };
                if wide != narrow && covers[wide][narrow] && !self.0[narrow].iter().all(is_matched) {
                    (covers[wide][narrow], has_changed) = (false, true);
                }
            }
        }
        covers
    }

    /// The automaton for the paths of this one that have more than one edge.
    pub fn without_single_edges(&self) -> Dfa {
        let shifted = |step: &Move| Move { next: step.next.map(|next| next + 1), ..*step };
        let first = self
            .0
            .iter()
            .take(1)
            .map(|moves| moves.iter().map(|step| Move { accepts: false, ..shifted(step) }).collect());
        Dfa(first.chain(self.0.iter().map(|moves| moves.iter().map(shifted).collect())).collect()).minimal()
    }

    /// Drops the moves that never lead to acceptance, and merges the states with one language (Moore).
    fn minimal(mut self) -> Dfa {
        let mut is_alive = vec![false; self.0.len()];
        let leads_on = |is_alive: &[bool], step: &Move| step.next.is_some_and(|next| is_alive[next as usize]);
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (state, moves) in self.0.iter().enumerate().rev() {
                if !is_alive[state] && moves.iter().any(|step| step.accepts || leads_on(&is_alive, step)) {
                    (is_alive[state], has_changed) = (true, true);
                }
            }
        }
        if is_alive.first() != Some(&true) {
            return Dfa::default();
        }
        for moves in &mut self.0 {
            moves.iter_mut().filter(|step| !leads_on(&is_alive, step)).for_each(|step| step.next = None);
            moves.retain(|step| step.accepts || step.next.is_some());
        }
        let (mut classes, mut count) = (vec![0u16; self.0.len()], 1);
        loop {
            let mut signatures: HashMap<Vec<Move>, u16> = HashMap::default();
            let refine = |moves: &Vec<Move>| {
                let in_classes =
                    |step: &Move| Move { next: step.next.map(|next| classes[next as usize]), ..*step };
                let fresh = signatures.len() as u16;
                *signatures.entry(moves.iter().map(in_classes).collect()).or_insert(fresh)
            };
            classes = self.0.iter().map(refine).collect();
            if std::mem::replace(&mut count, signatures.len()) == signatures.len() {
                return self.quotient(&classes);
            }
        }
    }

    /// One state for each class, numbered in the order in which the start reaches them.
    fn quotient(&self, classes: &[u16]) -> Dfa {
        let (mut numbers, mut chosen, mut states) = (vec![None; classes.len()], vec![0], Vec::new());
        numbers[classes[0] as usize] = Some(0);
        while let Some(&state) = chosen.get(states.len()) {
            let mut number = |next: u16| {
                *numbers[classes[next as usize] as usize].get_or_insert_with(|| {
                    chosen.push(next as usize);
                    chosen.len() as u16 - 1
                })
            };
            states.push(
                self.0[state].iter().map(|step| Move { next: step.next.map(&mut number), ..*step }).collect(),
            );
        }
        Dfa(states)
    }
}

/// A nondeterministic automaton, with moves that read nothing.
struct Nfa {
    moves: Vec<Vec<(Role, usize)>>,
    skips: Vec<Vec<usize>>,
}

impl Nfa {
    const START: usize = 0;
    const END: usize = 1;

    fn new() -> Self {
        Self { moves: vec![Vec::new(); 2], skips: vec![Vec::new(); 2] }
    }

    fn add_state(&mut self) -> usize {
        self.moves.push(Vec::new());
        self.skips.push(Vec::new());
        self.moves.len() - 1
    }

    /// Lets the paths that `dfa` accepts lead from one state to another.
    fn embed(&mut self, from: usize, dfa: &Dfa, to: usize) {
        let first = self.moves.len();
        for moves in &dfa.0 {
            let state = self.add_state();
            for step in moves {
                self.moves[state].extend(step.next.map(|next| (step.letter, first + next as usize)));
                self.moves[state].extend(step.accepts.then_some((step.letter, to)));
            }
        }
        self.skips[from].extend((!dfa.0.is_empty()).then_some(first));
    }

    /// The states with moves that `states` skip to, and whether the end is among all that they do.
    fn closure(&self, mut states: Vec<usize>) -> (Vec<usize>, bool) {
        let mut done = 0;
        while let Some(&state) = states.get(done) {
            for next in &self.skips[state] {
                states.extend((!states.contains(next)).then_some(next));
            }
            done += 1;
        }
        let accepts = states.contains(&Self::END);
        states.retain(|&state| !self.moves[state].is_empty());
        states.sort_unstable();
        (states, accepts)
    }

    /// The subset construction. `None` if it grows too large.
    fn determinise(&self) -> Option<Dfa> {
        let mut subsets = vec![self.closure(vec![Self::START]).0];
        let mut numbers: HashMap<Vec<usize>, u16> = [(subsets[0].clone(), 0)].into_iter().collect();
        // Many letters lead to the same states.
        let mut arrivals: HashMap<Vec<usize>, (Option<u16>, bool)> = HashMap::default();
        let mut states = Vec::new();
        while let Some(subset) = subsets.get(states.len()) {
            let mut ends: BTreeMap<Role, Vec<usize>> = BTreeMap::new();
            for &(letter, to) in subset.iter().flat_map(|&state| &self.moves[state]) {
                ends.entry(letter).or_default().push(to);
            }
            let mut moves = Vec::new();
            for (letter, mut ends) in ends {
                ends.sort_unstable();
                ends.dedup();
                let (next, accepts) = *arrivals.entry(ends).or_insert_with_key(|ends| {
                    let (subset, accepts) = self.closure(ends.clone());
                    let next = (!subset.is_empty()).then(|| {
                        *numbers.entry(subset).or_insert_with_key(|subset| {
                            subsets.push(subset.clone());
                            subsets.len() as u16 - 1
                        })
                    });
                    (next, accepts)
                });
                moves.push(Move { letter, next, accepts });
                if subsets.len() > 8 * MOST_STATES {
                    return None;
                }
            }
            states.push(moves);
        }
        Some(Dfa(states).minimal()).filter(|dfa| dfa.0.len() <= MOST_STATES)
    }
}

/// The automata of a regular hierarchy, each built when it is first asked for.
pub(super) struct Automata<'a> {
    roles: &'a Roles,
    /// By role: the letters that it includes.
    below: HashMap<Role, Vec<Role>>,
    built: HashMap<Role, Dfa>,
}

impl<'a> Automata<'a> {
    pub fn new(roles: &'a Roles, letters: &[Role]) -> Self {
        let mut below: HashMap<Role, Vec<Role>> = HashMap::default();
        for &letter in letters {
            roles.above(letter).iter().for_each(|&above| below.entry(above).or_default().push(letter));
        }
        Self { roles, below, built: HashMap::default() }
    }

    /// `None` if it has too many states.
    pub fn of(&mut self, role: Role) -> Option<&Dfa> {
        let role = self.roles.representative(role);
        if !self.built.contains_key(&role) {
            let dfa = self.nondeterministic(role)?.determinise()?;
            self.built.insert(role, dfa);
        }
        self.built.get(&role)
    }

    /// The automaton for a path along `first` and then along `second`.
    pub fn concatenation(&mut self, first: Role, second: Role) -> Option<Dfa> {
        let mut nfa = Nfa::new();
        self.embed_path(&mut nfa, Nfa::START, &[first, second], Nfa::END)?;
        nfa.determinise()
    }

    fn nondeterministic(&mut self, role: Role) -> Option<Nfa> {
        let (roles, mut nfa) = (self.roles, Nfa::new());
        nfa.moves[Nfa::START]
            .extend(self.below.get(&role).into_iter().flatten().map(|&letter| (letter, Nfa::END)));
        for &(child, _) in roles.composite_children(role) {
            self.embed_path(&mut nfa, Nfa::START, &[child], Nfa::END)?;
        }
        for chain in roles.chains_into(role) {
            match chain.recursion() {
                Recursion::Transitive => nfa.skips[Nfa::END].push(Nfa::START),
                Recursion::None => self.embed_path(&mut nfa, Nfa::START, chain.steps(), Nfa::END)?,
                Recursion::First => self.embed_path(&mut nfa, Nfa::END, chain.steps(), Nfa::END)?,
                Recursion::Last => self.embed_path(&mut nfa, Nfa::START, chain.steps(), Nfa::START)?,
            }
        }
        Some(nfa)
    }

    fn embed_path(&mut self, nfa: &mut Nfa, mut from: usize, path: &[Role], to: usize) -> Option<()> {
        for (place, &step) in path.iter().enumerate() {
            let next = if place + 1 == path.len() { to } else { nfa.add_state() };
            nfa.embed(from, self.of(step)?, next);
            from = next;
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Budget;
    use crate::compile::Why;

    fn accepts(dfa: &Dfa, word: &[Role]) -> bool {
        let (last, before) = word.split_last().unwrap();
        let state = before.iter().try_fold(0, |state, &letter| Some(dfa.step(state, letter)?.next? as usize));
        state.and_then(|state| dfa.step(state, *last)).is_some_and(|step| step.accepts)
    }

    #[test]
    fn an_automaton_accepts_the_paths_that_imply_its_role_with_the_fewest_states() {
        let mut roles = Roles::default();
        let [part, site, unused] = [(); 3].map(|()| roles.add());
        roles.include(&[part, part], part, Why(0));
        roles.include(&[site, part], site, Why(1));
        roles.include(&[unused, site], site, Why(2));
        roles.close(&Budget::unlimited()).unwrap();
        let mut automata = Automata::new(&roles, &[part, site]);
        assert_eq!(automata.of(part).unwrap().0.len(), 1);
        assert_eq!(automata.of(unused).unwrap().0.len(), 0);
        let located = automata.of(site).unwrap();
        assert_eq!(located.0.len(), 2);
        assert!(accepts(located, &[site]) && accepts(located, &[site, part, part]));
        assert!(!accepts(located, &[part]) && !accepts(located, &[site, site]));
        let longer = located.without_single_edges();
        assert!(!accepts(&longer, &[site]) && accepts(&longer, &[site, part]));
        let twice = automata.concatenation(part, part).unwrap();
        assert_eq!(twice.covering(), [[true, false], [true, true]]);
    }
}
