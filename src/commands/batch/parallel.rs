//! Work on several threads, recorded on one.

use std::sync::{Mutex, mpsc};

use anyhow::Result;

/// Hands each result to `record` as it finishes. After a failure it starts nothing new, but keeps what is running.
pub fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    jobs: usize,
    work: impl Fn(&T) -> Result<R> + Sync,
    mut record: impl FnMut(R) -> Result<()>,
) -> Result<()> {
    let queue = Mutex::new(items.iter());
    let next = || queue.lock().ok()?.next();
    let (sender, receiver) = mpsc::sync_channel(0);
    std::thread::scope(|scope| {
        for sender in vec![sender; jobs.min(items.len())] {
            let (work, next) = (&work, &next);
            scope.spawn(move || std::iter::from_fn(next).try_for_each(|item| sender.send(work(item)).ok()));
        }
        let mut outcome = Ok(());
        for result in receiver {
            if let Err(error) = result.and_then(&mut record) {
                while next().is_some() {}
                outcome = outcome.and(Err(error));
            }
        }
        outcome
    })
}
