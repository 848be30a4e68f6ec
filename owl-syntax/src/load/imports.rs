//! Where the document behind an imported IRI is.

use std::path::{Path, PathBuf};

use foldhash::HashMap;
use relowl_budget::Budget;

use super::catalog::{self, Catalog};
use super::disk::Disk;
use super::folder::Folder;
use super::{LoadError, LoadOptions};
use crate::Error;

/// Vocabularies whose meaning is built in, so that importing them adds nothing.
const BUILT_IN: [&str; 6] = [
    "www.w3.org/2002/07/owl",
    "www.w3.org/2000/01/rdf-schema",
    "www.w3.org/1999/02/22-rdf-syntax-ns",
    "www.w3.org/2001/XMLSchema",
    "www.w3.org/2003/11/swrl",
    "www.w3.org/2003/11/swrlb",
];

/// An IRI without the parts that people write in more than one way.
pub(super) fn loosely(iri: &str) -> &str {
    let address = iri.strip_prefix("http://").or_else(|| iri.strip_prefix("https://"));
    let address = address.unwrap_or(iri).trim_end_matches(['/', '#']);
    // The OBO library serves one ontology under both extensions.
    let stem = address.strip_suffix(".obo").or_else(|| address.strip_suffix(".owl"));
    stem.filter(|stem| stem.starts_with("purl.obolibrary.org/obo/")).unwrap_or(address)
}

pub(super) fn is_built_in(iri: &str) -> bool {
    BUILT_IN.contains(&loosely(iri))
}

/// The places on disk that a document's imports may be looked for in.
#[derive(Clone, Default)]
pub(super) struct Surroundings {
    /// The folder of the input that led to the document.
    pub root: Option<PathBuf>,
    /// The document's own folder.
    pub own: Option<PathBuf>,
}

pub(super) enum Location {
    /// The file that a catalog or the IRI itself names.
    File(PathBuf),
    /// A file whose start gives the IRI as its own.
    Match(PathBuf),
    /// Not on disk.
    Elsewhere {
        /// The IRI to fetch, which a catalog may have changed.
        iri: String,
        /// What came close.
        hint: Option<String>,
    },
}

/// Catalogs and folders are read when an import first needs them.
pub(super) struct Resolver<'a> {
    disk: &'a Disk,
    budget: &'a Budget,
    given_catalog: Option<PathBuf>,
    /// A catalog that was not asked for matters only if an import is not found without it.
    catalogs: HashMap<PathBuf, Result<Catalog, Error>>,
    folders: HashMap<PathBuf, Folder>,
}

impl<'a> Resolver<'a> {
    pub fn new(options: &LoadOptions, disk: &'a Disk, budget: &'a Budget) -> Result<Self, LoadError> {
        let mut resolver = Self {
            disk,
            budget,
            given_catalog: None,
            catalogs: HashMap::default(),
            folders: HashMap::default(),
        };
        if let Some(given) = &options.catalog {
            let missing = || Error::new("there is no such catalog").in_file(&disk.name(given));
            let path = disk.locate_file(given).ok_or_else(missing)?;
            resolver.catalog(&path)?.as_ref().map_err(Error::clone)?;
            resolver.given_catalog = Some(path);
        }
        Ok(resolver)
    }

    pub fn locate(&mut self, iri: &str, around: &Surroundings) -> Result<Location, LoadError> {
        let (disk, budget) = (self.disk, self.budget);
        let upload = disk.root().filter(|_| around.root.is_some());
        let searched: Vec<&Path> = around.root.as_deref().into_iter().chain(upload).collect();
        let (mut remote, mut hint) = (None, None);
        for target in self.targets(iri, searched.iter().copied().chain(around.own.as_deref()), &mut hint)? {
            let Some(path) = disk.path(&target) else {
                remote.get_or_insert(target);
                continue;
            };
            match disk.locate_file(&path) {
                Some(path) => return Ok(Location::File(path)),
                None => {
                    hint = Some(format!("the catalog maps it to {}, which is not there", disk.name(&path)))
                }
            }
        }
        if let Some(path) =
            disk.path(iri).filter(|_| around.own.is_some()).and_then(|path| disk.locate_file(&path))
        {
            return Ok(Location::File(path));
        }
        for path in searched {
            if !self.folders.contains_key(path) {
                self.folders.insert(path.to_owned(), Folder::list(path, disk, budget)?);
            }
            let Some(folder) = self.folders.get_mut(path) else { continue };
            if let Some(path) = folder.find(iri, disk, budget)? {
                return Ok(Location::Match(path));
            }
            hint = hint
                .or(folder.namesake(iri).map(|path| format!("{} does not have that IRI", disk.name(path))));
        }
        Ok(Location::Elsewhere { iri: remote.unwrap_or_else(|| iri.to_owned()), hint })
    }

    /// What the given catalog, those in `folders` and those that they name have for an IRI.
    fn targets<'p>(
        &mut self,
        iri: &str,
        folders: impl Iterator<Item = &'p Path>,
        hint: &mut Option<String>,
    ) -> Result<Vec<String>, LoadError> {
        let disk = self.disk;
        let found = folders.filter_map(|folder| disk.locate_file(&folder.join(catalog::FILE_NAME)));
        let mut pending: Vec<PathBuf> = self.given_catalog.clone().into_iter().chain(found).collect();
        pending.reverse();
        let (mut seen, mut targets) = (foldhash::HashSet::default(), Vec::new());
        while let Some(path) = pending.pop() {
            self.budget.check()?;
            if !seen.insert(path.clone()) {
                continue;
            }
            match self.catalog(&path)? {
                Ok(catalog) => {
                    targets.extend(catalog.targets(iri));
                    pending.extend(
                        catalog.next.iter().rev().filter_map(|next| disk.locate_file(&disk.path(next)?)),
                    );
                }
                Err(error) => *hint = Some(format!("{} is unreadable: {}", disk.name(&path), error.message)),
            }
        }
        Ok(targets)
    }

    fn catalog(&mut self, path: &Path) -> Result<&Result<Catalog, Error>, LoadError> {
        if !self.catalogs.contains_key(path) {
            let catalog = match Catalog::read(path, &self.disk.iri(path), self.budget) {
                Err(LoadError::Input(error)) => Err(error.in_file(&self.disk.name(path))),
                other => Ok(other?),
            };
            self.catalogs.insert(path.to_owned(), catalog);
        }
        Ok(&self.catalogs[path])
    }
}
