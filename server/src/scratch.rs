//! A process's own folder for uploads in transit and for the files of running jobs.
//!
//! The folder is named after the process's worker id, and a file in it stays locked while the process lives.
//! So the next process to start can tell whose folders are abandoned, and take back their jobs without waiting
//! for the leases to run out.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use uuid::Uuid;

pub struct Scratch {
    pub worker_id: String,
    pub path: PathBuf,
    alive: Mutex<File>,
}

impl Scratch {
    /// Makes the folder, and removes those of dead processes, whose worker ids it returns.
    pub fn create(data_dir: &Path) -> io::Result<(Self, Vec<String>)> {
        let root = std::path::absolute(data_dir.join("work"))?;
        crate::os::create_private_folder(&root)?;
        let mut dead = Vec::new();
        for entry in fs::read_dir(&root)? {
            let entry = entry?;
            let Some(id) = entry.file_name().to_str().and_then(|name| Uuid::try_parse(name).ok()) else {
                continue;
            };
            if !File::open(entry.path().join("alive")).is_ok_and(|file| file.try_lock().is_err()) {
                let _ = fs::remove_dir_all(entry.path());
                dead.push(id.to_string());
            }
        }
        let worker_id = Uuid::new_v4().to_string();
        let path = root.join(&worker_id);
        let alive = Mutex::new(occupy(&path)?);
        Ok((Self { worker_id, path, alive }, dead))
    }

    /// Fails unless a file can be written in the folder.
    pub fn probe(&self) -> io::Result<()> {
        tempfile::tempfile_in(&self.path)?.write_all(b"probe")
    }

    /// Makes the folder again if it has been deleted, as cleaners of temporary files do. True if it had been.
    pub fn restore(&self) -> io::Result<bool> {
        if self.path.join("alive").exists() {
            return Ok(false);
        }
        *self.alive.lock().unwrap_or_else(PoisonError::into_inner) = occupy(&self.path)?;
        Ok(true)
    }
}

/// Makes a process's folder, and locks the file in it.
fn occupy(path: &Path) -> io::Result<File> {
    crate::os::create_private_folder(path)?;
    let alive = File::create(path.join("alive"))?;
    alive.lock()?;
    Ok(alive)
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.path);
    }
}

/// Keeps other processes from starting on the same folder until the result is dropped.
pub fn starting_alone(data_dir: &Path) -> io::Result<File> {
    crate::os::create_private_folder(data_dir)?;
    let lock = File::create(data_dir.join("start.lock"))?;
    lock.lock()?;
    Ok(lock)
}
