//! Active contexts, and the expansion of IRIs in them (JSON-LD 1.1 API, section 5.2).
//!
//! A context holds only the terms that it adds to the one before it. So a small local context costs little,
//! however large the document's own is.

use std::borrow::Cow;
use std::rc::Rc;

use foldhash::HashMap;

use crate::read::iri::{has_scheme, resolve};
use crate::read::json::Json;
use crate::read::scan::trim;

#[rustfmt::skip]
pub(super) const KEYWORDS: [&str; 23] = [
    "@id", "@type", "@value", "@language", "@graph", "@list", "@context", "@base", "@container", "@direction",
    "@import", "@included", "@index", "@json", "@nest", "@none", "@prefix", "@propagate", "@protected", "@reverse",
    "@set", "@version", "@vocab",
];

#[derive(Default)]
pub(super) struct Context {
    pub terms: HashMap<Box<str>, Rc<Definition>>,
    /// Where the other terms are.
    pub parent: Option<Rc<Context>>,
    /// How many parents there are.
    pub depth: usize,
    pub base: Rc<str>,
    pub vocabulary: Option<Rc<str>>,
    pub language: Rc<str>,
    /// What a new node goes back to, if this context does not propagate.
    pub previous: Option<Rc<Context>>,
    pub has_protected: bool,
}

#[derive(Default)]
pub(super) struct Definition {
    /// An IRI or a keyword. `None` for a term that is to be ignored.
    pub iri: Option<String>,
    pub is_reverse: bool,
    pub is_prefix: bool,
    pub is_protected: bool,
    /// A datatype, or `@id`, `@vocab`, `@json` or `@none`.
    pub coercion: Option<String>,
    /// It is empty to override the default with none.
    pub language: Option<String>,
    pub containers: Vec<&'static str>,
    /// The property that the keys of an index map are values of.
    pub index: Option<String>,
    pub scoped: Option<Rc<Scoped>>,
}

/// A context that is kept to be processed where it applies.
pub(super) struct Scoped {
    pub json: Json<'static>,
    /// The IRI of the document that has it.
    pub base: Rc<str>,
}

/// What a relative IRI is relative to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Against {
    Base,
    Vocabulary,
    /// The vocabulary if there is one.
    Either,
}

impl Definition {
    pub fn has(&self, container: &str) -> bool {
        self.containers.contains(&container)
    }

    pub fn means_the_same(&self, other: &Self) -> bool {
        (
            &self.iri,
            self.is_reverse,
            self.is_prefix,
            &self.coercion,
            &self.language,
            &self.containers,
            &self.index,
        ) == (
            &other.iri,
            other.is_reverse,
            other.is_prefix,
            &other.coercion,
            &other.language,
            &other.containers,
            &other.index,
        ) && self.scoped.as_ref().map(|scoped| &scoped.json)
            == other.scoped.as_ref().map(|scoped| &scoped.json)
    }
}

impl Context {
    /// A context that means the same as `parent`, to be added to.
    pub fn after(parent: &Rc<Self>) -> Self {
        let nearest = if parent.terms.is_empty() { parent.parent.clone() } else { Some(parent.clone()) };
        Self {
            terms: HashMap::default(),
            depth: nearest.as_ref().map_or(0, |nearest| nearest.depth + 1),
            parent: nearest,
            base: parent.base.clone(),
            vocabulary: parent.vocabulary.clone(),
            language: parent.language.clone(),
            previous: parent.previous.clone(),
            has_protected: parent.has_protected,
        }
    }

    pub fn get(&self, term: &str) -> Option<&Rc<Definition>> {
        std::iter::successors(Some(self), |context| context.parent.as_deref())
            .find_map(|context| context.terms.get(term))
    }

    /// An IRI, a blank node's label or a keyword. `None` for what is to be ignored.
    pub fn expand<'a>(&'a self, written: &'a str, against: Against) -> Option<Cow<'a, str>> {
        let written = trim(written);
        if looks_like_keyword(written) {
            return KEYWORDS.contains(&written).then_some(written.into());
        }
        if let Some(definition) = self.get(written)
            && (against != Against::Base || definition.iri.as_ref().is_some_and(|iri| iri.starts_with('@')))
        {
            return definition.iri.as_deref().map(Into::into);
        }
        if let Some((prefix, suffix)) = split_compact(written) {
            let namespace = self.get(prefix).filter(|definition| definition.is_prefix);
            if let Some(namespace) = namespace.and_then(|definition| definition.iri.as_deref()) {
                return Some([namespace, suffix].concat().into());
            }
        }
        Some(match &self.vocabulary {
            _ if is_absolute(written) => written.into(),
            Some(vocabulary) if against != Against::Base => [vocabulary, written].concat().into(),
            _ if against == Against::Vocabulary => written.into(),
            _ => resolve(&self.base, written),
        })
    }
}

pub(super) fn looks_like_keyword(word: &str) -> bool {
    word.strip_prefix('@')
        .is_some_and(|rest| !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_alphabetic()))
}

/// Whether it is an IRI with a scheme, or the label of a blank node.
pub(super) fn is_absolute(iri: &str) -> bool {
    has_scheme(iri) || iri.starts_with("_:")
}

/// The prefix and suffix of what may be a compact IRI.
pub(super) fn split_compact(written: &str) -> Option<(&str, &str)> {
    written
        .split_once(':')
        .filter(|(prefix, suffix)| !matches!(*prefix, "" | "_") && !suffix.starts_with("//"))
}
