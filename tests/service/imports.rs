//! An upload resolves its imports as the same files do in a folder.

use std::fs;

use relowl::{Input, Options};
use serde_json::Value;

use crate::harness::Server;

const MAIN: &str = "r/src/main.ofn";
const IMPORTS: &str = "Ontology(<urn:main> Import(<urn:part>))";
const CURRENT: &str = "Ontology(<urn:part> ClassAssertion(owl:Nothing <urn:a>))";
const STALE: &str = "Ontology(<urn:part>)";
const TO_PART: &str = "<catalog><uri name='urn:part' uri='lib/part.ofn'/></catalog>";

/// A verdict, and the files of a project.
const CASES: &[(&str, &[(&str, &str)])] = &[
    ("inconsistent", &[(MAIN, IMPORTS), ("r/src/lib/part.ofn", CURRENT), ("r/old/part.ofn", STALE)]),
    (
        "inconsistent",
        &[
            (MAIN, IMPORTS),
            ("r/src/catalog-v001.xml", TO_PART),
            ("r/src/lib/part.ofn", CURRENT),
            ("r/catalog-v001.xml", TO_PART),
            ("r/lib/part.ofn", STALE),
        ],
    ),
    (
        "inconsistent",
        &[
            (MAIN, IMPORTS),
            ("r/src/part.ofn", CURRENT),
            ("old/catalog-v001.xml", TO_PART),
            ("old/lib/part.ofn", STALE),
        ],
    ),
    ("inconsistent", &[(MAIN, IMPORTS), ("r/catalog.xml", TO_PART), ("r/lib/part.ofn", CURRENT)]),
    (
        "unknown",
        &[
            (MAIN, IMPORTS),
            ("r/catalog-v001.xml", TO_PART),
            ("r/lib/part.ofn", CURRENT),
            ("r/src/old/a.ofn", STALE),
        ],
    ),
    ("unknown", &[(MAIN, IMPORTS), ("r/src/catalog-v001.xml", TO_PART), ("r/src/part.ofn", STALE)]),
    ("unknown", &[(MAIN, IMPORTS), ("r/src/catalog-v001.xml", "<catalog>"), ("r/src/part.ofn", STALE)]),
    ("unknown", &[(MAIN, IMPORTS), ("r/src/a/part.ofn", CURRENT), ("r/src/b/part.ofn", STALE)]),
    ("consistent", &[(MAIN, IMPORTS), ("r/src/a/part.ofn", STALE), ("r/src/b/part.ofn", STALE)]),
    ("unknown", &[(MAIN, "Ontology(<urn:part> Import(<urn:part>))")]),
    ("inconsistent", &[(MAIN, "Ontology(<urn:part> Import(<urn:part>))"), ("r/src/schema.ofn", CURRENT)]),
    ("inconsistent", &[(MAIN, "Ontology(Import(<../lib/part.ofn>))"), ("r/lib/part.ofn", CURRENT)]),
    ("inconsistent", &[(MAIN, "Ontology(Import(<file:/D:/work/part.ofn>))"), ("r/src/part.ofn", CURRENT)]),
    (
        "inconsistent",
        &[
            (MAIN, "Ontology(Import(<../lib/mid.ofn>))"),
            ("r/lib/mid.ofn", IMPORTS),
            ("r/lib/part.ofn", CURRENT),
        ],
    ),
    (
        "inconsistent",
        &[
            (MAIN, IMPORTS),
            (
                "r/src/catalog-v001.xml",
                "<catalog><delegateURI uriStartString='urn:' catalog='../c.xml'/></catalog>",
            ),
            ("r/c.xml", TO_PART),
            ("r/lib/part.ofn", CURRENT),
        ],
    ),
];

/// The verdict, and each document's name within the project with how it was found.
fn outline(report: &Value, top: &str) -> (Value, Vec<(String, Value)>) {
    let documents = report["documents"].as_array().unwrap().iter().map(|document| {
        let file = document["file"].as_str().unwrap();
        (file.strip_prefix(top).unwrap_or(file).to_owned(), document["found"].clone())
    });
    (report["verdict"].clone(), documents.collect())
}

#[test]
fn an_upload_and_a_folder_read_the_same_documents() {
    let server = Server::start(&[]);
    for (verdict, files) in CASES {
        let folder = tempfile::tempdir().unwrap();
        let top = folder.path().canonicalize().unwrap();
        for (name, text) in *files {
            fs::create_dir_all(top.join(name).parent().unwrap()).unwrap();
            fs::write(top.join(name), text).unwrap();
        }
        let local = relowl::check([Input::file(top.join(MAIN))], &Options::default()).unwrap();
        let local = outline(&serde_json::json!(local), &format!("{}/", top.display()));
        let uploaded = server.check_form(&format!("main={MAIN}"), files);
        assert_eq!(local.0, *verdict, "{files:?}");
        assert_eq!(outline(&uploaded.json, ""), local, "{files:?}");
    }
}
