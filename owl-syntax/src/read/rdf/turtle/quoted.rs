//! The triple terms, reified triples and annotations of RDF 1.2, which RDF-star writes in the same way.
//!
//! A triple between `<<` and `>>` is spoken of and not asserted. To OWL it is an anonymous individual.

use super::{Frame, Parser};
use crate::model::Name;
use crate::read::Result;

impl Parser<'_, '_> {
    /// Reads `<<( s p o )>>`, or `<< s p o ~ reifier >>` and gives its reifier.
    pub(super) fn quoted_triple(&mut self) -> Result<Name> {
        let line = self.scanner.line;
        self.sink.pace.descend(self.scanner.position)?;
        self.scanner.position += 2;
        let is_term = self.scanner.eat("(");
        let (subject, predicate) = (self.plain_node("a subject")?, self.predicate()?);
        self.scanner.skip_blanks();
        let object = match self.literal()? {
            Some(literal) => literal,
            None => self.plain_node("an object")?.into(),
        };
        let (node, end) = if is_term {
            (self.sink.quoted(subject, predicate, object), ")>>")
        } else {
            let reifier = self.reifier()?;
            self.sink.reify(reifier, (subject, predicate, object), line);
            (reifier, ">>")
        };
        self.scanner.skip_blanks();
        if !self.scanner.eat(end) {
            return Err(self.expected(&format!("`{end}`")));
        }
        self.sink.pace.ascend();
        Ok(node)
    }

    /// Reads the reifiers after an object, up to and including a `{|`. Tells whether it has opened that.
    pub(super) fn annotation(&mut self, frame: &mut Frame) -> Result<bool> {
        self.abbreviation();
        let triple = (frame.subject, frame.predicate.expect("it has had an object"), frame.object);
        loop {
            self.sink.pace.step()?;
            let (line, reifier) = (self.scanner.line, self.reifier()?);
            self.sink.reify(reifier, triple, line);
            if self.peek() == Some(b'{') && self.scanner.eat("{|") {
                self.frames.push(std::mem::replace(frame, Frame::new(reifier, None, b'|')));
                return Ok(true);
            }
            if self.peek() != Some(b'~') {
                return Ok(false);
            }
        }
    }

    /// The node after a `~`, or else a new one.
    fn reifier(&mut self) -> Result<Name> {
        let is_named = self.eat(b'~') && self.peek().is_some_and(|byte| !b">{~.,;]|}".contains(&byte));
        if is_named { self.plain_node("a reifier") } else { Ok(self.sink.fresh()) }
    }

    /// A node with no triples of its own.
    fn plain_node(&mut self, what: &str) -> Result<Name> {
        self.scanner.skip_blanks();
        let before = self.scanner;
        match self.node(what)? {
            (node, None) => Ok(node),
            (_, Some(_)) => {
                self.scanner = before;
                Err(self.expected(&format!("{what} with nothing between its brackets")))
            }
        }
    }
}
