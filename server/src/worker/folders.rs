//! The folders that jobs run in. Making and removing one costs a small check a good part of its time, so they
//! are emptied and used again.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{fs, io};

use uuid::Uuid;

use crate::os::blocking;

#[derive(Default)]
pub struct Folders {
    empty: Mutex<Vec<PathBuf>>,
}

impl Folders {
    /// A folder that is empty, or has yet to be made.
    pub fn take(&self, scratch: &Path) -> PathBuf {
        let spare = self.empty.lock().unwrap_or_else(PoisonError::into_inner).pop();
        spare.unwrap_or_else(|| scratch.join(Uuid::new_v4().to_string()))
    }

    /// Deletes a job's files. Only a folder that nothing can still write to or watch `may_reuse`.
    pub async fn clear(&self, folder: PathBuf, may_reuse: bool) {
        let spare = blocking(move || {
            if may_reuse && empty(&folder).is_ok() {
                return Some(folder);
            }
            let _ = fs::remove_dir_all(folder);
            None
        });
        let spare = spare.await;
        self.empty.lock().unwrap_or_else(PoisonError::into_inner).extend(spare);
    }
}

fn empty(folder: &Path) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            fs::remove_dir_all(entry.path())?
        } else {
            fs::remove_file(entry.path())?
        }
    }
    Ok(())
}
