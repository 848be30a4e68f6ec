//! OBO Graphs JSON. It is turned into the triples of the OWL that it was made from.

use foldhash::HashSet;

use super::Sink;
use super::translate::{Standing, standing};
use crate::model::{Name, Source};
use crate::read::json::Json;
use crate::read::obo::Identifiers;
use crate::read::{Result, excerpt};

pub(crate) fn read(text: &str, mut sink: Sink<'_>) -> Result<()> {
    let json = Json::parse(text, &mut sink.pace)?;
    let graphs =
        json.get("graphs").ok_or_else(|| json.error("OBO Graphs JSON is an object with `graphs`"))?;
    let mut reader = Reader {
        sink,
        ids: Identifiers::standard("TEMP"),
        others: HashSet::default(),
        annotations: HashSet::default(),
    };
    for graph in graphs.items() {
        reader.declarations(graph)?;
    }
    for graph in graphs.items() {
        reader.axioms(graph)?;
    }
    reader.sink.finish();
    Ok(())
}

struct Reader<'s> {
    sink: Sink<'s>,
    ids: Identifiers<'static>,
    /// The individuals and properties. An edge from any other node is a restriction on a class.
    others: HashSet<Name>,
    annotations: HashSet<Name>,
}

/// The items of the array under `key`, if there is one.
fn list<'a, 't>(json: &'a Json<'t>, key: &str) -> &'a [Json<'t>] {
    json.get(key).filter(|items| !items.is_null()).map_or(&[], Json::items)
}

fn text<'a>(json: &'a Json<'_>, key: &str) -> Option<&'a str> {
    json.get(key)?.as_str()
}

impl Reader<'_> {
    fn declarations(&mut self, graph: &Json<'_>) -> Result<()> {
        self.header(graph)?;
        let mut classes = Vec::new();
        for node in list(graph, "nodes") {
            let name = self.field(node, "id")?;
            if let Some(label) = text(node, "lbl") {
                let label = self.sink.text(label, "");
                self.sink.add(name, Name::LABEL, label, node.line);
            }
            let kind = match (text(node, "type"), text(node, "propertyType")) {
                (Some("CLASS"), _) => Name::CLASS,
                (Some("INDIVIDUAL"), _) => Name::NAMED_INDIVIDUAL,
                (Some("PROPERTY"), Some("OBJECT")) => Name::OBJECT_PROPERTY,
                (Some("PROPERTY"), Some("DATA")) => Name::DATATYPE_PROPERTY,
                (Some("PROPERTY"), Some("ANNOTATION")) => Name::ANNOTATION_PROPERTY,
                (Some("PROPERTY"), _) => Name::PROPERTY,
                _ => continue,
            };
            self.sink.add(name, Name::TYPE, kind, node.line);
            if kind == Name::CLASS {
                classes.push(name)
            } else {
                self.others.extend([name])
            }
            self.annotations.extend((kind == Name::ANNOTATION_PROPERTY).then_some(name));
        }
        // An individual may have the name of a class.
        for class in classes {
            self.others.remove(&class);
        }
        Ok(())
    }

    fn header(&mut self, graph: &Json<'_>) -> Result<()> {
        graph.members().ok_or_else(|| graph.error("a graph is an object"))?;
        let ontology = match text(graph, "id") {
            Some(iri) => self.sink.iri(iri),
            None => self.sink.fresh(),
        };
        self.sink.add(ontology, Name::TYPE, Name::ONTOLOGY, graph.line);
        let Some(meta) = graph.get("meta") else { return Ok(()) };
        if let Some(version) = text(meta, "version") {
            let version = self.sink.iri(version);
            self.sink.add(ontology, Name::VERSION_IRI, version, meta.line);
        }
        for value in list(meta, "basicPropertyValues") {
            if self.field(value, "pred").is_ok_and(|property| property == Name::IMPORTS) {
                let import = self.field(value, "val")?;
                self.sink.add(ontology, Name::IMPORTS, import, value.line);
            }
        }
        Ok(())
    }

    fn axioms(&mut self, graph: &Json<'_>) -> Result<()> {
        for member in graph.members().unwrap_or_default() {
            let items = if member.value.is_null() { &[] } else { member.value.items() };
            let read = match &*member.key {
                "edges" => Self::edge,
                "equivalentNodesSets" => Self::equivalence,
                "logicalDefinitionAxioms" => Self::definition,
                "domainRangeAxioms" => Self::domain_and_range,
                "propertyChainAxioms" => Self::chain,
                "id"
                | "lbl"
                | "meta"
                | "nodes"
                | "prefixes"
                | "subsetDefinitions"
                | "synonymTypeDefinitions" => continue,
                key => {
                    if items.iter().any(|item| item.members().is_some()) {
                        self.skip(
                            &member.value,
                            format!("left out `{}`, which OBO Graphs does not define", excerpt(key)),
                        );
                    }
                    continue;
                }
            };
            items.iter().try_for_each(|item| read(self, item))?;
        }
        Ok(())
    }

    fn edge(&mut self, edge: &Json<'_>) -> Result<()> {
        let (subject, object) = self.ends(edge)?;
        let predicate = match text(edge, "pred") {
            Some("is_a") if self.others.contains(&subject) && self.others.contains(&object) => {
                Name::SUB_PROPERTY_OF
            }
            Some("is_a" | "subClassOf") => Name::SUB_CLASS_OF,
            Some("subPropertyOf") => Name::SUB_PROPERTY_OF,
            Some("inverseOf") => Name::INVERSE_OF,
            Some("type") => Name::TYPE,
            _ => self.field(edge, "pred")?,
        };
        let is_standard = standing(predicate, &self.sink.ontology.names[predicate], true)
            != Standing::Ordinary
            || (Name::LABEL..=Name::IS_DEFINED_BY).contains(&predicate);
        if is_standard || self.others.contains(&subject) || self.annotations.contains(&predicate) {
            self.sink.add(subject, predicate, object, edge.line);
        } else {
            let restriction = self.restriction(predicate, Name::SOME_VALUES_FROM, object, edge.line);
            self.sink.add(subject, Name::SUB_CLASS_OF, restriction, edge.line);
        }
        Ok(())
    }

    fn ends(&mut self, edge: &Json<'_>) -> Result<(Name, Name)> {
        let subject = if edge.get("subj").is_some() { "subj" } else { "sub" };
        Ok((self.field(edge, subject)?, self.field(edge, "obj")?))
    }

    fn equivalence(&mut self, set: &Json<'_>) -> Result<()> {
        for pair in self.names(set, "nodeIds")?.windows(2) {
            self.sink.add(pair[0], Name::EQUIVALENT_CLASS, pair[1], set.line);
        }
        Ok(())
    }

    fn definition(&mut self, axiom: &Json<'_>) -> Result<()> {
        let (class, mut parts) = (self.field(axiom, "definedClassId")?, self.names(axiom, "genusIds")?);
        let mut relation = Name::EQUIVALENT_CLASS;
        for part in list(axiom, "restrictions") {
            if let (Ok(property), Ok(filler)) = (self.field(part, "propertyId"), self.field(part, "fillerId"))
            {
                parts.push(self.restriction(property, Name::SOME_VALUES_FROM, filler, part.line));
            } else {
                // Writers put null for what the format cannot say.
                relation = Name::SUB_CLASS_OF;
                self.skip(
                    part,
                    "a part of this definition is missing, so the rest was read as a superclass".to_owned(),
                );
            }
        }
        if !parts.is_empty() {
            let (intersection, members) = (self.sink.fresh(), self.sequence(&parts, axiom.line));
            self.sink.add(intersection, Name::INTERSECTION_OF, members, axiom.line);
            self.sink.add(class, relation, intersection, axiom.line);
        }
        Ok(())
    }

    fn domain_and_range(&mut self, axiom: &Json<'_>) -> Result<()> {
        let property = self.field(axiom, "predicateId")?;
        for (key, predicate) in [("domainClassIds", Name::DOMAIN), ("rangeClassIds", Name::RANGE)] {
            for class in self.names(axiom, key)? {
                self.sink.add(property, predicate, class, axiom.line);
            }
        }
        for edge in list(axiom, "allValuesFromEdges") {
            let (class, filler) = self.ends(edge)?;
            let restriction = self.restriction(property, Name::ALL_VALUES_FROM, filler, edge.line);
            self.sink.add(class, Name::SUB_CLASS_OF, restriction, edge.line);
        }
        Ok(())
    }

    fn chain(&mut self, axiom: &Json<'_>) -> Result<()> {
        let (property, links) = (self.field(axiom, "predicateId")?, self.names(axiom, "chainPredicateIds")?);
        let links = self.sequence(&links, axiom.line);
        self.sink.add(property, Name::PROPERTY_CHAIN_AXIOM, links, axiom.line);
        Ok(())
    }

    fn restriction(&mut self, property: Name, quantifier: Name, filler: Name, line: u32) -> Name {
        let node = self.sink.fresh();
        self.sink.add(node, Name::ON_PROPERTY, property, line);
        self.sink.add(node, quantifier, filler, line);
        node
    }

    fn sequence(&mut self, items: &[Name], line: u32) -> Name {
        self.sink.list(items.iter().map(|&item| (item.into(), line)))
    }

    fn field(&mut self, json: &Json<'_>, key: &str) -> Result<Name> {
        self.name(json.get(key).ok_or_else(|| json.error(format!("this object has no `{key}`")))?)
    }

    fn names(&mut self, json: &Json<'_>, key: &str) -> Result<Vec<Name>> {
        list(json, key).iter().map(|id| self.name(id)).collect()
    }

    fn name(&mut self, id: &Json<'_>) -> Result<Name> {
        self.sink.pace.step()?;
        let id = id.as_str().ok_or_else(|| id.error("an identifier is a string"))?;
        Ok(match id.strip_prefix("_:") {
            Some(label) => self.sink.labelled(label),
            None => self.sink.iri(&self.ids.iri(crate::read::scan::trim(id))),
        })
    }

    fn skip(&mut self, json: &Json<'_>, message: String) {
        self.sink.ontology.skip(
            "undefined-term",
            message,
            Source { document: self.sink.document, line: json.line },
        );
    }
}
