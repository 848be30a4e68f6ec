//! A checker process, and what is said over its pipes.
//!
//! `relowl checker` reads each job as a line of JSON with its `folder` and its `arguments`, and prints what that
//! command prints. Then it either exits with the command's code, or prints a zero byte and the code as one more
//! byte, and waits for the next job. A report is JSON, so it has no zero byte of its own.

use std::path::Path;
use std::pin::pin;
use std::process::{ExitStatus, Stdio};
use std::{fmt, io};

use futures_util::FutureExt;
use futures_util::future::FusedFuture;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::process::{Child, ChildStderr, ChildStdin, ChildStdout, Command};

use crate::{cgroup, os};

pub const MAX_OUTPUT: usize = 64 << 20;
const MAX_COMPLAINT: usize = 4096;

/// Dropping it kills the process.
pub struct Process {
    child: Child,
    /// The checker exits when this pipe closes, and it closes however this process ends.
    input: ChildStdin,
    output: ChildStdout,
    complaints: ChildStderr,
    oom_kills_at_start: u64,
}

pub struct Reply {
    pub end: End,
    /// The start of its standard output.
    pub output: String,
    /// The end of its standard error.
    pub complaint: String,
}

/// How a job's command ended.
pub enum End {
    /// With this exit code, in a process that waits for another job.
    Waiting(u8),
    Exited(ExitStatus),
    /// The kernel killed it to free memory.
    OutOfMemory,
}

impl Process {
    pub fn spawn(program: &Path, arguments: &[String], folder: &Path) -> io::Result<Self> {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(folder).kill_on_drop(true);
        // The server's environment may hold tokens and passwords.
        command.env_clear().envs(std::env::var_os("PATH").map(|path| ("PATH", path)));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        os::detach(&mut command);
        let oom_kills_at_start = cgroup::oom_kills();
        let mut child = command.spawn()?;
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (Some(input), Some(output), Some(complaints)) = pipes else {
            unreachable!("all three are piped")
        };
        Ok(Self { child, input, output, complaints, oom_kills_at_start })
    }

    pub fn id(&self) -> u32 {
        self.child.id().unwrap_or_default()
    }

    pub fn is_alive(&mut self) -> bool {
        matches!(self.child.try_wait(), Ok(None))
    }

    /// Gives a job to `relowl checker`.
    pub async fn order(&mut self, folder: &Path, arguments: &[String]) -> io::Result<()> {
        // As an `OsStr`, because a path need not be Unicode.
        let order = serde_json::json!({ "folder": folder.as_os_str(), "arguments": arguments });
        match self.input.write_all(format!("{order}\n").as_bytes()).await {
            // The reply tells how it died.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            written => written,
        }
    }

    /// Reads until the job's command has ended.
    pub async fn reply(&mut self) -> io::Result<Reply> {
        let (mut output, mut complaint) = (Vec::with_capacity(4096), Vec::new());
        let code = {
            let mut reading = pin!(read_output(&mut self.output, &mut output));
            let mut complaining = pin!(read_tail(&mut self.complaints, &mut complaint).fuse());
            let code = tokio::select! {
                code = &mut reading => code?,
                () = &mut complaining => reading.await?,
            };
            if code.is_none() && !complaining.is_terminated() {
                complaining.await;
            }
            code
        };
        let end = match code {
            Some(code) => End::Waiting(code),
            None => match self.child.wait().await? {
                status if os::was_killed(status) && cgroup::oom_kills() > self.oom_kills_at_start => {
                    End::OutOfMemory
                }
                status => End::Exited(status),
            },
        };
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ok(Reply { end, output: text(&output), complaint: text(&complaint) })
    }
}

/// Reads to the end of the pipe, or to an exit code, which it returns. Past [`MAX_OUTPUT`] it keeps nothing.
async fn read_output(pipe: &mut ChildStdout, output: &mut Vec<u8>) -> io::Result<Option<u8>> {
    while pipe.read_buf(output).await? > 0 {
        if output.len() >= MAX_OUTPUT {
            output.truncate(MAX_OUTPUT);
            // No such job is small enough for its process to stay.
            tokio::io::copy(pipe, &mut tokio::io::sink()).await?;
        } else if let [.., 0, code] = output[..] {
            output.truncate(output.len() - 2);
            return Ok(Some(code));
        }
    }
    Ok(None)
}

async fn read_tail(pipe: &mut ChildStderr, tail: &mut Vec<u8>) {
    while pipe.read_buf(tail).await.is_ok_and(|count| count > 0) {
        tail.drain(..tail.len().saturating_sub(MAX_COMPLAINT));
    }
}

impl End {
    pub fn code(&self) -> Option<i32> {
        match self {
            Self::Waiting(code) => Some(i32::from(*code)),
            Self::Exited(status) => status.code(),
            Self::OutOfMemory => None,
        }
    }
}

impl fmt::Display for End {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Waiting(code) => write!(f, "exit status: {code}"),
            Self::Exited(status) => status.fmt(f),
            Self::OutOfMemory => f.write_str("out of memory"),
        }
    }
}
