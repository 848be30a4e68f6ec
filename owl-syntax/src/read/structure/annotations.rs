//! Annotations. Their shape is checked, but only their properties and the wanted labels are interned.

use super::{Keyword, Parser, Token, Tokens};
use crate::model::{EntityKind, Name, Source};
use crate::read::Result;

impl<T: Tokens> Parser<'_, T> {
    /// Passes over any annotations, which may have annotations of their own.
    pub(super) fn annotations(&mut self) -> Result<()> {
        let mut open = 0_usize;
        loop {
            while self.eat(Token::Open(Keyword::Annotation))? {
                self.pace.step()?;
                open += 1;
            }
            if open == 0 {
                return Ok(());
            }
            self.skip_name()?;
            self.skip_value()?;
            self.close()?;
            open -= 1;
        }
    }

    pub(super) fn annotation_assertion(&mut self, source: Source) -> Result<()> {
        if matches!(self.tokens.token(), Token::Name(_))
            && !self.annotation_properties.contains(self.tokens.text())
        {
            self.annotation_properties.insert(self.tokens.text().to_owned());
            let property = self.tokens.annotation_name(&mut self.ontology.names);
            self.ontology.remarks.annotating.extend(property.map(|property| (property, source)));
        }
        if !self.ontology.wants_labels {
            self.skip_name()?;
        } else if let Some(subject) = self.labelled_subject()? {
            if self.tokens.token() != Token::Literal {
                return self.skip_value();
            }
            let label = self.tokens.literal(self.ontology);
            self.ontology.labels.extend(label.map(|label| (subject, label)));
            return self.tokens.advance();
        }
        self.skip_name()?;
        self.skip_value()
    }

    /// Reads the property and, if it is `rdfs:label`, the subject.
    ///
    /// A name that cannot be expanded is no error here, as it is none when labels are not wanted.
    fn labelled_subject(&mut self) -> Result<Option<Name>> {
        let is_label =
            matches!(self.tokens.token(), Token::Name(None | Some(EntityKind::AnnotationProperty)))
                && self
                    .tokens
                    .annotation_name(&mut self.ontology.names)
                    .is_ok_and(|name| name == Name::LABEL);
        self.skip_name()?;
        if !is_label || !matches!(self.tokens.token(), Token::Name(_)) {
            return Ok(None);
        }
        let subject = self.tokens.annotation_name(&mut self.ontology.names).ok();
        self.eat_if(subject.is_some())?;
        Ok(subject)
    }

    pub(super) fn skip_name(&mut self) -> Result<()> {
        match self.tokens.token() {
            Token::Name(_) | Token::Anonymous => self.tokens.advance(),
            _ => Err(self.unexpected("an IRI")),
        }
    }

    fn skip_value(&mut self) -> Result<()> {
        match self.tokens.token() {
            Token::Name(_) | Token::Anonymous | Token::Literal => self.tokens.advance(),
            _ => Err(self.unexpected("an IRI or a literal")),
        }
    }
}
