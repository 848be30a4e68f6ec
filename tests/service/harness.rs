//! Starting, watching and killing the processes under test.

use std::fs;
use std::ops::Deref;
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::{NamedTempFile, TempDir};

use crate::client::{Answer, Client};

const RELOWL: &str = env!("CARGO_BIN_EXE_relowl");

/// Runs jobs through a script that hangs, crashes and so on when a document's name asks it to.
pub const MISBEHAVING: &str = concat!("--checker=", env!("CARGO_MANIFEST_DIR"), "/tests/service/checker.sh");

pub struct Server {
    process: Child,
    client: Client,
    log: NamedTempFile,
    pub data: Arc<TempDir>,
}

pub fn command(subcommand: &str, data: &Path) -> Command {
    let path = format!("{}:/usr/bin:/bin", Path::new(RELOWL).parent().unwrap().display());
    let mut command = Command::new(RELOWL);
    command.env_clear().env("PATH", path).env("RELOWL_LISTEN", "127.0.0.1:0");
    command.args([subcommand, "--log-format=json", "--data-dir"]).arg(data);
    command
}

pub fn folder() -> Arc<TempDir> {
    Arc::new(tempfile::tempdir().unwrap())
}

impl Server {
    pub fn start(options: &[&str]) -> Self {
        Self::start_in("serve", folder(), options)
    }

    pub fn start_in(subcommand: &str, data: Arc<TempDir>, options: &[&str]) -> Self {
        Self::spawn(command(subcommand, data.path()).args(options), data)
    }

    pub fn spawn(command: &mut Command, data: Arc<TempDir>) -> Self {
        Self::try_spawn(command, data).expect("the server exited")
    }

    /// Fails with the log of a server that does not start.
    pub fn try_spawn(command: &mut Command, data: Arc<TempDir>) -> Result<Self, String> {
        let log = NamedTempFile::new().unwrap();
        let process = command.stderr(log.reopen().unwrap()).spawn().unwrap();
        let mut server = Self { process, client: Client::new(""), log, data };
        let line = until("the server listens", || match server.process.try_wait().unwrap() {
            Some(_) => Some(Err(fs::read_to_string(&server.log).unwrap())),
            None => server.logged("listening").pop().map(Ok),
        })?;
        server.client = Client::new(line["url"].as_str().unwrap().trim_start_matches("http://"));
        Ok(server)
    }

    /// The log's events that have this message.
    pub fn logged(&self, message: &str) -> Vec<Value> {
        let log = fs::read_to_string(&self.log).unwrap();
        let events = log.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
        events.filter(|event| event["message"] == message).collect()
    }

    pub fn signal(&self, name: &str) {
        signal(self.process.id(), name);
    }

    /// As `kill -9` does.
    pub fn kill(&mut self) {
        let _ = self.process.kill();
        self.exit();
    }

    pub fn exit(&mut self) -> ExitStatus {
        until("the server exits", || self.process.try_wait().unwrap())
    }

    /// The process id of a running checker, once there is one.
    pub fn checker(&self) -> u32 {
        until("a checker runs", || self.checkers().pop())
    }

    /// The process ids of all checkers, busy or waiting.
    pub fn checkers(&self) -> Vec<u32> {
        let entries = fs::read_dir("/proc").unwrap();
        let pids = entries.filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok());
        pids.filter(|pid| parent(*pid) == Some(self.process.id())).collect()
    }

    pub fn until_running(&self, job: &str) {
        until("the job runs", || (self.get(job).json["status"] == "running").then_some(()));
    }

    /// The answer of `/readyz`, once it has this status.
    pub fn until_readiness(&self, status: u16) -> Answer {
        until("the readiness changes", || Some(self.get("/readyz")).filter(|answer| answer.status == status))
    }

    /// Lets the jobs named `gated` go on.
    pub fn open_gate(&self) {
        fs::write(self.data.path().join("open"), "").unwrap();
    }
}

impl Deref for Server {
    type Target = Client;

    fn deref(&self) -> &Client {
        &self.client
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.kill();
        if std::thread::panicking() {
            let log = fs::read_to_string(&self.log).unwrap_or_default();
            log.lines().skip(log.lines().count().saturating_sub(30)).for_each(|line| eprintln!("{line}"));
        }
    }
}

pub fn signal(pid: u32, name: &str) {
    assert!(Command::new("sh").args(["-c", &format!("kill -{name} {pid}")]).status().unwrap().success());
}

/// The parent of a process that is alive.
fn parent(pid: u32) -> Option<u32> {
    let stat = fs::read_to_string(format!("/proc/{pid}/stat")).ok()?;
    let mut fields = stat.rsplit_once(") ")?.1.split(' ');
    fields.next().filter(|state| *state != "Z").and(fields.next())?.parse().ok()
}

pub fn until_gone(pid: u32) {
    until("the checker is gone", || parent(pid).is_none().then_some(()));
}

/// Polls for something that must happen. The limit only keeps a failure from hanging.
#[track_caller]
pub fn until<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(120);
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(Instant::now() < deadline, "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// One more pigeon than holes, said without counting: far beyond any search by resolution.
pub fn pigeonhole() -> String {
    const HOLES: usize = 24;
    let seat = |pigeon, hole| format!("<urn:in-{pigeon}-{hole}> ");
    let somewhere = (0..=HOLES).map(|pigeon| {
        let seats: String = (0..HOLES).map(|hole| seat(pigeon, hole)).collect();
        format!("ClassAssertion(ObjectUnionOf({seats}) <urn:loft>)\n")
    });
    let alone = (0..HOLES).map(|hole| {
        format!("DisjointClasses({})\n", (0..=HOLES).map(|pigeon| seat(pigeon, hole)).collect::<String>())
    });
    format!("Ontology(\n{})", somewhere.chain(alone).collect::<String>())
}
