//! Finds an ontology by its IRI among the files in and below a folder.
//!
//! Files with a likely name are tried first, and of the others only the start is read.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;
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

pub(super) struct Folder {
    /// The nearest files first.
    files: Vec<Candidate>,
    deep_search_left: u64,
}

struct Candidate {
    path: PathBuf,
    stem: String,
    /// The ontology IRI and the version IRI, as far as they are known.
    iris: Vec<String>,
    progress: Progress,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Unread,
    /// The start has been read, and more of the header may follow.
    Started,
    Finished,
}

impl Folder {
    pub fn list(folder: &Path, disk: &Disk, budget: &Budget) -> Result<Self, Exhausted> {
        let (mut files, mut room) = (Vec::new(), MAX_ENTRIES);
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
                let candidate = |path| Candidate {
                    path,
                    stem: stem(&name),
                    iris: Vec::new(),
                    progress: Progress::Unread,
                };
                files.extend(path.map(candidate));
            }
        }
        Ok(Self { files, deep_search_left: MAX_DEEP_SEARCH })
    }

    /// The file that has `iri` as its ontology IRI or its version IRI.
    pub fn find(&mut self, iri: &str, disk: &Disk, budget: &Budget) -> Result<Option<PathBuf>, Exhausted> {
        let wanted = stem(&file_name(iri));
        for (is_likely, is_deep) in [(true, false), (true, true), (false, false), (false, true)] {
            for file in self.files.iter_mut().filter(|file| (file.stem == wanted) == is_likely) {
                match file.progress {
                    Progress::Unread => file.read_start(disk, budget)?,
                    Progress::Started if is_deep && is_likely => file.read_all(disk, budget)?,
                    Progress::Started if is_deep && file.iris.is_empty() => {
                        let size = file.path.metadata().map_or(u64::MAX, |metadata| metadata.len());
                        if let Some(left) = self.deep_search_left.checked_sub(size) {
                            self.deep_search_left = left;
                            file.read_all(disk, budget)?;
                        }
                    }
                    _ => {}
                }
                if file.iris.iter().any(|own| own == iri) {
                    return Ok(Some(file.path.clone()));
                }
            }
        }
        let is_alike = |file: &&Candidate| file.iris.iter().any(|own| loosely(own) == loosely(iri));
        Ok(self.files.iter().find(is_alike).map(|file| file.path.clone()))
    }

    /// A file whose name suggests `iri`.
    pub fn namesake(&self, iri: &str) -> Option<&Path> {
        let wanted = stem(&file_name(iri));
        self.files.iter().find(|file| file.stem == wanted).map(|file| &*file.path)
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
        self.progress = if is_whole || format.is_none() { Progress::Finished } else { Progress::Started };
        Ok(())
    }

    fn read_all(&mut self, disk: &Disk, budget: &Budget) -> Result<(), Exhausted> {
        self.progress = Progress::Finished;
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
        let result = document::read(&text, format, &base, 0, &mut Graph::default(), &mut scratch, budget);
        if let Err(LoadError::Exhausted(reason)) = result {
            return Err(reason);
        }
        let header = scratch.documents.swap_remove(0);
        self.iris = header.iri.into_iter().chain(header.version_iri).collect();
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
fn file_name(iri: &str) -> String {
    let segment = iri.trim_end_matches(['/', '#']).rsplit(['/', '\\', ':']).next().unwrap_or_default();
    percent_decode_str(segment).decode_utf8_lossy().into_owned()
}
