use super::*;

fn confined(folder: &TempDir, file: &str) -> Result<Ontology, Error> {
    let upload = folder.path().join("upload");
    attempt(
        Input::file(upload.join(file)),
        &LoadOptions { confine_to: Some(upload), ..LoadOptions::default() },
    )
}

#[test]
fn imports_are_found_anywhere_inside_and_named_from_there() {
    let folder = folder(&[
        ("upload/src/a.ofn", &ontology("urn:a", &["../b.ofn", "urn:c", "urn:d"])),
        ("upload/b.ofn", "Ontology(SubClassOf(<#B> owl:Thing))"),
        ("upload/catalog-v001.xml", &catalog("<uri name='urn:c' uri='lib/c.ofn'/>")),
        ("upload/lib/c.ofn", &ontology("urn:1", &[])),
        ("upload/lib/d.ofn", &ontology("urn:d", &[])),
    ]);
    let ontology = confined(&folder, "src/a.ofn").unwrap();
    let names: Vec<_> = ontology.documents.iter().map(|document| &document.file).collect();
    assert_eq!(names, ["src/a.ofn", "b.ofn", "lib/c.ofn", "lib/d.ofn"]);
    assert!(ontology.names.get("file:///b.ofn#B").is_some());
}

#[test]
fn no_path_leads_outside() {
    let folder = folder(&[
        ("outside.ofn", &ontology("urn:outside", &[])),
        ("outside.xml", &catalog("<uri name='urn:b' uri='upload/inside.ofn'/>")),
        ("upload/inside.ofn", &ontology("urn:inside", &[])),
    ]);
    let (top, upload) = (folder.path().display(), folder.path().join("upload"));
    #[cfg(unix)]
    for (target, link) in [("../outside.ofn", "link.ofn"), ("..", "up")] {
        std::os::unix::fs::symlink(target, upload.join(link)).unwrap();
    }
    let absolute = format!("file://{top}/outside.ofn");
    for path in [
        "../outside.ofn",
        "%2e%2e/outside.ofn",
        "file:..\\outside.ofn",
        "link.ofn",
        "up/outside.ofn",
        &absolute,
    ] {
        let entries = format!("<uri name='urn:b' uri='{path}'/><nextCatalog catalog='%2e%2e/outside.xml'/>");
        fs::write(upload.join("catalog-v001.xml"), catalog(&entries)).unwrap();
        for import in [path, "urn:b", "urn:outside"] {
            fs::write(upload.join("a.ofn"), ontology("urn:a", &[import])).unwrap();
            let ontology = confined(&folder, "a.ofn").unwrap();
            assert_eq!((files(&ontology), ontology.incomplete), (vec!["a.ofn"], true), "{path} {import}");
        }
    }
    assert!(confined(&folder, "../outside.ofn").is_err() && confined(&folder, "link.ofn").is_err());
}

#[test]
fn an_external_entity_is_never_read() {
    let text = "<!DOCTYPE r [<!ENTITY e SYSTEM 'other.txt'>]>
        <r:Bag xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#'><r:value>&e;</r:value></r:Bag>";
    let folder = folder(&[("upload/a.rdf", text), ("upload/other.txt", "text")]);
    assert_eq!(confined(&folder, "a.rdf").unwrap_err().message, "the entity `&e;` is not defined");
}
