//! Languages whose deterministic automata are too large to build.
//!
//! A word is tested by running each pattern as it stands. Words are made up from a language within, and counted
//! in one around, so that a count may be too high but is never too low.

use std::sync::Arc;

use super::Language;
use super::compile::Nfa;
use crate::data::region::Operation;

#[derive(Debug)]
pub(in crate::data) struct Bounded {
    pub(super) within: Language,
    pub(super) around: Language,
    pub(super) description: String,
    test: Test,
}

#[derive(Debug)]
enum Test {
    Pattern(Nfa),
    Not(Language),
    Both(Language, Operation, Language),
}

impl Bounded {
    pub(super) fn matching(nfa: Nfa, within: Language, around: Language, description: String) -> Language {
        Language::Bounded(Arc::new(Self { within, around, description, test: Test::Pattern(nfa) }))
    }

    pub(super) fn complement(self: &Arc<Self>) -> Language {
        let outside = |language: &Language| language.combine(&Language::Whole(false), |inside, _| !inside);
        Language::Bounded(Arc::new(Self {
            within: outside(&self.around),
            around: outside(&self.within),
            description: format!("¬{}", self.description),
            test: Test::Not(Language::Bounded(self.clone())),
        }))
    }

    /// The `operation` is union or intersection.
    pub(super) fn combined(left: &Language, right: &Language, operation: Operation) -> Language {
        match left.around().combine(right.around(), operation) {
            Language::Whole(false) => Language::Whole(false),
            around => Language::Bounded(Arc::new(Self {
                within: left.within().combine(right.within(), operation),
                around,
                description: "…".to_owned(),
                test: Test::Both(left.clone(), operation, right.clone()),
            })),
        }
    }

    pub(super) fn accepts(&self, word: &[char]) -> bool {
        let holds = |language: &Language| match language {
            Language::Bounded(bounded) => bounded.accepts(word),
            plain => plain.contains(word.iter().copied()),
        };
        match &self.test {
            Test::Pattern(nfa) => nfa.accepts(word),
            Test::Not(language) => !holds(language),
            Test::Both(left, operation, right) => operation(holds(left), holds(right)),
        }
    }
}
