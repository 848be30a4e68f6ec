//! The prolog of an XML document: its DOCTYPE and the entities declared there, under limits.
//!
//! Nothing outside the document is ever read, so an external entity stays undefined.

use std::borrow::Cow;

use foldhash::{HashMap, HashMapExt};

use super::ReadError;

/// The most bytes that all declared entities may hold once expanded.
const MAX_DECLARED: usize = 1 << 20;
/// How deeply entities may refer to entities.
const MAX_DEPTH: usize = 32;
/// References may add this many bytes for each byte of the document, plus [`FREE_GROWTH`].
const MAX_GROWTH: usize = 20;
const FREE_GROWTH: usize = 16 << 20;

const PREDEFINED: [(&str, &str); 5] = [("lt", "<"), ("gt", ">"), ("amp", "&"), ("apos", "'"), ("quot", "\"")];

/// What stands before the root element.
#[derive(Debug)]
pub(crate) struct Prolog<'a> {
    /// The offset of the root element. A reader starts here, and so never sees the DOCTYPE.
    pub root: usize,
    /// Each usable entity with its text, in which no reference is left.
    entities: HashMap<&'a str, String>,
}

/// An entity as it was declared.
struct Declaration<'a> {
    offset: usize,
    value: &'a str,
}

type Declarations<'a> = HashMap<&'a str, Declaration<'a>>;

impl<'a> Prolog<'a> {
    /// Reads up to the root element, and checks that the references after it stay within the limits.
    pub fn read(text: &'a str) -> Result<Self, ReadError> {
        let (root, declarations) = scan(text)?;
        let mut prolog = Self { root, entities: HashMap::new() };
        let mut room = MAX_DECLARED;
        for name in declarations.keys() {
            prolog.expand(name, &declarations, 0, &mut room)?;
        }
        prolog.check_references(text)?;
        Ok(prolog)
    }

    /// The text that `&name;` stands for, be the entity predefined or declared.
    pub fn entity(&self, name: &str) -> Option<&str> {
        predefined(name).or_else(|| self.entities.get(name).map(String::as_str))
    }

    /// Replaces the references in an attribute value or in text, which stands at `offset`.
    pub fn unescape<'t>(&self, raw: &'t str, offset: usize) -> Result<Cow<'t, str>, ReadError> {
        let mut pieces = raw.split('&');
        let first = pieces.next().unwrap_or_default();
        if first.len() == raw.len() {
            return Ok(Cow::Borrowed(raw));
        }
        let mut text = first.to_owned();
        for piece in pieces {
            let (name, rest) = piece.split_once(';').ok_or_else(|| {
                ReadError::syntax(offset, "`&` does not start a reference").with_help("write it as `&amp;`")
            })?;
            match character(name) {
                Some(c) => text.push(c),
                None => text.push_str(self.entity(name).ok_or_else(|| undefined(name, offset))?),
            }
            text.push_str(rest);
        }
        Ok(Cow::Owned(text))
    }

    /// Records the text of an entity, unless it needs one that is undefined. That is an error only once used.
    fn expand(
        &mut self,
        name: &str,
        declarations: &Declarations<'a>,
        depth: usize,
        room: &mut usize,
    ) -> Result<bool, ReadError> {
        if self.entity(name).is_some() {
            return Ok(true);
        }
        let Some((name, declaration)) = declarations.get_key_value(name) else { return Ok(false) };
        if depth == MAX_DEPTH {
            let message = format!("the entity `{name}` refers to itself or nests over {MAX_DEPTH} deep");
            return Err(ReadError::syntax(declaration.offset, message));
        }
        let mut length = declaration.value.len();
        for (_, inner) in references(declaration.value) {
            if !self.expand(inner, declarations, depth + 1, room)? {
                return Ok(false);
            }
            length += self.entity(inner).map_or(0, str::len);
        }
        *room = room.checked_sub(length).ok_or_else(|| {
            let message = format!("the entities expand to more than the limit of {} MiB", MAX_DECLARED >> 20);
            ReadError::syntax(declaration.offset, message)
        })?;
        // A character reference is replaced when declared and read again when used: `&#38;#38;` is `&`.
        let value = declaration.value.replace("&#38;#", "&#").replace("&#38;amp;", "&amp;");
        let value = self.unescape(&value, declaration.offset)?.into_owned();
        self.entities.insert(name, value);
        Ok(true)
    }

    /// Refuses a document that references would blow up.
    fn check_references(&self, text: &str) -> Result<(), ReadError> {
        if self.entities.iter().all(|(name, value)| value.len() <= MAX_GROWTH * (name.len() + 2)) {
            return Ok(());
        }
        let mut room = FREE_GROWTH + MAX_GROWTH * text.len();
        for (offset, name) in references(&text[self.root..]) {
            let Some(value) = self.entities.get(name) else { continue };
            room = room.checked_sub(value.len()).ok_or_else(|| {
                let message = format!("entities make the document more than {MAX_GROWTH} times as large");
                ReadError::syntax(self.root + offset, message)
            })?;
        }
        Ok(())
    }
}

/// The document with the entities that stand for elements written out, if it declares any.
///
/// The others are replaced as values are read, which needs no copy of the document.
pub(crate) fn with_markup_inlined(text: &str) -> Result<Option<String>, ReadError> {
    let (root, declarations) = scan(text)?;
    if !declarations.values().any(|declaration| declaration.value.contains('<')) {
        return Ok(None);
    }
    let prolog = Prolog::read(text)?;
    let mut inlined = text[..root].to_owned();
    inline(&text[root..], &prolog, &declarations, &mut inlined);
    Ok(Some(inlined))
}

/// [`Prolog::read`] has bounded the depth of this recursion, and the size of what it writes.
fn inline(text: &str, prolog: &Prolog<'_>, declarations: &Declarations<'_>, out: &mut String) {
    let mut done = 0;
    for (offset, name) in references(text) {
        if prolog.entities.get(name).is_some_and(|value| value.contains('<')) {
            out.push_str(&text[done..offset]);
            inline(&declarations[name].value.replace('\n', " "), prolog, declarations, out);
            done = offset + name.len() + 2;
        }
    }
    out.push_str(&text[done..]);
}

/// The offset of the root element, or `None` if the text ends or goes wrong before it.
pub(crate) fn root_offset(text: &str) -> Option<usize> {
    scan(text).ok().map(|(root, _)| root)
}

/// The error for a reference to an entity that has no text.
pub(crate) fn undefined(name: &str, offset: usize) -> ReadError {
    let name = &name[..name.floor_char_boundary(40)];
    ReadError::syntax(offset, format!("the entity `&{name};` is not defined"))
        .with_help("declare it with its text in the DOCTYPE; external entities are never read")
}

fn predefined(name: &str) -> Option<&'static str> {
    PREDEFINED.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

/// The character that `&name;` stands for, if `name` is like `#38` or `#x26`.
fn character(name: &str) -> Option<char> {
    let digits = name.strip_prefix('#')?;
    let code = digits.strip_prefix('x').map_or_else(|| digits.parse(), |hex| u32::from_str_radix(hex, 16));
    char::from_u32(code.ok()?)
}

/// The offset and name of each `&name;`.
fn references(text: &str) -> impl Iterator<Item = (usize, &str)> {
    memchr::memchr_iter(b'&', text.as_bytes()).filter_map(move |offset| {
        let rest = &text[offset + 1..];
        let end = rest.find([';', '&', '#', '<', ' '])?;
        rest[end..].starts_with(';').then(|| (offset, &rest[..end]))
    })
}

/// Finds the root element, and collects the general internal entities on the way.
fn scan(text: &str) -> Result<(usize, Declarations<'_>), ReadError> {
    let mut declarations = Declarations::new();
    let mut offset = 0;
    let mut in_subset = false;
    loop {
        let rest = text[offset..].trim_start();
        offset = text.len() - rest.len();
        let past = |end: &str| rest.find(end).map(|at| at + end.len());
        let length = if rest.starts_with("<!--") {
            past("-->")
        } else if rest.starts_with("<?") {
            past("?>")
        } else if rest.starts_with("<!") {
            markup_length(rest).inspect(|&length| {
                in_subset |= rest[..length].ends_with('[');
                if let Some((name, value)) = internal_entity(&rest[..length]) {
                    declarations.entry(name).or_insert(Declaration { offset, value });
                }
            })
        } else if in_subset && rest.starts_with('%') {
            past(";")
        } else if in_subset && rest.starts_with(']') {
            in_subset = false;
            past(">")
        } else if !in_subset && rest.starts_with('<') {
            return Ok((offset, declarations));
        } else if rest.is_empty() {
            None
        } else {
            let expected = if in_subset { "a declaration or `]>`" } else { "an XML element" };
            return Err(ReadError::syntax(offset, format!("expected {expected}")));
        };
        offset += length.ok_or_else(|| ReadError::syntax(offset, "the file ends before its root element"))?;
    }
}

/// The length of a tag or declaration, up to the first `>` or `[` outside quotes.
pub(crate) fn markup_length(text: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += text[at..].find(['>', '[', '"', '\''])? + 1;
        match text.as_bytes()[at - 1] {
            b'>' | b'[' => return Some(at),
            quote => at += text[at..].find(char::from(quote))? + 1,
        }
    }
}

/// The name and value of `<!ENTITY name "value">`.
fn internal_entity(markup: &str) -> Option<(&str, &str)> {
    let (name, rest) = markup.strip_prefix("<!ENTITY")?.trim_start().split_once(char::is_whitespace)?;
    let rest = rest.trim_start();
    let quote = rest.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    Some((name, rest[1..].split_once(quote)?.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(text: &str) -> String {
        match Prolog::read(text) {
            Err(ReadError::Syntax { message, .. }) => message,
            other => panic!("not refused: {other:?}"),
        }
    }

    #[test]
    fn declarations_follow_the_xml_rules() {
        let text = r#"<?xml version="1.0"?><!DOCTYPE r [ <!-- <!ENTITY a "commented"> -->
            <!ENTITY b '&a;>]&#35;'> <!ENTITY a "first"> <!ENTITY a "second">
            <!ENTITY outside SYSTEM "other.xml"> <!ENTITY % parameter "x"> ]> <r/>"#;
        let prolog = Prolog::read(text).unwrap();
        assert_eq!(&text[prolog.root..], "<r/>");
        assert_eq!(prolog.unescape("&b;&amp;&#x41;", 0).unwrap(), "first>]#&A");
        assert_eq!(prolog.entity("outside"), None);
        assert_eq!(prolog.entity("parameter"), None);
    }

    #[test]
    fn expansion_is_bounded() {
        let doubling: String = (0..30).map(|i| format!("<!ENTITY e{} '&e{i};&e{i};'>", i + 1)).collect();
        assert!(refusal(&format!("<!DOCTYPE r [<!ENTITY e0 'x'>{doubling}]><r/>")).contains("limit"));
        assert!(refusal("<!DOCTYPE r [<!ENTITY a '&b;'><!ENTITY b '&a;'>]><r/>").contains("itself"));
        let wide =
            format!("<!DOCTYPE r [<!ENTITY e '{}'>]><r>{}</r>", "x".repeat(50_000), "&e;".repeat(9_000));
        assert!(refusal(&wide).contains("times as large"));
    }

    #[test]
    fn a_document_needs_a_root() {
        assert!(refusal("<?xml version='1.0'?><!-- only a comment -->").contains("ends before"));
    }
}
