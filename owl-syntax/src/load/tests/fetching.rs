//! Every request goes to a mock server on loopback.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use super::*;
use crate::load::fetch::{Fetcher, Provenance};

struct Mock {
    origin: String,
    /// The head of each request so far.
    requests: Arc<Mutex<Vec<String>>>,
    cache: TempDir,
}

impl Mock {
    fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let origin = format!("http://{}", listener.local_addr().unwrap());
        let requests = Arc::<Mutex<Vec<String>>>::default();
        let log = Arc::clone(&requests);
        thread::spawn(move || {
            let mut stalled = Vec::new();
            for mut stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let head = lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join("\n");
                let mut log = log.lock().unwrap();
                let answer = answer(&head, log.len());
                log.push(head);
                match answer {
                    Some(answer) => drop(stream.write_all(answer.as_bytes())),
                    None => stalled.push(stream),
                }
            }
        });
        Self { origin, requests, cache: folder(&[]) }
    }

    fn options(&self) -> LoadOptions {
        LoadOptions {
            fetch_imports: true,
            import_cache: Some(self.cache.path().into()),
            ..LoadOptions::default()
        }
    }

    fn importing(&self, path: &str) -> Input {
        Input::bytes("a", ontology("urn:a", &[&format!("{}{path}", self.origin)]))
    }

    fn request_count(&self) -> usize {
        self.requests.lock().unwrap().len()
    }
}

fn answer(head: &str, earlier_requests: usize) -> Option<String> {
    let reply = |status: &str, body: &str| format!("HTTP/1.1 {status}\r\nConnection: close\r\n\r\n{body}");
    Some(match head.split(' ').nth(1)? {
        "/term" if head.contains("text/turtle") => reply("303 See Other\r\nLocation: /files/b", ""),
        "/term" | "/page" => reply("200 OK", "<!DOCTYPE html><html></html>"),
        "/files/b" => reply("200 OK", "<> <http://www.w3.org/2002/07/owl#imports> <c> ."),
        "/files/c" => reply("200 OK", &ontology("urn:c", &[])),
        "/once" if earlier_requests == 0 => reply("200 OK", "first"),
        "/loop" => reply("302 Found\r\nLocation: /loop", ""),
        "/cut" => reply("200 OK\r\nContent-Length: 999", "<urn:a> a <urn:b> ."),
        "/stall" => return None,
        path => match path.strip_prefix("/local") {
            Some(file) => reply("200 OK", &ontology("urn:b", &[&format!("file://{file}")])),
            None => reply("404 Not Found", ""),
        },
    })
}

#[test]
fn redirects_negotiation_and_relative_imports_work_and_are_cached() {
    let mock = Mock::start();
    for _ in 0..2 {
        let ontology = attempt(mock.importing("/term#"), &mock.options()).unwrap();
        assert_eq!((files(&ontology), ontology.axioms.len()), (vec!["a", "term#", "c"], 2));
        assert_eq!((ontology.warnings, mock.request_count()), (vec![], 3));
    }
}

#[test]
fn the_network_needs_the_option_and_no_confinement() {
    let mock = Mock::start();
    let unasked = LoadOptions { fetch_imports: false, ..mock.options() };
    let confined = LoadOptions { confine_to: Some(mock.cache.path().into()), ..mock.options() };
    let context = format!(r#"{{"@context": "{}/files/c", "@id": "urn:a"}}"#, mock.origin);
    for options in [unasked, confined] {
        missing_import(&attempt(mock.importing("/files/c"), &options).unwrap());
        assert!(attempt(Input::bytes("a", context.clone()), &options).is_err());
    }
    assert_eq!(mock.request_count(), 0);
}

#[test]
fn a_failed_download_is_a_missing_import_and_is_not_cached() {
    let mock = Mock::start();
    for (path, cause) in
        [("/absent", "404"), ("/page", "web page"), ("/loop", "redirect"), ("/cut", "cut short")]
    {
        let ontology = attempt(mock.importing(path), &mock.options()).unwrap();
        assert!(missing_import(&ontology).contains(cause), "{:?}", ontology.warnings);
    }
    assert_eq!(mock.cache.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_fetched_document_cannot_import_a_local_file() {
    let mock = Mock::start();
    let local = tempfile::NamedTempFile::new().unwrap();
    fs::write(&local, ontology("urn:local", &[])).unwrap();
    let ontology =
        attempt(mock.importing(&format!("/local{}", local.path().display())), &mock.options()).unwrap();
    assert!(missing_import(&ontology).contains("file://"));
}

#[test]
fn size_and_time_are_limited() {
    let mock = Mock::start();
    let (usual, unlimited) = (Fetcher::new(Some(mock.cache.path().into())), Budget::unlimited());
    let (document, stall) = (format!("{}/files/c", mock.origin), format!("{}/stall", mock.origin));
    let short = Duration::from_millis(50);
    let small = Fetcher { max_size: 10, ..usual.clone() }.get(&document, &unlimited);
    assert!(matches!(small, Ok(Err(why)) if why.contains("limit")));
    let hasty = Fetcher { patience: (short, short), ..usual.clone() }.get(&stall, &unlimited);
    assert!(matches!(hasty, Ok(Err(why)) if why.contains("timeout")));
    assert!(matches!(usual.get(&stall, &Budget::new(Some(short), None)), Err(Exhausted::Time)));
}

#[test]
fn an_old_copy_serves_when_the_server_fails() {
    let mock = Mock::start();
    let fetcher = Fetcher { max_age: Duration::ZERO, ..Fetcher::new(Some(mock.cache.path().into())) };
    let iri = format!("{}/once", mock.origin);
    let get = || fetcher.get(&iri, &Budget::unlimited()).unwrap().unwrap();
    fetcher.remember(&iri, &get()).unwrap();
    let again = get();
    assert_eq!((&again.bytes[..], mock.request_count()), (&b"first"[..], 2));
    assert!(matches!(again.provenance, Provenance::Stale(why) if why.contains("404")));
}
