//! RDF/XML. Elements nest on a stack in the heap, so their depth needs no limit.

mod cursor;
mod literal;
mod tag;

use std::borrow::Cow;

use cursor::{Cursor, Item};
use tag::{Scope, Tag};

use super::graph::Term;
use super::recent::Recent;
use super::{NAMESPACE, Sink};
use crate::model::Name;
use crate::read::{Result, excerpt};

pub(crate) fn read(text: &str, base: &str, sink: Sink<'_>) -> Result<()> {
    let mut parser = Parser {
        cursor: Cursor::new(text)?,
        sink,
        open: Vec::new(),
        bases: Scope::new(base.to_owned()),
        languages: Scope::new(Cow::Borrowed("")),
        recent: Recent::new(),
        properties: Vec::new(),
        has_misplaced: false,
    };
    let result = parser.document();
    parser.sink.finish();
    result
}

struct Parser<'a, 's> {
    cursor: Cursor<'a>,
    sink: Sink<'s>,
    open: Vec<Element<'a>>,
    bases: Scope<String>,
    languages: Scope<Cow<'a, str>>,
    /// Attribute values that are IRIs.
    recent: Recent<'a>,
    /// The property attributes of the latest tag.
    properties: Vec<(Name, &'a str)>,
    has_misplaced: bool,
}

/// An open element, by what it may hold.
enum Element<'a> {
    /// `rdf:RDF` holds nodes.
    Root,
    /// A node holds properties. `items` counts its `rdf:li`s.
    Node { subject: Name, items: u32 },
    /// A property that awaits its object, which is one node or else its text.
    Property { edge: Edge, datatype: Option<Name>, text: Cow<'a, str> },
    /// A property that has its object.
    Complete,
    /// A collection holds nodes. The edge leads to the next cell.
    Collection(Edge),
    /// A triple term holds a node whose triples, which follow the first `count`, are not asserted.
    Quotation { edge: Edge, count: usize },
}

/// A triple that lacks its object.
#[derive(Clone, Copy)]
struct Edge {
    subject: Name,
    predicate: Name,
    line: u32,
    /// The `rdf:ID` of the property element, which names the statement.
    id: Option<Name>,
    /// Its `rdf:annotation`, which is how RDF 1.2 does that.
    reifier: Option<Name>,
    /// Whether it has lost an attribute that may have changed its object. It is then left out too.
    is_damaged: bool,
}

impl<'a> Parser<'a, '_> {
    fn document(&mut self) -> Result<()> {
        let mut has_root = false;
        loop {
            self.sink.pace.step()?;
            match self.cursor.next(matches!(self.open.last(), Some(Element::Property { .. })))? {
                Item::Start(_) if has_root && self.open.is_empty() => {
                    return Err(self.cursor.error("this element stands after the end of the root element"));
                }
                Item::Start(name) => {
                    has_root = true;
                    self.start(name)?;
                }
                Item::End => self.end(),
                Item::Text(more) => match self.open.last_mut() {
                    Some(Element::Property { text, .. }) => *text += more,
                    _ if more.trim().is_empty() => {}
                    _ => {
                        return Err(self
                            .cursor
                            .error(format!("`{}` is text outside a value", excerpt(&more))));
                    }
                },
                Item::Aside(_) => {}
                Item::EndOfFile if self.open.is_empty() => return Ok(()),
                Item::EndOfFile => return Err(self.cursor.cut_short()),
            }
        }
    }

    fn start(&mut self, written: &'a str) -> Result<()> {
        let name = self.cursor.expand(written, &mut self.sink)?;
        let tag = self.tag()?;
        if self.open.is_empty() {
            for (prefix, namespace) in self.cursor.prefixes() {
                self.sink.declare_prefix(prefix, namespace);
            }
            if name == Name::RDF {
                tag.unprefixed
                    .inspect(|attribute| self.misplaced(attribute, "it has no namespace prefix", tag.line));
                self.open.push(Element::Root);
                return Ok(());
            }
            if written.ends_with(":RDF") {
                return Err(self.cursor.error(format!("`{written}` is not in the namespace <{NAMESPACE}>")));
            }
        }
        match self.open.last_mut() {
            Some(Element::Node { subject, items }) if name != Name::DESCRIPTION && !tag::is_syntax(name) => {
                *items += u32::from(name == Name::LI);
                let predicate =
                    if name == Name::LI { self.sink.iri(&format!("{NAMESPACE}_{items}")) } else { name };
                let edge = Edge {
                    subject: *subject,
                    predicate,
                    line: tag.line,
                    id: tag.id,
                    reifier: tag.reifier,
                    is_damaged: false,
                };
                self.property(edge, &tag)
            }
            Some(Element::Node { .. }) => Err(self.cursor.error(format!("`{written}` cannot be a property"))),
            _ if name == Name::LI || tag::is_syntax(name) => {
                Err(self.cursor.error(format!("`{written}` cannot be a node")))
            }
            _ => self.node(name, &tag),
        }
    }

    fn node(&mut self, class: Name, tag: &Tag<'a>) -> Result<()> {
        let subject = match (tag.about, tag.id, tag.node_id) {
            (None, None, None) => self.sink.fresh(),
            (Some(name), None, None) | (None, Some(name), None) | (None, None, Some(name)) => name,
            _ => return Err(self.cursor.error("a node takes only one of rdf:about, rdf:ID and rdf:nodeID")),
        };
        if tag.resource.is_some() {
            self.misplaced("rdf:resource", "a node is named by rdf:about", tag.line);
        }
        if let Some(attribute) = tag.unprefixed {
            self.misplaced(attribute, "it has no namespace prefix", tag.line);
            self.sink.damage(subject);
        }
        match self.open.pop() {
            Some(Element::Property { edge, text, .. }) if text.trim().is_empty() => {
                self.add(edge, subject.into());
                self.open.push(Element::Complete);
            }
            Some(Element::Property { .. } | Element::Complete) => {
                let error = self.cursor.error("the property around this node already has a value");
                return Err(error.with_help("repeat the property, or give it rdf:parseType=\"Collection\""));
            }
            Some(Element::Collection(edge)) => {
                let cell = self.sink.fresh();
                self.add(edge, cell.into());
                self.sink.add(cell, Name::FIRST, subject, tag.line);
                let rest = Edge {
                    subject: cell,
                    predicate: Name::REST,
                    line: tag.line,
                    id: None,
                    reifier: None,
                    is_damaged: false,
                };
                self.open.push(Element::Collection(rest));
            }
            other => self.open.extend(other),
        }
        if class != Name::DESCRIPTION {
            self.sink.add(subject, Name::TYPE, class, tag.line);
        }
        self.open.push(Element::Node { subject, items: 0 });
        self.add_property_attributes(subject, tag.line)
    }

    fn property(&mut self, mut edge: Edge, tag: &Tag<'a>) -> Result<()> {
        edge.is_damaged = !self.suits_property(edge.predicate, tag);
        let element = match (tag.parse_type, tag.resource, tag.node_id) {
            (Some("Collection"), None, None) => Element::Collection(edge),
            (Some("Resource"), None, None) => {
                let subject = self.sink.fresh();
                self.add(edge, subject.into());
                self.add_property_attributes(subject, tag.line)?;
                Element::Node { subject, items: 0 }
            }
            (Some("Triple"), None, None) => Element::Quotation { edge, count: self.sink.count() },
            (Some(_), None, None) => {
                let lexical = literal::read(&mut self.cursor, &mut self.sink.pace)?;
                let object = self.sink.typed(&lexical, Name::XML_LITERAL);
                self.add(edge, object);
                self.leave_scopes();
                return Ok(());
            }
            (None, None, None) if self.properties.is_empty() => {
                Element::Property { edge, datatype: tag.datatype, text: Cow::Borrowed("") }
            }
            (None, named, None) | (None, None, named) => {
                let object = named.unwrap_or_else(|| self.sink.fresh());
                self.add(edge, object.into());
                self.add_property_attributes(object, tag.line)?;
                Element::Complete
            }
            _ => {
                let message = "a property takes only one of rdf:resource, rdf:nodeID and rdf:parseType";
                return Err(self.cursor.error(message));
            }
        };
        self.open.push(element);
        Ok(())
    }

    fn end(&mut self) {
        match self.open.pop() {
            Some(Element::Property { edge, datatype, text }) => {
                let object = match datatype {
                    Some(datatype) if datatype != Name::LANG_STRING => self.sink.typed(&text, datatype),
                    _ => self.sink.text(&text, self.languages.current()),
                };
                self.add(edge, object);
            }
            Some(Element::Collection(edge)) => self.add(edge, Name::NIL.into()),
            Some(Element::Quotation { edge, count }) => {
                let term = match self.sink.retract(count)[..] {
                    [triple] => self.sink.quoted(triple.subject, triple.predicate, triple.object),
                    _ => self.sink.fresh(),
                };
                self.add(edge, term.into());
            }
            _ => {}
        }
        self.leave_scopes();
    }

    fn add(&mut self, edge: Edge, object: Term) {
        if edge.is_damaged {
            return self.sink.damage(edge.subject);
        }
        self.sink.add(edge.subject, edge.predicate, object, edge.line);
        if let Some(reifier) = edge.reifier {
            self.sink.reify(reifier, (edge.subject, edge.predicate, object), edge.line);
        }
        if let Some(statement) = edge.id {
            self.sink.add(statement, Name::TYPE, Name::STATEMENT, edge.line);
            self.sink.add(statement, Name::SUBJECT, edge.subject, edge.line);
            self.sink.add(statement, Name::PREDICATE, edge.predicate, edge.line);
            self.sink.add(statement, Name::OBJECT, object, edge.line);
        }
    }
}
