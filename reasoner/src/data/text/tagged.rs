//! Sets of pairs of a text and a language tag.

use std::fmt;
use std::sync::LazyLock;

use super::{CHARACTERS, Language, PatternError, Words};
use crate::data::Value;
use crate::data::region::Operation;

static WELL_FORMED: LazyLock<Language> =
    LazyLock::new(|| Language::matching("[a-z]{2,8}(-[a-z0-9]{1,8})*").expect("the pattern is valid"));

/// A partition of the tags, with the texts that go with each block.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::data) struct TaggedWords(Vec<(Language, Words)>);

impl TaggedWords {
    pub fn new(tags: Language, texts: Words) -> Self {
        let others = tags.combine(&Language::Whole(false), |inside, _| !inside);
        Self::from_blocks([(tags, texts), (others, Words::constant(Language::Whole(false)))])
    }

    pub fn as_whole(&self) -> Option<bool> {
        if let [(_, texts)] = &self.0[..] { texts.as_whole() } else { None }
    }

    pub fn combine(&self, other: &Self, operation: Operation) -> Self {
        let pairs = self.0.iter().flat_map(|a| other.0.iter().map(move |b| (a, b)));
        Self::from_blocks(
            pairs.map(|(a, b)| (a.0.combine(&b.0, |a, b| a && b), a.1.combine(&b.1, operation))),
        )
    }

    pub fn contains(&self, text: &str, tag: &str) -> bool {
        self.0.iter().any(|(tags, texts)| tags.contains(tag.chars()) && texts.contains(text.chars()))
    }

    /// No range limits what may follow a match, so one tag in a block means infinitely many.
    pub fn count(&self, cap: u128) -> u128 {
        let inhabited = self.0.iter().any(|(tags, texts)| {
            texts.count(CHARACTERS, 1) > 0
                && (*tags == Language::Whole(true) || well_formed(tags).count(CHARACTERS, 1) > 0)
        });
        cap * u128::from(inhabited)
    }

    pub fn is_counted_exactly(&self) -> bool {
        self.0.iter().all(|(tags, texts)| !matches!(tags, Language::Bounded(_)) && texts.is_counted_exactly())
    }

    pub fn members(&self) -> impl Iterator<Item = Value> {
        self.0.iter().filter(|(_, texts)| texts.members(CHARACTERS).next().is_some()).flat_map(
            |(tags, texts)| {
                let tags = well_formed(tags).censuses(CHARACTERS, Language::within).next();
                let tags = tags.into_iter().flat_map(|(census, min, _)| census.words(&min, None));
                tags.flat_map(|tag| texts.members(CHARACTERS).map(move |text| Value::tagged(&text, &tag)))
            },
        )
    }

    /// Drops empty blocks, and joins those with the same texts.
    fn from_blocks(blocks: impl IntoIterator<Item = (Language, Words)>) -> Self {
        let mut joined: Vec<(Language, Words)> = Vec::new();
        for (tags, texts) in blocks.into_iter().filter(|block| block.0 != Language::Whole(false)) {
            match joined.iter_mut().find(|block| block.1 == texts) {
                Some(block) => block.0 = block.0.combine(&tags, |a, b| a || b),
                None => joined.push((tags, texts)),
            }
        }
        Self(joined)
    }
}

fn well_formed(tags: &Language) -> Words {
    Words::constant(tags.combine(&WELL_FORMED, |a, b| a && b))
}

/// The tags that a range selects by extended filtering: after the first, its subtags may be found later
/// on, but not beyond a subtag of one character.
pub(in crate::data) fn language_range(range: &str) -> Result<Language, PatternError> {
    let range = range.to_ascii_lowercase();
    let is_subtag =
        |part: &str| (1..=8).contains(&part.len()) && part.bytes().all(|c| c.is_ascii_alphanumeric());
    if !range.split('-').all(|part| part == "*" || is_subtag(part)) {
        return Err(PatternError(format!("{range:?} is not a language range such as \"en\" or \"de-*-CH\"")));
    }
    let mut parts = range.split('-');
    let first = parts.next().filter(|&first| first != "*").unwrap_or("[^-]*");
    let later: String =
        parts.filter(|&part| part != "*").map(|part| format!("(-[^-]{{2,}})*-{part}")).collect();
    Language::matching(&format!("{first}{later}(-.*)?"))
}

impl fmt::Display for TaggedWords {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let blocks = self.0.iter().filter(|(_, texts)| texts.as_whole() != Some(false));
        f.write_str(&blocks.map(|(tags, texts)| format!("{texts} @ {tags}")).collect::<Vec<_>>().join("; "))
    }
}
