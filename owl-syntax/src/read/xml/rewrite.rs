//! Writes out what a DOCTYPE adds to the elements of a document, and keeps its lines as they are.

use foldhash::HashSet;

use super::doctype::Doctype;
use super::{Prolog, attributes, grows_too_much, markup_length, references, room_to_grow};
use crate::read::Result;

/// The document with its default attributes and the entities that stand for elements, if it declares any.
///
/// Other entities are replaced as values are read, which needs no copy of the document.
pub(crate) fn written_out(text: &str) -> Result<Option<String>> {
    let doctype = Doctype::read(text)?;
    if doctype.defaults.is_empty() && !doctype.entities.values().any(|entity| entity.text.contains('<')) {
        return Ok(None);
    }
    let prolog = Prolog::new(text, &doctype)?;
    let (before, body) = text.split_at(doctype.root);
    let mut writer = Writer {
        doctype: &doctype,
        prolog: &prolog,
        out: before.to_owned(),
        most: text.len() + room_to_grow(text),
    };
    writer.content(body)?;
    // The defaults may hold references.
    prolog.check_references(&writer.out)?;
    Ok(Some(writer.out))
}

struct Writer<'a> {
    doctype: &'a Doctype,
    prolog: &'a Prolog,
    out: String,
    most: usize,
}

impl Writer<'_> {
    /// The prolog has bounded the depth of this recursion.
    fn content(&mut self, mut text: &str) -> Result<()> {
        while let Some(start) = text.find(['<', '&']) {
            self.out.push_str(&text[..start]);
            text = &text[start..];
            let past = |end: &str| text.find(end).map_or(text.len(), |at| at + end.len());
            let length = match text.as_bytes() {
                [b'&', ..] => self.reference(text)?,
                [_, b'!', b'[', ..] => self.copy(&text[..past("]]>")]),
                [_, b'!', ..] => self.copy(&text[..past("-->")]),
                [_, b'?', ..] => self.copy(&text[..past("?>")]),
                _ => self.tag(&text[..markup_length(text).unwrap_or(text.len())]),
            };
            text = &text[length..];
            if self.out.len() > self.most {
                return Err(grows_too_much(self.doctype.root));
            }
        }
        self.out.push_str(text);
        Ok(())
    }

    fn reference(&mut self, text: &str) -> Result<usize> {
        let written = &text[..text[1..].find([';', '&', '<']).map_or(1, |at| at + 2)];
        let has_markup =
            |name: &str| self.prolog.entities.get(name).is_some_and(|entity| entity.text.contains('<'));
        match references(written).next().filter(|(_, name)| has_markup(name)) {
            Some((_, name)) => {
                self.content(&self.doctype.entities[name].text.replace('\n', " ")).map(|()| written.len())
            }
            None => Ok(self.copy("&")),
        }
    }

    fn tag(&mut self, tag: &str) -> usize {
        let (opening, rest) =
            tag.split_at(tag.find(|c: char| c.is_whitespace() || c == '/' || c == '>').unwrap_or(tag.len()));
        self.out.push_str(opening);
        if let Some(defaults) = self.doctype.defaults.get(&opening[1..]) {
            let given: HashSet<&str> = attributes(rest).map(|(name, _)| name).collect();
            for default in defaults.iter().filter(|default| !given.contains(&*default.name)) {
                self.out.extend([" ", &default.name, "=\"", &default.value, "\""]);
            }
        }
        self.out.push_str(rest);
        tag.len()
    }

    fn copy(&mut self, text: &str) -> usize {
        self.out.push_str(text);
        text.len()
    }
}
