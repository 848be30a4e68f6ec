//! What the catalogs of some folders say about an IRI.

use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};
use relowl_budget::{Budget, Exhausted};

use super::LoadError;
use super::catalog::Catalog;
use super::disk::Disk;
use crate::Error;

/// Where the user has said that a document is.
pub(super) enum Target {
    File(PathBuf),
    /// The path is one of another machine, and this file has the same name.
    Moved(PathBuf),
    Web(String),
    /// It cannot be had, for this reason. Nothing else may stand in for it.
    Lost(String),
}

/// Each catalog is read when an import first needs it.
pub(super) struct Catalogs<'a> {
    disk: &'a Disk,
    budget: &'a Budget,
    read: HashMap<PathBuf, Result<Catalog, Error>>,
    by_folder: HashMap<PathBuf, Vec<PathBuf>>,
}

impl<'a> Catalogs<'a> {
    pub fn new(disk: &'a Disk, budget: &'a Budget) -> Self {
        Self { disk, budget, read: HashMap::default(), by_folder: HashMap::default() }
    }

    /// All that have been read.
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.read.keys()
    }

    pub fn get(&mut self, path: &Path) -> Result<&Result<Catalog, Error>, Exhausted> {
        if !self.read.contains_key(path) {
            let catalog = match Catalog::read(path, &self.disk.iri(path), self.budget) {
                Ok(catalog) => Ok(catalog),
                Err(LoadError::Input(error)) => Err(error.in_file(&self.disk.name(path))),
                Err(LoadError::Exhausted(reason)) => return Err(reason),
            };
            self.read.insert(path.to_owned(), catalog);
        }
        Ok(&self.read[path])
    }

    /// The `catalog-v*.xml` of a folder, and then its `catalog.xml` unless that is some other XML.
    pub fn in_folder(&mut self, folder: &Path) -> &[PathBuf] {
        self.by_folder.entry(folder.to_owned()).or_insert_with(|| {
            let mut found = Vec::new();
            for entry in folder.read_dir().into_iter().flatten().flatten() {
                let name = entry.file_name().to_string_lossy().to_ascii_lowercase();
                let is_versioned = name.starts_with("catalog-v") && name.ends_with(".xml");
                if (is_versioned || name == "catalog.xml")
                    && let Some(path) = self.disk.locate_file(&entry.path())
                    && (is_versioned || Catalog::is_one(&path, self.budget))
                {
                    found.push((name, path));
                }
            }
            found.sort();
            found.into_iter().map(|(_, path)| path).collect()
        })
    }

    /// The first entry for `iri` in these catalogs and those that they name. A loose match comes last.
    pub fn look_up(&mut self, iri: &str, mut pending: Vec<PathBuf>) -> Result<Option<Target>, Exhausted> {
        let disk = self.disk;
        let (mut seen, mut loose, mut absent) = (HashSet::default(), None, None);
        pending.reverse();
        while let Some(path) = pending.pop() {
            self.budget.check()?;
            if !seen.insert(path.clone()) {
                continue;
            }
            let catalog = match self.get(&path)? {
                Ok(catalog) => catalog,
                Err(error) => {
                    let why = format!("{} is unreadable: {}", disk.name(&path), error.message);
                    return Ok(Some(Target::Lost(why)));
                }
            };
            if let Some(target) = follow(&catalog.targets(iri), &path, disk) {
                return Ok(Some(target));
            }
            loose = loose.or_else(|| follow(&catalog.loose_targets(iri), &path, disk));
            for next in catalog.further(iri).into_iter().rev() {
                match locate(next, &path, disk) {
                    Target::File(next) | Target::Moved(next) => pending.push(next),
                    Target::Lost(why) => absent = Some(Target::Lost(why)),
                    Target::Web(_) => {}
                }
            }
        }
        Ok(loose.or(absent))
    }
}

/// Of the targets that one catalog gives for one name, the first that is a file, or else the first.
fn follow(targets: &[String], catalog: &Path, disk: &Disk) -> Option<Target> {
    let located = targets.iter().map(|target| locate(target, catalog, disk));
    located.min_by_key(|target| matches!(target, Target::Web(_) | Target::Lost(_)))
}

fn locate(target: &str, catalog: &Path, disk: &Disk) -> Target {
    let Some(path) = disk.path(target) else { return Target::Web(target.to_owned()) };
    if let Some(file) = disk.locate_file(&path) {
        return Target::File(file);
    }
    match catalog.parent().and_then(|folder| disk.relocate(target, folder)) {
        Some(file) => Target::Moved(file),
        None => {
            Target::Lost(format!("{} points to {}, which is not there", disk.name(catalog), disk.name(&path)))
        }
    }
}
