//! Tests of loading, on folders that they make.

mod confinement;
mod contexts;
mod documents;
mod fetching;
mod imports;
mod rivals;

use std::fs;
use std::path::Path;

use relowl_budget::Budget;
use tempfile::TempDir;

use super::*;

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// An ontology with one axiom.
fn ontology(iri: &str, imports: &[&str]) -> String {
    let imports: String = imports.iter().map(|iri| format!("Import(<{iri}>)\n")).collect();
    format!("Ontology(<{iri}>\n{imports}SubClassOf(<{iri}#A> owl:Thing))")
}

fn catalog(entries: &str) -> String {
    format!("<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>{entries}</catalog>")
}

fn attempt(input: Input, options: &LoadOptions) -> Result<Ontology, Error> {
    load(&[input], options, &Budget::unlimited()).map_err(|error| match error {
        LoadError::Input(error) => error,
        LoadError::Exhausted(reason) => panic!("{reason}"),
    })
}

fn load_file(path: impl AsRef<Path>) -> Ontology {
    attempt(Input::file(path.as_ref()), &LoadOptions::default()).unwrap()
}

/// The last part of each document's name.
fn files(ontology: &Ontology) -> Vec<&str> {
    ontology.documents.iter().filter_map(|document| document.file.rsplit('/').next()).collect()
}

/// The message of the one warning, which has to be a missing import.
#[track_caller]
fn missing_import(ontology: &Ontology) -> &str {
    let [warning] = &ontology.warnings[..] else { panic!("{:?}", ontology.warnings) };
    assert_eq!((&*warning.code, ontology.incomplete), ("missing-import", true));
    &warning.message
}
