//! The lines, stanzas and clauses of an OBO file.

use std::borrow::Cow;

use memchr::memchr2;

use crate::read::scan::{is_blank, joined_to_name, stray_punctuation, trim};
use crate::read::{Pace, ReadError, Result};

/// A `tag: value` line.
#[derive(Clone, Copy)]
pub(super) struct Clause<'a> {
    pub tag: &'a str,
    /// The rest of the line, with its escapes, qualifiers and comment.
    pub value: &'a str,
    /// Where the value starts.
    pub offset: usize,
    pub line: u32,
}

pub(super) struct Stanza<'a> {
    /// The `[Term]` line, with the word between the brackets as its tag.
    pub heading: Clause<'a>,
    pub clauses: Vec<Clause<'a>>,
}

/// A value made of identifiers: `R:1 E:2 {cardinality="1"} ! comment`.
pub(super) struct Value<'a> {
    pub words: Vec<Cow<'a, str>>,
    pub qualifiers: Vec<(&'a str, Cow<'a, str>)>,
}

/// The header's clauses and the stanzas. Only clauses that `keep` accepts, given the kind of stanza and
/// the tag, are stored.
pub(super) fn split<'a>(
    text: &'a str,
    pace: &mut Pace<'_>,
    mut keep: impl FnMut(&str, &'a str) -> bool,
) -> Result<(Vec<Clause<'a>>, Vec<Stanza<'a>>)> {
    let (mut header, mut stanzas) = (Vec::new(), Vec::<Stanza<'a>>::new());
    let (mut next, mut next_line) = (0, 1);
    while next < text.len() {
        pace.step()?;
        let (start, line) = (next, next_line);
        loop {
            let rest = &text[next..];
            let length = memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
            next = text.len().min(next + length + 1 + usize::from(rest[length..].starts_with("\r\n")));
            next_line += 1;
            // A backslash continues a line, but must not swallow a clause that follows a stray one.
            if !rest[..length].ends_with('\\') || starts_afresh(&text[next..]) {
                break;
            }
        }
        let end = start + text[start..next].trim_end().len();
        let content = text[start..end].trim_start_matches(is_blank);
        let offset = end - content.len();
        if let Some(rest) = content.strip_prefix('[') {
            let (tag, _) =
                rest.split_once(']').ok_or_else(|| ReadError::syntax(offset, "this `[` is never closed"))?;
            stanzas.push(Stanza {
                heading: Clause { tag: tag.trim(), value: "", offset, line },
                clauses: Vec::new(),
            });
        } else if !content.is_empty() && !content.starts_with(['!', '#']) {
            let (tag, value) = tag_and_value(content).ok_or_else(|| {
                ReadError::expected(offset, "`tag: value` or a stanza such as `[Term]`", Some(content))
            })?;
            let clause = Clause { tag, value, offset: end - value.len(), line };
            match stanzas.last_mut() {
                Some(stanza) if keep(stanza.heading.tag, tag) => stanza.clauses.push(clause),
                Some(_) => {}
                None => header.push(clause),
            }
        }
    }
    Ok((header, stanzas))
}

fn tag_and_value(line: &str) -> Option<(&str, &str)> {
    let end =
        line.bytes().position(|byte| byte == b':' || byte.is_ascii_whitespace()).filter(|&end| end > 0)?;
    Some((trim(&line[..end]), line[end..].trim_start().strip_prefix(':')?.trim_start()))
}

fn starts_afresh(rest: &str) -> bool {
    let word = rest.split(char::is_whitespace).next().unwrap_or_default();
    rest.is_empty() || rest.starts_with(['[', '\n', '\r']) || word.ends_with(':')
}

/// The length of `text` up to the first character that `is_end` accepts and no backslash escapes.
fn length_until(text: &str, is_end: impl Fn(char) -> bool) -> usize {
    let mut escaped = false;
    let end = text.char_indices().find(|&(_, c)| {
        let is_literal = std::mem::replace(&mut escaped, false);
        escaped = c == '\\' && !is_literal;
        !is_literal && is_end(c)
    });
    end.map_or(text.len(), |(index, _)| index)
}

pub(super) fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return Cow::Borrowed(text);
    }
    let mut plain = String::with_capacity(text.len());
    let mut chars = text.chars().filter(|&c| c != '\r');
    while let Some(c) = chars.next() {
        match if c == '\\' { chars.next() } else { None } {
            None => plain.push(c),
            Some('n') => plain.push('\n'),
            Some('t') => plain.push('\t'),
            Some('W') => plain.push(' '),
            Some('\n') => {}
            Some(other) => plain.push(other),
        }
    }
    Cow::Owned(plain)
}

impl<'a> Clause<'a> {
    /// The value as free text, without qualifiers or comment.
    pub fn text(&self) -> Cow<'a, str> {
        let text = self.value[..length_until(self.value, |c| c == '!')].trim_end();
        let end = if text.ends_with("\"}") { length_until(text, |c| c == '{') } else { text.len() };
        unescape(text[..end].trim_end())
    }

    pub fn error(&self, expected: &str) -> ReadError {
        ReadError::syntax(self.offset, format!("`{}` needs {expected}", self.tag))
    }

    pub fn parse(&self) -> Result<Value<'a>> {
        let mut value = Value { words: Vec::new(), qualifiers: Vec::new() };
        let mut rest = self.value;
        while !rest.is_empty() && !rest.starts_with('!') {
            if let Some(inside) = rest.strip_prefix('{') {
                rest = self.qualifiers(inside, &mut value.qualifiers)?;
            } else {
                let word;
                (word, rest) = self.item(rest, |c| is_blank(c) || c == '!' || c == '{')?;
                value.words.extend(Some(word).filter(|word| !word.is_empty()));
            }
            rest = rest.trim_start_matches(is_blank);
        }
        Ok(value)
    }

    /// Reads `name="value", …}`, and returns what follows.
    fn qualifiers(&self, mut rest: &'a str, found: &mut Vec<(&'a str, Cow<'a, str>)>) -> Result<&'a str> {
        loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
            if let Some(after) = rest.strip_prefix('}') {
                return Ok(after);
            }
            let (name, after) = rest.split_at(length_until(rest, |c| c == '=' || c == '}'));
            let after =
                after.strip_prefix('=').ok_or_else(|| self.error("qualifiers like `{name=\"value\"}`"))?;
            let value;
            (value, rest) = self.item(after.trim_start(), |c| c == ',' || c == '}')?;
            found.push((name.trim(), value));
        }
    }

    /// Splits off a quoted string, or else the text up to `is_end`.
    fn item(&self, text: &'a str, is_end: fn(char) -> bool) -> Result<(Cow<'a, str>, &'a str)> {
        let Some(inside) = text.strip_prefix('"') else {
            let (item, rest) = text.split_at(length_until(text, is_end));
            return Ok((unescape(item), rest));
        };
        let (item, rest) = inside.split_at(length_until(inside, |c| c == '"'));
        Ok((unescape(item), rest.strip_prefix('"').ok_or_else(|| self.error("a closing `\"`"))?))
    }

    /// Refuses an identifier that punctuation has stuck to, unless it `has_stanza`.
    pub fn check(&self, id: &str, has_stanza: impl FnOnce() -> bool) -> Result<()> {
        match stray_punctuation(id) {
            Some(stray) if !has_stanza() => Err(joined_to_name(id, stray, self.offset)),
            _ => Ok(()),
        }
    }

    /// The one identifier that the value is.
    pub fn word(&self) -> Result<Cow<'a, str>> {
        let [word] = self.parse()?.words.try_into().map_err(|_| self.error("one identifier"))?;
        Ok(word)
    }

    pub fn is_true(&self) -> Result<bool> {
        let word = self.word().map(|word| word.to_ascii_lowercase()).unwrap_or_default();
        word.parse().map_err(|_| self.error("`true` or `false`"))
    }
}

impl Value<'_> {
    pub fn qualifier(&self, name: &str) -> Option<&str> {
        self.qualifiers.iter().find(|entry| entry.0 == name).map(|entry| entry.1.trim())
    }
}

impl<'a> Stanza<'a> {
    pub fn all(&self, tag: &str) -> impl Iterator<Item = &Clause<'a>> {
        self.clauses.iter().filter(move |clause| clause.tag == tag)
    }

    pub fn id(&self) -> Result<Cow<'a, str>> {
        let mut ids = self.all("id");
        match (ids.next(), ids.next()) {
            (Some(id), None) => id.word(),
            (None, _) => Err(ReadError::syntax(self.heading.offset, "this stanza has no `id`")),
            (_, Some(second)) => Err(ReadError::syntax(second.offset, "this stanza already has an `id`")
                .with_help("start a new stanza with a line such as `[Term]`")),
        }
    }
}
