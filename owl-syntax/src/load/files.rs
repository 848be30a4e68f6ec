//! Which files belong together, as their headers and catalogs tell.

use std::path::{Path, PathBuf};

use foldhash::HashSet;
use relowl_budget::{Budget, Exhausted};

use super::closure::Closure;
use super::disk::Disk;
use super::{Input, LoadError, LoadOptions};
use crate::model::Ontology;

/// What [`closure_files`] found.
pub struct ClosureFiles {
    /// The true paths of the file, its imports closure, the catalogs that were asked, and the rivals for an IRI.
    pub paths: Vec<PathBuf>,
    /// Whether the file imports anything, found or not.
    pub has_imports: bool,
}

/// All files that decide what loading `file` gives, itself first. A fault in one is left for that loading to report.
pub fn closure_files(file: &Path, options: &LoadOptions, budget: &Budget) -> Result<ClosureFiles, Exhausted> {
    let files = survey(&[file.to_owned()], options, budget, |closure| {
        let read = closure.members.iter().filter_map(|member| member.path.clone());
        let mut seen = HashSet::default();
        let paths =
            read.chain(closure.resolver.consulted()).filter(|path| seen.insert(path.clone())).collect();
        let has_imports = closure.ontology.documents.iter().any(|document| !document.imports.is_empty());
        ClosureFiles { paths, has_imports }
    })?;
    Ok(files.unwrap_or_else(|| ClosureFiles { paths: vec![file.to_owned()], has_imports: false }))
}

/// The true paths of those `files` that are ontologies and that no other one imports. Files that only import
/// each other all count. Those with the most documents in their closure come first.
pub fn main_files(
    files: &[PathBuf],
    options: &LoadOptions,
    budget: &Budget,
) -> Result<Vec<PathBuf>, Exhausted> {
    let mains = survey(files, options, budget, |closure| {
        let documents = &closure.ontology.documents;
        let mut imports = vec![Vec::new(); documents.len()];
        for (document, header) in documents.iter().enumerate() {
            header.importers.iter().for_each(|&importer| imports[importer as usize].push(document));
        }
        let imported_by = |mut open: Vec<usize>| {
            let mut reached = HashSet::default();
            while let Some(document) = open.pop() {
                open.extend(imports[document].iter().filter(|&&import| reached.insert(import)));
            }
            reached
        };
        let imported =
            imported_by((0..documents.len()).filter(|&at| documents[at].importers.is_empty()).collect());
        let mut mains: Vec<_> = closure.members.iter().collect();
        mains.retain(|member| {
            let at = member.document as usize;
            let is_context = member
                .path
                .as_ref()
                .is_some_and(|path| closure.contexts.contains_key(&closure.disk.name(path)));
            member.origin == member.document
                && !is_context
                && !imported.contains(&at)
                && !documents[at].format.is_empty()
        });
        mains.sort_by_cached_key(|member| {
            std::cmp::Reverse(imported_by(vec![member.document as usize]).len())
        });
        mains.into_iter().filter_map(|member| member.path.clone()).collect()
    })?;
    Ok(mains.unwrap_or_default())
}

/// Looks at the closure of `files`, as far as it can be read. It is `None` if the options are at fault.
fn survey<T>(
    files: &[PathBuf],
    options: &LoadOptions,
    budget: &Budget,
    look: impl FnOnce(&Closure<'_>) -> T,
) -> Result<Option<T>, Exhausted> {
    let Ok(disk) = Disk::new(options.confine_to.as_deref()) else { return Ok(None) };
    let mut ontology = Ontology::default();
    let Some(mut closure) = tolerate(Closure::new(&mut ontology, options, &disk, budget))? else {
        return Ok(None);
    };
    for file in files {
        tolerate(closure.input(&Input::file(file)))?;
    }
    tolerate(closure.follow_imports())?;
    Ok(Some(look(&closure)))
}

fn tolerate<T>(outcome: Result<T, LoadError>) -> Result<Option<T>, Exhausted> {
    match outcome {
        Err(LoadError::Exhausted(reason)) => Err(reason),
        other => Ok(other.ok()),
    }
}
