//! Values that are grouped under languages, indexes, identifiers or types (steps 13.7 and 13.8).

use std::rc::Rc;

use super::context::{Against, Context, Definition};
use super::processing::Scope;
use super::{Expander, Object, Place};
use crate::model::Name;
use crate::read::Result;
use crate::read::iri::has_scheme;
use crate::read::json::{Json, Member, Value};

impl Expander<'_, '_> {
    pub(super) fn language_map(
        &mut self,
        context: &Context,
        map: &[Member<'_>],
        out: &mut Vec<Object>,
    ) -> Result<()> {
        for Member { key, value } in map {
            let language = if is_none(context, key) { "" } else { key };
            for item in value.items().iter().filter(|item| !item.is_null()) {
                let text = item.as_str().ok_or_else(|| item.error("a language map holds only strings"))?;
                out.push(Object { term: self.sink.text(text, language), line: item.line, is_graph: false });
            }
        }
        Ok(())
    }

    pub(super) fn map(
        &mut self,
        context: &Rc<Context>,
        property: &str,
        definition: &Definition,
        map: &[Member<'_>],
        out: &mut Vec<Object>,
    ) -> Result<()> {
        let (has_ids, has_types) = (definition.has("@id"), definition.has("@type"));
        let around = context.previous.as_ref().filter(|_| has_ids || has_types).unwrap_or(context);
        for Member { key, value } in map {
            let inside = match around.get(key).and_then(|term| term.scoped.as_ref()).filter(|_| has_types) {
                Some(scoped) => self.contexts.apply(around, scoped, Scope::Type, value)?,
                None => around.clone(),
            };
            let is_given = !is_none(context, key);
            let id = if has_ids && is_given { self.name(context, key, Against::Base) } else { None };
            for item in value.items() {
                // Under a graph container the key names the graph, which a node is not.
                let is_node = definition.has("@graph") && !is_graph(&inside, item);
                let place = Place {
                    property: Some(property),
                    is_in_map: true,
                    is_in_list: false,
                    id: id.filter(|_| !is_node),
                };
                let mut objects = Vec::new();
                self.element(&inside, place, item, &mut objects)?;
                for mut object in objects {
                    if definition.has("@graph") && !object.is_graph {
                        object.term = id.unwrap_or_else(|| self.sink.fresh()).into();
                    }
                    if is_given {
                        self.add_key(context, definition, key, object, item)?;
                    }
                    out.push(object);
                }
            }
        }
        Ok(())
    }

    /// Says of a value what the key that it stands under says, if that is a type or the value of a property.
    fn add_key(
        &mut self,
        context: &Context,
        definition: &Definition,
        key: &str,
        object: Object,
        item: &Json<'_>,
    ) -> Result<()> {
        let (predicate, value) = match &definition.index {
            _ if definition.has("@type") => {
                (Name::TYPE, self.name(context, key, Against::Either).map(Into::into))
            }
            Some(index) => {
                let iri = context.expand(index, Against::Vocabulary).filter(|iri| has_scheme(iri));
                let iri = iri.ok_or_else(|| item.error("the `@index` of this map is no property"))?;
                let key = Json { value: Value::String(key.into()), offset: item.offset, line: item.line };
                (self.sink.iri(&iri), self.scalar(context, index, &key))
            }
            None => return Ok(()),
        };
        let node = object.term.node().ok_or_else(|| item.error("this map holds nodes, not values"))?;
        if let Some(value) = value {
            self.sink.add(node, predicate, value, object.line);
        }
        Ok(())
    }
}

fn is_none(context: &Context, key: &str) -> bool {
    context.expand(key, Against::Vocabulary).as_deref() == Some("@none")
}

fn is_graph(context: &Context, json: &Json<'_>) -> bool {
    super::find(&super::entries(context, json.members().unwrap_or_default()), "@graph").is_some()
}
