//! Numbers the facts that a label can hold, so that 64 of them move along an edge at once.
//!
//! An *atom* is a set, or a choice that is due. A *pair* is a state of a walk. The goals of one automaton
//! are taken 64 at a time: such a *block* has a word of pairs for each state, and a word of atoms for the
//! goals themselves. Atoms come before pairs, and those that ask for more than rules come first of all.

use std::ops::Range;

use crate::compile::{Action, Program, Role, Set, Shape, WalkState, Walks};

/// A bit of a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Fact(pub u32);

/// Some of the 64 facts from `64 * index` on. A label is stored as a sorted list of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(C, packed(4))]
pub(crate) struct Word {
    pub index: u32,
    pub bits: u64,
}

impl Fact {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn word(self) -> Word {
        Word { index: self.0 / 64, bits: 1 << (self.0 % 64) }
    }

    pub fn is_in(self, label: &[Word]) -> bool {
        let Word { index, bits } = self.word();
        label.binary_search_by_key(&index, |word| word.index).is_ok_and(|at| label[at].bits & bits != 0)
    }
}

impl Word {
    pub fn facts(self) -> impl Iterator<Item = Fact> {
        let mut bits = self.bits;
        std::iter::from_fn(move || {
            let lowest = (bits != 0).then(|| bits.trailing_zeros())?;
            bits &= bits - 1;
            Some(Fact(64 * self.index + lowest))
        })
    }
}

/// The position of a role among [`Walks::letters`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Letter(pub u32);

/// What a fact stands for.
pub(crate) enum Meaning {
    Set(Set),
    State(WalkState),
}

/// A word of pairs.
#[derive(Clone, Copy)]
pub(super) struct PairWord {
    /// Its state, numbered across all automata.
    pub state: u32,
    /// The first word of its block.
    pub block: u32,
    /// The word of atoms for its goals.
    pub goals: u32,
}

/// Where an automaton's words begin.
#[derive(Clone, Copy)]
struct Place {
    pairs: u32,
    goals: u32,
    states: u32,
}

const NONE: Fact = Fact(u32::MAX);

pub(super) struct Facts {
    /// The at-least restrictions. Like all of these ranges, it is in words.
    pub needs: Range<u32>,
    pub choices: Range<u32>,
    pub values: Range<u32>,
    pub loops: Range<u32>,
    pub pairs: Range<u32>,
    /// By word, from the first of the pairs on.
    pair_words: Vec<PairWord>,
    /// By automaton.
    places: Vec<Place>,
    /// By set.
    atoms: Vec<Fact>,
    /// By atom.
    sets: Vec<Set>,
    /// By word of atoms: the goals whose own atom is elsewhere, as they are in another block or ask for more.
    pub aliases: Vec<u64>,
    /// By role.
    letters: Vec<Option<Letter>>,
}

impl Facts {
    pub fn new(program: &Program, walks: &Walks, choices: usize) -> Self {
        let mut facts = Self {
            needs: 0..0,
            choices: 0..0,
            values: 0..0,
            loops: 0..0,
            pairs: 0..0,
            pair_words: Vec::new(),
            places: Vec::new(),
            atoms: vec![NONE; program.behaviours.len()],
            sets: Vec::new(),
            aliases: Vec::new(),
            letters: Vec::new(),
        };
        let with_action = |wanted: &'static [Action]| {
            program.all_sets().filter(move |&set| wanted.contains(&program.behaviour(set).action))
        };
        facts.needs = facts.number(with_action(&[Action::Witness, Action::Many, Action::Link]));
        facts.sets.resize(facts.sets.len() + choices, Set::UNIVERSE);
        facts.choices = facts.needs.end..facts.end_word();
        facts.values = facts.number(with_action(&[Action::Values]));
        facts.loops = facts.number(with_action(&[Action::Loop]));
        facts.number_goals(walks);
        for complements in [false, true] {
            facts.number(program.all_sets().filter(|&set| {
                set.is_complement() == complements
                    && program.behaviour(set).matters()
                    && !matches!(program.shape(set), Shape::State(_))
            }));
        }
        facts.number_pairs(walks);
        let letter = |role| walks.letters.binary_search(&program.roles.representative(role)).ok();
        facts.letters = program.roles.all().map(|role| letter(role).map(|at| Letter(at as u32))).collect();
        facts
    }

    /// Fills up the last word, and gives the next.
    fn end_word(&mut self) -> u32 {
        self.sets.resize(self.sets.len().next_multiple_of(64), Set::UNIVERSE);
        self.aliases.resize(self.sets.len() / 64, 0);
        self.aliases.len() as u32
    }

    /// Gives an atom to each of `sets` that has none, in words of their own.
    fn number(&mut self, sets: impl Iterator<Item = Set>) -> Range<u32> {
        let start = self.end_word();
        for set in sets {
            if self.atoms[set.index()] == NONE {
                self.atoms[set.index()] = Fact(self.sets.len() as u32);
                self.sets.push(set);
            }
        }
        start..self.end_word()
    }

    fn number_goals(&mut self, walks: &Walks) {
        for automaton in &walks.automata {
            let start = self.end_word();
            self.places.push(Place { pairs: 0, goals: start, states: automaton.dfa.0.len() as u32 });
            self.sets.extend(&automaton.goals);
            self.end_word();
            for (fact, goal) in (64 * start..).map(Fact).zip(&automaton.goals) {
                match self.atoms[goal.index()] {
                    NONE => self.atoms[goal.index()] = fact,
                    _ => self.aliases[fact.index() / 64] |= fact.word().bits,
                }
            }
        }
    }

    fn number_pairs(&mut self, walks: &Walks) {
        let (start, mut first_state) = (self.end_word(), 0);
        for (automaton, place) in walks.automata.iter().zip(&mut self.places) {
            place.pairs = start + self.pair_words.len() as u32;
            for goals in (place.goals..).take(automaton.goals.len().div_ceil(64)) {
                let block = start + self.pair_words.len() as u32;
                self.pair_words.extend((first_state..first_state + place.states).map(|state| PairWord {
                    state,
                    block,
                    goals,
                }));
            }
            first_state += place.states;
        }
        self.pairs = start..start + self.pair_words.len() as u32;
    }

    /// `None` for a set that no rule relies on, or that the search made.
    pub fn atom(&self, set: Set) -> Option<Fact> {
        self.atoms.get(set.index()).copied().filter(|&fact| fact != NONE)
    }

    /// The set of an atom. That of a choice is the universe.
    pub fn set(&self, atom: Fact) -> Set {
        self.sets[atom.index()]
    }

    /// The atom that an alias stands for.
    #[inline]
    pub fn unalias(&self, alias: Fact) -> Fact {
        self.atoms[self.sets[alias.index()].index()]
    }

    pub fn pair(&self, WalkState { automaton, goal, state }: WalkState) -> Fact {
        let place = self.places[automaton as usize];
        Fact(64 * (place.pairs + goal / 64 * place.states + u32::from(state)) + goal % 64)
    }

    #[inline]
    pub fn pair_word(&self, index: u32) -> PairWord {
        self.pair_words[(index - self.pairs.start) as usize]
    }

    /// The words of a label that are pairs.
    #[inline]
    pub fn pairs_of<'w>(&self, label: &'w [Word]) -> &'w [Word] {
        &label[label.partition_point(|word| word.index < self.pairs.start)..]
    }

    pub fn meaning(&self, fact: Fact) -> Meaning {
        let index = fact.word().index;
        if index < self.pairs.start {
            return Meaning::Set(self.set(fact));
        }
        let automaton = self.places.partition_point(|place| place.pairs <= index) - 1;
        let word = self.pair_word(index);
        Meaning::State(WalkState {
            automaton: automaton as u32,
            goal: 64 * (word.goals - self.places[automaton].goals) + fact.0 % 64,
            state: (index - word.block) as u16,
        })
    }

    pub fn letter(&self, role: Role) -> Letter {
        self.letters[role.index()].expect("the role of every edge is a letter")
    }
}
