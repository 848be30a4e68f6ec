//! The shapes of an upload, its limits, and what it cannot reach.

use std::io::{Cursor, ErrorKind, Write};
use std::net::TcpListener;
use std::os::unix::fs::symlink;
use std::process::Command;

use flate2::write::GzEncoder;
use zip::write::SimpleFileOptions;

use crate::client::{Answer, CONSISTENT, INCONSISTENT};
use crate::harness::{Server, folder};

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn zip(files: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn importing(iri: &str) -> String {
    format!("Ontology(<urn:main> Import(<{iri}>))")
}

fn catalog(entry: &str) -> String {
    format!(r#"<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">{entry}</catalog>"#)
}

fn catalog_to(target: &str) -> String {
    catalog(&format!(r#"<uri name="urn:part" uri="{target}"/>"#))
}

#[test]
fn gzip_is_unpacked_with_or_without_its_header() {
    let server = Server::start(&[]);
    // Long enough to be stored in several pieces.
    let long = "# a comment\n".repeat(200_000) + INCONSISTENT;
    assert_eq!(server.check("name=a.ofn.gz", gzip(&long)).verdict(), "inconsistent");
    assert_eq!(server.with("Content-Encoding", "gzip").check("", gzip(&long)).verdict(), "inconsistent");
    for coding in ["GZip", "x-gzip", "Identity"] {
        assert_eq!(
            server.with("Content-Encoding", coding).check("", gzip(CONSISTENT)).verdict(),
            "consistent"
        );
    }
    server.with("Content-Encoding", "gzip").check("", &gzip(&long)[..99]).problem(400);
    server.with("Content-Encoding", "compress").check("", CONSISTENT).problem(415);
}

#[test]
fn imports_resolve_inside_a_form_or_a_zip() {
    let server = Server::start(&[]);
    let (main, catalog) = (importing("urn:part"), catalog_to("imports/part.ofn"));
    let files = [
        ("pets/README.md", "Not an ontology."),
        ("pets/main.ofn", &main),
        ("pets/catalog-v001.xml", &catalog),
        ("pets/imports/part.ofn", INCONSISTENT),
        ("pets/apart.ofn", CONSISTENT),
    ];
    for (query, verdict) in
        [("", "inconsistent"), ("main=pets/main.ofn", "inconsistent"), ("main=pets/apart.ofn", "consistent")]
    {
        assert_eq!(server.check(query, zip(&files)).verdict(), verdict, "{query}");
        assert_eq!(server.check_form(query, &files).verdict(), verdict, "{query}");
    }
    let without_catalog = [("main.ofn", main.as_str()), ("other.ofn", "Ontology(<urn:part>)")];
    assert_eq!(server.check_form("", &without_catalog).verdict(), "consistent");
}

#[test]
fn a_repository_is_checked_as_it_was_packed() {
    let server = Server::start(&[]);
    let objects: Vec<_> = (0..1200).map(|n| format!("pets/.git/objects/{n}")).collect();
    let (main, catalog) = (importing("urn:part"), catalog_to("linked.ofn"));
    let mut files = vec![
        ("pets/main.ofn", main.as_str()),
        ("pets/catalog-v001.xml", &catalog),
        ("pets/imports/part.ofn", INCONSISTENT),
        ("pets/Icon\r", ""),
        ("pets/imports/Thumbs.db", "Not an ontology."),
    ];
    files.extend(objects.iter().map(|name| (name.as_str(), "Not an ontology.")));
    let links = [("pets/README.md", "../docs/index.md"), ("pets/linked.ofn", "imports/part.ofn")];

    let mut zipped = zip::ZipWriter::new_append(Cursor::new(zip(&files))).unwrap();
    let tree = folder();
    for (name, text) in files {
        let path = tree.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    for (name, target) in links {
        zipped.add_symlink(name, target, SimpleFileOptions::default()).unwrap();
        symlink(target, tree.path().join(name)).unwrap();
    }
    let tar = |options: &[&str]| {
        Command::new("tar")
            .args(options)
            .args(["-cf", "-", "."])
            .current_dir(tree.path())
            .output()
            .unwrap()
            .stdout
    };
    for archive in [zipped.finish().unwrap().into_inner(), tar(&["-z"]), tar(&["--format=pax"])] {
        for query in ["", "main=pets/main.ofn"] {
            assert_eq!(server.check(query, &archive).verdict(), "inconsistent", "{query}");
        }
    }
    symlink("../elsewhere.ofn", tree.path().join("pets/lost.ofn")).unwrap();
    assert!(server.check("", tar(&["-z"])).problem(400).contains("lost.ofn\" is a link"));
    assert_eq!(server.check("main=pets/main.ofn", tar(&["-z"])).verdict(), "inconsistent");
}

#[test]
fn an_answer_that_comes_before_the_end_of_the_body_ends_the_connection() {
    let server = Server::start(&["--max-upload=4K"]);
    let pooled = server.with("Connection", "keep-alive");
    let refusals = [
        (pooled.clone(), "/consistency?misspelt", 400),
        (pooled.with("Origin", "https://foreign.example"), "/consistency", 403),
        (pooled.clone(), "/nothing", 404),
        (pooled.clone(), "/consistency", 413),
        (pooled.with("Content-Encoding", "br"), "/consistency", 415),
    ];
    for (client, path, status) in refusals {
        let answer = Answer::read(client.with("Content-Length", "9000").open("POST", path).unwrap()).unwrap();
        assert_eq!((answer.status, answer.header("connection")), (status, Some("close")));
    }
    let mut stream = pooled.with("Content-Length", "3").open("POST", "/consistency").unwrap();
    stream.write_all(b"Bad").unwrap();
    stream.write_all(b"GET /healthz HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n").unwrap();
    let both = Answer::read(stream).unwrap();
    assert_eq!((both.status, both.header("connection"), both.text.ends_with("ok\n")), (400, None, true));
}

#[test]
fn the_size_limit_holds_however_the_body_comes() {
    let server = Server::start(&["--max-upload=4K"]);
    let (fits, large) = (format!("{CONSISTENT:4096}"), format!("{CONSISTENT:4097}"));
    assert_eq!(server.check("", &fits).verdict(), "consistent");
    let announced = server.with("Content-Length", "999999999999").open("POST", "/consistency").unwrap();
    let mut chunked = server.with("Transfer-Encoding", "chunked").open("POST", "/consistency").unwrap();
    write!(chunked, "{:x}\r\n{large}\r\n0\r\n\r\n", large.len()).unwrap();
    let answers = [
        Answer::read(announced).unwrap(),
        Answer::read(chunked).unwrap(),
        server.check("", vec![b' '; 8 << 20]),
        server.check("", gzip(&large)),
        server.with("Content-Encoding", "gzip").check("", gzip(&large)),
        server.check("", zip(&[("a", &fits), ("b", " ")])),
        server.check_form("", &[("a", &large)]),
    ];
    for answer in answers {
        assert!(answer.problem(413).contains("4096 bytes"));
    }
    assert_eq!(server.jobs(9).len(), 1);
}

#[test]
fn file_names_cannot_leave_the_upload() {
    let server = Server::start(&[]);
    let outside = server.data.path().join("planted");
    for name in ["../../../planted", outside.to_str().unwrap()] {
        server.check("", zip(&[(name, CONSISTENT)])).problem(400);
        server.check_form("", &[(name, CONSISTENT)]).problem(400);
        server.check(&format!("name={name}"), CONSISTENT).problem(400);
        server.check(&format!("main={name}"), CONSISTENT).problem(400);
    }
    server.check_form("", &[("a", CONSISTENT), ("a/b", CONSISTENT)]).problem(400);
    assert!(!outside.exists());
}

#[test]
fn a_document_reaches_neither_files_nor_hosts() {
    let server = Server::start(&[]);
    let bait = server.data.path().join("bait.ofn");
    std::fs::write(&bait, INCONSISTENT).unwrap();
    let mock = TcpListener::bind("127.0.0.1:0").unwrap();
    mock.set_nonblocking(true).unwrap();
    let targets = [
        format!("http://{}/bait.ofn", mock.local_addr().unwrap()),
        format!("file://{}", bait.display()),
        bait.display().to_string(),
        "../../../bait.ofn".to_owned(),
    ];
    for target in &targets {
        let entity = format!(
            r#"<!DOCTYPE r [<!ENTITY bait SYSTEM "{target}">]>
            <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
            <rdf:Description rdf:about="urn:a"><rdf:value>&bait;</rdf:value></rdf:Description></rdf:RDF>"#
        );
        let through = |catalog: &str| {
            server.check_form("", &[("a.ofn", &importing("urn:part")), ("catalog-v001.xml", catalog)])
        };
        let answers = [
            server.check("", importing(target)),
            through(&catalog_to(target)),
            through(&catalog(&format!(r#"<nextCatalog catalog="{target}"/>"#))),
            server.check("", entity),
            server.check("", format!(r#"{{"@context": "{target}", "@id": "urn:a", "@type": "Cat"}}"#)),
        ];
        for answer in answers {
            assert!(answer.status == 400 || answer.verdict() == "unknown", "{answer:?}");
            assert!(!answer.text.contains("urn:tom"), "{answer:?}");
        }
    }
    assert_eq!(mock.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
}
