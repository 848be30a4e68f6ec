//! Imports for which the wrong document could be read.

use super::*;

const PREFIXES: &str =
    "@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .";

fn version(number: u32) -> String {
    format!("Ontology(<urn:b> <urn:b:{number}>)")
}

fn load_all(all: &[(&str, &str)]) -> Ontology {
    load_file(folder(all).path().join(all[0].0))
}

fn codes(ontology: &Ontology) -> Vec<&str> {
    ontology.warnings.iter().map(|warning| &*warning.code).collect()
}

#[test]
fn no_copy_stands_in_for_what_a_catalog_cannot_give() {
    for text in [
        catalog("<uri name='urn:b' uri='gone/b.ofn'/>"),
        catalog("<rewriteURI uriStartString='urn:' rewritePrefix='gone/'/>"),
        catalog("<nextCatalog catalog='gone.xml'/>"),
        "<catalog>".to_owned(),
    ] {
        let ontology = load_all(&[
            ("a.ofn", &ontology("urn:a", &["urn:b"])),
            ("catalog-v001.xml", &text),
            ("b.ofn", &version(1)),
        ]);
        assert!(missing_import(&ontology).contains("catalog-v001.xml"));
        assert_eq!(files(&ontology), ["a.ofn"]);
    }
}

#[test]
fn rivals_are_named_and_one_is_read_only_as_a_guess() {
    let folder = folder(&[
        ("a.ofn", &ontology("urn:a", &["urn:b"])),
        ("x/edit.ofn", &version(1)),
        ("y/b.ofn", &version(2)),
    ]);
    for (guess_imports, read) in [(false, &["a.ofn"][..]), (true, &["a.ofn", "b.ofn"])] {
        let options = LoadOptions { guess_imports, ..LoadOptions::default() };
        let ontology = attempt(Input::file(folder.path().join("a.ofn")), &options).unwrap();
        assert_eq!((&files(&ontology)[..], codes(&ontology)), (read, vec!["ambiguous-import"]));
        let message = &ontology.warnings[0].message;
        assert!(ontology.incomplete && message.contains("x/edit.ofn") && message.contains("y/b.ofn"));
    }
}

#[test]
fn copies_and_variants_of_the_named_file_are_no_rivals() {
    let ontology = load_all(&[
        ("a.ofn", &ontology("urn:a", &["urn:b", "http://e.example/c.owl"])),
        ("x/b.ofn", &version(1)),
        ("y/b.ofn", &format!("{}\r\n", version(1))),
        ("c.omn", "Ontology: <http://e.example/c.owl>"),
        ("c.owl", "Ontology(<http://e.example/c.owl>)"),
    ]);
    assert_eq!((files(&ontology), ontology.incomplete), (vec!["a.ofn", "b.ofn", "c.owl"], false));
}

#[test]
fn the_order_of_imports_decides_nothing() {
    let to_second = catalog("<uri name='urn:b' uri='2.ofn'/>");
    for imports in [["urn:b:1", "urn:b"], ["urn:b", "urn:b:1"]] {
        let (main, first, second) = (ontology("urn:a", &imports), version(1), version(2));
        let all =
            [("a.ofn", &*main), ("1.ofn", &first), ("2.ofn", &second), ("catalog-v001.xml", &to_second)];
        let (listed, unlisted) = (load_all(&all), load_all(&all[..3]));
        assert_eq!((files(&listed), codes(&listed)), (vec!["a.ofn", "2.ofn", "1.ofn"], vec![]));
        assert_eq!((files(&unlisted), codes(&unlisted)), (vec!["a.ofn", "1.ofn"], vec!["ambiguous-import"]));
    }
}

#[test]
fn an_importer_does_not_meet_its_own_import() {
    let main = ontology("urn:b", &["urn:b"]);
    assert!(missing_import(&load_all(&[("a.ofn", &main)])).contains("has that IRI itself"));
    assert_eq!(files(&load_all(&[("a.ofn", &main), ("b.ofn", &version(1))])), ["a.ofn", "b.ofn"]);
    assert!(!load_all(&[("a.ofn", &ontology("urn:a", &["urn:b"])), ("b.ofn", &main)]).incomplete);
}

#[test]
fn a_file_that_cites_an_ontology_is_not_that_ontology() {
    for text in [
        "<urn:b> a owl:Ontology . <urn:c> a owl:Ontology ; rdfs:seeAlso <urn:b> . <urn:x> a <urn:y> .",
        "<urn:b> a owl:Ontology ; rdfs:label 'B' . <urn:c> a owl:Ontology ; rdfs:label 'C' .",
        "<urn:b> a owl:Ontology . <urn:c> a owl:Ontology . <urn:c#X> a owl:Class .",
    ] {
        let ontology =
            load_all(&[("a.ofn", &ontology("urn:a", &["urn:b"])), ("b.ttl", &format!("{PREFIXES} {text}"))]);
        missing_import(&ontology);
        assert_eq!(files(&ontology), ["a.ofn"]);
    }
}

#[test]
fn an_import_may_be_merged_into_its_importer() {
    let stub =
        format!("{PREFIXES} <urn:a> owl:imports <urn:b> . <urn:b> a owl:Ontology . <urn:b#X> a owl:Class .");
    missing_import(&load_all(&[("a.ttl", &stub)]));
    let merged = load_all(&[("a.ttl", &format!("{stub} <urn:b> owl:versionIRI <urn:b:1> ."))]);
    assert_eq!((codes(&merged), merged.incomplete), (vec!["merged-import"], false));
}

#[test]
fn only_a_delegate_for_the_iri_is_asked() {
    let delegates = "<delegateURI uriStartString='urn:other' catalog='1.xml'/>
        <delegateURI uriStartString='urn' catalog='1.xml'/><delegateURI uriStartString='urn:b' catalog='2.xml'/>";
    let ontology = load_all(&[
        ("a.ofn", &ontology("urn:a", &["urn:b"])),
        ("catalog-v001.xml", &catalog(delegates)),
        ("1.xml", &catalog("<uri name='urn:b' uri='1.ofn'/>")),
        ("2.xml", &catalog("<uri name='urn:b' uri='2.ofn'/>")),
        ("1.ofn", &version(1)),
        ("2.ofn", &version(2)),
    ]);
    assert_eq!(files(&ontology), ["a.ofn", "2.ofn"]);
}

#[test]
fn a_path_of_another_machine_leads_to_the_file_of_that_name() {
    for path in [
        "file:/C:/My%20Files/lib/b.ofn",
        "C:\\work\\lib\\b.ofn",
        "file://host/share/lib/b.ofn",
        "file:/Users/nobody%20here/lib/b.ofn",
    ] {
        let entry = catalog(&format!("<uri name='urn:x' uri='{path}'/>"));
        for import in [path.replace('\\', "%5C"), "urn:x".to_owned()] {
            let main = ontology("urn:a", &[&import]);
            let ontology = load_all(&[
                ("a.ofn", &main),
                ("catalog-v001.xml", &entry),
                ("b.ofn", &version(1)),
                ("lib/b.ofn", &version(2)),
            ]);
            assert_eq!(codes(&ontology), ["moved-import"], "{path} {import}");
            assert_eq!(ontology.documents[1].version_iri.as_deref(), Some("urn:b:2"));
        }
    }
}

#[test]
fn the_files_of_a_closure_and_the_main_ones_are_told() {
    let folder = folder(&[
        ("a.ofn", &ontology("urn:a", &["urn:b", "urn:c"])),
        ("catalog-v001.xml", &catalog("<uri name='urn:c' uri='c.ofn'/>")),
        ("c.ofn", "Ontology()"),
        ("apart.ofn", "Ontology()"),
        ("x/1.ofn", &version(1)),
        ("x/2.ofn", &version(2)),
        ("page.html", "<!DOCTYPE html><html></html>"),
    ]);
    let top = folder.path().canonicalize().unwrap();
    let paths = |names: &[&str]| names.iter().map(|name| top.join(name)).collect::<Vec<_>>();
    let (options, budget) = (LoadOptions::default(), Budget::unlimited());
    let closure = closure_files(&top.join("a.ofn"), &options, &budget).unwrap();
    assert_eq!(closure.paths, paths(&["a.ofn", "c.ofn", "catalog-v001.xml", "x/1.ofn", "x/2.ofn"]));
    let mains =
        main_files(&paths(&["c.ofn", "page.html", "a.ofn", "apart.ofn", "x/1.ofn"]), &options, &budget);
    assert_eq!(mains.unwrap(), paths(&["a.ofn", "apart.ofn"]));
}
