//! Sets of words: regular languages, restricted by length.

mod automaton;
mod bounded;
mod census;
mod compile;
mod pattern;
mod tagged;

use std::cmp::Ordering;
use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use automaton::Automaton;
use bounded::Bounded;
use census::Census;
pub use pattern::PatternError;
pub(super) use tagged::{TaggedWords, language_range};

use super::line::capped_sum;
use super::region::Operation;
use super::steps::Steps;
use super::{Rational, Value};

/// The code points that words are made of.
pub(super) type Alphabet = &'static [RangeInclusive<u32>];

/// The characters of XML 1.0.
pub(super) const CHARACTERS: Alphabet =
    &[9..=10, 13..=13, 0x20..=0xD7FF, 0xE000..=0xFFFD, 0x1_0000..=0x10_FFFF];
pub(super) const BYTES: Alphabet = &[0..=255];

/// Whether counting a region that holds the value takes it into account.
pub(super) fn is_counted(value: &Value) -> bool {
    let (Value::String(text) | Value::Uri(text)) = value else { return true };
    text.chars().all(|c| CHARACTERS.iter().any(|range| range.contains(&c.into())))
}

/// A regular language.
#[derive(Clone, Debug)]
pub(super) enum Language {
    /// Every word, or none.
    Whole(bool),
    Automaton(Arc<Automaton>),
    Bounded(Arc<Bounded>),
}

impl Language {
    pub fn matching(pattern: &str) -> Result<Self, PatternError> {
        compile::language(&pattern::parse(pattern)?, format!("{pattern:?}"))
    }

    /// The words that stand to `bound` in a wanted dictionary order.
    pub fn ordered(wanted: &[Ordering], bound: &str) -> Self {
        match (wanted.contains(&Ordering::Less), wanted.contains(&Ordering::Greater)) {
            (false, false) => Self::Whole(false),
            _ => Automaton::ordered(wanted, bound).into_language(),
        }
    }

    pub fn contains(&self, word: impl Iterator<Item = char>) -> bool {
        match self {
            Self::Whole(whole) => *whole,
            Self::Automaton(automaton) => automaton.accepts(word),
            Self::Bounded(bounded) => bounded.accepts(&word.collect::<Vec<_>>()),
        }
    }

    pub fn combine(&self, other: &Self, operation: Operation) -> Self {
        let (language, outcomes) = match (self, other) {
            (Self::Whole(a), b) => (b, [false, true].map(|b| operation(*a, b))),
            (a, Self::Whole(b)) => (a, [false, true].map(|a| operation(a, *b))),
            (a, b) if a == b => (a, [false, true].map(|a| operation(a, a))),
            (Self::Automaton(a), Self::Automaton(b)) => return a.product(b, operation).into_language(),
            _ => return Bounded::combined(self, other, operation),
        };
        match (outcomes, language) {
            (_, &Self::Whole(whole)) => Self::Whole(outcomes[usize::from(whole)]),
            ([false, true], _) => language.clone(),
            ([true, false], Self::Automaton(automaton)) => Self::Automaton(Arc::new(automaton.complement())),
            ([true, false], Self::Bounded(bounded)) => bounded.complement(),
            ([whole, _], _) => Self::Whole(whole),
        }
    }

    /// A part of it that has an automaton: all of it, if it has one.
    fn within(&self) -> &Self {
        if let Self::Bounded(bounded) = self { &bounded.within } else { self }
    }

    /// Likewise, a language that includes it.
    fn around(&self) -> &Self {
        if let Self::Bounded(bounded) = self { &bounded.around } else { self }
    }

    fn census(&self, alphabet: Alphabet) -> Option<Census> {
        match self {
            Self::Whole(false) => None,
            Self::Whole(true) => Census::new(&Automaton::universal(), alphabet),
            Self::Automaton(automaton) => Census::new(automaton, alphabet),
            Self::Bounded(_) => unreachable!("its bounds are counted"),
        }
    }
}

/// Equal languages may compare unequal. This only serves to share work.
impl PartialEq for Language {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Whole(a), Self::Whole(b)) => a == b,
            (Self::Automaton(a), Self::Automaton(b)) => Arc::ptr_eq(a, b),
            (Self::Bounded(a), Self::Bounded(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Whole(true) => "any",
            Self::Whole(false) => "none",
            Self::Automaton(automaton) => &automaton.description,
            Self::Bounded(bounded) => &bounded.description,
        })
    }
}

/// A language for each length. Lengths stay out of the automata, where each would cost a state.
pub(super) type Words = Steps<Language>;

impl Words {
    pub fn as_whole(&self) -> Option<bool> {
        if let Language::Whole(whole) = self.as_constant()? { Some(*whole) } else { None }
    }

    pub fn combine(&self, other: &Self, operation: Operation) -> Self {
        self.zip(other, |a, b| a.combine(b, operation))
    }

    pub fn contains(&self, word: impl Iterator<Item = char> + Clone) -> bool {
        let language = self.as_constant().unwrap_or_else(|| {
            let length = Rational::from(word.clone().count() as u64);
            self.at(|cut| length.cmp(cut))
        });
        language.contains(word)
    }

    pub fn count(&self, alphabet: Alphabet, cap: u128) -> u128 {
        if self.as_whole() == Some(true) {
            return cap;
        }
        capped_sum(
            self.censuses(alphabet, Language::around)
                .map(|(census, min, max)| census.count(&min, max.as_ref(), cap)),
            cap,
        )
    }

    pub fn is_counted_exactly(&self) -> bool {
        !self.pieces().any(|(_, language)| matches!(language, Language::Bounded(_)))
    }

    pub fn members(&self, alphabet: Alphabet) -> impl Iterator<Item = String> {
        self.censuses(alphabet, Language::within)
            .flat_map(|(census, min, max)| census.words(&min, max.as_ref()))
    }

    /// Each language that is not empty, with its least and greatest length.
    fn censuses(
        &self,
        alphabet: Alphabet,
        bound: fn(&Language) -> &Language,
    ) -> impl Iterator<Item = (Census, Rational, Option<Rational>)> {
        self.pieces().filter_map(move |(lengths, language)| {
            let [min, max] = lengths.integers();
            let min = min.unwrap_or(Rational::ZERO).max(Rational::ZERO);
            max.as_ref()
                .is_none_or(|max| min <= *max)
                .then(|| Some((bound(language).census(alphabet)?, min, max)))?
        })
    }
}

impl fmt::Display for Words {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        for (lengths, language) in self.pieces().filter(|piece| *piece.1 != Language::Whole(false)) {
            write!(f, "{}{language}", std::mem::replace(&mut separator, "; "))?;
            if self.as_constant().is_none() {
                let [min, max] =
                    lengths.integers().map(|end| end.map_or(String::new(), |end| end.to_string()));
                write!(f, " of length {min}..{max}")?;
            }
        }
        Ok(())
    }
}
