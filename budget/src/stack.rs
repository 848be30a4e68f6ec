//! Room for recursion over nested input.

use std::sync::OnceLock;
use std::{io, panic, thread};

/// The stack for a thread that recurses over nested input. Only the part that is used takes memory, but all of it
/// counts against `ulimit -v`, so it is at most a quarter of that.
pub fn stack_bytes() -> usize {
    const AMPLE: usize = 512 << 20;
    let limit = || {
        let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
        limits.split_once("Max address space")?.1.split_whitespace().next()?.parse::<usize>().ok()
    };
    static BYTES: OnceLock<usize> = OnceLock::new();
    *BYTES.get_or_init(|| limit().map_or(AMPLE, |limit| AMPLE.min(limit / 4)))
}

/// Does `work` on a thread with such a stack. It fails only if none can be started.
pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> io::Result<T> {
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(stack_bytes()).spawn_scoped(scope, work)?;
        Ok(worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
    })
}
