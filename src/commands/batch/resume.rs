//! Which rows of an earlier run still hold.

use std::collections::HashMap;
use std::io;
use std::path::Path;
use std::time::SystemTime;

use anyhow::{Context, Result};

use super::closure::Closure;
use super::corpus::Entry;
use super::local::{Settings, Task};
use super::parallel::in_parallel;
use super::row::Row;
use super::{fingerprint, inferences, results};

#[derive(Default)]
pub struct Earlier {
    /// The rows that hold, in their order.
    pub kept: Vec<Row>,
    /// How many rows were for other files or options.
    outdated: usize,
    doubtful: HashMap<String, Row>,
}

enum Standing {
    Holds(Row),
    /// It has no fingerprint, and only a check can tell.
    Doubtful(Row),
    Outdated,
}

impl Earlier {
    pub fn read(
        output: &Path,
        is_json: bool,
        folder: &Path,
        entries: &[Entry],
        settings: &Settings,
        jobs: usize,
    ) -> Result<Self> {
        let rows =
            results::read(output, is_json).with_context(|| format!("cannot resume {}", output.display()))?;
        let written = fingerprint::modified(output);
        let paths: HashMap<_, _> = entries.iter().map(|entry| (entry.name.as_str(), &entry.path)).collect();
        let judge = |&(position, row): &(usize, &Row)| {
            let path =
                paths.get(row.file.as_str()).map_or_else(|| folder.join(&row.file), |&path| path.clone());
            let standing = match &row.fingerprint {
                Some(fingerprint) if holds(row, fingerprint, &path, settings)? => {
                    Standing::Holds(row.clone())
                }
                Some(_) => Standing::Outdated,
                None => without_fingerprint(row, &path, settings, written)?,
            };
            Ok((position, standing))
        };
        let mut standings = Vec::new();
        in_parallel(&rows.iter().enumerate().collect::<Vec<_>>(), jobs, judge, |standing| {
            standings.push(standing);
            Ok(())
        })?;
        standings.sort_by_key(|&(position, _)| position);

        let mut earlier = Self::default();
        for (_, standing) in standings {
            match standing {
                Standing::Holds(row) => earlier.kept.push(row),
                Standing::Doubtful(row) => drop(earlier.doubtful.insert(row.file.clone(), row)),
                Standing::Outdated => earlier.outdated += 1,
            }
        }
        Ok(earlier)
    }

    pub fn is_all_kept(&self) -> bool {
        self.outdated == 0 && self.doubtful.is_empty()
    }

    /// The row to record after a check. A doubtful row that the check bears out stays, with its times.
    pub fn settle(&self, new: Row) -> Row {
        match self.doubtful.get(&new.file) {
            Some(old) if old.says_the_same_as(&new) => Row { fingerprint: new.fingerprint, ..old.clone() },
            _ => new,
        }
    }
}

fn holds(row: &Row, fingerprint: &str, path: &Path, settings: &Settings) -> io::Result<bool> {
    let mut digests = fingerprint.split('+');
    // A crash or a fault of the service may not happen again.
    let is_mishap = row.verdict == "error" && !row.is_unreadable();
    let document = inferences::document_of(&row.file, settings).filter(|_| row.inferences.is_some());
    if is_mishap
        || document.is_some_and(|path| !path.is_file())
        || !fingerprint::of_file(path, row, settings).is_ok_and(|now| digests.next() == Some(&now))
    {
        return Ok(false);
    }
    let Some(digest) = digests.next() else { return Ok(true) };
    let closure = Closure::of(path, settings)?;
    Ok(closure.is_ok_and(|closure| fingerprint::of_closure(&closure).is_ok_and(|now| now == digest)))
}

/// Version 0.1.0 wrote no fingerprints. Its row is believed only for a file of the same size that is no newer than
/// the results and reads no other, and only if other options would not have changed it.
fn without_fingerprint(
    row: &Row,
    path: &Path,
    settings: &Settings,
    written: Option<SystemTime>,
) -> io::Result<Standing> {
    let start = SystemTime::now();
    if settings.task >= Task::Classification
        || !path.metadata().is_ok_and(|file| Some(file.len()) == row.bytes)
    {
        return Ok(Standing::Outdated);
    }
    let closure = match Closure::of(path, settings)? {
        Ok(closure) if closure.others().next().is_none() && fingerprint::modified(path) <= written => closure,
        _ => return Ok(Standing::Doubtful(row.clone())),
    };
    let is_believed = match (row.verdict.as_str(), row.reason.as_deref()) {
        (_, Some("skipped-input")) => !settings.lenient,
        // The import may have been there at the time.
        _ if closure.has_imports => false,
        // A row from a service has no memory, and may have called that service's own fault `unreadable`.
        ("error", _) => row.is_unreadable() && row.peak_memory_bytes.is_some(),
        ("consistent", _) => {
            row.warnings == Some(0) && row.unsatisfiable_classes.is_some() == settings.counts_classes()
        }
        _ => true,
    };
    if !is_believed {
        return Ok(Standing::Doubtful(row.clone()));
    }
    let fingerprint = fingerprint::take(path, &closure, row, settings, start);
    Ok(Standing::Holds(Row { fingerprint: Some(fingerprint), ..row.clone() }))
}
