//! The contexts that a JSON-LD document keeps in other files. They are found where the user has put them.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use relowl_budget::Budget;

use super::catalogs::Target;
use super::closure::Found;
use super::disk::Disk;
use super::fetch::{Fetcher, is_fetchable};
use super::imports::{Resolver, Surroundings};
use super::{LoadError, LoadOptions, decode, input};
use crate::read::ReadError;
use crate::read::rdf::json_ld::Loaded;

/// The most contexts that one document may load. A server can make them up without end.
const MAX_CONTEXTS: usize = 1000;

/// Finds the contexts of one document.
pub(super) struct Contexts<'a, 'r> {
    pub resolver: &'a mut Resolver<'r>,
    pub surroundings: Surroundings,
    pub options: &'a LoadOptions,
    pub disk: &'a Disk,
    pub budget: &'a Budget,
    pub used: Vec<Used>,
}

/// A context that has been read.
pub(super) struct Used {
    pub iri: String,
    pub name: String,
    pub path: Option<PathBuf>,
    pub found: Found,
}

impl Contexts<'_, '_> {
    pub fn load(&mut self, iri: &str) -> Result<Loaded, ReadError> {
        if self.used.len() == MAX_CONTEXTS {
            return Err(ReadError::syntax(
                0,
                format!("the document has more than {MAX_CONTEXTS} contexts in other files"),
            ));
        }
        let (loaded, path, found) = match self.resolver.directed(iri, &self.surroundings)? {
            Some((Target::File(path) | Target::Moved(path), found)) => {
                (read(&path, self.disk, self.budget)?, Some(path), found)
            }
            Some((Target::Lost(why), _)) => {
                return Err(ReadError::syntax(0, format!("the context <{iri}> cannot be read: {why}")));
            }
            Some((Target::Web(address), _)) => (self.fetch(&address)?, None, Found::Download),
            None => (self.fetch(iri)?, None, Found::Download),
        };
        self.used.push(Used { iri: iri.to_owned(), name: loaded.name.clone(), path, found });
        Ok(loaded)
    }

    fn fetch(&self, iri: &str) -> Result<Loaded, ReadError> {
        let advice = match self.disk.root() {
            Some(_) if is_fetchable(iri) => "send its file along with this one, and a catalog that maps it",
            Some(_) => "send its file along with this one",
            None if !is_fetchable(iri) => "put its file beside this one, or map it in a catalog",
            None if !self.options.fetch_imports => "map it to a file in a catalog, or use --fetch-imports",
            None => {
                let fetcher = Fetcher::new(self.options.import_cache.clone());
                let download = fetcher.get(iri, self.budget)?;
                let download = download.map_err(|why| {
                    ReadError::syntax(0, format!("the context <{iri}> could not be fetched: {why}"))
                })?;
                let text = decoded(Ok(Cow::Borrowed(&download.bytes)), iri, self.budget)?;
                // A cache that cannot be written only costs time.
                fetcher.remember(iri, &download).ok();
                return Ok(Loaded { text, base: download.base, name: iri.to_owned() });
            }
        };
        let name = self.disk.path(iri).map_or_else(|| format!("<{iri}>"), |path| self.disk.name(&path));
        Err(ReadError::syntax(0, format!("the context {name} was not found")).with_help(advice))
    }
}

/// A context by its path alone, for a file that is only being looked at.
pub(super) fn by_path(iri: &str, disk: &Disk, budget: &Budget) -> Result<Loaded, ReadError> {
    let path = disk.path(iri).and_then(|path| disk.locate_file(&path));
    read(&path.ok_or_else(|| ReadError::syntax(0, "the context was not found"))?, disk, budget)
}

fn read(path: &Path, disk: &Disk, budget: &Budget) -> Result<Loaded, ReadError> {
    let name = disk.name(path);
    let text = decoded(input::read_file(path, budget).map(Cow::Owned), &name, budget)?;
    Ok(Loaded { text, base: disk.iri(path), name })
}

fn decoded(
    bytes: Result<Cow<'_, [u8]>, LoadError>,
    name: &str,
    budget: &Budget,
) -> Result<String, ReadError> {
    match bytes.and_then(|bytes| Ok(decode::decode(input::decompress(bytes, budget)?)?)) {
        Ok(decoded) => Ok(decoded.text.into_owned()),
        Err(LoadError::Input(error)) => {
            Err(ReadError::syntax(0, format!("the context {name} cannot be read: {}", error.message)))
        }
        Err(LoadError::Exhausted(reason)) => Err(reason.into()),
    }
}
