//! A file and its imports closure, as the body of a request.
//!
//! Each file goes under its absolute path. To the service the upload is `file:///`, so relative IRIs, `file:`
//! imports and the paths in catalogs mean there what they mean here.

use std::env;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use super::closure::Closure;
use super::corpus::name_of;

pub struct Upload {
    /// The name of the file to check.
    pub main: String,
    pub content_type: String,
    pub body: Vec<u8>,
    names: Vec<Name>,
}

struct Name {
    here: String,
    there: String,
}

impl Upload {
    pub fn new(path: &Path, closure: &Closure) -> io::Result<Self> {
        let boundary = format!("relowl-{}", super::remote::random_name());
        let mut upload = Self {
            main: String::new(),
            content_type: format!("multipart/form-data; boundary={boundary}"),
            body: Vec::new(),
            names: Vec::new(),
        };
        // A link stays where the user sees it, with its catalog beside it.
        let absolute = std::path::absolute(path)?;
        let folder = absolute.parent().unwrap_or(&absolute).canonicalize()?;
        upload.main = remote_name(&folder.join(path.file_name().unwrap_or_default()));
        upload.add(&boundary, path, upload.main.clone())?;
        let here = env::current_dir()?;
        for other in closure.others() {
            upload.add(&boundary, other.strip_prefix(&here).unwrap_or(other), remote_name(other))?;
        }
        upload.body.extend(format!("--{boundary}--\r\n").bytes());
        Ok(upload)
    }

    fn add(&mut self, boundary: &str, path: &Path, name: String) -> io::Result<()> {
        let disposition = format!("Content-Disposition: form-data; name=\"file\"; filename=\"{name}\"");
        self.body.extend(format!("--{boundary}\r\n{disposition}\r\n\r\n").bytes());
        File::open(path)?.read_to_end(&mut self.body)?;
        self.body.extend(b"\r\n");
        self.names.push(Name { here: path.display().to_string(), there: name });
        Ok(())
    }

    /// A message from the service, with the files called as a local check calls them.
    pub fn in_local_terms(&self, message: &str) -> String {
        let (mut result, mut rest) = (String::new(), message);
        while let Some(first) = rest.chars().next() {
            let starts_word = result.is_empty() || result.ends_with([' ', '(']);
            let names = self.names.iter().filter(|name| starts_word && rest.starts_with(&name.there));
            match names.max_by_key(|name| name.there.len()) {
                Some(name) => {
                    result += &name.here.replace(char::is_control, " ");
                    rest = &rest[name.there.len()..];
                }
                None => {
                    result.push(first);
                    rest = &rest[first.len_utf8()..];
                }
            }
        }
        result
    }
}

/// The path without its root, and without the characters that a form cannot carry.
fn remote_name(path: &Path) -> String {
    let segments = path.components().filter(|component| matches!(component, Component::Normal(_)));
    name_of(&segments.collect::<PathBuf>()).replace('\\', "%5C").replace('"', "%22")
}
