//! The file system, or the one folder of it to which loading is confined.
//!
//! Under confinement `file:///` is that folder, so no IRI names a file outside it or reveals where it is.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use super::input::unreadable;
use crate::Error;

/// The characters of a path that cannot stand in an IRI.
const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'#').add(b'%').add(b'<').add(b'>').add(b'?');

pub(super) struct Disk {
    /// The folder of confinement, with its links resolved.
    root: Option<PathBuf>,
}

impl Disk {
    pub fn new(confine_to: Option<&Path>) -> Result<Self, Error> {
        Ok(Self { root: confine_to.map(Path::canonicalize).transpose().map_err(unreadable)? })
    }

    pub fn root(&self) -> Option<&Path> {
        self.root.as_deref()
    }

    /// The true path of something that exists and may be read.
    pub fn locate(&self, path: &Path) -> Option<PathBuf> {
        path.canonicalize().ok().filter(|path| self.root().is_none_or(|root| path.starts_with(root)))
    }

    /// Like [`Self::locate`], for a path that a document chose. That may not be a device or a pipe.
    pub fn locate_file(&self, path: &Path) -> Option<PathBuf> {
        self.locate(path).filter(|path| path.is_file())
    }

    /// The name of a located file in messages.
    pub fn name(&self, path: &Path) -> String {
        let origin = self.root.clone().or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        path.strip_prefix(origin).unwrap_or(path).display().to_string()
    }

    /// The IRI of a located file.
    pub fn iri(&self, path: &Path) -> String {
        file_iri(&self.root().and_then(|root| path.strip_prefix(root).ok()).unwrap_or(path).to_string_lossy())
    }

    /// The path that a `file:` IRI names, which has yet to be located.
    pub fn path(&self, iri: &str) -> Option<PathBuf> {
        Some(self.root().unwrap_or(Path::new("/")).join(relative_path(iri)?))
    }

    /// For a path on another machine, the file in or below `folder` with the longest end of that path.
    pub fn relocate(&self, iri: &str, folder: &Path) -> Option<PathBuf> {
        let path = relative_path(iri)?;
        let segments: Vec<&str> = path.split('/').filter(|segment| !segment.is_empty()).collect();
        let has_host = iri.strip_prefix("file://").is_some_and(|rest| !rest.starts_with('/'));
        let is_foreign = match segments[..] {
            [top @ ("home" | "Users"), user, _, ..] => {
                self.locate(&self.path(&format!("file:/{top}/{user}"))?).is_none()
            }
            _ => has_drive(&path) || has_host && !iri.starts_with("file://localhost/"),
        };
        let mut ends = (1..segments.len()).filter(|_| is_foreign).map(|start| segments[start..].join("/"));
        ends.find_map(|end| self.locate_file(&folder.join(end)))
    }
}

/// The path in a `file:` IRI or a bare Windows path, from the top of the file system.
fn relative_path(iri: &str) -> Option<String> {
    let written = iri.strip_prefix("file:");
    let path = written.unwrap_or(iri).split('#').next()?;
    let path = percent_decode_str(path.strip_prefix("//localhost").unwrap_or(path)).decode_utf8_lossy();
    let path = path.replace('\\', "/");
    (written.is_some() || has_drive(&path)).then(|| path.trim_start_matches('/').to_owned())
}

fn has_drive(path: &str) -> bool {
    matches!(path.as_bytes(), [letter, b':' | b'|', b'/', ..] if letter.is_ascii_alphabetic())
}

pub(super) fn file_iri(path: &str) -> String {
    // The encoder would also escape the letters beyond ASCII, which an IRI holds as they are.
    let escape = |part: &str| {
        if part.is_ascii() { utf8_percent_encode(part, ESCAPED).to_string() } else { part.to_owned() }
    };
    let characters = path.trim_start_matches('/').split_inclusive(|_| true);
    format!("file:///{}", characters.map(escape).collect::<String>())
}
