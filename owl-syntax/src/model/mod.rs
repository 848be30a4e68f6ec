//! The axiom model that every reader fills and the mapping consumes.
//!
//! IRIs are interned as [`Name`]s and nested expressions live in arenas, so an axiom is a few words and
//! an expression that RDF shares is stored once. An operand always has a smaller id than its parent.

mod axiom;
mod forms;
mod names;
mod omissions;
mod signature;
mod vocabulary;

use std::ops::Index;

pub use axiom::*;
pub(crate) use forms::Forms;
pub use names::{Name, Names};
pub use omissions::Strengthening;
pub use signature::{Operand, Part};
pub(crate) use vocabulary::BUILT_IN;
pub use vocabulary::WELL_KNOWN;

use crate::Warning;

/// Where an axiom was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Source {
    /// An index into [`Ontology::documents`].
    pub document: u32,
    /// Counted from 1; 0 when the document has no lines.
    pub line: u32,
}

/// One file of the imports closure.
#[derive(Clone, Debug, Default)]
pub struct Document {
    /// The name to show to the user.
    pub file: String,
    /// The syntax, as `--format` spells it.
    pub format: &'static str,
    pub iri: Option<String>,
    pub version_iri: Option<String>,
    /// Whether it describes several ontologies, and nothing shows that [`Self::iri`] is its own.
    pub is_iri_doubtful: bool,
    /// The IRIs of other ontologies whose content it holds.
    pub merged: Vec<String>,
    /// How it was found, as the report spells it.
    pub found: &'static str,
    /// The other documents that import it.
    pub importers: Vec<u32>,
    /// Imported IRIs, each with its line.
    pub imports: Vec<(String, u32)>,
    /// Prefix names without their colon, and what they stand for.
    pub prefixes: Vec<(String, String)>,
    /// Empty unless an explanation is to quote it.
    pub text: String,
}

impl Document {
    /// The IRIs under which it can be imported.
    pub fn claims(&self) -> impl Iterator<Item = &String> {
        self.iri.iter().filter(|_| !self.is_iri_doubtful).chain(&self.version_iri)
    }
}

/// The logical content of some documents and their imports.
#[derive(Clone, Debug, Default)]
pub struct Ontology {
    pub names: Names,
    pub documents: Vec<Document>,
    pub axioms: Vec<(Axiom, Source)>,
    pub declarations: Vec<(EntityKind, Name)>,
    /// The `rdfs:label`s, which readers keep only when [`Self::wants_labels`] is set.
    pub labels: Vec<(Name, LiteralId)>,
    pub wants_labels: bool,
    pub warnings: Vec<Warning>,
    /// Whether something with logical meaning was left out. [`Self::skip`] sets it.
    pub incomplete: bool,
    /// The positions of the warnings that say what was.
    pub omissions: Vec<usize>,
    pub strengthening: Strengthening,
    pub(crate) remarks: crate::read::audit::Remarks,
    pub(crate) as_read: crate::read::audit::AsRead,
    expressions: Vec<Expression>,
    ranges: Vec<RangeExpression>,
    literals: Vec<StoredLiteral>,
    text: String,
}

/// The lexical form is `text[start..][..length]`, and the language tag follows it.
#[derive(Clone, Copy, Debug)]
struct StoredLiteral {
    start: usize,
    length: u32,
    language_length: u32,
    datatype: Name,
}

/// A literal as it was written. Plain text has `xsd:string`, and tagged text `rdf:langString`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Literal<'a> {
    pub lexical: &'a str,
    pub datatype: Name,
    /// Empty when there is no tag.
    pub language: &'a str,
}

impl Ontology {
    pub fn add(&mut self, axiom: Axiom, source: Source) {
        self.axioms.push((axiom, source));
    }

    pub fn add_class(&mut self, expression: Expression) -> Class {
        self.expressions.push(expression);
        Class::Expression(ExpressionId(self.expressions.len() as u32 - 1))
    }

    pub fn add_range(&mut self, expression: RangeExpression) -> Range {
        self.ranges.push(expression);
        Range::Expression(RangeId(self.ranges.len() as u32 - 1))
    }

    pub fn add_literal(&mut self, literal: Literal<'_>) -> LiteralId {
        self.literals.push(StoredLiteral {
            start: self.text.len(),
            length: literal.lexical.len() as u32,
            language_length: literal.language.len() as u32,
            datatype: literal.datatype,
        });
        self.text.push_str(literal.lexical);
        self.text.push_str(literal.language);
        LiteralId(self.literals.len() as u32 - 1)
    }

    pub fn expressions(&self) -> &[Expression] {
        &self.expressions
    }

    pub fn literal(&self, id: LiteralId) -> Literal<'_> {
        let stored = self.literals[id.0 as usize];
        let (lexical, rest) = self.text[stored.start..].split_at(stored.length as usize);
        Literal { lexical, datatype: stored.datatype, language: &rest[..stored.language_length as usize] }
    }

    /// A warning about the input at `source`.
    pub fn warning(&self, code: &str, message: String, source: Source) -> Warning {
        let file = self.documents.get(source.document as usize).map(|document| document.file.clone());
        let line = (source.line > 0).then_some(source.line);
        Warning { code: code.to_owned(), message, file, line, omission: false }
    }

    /// Reports something that loses no meaning.
    pub fn warn(&mut self, code: &str, message: String, source: Source) {
        self.warnings.push(self.warning(code, message, source));
    }
}

impl Index<ExpressionId> for Ontology {
    type Output = Expression;

    fn index(&self, id: ExpressionId) -> &Expression {
        &self.expressions[id.0 as usize]
    }
}

impl Index<RangeId> for Ontology {
    type Output = RangeExpression;

    fn index(&self, id: RangeId) -> &RangeExpression {
        &self.ranges[id.0 as usize]
    }
}
