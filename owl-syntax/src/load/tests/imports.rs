use super::*;

#[test]
fn a_catalog_is_read_as_protege_writes_it() {
    let entries = "<group xml:base='parts/'>
          <uri name='duplicate:urn:b' uri='wrong.ofn'/>
          <uri name='urn:b' uri='with%20space%20&amp;.ofn'/>
        </group>
        <rewriteURI uriStartString='http://e.example/' rewritePrefix='mirror/'/>
        <nextCatalog catalog='more/catalog.xml'/>";
    let folder = folder(&[
        ("a.ofn", &ontology("urn:a", &["urn:b", "http://e.example/c.ofn", "urn:d"])),
        ("catalog-v001.xml", &catalog(entries)),
        ("parts/with space &.ofn", &ontology("urn:1", &[])),
        ("mirror/c.ofn", &ontology("urn:2", &[])),
        (
            "more/catalog.xml",
            &catalog("<nextCatalog catalog='../catalog-v001.xml'/><uri name='urn:d' uri='d.ofn'/>"),
        ),
        ("more/d.ofn", &ontology("urn:3", &[])),
    ]);
    let ontology = load_file(folder.path().join("a.ofn"));
    assert_eq!(files(&ontology), ["a.ofn", "with space &.ofn", "c.ofn", "d.ofn"]);
    assert_eq!((ontology.axioms.len(), ontology.incomplete), (4, false));
}

#[test]
fn files_are_matched_by_ontology_or_version_iri_not_by_name() {
    let padding = "<urn:x> <urn:p> <urn:y> .\n".repeat(2_000);
    let late_header = format!("{padding}<urn:d> a <http://www.w3.org/2002/07/owl#Ontology> .");
    let folder = folder(&[
        ("a.ofn", &ontology("urn:a", &["urn:b", "urn:c:2", "urn:d", "https://e.example/e/"])),
        ("b.ofn", &ontology("urn:other", &[])),
        ("below/one", &ontology("urn:b", &[])),
        ("c1.omn", "Ontology: <urn:c> <urn:c:1>"),
        ("c2.omn", "Ontology: <urn:c> <urn:c:2>"),
        ("dump.nt", &late_header),
        ("slash.ofn", &ontology("http://e.example/e", &[])),
        ("broken.ttl", "@prefix"),
    ]);
    let ontology = load_file(folder.path().join("a.ofn"));
    assert_eq!(files(&ontology), ["a.ofn", "one", "c2.omn", "dump.nt", "slash.ofn"]);
    assert!(!ontology.incomplete);
}

#[test]
fn each_document_of_a_cycle_is_read_once() {
    let folder = folder(&[
        ("a.ofn", &ontology("urn:a", &["a.ofn", "b.ofn"])),
        ("b.ofn", &ontology("urn:b", &["urn:a", "a.ofn", "b.ofn", "http://www.w3.org/2002/07/owl#"])),
    ]);
    let ontology = load_file(folder.path().join("a.ofn"));
    assert_eq!((files(&ontology), ontology.incomplete), (vec!["a.ofn", "b.ofn"], false));
}

#[test]
fn a_file_with_the_right_name_is_not_enough() {
    let folder = folder(&[("a.ofn", &ontology("urn:a", &["file:/C:/My%20Files/a.ofn"]))]);
    missing_import(&load_file(folder.path().join("a.ofn")));
}

#[test]
fn a_stub_for_an_import_is_not_that_import() {
    let padding = "<urn:x> a <urn:y> .\n".repeat(2_000);
    let text = format!(
        "@prefix owl: <http://www.w3.org/2002/07/owl#> . <urn:b> a owl:Ontology . {padding} <urn:a> owl:imports <urn:b> ."
    );
    missing_import(&load_file(folder(&[("a.ttl", &text)]).path().join("a.ttl")));
}

#[test]
fn an_obo_ontology_answers_to_both_extensions() {
    let folder = folder(&[
        ("a.obo", "format-version: 1.4\nimport: http://purl.obolibrary.org/obo/b.obo\n"),
        ("b.obo", "format-version: 1.4\nontology: b\n"),
    ]);
    assert_eq!(files(&load_file(folder.path().join("a.obo"))), ["a.obo", "b.obo"]);
}

#[test]
fn a_missing_import_is_reported_with_its_line_and_what_came_close() {
    let root = ontology("urn:a", &["urn:b"]);
    for (name, text, hint) in [
        ("b.ofn", ontology("urn:other", &[]), "b.ofn does not have that IRI"),
        ("catalog-v001.xml", catalog("<uri name='urn:b' uri='gone.ofn'/>"), "gone.ofn, which is not there"),
        ("catalog-v001.xml", "<catalog>".to_owned(), "the catalog is cut short"),
    ] {
        let ontology = load_file(folder(&[("a.ofn", &root), (name, &text)]).path().join("a.ofn"));
        assert!(missing_import(&ontology).contains(hint), "{:?}", ontology.warnings);
        assert_eq!(ontology.warnings[0].line, Some(2));
    }
}

#[test]
fn a_broken_import_is_an_error_in_its_own_file() {
    let folder =
        folder(&[("a.ofn", &ontology("urn:a", &["urn:b"])), ("b.ofn", "Ontology(<urn:b>\nSubClassOf(")]);
    let error = attempt(Input::file(folder.path().join("a.ofn")), &LoadOptions::default()).unwrap_err();
    assert!(error.file.unwrap().ends_with("b.ofn"));
}

#[test]
fn another_input_satisfies_an_import() {
    let inputs = [ontology("urn:a", &["urn:b"]), ontology("urn:b", &[])].map(|text| Input::bytes("x", text));
    assert!(!load(&inputs, &LoadOptions::default(), &Budget::unlimited()).unwrap().incomplete);
}

#[test]
fn bytes_reach_the_disk_only_through_a_given_catalog() {
    let folder =
        folder(&[("b.ofn", &ontology("urn:b", &[])), ("c.xml", &catalog("<uri name='urn:b' uri='b.ofn'/>"))]);
    let by_path = ontology("urn:a", &[&format!("file://{}/b.ofn", folder.path().display())]);
    missing_import(&attempt(Input::bytes("a", by_path), &LoadOptions::default()).unwrap());

    let input = Input::bytes("a", ontology("urn:a", &["urn:b"]));
    let with = |name| LoadOptions { catalog: Some(folder.path().join(name)), ..LoadOptions::default() };
    assert_eq!(files(&attempt(input.clone(), &with("c.xml")).unwrap()), ["a", "b.ofn"]);
    assert!(attempt(input.clone(), &with("absent.xml")).is_err() && attempt(input, &with("b.ofn")).is_err());
}
