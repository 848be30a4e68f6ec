//! The Manchester syntax, with the additions of the OWL API: rules, and frames for class expressions.
//!
//! The grammar needs the kind of each name, which an import may be the only one to declare. So reading
//! has two steps: [`declare`] for each document, and [`read_frames`] once all declarations are in.

mod expressions;
mod frames;
mod lexer;
mod rules;
mod slips;
mod sorts;
mod terms;
pub mod typed;
mod typed_axiom;

use foldhash::HashSet;
use lexer::{Kind, Lexer};
use relowl_budget::Budget;
use slips::Slips;
use sorts::Sorts;

use super::iri::Prefixes;
use super::{Pace, ReadError, Result};
use crate::model::{Axiom, EntityKind, Name, Ontology, Source};

/// Reads the header, the imports, and the name and kind of each frame.
pub(crate) fn declare(
    text: &str,
    document: u32,
    base: &str,
    ontology: &mut Ontology,
    budget: &Budget,
) -> Result<()> {
    let mut parser = Parser::new(text, document, base, ontology, budget)?;
    while parser.lexer.kind != Kind::End {
        parser.pace.step()?;
        if parser.directive()? {
            continue;
        }
        let kind = frame_kind(&parser.lexer);
        parser.lexer.advance()?;
        if kind.is_some() {
            parser.annotations(None)?;
        }
        if let Some(kind) = kind
            && parser.lexer.is_name()
            && parser.lexer.following()?.ends_section()
        {
            let name = parser.frame_name(kind)?;
            if !parser.ontology.names.is_anonymous(name) {
                parser.ontology.declarations.push((kind, name));
            }
        }
    }
    let header = &mut parser.ontology.documents[document as usize];
    [header.iri, header.version_iri] = parser.ontology_iris;
    header.imports = parser.imports;
    header.prefixes = parser.prefixes.declared;
    Ok(())
}

/// A document that [`declare`] has seen.
pub(crate) struct Text {
    pub document: u32,
    pub text: String,
    pub base: String,
}

/// Reads the axioms of all the documents of a closure. An error comes with the document that has it.
pub(crate) fn read_frames<'t>(
    texts: &'t [Text],
    ontology: &mut Ontology,
    budget: &Budget,
) -> std::result::Result<(), (&'t Text, ReadError)> {
    if texts.is_empty() {
        return Ok(());
    }
    let (axioms, labels, warnings) = (ontology.axioms.len(), ontology.labels.len(), ontology.warnings.len());
    let mut sorts = Sorts::declared_in(ontology);
    // A later use may show that an undeclared name is about data. Then the frames are read again.
    loop {
        let mut slips = Slips::default();
        for text in texts {
            let read = || {
                budget.check()?;
                let parser = Parser::new(&text.text, text.document, &text.base, ontology, budget)?;
                let mut parser = Parser { sorts, slips, ..parser };
                parser.frames().map(|()| (parser.sorts, parser.slips))
            };
            (sorts, slips) = read().map_err(|error| (text, error))?;
        }
        sorts.learn_from(ontology, axioms);
        if !sorts.take_wrong_guess() {
            slips.report(ontology, axioms);
            return Ok(());
        }
        ontology.axioms.truncate(axioms);
        ontology.labels.truncate(labels);
        ontology.warnings.truncate(warnings);
        ontology.omissions.retain(|&position| position < warnings);
    }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    document: u32,
    base: &'a str,
    ontology: &'a mut Ontology,
    pace: Pace<'a>,
    sorts: Sorts,
    /// What names mean in typed text.
    dictionary: Option<typed::Dictionary<'a>>,
    slips: Slips,
    /// The properties of the annotations of entities so far.
    annotation_properties: HashSet<Name>,
    prefixes: Prefixes,
    /// The ontology IRI and the version IRI.
    ontology_iris: [Option<String>; 2],
    imports: Vec<(String, u32)>,
}

impl<'a> Parser<'a> {
    fn new(
        text: &'a str,
        document: u32,
        base: &'a str,
        ontology: &'a mut Ontology,
        budget: &'a Budget,
    ) -> Result<Self> {
        let mut prefixes = Prefixes::standard();
        prefixes.default_to(base);
        Ok(Self {
            lexer: Lexer::new(text)?,
            document,
            base,
            ontology,
            pace: Pace::new(budget),
            sorts: Sorts::default(),
            dictionary: None,
            slips: Slips::default(),
            annotation_properties: HashSet::default(),
            prefixes,
            ontology_iris: [None, None],
            imports: Vec::new(),
        })
    }

    /// Reads a part of the header, if one starts here.
    fn directive(&mut self) -> Result<bool> {
        let line = self.lexer.line;
        if self.lexer.kind != Kind::Heading {
            return Ok(false);
        } else if self.lexer.eat("Prefix:")? || self.lexer.eat("Namespace:")? {
            let has_name = matches!(self.lexer.kind, Kind::Word | Kind::Heading);
            let prefix = if has_name { self.lexer.advance()?.trim_end_matches(':') } else { "" };
            if self.lexer.kind != Kind::Iri {
                return Err(self.lexer.unexpected("an IRI between `<` and `>`"));
            }
            let namespace = self.iri()?;
            self.prefixes.declare(prefix, &namespace);
        } else if self.lexer.eat("Ontology:")? {
            for index in 0..2 {
                self.ontology_iris[index] = self.lexer.is_name().then(|| self.iri()).transpose()?;
            }
            self.prefixes.default_to(self.ontology_iris[0].as_deref().unwrap_or(self.base));
        } else if self.lexer.eat("Import:")? {
            let iri = self.iri()?;
            self.imports.push((iri, line));
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Reads items with commas between them.
    fn separated<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Box<[T]>> {
        let mut items = vec![item(self)?];
        while self.lexer.eat(",")? {
            self.pace.step()?;
            items.push(item(self)?);
        }
        Ok(items.into())
    }

    /// Adds the axiom that starts after any annotations.
    fn one(&mut self, axiom: impl FnOnce(&mut Self) -> Result<Axiom>) -> Result<()> {
        self.annotations(None)?;
        let source = Source { document: self.document, line: self.lexer.line };
        let axiom = axiom(self)?;
        self.ontology.add(axiom, source);
        Ok(())
    }

    /// Adds an axiom for each item of a list.
    fn each(&mut self, mut axiom: impl FnMut(&mut Self) -> Result<Axiom>) -> Result<()> {
        self.separated(|parser| parser.one(&mut axiom)).map(drop)
    }
}

fn frame_kind(lexer: &Lexer<'_>) -> Option<EntityKind> {
    Some(match (lexer.kind, lexer.text) {
        (Kind::Heading, "Class:") => EntityKind::Class,
        (Kind::Heading, "ObjectProperty:") => EntityKind::ObjectProperty,
        (Kind::Heading, "DataProperty:") => EntityKind::DataProperty,
        (Kind::Heading, "AnnotationProperty:") => EntityKind::AnnotationProperty,
        (Kind::Heading, "Datatype:") => EntityKind::Datatype,
        (Kind::Heading, "Individual:") => EntityKind::Individual,
        _ => return None,
    })
}
