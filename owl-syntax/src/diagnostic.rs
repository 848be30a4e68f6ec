//! Errors and warnings, each with the place in the input that caused it.

use std::fmt::{self, Write};

use serde::{Deserialize, Serialize};

/// How many characters of a long line are shown on each side of the caret.
const WINDOW: usize = 60;

/// Input that cannot be read. It displays as a compiler's message does, without the leading `error: `:
///
/// ```text
/// expected an object
///  --> pets.ttl:2:9
///   |
/// 2 | :rex a ;
///   |        ^
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Error {
    /// The cause.
    pub message: String,
    /// The document, as the caller named it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The line, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
    /// The column in characters, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub column: Option<u32>,
    /// What to do about it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub help: Option<String>,
    /// The text around the place.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub excerpt: Option<Box<Excerpt>>,
}

/// A line of input, cut to a readable length and safe to print.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "utoipa", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Excerpt {
    /// The part before the place of the error.
    pub before: String,
    /// The part from that place on.
    pub after: String,
}

impl Error {
    #[doc(hidden)]
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), ..Self::default() }
    }

    #[doc(hidden)]
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    #[doc(hidden)]
    pub fn in_file(self, file: &str) -> Self {
        Self { file: Some(file.to_owned()), ..self }
    }

    /// Places the error on a line, unless that is 0.
    #[doc(hidden)]
    pub fn on_line(self, line: u32) -> Self {
        Self { line: (line > 0).then_some(line), ..self }
    }

    /// Places the error at a byte offset of `text`. One past the last token is shown right after that token.
    #[doc(hidden)]
    pub fn at(self, text: &str, offset: usize) -> Self {
        let offset = text.floor_char_boundary(offset.min(text.trim_end().len()));
        let (before, after) = text.split_at(offset);
        let line = memchr::memchr_iter(b'\n', before.as_bytes()).count() + 1;
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.split(['\n', '\r']).next().unwrap_or_default();
        let excerpt = Excerpt {
            before: match before.char_indices().nth_back(WINDOW) {
                Some((cut, _)) => format!("...{}", Harmless(&before[cut..])),
                None => Harmless(before).to_string(),
            },
            after: match after.char_indices().nth(WINDOW) {
                Some((cut, _)) => format!("{}...", Harmless(&after[..cut])),
                None => Harmless(after).to_string(),
            },
        };
        Self {
            line: u32::try_from(line).ok(),
            column: u32::try_from(before.chars().count() + 1).ok(),
            excerpt: Some(Box::new(excerpt)),
            ..self
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = self.line.map(|line| line.to_string()).unwrap_or_default();
        let gutter = " ".repeat(number.len().max(1));
        write!(f, "{}", Harmless(&self.message))?;
        write_place(f, &gutter, self.file.as_deref(), [self.line, self.column])?;
        if let Some(excerpt) = &self.excerpt {
            let (before, after) = (Harmless(&excerpt.before), Harmless(&excerpt.after));
            let indent = " ".repeat(excerpt.before.chars().count());
            write!(f, "\n{gutter} |\n{number} | {before}{after}\n{gutter} | {indent}^")?;
        }
        match &self.help {
            Some(help) => write!(f, "\n{gutter} = help: {}", Harmless(help)),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Error {}

/// Something in the input that was repaired, left out or is outside OWL 2 DL.
///
/// It displays as `warning[code]: message`, with the file and line below.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "utoipa", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Warning {
    /// A stable name for the kind of warning, such as `missing-import`.
    pub code: String,
    /// What was found and what was done about it.
    pub message: String,
    /// The document, as the caller named it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The line, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
    /// Whether something with logical meaning was left out, or may have been misread.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub omission: bool,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "warning[{}]: {}", self.code, Harmless(&self.message))?;
        write_place(f, " ", self.file.as_deref(), [self.line, None])
    }
}

fn write_place(
    f: &mut fmt::Formatter<'_>,
    gutter: &str,
    file: Option<&str>,
    position: [Option<u32>; 2],
) -> fmt::Result {
    let Some(file) = file else { return Ok(()) };
    write!(f, "\n{gutter}--> {}", Harmless(file))?;
    position.iter().flatten().try_for_each(|number| write!(f, ":{number}"))
}

/// Displays input with one visible character for each that would move a terminal's cursor or reorder text.
pub struct Harmless<'a>(pub &'a str);

impl fmt::Display for Harmless<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| {
            f.write_char(match c {
                '\t' | '\n' | '\r' => ' ',
                '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
                _ if c.is_control() => char::REPLACEMENT_CHARACTER,
                _ => c,
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_caret_counts_characters() {
        let error =
            Error::new("expected an object").in_file("a.ttl").at("#\n:né a ;\n", 9).with_help("add one");
        let expected = "expected an object\n --> a.ttl:2:7\n  |\n2 | :né a ;\n  |       ^\n  = help: add one";
        assert_eq!(error.to_string(), expected);
    }

    #[test]
    fn a_huge_line_is_windowed() {
        let error = Error::new("bad").at(&"x".repeat(100_000), 50_000);
        assert_eq!(error.column, Some(50_001));
        assert!(error.to_string().len() < 300);
    }

    #[test]
    fn control_characters_do_not_reach_the_terminal() {
        let error = Error::new("bad \u{1b}[2J").in_file("\u{7}").at("a \u{1b}[31m \u{202e}", 2);
        assert!(!error.to_string().contains(['\u{1b}', '\u{7}', '\u{202e}']));
    }
}
