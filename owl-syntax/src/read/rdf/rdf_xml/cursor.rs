//! XML as a sequence of tags and text, with entities replaced and namespaces in scope.

use std::borrow::Cow;

use foldhash::HashMap;
use quick_xml::Reader;
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;

use crate::model::Name;
use crate::read::rdf::recent::Recent;
use crate::read::rdf::{Sink, check_shared_text};
use crate::read::scan::is_blank;
use crate::read::xml::Prolog;
use crate::read::{ReadError, Result, excerpt};

pub(super) enum Item<'a> {
    /// A start tag with its name as written. Its attributes are in [`Cursor::attributes`].
    Start(&'a str),
    End,
    Text(Cow<'a, str>),
    /// A comment or a processing instruction, as written.
    Aside(&'a str),
    EndOfFile,
}

pub(super) struct Cursor<'a> {
    text: &'a str,
    prolog: Prolog,
    reader: Reader<&'a [u8]>,
    /// Where the latest item starts.
    pub offset: usize,
    /// An offset, and its line.
    counted: (usize, u32),
    /// The names and values of the latest start tag as written, but for its namespace declarations.
    pub attributes: Vec<(&'a str, &'a str)>,
    /// How many elements are open.
    pub depth: usize,
    /// Whether the latest start tag ended in `/>`.
    closes_itself: bool,
    namespaces: HashMap<&'a str, Cow<'a, str>>,
    /// For each declaration in scope: the depth of its element, its prefix, and the namespace that it hides.
    hidden: Vec<(usize, &'a str, Option<Cow<'a, str>>)>,
    recent: Recent<'a>,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        let prolog = Prolog::read(text)?;
        Ok(Self {
            text,
            reader: Reader::from_str(&text[prolog.root..]),
            prolog,
            offset: 0,
            counted: (0, 1),
            attributes: Vec::new(),
            depth: 0,
            closes_itself: false,
            namespaces: HashMap::default(),
            hidden: Vec::new(),
            recent: Recent::new(),
        })
    }

    /// The next item. White space between tags is passed over unless `keeps_space`.
    pub fn next(&mut self, keeps_space: bool) -> Result<Item<'a>> {
        if std::mem::take(&mut self.closes_itself) {
            return Ok(self.end());
        }
        self.reader.config_mut().trim_text_start = !keeps_space;
        let before = self.position();
        let event = self.reader.read_event().map_err(|error| {
            let offset = self.prolog.root + self.reader.error_position() as usize;
            ReadError::syntax(offset, excerpt(&error.to_string()))
        })?;
        let written = self.text.get(before..self.position()).unwrap_or_default();
        let written = if keeps_space { written } else { written.trim_ascii_start() };
        self.offset = self.position() - written.len();
        Ok(match event {
            Event::Start(ref tag) | Event::Empty(ref tag) => {
                self.closes_itself = matches!(event, Event::Empty(_));
                self.start(&written[1..][..tag.len()], tag.name().as_ref().len())?
            }
            Event::End(_) => self.end(),
            Event::Text(_) => Item::Text(self.prolog.unescape(written, self.offset)?),
            Event::CData(data) => Item::Text(written["<![CDATA[".len()..][..data.len()].into()),
            Event::Comment(_) | Event::PI(_) => Item::Aside(written),
            Event::Eof => Item::EndOfFile,
            Event::Decl(_) | Event::DocType(_) => return Err(self.error("a second document starts here")),
        })
    }

    fn start(&mut self, inside: &'a str, name_length: usize) -> Result<Item<'a>> {
        self.depth += 1;
        self.attributes.clear();
        let within = |part: &[u8]| &inside[part.as_ptr().addr() - inside.as_ptr().addr()..][..part.len()];
        for attribute in Attributes::new(inside, name_length).with_checks(false) {
            let attribute = attribute.map_err(|_| {
                self.error("this tag is malformed").with_help("write each attribute as name=\"value\"")
            })?;
            let (name, value) = (within(attribute.key.0), within(&attribute.value));
            match name.strip_prefix("xmlns") {
                Some("") => self.declare("", value)?,
                Some(rest) if rest.starts_with(':') => self.declare(&rest[1..], value)?,
                _ => self.attributes.push((name, value)),
            }
        }
        Ok(Item::Start(&inside[..name_length]))
    }

    fn declare(&mut self, prefix: &'a str, namespace: &'a str) -> Result<()> {
        let namespace = self.value(namespace.trim_ascii())?;
        check_shared_text(&namespace, self.offset)?;
        let hidden = self.namespaces.insert(prefix, namespace);
        self.hidden.push((self.depth, prefix, hidden));
        self.recent.forget();
        Ok(())
    }

    fn end(&mut self) -> Item<'a> {
        while let Some((_, prefix, hidden)) = self.hidden.pop_if(|entry| entry.0 == self.depth) {
            match hidden {
                Some(namespace) => self.namespaces.insert(prefix, namespace),
                None => self.namespaces.remove(prefix),
            };
            self.recent.forget();
        }
        self.depth -= 1;
        Item::End
    }

    /// What an attribute's value stands for.
    pub fn value(&self, written: &'a str) -> Result<Cow<'a, str>> {
        if memchr::memchr3(b'&', b'\n', b'\t', written.as_bytes()).is_none() {
            return Ok(written.into());
        }
        Ok(self.prolog.unescape(&written.replace(['\n', '\t'], " "), self.offset)?.into_owned().into())
    }

    /// The namespace of a prefix; the empty prefix has the default one.
    pub fn namespace(&self, prefix: &str) -> Option<&str> {
        self.namespaces.get(prefix).map(|namespace| &**namespace)
    }

    /// The prefixes in scope with their namespaces, in the order of their declarations.
    pub fn prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.hidden.iter().map(|entry| (entry.1, &*self.namespaces[entry.1]))
    }

    /// The IRI that the name of an element, or the prefixed name of an attribute, stands for.
    #[inline]
    pub fn expand(&mut self, written: &'a str, sink: &mut Sink<'_>) -> Result<Name> {
        self.recent.get_or(written, || {
            let is_stray =
                |c: &char| is_blank(*c) || c.is_ascii_punctuation() && !matches!(c, '_' | '-' | '.' | ':');
            if let Some(stray) = written.chars().find(is_stray) {
                let message = format!("an XML name cannot hold {stray:?}, as `{}` does", excerpt(written));
                return Err(ReadError::syntax(self.offset, message));
            }
            let (prefix, local) = written.split_once(':').unwrap_or(("", written));
            let namespace = self.namespaces.get(prefix).filter(|namespace| !namespace.is_empty());
            let namespace = namespace.ok_or_else(|| {
                let attribute =
                    if prefix.is_empty() { "xmlns" } else { &format!("xmlns:{}", excerpt(prefix)) };
                ReadError::syntax(self.offset, format!("`{}` is in no namespace", excerpt(written)))
                    .with_help(format!("add {attribute}=\"...\" to the root element"))
            })?;
            Ok(sink.iri(&[namespace, local].concat()))
        })
    }

    /// The line of the latest item.
    pub fn line(&mut self) -> u32 {
        let passed = &self.text.as_bytes()[self.counted.0..self.offset];
        self.counted = (self.offset, self.counted.1 + memchr::memchr_iter(b'\n', passed).count() as u32);
        self.counted.1
    }

    pub fn error(&self, message: impl Into<String>) -> ReadError {
        ReadError::syntax(self.offset, message)
    }

    pub fn cut_short(&self) -> ReadError {
        ReadError::expected(self.offset, "an end tag", None)
    }

    fn position(&self) -> usize {
        self.prolog.root + self.reader.buffer_position() as usize
    }
}
