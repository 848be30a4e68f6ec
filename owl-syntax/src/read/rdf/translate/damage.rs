//! Expressions with a part that cannot be read.
//!
//! Leaving out an axiom only weakens an ontology, but leaving out a part of one may strengthen it: "at most one
//! goat" becomes "at most one". So such an expression is not read at all.

use super::Translator;
use super::expressions::CLASS_CONSTRUCTORS;
use super::findings::{Code, Result};
use super::reserved::may_qualify;
use super::traits::Traits;
use crate::model::Name;

impl Translator<'_> {
    /// Finds the nodes that have lost a part to a parser, or that have one under a name which is not read.
    pub(super) fn find_damage(&mut self) -> Result<()> {
        self.structure.damage.extend(self.graph.damaged.iter().map(|&node| (node, None)));
        let names = &self.ontology.names;
        let is_suspect = |name: Name| {
            let traits = self.traits[name];
            traits.has(Traits::HAS_NODES | Traits::HAS_LITERALS) && may_qualify(name, &names[name], traits)
        };
        let suspects: Vec<bool> = (0..names.len() as u32).map(Name).map(is_suspect).collect();
        for (position, triple) in self.graph.triples.iter().enumerate() {
            self.poll(position)?;
            if suspects[triple.predicate.0 as usize] && self.structure.of(triple.subject).next().is_some() {
                self.structure.damage.insert(triple.subject, Some(triple.predicate));
            }
        }
        Ok(())
    }

    /// Fails for a restriction, or a node of facets, that [`Self::find_damage`] has found.
    pub(super) fn check_damage(&self, node: Name, what: &str) -> Result<()> {
        match self.structure.damage.get(&node) {
            None => Ok(()),
            Some(None) => Err(self.malformed(node, what, "has a part that cannot be read")),
            Some(&Some(predicate)) => Err(self.misfit(node, what, predicate)),
        }
    }

    /// Fails for an expression that has been built without one of its parts.
    pub(super) fn check_rest(&self, node: Name, what: &str) -> Result<()> {
        let is_part = |predicate| {
            (Name::ON_PROPERTY..=Name::ON_DATA_RANGE).contains(&predicate)
                || predicate == Name::WITH_RESTRICTIONS
                || self.is_facet(predicate)
        };
        match self.structure.of(node).find(|entry| !entry.is_consumed.get() && is_part(entry.predicate)) {
            Some(entry) => Err(self.misfit(node, what, entry.predicate)),
            None => Ok(()),
        }
    }

    fn misfit(&self, node: Name, what: &str, predicate: Name) -> super::Fault {
        self.malformed(
            node,
            what,
            &format!("has {}, which does not fit its other triples", self.show(predicate)),
        )
    }

    fn is_facet(&self, predicate: Name) -> bool {
        self.traits[predicate].has(Traits::FACET)
            && !self.traits[predicate].has(Traits::ANNOTATION | Traits::LOGICAL)
    }

    /// Reports the triples that no axiom has consumed, but that were meant as logic: a facet on a class, a
    /// datatype or a property, and two definitions on one blank node, which OWL 1 took for an equivalence.
    pub(super) fn report_strays(&mut self) -> Result<()> {
        for index in 0..self.structure.entries().len() {
            self.step()?;
            let entry = &self.structure.entries()[index];
            let position = entry.triple as usize;
            let triple = self.graph.triples[position];
            let about = self.traits[triple.subject];
            if entry.is_consumed.get() {
                continue;
            }
            self.source = self.graph.source(position);
            if about.has(Traits::BLANK) && CLASS_CONSTRUCTORS.contains(&triple.predicate) {
                let is_first = self.traits.insert(triple.subject, Traits::DONE);
                if is_first {
                    self.attempt(triple, |this, triple| {
                        this.choice(triple.subject, "class", &CLASS_CONSTRUCTORS).map(drop)
                    })?;
                }
            } else if self.is_facet(triple.predicate)
                && !about.has(Traits::BLANK)
                && about.has(Traits::CLASS | Traits::DATATYPE | Traits::LOGICAL)
            {
                self.leave_out(
                    triple,
                    Code::Malformed,
                    "a facet belongs in the owl:withRestrictions of a datatype",
                );
            }
        }
        Ok(())
    }
}
