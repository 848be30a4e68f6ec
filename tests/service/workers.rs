//! Jobs that misbehave, and their neighbours.

use crate::client::{Answer, CONSISTENT, INCONSISTENT};
use crate::harness::{MISBEHAVING, Server, pigeonhole, signal, until, until_gone};

/// A checker that has stayed for a second job. On a busy machine even a small job may take too long for that.
fn warm_checker(server: &Server) -> u32 {
    until("a checker stays", || {
        let before = server.checkers();
        assert_eq!(server.check("", CONSISTENT).verdict(), "consistent");
        (before.len() == 1 && before == server.checkers()).then(|| before[0])
    })
}

#[test]
fn a_checker_that_stays_remembers_nothing() {
    let server = Server::start(&["--workers=1"]);
    let main = ("main.ofn", "Ontology(Import(<part.ofn>) Import(<urn:part>))");
    let part = INCONSISTENT.replace("Ontology(", "Ontology(<urn:part>");
    for _ in 0..3 {
        warm_checker(&server);
        assert_eq!(server.check_form("lenient", &[main, ("part.ofn", &part)]).verdict(), "inconsistent");
        server.check("name=deep/cut.ofn", "Ontology(").problem(400);
        assert_eq!(server.check_form("", &[main]).verdict(), "unknown");
        assert_eq!(server.check("name=deep", CONSISTENT).verdict(), "consistent");
    }
}

#[test]
fn a_checker_is_replaced_after_its_death_a_limit_or_a_large_job() {
    let server = Server::start(&["--workers=1"]);
    let dead = warm_checker(&server);
    signal(dead, "KILL");
    until_gone(dead);
    assert_eq!(server.wait(&server.submit("", CONSISTENT))["attempts"], 1);
    let used = warm_checker(&server);
    assert_eq!(server.check("timeout=0.05", pigeonhole()).verdict(), "unknown");
    until_gone(used);

    let tight = Server::start(&["--memory=64M"]);
    let large = format!("{}{CONSISTENT}", " ".repeat(9 << 20));
    assert_eq!(tight.wait(&tight.submit("", &large))["verdict"], "consistent");
    assert!(tight.checkers().is_empty());
}

#[test]
fn cancelling_kills_the_checker() {
    let server = Server::start(&["--workers=1"]);
    let job = server.submit("", &pigeonhole());
    let checker = server.checker();
    assert_eq!(server.send("DELETE", &job).json["status"], "cancelled");
    until_gone(checker);
    assert_eq!(server.wait(&job)["status"], "cancelled");
    assert_eq!(server.check("", CONSISTENT).verdict(), "consistent");
}

#[test]
fn no_checker_outlives_the_server() {
    let mut server = Server::start(&[]);
    server.submit("", &pigeonhole());
    let checker = server.checker();
    server.kill();
    until_gone(checker);
}

#[test]
fn running_out_of_time_is_unknown() {
    let server = Server::start(&["--timeout=0.2", MISBEHAVING]);
    for (query, body) in [("timeout=1e9", pigeonhole()), ("name=hang", CONSISTENT.to_owned())] {
        let answer = server.check(query, body);
        assert_eq!((answer.verdict(), &answer.json["reason"]), ("unknown", &"timeout".into()), "{query}");
    }
}

#[test]
fn running_out_of_memory_is_unknown() {
    let server = Server::start(&["--memory=32M", MISBEHAVING]);
    let facts: String =
        (0..400_000).map(|n| format!("SubClassOf(<urn:class-{n}> <urn:parent-{n}>)\n")).collect();
    for (query, body) in [("", format!("Ontology({facts})")), ("name=hog", CONSISTENT.to_owned())] {
        let report = &server.wait(&server.submit(query, &body))["result"];
        assert_eq!((&report["verdict"], &report["reason"]), (&"unknown".into(), &"memory".into()), "{query}");
    }
    assert_eq!(server.check("", CONSISTENT).verdict(), "consistent");
}

#[test]
fn a_job_that_keeps_killing_its_checker_fails_alone() {
    let server = Server::start(&["--workers=2", MISBEHAVING]);
    let neighbour = server.submit("name=gated", INCONSISTENT);
    server.until_running(&neighbour);
    let job = server.wait(&server.submit("name=crash", CONSISTENT));
    assert_eq!((&job["status"], &job["attempts"]), (&"failed".into(), &3.into()));
    assert!(server.check("name=lie", CONSISTENT).problem(500).contains("died 3 times"));
    assert_eq!(server.check("name=crash-once", CONSISTENT).verdict(), "consistent");
    server.open_gate();
    let neighbour = server.wait(&neighbour);
    assert_eq!((&neighbour["verdict"], &neighbour["attempts"]), (&"inconsistent".into(), &1.into()));
}

#[test]
fn a_small_check_passes_long_jobs() {
    let server = Server::start(&["--workers=1", MISBEHAVING]);
    let long: Vec<_> = (0..40).map(|_| server.submit("name=gated", CONSISTENT)).collect();
    assert_eq!(server.check("", INCONSISTENT).verdict(), "inconsistent");
    until("a long job leaves the express slot", || server.logged("job returned to the queue").pop());
    server.open_gate();
    for job in long {
        assert_eq!(server.wait(&job)["verdict"], "consistent");
    }
}

#[test]
fn a_small_check_does_not_wait_out_the_turns_of_later_jobs() {
    let server = Server::start(&["--workers=0"]);
    let long = format!("{CONSISTENT:200}");
    let submit_long = |count| (0..count).for_each(|_| drop(server.submit("name=gated", &long)));
    submit_long(2);
    let [small, larger] = [200 - 1, 200 + 1].map(|size| server.submit("", &format!("{INCONSISTENT:size$}")));
    submit_long(8);
    let worker = Server::start_in("worker", server.data.clone(), &["--workers=1", MISBEHAVING]);
    for job in [&small, &larger] {
        assert_eq!(server.wait(job)["verdict"], "inconsistent");
    }
    let turns = until("all have had a turn", || {
        Some(worker.logged("job returned to the queue")).filter(|turns| turns.len() >= 9)
    });
    assert!(turns[..9].iter().all(|turn| turn["reason"] == "Displaced"), "{turns:?}");
}

#[test]
fn a_full_queue_refuses_before_the_upload() {
    let server = Server::start(&["--workers=0", "--max-queued=1"]);
    let keyed = server.with("Idempotency-Key", "first");
    let long = CONSISTENT.to_owned() + &" ".repeat(100_000);
    let job = keyed.submit("", &long);
    for client in [
        server.with("Expect", "100-continue").with("Content-Length", "9"),
        server.with("Content-Length", "999999"),
    ] {
        Answer::read(client.open("POST", "/consistency").unwrap()).unwrap().problem(429);
    }
    assert_eq!(keyed.submit("", &long), job, "a repeat needs no room");
}

#[test]
fn a_full_queue_says_when_to_come_back() {
    let server = Server::start(&["--workers=0", "--max-queued=2"]);
    let first = server.submit("", CONSISTENT);
    assert_eq!(server.with("Prefer", "wait=1").check("", CONSISTENT).json["status"], "queued");
    let refused = server.check("", CONSISTENT);
    refused.problem(429);
    assert_eq!(refused.header("retry-after"), Some("2"));
    server.send("DELETE", &first);
    let admitted = server.submit("", INCONSISTENT);
    let _worker = Server::start_in("worker", server.data.clone(), &[]);
    assert_eq!(server.wait(&admitted)["verdict"], "inconsistent");
}
