//! JSON-LD 1.1. It is expanded straight into triples, and all graphs are read as one.

mod context;
mod maps;
mod nodes;
mod processing;
mod terms;
mod values;

use std::borrow::Cow;
use std::rc::Rc;

use context::{Against, Context, Definition, KEYWORDS};
use processing::{Processor, Scope};

use super::Sink;
use super::graph::Term;
use crate::model::{Name, Source};
use crate::read::json::{Json, Member, Value};
use crate::read::{ReadError, Result, excerpt};

/// Gives the document that has the context with an IRI. The offset of an error does not matter.
pub(crate) type Loader<'a> = dyn FnMut(&str) -> Result<Loaded> + 'a;

pub(crate) struct Loaded {
    pub text: String,
    pub base: String,
    /// What to call it in a message.
    pub name: String,
}

pub(crate) fn read(text: &str, base: &str, mut sink: Sink<'_>, load: &mut Loader<'_>) -> Result<()> {
    let json = Json::parse(text, &mut sink.pace)?;
    let load = &mut |iri: &str| load(iri);
    let contexts = Processor::new(base, load, sink.pace.budget);
    let initial = Rc::new(contexts.initial());
    let mut expander = Expander { sink, contexts, left_out: None, lost_values: 0 };
    expander.element(&initial, Place::default(), &json, &mut Vec::new())?;
    let Expander { mut sink, left_out, .. } = expander;
    if let Some(LeftOut { message, offset, line }) = left_out {
        if sink.count() == 0 {
            return Err(ReadError::syntax(offset, message).with_help("this may be plain JSON, not JSON-LD"));
        }
        let source = Source { document: sink.document, line };
        sink.ontology.skip("undefined-term", format!("{message}; it and any like it were left out"), source);
    }
    declare_prefixes(&json, &mut sink);
    sink.finish();
    Ok(())
}

/// Those of the outermost context, for messages to use.
fn declare_prefixes(json: &Json<'_>, sink: &mut Sink<'_>) {
    for context in json.get("@context").map_or(&[][..], Json::items) {
        for Member { key, value } in context.members().unwrap_or_default() {
            if let Some(namespace) =
                value.as_str().filter(|iri| iri.ends_with(['#', '/']) && !key.starts_with('@'))
            {
                sink.declare_prefix(key, namespace);
            }
        }
    }
}

struct Expander<'a, 's> {
    sink: Sink<'s>,
    contexts: Processor<'a>,
    /// The first thing that was.
    left_out: Option<LeftOut>,
    /// How many values of the properties that are being read have been left out.
    lost_values: usize,
}

struct LeftOut {
    message: String,
    offset: usize,
    line: u32,
}

/// Where an element stands.
#[derive(Clone, Copy, Default)]
struct Place<'a> {
    /// The key that it is a value of. `None` in a graph, where a value or a list says nothing.
    property: Option<&'a str>,
    /// Whether it is a value in a map, which keeps the context of the node around it.
    is_in_map: bool,
    /// Whether an array is a list here.
    is_in_list: bool,
    /// The name that a map of identifiers gives it.
    id: Option<Name>,
}

/// What an element has become.
#[derive(Clone, Copy)]
struct Object {
    term: Term,
    line: u32,
    is_graph: bool,
}

/// A member of an object, with what its key means.
struct Entry<'a> {
    /// `None` if a context says to ignore it.
    expanded: Option<Cow<'a, str>>,
    member: &'a Member<'a>,
}

impl Entry<'_> {
    fn is(&self, keyword: &str) -> bool {
        self.expanded.as_deref() == Some(keyword)
    }
}

fn entries<'a>(context: &'a Context, members: &'a [Member<'a>]) -> Vec<Entry<'a>> {
    members
        .iter()
        .map(|member| Entry { expanded: context.expand(&member.key, Against::Vocabulary), member })
        .collect()
}

fn find<'a>(entries: &[Entry<'a>], keyword: &str) -> Option<&'a Json<'a>> {
    entries.iter().find(|entry| entry.is(keyword)).map(|entry| &entry.member.value)
}

impl Expander<'_, '_> {
    /// The Expansion algorithm (section 5.1). It adds the triples inside `json`, and pushes what `json` is.
    fn element(
        &mut self,
        context: &Rc<Context>,
        place: Place<'_>,
        json: &Json<'_>,
        out: &mut Vec<Object>,
    ) -> Result<()> {
        self.sink.pace.step()?;
        let definition = place.property.and_then(|property| context.get(property));
        match (&json.value, place.property) {
            (Value::Array(items), _) => {
                for item in items {
                    if place.is_in_list && matches!(item.value, Value::Array(_)) {
                        out.push(self.list(context, place, item)?);
                    } else {
                        self.element(context, place, item, out)?;
                    }
                }
            }
            (Value::Object(members), _) => {
                let context = self.enter(context, definition.map(|term| &**term), place, json)?;
                self.object(&context, place, json, members, out)?;
            }
            (Value::Null, _) | (_, None) => {}
            (_, Some(property)) => {
                let context = match definition.and_then(|definition| definition.scoped.as_ref()) {
                    Some(scoped) => &self.contexts.apply(context, scoped, Scope::Property, json)?,
                    None => context,
                };
                let term = self.scalar(context, property, json);
                out.extend(term.map(|term| Object { term, line: json.line, is_graph: false }));
            }
        }
        Ok(())
    }

    /// The context of an object, but for those of its types (steps 7 to 9).
    fn enter(
        &mut self,
        around: &Rc<Context>,
        property: Option<&Definition>,
        place: Place<'_>,
        json: &Json<'_>,
    ) -> Result<Rc<Context>> {
        let mut context = around.clone();
        if let Some(previous) = around.previous.as_ref().filter(|_| !place.is_in_map) {
            let entries = entries(around, json.members().unwrap_or_default());
            let is_reference = matches!(&entries[..], [only] if only.is("@id"));
            if !is_reference && find(&entries, "@value").is_none() {
                context = previous.clone();
            }
        }
        if let Some(scoped) = property.and_then(|definition| definition.scoped.as_ref()) {
            context = self.contexts.apply(&context, scoped, Scope::Property, json)?;
        }
        for local in json.members().unwrap_or_default().iter().filter(|member| member.key == "@context") {
            context = self.contexts.embedded(&context, &local.value)?;
        }
        Ok(context)
    }

    fn object(
        &mut self,
        untyped: &Rc<Context>,
        place: Place<'_>,
        json: &Json<'_>,
        members: &[Member<'_>],
        out: &mut Vec<Object>,
    ) -> Result<()> {
        let mut context = untyped.clone();
        let mut all = entries(untyped, members);
        for entry in all.iter().filter(|entry| entry.is("@type")) {
            let mut types: Vec<&str> = entry.member.value.items().iter().filter_map(Json::as_str).collect();
            types.sort_unstable();
            for scoped in types.into_iter().filter_map(|name| untyped.get(name)?.scoped.as_ref()) {
                context = self.contexts.apply(&context, scoped, Scope::Type, json)?;
            }
        }
        if !Rc::ptr_eq(&context, untyped) {
            all = entries(&context, members);
        }
        if let Some(value) = find(&all, "@value") {
            let term = self.value(untyped, &all, value)?.filter(|_| place.property.is_some());
            out.extend(term.map(|term| Object { term, line: json.line, is_graph: false }));
            return Ok(());
        }
        let (list, set) = (find(&all, "@list"), find(&all, "@set"));
        if list.is_none() && set.is_none() {
            // A language alone is dropped as a value that is null.
            if !matches!(&all[..], [only] if only.is("@language")) {
                out.push(self.node(&context, untyped, place, &all, json.line)?);
            }
            return Ok(());
        }
        self.admits(&all, &["@index", if list.is_some() { "@list" } else { "@set" }], "a list or a set")?;
        let inside = Place { is_in_map: false, ..place };
        match (list, set) {
            (Some(list), _) if place.property.is_none() => {
                self.leave_out(list, || "this list is the value of no property".to_owned())
            }
            (Some(list), _) => out.push(self.list(&context, inside, list)?),
            (None, set) => self.element(&context, inside, set.unwrap_or(json), out)?,
        }
        Ok(())
    }

    fn list(&mut self, context: &Rc<Context>, place: Place<'_>, json: &Json<'_>) -> Result<Object> {
        let (mut items, lost) = (Vec::new(), self.lost_values);
        self.element(context, Place { is_in_list: true, id: None, ..place }, json, &mut items)?;
        // A shorter enumeration would say more. With a blank node among its values, it is not read.
        if self.lost_values > lost {
            items.push(Object { term: self.sink.fresh().into(), line: json.line, is_graph: false });
        }
        let head = self.sink.list(items.into_iter().map(|item| (item.term, item.line)));
        Ok(Object { term: head.into(), line: json.line, is_graph: false })
    }

    /// Refuses the keywords and properties that are not among `allowed`, and tells whether no key is undefined.
    fn admits(&mut self, entries: &[Entry<'_>], allowed: &[&str], what: &str) -> Result<bool> {
        let mut is_whole = true;
        for entry in entries {
            match entry.expanded.as_deref() {
                _ if self.is_undefined(entry) => is_whole = false,
                Some(key) if key != "@context" && !allowed.contains(&key) => {
                    return Err(entry
                        .member
                        .value
                        .error(format!("{what} cannot have `{}`", excerpt(&entry.member.key))));
                }
                _ => {}
            }
        }
        Ok(is_whole)
    }

    /// Tells, and reports, whether a key is dropped though no context asks for that.
    fn is_undefined(&mut self, Entry { expanded, member }: &Entry<'_>) -> bool {
        let is_undefined = match expanded.as_deref() {
            Some(iri) => !KEYWORDS.contains(&iri) && !crate::read::iri::has_scheme(iri),
            // Other words that start with `@` serve as comments.
            None => {
                member.key.starts_with('@')
                    && KEYWORDS
                        .iter()
                        .any(|keyword| strsim::osa_distance(keyword, &member.key.to_lowercase()) <= 1)
            }
        };
        if is_undefined && !member.value.is_null() {
            self.leave_out(&member.value, || {
                format!("no @context defines the key `{}`", excerpt(&member.key))
            });
        }
        is_undefined && !member.value.is_null()
    }

    fn leave_out(&mut self, json: &Json<'_>, message: impl FnOnce() -> String) {
        self.left_out.get_or_insert_with(|| LeftOut {
            message: message(),
            offset: json.offset as usize,
            line: json.line,
        });
    }

    /// The node that an identifier, a type or a term stands for.
    fn name(&mut self, context: &Context, written: &str, against: Against) -> Option<Name> {
        let iri = context.expand(written, against)?;
        Some(match iri.strip_prefix("_:") {
            Some(label) => self.sink.labelled(label),
            None => self.sink.iri(&iri),
        })
    }
}
