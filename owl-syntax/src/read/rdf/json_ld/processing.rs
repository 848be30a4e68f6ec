//! From the value of `@context` to an active context (JSON-LD 1.1 API, section 4.1).
//!
//! A fault is reported at offset 0, and [`Processor::apply`] places it where the context is used.

use std::rc::Rc;

use foldhash::HashMap;
use relowl_budget::Budget;

use super::Loader;
use super::context::{Against, Context, Scoped, is_absolute};
use super::terms::{Definer, fault};
use crate::read::iri::resolve;
use crate::read::json::{Json, Member, Value};
use crate::read::rdf::check_shared_text;
use crate::read::{Pace, ReadError, Result, excerpt};

/// How deeply contexts may refer to other documents.
const MAX_REFERENCES: usize = 32;
/// How many contexts with terms may be in force at once. Each is a step in every look-up.
const MAX_LAYERS: usize = 1024;
/// How many results are kept. They are all dropped when there are more.
const MAX_CACHED: usize = 4096;

/// How a context comes to apply.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Scope {
    Embedded,
    /// It may redefine protected terms.
    Property,
    /// It does not propagate to nested nodes.
    Type,
}

/// A result, with what it was made from so that those addresses are not used again.
struct Cached {
    result: Rc<Context>,
    _inputs: (Rc<Context>, Rc<Scoped>),
}

pub(super) struct Processor<'a> {
    pub base: Rc<str>,
    load: &'a mut Loader<'a>,
    budget: &'a Budget,
    documents: HashMap<String, Rc<Scoped>>,
    cache: HashMap<(*const Context, *const Scoped, Scope), Cached>,
    /// How many documents are being processed, one inside the other.
    references: usize,
}

impl<'a> Processor<'a> {
    pub fn new(base: &str, load: &'a mut Loader<'a>, budget: &'a Budget) -> Self {
        let (documents, cache) = Default::default();
        Self { base: base.into(), load, budget, documents, cache, references: 0 }
    }

    /// The context with no terms.
    pub fn initial(&self) -> Context {
        Context { base: self.base.clone(), ..Context::default() }
    }

    pub fn embedded(&mut self, active: &Rc<Context>, local: &Json<'_>) -> Result<Rc<Context>> {
        self.process(active, local, &self.base.clone(), Scope::Embedded).map_err(|error| placed(error, local))
    }

    /// The context in which `user` is read, given that of a term.
    pub fn apply(
        &mut self,
        active: &Rc<Context>,
        scoped: &Rc<Scoped>,
        scope: Scope,
        user: &Json<'_>,
    ) -> Result<Rc<Context>> {
        self.cached(active, scoped, scope).map_err(|error| placed(error, user))
    }

    fn cached(&mut self, active: &Rc<Context>, scoped: &Rc<Scoped>, scope: Scope) -> Result<Rc<Context>> {
        let key = (Rc::as_ptr(active), Rc::as_ptr(scoped), scope);
        if let Some(cached) = self.cache.get(&key) {
            return Ok(cached.result.clone());
        }
        let result = self.process(active, &scoped.json, &scoped.base, scope)?;
        if self.cache.len() == MAX_CACHED {
            self.cache.clear();
        }
        self.cache.insert(key, Cached { result: result.clone(), _inputs: (active.clone(), scoped.clone()) });
        Ok(result)
    }

    fn process(
        &mut self,
        active: &Rc<Context>,
        local: &Json<'_>,
        base: &Rc<str>,
        scope: Scope,
    ) -> Result<Rc<Context>> {
        let mut result = active.clone();
        for item in local.items() {
            self.budget.check()?;
            result = match &item.value {
                Value::Null if result.has_protected && scope != Scope::Property => {
                    return Err(fault("a null context would clear protected terms"));
                }
                Value::Null => Rc::new(self.initial()),
                Value::String(reference) => {
                    let document = self.document(&resolve(base, reference))?;
                    if self.references == MAX_REFERENCES {
                        return Err(fault(format!(
                            "contexts refer to each other in a circle, or over {MAX_REFERENCES} deep"
                        )));
                    }
                    self.references += 1;
                    let inner = if scope == Scope::Type { Scope::Embedded } else { scope };
                    let processed = self.cached(&result, &document, inner)?;
                    self.references -= 1;
                    processed
                }
                Value::Object(members) => Rc::new(self.layer(&result, members, base, scope)?),
                _ => return Err(fault("a context is an object, an IRI or null")),
            };
        }
        let propagates = match local.get("@propagate").map(|json| &json.value) {
            Some(&Value::Boolean(propagates)) => propagates,
            Some(_) => return Err(fault("`@propagate` takes true or false")),
            None => scope != Scope::Type,
        };
        if !propagates && result.previous.is_none() {
            let previous = active.previous.as_ref().unwrap_or(active).clone();
            result = Rc::new(Context { previous: Some(previous), ..Context::after(&result) });
        }
        Ok(result)
    }

    fn layer(
        &mut self,
        active: &Rc<Context>,
        own: &[Member<'_>],
        base: &Rc<str>,
        scope: Scope,
    ) -> Result<Context> {
        let mut context = Context::after(active);
        if context.depth == MAX_LAYERS {
            return Err(fault(format!("more than {MAX_LAYERS} contexts are in force here")));
        }
        let imported = match own.iter().find(|member| member.key == "@import") {
            Some(import) => {
                let reference = import.value.as_str().ok_or_else(|| fault("`@import` takes an IRI"))?;
                Some(self.document(&resolve(base, reference))?)
            }
            None => None,
        };
        let imported = match &imported {
            Some(document) => document.json.members().filter(|_| document.json.get("@import").is_none()),
            None => Some(&[][..]),
        };
        let imported =
            imported.ok_or_else(|| fault("an imported context is one object, with no `@import`"))?;
        let entries: HashMap<&str, &Json<'_>> =
            imported.iter().chain(own).map(|member| (&*member.key, &member.value)).collect();
        let setting = |key: &str| match entries.get(key).map(|json| &json.value) {
            None => Ok(None),
            Some(Value::Null) => Ok(Some(None)),
            Some(Value::String(text)) => check_shared_text(text, 0).map(|()| Some(Some(&**text))),
            Some(_) => Err(fault(format!("`{key}` takes a string or null"))),
        };
        if let Some(iri) = setting("@base")?.filter(|_| self.references == 0) {
            context.base = iri.map(|iri| resolve(&context.base, iri)).unwrap_or_default().into();
            check_shared_text(&context.base, 0)?;
        }
        if let Some(iri) = setting("@vocab")? {
            let vocabulary =
                iri.and_then(|iri| context.expand(iri, Against::Either)).filter(|iri| is_absolute(iri));
            check_shared_text(vocabulary.as_deref().unwrap_or_default(), 0)?;
            context.vocabulary = vocabulary.map(Rc::from);
        }
        if let Some(language) = setting("@language")? {
            context.language = language.unwrap_or_default().into();
        }
        let mut definer = Definer::new(context, &entries, base, scope == Scope::Property);
        for member in imported.iter().chain(own) {
            definer.define(&member.key)?;
        }
        Ok(definer.context)
    }

    /// The `@context` of another document.
    fn document(&mut self, iri: &str) -> Result<Rc<Scoped>> {
        if let Some(document) = self.documents.get(iri) {
            return Ok(document.clone());
        }
        let loaded = (self.load)(iri)?;
        let json = Json::parse(&loaded.text, &mut Pace::new(self.budget)).map_err(|error| match error {
            ReadError::Syntax { offset, message, .. } => {
                let line = 1 + loaded.text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
                fault(format!("the context {} is not JSON: on its line {line}, {message}", loaded.name))
            }
            exhausted => exhausted,
        })?;
        let context = json
            .get("@context")
            .ok_or_else(|| fault(format!("{} has no `@context`", excerpt(&loaded.name))))?;
        let document = Rc::new(Scoped { json: context.to_static(), base: loaded.base.into() });
        self.documents.insert(iri.to_owned(), document.clone());
        Ok(document)
    }
}

fn placed(mut error: ReadError, place: &Json<'_>) -> ReadError {
    if let ReadError::Syntax { offset, .. } = &mut error {
        *offset = place.offset as usize;
    }
    error
}
