//! Node objects and their properties.

use std::rc::Rc;

use super::context::{Against, Context};
use super::processing::Scope;
use super::{Entry, Expander, Object, Place, entries, find};
use crate::model::Name;
use crate::read::json::{Json, Value};
use crate::read::scan::trim;
use crate::read::{Result, excerpt};

/// The node that is being read.
#[derive(Clone, Copy)]
struct Subject<'a> {
    name: Name,
    /// The context in which its types are read, which is the one before theirs.
    untyped: &'a Context,
    /// Whether its properties are inside `@reverse`.
    is_reversed: bool,
}

impl Expander<'_, '_> {
    pub(super) fn node(
        &mut self,
        context: &Rc<Context>,
        untyped: &Context,
        place: Place<'_>,
        all: &[Entry<'_>],
        line: u32,
    ) -> Result<Object> {
        let name = self.id(context, all)?.or(place.id).unwrap_or_else(|| self.sink.fresh());
        self.properties(context, Subject { name, untyped, is_reversed: false }, all)?;
        let is_of_graph =
            |entry: &Entry<'_>| ["@graph", "@id", "@index", "@context"].iter().any(|key| entry.is(key));
        Ok(Object {
            term: name.into(),
            line,
            is_graph: find(all, "@graph").is_some() && all.iter().all(is_of_graph),
        })
    }

    fn id(&mut self, context: &Rc<Context>, all: &[Entry<'_>]) -> Result<Option<Name>> {
        let mut found = None;
        for entry in all {
            let json = &entry.member.value;
            let mut names = Vec::new();
            // In JSON-LD-star an object here is a triple that is spoken of, which leaves the node anonymous.
            if entry.is("@id") && json.members().is_none() {
                let written = json.as_str().ok_or_else(|| json.error("`@id` takes a string"))?;
                self.check_single(context, json, false);
                names.extend(self.name(context, written, Against::Base));
            } else if entry.is("@nest") {
                let context = self.nested(context, entry)?;
                for nest in json.items() {
                    names.extend(self.id(&context, &entries(&context, nest.members().unwrap_or_default()))?);
                }
            }
            if names.into_iter().any(|name| *found.get_or_insert(name) != name) {
                return Err(json.error("this node already has another `@id`"));
            }
        }
        Ok(found)
    }

    /// The context inside a key that stands for `@nest`.
    fn nested(&mut self, context: &Rc<Context>, entry: &Entry<'_>) -> Result<Rc<Context>> {
        match context.get(&entry.member.key).and_then(|definition| definition.scoped.as_ref()) {
            Some(scoped) => self.contexts.apply(context, scoped, Scope::Property, &entry.member.value),
            None => Ok(context.clone()),
        }
    }

    fn properties(&mut self, context: &Rc<Context>, subject: Subject<'_>, all: &[Entry<'_>]) -> Result<()> {
        for entry in all {
            let json = &entry.member.value;
            if self.is_undefined(entry) {
                self.sink.damage(subject.name);
                continue;
            }
            match entry.expanded.as_deref() {
                Some(keyword) if subject.is_reversed && keyword.starts_with('@') && keyword != "@context" => {
                    return Err(json.error(format!("`@reverse` cannot hold `{keyword}`")));
                }
                Some("@type") => self.types(subject, json)?,
                Some("@graph" | "@included") => {
                    self.element(context, Place::default(), json, &mut Vec::new())?
                }
                Some("@reverse") => {
                    let members = json.members().ok_or_else(|| json.error("`@reverse` takes an object"))?;
                    let context = self.enter(context, None, Place::default(), json)?;
                    self.properties(
                        &context,
                        Subject { is_reversed: true, ..subject },
                        &entries(&context, members),
                    )?;
                }
                Some("@nest") => {
                    let context = self.nested(context, entry)?;
                    for nest in json.items() {
                        let members = nest.members().ok_or_else(|| nest.error("`@nest` takes objects"))?;
                        self.properties(&context, subject, &entries(&context, members))?;
                    }
                }
                Some("@value" | "@list" | "@set") => {
                    return Err(json.error("`@nest` holds only the properties of a node"));
                }
                Some(iri)
                    if !iri.starts_with('@') && (!json.is_null() || is_json(context, &entry.member.key)) =>
                {
                    let predicate = self.sink.iri(iri);
                    self.property(context, subject, &entry.member.key, predicate, json)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn types(&mut self, subject: Subject<'_>, json: &Json<'_>) -> Result<()> {
        for item in json.items() {
            let written = item.as_str().ok_or_else(|| item.error("`@type` takes strings"))?;
            self.check_single(subject.untyped, item, true);
            if let Some(class) = self.name(subject.untyped, written, Against::Either) {
                self.sink.add(subject.name, Name::TYPE, class, item.line);
            }
        }
        Ok(())
    }

    /// Reports a string that holds several names, as `"ex:Cat, ex:Dog"` does. It is read as one all the same.
    pub(super) fn check_single(&mut self, context: &Context, json: &Json<'_>, is_type: bool) {
        let written = trim(json.as_str().unwrap_or_default());
        let is_name =
            |word: &str| word.split_once(':').is_some_and(|(prefix, _)| context.get(prefix).is_some());
        let has_more = written.split([',', ' ']).skip(1).any(is_name) || written.contains(" http");
        if has_more || is_type && (written.contains(", ") || written.ends_with(',')) {
            self.leave_out(json, || {
                format!("`{}` is one name, where an array of several was meant", excerpt(written))
            });
        }
    }

    /// Steps 13.5 to 13.14.
    fn property(
        &mut self,
        context: &Rc<Context>,
        subject: Subject<'_>,
        key: &str,
        predicate: Name,
        json: &Json<'_>,
    ) -> Result<()> {
        let definition = context.get(key);
        let has = |container| definition.is_some_and(|definition| definition.has(container));
        let place = Place { property: Some(key), ..Place::default() };
        let (mut objects, lost) = (Vec::new(), self.lost_values);
        let is_keyed = ["@index", "@id", "@type"].into_iter().any(has);
        match (definition, &json.value) {
            _ if is_json(context, key) => {
                objects.push(Object { term: self.json_literal(json), line: json.line, is_graph: false });
            }
            (_, Value::Object(map)) if has("@language") => self.language_map(context, map, &mut objects)?,
            (Some(definition), Value::Object(map)) if is_keyed => {
                self.map(context, key, definition, map, &mut objects)?
            }
            _ if has("@list")
                && find(&entries(context, json.members().unwrap_or_default()), "@list").is_none() =>
            {
                objects.push(self.list(context, place, json)?);
            }
            _ => self.element(context, place, json, &mut objects)?,
        }
        if std::mem::replace(&mut self.lost_values, lost) > lost {
            self.sink.damage(subject.name);
        }
        let is_reverse = definition.is_some_and(|definition| definition.is_reverse) != subject.is_reversed;
        for Object { term, line, .. } in objects {
            let object = if has("@graph") && !is_keyed { self.sink.fresh().into() } else { term };
            if is_reverse {
                let node =
                    object.node().ok_or_else(|| json.error("a reverse property needs nodes, not values"))?;
                self.sink.add(node, predicate, subject.name, line);
            } else {
                self.sink.add(subject.name, predicate, object, line);
            }
        }
        Ok(())
    }
}

fn is_json(context: &Context, key: &str) -> bool {
    context.get(key).is_some_and(|definition| definition.coercion.as_deref() == Some("@json"))
}
