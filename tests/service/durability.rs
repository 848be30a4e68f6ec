//! What is left after a kill, a drain, an upgrade and the passing of time.

use std::collections::HashMap;
use std::fs;
use std::sync::Mutex;

use serde_json::Value;

use crate::client::{CONSISTENT, INCONSISTENT};
use crate::harness::{MISBEHAVING, Server, folder, until};

/// A document and its verdict, by turns.
pub fn case(number: usize) -> (&'static str, &'static str) {
    [(CONSISTENT, "consistent"), (INCONSISTENT, "inconsistent")][number % 2]
}

/// Asserts that no two workers had their results for one job accepted.
pub fn assert_single_results(finished: &[Value]) {
    let mut counts = HashMap::new();
    for event in finished {
        *counts.entry(event["span"]["job_id"].as_str().unwrap()).or_insert(0) += 1;
    }
    assert_eq!(counts.values().max(), Some(&1));
}

#[test]
fn kill_9_under_load_loses_no_job() {
    // So long a lease that only the restart can bring the interrupted jobs back.
    let options = ["--lease=1h"];
    let (data, accepted, mut finished) = (folder(), Mutex::new(Vec::new()), Vec::new());
    for round in 1..=3 {
        let mut server = Server::start_in("serve", data.clone(), &options);
        let client = server.with("Prefer", "respond-async");
        std::thread::scope(|scope| {
            for (body, verdict) in (0..6).map(case) {
                let (client, accepted) = (&client, &accepted);
                scope.spawn(move || {
                    for answer in
                        (0..150).map_while(|_| client.try_send("POST", "/consistency", body.as_bytes()).ok())
                    {
                        accepted
                            .lock()
                            .unwrap()
                            .extend(answer.header("location").map(|job| (job.to_owned(), verdict)));
                    }
                });
            }
            until("jobs pile up", || (accepted.lock().unwrap().len() >= round * 50).then_some(()));
            server.kill();
        });
        finished.extend(server.logged("job finished"));
    }
    let server = Server::start_in("serve", data, &options);
    for (job, verdict) in accepted.into_inner().unwrap() {
        assert_eq!(server.wait(&job)["result"]["verdict"], verdict);
    }
    finished.extend(server.logged("job finished"));
    assert_single_results(&finished);
    assert_eq!(fs::read_dir(server.data.path().join("work")).unwrap().count(), 1, "dead folders are cleared");
}

#[test]
fn sigterm_lets_running_jobs_finish() {
    let mut server = Server::start(&[MISBEHAVING]);
    let client = server.clone();
    let waiting = std::thread::spawn(move || client.check("name=gated", INCONSISTENT));
    server.checker();
    server.signal("TERM");
    until("the server drains", || server.get("/readyz").text.contains("shutting down").then_some(()));
    server.check("", CONSISTENT).problem(503);
    server.open_gate();
    assert_eq!(waiting.join().unwrap().verdict(), "inconsistent");
    assert!(server.exit().success());
}

#[test]
fn a_job_that_outlasts_the_drain_runs_after_the_restart() {
    let mut server = Server::start(&["--drain=0.1", MISBEHAVING]);
    let job = server.submit("name=hang", INCONSISTENT);
    server.until_running(&job);
    server.signal("TERM");
    assert!(server.exit().success());
    let job = Server::start_in("serve", server.data.clone(), &[]).wait(&job);
    assert_eq!((&job["verdict"], &job["attempts"]), (&"inconsistent".into(), &2.into()));
}

#[test]
fn finished_jobs_expire() {
    let server = Server::start(&["--retention=0.1", MISBEHAVING]);
    let (live, done) = (server.submit("name=hang", CONSISTENT), server.submit("", CONSISTENT));
    until("the job is deleted", || (server.get(&done).status == 404).then_some(()));
    assert_eq!(server.get(&live).status, 200);
}

#[test]
fn a_deleted_job_leaves_nothing_to_read() {
    let server = Server::start(&[]);
    let is_on_disk = || {
        let mut files =
            fs::read_dir(server.data.path()).unwrap().filter_map(|file| fs::read(file.unwrap().path()).ok());
        files.any(|bytes| String::from_utf8_lossy(&bytes).contains("confidential"))
    };
    let jobs = [("explain", 1), ("keep", 1), ("", 300), ("keep", 100_000)].map(|(query, lines)| {
        let body = "# confidential\n".repeat(lines) + &INCONSISTENT.replace("tom", "confidential");
        server.submit(&format!("{query}&name=confidential.ofn"), &body)
    });
    assert!(is_on_disk());
    for job in jobs {
        assert_eq!(server.wait(&job)["verdict"], "inconsistent");
        assert_eq!(server.send("DELETE", &job).status, 204);
    }
    assert!(!is_on_disk());
}

/// The fixture is a queue as schema version 1 left it. It must never be regenerated.
#[test]
fn a_version_1_database_still_works() {
    let data = folder();
    fs::write(data.path().join("queue.sqlite"), include_bytes!("queue-version-1.sqlite")).unwrap();
    let server = Server::start_in("serve", data, &["--retention=36500d"]);
    let ends: Vec<_> = (server.jobs(9).iter())
        .map(|job| server.wait(&format!("/jobs/{}", job["id"].as_str().unwrap())))
        .map(|job| {
            format!("{} {} {} {}", job["name"], job["status"], job["result"]["verdict"], job["error"]["line"])
        })
        .collect();
    let expected = [
        r#""queued.ofn" "done" "inconsistent" null"#,
        r#""cancelled.ofn" "cancelled" null null"#,
        r#""failed.ofn" "failed" null 1"#,
        r#""done.ofn" "done" "consistent" null"#,
    ];
    assert_eq!(ends, expected);
}
