//! The text of a file, and places in it.

use std::io::Read;
use std::path::Path;

use crate::error::{Error, Fault};
use crate::limits;

#[derive(Debug)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    line_starts: Vec<usize>,
}

impl Source {
    pub fn open(path: &Path) -> Result<Self, Error> {
        let name = path.display().to_string();
        let file = std::fs::File::open(path)
            .map_err(|cause| Error::of_file(&name, format!("cannot read the model: {cause}")))?;
        Self::read(&name, file)
    }

    pub fn read(name: &str, input: impl Read) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        if let Err(cause) = input.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes) {
            return Err(Error::of_file(name, format!("cannot read the model: {cause}")));
        }
        if bytes.len() > limits::FILE_BYTES {
            let message = format!("the file is larger than {} MiB", limits::FILE_BYTES >> 20);
            return Err(Error::of_file(name, message));
        }
        let text = relowl_encoding::lines(&bytes);
        let is_literate = name.ends_with(".md") || text.starts_with("---\n") && text.contains("\n```alloy");
        Ok(Self::new(name, if is_literate { code_blocks(&text) } else { text }))
    }

    pub fn new(name: &str, text: String) -> Self {
        let breaks = text.match_indices('\n').map(|(offset, _)| offset + 1);
        Self { name: name.into(), line_starts: [0].into_iter().chain(breaks).collect(), text }
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    pub fn locate(&self, fault: Fault) -> Error {
        let line = self.line_of(fault.at.offset);
        let start = self.line_starts[line - 1];
        let column = self.text[start..fault.at.offset].chars().count() + 1;
        let text = self.text[start..].lines().next().unwrap_or_default().into();
        Error { file: self.name.clone(), line, column, message: fault.message, text }
    }
}

/// Blanks the lines of a Markdown file that are outside its `alloy` blocks.
fn code_blocks(markdown: &str) -> String {
    let mut code = String::new();
    let mut inside = false;
    for line in markdown.lines() {
        if line.starts_with("```") {
            inside = !inside && line.trim_end() == "```alloy";
        } else if inside {
            code.push_str(line);
        }
        code.push('\n');
    }
    code
}
