//! `relowl batch --server`.

use std::process::Command;

use serde_json::Value;

use crate::harness::{Server, command, folder};

#[test]
fn a_batch_sends_its_files_with_their_imports_and_its_token() {
    let (data, corpus) = (folder(), folder());
    let server = Server::spawn(command("serve", data.path()).env("RELOWL_TOKENS", "secret"), data);
    for (name, text) in [
        ("cut.ofn", "Ontology("),
        ("main.ofn", "Ontology(Import(<urn:part>) ClassAssertion(<urn:A> <urn:a>))"),
        ("part.ofn", "Ontology(<urn:part> SubClassOf(<urn:A> owl:Nothing))"),
    ] {
        std::fs::write(corpus.path().join(name), text).unwrap();
    }
    let url = server.logged("listening")[0]["url"].as_str().unwrap().to_owned();
    let batch = |token| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_relowl"));
        command.env_clear().env("RELOWL_TOKEN", token).args(["batch", "--jobs=1", "--server", &url]);
        let output = command.arg(corpus.path()).output().unwrap();
        let table = String::from_utf8(output.stdout).unwrap();
        let verdicts = table.lines().skip(1).map(|row| row.split(',').nth(1).unwrap().to_owned());
        (output.status.code().unwrap(), verdicts.collect::<Vec<_>>().join(" "))
    };
    assert_eq!(batch("secret"), (0, "error inconsistent consistent".to_owned()));
    // No row is written, so that resuming with the right token checks every file.
    assert_eq!(batch("wrong"), (2, String::new()));
}

#[test]
fn remote_rows_equal_local_ones() {
    let (server, top) = (Server::start(&[]), folder());
    let corpus = top.path().join(".hidden/corpus");
    let importer = |iri: &str| format!("Ontology(Import(<{iri}>) ClassAssertion(<urn:A> <urn:a>))");
    let part = |iri: &str| format!("Ontology(<{iri}> SubClassOf(<urn:A> owl:Nothing))");
    let catalog = format!(
        r#"<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:up" uri="../src/up.ofn"/>
        <uri name="urn:far" uri="file://{}/far.ofn"/><uri name="urn:cut" uri="../src/cut.ofn"/></catalog>"#,
        top.path().display()
    );
    let files = [
        ("catalog-v001.xml", catalog),
        ("1-up.ofn", importer("urn:up")),
        ("../src/up.ofn", part("urn:other")),
        ("2-far.ofn", importer("urn:far")),
        ("../../far.ofn", part("urn:another")),
        ("3-\"near\".ofn", importer("urn:near")),
        ("crowd/near.ofn", part("urn:near")),
        ("4-cut.ofn", importer("urn:cut")),
        ("../src/cut.ofn", "Ontology(".to_owned()),
        ("5-missing.ofn", importer("urn:missing")),
        ("6-rivals.ofn", importer("urn:twice")),
        ("crowd/one.ofn", part("urn:twice")),
        ("crowd/two.ofn", "Ontology(<urn:twice>)".to_owned()),
    ];
    let crowd = (0..1100).map(|number| (format!("crowd/{number}.ofn"), "Ontology()".to_owned()));
    let mains: Vec<_> =
        files.iter().map(|file| file.0).filter(|name| name.starts_with(char::is_numeric)).collect();
    for (name, text) in files.into_iter().map(|(name, text)| (name.to_owned(), text)).chain(crowd) {
        std::fs::create_dir_all(corpus.join(&name).parent().unwrap()).unwrap();
        std::fs::write(corpus.join(name), text).unwrap();
    }
    std::fs::write(top.path().join("list"), mains.join("\n")).unwrap();

    let rows = |options: &[&str]| -> Vec<Value> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_relowl"));
        command.args(["batch", ".hidden/corpus", "--list=list", "--jobs=1", "--json"]).args(options);
        let output = command.current_dir(top.path()).output().unwrap();
        let columns = ["file", "verdict", "reason", "axioms", "warnings", "fingerprint", "message"];
        let rows =
            serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>().map(Result::unwrap);
        // Only the advice differs, which follows a semicolon.
        let cell = |value: &Value| value.as_str().map_or(value.clone(), |text| text.split(';').next().into());
        rows.map(|row| columns.iter().map(|column| cell(&row[column])).collect()).collect()
    };
    let local = rows(&[]);
    let verdicts: Vec<_> = local.iter().map(|row| &row[1]).collect();
    assert_eq!(verdicts, ["inconsistent", "inconsistent", "inconsistent", "error", "unknown", "unknown"]);
    assert_eq!(rows(&["--server", server.logged("listening")[0]["url"].as_str().unwrap()]), local);
}

#[test]
fn a_service_classifies_and_realises_for_a_batch() {
    let (server, corpus, out) = (Server::start(&[]), folder(), folder());
    let text = "Ontology(SubClassOf(<urn:A> <urn:B>) ClassAssertion(<urn:A> <urn:a>))";
    std::fs::write(corpus.path().join("a.owl"), text).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_relowl"));
    command.args([
        "batch",
        "--json",
        "--types",
        "--server",
        server.logged("listening")[0]["url"].as_str().unwrap(),
    ]);
    let output = command.arg(corpus.path()).arg("--inferences").arg(out.path()).output().unwrap();
    let row: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!([&row["subsumptions"], &row["types"]], [2, 1]);
    let document = std::fs::read_to_string(out.path().join("a.owl.ofn")).unwrap();
    assert!(document.contains("ClassAssertion(<urn:A> <urn:a>)"), "{document}");
}
