//! The readers, one for each syntax. Each adds one decoded document to an [`crate::model::Ontology`].

pub(crate) mod audit;
pub(crate) mod functional;
#[cfg(feature = "horned-owl")]
mod horned;
pub(crate) mod iri;
mod json;
pub(crate) mod manchester;
pub(crate) mod obo;
pub(crate) mod owl_xml;
pub(crate) mod rdf;
mod scan;
mod sophia;
mod structure;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod xml;

use relowl_budget::{Budget, Exhausted};

use crate::model::{MAX_CARDINALITY, MAX_NESTING};

type Result<T> = std::result::Result<T, ReadError>;

/// Why a reader stopped.
#[derive(Debug)]
pub(crate) enum ReadError {
    Syntax {
        /// A byte offset into the text that was read.
        offset: usize,
        message: String,
        help: Option<String>,
    },
    Exhausted(Exhausted),
}

impl ReadError {
    pub fn syntax(offset: usize, message: impl Into<String>) -> Self {
        Self::Syntax { offset, message: message.into(), help: None }
    }

    /// The error for finding the wrong thing, or with `None` the end of the file.
    #[cold]
    fn expected(offset: usize, expected: &str, found: Option<&str>) -> Self {
        match found {
            Some(found) => Self::syntax(offset, format!("expected {expected}, found `{}`", excerpt(found))),
            None => Self::syntax(offset, format!("expected {expected}, found the end of the file"))
                .with_help("the file may have been cut short"),
        }
    }

    /// The error for a word that is not among `known`, with the nearest of them as advice.
    #[cold]
    fn unknown_word(offset: usize, word: &str, what: &str, known: &[&str]) -> Self {
        let word = excerpt(word);
        let error = Self::syntax(offset, format!("`{word}` is not {what}"));
        let distance = |other: &str| strsim::osa_distance(&word.to_lowercase(), &other.to_lowercase());
        match known.iter().min_by_key(|other| distance(other)) {
            Some(nearest) if distance(nearest) <= nearest.len() / 3 => {
                error.with_help(format!("did you mean `{nearest}`?"))
            }
            _ => error,
        }
    }

    /// Adds advice to a syntax error.
    pub fn with_help(mut self, advice: impl Into<String>) -> Self {
        if let Self::Syntax { help, .. } = &mut self {
            *help = Some(advice.into());
        }
        self
    }
}

impl From<Exhausted> for ReadError {
    fn from(reason: Exhausted) -> Self {
        Self::Exhausted(reason)
    }
}

/// As much of some input as a message can quote.
fn excerpt(text: &str) -> String {
    let line = text.lines().next().unwrap_or_default();
    let shown = &line[..line.floor_char_boundary(80)];
    if shown.len() < text.len() { format!("{shown}…") } else { shown.to_owned() }
}

fn parse_cardinality(word: &str, offset: usize) -> Result<u64> {
    let digits = word.strip_prefix('+').unwrap_or(word);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(ReadError::expected(offset, "a whole number that is not negative", Some(word)));
    }
    digits.parse().ok().filter(|&number| number <= MAX_CARDINALITY).ok_or_else(|| {
        ReadError::syntax(offset, format!("this cardinality is over the limit of {MAX_CARDINALITY}"))
    })
}

/// Holds a reader to its budget and to [`MAX_NESTING`].
struct Pace<'a> {
    budget: &'a Budget,
    steps: u32,
    depth: usize,
}

impl<'a> Pace<'a> {
    fn new(budget: &'a Budget) -> Self {
        Self { budget, steps: 0, depth: 0 }
    }

    /// Counts a small piece of work, and now and then polls the budget.
    #[inline]
    fn step(&mut self) -> Result<()> {
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(2048) {
            self.budget.check()?;
        }
        Ok(())
    }

    fn descend(&mut self, offset: usize) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(ReadError::syntax(offset, format!("expressions nest more than {MAX_NESTING} deep"))
                .with_help("give some of the inner expressions names of their own"));
        }
        self.step()
    }

    fn ascend(&mut self) {
        self.depth -= 1;
    }
}
