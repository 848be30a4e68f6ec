//! `--server`, against services that misbehave. `tests/service` has the real one.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::mock::{Mock, header, job, reply};
use crate::{FINE, Folder, verdicts};

/// Gives its first `count` uploads this answer, and the others a verdict.
fn service(count: usize, answer: String) -> Mock {
    let uploads = AtomicUsize::new(0);
    Mock::http(move |request| {
        let is_early = request.starts_with("POST") && uploads.fetch_add(1, Ordering::SeqCst) < count;
        if is_early { answer.clone() } else { job("done") }
    })
}

fn batch(folder: &Folder, service: &Mock) -> (i32, Vec<String>) {
    let arguments =
        format!("batch c --jobs 1 --output r.csv --resume --server http://127.0.0.1:{}", service.port);
    (folder.run(&arguments).0, verdicts(&folder.read("r.csv")))
}

fn keys(service: &Mock) -> Vec<String> {
    service
        .requests("POST")
        .iter()
        .map(|request| header(request, "idempotency-key").unwrap().to_owned())
        .collect()
}

#[test]
fn a_request_that_fails_is_repeated_under_its_key() {
    // The second is a connection that closes without an answer.
    for failure in [reply("500 Internal Server Error", "{}"), String::new()] {
        let (folder, service) = (Folder::with(&[("c/a.ofn", FINE), ("c/b.ofn", FINE)]), service(1, failure));
        assert_eq!(batch(&folder, &service).1, ["a.ofn,consistent", "b.ofn,consistent"]);
        let keys = keys(&service);
        assert!(keys.len() == 3 && keys[0] == keys[1] && keys[1] != keys[2], "{keys:?}");
    }
}

#[test]
fn a_lasting_failure_fails_the_run_and_is_tried_again_on_resuming() {
    let folder = Folder::with(&[("c/a.ofn", FINE), ("c/b.ofn", FINE)]);
    let service = service(3, reply("500 Internal Server Error", r#"{"detail": "no disk"}"#));
    let (code, rows) = batch(&folder, &service);
    assert!(code == 2 && rows == ["a.ofn,error", "b.ofn,consistent"], "{rows:?}");
    assert!(folder.read("r.csv").contains("a.ofn,error,service,"));
    let (code, rows) = batch(&folder, &service);
    assert!(code == 0 && rows == ["a.ofn,consistent", "b.ofn,consistent"], "{rows:?}");
    assert_eq!(keys(&service).len(), 5);
}

#[test]
fn a_job_that_crashes_is_sent_as_a_new_one_and_again_on_resuming() {
    let folder = Folder::with(&[("c/a.ofn", FINE)]);
    let service =
        service(3, reply("202 Accepted", r#"{"id": "j", "status": "failed", "error": {"status": 500}}"#));
    batch(&folder, &service);
    assert!(folder.read("r.csv").contains("a.ofn,error,crashed,"));
    let keys = keys(&service);
    assert!(keys.len() == 3 && keys[0] != keys[1], "{keys:?}");
    assert_eq!(batch(&folder, &service).1, ["a.ofn,consistent"]);
}
