//! Names, literals and annotations.

use super::Parser;
use super::lexer::{CAPITALS, Kind, Lexer};
use super::sorts::{Role, Sort};
use crate::model::{EntityKind, Literal, LiteralId, Name, Property, Source};
use crate::read::iri::resolve;
use crate::read::scan::{check_language, joined_to_name, stray_punctuation, unescape};
use crate::read::{ReadError, Result, excerpt};

/// Types that may be written without their prefix, unless the document has one of its own by that name.
pub(super) const BARE_TYPES: &[&str] = &[
    "owl:Thing",
    "owl:Nothing",
    "rdfs:Literal",
    "xsd:integer",
    "xsd:decimal",
    "xsd:float",
    "xsd:string",
    "xsd:int",
    "xsd:double",
    "xsd:boolean",
    "xsd:dateTime",
];

impl Parser<'_> {
    /// The name that `token` spells.
    pub(super) fn name_at(&mut self, token: &Lexer<'_>) -> Result<Name> {
        if let Some(name) = self.look_up(token)? {
            return Ok(name);
        }
        let names = &mut self.ontology.names;
        match token.kind {
            Kind::Iri => Ok(names.intern(&resolve(self.base, &token.text[1..token.text.len() - 1]))),
            Kind::Quoted => {
                let name = format!(":{}", &token.text[1..token.text.len() - 1]);
                self.prefixes.intern(&name, token.offset, names)
            }
            Kind::Word => match token.text.strip_prefix("_:") {
                Some(label) => Ok(names.anonymous(self.document, label)),
                None => self.prefixes.intern(token.text, token.offset, names),
            },
            _ => Err(token.unexpected("a name")),
        }
    }

    pub(super) fn type_at(&mut self, token: &Lexer<'_>) -> Result<Name> {
        let name = self.name_at(token)?;
        let is_bare = |known: &&&str| known.split_once(':').is_some_and(|(_, local)| local == token.text);
        match BARE_TYPES.iter().find(is_bare).filter(|_| !self.sorts.knows(Role::Type, name)) {
            Some(known) => self.prefixes.intern(known, token.offset, &mut self.ontology.names),
            None => Ok(name),
        }
    }

    pub(super) fn name(&mut self) -> Result<Name> {
        let name = self.name_at(&{ self.lexer })?;
        self.lexer.advance()?;
        Ok(name)
    }

    pub(super) fn iri(&mut self) -> Result<String> {
        self.name().map(|name| self.ontology.names[name].to_owned())
    }

    pub(super) fn frame_name(&mut self, kind: EntityKind) -> Result<Name> {
        let token = self.lexer;
        self.lexer.advance()?;
        if kind == EntityKind::Datatype { self.type_at(&token) } else { self.name_at(&token) }
    }

    /// A name in a place that needs the given sort.
    pub(super) fn sorted_name(&mut self, role: Role, sort: Sort) -> Result<Name> {
        let token = self.lexer;
        let wanted = describe(role, sort);
        if !token.is_name() || token.is_any(&["and", "or"]) {
            return Err(token.unexpected(wanted));
        }
        let name = if role == Role::Type { self.type_at(&token)? } else { self.name_at(&token)? };
        let error =
            |what: String| ReadError::syntax(token.offset, format!("`{}` {what}", excerpt(token.text)));
        if let Some(found) = self.sort_of(role, name).filter(|&found| found != sort) {
            return Err(error(format!("is {}, but {wanted} belongs here", describe(role, found))));
        }
        self.check_name(role, name, &token)?;
        self.sorts.note(role, name, sort);
        self.lexer.advance()?;
        Ok(name)
    }

    /// Refuses what can only be a name if it has a frame, and notes any other name that has none.
    fn check_name(&mut self, role: Role, name: Name, token: &Lexer<'_>) -> Result<()> {
        if self.sorts.is_declared(role, name) {
            return Ok(());
        }
        match (token.kind, stray_punctuation(token.text)) {
            (Kind::Quoted, _) => {
                Err(ReadError::syntax(token.offset, format!("`{}` has no frame", excerpt(token.text)))
                    .with_help("in a file, a label cannot stand for an IRI"))
            }
            (Kind::Word, Some(stray)) => Err(joined_to_name(token.text, stray, token.offset)),
            _ => {
                self.note_use(role, name, token.line);
                Ok(())
            }
        }
    }

    pub(super) fn note_use(&mut self, role: Role, name: Name, line: u32) {
        if !self.sorts.is_declared(role, name) {
            let own = self
                .prefixes
                .expand("", 0)
                .is_ok_and(|namespace| self.ontology.names[name].starts_with(namespace));
            self.slips.note(role, name, own, Source { document: self.document, line });
        }
    }

    /// Whether some document gives the name that `token` spells a frame. It interns nothing.
    fn has_frame(&mut self, roles: &[Role], token: &str) -> bool {
        let name = self.prefixes.expand(token, 0).ok().and_then(|iri| self.ontology.names.get(iri));
        name.is_some_and(|name| roles.iter().any(|&role| self.sorts.is_declared(role, name)))
    }

    /// `OR` is the keyword `or`, unless it has a frame. Call this when the default prefix may have changed.
    pub(super) fn find_framed_keywords(&mut self) {
        self.lexer.framed =
            CAPITALS.map(|word| self.has_frame(&[Role::Type, Role::Property, Role::Individual], word));
    }

    /// Whether the token is a literal where an individual could stand too. `3F` is a float, unless it has a frame.
    pub(super) fn is_value(&mut self, token: &Lexer<'_>) -> bool {
        is_literal(token) && (token.kind == Kind::String || !self.has_frame(&[Role::Individual], token.text))
    }

    pub(super) fn sort_of(&self, role: Role, name: Name) -> Option<Sort> {
        self.sorts.get(role, name, &self.ontology.names)
    }

    pub(super) fn data_property(&mut self) -> Result<Name> {
        self.sorted_name(Role::Property, Sort::Data)
    }

    pub(super) fn property(&mut self) -> Result<Property> {
        if !self.at_inverse()? {
            return self.sorted_name(Role::Property, Sort::Object).map(Property::named);
        }
        self.pace.descend(self.lexer.offset)?;
        self.lexer.advance()?;
        let has_parentheses = self.lexer.eat("(")?;
        let property = self.property()?;
        if has_parentheses {
            self.lexer.expect(")")?;
        }
        self.pace.ascend();
        Ok(property.inverted())
    }

    pub(super) fn at_inverse(&self) -> Result<bool> {
        Ok(self.lexer.is("inverse") || self.lexer.is("inv") && self.lexer.following()?.is("("))
    }

    /// The sort of the property that starts here, if it is known.
    pub(super) fn property_sort(&mut self) -> Result<Option<Sort>> {
        if self.at_inverse()? {
            return Ok(Some(Sort::Object));
        }
        self.name_at(&{ self.lexer }).map(|name| self.sort_of(Role::Property, name))
    }

    pub(super) fn individual(&mut self) -> Result<Name> {
        let token = self.lexer;
        if !token.is_name() || self.is_value(&token) {
            return Err(token.unexpected("an individual"));
        }
        let name = self.name()?;
        self.check_name(Role::Individual, name, &token).map(|()| name)
    }

    pub(super) fn literal(&mut self) -> Result<LiteralId> {
        let token = self.lexer;
        if token.kind != Kind::String {
            let (lexical, datatype) = bare_literal(&token).ok_or_else(|| token.unexpected("a literal"))?;
            let datatype =
                self.ontology.names.intern(&format!("http://www.w3.org/2001/XMLSchema#{datatype}"));
            self.lexer.advance()?;
            return Ok(self.ontology.add_literal(Literal { lexical, datatype, language: "" }));
        }
        self.lexer.advance()?;
        let (datatype, language) = if self.lexer.eat("^^")? {
            let written = self.lexer;
            let datatype = self.frame_name(EntityKind::Datatype)?;
            self.check_name(Role::Type, datatype, &written).map(|()| (datatype, ""))?
        } else if self.at_language() {
            check_language(self.lexer.text, self.lexer.offset)?;
            (Name::LANG_STRING, &self.lexer.advance()?[1..])
        } else {
            (Name::STRING, "")
        };
        Ok(self.ontology.add_literal(Literal { lexical: &unescape(token.text), datatype, language }))
    }

    fn at_language(&self) -> bool {
        self.lexer.kind == Kind::Word && self.lexer.text.starts_with('@') && self.lexer.text.len() > 1
    }

    /// Passes over any annotations, keeping the labels of `subject`.
    pub(super) fn annotations(&mut self, subject: Option<Name>) -> Result<()> {
        if !self.lexer.is("Annotations:") {
            return Ok(());
        }
        self.pace.descend(self.lexer.offset)?;
        self.lexer.advance()?;
        self.separated(|parser| parser.annotation(subject))?;
        self.pace.ascend();
        Ok(())
    }

    fn annotation(&mut self, subject: Option<Name>) -> Result<()> {
        self.annotations(None)?;
        let property = self.lexer;
        self.skip_name("an annotation property")?;
        let name = self.name_at(&property).ok();
        if let (Some(_), Some(name)) = (subject, name)
            && self.annotation_properties.insert(name)
        {
            self.ontology
                .remarks
                .annotating
                .push((name, Source { document: self.document, line: property.line }));
        }
        if self.lexer.kind != Kind::String {
            return self.skip_name("the value of an annotation");
        }
        let value = self.lexer;
        if let Some(subject) = subject.filter(|_| name == Some(Name::LABEL)) {
            self.slips.note_label(value.text, subject);
            if self.ontology.wants_labels {
                let next = value.following()?;
                let language =
                    next.text.strip_prefix('@').filter(|_| next.kind == Kind::Word).unwrap_or_default();
                let datatype = if language.is_empty() { Name::STRING } else { Name::LANG_STRING };
                let label =
                    self.ontology.add_literal(Literal { lexical: &unescape(value.text), datatype, language });
                self.ontology.labels.push((subject, label));
            }
        }
        self.lexer = value.following()?;
        if self.lexer.eat("^^")? || self.at_language() { self.skip_name("a datatype") } else { Ok(()) }
    }

    pub(super) fn skip_name(&mut self, expected: &str) -> Result<()> {
        if self.lexer.is_name() {
            self.lexer.advance().map(drop)
        } else {
            Err(self.lexer.unexpected(expected))
        }
    }
}

pub(super) fn is_literal(token: &Lexer<'_>) -> bool {
    token.kind == Kind::String || bare_literal(token).is_some()
}

/// The lexical form and XSD datatype of a number or a truth value.
fn bare_literal<'a>(token: &Lexer<'a>) -> Option<(&'a str, &'static str)> {
    let text = Some(token.text).filter(|_| token.kind == Kind::Word)?;
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_number = |text: &str| !text.ends_with(char::is_alphabetic) && text.parse::<f64>().is_ok();
    match (text, text.strip_suffix(['f', 'F'])) {
        ("true" | "false", _) => Some((text, "boolean")),
        (_, Some("Infinity")) => Some(("INF", "float")),
        (_, Some("-Infinity")) => Some(("-INF", "float")),
        (_, Some(special @ ("INF" | "+INF" | "-INF" | "NaN"))) => Some((special, "float")),
        (_, Some(number)) if is_number(number) => Some((number, "float")),
        _ if is_digits(text.strip_prefix(['+', '-']).unwrap_or(text)) => Some((text, "integer")),
        _ if is_number(text) => Some((text, if text.contains(['e', 'E']) { "double" } else { "decimal" })),
        _ => None,
    }
}

fn describe(role: Role, sort: Sort) -> &'static str {
    match (role, sort) {
        (Role::Property, Sort::Object) => "an object property",
        (Role::Property, Sort::Data) => "a data property",
        (Role::Type, Sort::Object) => "a class",
        (Role::Type, Sort::Data) => "a datatype",
        (Role::Individual, _) => "an individual",
    }
}
