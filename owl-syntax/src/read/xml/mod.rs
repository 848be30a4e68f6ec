//! The prolog of an XML document: its DOCTYPE and the entities declared there, under limits.
//!
//! Nothing outside the document is ever read, so an external entity stays undefined.

mod doctype;
mod rewrite;

use std::borrow::Cow;

use doctype::Doctype;
use foldhash::HashMap;
pub(crate) use rewrite::written_out;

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
pub(crate) struct Prolog {
    /// The offset of the root element. A reader starts here, and so never sees the DOCTYPE.
    pub root: usize,
    entities: HashMap<String, Expanded>,
}

/// An entity that can be used.
#[derive(Debug)]
struct Expanded {
    /// No reference is left in it.
    text: String,
    /// The length of the longest chain of entities that starts with it.
    depth: usize,
}

impl Prolog {
    /// Reads up to the root element, and checks that the references after it stay within the limits.
    pub fn read(text: &str) -> Result<Self, ReadError> {
        Self::new(text, &Doctype::read(text)?)
    }

    fn new(text: &str, doctype: &Doctype) -> Result<Self, ReadError> {
        let mut prolog = Self { root: doctype.root, entities: HashMap::default() };
        let mut room = MAX_DECLARED;
        for name in &doctype.order {
            prolog.expand(name, doctype, 0, &mut room)?;
        }
        prolog.check_references(text)?;
        Ok(prolog)
    }

    /// The text that `&name;` stands for, be the entity predefined or declared.
    pub fn entity(&self, name: &str) -> Option<&str> {
        predefined(name).or_else(|| self.entities.get(name).map(|entity| &*entity.text))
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
        doctype: &Doctype,
        around: usize,
        room: &mut usize,
    ) -> Result<bool, ReadError> {
        if self.entity(name).is_some() {
            return Ok(true);
        }
        let Some(declaration) = doctype.entities.get(name) else { return Ok(false) };
        let too_deep = || {
            let message = format!("the entity `{name}` refers to itself or nests over {MAX_DEPTH} deep");
            ReadError::syntax(declaration.offset, message)
        };
        if around == MAX_DEPTH {
            return Err(too_deep());
        }
        let (mut length, mut depth) = (declaration.text.len(), 1);
        for (_, inner) in references(&declaration.text) {
            if !self.expand(inner, doctype, around + 1, room)? {
                return Ok(false);
            }
            length += self.entity(inner).map_or(0, str::len);
            depth = depth.max(self.entities.get(inner).map_or(0, |inner| inner.depth + 1));
        }
        if depth > MAX_DEPTH {
            return Err(too_deep());
        }
        *room = room.checked_sub(length).ok_or_else(|| too_large(declaration.offset))?;
        // An ampersand that starts no reference, as `&#38;` leaves behind, can only mean itself.
        let text =
            self.unescape(&declaration.text, 0).map_or_else(|_| declaration.text.clone(), Cow::into_owned);
        self.entities.insert(name.to_owned(), Expanded { text, depth });
        Ok(true)
    }

    /// Refuses a document that references would blow up.
    fn check_references(&self, text: &str) -> Result<(), ReadError> {
        if self.entities.iter().all(|(name, entity)| entity.text.len() <= MAX_GROWTH * (name.len() + 2)) {
            return Ok(());
        }
        let mut room = room_to_grow(text);
        for (offset, name) in references(&text[self.root..]) {
            let Some(entity) = self.entities.get(name) else { continue };
            room = room.checked_sub(entity.text.len()).ok_or_else(|| grows_too_much(self.root + offset))?;
        }
        Ok(())
    }
}

fn room_to_grow(text: &str) -> usize {
    FREE_GROWTH + MAX_GROWTH * text.len()
}

fn grows_too_much(offset: usize) -> ReadError {
    ReadError::syntax(offset, format!("the DOCTYPE makes the document more than {MAX_GROWTH} times as large"))
}

fn too_large(offset: usize) -> ReadError {
    ReadError::syntax(
        offset,
        format!("the entities expand to more than the limit of {} MiB", MAX_DECLARED >> 20),
    )
}

/// The names and values of the attributes of a tag as written, as far as they are well formed.
pub(crate) fn attributes(after_name: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut rest = after_name;
    std::iter::from_fn(move || {
        let (name, after) = rest.split_once('=')?;
        let value;
        (value, rest) = split_quoted(after)?;
        Some((name.trim(), value))
    })
}

/// What stands between the quotes that `text` starts with, and what follows them.
fn split_quoted(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    text[1..].split_once(quote)
}

/// The offset of the root element, or `None` if the text ends or goes wrong before it.
pub(crate) fn root_offset(text: &str) -> Option<usize> {
    Doctype::read(text).ok().map(|doctype| doctype.root)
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
    fn the_limit_on_depth_holds_in_any_order() {
        for (length, is_read) in [(MAX_DEPTH, true), (MAX_DEPTH + 1, false)] {
            let mut chain: Vec<String> =
                (1..length).map(|i| format!("<!ENTITY e{i} '&e{};'>", i - 1)).collect();
            chain.insert(0, "<!ENTITY e0 'x'>".to_owned());
            for _ in 0..2 {
                assert_eq!(Prolog::read(&format!("<!DOCTYPE r [{}]><r/>", chain.concat())).is_ok(), is_read);
                chain.reverse();
            }
        }
    }

    #[test]
    fn parameter_entities_declare_others() {
        let text = r#"<!DOCTYPE r [<!ENTITY % inner '<!ENTITY a &#34;one&#34;>'> <!ENTITY % outer '&#37;inner;'>
            %outer; %unknown; <!ENTITY a "two">]><r/>"#;
        assert_eq!(Prolog::read(text).unwrap().entity("a"), Some("one"));
        assert!(refusal("<!DOCTYPE r [<!ENTITY % a '&#37;a;'> %a;]><r/>").contains("itself"));
        let doubling: String =
            (0..30).map(|i| format!("<!ENTITY % p{} '&#37;p{i};&#37;p{i};'>", i + 1)).collect();
        assert!(refusal(&format!("<!DOCTYPE r [<!ENTITY % p0 ' '>{doubling} %p30;]><r/>")).contains("limit"));
    }

    #[test]
    fn defaults_and_markup_are_written_out() {
        let doctype = r#"<!DOCTYPE r [<!ATTLIST p a (x | y) "x" b CDATA #FIXED '"' c ID #IMPLIED>
            <!ATTLIST p a CDATA "second"> <!ENTITY e '&#60;p/>'>]>"#;
        let text = format!("{doctype}<r><p a='y'>&e;<![CDATA[<p>&e;]]></p><pp/></r>");
        let body = r#"<r><p b="&quot;" a='y'><p a="x" b="&quot;"/><![CDATA[<p>&e;]]></p><pp/></r>"#;
        assert_eq!(written_out(&text).unwrap(), Some(format!("{doctype}{body}")));
    }

    #[test]
    fn a_document_needs_a_root() {
        assert!(refusal("<?xml version='1.0'?><!-- only a comment -->").contains("ends before"));
    }
}
