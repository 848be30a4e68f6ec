//! Ctrl-C and SIGTERM, also to the first process of a container.

use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use crate::mock::{Mock, job};
use crate::{FINE, Folder, RELOWL, outcome};

/// Makes its command process 1 of a new namespace, and ends as it does.
const CONTAINER: &str = "--user --map-root-user --pid --fork --kill-child";
const SIGNALS: [i32; 2] = [2, 15];

struct Running<'a> {
    folder: &'a Folder,
    child: Child,
    is_contained: bool,
}

impl<'a> Running<'a> {
    fn start(folder: &'a Folder, arguments: &str, is_contained: bool) -> Self {
        let mut command = folder.command(RELOWL, arguments);
        if is_contained {
            command = folder.command("unshare", CONTAINER);
            command.arg(RELOWL).args(arguments.split(' '));
        }
        Self { folder, child: command.stdout(Stdio::null()).spawn().unwrap(), is_contained }
    }

    fn stop(mut self, signal: i32) -> ExitStatus {
        let own = self.child.id();
        let children = || fs::read_to_string(format!("/proc/{own}/task/{own}/children")).unwrap();
        let pid = if self.is_contained { children() } else { own.to_string() };
        let kill = format!("kill -{signal} {pid}");
        assert!(self.folder.command("sh", "-c").arg(kill).status().unwrap().success());
        until(|| self.child.try_wait().unwrap())
    }
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

/// The limit only keeps a failure from hanging.
#[track_caller]
fn until<T>(mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(start.elapsed() < Duration::from_secs(120), "gave up waiting");
        std::thread::sleep(Duration::from_millis(10));
    }
}

fn can_contain(folder: &Folder) -> bool {
    let can = folder.command("unshare", CONTAINER).arg("true").status().is_ok_and(|status| status.success());
    if !can {
        eprintln!("not tested as process 1: this system gives no namespaces");
    }
    can
}

#[test]
fn the_first_process_of_a_container_ends_on_a_signal() {
    let folder = Folder::with(&[("list", "endless.ofn")]);
    if !can_contain(&folder) {
        return;
    }
    assert_eq!(outcome(&mut folder.command("mkfifo", "endless.ofn")).0, 0);
    for arguments in ["check endless.ofn", "batch . --list list", "ore consistency endless.ofn out"] {
        for signal in SIGNALS {
            let running = Running::start(&folder, arguments, true);
            // This returns once the check has opened the pipe, on which it then waits for ever.
            let _pipe = File::create(folder.0.path().join("endless.ofn")).unwrap();
            assert_eq!(running.stop(signal).code(), Some(128 + signal), "{arguments}");
        }
    }
}

#[test]
fn a_batch_that_is_stopped_cancels_its_jobs() {
    let folder = Folder::with(&[("c/a.ofn", FINE), ("c/b.ofn", FINE), ("c/c.ofn", FINE)]);
    for (signal, is_contained) in [(SIGNALS[0], false), (SIGNALS[1], can_contain(&folder))] {
        let service = Mock::http(|_| {
            std::thread::sleep(Duration::from_millis(20));
            job("running")
        });
        let arguments = format!("batch c --jobs 2 --output r.csv --server http://127.0.0.1:{}", service.port);
        let running = Running::start(&folder, &arguments, is_contained);
        until(|| (service.requests("POST").len() == 2).then_some(()));
        let status = running.stop(signal);
        assert!(status.signal() == Some(signal) || status.code() == Some(128 + signal), "{status}");
        assert_eq!([service.requests("POST").len(), service.requests("DELETE /jobs/j ").len()], [2, 2]);
        assert_eq!(folder.read("r.csv").lines().count(), 1);
    }
}
