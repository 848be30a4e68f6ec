//! Which file of a repository stands for the ontology.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use relowl_budget::{Budget, Exhausted};

use super::input::Origin;
use super::{Input, LoadOptions, main_files};

/// Folders, and last words of file names, that hold what goes with an ontology.
#[rustfmt::skip]
const ASIDES: &[&str] = &[
    "example", "examples", "sample", "samples", "demo", "test", "tests", "doc", "docs", "imports", "cache", "mirror",
    "components", "patterns", "templates", "subsets", "tmp", "old", "archive", "deprecated", "alignments",
];

/// The paths of `inputs`, with the likeliest main file first. There are none unless all are files.
///
/// That is an editors' file, `NAME-edit`, if there is one. Failing that, examples, tests and the like are
/// set aside. Of the ontologies that nothing else imports, the one with the most imports is taken, and then
/// the one nearest the top, and the largest.
pub fn main_file_first(
    inputs: &[Input],
    options: &LoadOptions,
    budget: &Budget,
) -> Result<Vec<PathBuf>, Exhausted> {
    let path = |input: &Input| if let Origin::File(path) = &input.0 { Some(path.clone()) } else { None };
    let mut files: Vec<PathBuf> = inputs.iter().map(path).collect::<Option<_>>().unwrap_or_default();
    files.sort_by_cached_key(|file| {
        (file.components().count(), Reverse(file.metadata().map_or(0, |metadata| metadata.len())))
    });
    let common = common_folder(&files);
    let tier = |file: &Path| {
        let stem = file.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        let last_word = stem.rsplit(['-', '_', '.']).next().unwrap_or_default();
        let mut folders = file.parent().into_iter().flatten().skip(common);
        if ASIDES.contains(&last_word)
            || folders.any(|name| ASIDES.iter().any(|aside| name.eq_ignore_ascii_case(aside)))
        {
            Tier::Aside
        } else if last_word == "edit" {
            Tier::Edited
        } else {
            Tier::Plain
        }
    };
    let mut best = None;
    for wanted in [Tier::Edited, Tier::Plain, Tier::Aside] {
        let candidates: Vec<PathBuf> = files.iter().filter(|file| tier(file) == wanted).cloned().collect();
        if best.is_none() && !candidates.is_empty() {
            best = main_files(&candidates, options, budget)?.into_iter().next();
        }
    }
    files.sort_by_cached_key(|file| (best.is_none() || file.canonicalize().ok() != best, tier(file)));
    Ok(files)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tier {
    Edited,
    Plain,
    Aside,
}

/// How many leading components the folders of all `files` share.
fn common_folder(files: &[PathBuf]) -> usize {
    let shared =
        |pair: &[PathBuf]| pair[0].iter().zip(&pair[1]).take_while(|(one, other)| one == other).count();
    files.windows(2).map(shared).min().unwrap_or(0)
}
