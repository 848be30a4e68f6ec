//! One `relowl check` or `relowl classify` in a process of its own.
//!
//! The check knows its limits and normally ends with `unknown` by itself. One that does not is killed.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use relowl::Format;
use serde_json::Value;
use wait4::Wait4;

use super::row::{Row, located};

const WATCH_INTERVAL: Duration = Duration::from_millis(25);
const GRACE_TIME: Duration = Duration::from_secs(2);
const GRACE_MEMORY: u64 = 64 << 20;

/// What is asked of each file.
#[derive(Default)]
pub struct Settings {
    pub timeout: Duration,
    pub memory: Option<u64>,
    pub format: Option<Format>,
    pub catalog: Option<PathBuf>,
    pub fetch_imports: bool,
    pub lenient: bool,
    pub task: Task,
    /// The folder for the hierarchies.
    pub inferences: Option<PathBuf>,
}

/// Each finds all that the one before it does.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Task {
    #[default]
    Consistency,
    Coherence,
    Classification,
    Realisation,
}

impl Task {
    /// The command that does it. With the same switches, so does the service's [`Self::route`].
    fn command(self) -> &'static str {
        if self >= Self::Classification { "classify" } else { "check" }
    }

    pub fn route(self) -> &'static str {
        if self >= Self::Classification { "classification" } else { "consistency" }
    }

    fn switch(self) -> Option<&'static str> {
        match self {
            Self::Coherence => Some("coherence"),
            Self::Realisation => Some("types"),
            Self::Consistency | Self::Classification => None,
        }
    }
}

/// The name of an option, and its value unless it is a switch.
type Setting = (&'static str, Option<String>);

impl Settings {
    pub fn counts_classes(&self) -> bool {
        self.task >= Task::Coherence
    }

    /// The options that say what is asked.
    pub fn question(&self) -> impl Iterator<Item = Setting> {
        let switches = self.lenient.then_some("lenient").into_iter().chain(self.task.switch());
        let format = self.format.map(|format| ("format", Some(format.to_string())));
        switches.map(|name| (name, None)).chain(format)
    }

    /// The options that the command and the service both take.
    pub fn options(&self) -> impl Iterator<Item = Setting> {
        self.question().chain([("timeout", Some(self.timeout.as_secs_f64().to_string()))])
    }

    /// The arguments for input and limits, which every command takes.
    fn arguments(&self) -> Vec<OsString> {
        let memory = self.memory.map(|bytes| ("memory", Some(bytes.to_string())));
        let options = self.options().filter(|&(name, _)| Some(name) != self.task.switch());
        let options = options.chain(memory).chain(self.fetch_imports.then_some(("fetch-imports", None)));
        let words = options.flat_map(|(name, value)| [format!("--{name}")].into_iter().chain(value));
        let catalog = self.catalog.iter().flat_map(|path| ["--catalog".into(), path.into()]);
        words.map(OsString::from).chain(catalog).collect()
    }
}

/// The file's row, and the JSON that the check printed.
pub fn check(path: &Path, settings: &Settings) -> io::Result<(Row, Value)> {
    let switch = settings.task.switch().map(|name| format!("--{name}"));
    run(&Vec::from_iter([settings.task.command()].into_iter().chain(switch.as_deref())), path, settings)
}

/// Like [`check`], for any command that answers in JSON.
pub fn run(command: &[&str], path: &Path, settings: &Settings) -> io::Result<(Row, Value)> {
    let start = Instant::now();
    let mut child = Command::new(std::env::current_exe()?)
        .args(command)
        .args(["--json", "--exit-with-stdin"])
        .args(settings.arguments())
        .arg("--")
        .arg(path)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    // This pipe closes however we end, so no check outlives a batch that is killed.
    let _lifeline = child.stdin.take();
    let (stdout, stderr) = (child.stdout.take(), child.stderr.take());
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send(drain(stdout)));
    let complaint = std::thread::spawn(move || drain(stderr));

    let output = loop {
        match receiver.recv_timeout(WATCH_INTERVAL) {
            Err(RecvTimeoutError::Timeout) => {}
            output => break Ok(output.unwrap_or_default()),
        }
        if let Some(limit) = exceeded(&child, start, settings) {
            child.kill()?;
            break Err(limit);
        }
    };
    let usage = child.wait4()?;
    let wall = start.elapsed();
    let json = output.as_ref().ok().and_then(|text| serde_json::from_str(text).ok()).unwrap_or_default();
    let row = match output {
        Ok(_) => conclude(usage.status, &json, &complaint.join().unwrap_or_default()),
        Err(limit) => {
            Row::without_answer("unknown", limit, "the check was stopped from outside at its limit")
        }
    };
    Ok((Row { peak_memory_bytes: Some(usage.rusage.maxrss), ..row.timed(wall) }, json))
}

fn drain(pipe: Option<impl Read>) -> String {
    let mut bytes = Vec::new();
    // A pipe that breaks leaves JSON that does not parse, which is reported as a crash.
    let _ = pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The reason to give, once the process is well past a limit.
fn exceeded(child: &Child, start: Instant, settings: &Settings) -> Option<&'static str> {
    if start.elapsed().saturating_sub(GRACE_TIME) > settings.timeout {
        return Some("timeout");
    }
    let limit = settings.memory?;
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
    let resident = status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse::<u64>().ok()? << 10;
    (resident.saturating_sub(GRACE_MEMORY + limit / 8) > limit).then_some("memory")
}

fn conclude(status: ExitStatus, json: &Value, complaint: &str) -> Row {
    match (status.code(), Row::from_report(json)) {
        (Some(0 | 1 | 3), Some(row)) => row,
        (Some(2), _) if json["error"].is_object() => Row::unreadable(&located(&json["error"])),
        _ if complaint.contains("memory allocation of") => {
            Row::without_answer("unknown", "memory", "the machine ran out of memory")
        }
        _ => {
            let complaint = &complaint[..complaint.floor_char_boundary(300)];
            Row::without_answer("error", "crashed", &format!("the check ended with {status}. {complaint}"))
        }
    }
}
