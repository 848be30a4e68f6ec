//! `relowl checker`: runs the service's jobs one after another, for as long as they are small.
//!
//! `server/src/worker/process.rs` is the other end of the pipes.

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use relowl_reasoner::Budget;

use super::serve::ORPHANED;

/// A longer job ends the process. That is less than the grace after which a question that has hit a limit is
/// abandoned, so the thread of such a question never runs beside the next job.
const SMALL_JOB: Duration = Duration::from_millis(150);

/// The exit code after a limit, among others.
const UNKNOWN: u8 = 3;

#[derive(clap::Args)]
pub struct Args {
    /// Exit after a job that leaves the process with more memory than this
    #[arg(long, value_name = "BYTES")]
    keep_under: u64,
}

#[derive(serde::Deserialize)]
struct Order {
    folder: OsString,
    arguments: Vec<String>,
}

/// Hands the arguments of each job to `execute`, as if they were those of a new process in the job's folder.
pub fn run(args: &Args, mut execute: impl FnMut(Vec<String>) -> ExitCode) -> ExitCode {
    let (sender, lines) = mpsc::channel();
    // On a thread of its own, so that a running job ends with the server too.
    std::thread::spawn(move || {
        for line in io::stdin().lines().map_while(Result::ok) {
            drop(sender.send(line));
        }
        std::process::exit(ORPHANED);
    });
    for line in lines {
        let started = Instant::now();
        let code = match enter(&line) {
            Ok(arguments) => execute(arguments),
            Err(error) => return super::serve::finish(Err(error)),
        };
        let is_small =
            started.elapsed() < SMALL_JOB && Budget::new(None, Some(args.keep_under)).check().is_ok();
        if !is_small || code == ExitCode::from(UNKNOWN) || offer_more(code).is_err() {
            return code;
        }
    }
    ExitCode::SUCCESS
}

/// Moves to a job's folder, and gives its arguments.
fn enter(line: &str) -> io::Result<Vec<String>> {
    let Order { folder, arguments } = serde_json::from_str(line)?;
    std::env::set_current_dir(folder)?;
    Ok(arguments)
}

fn offer_more(code: ExitCode) -> io::Result<()> {
    // An `ExitCode` does not tell its number.
    let number = (0..=u8::MAX).find(|&number| ExitCode::from(number) == code).unwrap_or(u8::MAX);
    let mut output = io::stdout().lock();
    output.write_all(&[0, number])?;
    output.flush()
}
