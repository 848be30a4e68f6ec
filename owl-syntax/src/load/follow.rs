//! Follows imports, to a result that does not depend on their order.
//!
//! First go all that an input, a catalog or a path settles. The others are then looked for together, among
//! the same documents, before anything that they lead to is read.

use std::path::PathBuf;

use foldhash::HashMap;

use super::LoadError;
use super::catalogs::Target;
use super::closure::{Closure, Found};
use super::fetch;
use super::imports::{is_built_in, loosely, named_edition};
use super::trouble::Trouble;
use crate::model::Source;

/// The most documents in one closure. A server can make up imports without end.
const MAX_DOCUMENTS: usize = 10_000;

pub(super) struct Import {
    pub iri: String,
    /// In the importing document.
    pub source: Source,
    /// Where on the web a catalog sends it.
    pub address: Option<String>,
}

/// What is to be done about an import that was searched for.
enum Step {
    Link(u32),
    Read(PathBuf),
    Fetch,
    Nothing,
}

#[derive(Default)]
pub(super) struct Progress {
    /// The documents that have been read, by the loose form of each IRI that they claim.
    pub claims: HashMap<String, Vec<u32>>,
    /// The document that a catalog, a path or a download gave for an IRI.
    settled: HashMap<String, u32>,
    pub troubles: Vec<(Import, Trouble)>,
}

impl Closure<'_> {
    pub(super) fn follow_imports(&mut self) -> Result<(), LoadError> {
        let mut next = 0;
        while next < self.members.len() {
            let mut open = Vec::new();
            while let Some(member) = self.members.get(next) {
                let document = member.document;
                next += 1;
                for (iri, line) in self.ontology.documents[document as usize].imports.clone() {
                    if !is_built_in(&iri) {
                        open.extend(self.settle(Import {
                            iri,
                            source: Source { document, line },
                            address: None,
                        })?);
                    }
                }
            }
            let mut steps = Vec::new();
            for import in open {
                steps.push((self.search(&import)?, import));
            }
            for ((step, trouble), import) in steps {
                let failure = self.take(step, &import)?;
                self.progress.troubles.extend(failure.or(trouble).map(|trouble| (import, trouble)));
            }
        }
        self.report_troubles();
        Ok(())
    }

    /// Reads what the user has named for an import, or gives the import back.
    fn settle(&mut self, mut import: Import) -> Result<Option<Import>, LoadError> {
        self.budget.check()?;
        let importer = self.member(import.source.document);
        // That it was read for this very IRI shows that it does mean itself.
        if importer.imported_as.as_deref().map(loosely) == Some(loosely(&import.iri)) {
            return Ok(None);
        }
        let (origin, around) = (importer.origin, importer.surroundings.clone());
        let mut inputs = self.claimants(&import, true);
        inputs.retain(|&document| self.member(document).origin == document);
        if inputs.iter().any(|&input| input != origin) {
            inputs.into_iter().for_each(|input| self.link(&import, input));
            return Ok(None);
        }
        let target = self.resolver.directed(&import.iri, &around)?;
        if !inputs.is_empty() {
            // A cycle leads back to the file that was given, even if that is an edited copy.
            self.link(&import, origin);
            if let (Some((Target::File(named), _)), Some(given)) = (target, self.member(origin).path.clone())
                && let rivals @ [_, _] = &self.resolver.distinct(vec![given, named])?[..]
            {
                self.progress.troubles.push((import, Trouble::Rivals(rivals.to_vec())));
            }
            return Ok(None);
        }
        let document = match target {
            Some((Target::File(path), found)) => self.read_import(path, found, &import)?,
            Some((Target::Moved(path), found)) if self.paths.get(&path) != Some(&import.source.document) => {
                let message = format!(
                    "the path for <{}> is one of another machine, so {} was read",
                    import.iri,
                    self.disk.name(&path)
                );
                self.ontology.warn("moved-import", message, import.source);
                self.read_import(path, found, &import)?
            }
            Some((Target::Lost(why), _)) => {
                self.progress.troubles.push((import, Trouble::Lost(why)));
                return Ok(None);
            }
            Some((Target::Web(address), _)) => {
                import.address = Some(address).filter(|address| loosely(address) != loosely(&import.iri));
                return Ok(Some(import));
            }
            Some((Target::Moved(_), _)) | None => return Ok(Some(import)),
        };
        self.progress.settled.insert(import.iri, document);
        Ok(None)
    }

    /// Decides on an import among the documents read and the files around.
    fn search(&mut self, import: &Import) -> Result<(Step, Option<Trouble>), LoadError> {
        self.budget.check()?;
        let importer = import.source.document;
        if let Some(&document) = self.progress.settled.get(&import.iri).filter(|&&other| other != importer) {
            return Ok((Step::Link(document), None));
        }
        if import.address.as_deref().is_some_and(|address| self.may_fetch(address)) {
            return Ok((Step::Fetch, None));
        }
        let member = self.member(importer);
        let (around, own) = (member.surroundings.clone(), member.path.clone());
        let (above, lost) = match self.resolver.look_above(&import.iri, &around)? {
            Some(Target::Lost(why)) => (None, Some(why)),
            Some(Target::File(path) | Target::Moved(path)) => (Some(path), None),
            Some(Target::Web(_)) | None => (None, None),
        };
        for is_wide in [false, true] {
            for is_exact in [true, false] {
                let mut files = Vec::new();
                for document in self.claimants(import, is_exact) {
                    let Some(path) = &self.member(document).path else {
                        return Ok((Step::Link(document), None));
                    };
                    files.push(path.clone());
                }
                files.extend(self.resolver.claimants(&import.iri, is_exact, &around, is_wide)?);
                files.extend(above.clone());
                files.retain(|file| Some(file) != own.as_ref());
                // A catalog further up may be from before the files moved, which only one right here outweighs.
                files.retain(|file| lost.is_none() || around.holds(file));
                if !files.is_empty() {
                    let files = self.resolver.distinct(files)?;
                    return Ok(self.choose(import, files));
                }
            }
        }
        if let Some(why) = lost {
            return Ok((Step::Nothing, Some(Trouble::Lost(why))));
        }
        let address = import.address.as_ref().unwrap_or(&import.iri);
        if self.may_fetch(address) {
            return Ok((Step::Fetch, None));
        }
        let hint = match self.resolver.namesake(&import.iri, &around) {
            _ if self.ontology.documents[importer as usize].claims().any(|own| *own == import.iri) => {
                " (the file that imports it has that IRI itself)".to_owned()
            }
            Some(path) => format!(" ({} does not have that IRI)", self.disk.name(path)),
            None => String::new(),
        };
        let advice = match self.disk.root() {
            Some(_) => "send its file along with this one",
            None if !fetch::is_fetchable(address) => "put its file beside this one, or map it in a catalog",
            None => "put its file beside this one, map it in a catalog, or use --fetch-imports",
        };
        Ok((Step::Nothing, Some(Trouble::NotFound(format!("was not found{hint}; {advice}")))))
    }

    /// Picks from different files that claim an IRI, which come with the likeliest first.
    fn choose(&self, import: &Import, mut files: Vec<PathBuf>) -> (Step, Option<Trouble>) {
        if let Some(named) = named_edition(&import.iri, &files) {
            files = vec![named];
        }
        if files.len() == 1 && import.address.is_none() {
            return (Step::Read(files.swap_remove(0)), None);
        }
        let around = &self.member(import.source.document).surroundings;
        let beside: Vec<_> = files.iter().filter(|file| around.holds(file)).collect();
        let step = match beside[..] {
            _ if self.options.guess_imports || self.paths.contains_key(&files[0]) => {
                Step::Read(files[0].clone())
            }
            [only] => Step::Read(only.clone()),
            _ => Step::Nothing,
        };
        (step, Some(Trouble::Rivals(files)))
    }

    fn take(&mut self, step: Step, import: &Import) -> Result<Option<Trouble>, LoadError> {
        match step {
            Step::Link(document) => self.link(import, document),
            Step::Read(path) => drop(self.read_import(path, Found::Search, import)?),
            Step::Fetch if let Some(&document) = self.progress.settled.get(&import.iri) => {
                self.link(import, document)
            }
            Step::Fetch => {
                self.check_room(import)?;
                match self.fetch(import.address.as_ref().unwrap_or(&import.iri), import)? {
                    Ok(document) => {
                        self.link(import, document);
                        self.progress.settled.insert(import.iri.clone(), document);
                    }
                    Err(why) => return Ok(Some(Trouble::NotFound(why))),
                }
            }
            Step::Nothing => {}
        }
        Ok(None)
    }

    fn read_import(&mut self, path: PathBuf, found: Found, import: &Import) -> Result<u32, LoadError> {
        let document = match self.paths.get(&path) {
            Some(&document) => document,
            None => {
                self.check_room(import)?;
                self.imported_file(&path, found, import)?
            }
        };
        self.link(import, document);
        Ok(document)
    }

    fn check_room(&self, import: &Import) -> Result<(), LoadError> {
        if self.members.len() < MAX_DOCUMENTS {
            return Ok(());
        }
        Err(self.error(format!("the imports exceed the limit of {MAX_DOCUMENTS} documents"), import.source))
    }

    pub(super) fn link(&mut self, import: &Import, document: u32) {
        if document != import.source.document {
            self.ontology.documents[document as usize].importers.push(import.source.document);
        }
    }

    fn may_fetch(&self, address: &str) -> bool {
        self.options.fetch_imports && self.disk.root().is_none() && fetch::is_fetchable(address)
    }

    /// The documents read that have the imported IRI, but for the importer.
    pub(super) fn claimants(&self, import: &Import, is_exact: bool) -> Vec<u32> {
        let has_it = |document: u32| {
            !is_exact || self.ontology.documents[document as usize].claims().any(|own| *own == import.iri)
        };
        let alike = self.progress.claims.get(loosely(&import.iri)).into_iter().flatten().copied();
        alike.filter(|&document| document != import.source.document && has_it(document)).collect()
    }
}
