//! An axiom that a user types, on one line as explanations show it: `Cat SubClassOf eats some Fish`.
//!
//! With a colon after its keyword, that is the subject of a frame and one section.

use relowl_budget::Budget;

use super::Parser;
use super::frames::Subject;
use super::lexer::{Kind, Lexer};
use super::sorts::Sort;
use super::typed::{Dictionary, read_typed};
use crate::load::LoadError;
use crate::model::{Axiom, Characteristic, Ontology};
use crate::read::{ReadError, Result};

/// The keywords between a subject and the rest, each with the heading of its section.
const SECTIONS: [(&str, &str); 14] = [
    ("SubClassOf", "SubClassOf:"),
    ("SuperClassOf", "SuperClassOf:"),
    ("DisjointUnionOf", "DisjointUnionOf:"),
    ("HasKey", "HasKey:"),
    ("EquivalentTo", "EquivalentTo:"),
    ("DisjointWith", "DisjointWith:"),
    ("SubPropertyOf", "SubPropertyOf:"),
    ("InverseOf", "InverseOf:"),
    ("Domain", "Domain:"),
    ("Range", "Range:"),
    ("Type", "Types:"),
    ("Types", "Types:"),
    ("SameAs", "SameAs:"),
    ("DifferentFrom", "DifferentFrom:"),
];

/// Reads an axiom, or several with commas between their right sides. They are not added to `ontology`.
pub fn read_axioms(
    text: &str,
    dictionary: Dictionary<'_>,
    ontology: &mut Ontology,
    budget: &Budget,
) -> std::result::Result<Vec<Axiom>, LoadError> {
    let is_entity = |word: &str| (dictionary.find)(ontology, word).is_ok();
    let keyword = find_keyword(text, &is_entity).map_err(|error| LoadError::from_reader(error, text))?;
    let framed = keyword.map_or(text.to_owned(), |(token, heading)| {
        format!("{}{heading}{}", &text[..token.offset], &text[token.offset + token.text.len()..])
    });
    let asserted = ontology.axioms.len();
    let heading = keyword.map(|(_, heading)| heading);
    let outcome = read_typed(&framed, dictionary, ontology, budget, |parser| parser.typed_axiom(heading));
    let axioms = ontology.axioms.drain(asserted..).map(|(axiom, _)| axiom).collect();
    outcome.map(|()| axioms)
}

/// An entity may be called `Range` or `Type`, so such a word is the keyword only if no other can be.
fn find_keyword<'a>(
    text: &'a str,
    is_entity: &dyn Fn(&str) -> bool,
) -> Result<Option<(Lexer<'a>, &'static str)>> {
    let (mut token, mut candidates) = (Lexer::new(text)?, Vec::new());
    while token.kind != Kind::End && !(token.kind == Kind::Heading && token.offset == 0) {
        token.advance()?;
        let word = token.text.trim_end_matches(':');
        let section = SECTIONS.iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(word));
        if let (Some(&(_, heading)), Kind::Word | Kind::Heading) = (section, token.kind) {
            candidates.push((token, heading));
        }
    }
    Ok(candidates.into_iter().min_by_key(|(token, _)| token.kind == Kind::Word && is_entity(token.text)))
}

impl Parser<'_> {
    fn typed_axiom(&mut self, heading: Option<&str>) -> Result<()> {
        let subject = match heading {
            None if self.lexer.kind == Kind::Heading => return self.headed_axiom(),
            None => return self.one(Self::typed_fact),
            Some("Types:" | "SameAs:" | "DifferentFrom:") => Subject::Individual(self.individual()?),
            Some("SubPropertyOf:" | "InverseOf:" | "Domain:" | "Range:") => self.typed_property()?,
            Some("EquivalentTo:" | "DisjointWith:") if self.is_lone_property()? => self.typed_property()?,
            Some(_) => Subject::Class(self.class()?),
        };
        if let Subject::Property(first) = subject
            && self.lexer.is("o")
        {
            let mut chain = vec![first];
            while self.lexer.eat("o")? {
                chain.push(self.property()?);
            }
            self.lexer.expect("SubPropertyOf:")?;
            return self.one(|parser| Ok(Axiom::chain(chain.into(), parser.property()?)));
        }
        if self.lexer.kind != Kind::Heading {
            return Err(self
                .lexer
                .unexpected("a keyword")
                .with_help("put a label with spaces in single quotes"));
        }
        self.section(subject)
    }

    fn typed_property(&mut self) -> Result<Subject> {
        Ok(match self.property_sort()? {
            Some(Sort::Data) => Subject::DataProperty(self.data_property()?),
            _ => Subject::Property(self.property()?),
        })
    }

    /// A property may also start a restriction.
    fn is_lone_property(&mut self) -> Result<bool> {
        let start = self.lexer;
        let is_property = matches!(self.property_sort(), Ok(Some(_))) && self.typed_property().is_ok();
        let is_lone = self.lexer.kind == Kind::Heading;
        self.lexer = start;
        Ok(is_property && is_lone)
    }

    /// `Transitive: r`, or a list such as `DisjointClasses: A, B, C`.
    fn headed_axiom(&mut self) -> Result<()> {
        let start = self.lexer;
        self.lexer.text = start.text.trim_end_matches(':');
        let Ok(characteristic) = self.characteristic() else {
            self.lexer = start;
            return self.section(Subject::Ontology);
        };
        self.one(|parser| match parser.property_sort()? {
            Some(Sort::Data) if characteristic == Characteristic::Functional => {
                parser.data_property().map(Axiom::FunctionalData)
            }
            _ => Ok(Axiom::Characteristic(characteristic, parser.property()?)),
        })
    }

    /// `a r b`, or `not (a r b)`.
    fn typed_fact(&mut self) -> Result<Axiom> {
        let (offset, is_negative) = (self.lexer.offset, self.lexer.eat("not")?);
        let is_enclosed = is_negative && self.lexer.eat("(")?;
        let subject = self.individual().and_then(|subject| Ok((subject, self.property_sort()?)));
        let Ok((subject, Some(_))) = subject else {
            return Err(ReadError::syntax(offset, "this is no axiom").with_help(
                "write one such as `A SubClassOf B`, `a Type A`, `r SubPropertyOf s` or `a r b`",
            ));
        };
        let fact = self.fact(subject)?;
        if is_enclosed {
            self.lexer.expect(")")?;
        }
        Ok(match fact {
            Axiom::PropertyAssertion(r, a, b) if is_negative => Axiom::NegativePropertyAssertion(r, a, b),
            Axiom::DataAssertion(d, a, value) if is_negative => Axiom::NegativeDataAssertion(d, a, value),
            _ if is_negative => return Err(ReadError::syntax(offset, "one `not` is enough")),
            fact => fact,
        })
    }
}
