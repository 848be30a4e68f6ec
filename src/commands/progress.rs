//! A progress bar on a terminal, once a question has taken a while.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use relowl::{Options, Progress};

const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(200);

/// Asks `question`, with `options` that report to the bar. The bar is gone when it returns.
pub fn show<T>(mut options: Options, question: impl FnOnce(&Options) -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return question(&options);
    }
    let style =
        ProgressStyle::with_template("{msg} {wide_bar} {percent}% {elapsed}").expect("a fixed template");
    let bar = ProgressBar::with_draw_target(Some(1), ProgressDrawTarget::hidden()).with_style(style);
    bar.set_message("reading");
    let told = bar.clone();
    options.progress = Some(Progress::new(move |task, done, total| {
        if done == 0 {
            told.set_message(task.to_owned());
            told.set_length(total as u64);
        }
        told.set_position(done as u64);
    }));
    let (running, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            if ended.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                bar.tick();
                while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    bar.tick();
                }
                bar.finish_and_clear();
                bar.set_draw_target(ProgressDrawTarget::hidden());
            }
        });
        let _running = running;
        question(&options)
    })
}
