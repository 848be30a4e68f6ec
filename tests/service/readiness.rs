//! A process says that it is ready only while a job could run.

use std::fs;
use std::os::unix::fs::symlink;

use crate::client::CONSISTENT;
use crate::harness::{Server, command, folder};

#[test]
fn a_checker_that_does_not_work_is_not_ready() {
    let data = folder();
    let checker = data.path().join("checker");
    fs::write(&checker, "not a program").unwrap();
    let option = format!("--checker={}", checker.display());
    let server = Server::start_in("serve", data.clone(), &[&option]);
    assert!(server.get("/readyz").problem(503).contains("checker"));
    for (program, status) in [(env!("CARGO_BIN_EXE_relowl"), 200), ("/bin/true", 503)] {
        fs::remove_file(&checker).unwrap();
        symlink(program, &checker).unwrap();
        server.until_readiness(status);
    }
    assert_eq!(server.get("/healthz").status, 200);
    Server::start(&["--checker=/bin/true", "--workers=0"]).until_readiness(200);
}

#[test]
fn a_work_folder_that_is_gone_is_not_ready_until_it_is_made_again() {
    let server = Server::start(&[]);
    fs::remove_dir_all(server.data.path().join("work")).unwrap();
    assert!(server.get("/readyz").problem(503).contains("work folder"));
    let job = server.submit("", CONSISTENT);
    server.until_readiness(200);
    assert_eq!(server.wait(&job)["verdict"], "consistent");
}

#[test]
fn a_queue_whose_file_is_gone_is_not_ready() {
    let server = Server::start(&[]);
    fs::remove_file(server.data.path().join("queue.sqlite")).unwrap();
    assert!(server.get("/readyz").problem(503).contains("queue"));
}

#[test]
fn a_worker_needs_a_queue_that_a_server_fills() {
    let data = folder();
    let alone = command("worker", data.path()).output().unwrap();
    assert_eq!(alone.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&alone.stderr).contains("give --database-url"), "{alone:?}");
    assert_eq!(fs::read_dir(data.path()).unwrap().count(), 0);

    let server = Server::start_in("serve", data.clone(), &["--workers=0"]);
    let worker = Server::start_in("worker", data, &[]);
    worker.signal("HUP");
    assert_eq!(server.check("", CONSISTENT).verdict(), "consistent");
    worker.until_readiness(200);
}
