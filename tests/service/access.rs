//! Tokens, origins and slow clients.

use std::io::{Read, Write};
use std::net::TcpStream;

use crate::client::{Answer, CONSISTENT};
use crate::harness::{Server, command, folder, until};

#[test]
fn each_token_sees_only_its_own_jobs() {
    let data = folder();
    let file = data.path().join("tokens");
    std::fs::write(&file, "team from-file\n").unwrap();
    let mut command = command("serve", data.path());
    command
        .env("RELOWL_TOKENS", "other,team from-environment")
        .arg("--tokens-file")
        .arg(file)
        .arg("--no-auth");
    let server = Server::spawn(&mut command, data);
    let bearer = |token| server.with("Authorization", &format!("Bearer {token}"));

    let job = bearer("from-file").submit("", CONSISTENT);
    assert_eq!(bearer("from-environment").wait(&job)["verdict"], "consistent");
    for method in ["GET", "DELETE"] {
        bearer("other").send(method, &job).problem(404);
    }
    assert_eq!((bearer("other").jobs(9).len(), bearer("from-file").jobs(9).len()), (0, 1));
    for stranger in [server.clone(), bearer("team"), bearer("")] {
        for answer in [stranger.check("", CONSISTENT), stranger.get("/jobs"), stranger.send("DELETE", &job)] {
            answer.problem(401);
            assert_eq!(answer.header("www-authenticate"), Some("Bearer"));
        }
    }
    for path in ["/", "/healthz", "/readyz", "/metrics", "/openapi.json"] {
        assert_eq!(server.get(path).status, 200, "{path}");
    }
}

#[test]
fn a_hangup_reloads_the_tokens() {
    let data = folder();
    let file = data.path().join("tokens");
    std::fs::write(&file, "team old-secret\n").unwrap();
    let server = Server::start_in("serve", data, &["--tokens-file", file.to_str().unwrap()]);
    let status = |token| server.with("Authorization", &format!("Bearer {token}")).get("/jobs").status;
    for (text, event) in
        [("team new-secret\nbare-secret", "reloaded the tokens"), ("", "kept the old tokens")]
    {
        std::fs::write(&file, text).unwrap();
        server.signal("HUP");
        until("the file is read", || server.logged(event).pop());
        assert_eq!(["old-secret", "new-secret", "bare-secret", ""].map(status), [401, 200, 200, 401]);
    }
    let answers = server.logged("answered");
    let names: Vec<_> = answers.iter().filter_map(|answer| answer["span"]["token"].as_str()).collect();
    assert_eq!((names[0], names[1].len()), ("team", 8));
    assert!(!format!("{answers:?}").contains("secret"));
}

#[test]
fn an_open_server_is_never_started_by_accident() {
    let data = folder();
    let public = command("serve", data.path()).arg("--listen=0.0.0.0:0").output().unwrap();
    let no_tokens = command("serve", data.path()).env("RELOWL_TOKENS", "").output().unwrap();
    for (output, advice) in [(public, "--no-auth"), (no_tokens, "RELOWL_TOKENS")] {
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains(advice), "{output:?}");
    }
}

#[test]
fn a_foreign_page_cannot_submit_or_read() {
    let server = Server::start(&[]);
    let foreign = server.with("Origin", "https://foreign.example");
    for page in [&foreign, &server.with("Origin", "null"), &server.with("Sec-Fetch-Site", "cross-site")] {
        page.check("", CONSISTENT).problem(403);
    }
    assert_eq!(foreign.get("/jobs").header("access-control-allow-origin"), None);
    let rebound = server.with("Host", "foreign.example").with("Origin", "http://foreign.example");
    rebound.check("", CONSISTENT).problem(403);
    rebound.get("/jobs").problem(403);
    assert_eq!(server.jobs(9).len(), 0);
    let own_page = server.with("Origin", &format!("http://{}", server.address));
    assert_eq!(own_page.check("", CONSISTENT).verdict(), "consistent");
}

#[test]
fn a_named_origin_may_call() {
    let server = Server::start(&["--cors-origin=https://editor.example/"]);
    let editor = server.with("Origin", "https://editor.example").with("Sec-Fetch-Site", "cross-site");
    let preflight =
        editor.with("Access-Control-Request-Method", "POST").with("Access-Control-Request-Headers", "prefer");
    let preflight = preflight.send("OPTIONS", "/consistency");
    assert_eq!((preflight.status, preflight.header("access-control-allow-headers")), (200, Some("prefer")));
    let answer = editor.check("", CONSISTENT);
    assert_eq!(answer.verdict(), "consistent");
    assert_eq!(answer.header("access-control-allow-origin"), Some("https://editor.example"));
    editor.with("Origin", "https://other.example").check("", CONSISTENT).problem(403);
}

#[test]
fn slow_clients_are_dropped() {
    let server = Server::start(&["--client-timeout=0.5"]);
    let mut half_a_head = TcpStream::connect(&server.address).unwrap();
    half_a_head.write_all(b"POST /consistency HTTP/1.1\r\n").unwrap();
    let mut half_a_body = server.with("Content-Length", "100").open("POST", "/consistency").unwrap();
    half_a_body.write_all(b"Ontology(").unwrap();
    assert_eq!(half_a_head.read(&mut [0]).unwrap(), 0);
    Answer::read(half_a_body).unwrap().problem(408);
    assert_eq!(server.jobs(9).len(), 0);
}
