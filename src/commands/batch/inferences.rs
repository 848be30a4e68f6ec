//! What `--classify` and `--types` add to a run: a summary in each row, and a document for each file.

use std::fs;
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result};
use relowl::{Format, Inferences, Link, Report, Verdict};
use serde::Deserialize;
use serde_json::Value;
use sha2::{Digest, Sha256};

use super::fingerprint;
use super::local::{Settings, Task};
use super::row::Row;

/// Adds the inferences to the row of a file, and writes them if that was asked for. A partial hierarchy gets neither.
pub fn record(row: &mut Row, json: &Value, settings: &Settings) -> Result<()> {
    let document = document_of(&row.file, settings);
    if let Some(stale) = document.as_ref().filter(|path| path.is_file()) {
        fs::remove_file(stale).with_context(|| format!("cannot replace {}", stale.display()))?;
    }
    if !json["inferences"].is_object() {
        return Ok(());
    }
    let report = Report::deserialize(json).context("cannot read a hierarchy")?;
    let Some(inferences) = report.inferences.as_ref().filter(|_| report.verdict == Verdict::Consistent)
    else {
        return Ok(());
    };
    row.subsumptions = Some(inferences.classes.iter().map(|node| node.parents.len()).sum());
    if settings.task == Task::Realisation {
        row.types = Some(inferences.individuals.iter().map(|individual| individual.types.len()).sum());
    }
    row.inferences = Some(digest(inferences));
    if let Some(path) = document {
        let text = report.axioms(Format::Functional)?;
        let written = path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(&path, text));
        written.with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}

/// Where the inferences of a row's file go. A name from `--list` cannot lead out of the folder.
pub fn document_of(name: &str, settings: &Settings) -> Option<PathBuf> {
    let mut path = settings.inferences.clone()?;
    for component in Path::new(name).components() {
        match component {
            Component::Normal(segment) => path.push(segment),
            Component::CurDir => {}
            _ => path.push("_"),
        }
    }
    Some(path.with_added_extension("ofn"))
}

/// It depends on what follows, and not on which of that is asserted.
fn digest(inferences: &Inferences) -> String {
    let mut digest = Sha256::new();
    let mut add = |subject: &str, relation: &str, links: &[Link]| {
        for link in links {
            digest.update(format!("<{subject}> {relation} <{}>\n", link.iri));
        }
    };
    for node in &inferences.classes {
        add(&node.iri, "equivalent", &node.equivalents);
        add(&node.iri, "parent", &node.parents);
    }
    for individual in &inferences.individuals {
        add(&individual.iri, "type", &individual.types);
    }
    fingerprint::shorten(digest)
}
