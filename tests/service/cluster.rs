//! Several processes on one PostgreSQL queue, with no folder in common.
//!
//! `RELOWL_TEST_DATABASE_URL` names a database to fill, and `RELOWL_TEST_DATABASE_RESTART` is a shell command that
//! restarts its server. `.ci/service` sets both up.

use std::collections::HashSet;
use std::process::Command;
use std::sync::Mutex;
use std::time::{Duration, UNIX_EPOCH};

use crate::client::{Client, INCONSISTENT};
use crate::durability::{assert_single_results, case};
use crate::harness::{MISBEHAVING, Server, command, folder, until};

/// The tests take turns, since each one's workers would take the other's jobs.
pub static DATABASE: Mutex<()> = Mutex::new(());

pub fn setting(name: &str) -> String {
    std::env::var(name).unwrap_or_else(|_| panic!("{name} is not set"))
}

fn join(subcommand: &str, options: &[&str], token: &str) -> Server {
    let data = folder();
    let mut command = command(subcommand, data.path());
    command.env("RELOWL_DATABASE_URL", setting("RELOWL_TEST_DATABASE_URL")).env("RELOWL_TOKENS", token);
    Server::spawn(command.arg("--lease=2").args(options), data)
}

/// An owner with no jobs from earlier runs.
fn fresh_token() -> String {
    UNIX_EPOCH.elapsed().unwrap().as_nanos().to_string()
}

fn as_owner(api: &Server, token: &str) -> Client {
    api.with("Authorization", &format!("Bearer {token}"))
}

/// Submits as a careful client does: with a key, and again at the other server until one accepts.
fn submit_surely(apis: &[Client], number: usize) -> String {
    let mut apis = apis.iter().cycle().skip(number / 2);
    until("the job is accepted", || {
        let api = apis.next()?.with("Idempotency-Key", &number.to_string()).with("Prefer", "respond-async");
        let answer = api.check("", case(number).0);
        assert!(matches!(answer.status, 202 | 429 | 503), "{answer:?}");
        answer.header("location").map(str::to_owned)
    })
}

#[test]
#[ignore = "needs PostgreSQL"]
fn two_thousand_jobs_survive_killed_workers_and_a_database_restart() {
    const JOBS: usize = 2000;
    const CLIENTS: usize = 8;
    let (_turn, token) = (DATABASE.lock(), fresh_token());
    let apis = [(); 2].map(|()| join("serve", &["--workers=0"], &token));
    let clients = apis.each_ref().map(|api| as_owner(api, &token));
    let mut workers: Vec<_> = (0..3).map(|_| join("worker", &["--workers=1"], &token)).collect();
    let accepted = Mutex::new(Vec::new());
    std::thread::scope(|scope| {
        for first in 0..CLIENTS {
            let (clients, accepted) = (&clients, &accepted);
            scope.spawn(move || {
                for number in (first..JOBS).step_by(CLIENTS) {
                    let job = submit_surely(clients, number);
                    accepted.lock().unwrap().push((job, case(number).1));
                }
            });
        }
        for round in 0..6 {
            until("more jobs are in", || (accepted.lock().unwrap().len() >= 250 * (round + 1)).then_some(()));
            workers[round].kill();
            workers.push(join("worker", &["--workers=1"], &token));
            if round == 2 {
                let restart =
                    Command::new("sh").arg("-c").arg(setting("RELOWL_TEST_DATABASE_RESTART")).status();
                assert!(restart.unwrap().success());
            }
        }
    });
    let accepted = accepted.into_inner().unwrap();
    for (job, verdict) in &accepted {
        assert_eq!(clients[1].wait(job)["result"]["verdict"], *verdict);
    }
    let jobs = clients[0].jobs(1000);
    assert_eq!((jobs.len(), accepted.iter().collect::<HashSet<_>>().len()), (JOBS, JOBS));
    assert!(jobs.iter().any(|job| job["attempts"] != 1), "no kill interrupted a job");
    assert_single_results(
        &workers.iter().flat_map(|worker| worker.logged("job finished")).collect::<Vec<_>>(),
    );
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_frozen_worker_is_replaced_and_then_ignored() {
    let (_turn, token) = (DATABASE.lock(), fresh_token());
    let api = join("serve", &["--workers=0"], &token);
    let client = as_owner(&api, &token);
    let frozen = join("worker", &[MISBEHAVING], &token);
    let job = client.submit("name=gated", INCONSISTENT);
    frozen.checker();
    std::thread::sleep(Duration::from_secs(4));
    assert_eq!(client.get(&job).json["attempts"], 1, "heartbeats keep the job past its first lease");
    frozen.signal("STOP");
    frozen.open_gate();
    let _heir = join("worker", &[], &token);
    let result = client.wait(&job);
    assert_eq!((&result["verdict"], &result["attempts"]), (&"inconsistent".into(), &2.into()));
    frozen.signal("CONT");
    until("the late worker gives up", || frozen.logged("job was cancelled or handed on").pop());
    assert_eq!(client.wait(&job), result);
}
