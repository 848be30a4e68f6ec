//! `relowl serve` and `relowl worker`, and a check's side of being their job.

use std::fmt::Display;
use std::io;
use std::process::ExitCode;

use super::common::error;
use super::output::{self, Style};

/// The code that a shell gives for a hang-up. It stands for no verdict.
pub const ORPHANED: i32 = 129;

pub fn finish(outcome: Result<(), impl Display>) -> ExitCode {
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(cause) => output::finish(&Err(error(cause.to_string())), Style::Text),
    }
}

/// Ties this process's life to that of the one at the other end of its standard input.
pub fn exit_with_stdin() {
    std::thread::spawn(|| {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        std::process::exit(ORPHANED);
    });
}
