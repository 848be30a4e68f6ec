//! Finds the files in and below a folder that claim an ontology IRI.
//!
//! Of most files only the start is read.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;
use foldhash::HashMap;
use percent_encoding::percent_decode_str;
use relowl_budget::{Budget, Exhausted};

use super::disk::Disk;
use super::imports::loosely;
use super::{Format, LoadError, decode, document, input, sniff};
use crate::model::{Document, Ontology};
use crate::read::rdf::Graph;

/// How many files and folders are looked at.
const MAX_ENTRIES: usize = 20_000;
/// How much of a file is its start.
const HEAD: u64 = 16 << 10;
/// How many bytes are read in all from files that have no likely name and no header at their start.
const MAX_DEEP_SEARCH: u64 = 64 << 20;

#[derive(Default)]
pub(super) struct Folder {
    /// The nearest files first.
    files: Vec<Candidate>,
    /// Positions in `files`, by the loose form of each IRI that the file has seemed to have.
    by_iri: HashMap<String, Vec<usize>>,
    /// Those that have yet to be read whole for their name, by its stem.
    by_stem: HashMap<String, Vec<usize>>,
    /// The first with each stem.
    namesakes: HashMap<String, usize>,
}

struct Candidate {
    path: PathBuf,
    stem: String,
    /// The ontology IRI and the version IRI, as far as they are known.
    iris: Vec<String>,
    /// Whether more of the header may follow the part that has been read.
    is_unfinished: bool,
}

impl Folder {
    pub fn list(folder: &Path, disk: &Disk, budget: &Budget) -> Result<Self, Exhausted> {
        let (mut this, mut room, mut deep_search_left) = (Self::default(), MAX_ENTRIES, MAX_DEEP_SEARCH);
        let mut folders = VecDeque::from([folder.to_owned()]);
        while let Some(folder) = folders.pop_front().filter(|_| room > 0) {
            budget.check()?;
            let mut entries: Vec<_> = folder.read_dir().into_iter().flatten().flatten().take(room).collect();
            room -= entries.len();
            entries.sort_by_cached_key(|entry| entry.file_name());
            for entry in entries {
                let name = entry.file_name().to_string_lossy().into_owned();
                let path = match entry.file_type() {
                    _ if name.starts_with('.') || name.ends_with('~') || name == "node_modules" => None,
                    Ok(kind) if kind.is_dir() => {
                        folders.push_back(entry.path());
                        None
                    }
                    Ok(kind) if kind.is_file() => Some(entry.path()),
                    _ => disk.locate_file(&entry.path()),
                };
                let Some(path) = path else { continue };
                let mut file = Candidate { path, stem: stem(&name), iris: Vec::new(), is_unfinished: false };
                file.read_start(disk, budget)?;
                if file.is_unfinished
                    && file.iris.is_empty()
                    && let Ok(metadata) = file.path.metadata()
                    && let Some(left) = deep_search_left.checked_sub(metadata.len())
                {
                    deep_search_left = left;
                    file.read_all(disk, budget)?;
                }
                let at = this.files.len();
                this.by_stem.entry(file.stem.clone()).or_default().push(at);
                this.namesakes.entry(file.stem.clone()).or_insert(at);
                this.files.push(file);
                this.index(at);
            }
        }
        Ok(this)
    }

    fn index(&mut self, at: usize) {
        for iri in &self.files[at].iris {
            self.by_iri.entry(loosely(iri).to_owned()).or_default().push(at);
        }
    }

    /// The files that have `iri` as their ontology IRI or version IRI: those named like it, then the nearest.
    pub fn claimants(
        &mut self,
        iri: &str,
        is_exact: bool,
        disk: &Disk,
        budget: &Budget,
    ) -> Result<Vec<PathBuf>, Exhausted> {
        let wanted = stem(&file_name(iri));
        let mut likely = self.by_stem.remove(&wanted).unwrap_or_default();
        likely.extend(self.by_iri.get(loosely(iri)).into_iter().flatten());
        for at in likely {
            if self.files[at].is_unfinished {
                self.files[at].read_all(disk, budget)?;
                self.index(at);
            }
        }
        let matches = |own: &String| if is_exact { own == iri } else { loosely(own) == loosely(iri) };
        let mut found = self.by_iri.get(loosely(iri)).cloned().unwrap_or_default();
        found.retain(|&at| self.files[at].iris.iter().any(matches));
        found.sort_unstable_by_key(|&at| (self.files[at].stem != wanted, at));
        found.dedup();
        Ok(found.into_iter().map(|at| self.files[at].path.clone()).collect())
    }

    /// A file whose name suggests `iri`.
    pub fn namesake(&self, iri: &str) -> Option<&Path> {
        self.namesakes.get(&stem(&file_name(iri))).map(|&at| &*self.files[at].path)
    }
}

impl Candidate {
    fn read_start(&mut self, disk: &Disk, budget: &Budget) -> Result<(), Exhausted> {
        let mut bytes = head(&self.path, |file| file);
        if bytes.starts_with(input::GZIP_MAGIC) {
            bytes = head(&self.path, MultiGzDecoder::new);
        }
        let is_whole = (bytes.len() as u64) < HEAD;
        let format = self.read_header(Ok(Cow::Owned(bytes)), disk, budget)?;
        // Only in RDF can the rest of a file show that a header is that of another ontology.
        let is_certain =
            matches!(format, Some(Format::Functional | Format::OwlXml | Format::Manchester | Format::Obo));
        self.is_unfinished = !is_whole && format.is_some() && (self.iris.is_empty() || !is_certain);
        Ok(())
    }

    fn read_all(&mut self, disk: &Disk, budget: &Budget) -> Result<(), Exhausted> {
        self.is_unfinished = false;
        let bytes =
            input::read_file(&self.path, budget).and_then(|bytes| input::decompress(bytes.into(), budget));
        self.read_header(bytes, disk, budget).map(drop)
    }

    /// Runs the file's own reader, which has recorded the header by the time it meets an error.
    fn read_header(
        &mut self,
        bytes: Result<Cow<'_, [u8]>, LoadError>,
        disk: &Disk,
        budget: &Budget,
    ) -> Result<Option<Format>, Exhausted> {
        budget.check()?;
        let Some(text) = bytes.ok().and_then(|bytes| decode::decode(bytes).ok()).map(|decoded| decoded.text)
        else {
            return Ok(None);
        };
        let Ok(format) = sniff::sniff(&text) else { return Ok(None) };
        let mut scratch = Ontology::default();
        scratch.documents.push(Document::default());
        let base = disk.iri(&self.path);
        let text = document::Text { text: &text, format, base: &base };
        let contexts = &mut |iri: &str| super::contexts::by_path(iri, disk, budget);
        let result = document::read(text, 0, &mut Graph::default(), &mut scratch, contexts, budget);
        if let Err(LoadError::Exhausted(reason)) = result {
            return Err(reason);
        }
        self.iris = scratch.documents[0].claims().cloned().collect();
        Ok(Some(format))
    }
}

/// The start of a file, or as much of that as can be read.
fn head<R: Read>(path: &Path, wrap: impl FnOnce(File) -> R) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(HEAD as usize);
    File::open(path).and_then(|file| wrap(file).take(HEAD).read_to_end(&mut bytes)).ok();
    bytes
}

/// A file name without its extensions and its case.
fn stem(name: &str) -> String {
    name.split('.').next().unwrap_or_default().to_lowercase()
}

/// The last segment of an IRI, as a file would be named.
pub(super) fn file_name(iri: &str) -> String {
    let segment = iri.trim_end_matches(['/', '#']).rsplit(['/', '\\', ':']).next().unwrap_or_default();
    percent_decode_str(segment).decode_utf8_lossy().into_owned()
}
