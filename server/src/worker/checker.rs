//! Running a job's command in another process, under caps.
//!
//! The checker is told its limits and normally ends with `unknown` by itself. The caps here stand a little
//! behind those, for a checker that does not.
//!
//! Starting a process takes several times as long as a small check, so one that offers to take another job is
//! kept. A `--checker` program is started anew for each job, in the job's folder, as a sandbox needs.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::json;
use tokio::time::sleep;

use super::process::{End, MAX_OUTPUT, Process, Reply};
use crate::error::{Context, Error};
use crate::job::Outcome;
use crate::options::SharedOptions;
use crate::task::Task;
use crate::{cgroup, os};

const TIME_SLACK: Duration = Duration::from_secs(2);
const MEMORY_SLACK: u64 = 64 << 20;
const MEMORY_POLL: Duration = Duration::from_millis(25);

/// The most that a process may hold between jobs. It counts against the next job's memory.
const WARM_MEMORY: u64 = 64 << 20;

const USUAL_MEMORY: u64 = 4 << 30;

/// The least that a job gets of a container that has as much.
const LEAST_SHARE: u64 = 256 << 20;

pub struct Checker {
    program: PathBuf,
    /// Whether the program is a `--checker`, which takes one job.
    pub(super) is_wrapper: bool,
    /// For each job.
    pub(super) memory: u64,
    idle: Mutex<Vec<Process>>,
}

pub enum Exit {
    Answered(Outcome),
    /// It gave no answer, for the reason stated.
    Crashed(String),
}

impl Checker {
    pub fn new(options: &SharedOptions) -> Result<Self, Error> {
        let program = match &options.checker {
            Some(path) => path.canonicalize().context(format_args!("cannot find {}", path.display()))?,
            None => std::env::current_exe().context("cannot find this executable")?,
        };
        let is_wrapper = options.checker.is_some();
        let memory = options.memory.unwrap_or_else(|| usual_memory(cgroup::memory_limit(), options.slots()));
        Ok(Self { program, is_wrapper, memory, idle: Mutex::default() })
    }

    /// Runs the task on the files in `folder`. Dropping the future kills the process.
    pub async fn run(&self, task: &Task, folder: &Path) -> io::Result<Exit> {
        let process = if self.is_wrapper {
            self.start_cold(task, folder)?
        } else {
            self.start_warm(task, folder).await?
        };
        self.watch(process, task).await
    }

    /// Starts a process for this one job.
    pub(super) fn start_cold(&self, task: &Task, folder: &Path) -> io::Result<Process> {
        let mut arguments = task.command_line(self.memory);
        arguments.insert(1, "--exit-with-stdin".to_owned());
        Process::spawn(&self.program, &arguments, folder)
    }

    pub(super) async fn watch(&self, mut process: Process, task: &Task) -> io::Result<Exit> {
        let pid = process.id();
        let reply = tokio::select! {
            reply = process.reply() => reply?,
            () = sleep(task.timeout + TIME_SLACK) => {
                return Ok(unknown("timeout", &format!("stopped at the time limit of {:?}", task.timeout)));
            }
            () = self.outgrow(pid) => {
                return Ok(unknown("memory", &format!("stopped at the memory limit of {} bytes", self.memory)));
            }
        };
        let exit = interpret(&reply);
        if matches!((&reply.end, &exit), (End::Waiting(_), Exit::Answered(_))) {
            self.idle().push(process);
        }
        Ok(exit)
    }

    async fn start_warm(&self, task: &Task, folder: &Path) -> io::Result<Process> {
        let mut process = match self.take_idle() {
            Some(process) => process,
            None => {
                let keep_under = format!("--keep-under={}", WARM_MEMORY.min(self.memory / 8));
                Process::spawn(&self.program, &["checker".to_owned(), keep_under], folder)?
            }
        };
        process.order(folder, &task.command_line(self.memory)).await?;
        Ok(process)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Process>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn take_idle(&self) -> Option<Process> {
        let mut idle = self.idle();
        while let Some(mut process) = idle.pop() {
            if process.is_alive() {
                return Some(process);
            }
        }
        None
    }

    /// Returns when the process is well past its memory. Resident size counts, since the checker reserves far
    /// more address space than it uses.
    async fn outgrow(&self, pid: u32) {
        let cap = self.memory.saturating_add(self.memory / 8).saturating_add(MEMORY_SLACK);
        sleep(MEMORY_POLL).await;
        os::sacrifice_first(pid);
        while os::resident_bytes(pid).is_none_or(|bytes| bytes <= cap) {
            sleep(MEMORY_POLL).await;
        }
    }
}

/// An equal share for each slot and the express slot. A quarter of the limit is left for the server and for
/// checkers that overshoot.
fn usual_memory(limit: Option<u64>, slots: usize) -> u64 {
    let Some(limit) = limit else { return USUAL_MEMORY };
    let for_jobs = limit / 4 * 3;
    (for_jobs / (slots as u64 + 1)).clamp(LEAST_SHARE.min(for_jobs), USUAL_MEMORY)
}

/// A verdict counts only when the exit code bears it out.
fn interpret(Reply { end, output, complaint }: &Reply) -> Exit {
    #[derive(Default, Deserialize)]
    struct Answer {
        verdict: Option<String>,
        unsatisfiable_classes: Option<Vec<IgnoredAny>>,
        error: Option<relowl_owl_mapping::Error>,
    }
    match (end.code(), serde_json::from_str(output).unwrap_or_default()) {
        (Some(0 | 1 | 3), Answer { verdict: Some(verdict), unsatisfiable_classes, .. }) => {
            let unsatisfiable_classes = unsatisfiable_classes.map(|classes| classes.len() as i64);
            Exit::Answered(Outcome::Done { verdict, unsatisfiable_classes, report: output.trim().to_owned() })
        }
        (Some(2), Answer { error: Some(error), .. }) => Exit::Answered(Outcome::Failed(error.into())),
        _ if output.len() >= MAX_OUTPUT => {
            unknown("memory", &format!("the report is past the limit of {MAX_OUTPUT} bytes"))
        }
        _ if matches!(end, End::OutOfMemory) => {
            unknown("memory", "the system killed the check for lack of memory")
        }
        // What Rust's runtime prints before it aborts.
        _ if complaint.contains("memory allocation of") => unknown("memory", "the machine ran out of memory"),
        _ => {
            tracing::warn!(stderr = ?complaint.trim(), "no report from the checker");
            Exit::Crashed(end.to_string())
        }
    }
}

fn unknown(reason: &str, message: &str) -> Exit {
    let report = json!({ "verdict": "unknown", "reason": reason, "message": message }).to_string();
    Exit::Answered(Outcome::Done { verdict: "unknown".to_owned(), unsatisfiable_classes: None, report })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn jobs_share_a_container() {
        for (limit, slots, share) in [(2048, 2, 512), (1024, 64, 256), (128, 1, 96), (1 << 20, 2, 4096)] {
            assert_eq!(usual_memory(Some(limit << 20), slots), share << 20);
        }
        assert_eq!(usual_memory(None, 64), USUAL_MEMORY);
    }
}
