//! The definitions of terms (JSON-LD 1.1 API, section 4.2).

use std::rc::Rc;

use foldhash::HashMap;

use super::context::{
    Against, Context, Definition, KEYWORDS, Scoped, is_absolute, looks_like_keyword, split_compact,
};
use crate::read::json::{Json, Value};
use crate::read::rdf::check_shared_text;
use crate::read::{ReadError, Result, excerpt};

/// How many terms may wait on each other's definitions.
const MAX_CHAIN: usize = 256;

const CONTAINERS: [&str; 7] = ["@graph", "@id", "@index", "@language", "@list", "@set", "@type"];

pub(super) fn fault(message: impl Into<String>) -> ReadError {
    ReadError::syntax(0, message)
}

/// Adds the terms of one local context, each after those that it is written with.
pub(super) struct Definer<'a> {
    pub context: Context,
    entries: &'a HashMap<&'a str, &'a Json<'a>>,
    base: &'a Rc<str>,
    overrides_protected: bool,
    /// The terms that have been started, and whether each is finished.
    started: HashMap<&'a str, bool>,
    depth: usize,
}

impl<'a> Definer<'a> {
    pub fn new(
        context: Context,
        entries: &'a HashMap<&'a str, &'a Json<'a>>,
        base: &'a Rc<str>,
        overrides_protected: bool,
    ) -> Self {
        Self { context, entries, base, overrides_protected, started: HashMap::default(), depth: 0 }
    }

    /// Defines a term, if the local context has it and that has not been done.
    pub fn define(&mut self, term: &str) -> Result<()> {
        let Some((&term, &json)) = self.entries.get_key_value(term) else { return Ok(()) };
        if looks_like_keyword(term) || self.started.get(term) == Some(&true) {
            return Ok(());
        }
        let complain = |problem: &str| fault(format!("in a context, the term `{}` {problem}", excerpt(term)));
        if self.started.insert(term, false).is_some() || self.depth == MAX_CHAIN {
            return Err(complain(&format!("depends on itself, or on over {MAX_CHAIN} others in a row")));
        }
        self.depth += 1;
        let definition = self.definition(term, json)?.map_err(complain)?;
        self.depth -= 1;
        self.started.insert(term, true);
        match (self.context.get(term), definition) {
            (Some(old), Some(new)) if old.is_protected && !self.overrides_protected => {
                return if old.means_the_same(&new) {
                    Ok(())
                } else {
                    Err(complain("is protected, and cannot be redefined"))
                };
            }
            (_, Some(new)) => {
                self.context.has_protected |= new.is_protected;
                self.context.terms.insert(term.into(), Rc::new(new));
            }
            (_, None) => {}
        }
        Ok(())
    }

    /// `None` for a definition that is to be passed over. The inner error says what is wrong with the term.
    fn definition(
        &mut self,
        term: &str,
        json: &Json<'_>,
    ) -> Result<std::result::Result<Option<Definition>, &'static str>> {
        let is_simple = match json.value {
            Value::Null | Value::String(_) => true,
            Value::Object(_) => false,
            _ => return Ok(Err("needs an IRI, an object or null")),
        };
        let known = [
            "@id",
            "@reverse",
            "@container",
            "@context",
            "@direction",
            "@index",
            "@language",
            "@nest",
            "@prefix",
            "@protected",
            "@type",
        ];
        if json.members().is_some_and(|members| members.iter().any(|member| !known.contains(&&*member.key))) {
            return Ok(Err("has a key that no definition takes"));
        }
        let is_true = |json: &Json<'_>| json.value == Value::Boolean(true);
        let mut definition = Definition {
            is_reverse: json.get("@reverse").is_some(),
            is_prefix: json.get("@prefix").is_some_and(is_true),
            is_protected: json
                .get("@protected")
                .or(self.entries.get("@protected").copied())
                .is_some_and(is_true),
            index: json.get("@index").and_then(Json::as_str).map(str::to_owned),
            scoped: json
                .get("@context")
                .map(|json| Rc::new(Scoped { json: json.to_static(), base: self.base.clone() })),
            ..Definition::default()
        };
        if let Some(coercion) = json.get("@type") {
            definition.coercion = self.expand(coercion.as_str().unwrap_or_default())?;
            let is_valid = |iri: &str| is_absolute(iri) || ["@id", "@vocab", "@json", "@none"].contains(&iri);
            if coercion.as_str().is_none() || !definition.coercion.as_deref().is_some_and(is_valid) {
                return Ok(Err("has a `@type` that is no IRI"));
            }
        } else if let Some(language) = json.get("@language") {
            let language = language.as_str().unwrap_or_default();
            check_shared_text(language, 0)?;
            definition.language = Some(language.to_owned());
        }
        for container in json.get("@container").filter(|json| !json.is_null()).map_or(&[][..], Json::items) {
            let Some(&container) = CONTAINERS.iter().find(|&&known| container.as_str() == Some(known)) else {
                return Ok(Err("has an unknown `@container`"));
            };
            definition.containers.push(container);
        }
        definition.containers.sort_unstable();
        if definition.has("@type") {
            definition.coercion.get_or_insert_with(|| "@id".to_owned());
        }
        let id = if is_simple { Some(json) } else { json.get("@reverse").or(json.get("@id")) };
        let iri = match id.map(|id| &id.value) {
            Some(Value::Null) => return Ok(Ok(Some(definition))),
            Some(Value::String(id)) if looks_like_keyword(id) && !KEYWORDS.contains(&&**id) => {
                return Ok(Ok(None));
            }
            Some(Value::String(id)) if id != term => self.expand(id)?,
            None | Some(Value::String(_)) => self.own_iri(term)?,
            Some(_) => return Ok(Err("needs a string for its IRI")),
        };
        let Some(iri) = iri.filter(|iri| is_absolute(iri) || iri.starts_with('@') && iri != "@context")
        else {
            return Ok(Err("has no absolute IRI"));
        };
        check_shared_text(&iri, 0)?;
        let ends_as_namespace = iri.ends_with([':', '/', '?', '#', '[', ']', '@']) || iri.starts_with("_:");
        definition.is_prefix |= is_simple && ends_as_namespace && !term.contains([':', '/']);
        Ok(Ok(Some(Definition { iri: Some(iri), ..definition })))
    }

    /// The IRI of a term whose definition gives none.
    fn own_iri(&mut self, term: &str) -> Result<Option<String>> {
        if let Some((prefix, suffix)) = split_compact(term) {
            self.define(prefix)?;
            if let Some(namespace) = self.context.get(prefix).and_then(|definition| definition.iri.as_deref())
            {
                return Ok(Some([namespace, suffix].concat()));
            }
        }
        Ok(match &self.context.vocabulary {
            Some(vocabulary) if !is_absolute(term) => Some([vocabulary, term].concat()),
            _ => Some(term.to_owned()),
        })
    }

    fn expand(&mut self, written: &str) -> Result<Option<String>> {
        self.define(written)?;
        if let Some((prefix, _)) = split_compact(written) {
            self.define(prefix)?;
        }
        Ok(self.context.expand(written, Against::Vocabulary).map(Into::into))
    }
}
