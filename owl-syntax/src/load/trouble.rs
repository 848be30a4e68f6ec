//! The imports that are still unsettled once all documents are read.

use std::path::PathBuf;

use foldhash::{HashMap, HashSet};

use super::closure::Closure;
use super::follow::Import;
use super::imports::loosely;

/// How many of the files that claim an IRI are named.
const MOST_NAMED: usize = 5;

/// Why an import was not settled.
pub(super) enum Trouble {
    /// No file was found. A document that is read later may yet turn out to be it.
    NotFound(String),
    /// What a catalog names cannot be had.
    Lost(String),
    /// Different files claim the IRI, or one does that a catalog does not name.
    Rivals(Vec<PathBuf>),
}

impl Closure<'_> {
    pub(super) fn report_troubles(&mut self) {
        let mut merged = HashMap::default();
        for member in &self.members {
            let header = &self.ontology.documents[member.document as usize];
            merged.extend(header.merged.iter().map(|iri| (loosely(iri).to_owned(), header.file.clone())));
        }
        let mut reported = HashSet::default();
        for (import, trouble) in std::mem::take(&mut self.progress.troubles) {
            let Import { iri, source, .. } = &import;
            let (code, problem) = match trouble {
                Trouble::NotFound(_) | Trouble::Lost(_) if self.means_itself(&import) => continue,
                Trouble::NotFound(_) if let Some(&document) = self.claimants(&import, false).first() => {
                    self.link(&import, document);
                    continue;
                }
                Trouble::NotFound(_) if let Some(file) = merged.get(loosely(iri)) => {
                    let message =
                        format!("the import <{iri}> has no file, and is taken to be merged into {file}");
                    self.ontology.warn("merged-import", message, *source);
                    continue;
                }
                Trouble::NotFound(why) => ("missing-import", why),
                Trouble::Lost(why) => ("missing-import", format!("was not found ({why}); mend the catalog")),
                Trouble::Rivals(files)
                    if import.address.is_none() && files.iter().all(|file| self.paths.contains_key(file)) =>
                {
                    continue;
                }
                Trouble::Rivals(files) => ("ambiguous-import", self.describe_rivals(&import, &files)),
            };
            if reported.insert(loosely(iri).to_owned()) {
                self.ontology.skip(code, format!("the import <{iri}> {problem}"), *source);
            }
        }
    }

    /// Whether an input imports its own IRI, and another input shows that it is that ontology by importing it.
    fn means_itself(&self, import: &Import) -> bool {
        let document = import.source.document;
        let header = &self.ontology.documents[document as usize];
        header.claims().any(|own| *own == import.iri)
            && self.member(document).origin == document
            && header.importers.iter().any(|&importer| self.member(importer).origin != document)
    }

    fn describe_rivals(&self, import: &Import, files: &[PathBuf]) -> String {
        let mut names: Vec<String> =
            import.address.iter().map(|address| format!("<{address}>, as a catalog says")).collect();
        for file in files.iter().take(MOST_NAMED) {
            let mark = if self.paths.contains_key(file) { " (which was read)" } else { "" };
            names.push(format!("{}{mark}", self.disk.name(file)));
        }
        names.extend((files.len() > MOST_NAMED).then(|| format!("{} more", files.len() - MOST_NAMED)));
        format!("could be {}; map it to one file in a catalog", names.join(" or "))
    }
}
