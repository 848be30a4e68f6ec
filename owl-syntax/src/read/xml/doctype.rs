//! The declarations in the internal subset of a DOCTYPE, all of which XML 1.0, section 5.1, has a reader apply.

use std::rc::Rc;

use foldhash::HashMap;

use super::{MAX_DECLARED, MAX_DEPTH, character, markup_length, split_quoted, too_large};
use crate::read::{ReadError, Result};

#[derive(Default)]
pub(super) struct Doctype {
    /// The offset of the root element.
    pub root: usize,
    pub entities: HashMap<String, Entity>,
    /// The names of the entities, as they were declared.
    pub order: Vec<String>,
    /// For an element, the attributes that have defaults.
    pub defaults: HashMap<String, Vec<Attribute>>,
    /// Each element with each attribute that has been declared for it, since the first declaration holds.
    declared: foldhash::HashSet<(String, String)>,
    parameters: HashMap<String, Rc<str>>,
    /// How many bytes the references to parameter entities have brought in.
    included: usize,
}

pub(super) struct Entity {
    pub offset: usize,
    /// With its character references replaced, and those to entities still in it.
    pub text: String,
}

pub(super) struct Attribute {
    pub name: String,
    pub value: String,
}

impl Doctype {
    /// Finds the root element, and collects the declarations on the way.
    pub fn read(text: &str) -> Result<Self> {
        let mut doctype = Self::default();
        let mut in_subset = false;
        loop {
            let rest = text[doctype.root..].trim_start();
            let offset = text.len() - rest.len();
            doctype.root = offset;
            let length = match rest.as_bytes() {
                [b'<', b'!' | b'?', ..] => doctype.item(rest, offset, 0)?,
                [b'%', ..] if in_subset => doctype.item(rest, offset, 0)?,
                [b']', ..] if in_subset => {
                    in_subset = false;
                    rest.find('>').map(|at| at + 1)
                }
                [b'<', ..] if !in_subset => return Ok(doctype),
                [] => None,
                _ => {
                    let expected = if in_subset { "a declaration or `]>`" } else { "an XML element" };
                    return Err(ReadError::syntax(offset, format!("expected {expected}")));
                }
            };
            let length =
                length.ok_or_else(|| ReadError::syntax(offset, "the file ends before its root element"))?;
            in_subset |= rest[..length].ends_with('[');
            doctype.root += length;
        }
    }

    /// Reads the comment, declaration or reference that starts `text`, and gives its length if it is whole.
    fn item(&mut self, text: &str, offset: usize, depth: usize) -> Result<Option<usize>> {
        let past = |end: &str| text.find(end).map(|at| at + end.len());
        if text.starts_with("<!--") {
            return Ok(past("-->"));
        } else if text.starts_with("<?") {
            return Ok(past("?>"));
        } else if text.starts_with('%') {
            let Some(length) = past(";") else { return Ok(None) };
            return self.include(&text[1..length - 1], offset, depth).map(|()| Some(length));
        }
        let Some(length) = markup_length(text) else { return Ok(None) };
        if let Some(rest) = text[..length].strip_prefix("<!ENTITY") {
            self.entity(rest, offset);
        } else if let Some(rest) = text[..length - 1].strip_prefix("<!ATTLIST") {
            self.attributes(rest).ok_or_else(|| ReadError::syntax(offset, "this ATTLIST is malformed"))?;
        }
        Ok(Some(length))
    }

    /// Reads the declarations in a parameter entity. An external one has none here.
    fn include(&mut self, name: &str, offset: usize, depth: usize) -> Result<()> {
        let Some(text) = self.parameters.get(name).cloned() else { return Ok(()) };
        self.included += text.len();
        if self.included > MAX_DECLARED {
            return Err(too_large(offset));
        } else if depth == MAX_DEPTH {
            return Err(ReadError::syntax(
                offset,
                format!("the entity `%{name}` refers to itself or nests over {MAX_DEPTH} deep"),
            ));
        }
        let mut rest = text.trim_start();
        while !rest.is_empty() {
            let length =
                if rest.starts_with(['<', '%']) { self.item(rest, offset, depth + 1)? } else { None };
            let length = length.ok_or_else(|| {
                ReadError::syntax(offset, format!("`%{name};` does not hold whole declarations"))
            })?;
            rest = rest[length..].trim_start();
        }
        Ok(())
    }

    /// Reads `name "text"` or `% name "text"`, and passes over an external entity.
    fn entity(&mut self, declaration: &str, offset: usize) {
        let parameter = declaration.trim_start().strip_prefix('%');
        let Some((name, rest)) = split_word(parameter.unwrap_or(declaration)) else { return };
        let Some((written, _)) = split_quoted(rest) else { return };
        let text = with_characters(written);
        if parameter.is_some() {
            self.parameters.entry(name.to_owned()).or_insert(text.into());
        } else if !self.entities.contains_key(name) {
            self.entities.insert(name.to_owned(), Entity { offset, text });
            self.order.push(name.to_owned());
        }
    }

    /// Reads `element name type default ...`. It is `None` if that is not what follows.
    fn attributes(&mut self, declaration: &str) -> Option<()> {
        let (element, mut rest) = split_word(declaration)?;
        while let Some((name, after)) = split_word(rest) {
            // No type holds a quote or a `#`, and every default starts with one.
            rest = &after[after.find(['"', '\'', '#'])?..];
            let is_first = self.declared.insert((element.to_owned(), name.to_owned()));
            if let Some(after) = rest.strip_prefix("#IMPLIED").or_else(|| rest.strip_prefix("#REQUIRED")) {
                rest = after;
                continue;
            }
            let value;
            (value, rest) = split_quoted(rest.strip_prefix("#FIXED").unwrap_or(rest))?;
            if is_first {
                let attribute = Attribute {
                    name: name.to_owned(),
                    value: value.replace('"', "&quot;").replace('\n', " "),
                };
                self.defaults.entry(element.to_owned()).or_default().push(attribute);
            }
        }
        Some(())
    }
}

fn split_word(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    (!text.is_empty()).then(|| text.split_at(text.find(char::is_whitespace).unwrap_or(text.len())))
}

/// Replaces the character references, which happens when an entity is declared: `&#38;#60;` becomes `&#60;`.
fn with_characters(written: &str) -> String {
    let mut pieces = written.split('&');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (c, rest) = piece
            .split_once(';')
            .and_then(|(name, rest)| Some((character(name)?, rest)))
            .unwrap_or(('&', piece));
        text.push(c);
        text.push_str(rest);
    }
    text
}
