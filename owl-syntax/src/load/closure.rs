//! Reads some inputs and all that they import, each document once.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use foldhash::HashSet;
use relowl_budget::Budget;

use super::disk::{Disk, file_iri};
use super::fetch::{self, Fetcher, Provenance};
use super::imports::{Location, Resolver, Surroundings, is_built_in, loosely};
use super::input::{self, Input, Origin};
use super::{Format, LoadError, LoadOptions, decode, document, sniff};
use crate::Error;
use crate::model::{Document, MAX_NESTING, Ontology, Source};
use crate::read::manchester;
use crate::read::rdf::{self, Graph, Role, TranslateError};

/// The most documents in one closure. A server can make up imports without end.
const MAX_DOCUMENTS: usize = 10_000;

pub(super) fn add(
    inputs: &[Input],
    role: Role,
    ontology: &mut Ontology,
    options: &LoadOptions,
    budget: &Budget,
) -> Result<(), LoadError> {
    let disk = Disk::new(options.confine_to.as_deref())?;
    let mut closure = Closure {
        resolver: Resolver::new(options, &disk, budget)?,
        ontology,
        options,
        budget,
        disk: &disk,
        documents: Vec::new(),
        iris: HashSet::default(),
        paths: HashSet::default(),
        graph: Graph::default(),
        frames: Vec::new(),
    };
    inputs.iter().try_for_each(|input| closure.input(input))?;
    closure.follow_imports()?;
    closure.finish(role)
}

struct Closure<'a> {
    ontology: &'a mut Ontology,
    options: &'a LoadOptions,
    budget: &'a Budget,
    disk: &'a Disk,
    resolver: Resolver<'a>,
    documents: Vec<(u32, Surroundings)>,
    /// The IRIs of the documents read, and the imports that have been dealt with.
    iris: HashSet<String>,
    paths: HashSet<PathBuf>,
    graph: Graph,
    /// The Manchester documents, each with its text and its base.
    frames: Vec<(u32, String, String)>,
}

impl Closure<'_> {
    fn input(&mut self, input: &Input) -> Result<(), LoadError> {
        let format = self.options.format;
        match &input.0 {
            Origin::Bytes { name, bytes } => {
                let document = self.open(name.clone(), Surroundings::default());
                self.read(document, Ok(Cow::Borrowed(bytes)), &file_iri(name), format)
            }
            Origin::StandardInput => {
                let document = self.open("<stdin>".to_owned(), Surroundings::default());
                self.read(
                    document,
                    input::read_standard_input(self.budget).map(Cow::Owned),
                    &file_iri("stdin"),
                    format,
                )
            }
            Origin::File(given) => {
                let located = self.disk.locate(given);
                let mut name = given.display().to_string();
                if self.disk.root().is_some() {
                    name = self.disk.name(located.as_deref().unwrap_or(given));
                    located.as_ref().ok_or_else(|| Error::new("there is no such file").in_file(&name))?;
                }
                // A pipe has no folder. A link is where the user sees it, with its catalog beside it.
                let folder = std::path::absolute(given)
                    .ok()
                    .filter(|path| path.is_file() && !path.starts_with("/dev"));
                let root = folder.and_then(|path| self.disk.locate(path.parent()?));
                self.file(located.as_deref().unwrap_or(given), name, root, format)
            }
        }
    }

    fn file(
        &mut self,
        path: &Path,
        name: String,
        root: Option<PathBuf>,
        format: Option<Format>,
    ) -> Result<(), LoadError> {
        if !self.paths.insert(path.to_owned()) {
            return Ok(());
        }
        let document = self.open(name, Surroundings { root, own: path.parent().map(Path::to_owned) });
        self.read(document, input::read_file(path, self.budget).map(Cow::Owned), &self.disk.iri(path), format)
    }

    fn open(&mut self, file: String, surroundings: Surroundings) -> u32 {
        let document = self.ontology.documents.len() as u32;
        self.ontology.documents.push(Document { file, ..Document::default() });
        self.documents.push((document, surroundings));
        document
    }

    fn read(
        &mut self,
        document: u32,
        bytes: Result<Cow<'_, [u8]>, LoadError>,
        base: &str,
        format: Option<Format>,
    ) -> Result<(), LoadError> {
        let result = bytes.and_then(|bytes| {
            let decoded = decode::decode(input::decompress(bytes, self.budget)?)?;
            if let Some(line) = decoded.guessed_at {
                let message = "some bytes are not UTF-8, and were read as Windows-1252".to_owned();
                self.ontology.warn("guessed-encoding", message, Source { document, line });
            }
            let format = sniff::choose(&decoded.text, format)?;
            document::read(
                &decoded.text,
                format,
                base,
                document,
                &mut self.graph,
                self.ontology,
                self.budget,
            )?;
            if format == Format::Manchester {
                self.frames.push((document, decoded.text.to_string(), base.to_owned()));
            }
            if self.options.texts {
                self.ontology.documents[document as usize].text = decoded.text.into_owned();
            }
            Ok(())
        });
        let header = &self.ontology.documents[document as usize];
        self.iris.extend(header.iri.iter().chain(&header.version_iri).cloned());
        result.map_err(|error| error.in_file(&header.file))
    }

    fn follow_imports(&mut self) -> Result<(), LoadError> {
        // A document that comes later may turn out to have the IRI, so these wait until all are read.
        let mut missing = Vec::new();
        let mut next = 0;
        while let Some((document, surroundings)) = self.documents.get(next).cloned() {
            next += 1;
            for (iri, line) in self.ontology.documents[document as usize].imports.clone() {
                self.budget.check()?;
                let source = Source { document, line };
                if self.iris.contains(&iri) || is_built_in(&iri) {
                    continue;
                }
                if self.documents.len() >= MAX_DOCUMENTS {
                    return Err(self.error(
                        format!("the imports exceed the limit of {MAX_DOCUMENTS} documents"),
                        source,
                    ));
                }
                match self.import(&iri, &surroundings)? {
                    Ok(()) => drop(self.iris.insert(iri)),
                    Err(why) => missing.push((iri, why, source)),
                }
            }
        }
        let mut known: HashSet<&str> = self.iris.iter().map(|iri| loosely(iri)).collect();
        for (iri, why, source) in &missing {
            if known.insert(loosely(iri)) {
                self.ontology.skip("missing-import", format!("the import <{iri}> {why}"), *source);
            }
        }
        Ok(())
    }

    /// Reads an imported document, or says why it is missing.
    fn import(&mut self, iri: &str, around: &Surroundings) -> Result<Result<(), String>, LoadError> {
        let (iri, hint) = match self.resolver.locate(iri, around)? {
            Location::File(path) => {
                return self.file(&path, self.disk.name(&path), around.root.clone(), None).map(Ok);
            }
            Location::Match(path) => {
                let name = self.disk.name(&path);
                self.file(&path, name.clone(), around.root.clone(), None)?;
                let is_confirmed =
                    self.iris.contains(iri) || self.iris.iter().any(|own| loosely(own) == loosely(iri));
                return Ok(is_confirmed.then_some(()).ok_or_else(|| format!("is only mentioned by {name}")));
            }
            Location::Elsewhere { iri, hint } => {
                (iri, hint.map(|hint| format!(" ({hint})")).unwrap_or_default())
            }
        };
        let advice = match self.disk.root() {
            Some(_) => "send its file along with this one",
            None if !fetch::is_fetchable(&iri) => "put its file beside this one, or map it in a catalog",
            None if self.options.fetch_imports => return self.fetch(&iri, around),
            None => "put its file beside this one, map it in a catalog, or use --fetch-imports",
        };
        Ok(Err(format!("was not found{hint}; {advice}")))
    }

    fn fetch(&mut self, iri: &str, around: &Surroundings) -> Result<Result<(), String>, LoadError> {
        let fetcher = Fetcher::new(self.options.import_cache.clone());
        let download = match fetcher.get(iri, self.budget)? {
            Ok(download) => download,
            Err(why) => return Ok(Err(format!("could not be fetched: {why}"))),
        };
        // Many IRIs lead to a page about the ontology. That is a missing import, not a syntax error.
        let text = input::decompress(Cow::Borrowed(&download.bytes), self.budget)
            .map_err(|error| error.in_file(iri))?;
        if let Err(error) =
            decode::decode(Cow::Borrowed(&text)).and_then(|decoded| sniff::sniff(&decoded.text))
        {
            return Ok(Err(format!("was fetched, but {}", error.message)));
        }
        // It has no folder of its own, so it cannot import a local file by its path.
        let document = self.open(iri.to_owned(), Surroundings { root: around.root.clone(), own: None });
        self.read(document, Ok(text), &download.base, None)?;
        let problem = match (&download.provenance, fetcher.remember(iri, &download)) {
            (Provenance::Stale(why), _) => format!("an old copy from the cache was used, since {why}"),
            (_, Err(error)) => format!("the download could not be cached: {error}"),
            _ => return Ok(Ok(())),
        };
        self.ontology.warn("import-cache", problem, Source { document, line: 0 });
        Ok(Ok(()))
    }

    /// Reads what had to wait for the declarations of the whole closure.
    fn finish(mut self, role: Role) -> Result<(), LoadError> {
        match rdf::translate(std::mem::take(&mut self.graph), role, self.ontology, self.budget) {
            Ok(()) => {}
            Err(TranslateError::Exhausted(reason)) => return Err(reason.into()),
            Err(TranslateError::TooDeep(source)) => {
                return Err(self.error(format!("expressions nest more than {MAX_NESTING} deep"), source));
            }
        }
        for (document, text, base) in &self.frames {
            manchester::read_frames(text, *document, base, self.ontology, self.budget).map_err(|error| {
                LoadError::from_reader(error, text).in_file(&self.ontology.documents[*document as usize].file)
            })?;
        }
        Ok(())
    }

    fn error(&self, message: String, source: Source) -> LoadError {
        let error = Error { line: (source.line > 0).then_some(source.line), ..Error::new(message) };
        error.in_file(&self.ontology.documents[source.document as usize].file).into()
    }
}
