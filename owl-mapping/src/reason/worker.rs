//! Keeps a session on a thread of its own.
//!
//! That gives nested input a stack of known size, lets the caller have the answer before the memory
//! behind it is freed, and enforces the limits even on a phase that is slow to poll them.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender, SyncSender};
use std::thread::JoinHandle;
use std::time::Duration;

use relowl_reasoner::Budget;

use super::session::{Question, Session};
use crate::{Error, Options, Report};

const POLL: Duration = Duration::from_millis(10);

/// How long the worker gets to notice a limit itself, and so to report what it has found so far.
const GRACE: Duration = Duration::from_millis(200);

struct Call {
    question: Question,
    options: Options,
    budget: Budget,
    is_winding_up: Arc<AtomicBool>,
    reply: SyncSender<Result<Report, Error>>,
}

/// The thread ends, and frees its session, once this is dropped.
#[derive(Debug)]
pub(super) struct Worker {
    calls: Sender<Call>,
    /// `None` once its panic has been passed on.
    thread: Option<JoinHandle<()>>,
}

impl Worker {
    pub fn start(session: impl FnOnce() -> Session + Send + 'static) -> Result<Self, Error> {
        let (calls, waiting) = mpsc::channel();
        let thread =
            std::thread::Builder::new().stack_size(relowl_reasoner::stack_bytes()).spawn(move || {
                let mut session = session();
                for Call { question, options, budget, is_winding_up, reply } in waiting {
                    session.is_winding_up = is_winding_up;
                    drop(reply.send(session.answer(question, options, budget)));
                }
            });
        let thread = thread.map_err(|error| Error::new(format!("cannot start a thread: {error}")))?;
        Ok(Self { calls, thread: Some(thread) })
    }

    pub fn ask(&mut self, options: Options, question: Question) -> Result<Report, Error> {
        let budget = Budget::new(options.timeout, options.memory);
        let (reply, answer) = mpsc::sync_channel(1);
        let is_winding_up = Arc::<AtomicBool>::default();
        // If the thread is gone, so is `reply`, and the loop finds that out.
        drop(self.calls.send(Call {
            question,
            options,
            budget: budget.clone(),
            is_winding_up: is_winding_up.clone(),
            reply,
        }));
        loop {
            let limit = budget.check().err();
            match (answer.recv_timeout(if limit.is_some() { GRACE } else { POLL }), limit) {
                (Ok(answer), _) => return answer,
                (Err(RecvTimeoutError::Timeout), None) => {}
                (Err(RecvTimeoutError::Timeout), _) if is_winding_up.load(Ordering::Relaxed) => {}
                (Err(RecvTimeoutError::Timeout), Some(limit)) => {
                    let mut report = Report::default();
                    report.give_up(limit);
                    return Ok(report);
                }
                (Err(RecvTimeoutError::Disconnected), _) => {
                    let thread = self.thread.take().ok_or_else(|| Error::new("the reasoner has panicked"))?;
                    std::panic::resume_unwind(
                        thread.join().expect_err("the worker answers unless it panics"),
                    );
                }
            }
        }
    }
}
