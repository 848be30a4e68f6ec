use super::*;
use crate::read::tests::lines;

const TERMS: &str = r#"{"@context": {"@vocab": "urn:e#"}}"#;

fn using(context: &str) -> String {
    format!(r#"{{"@context": "{context}", "@id": "urn:e#a", "@type": "A"}}"#)
}

#[test]
fn a_context_is_found_by_its_path_or_in_the_catalog() {
    let catalog = catalog("<uri name='https://e.example/terms' uri='sub/terms.json'/>");
    let folder = folder(&[
        ("path.jsonld", &using("sub/first.json")),
        ("listed.jsonld", &using("https://e.example/terms")),
        ("sub/first.json", r#"{"@context": "terms.json"}"#),
        ("sub/terms.json", TERMS),
        ("catalog-v001.xml", &catalog),
    ]);
    let confined = LoadOptions { confine_to: Some(folder.path().into()), ..LoadOptions::default() };
    for options in [LoadOptions::default(), confined] {
        for read in [&["path.jsonld", "first.json", "terms.json"][..], &["listed.jsonld", "terms.json"]] {
            let ontology = attempt(Input::file(folder.path().join(read[0])), &options).unwrap();
            assert_eq!(lines(&ontology), ["ClassAssertion(:A :a)"]);
            assert_eq!((&files(&ontology)[..], &ontology.warnings[..]), (read, &[][..]));
        }
    }
}

#[test]
fn a_context_outside_the_folder_of_confinement_is_not_read() {
    let folder = folder(&[("upload/a.jsonld", &using("../terms.json")), ("terms.json", TERMS)]);
    let input = || Input::file(folder.path().join("upload/a.jsonld"));
    assert!(attempt(input(), &LoadOptions::default()).is_ok());
    let confined = LoadOptions { confine_to: Some(folder.path().join("upload")), ..LoadOptions::default() };
    assert!(attempt(input(), &confined).unwrap_err().message.contains("was not found"));
}

#[test]
fn a_context_belongs_to_the_closure_and_is_no_main_file() {
    let folder = folder(&[("a.jsonld", &using("terms.jsonld")), ("terms.jsonld", TERMS)]);
    let both = ["a.jsonld", "terms.jsonld"].map(|name| folder.path().join(name).canonicalize().unwrap());
    let (options, budget) = (LoadOptions::default(), Budget::unlimited());
    assert_eq!(closure_files(&both[0], &options, &budget).unwrap().paths, both);
    assert_eq!(main_files(&both, &options, &budget).unwrap(), both[..1]);
}
