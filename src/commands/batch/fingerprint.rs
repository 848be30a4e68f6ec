//! What a row was computed from, so that `--resume` can tell whether it still holds.
//!
//! A fingerprint is a digest of the file and the options, then `+` and a digest of the rest of its closure if
//! it has imports.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::time::SystemTime;

use sha2::{Digest, Sha256};

use super::closure::Closure;
use super::local::Settings;
use super::row::Row;

/// Stands for files that could not be read, or that changed while they were checked. It matches nothing.
pub const UNSURE: &str = "unsure";

/// The fingerprint of a row whose check began at `start`.
pub fn take(path: &Path, closure: &Closure, row: &Row, settings: &Settings, start: SystemTime) -> String {
    let digests = || -> io::Result<String> {
        let own = of_file(path, row, settings)?;
        let is_alone = !closure.has_imports && closure.others().next().is_none();
        Ok(if is_alone { own } else { format!("{own}+{}", of_closure(closure)?) })
    };
    let digests = digests().ok();
    let during_check = start..SystemTime::now();
    let was_edited = |path: &Path| modified(path).is_some_and(|time| during_check.contains(&time));
    let is_steady = !was_edited(path) && !closure.others().any(was_edited);
    digests.filter(|_| is_steady).unwrap_or(UNSURE.to_owned())
}

pub fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|file| file.modified()).ok()
}

/// An answer holds under any limits, so they count only for a row that ran into one.
pub fn of_file(path: &Path, row: &Row, settings: &Settings) -> io::Result<String> {
    let mut digest = Sha256::new();
    digest.update(settings.task.route());
    digest.update([u8::from(settings.inferences.is_some())]);
    for (name, value) in settings.question() {
        digest.update(format!("{name}={}\n", value.unwrap_or_default()));
    }
    if row.is_cut_short() {
        digest.update(format!("{} {}\n", settings.timeout.as_millis(), settings.memory.unwrap_or(0)));
    }
    digest.update(contents(path)?);
    Ok(shorten(digest))
}

pub fn of_closure(closure: &Closure) -> io::Result<String> {
    let mut digest = Sha256::new();
    for path in closure.others() {
        digest.update(contents(path)?);
    }
    Ok(shorten(digest))
}

fn contents(path: &Path) -> io::Result<impl AsRef<[u8]>> {
    // Opening a pipe would wait for a writer.
    let mut file =
        if path.is_file() { File::open(path)? } else { return Err(io::ErrorKind::NotFound.into()) };
    let (mut digest, mut buffer) = (Sha256::new(), vec![0; 1 << 16]);
    loop {
        match file.read(&mut buffer)? {
            0 => return Ok(digest.finalize()),
            length => digest.update(&buffer[..length]),
        }
    }
}

pub fn shorten(digest: Sha256) -> String {
    digest.finalize()[..10].iter().map(|byte| format!("{byte:02x}")).collect()
}
