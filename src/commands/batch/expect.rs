//! Holds a run against expected verdicts.

use std::collections::HashSet;
use std::path::Path;

use anyhow::{Result, ensure};

use super::names::Names;
use super::row::Row;
use super::table;

pub struct Gate<'a> {
    path: &'a Path,
    expected: Vec<Row>,
    /// Whether incoherence that the table does not name, a crash and an unlisted fault fail the run.
    is_strict: bool,
    counts_classes: bool,
}

impl<'a> Gate<'a> {
    pub fn read(path: &'a Path, is_strict: bool, counts_classes: bool) -> Result<Self> {
        let expected = table::read(path)?;
        ensure!(
            counts_classes || !expected.iter().any(|row| row.verdict.contains("coherent")),
            "{} expects coherence or incoherence, which needs --coherence",
            path.display()
        );
        Ok(Self { path, expected, is_strict, counts_classes })
    }

    /// Lists the disagreements. An expected file that was not checked is one, unless the run `is_partial`.
    pub fn passes(&self, folder: &Path, rows: &[Row], is_partial: bool) -> bool {
        let names = Names::new(folder, rows, self.path, &self.expected);
        let mut listed = HashSet::new();
        let (mut agreements, mut disagreements) = (0, 0);
        for expectation in &self.expected {
            let row = names.find(&expectation.file);
            listed.extend(row.map(|row| &row.file));
            let wanted = self.wanted(expectation);
            let got = match row {
                Some(row) if row.infers_otherwise_than(expectation) => "but the inferences differ".to_owned(),
                Some(row) if self.allows(&wanted, row) => {
                    agreements += 1;
                    continue;
                }
                Some(row) => format!("got {}", row.outcome()),
                None if is_partial => continue,
                None => "but it is not in the corpus".to_owned(),
            };
            disagreements += 1;
            let file = expectation.file.replace(char::is_control, " ");
            eprintln!("{file}: expected {}, {got}", wanted.join("|"));
        }

        let mut unlisted = 0;
        for row in rows.iter().filter(|row| !listed.contains(&row.file)) {
            let is_sound = row.finding() == if self.counts_classes { "coherent" } else { "consistent" };
            if !is_sound {
                eprintln!("{}: not in the table, got {}", row.file, row.outcome());
            }
            if self.is_strict && !is_sound {
                disagreements += 1;
            } else {
                unlisted += 1;
            }
        }
        let unlisted = if unlisted > 0 { format!(", {unlisted} not in the table") } else { String::new() };
        eprintln!("{agreements} as expected, {disagreements} not{unlisted}");
        agreements > 0 && disagreements == 0
    }

    /// The verdicts that would do. To a strict gate `consistent` means coherent, unless the table counts
    /// unsatisfiable classes, as the results of an earlier run do.
    fn wanted<'e>(&self, expectation: &'e Row) -> Vec<&'e str> {
        let was_incoherent = expectation.unsatisfiable_classes.is_some_and(|count| count > 0);
        let sharpen = |verdict| match verdict {
            "consistent" if self.is_strict && self.counts_classes && was_incoherent => "incoherent",
            "consistent" if self.is_strict && self.counts_classes => "coherent",
            other => other,
        };
        expectation.verdict.split('|').map(sharpen).collect()
    }

    fn allows(&self, wanted: &[&str], row: &Row) -> bool {
        let is_wanted = wanted.contains(&row.verdict.as_str()) || wanted.contains(&row.finding());
        is_wanted && !(self.is_strict && row.reason.as_deref() == Some("crashed"))
    }
}
