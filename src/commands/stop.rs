//! Ctrl-C and SIGTERM.
//!
//! The kernel ends a process on either, except the first process of a container, which it spares every signal
//! that has no handler. That one exits by itself, with the code that a shell would report.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

const SIGNALS: [i32; 2] = [SIGINT, SIGTERM];
const POLL: Duration = Duration::from_millis(50);

fn is_first_process() -> bool {
    std::process::id() == 1
}

/// Lets either signal end the process at once, wherever it runs.
pub fn at_once() {
    for signal in SIGNALS.into_iter().filter(|_| is_first_process()) {
        // Without the handler, the command still does its work.
        let _ = flag::register_conditional_shutdown(signal, 128 + signal, Arc::new(true.into()));
    }
}

/// The signal that has come, for a command that may have to tidy up before it ends.
#[derive(Clone, Default)]
pub struct Request {
    signal: Arc<AtomicUsize>,
    /// Each [`Self::delay`] holds a weak reference.
    delays: Arc<()>,
}

impl Request {
    /// Catches the signals. One that comes ends the process once nothing delays that, or else after `grace`.
    pub fn catch(grace: Duration) -> io::Result<Self> {
        let request = Self::default();
        for signal in SIGNALS {
            flag::register_usize(signal, Arc::clone(&request.signal), signal as usize)?;
        }
        let watched = request.clone();
        std::thread::spawn(move || {
            while !watched.is_made() {
                std::thread::sleep(POLL);
            }
            let start = Instant::now();
            while Arc::weak_count(&watched.delays) > 0 && start.elapsed() < grace {
                std::thread::sleep(POLL);
            }
            watched.obey();
        });
        Ok(request)
    }

    /// Keeps a signal from ending the process until the result is dropped.
    pub fn delay(&self) -> impl Sized {
        Arc::downgrade(&self.delays)
    }

    pub fn is_made(&self) -> bool {
        self.signal.load(Ordering::SeqCst) != 0
    }

    /// Ends the process as the signal would have, if one has come.
    pub fn obey(&self) {
        let signal = self.signal.load(Ordering::SeqCst) as i32;
        if signal == 0 {
            return;
        }
        if !is_first_process() {
            let _ = low_level::emulate_default_handler(signal);
        }
        std::process::exit(128 + signal);
    }
}
