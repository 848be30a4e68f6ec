//! SWRL rules in their RDF form.

use super::Translator;
use super::findings::Result;
use super::infer::Sort;
use super::traits::Traits;
use crate::model::{Argument, Axiom, Name, Rule, RuleAtom};
use crate::read::rdf::graph::Term;

const ATOM: &str = "rule atom";

const PREDICATES: [Name; 4] =
    [Name::CLASS_PREDICATE, Name::PROPERTY_PREDICATE, Name::DATA_RANGE, Name::BUILTIN];

impl Translator<'_> {
    pub(super) fn rule(&mut self, node: Name) -> Result<Axiom> {
        let (body, head) =
            (self.required(node, "rule", Name::BODY)?, self.required(node, "rule", Name::HEAD)?);
        Ok(Axiom::Rule(Box::new(Rule {
            body: self.list(body, Self::atom)?,
            head: self.list(head, Self::atom)?,
        })))
    }

    /// What the type of a property atom says about its property.
    pub(super) fn sort_of_atom(&self, node: Name) -> Option<Sort> {
        let has_type = |class| self.structure.has_type(node, class);
        match (has_type(Name::INDIVIDUAL_PROPERTY_ATOM), has_type(Name::DATAVALUED_PROPERTY_ATOM)) {
            (true, false) => Some(Sort::Object),
            (false, true) => Some(Sort::Data),
            _ => None,
        }
    }

    fn atom(&mut self, term: Term) -> Result<RuleAtom> {
        let node = term.node().ok_or_else(|| self.wrong_kind(term, "a rule atom"))?;
        self.read_atom(node).inspect_err(|_| self.structure.consume_all(node))
    }

    fn read_atom(&mut self, node: Name) -> Result<RuleAtom> {
        let first = |this: &Self, sort| this.argument(node, Name::ARGUMENT1, sort);
        let second = |this: &Self, sort| this.argument(node, Name::ARGUMENT2, sort);
        let Some(form) = self.choice(node, ATOM, &PREDICATES)? else {
            let atom = match () {
                () if self.structure.has_type(node, Name::SAME_INDIVIDUAL_ATOM) => RuleAtom::Same,
                () if self.structure.has_type(node, Name::DIFFERENT_INDIVIDUALS_ATOM) => RuleAtom::Different,
                () => return Err(self.malformed(node, ATOM, "has no predicate")),
            };
            return Ok(atom(first(self, Sort::Object)?, second(self, Sort::Object)?));
        };
        let predicate = self.required(node, ATOM, form)?;
        Ok(match form {
            Name::CLASS_PREDICATE => RuleAtom::Class(self.class(predicate)?, first(self, Sort::Object)?),
            Name::DATA_RANGE => RuleAtom::Range(self.range(predicate)?, first(self, Sort::Data)?),
            Name::BUILTIN => {
                let name = predicate.node().ok_or_else(|| self.wrong_kind(predicate, "a built-in"))?;
                let arguments = self.required(node, ATOM, Name::ARGUMENTS)?;
                RuleAtom::BuiltIn(name, self.list(arguments, |this, term| Ok(this.any_argument(term)))?)
            }
            _ => {
                let sort = self.sort_of_property(predicate, self.sort_of_atom(node))?;
                let (subject, object) = (first(self, Sort::Object)?, second(self, sort)?);
                match sort {
                    Sort::Object => RuleAtom::Property(self.property(predicate)?, subject, object),
                    Sort::Data => RuleAtom::DataProperty(self.data_property(predicate)?, subject, object),
                }
            }
        })
    }

    fn argument(&self, node: Name, place: Name, sort: Sort) -> Result<Argument> {
        let term = self.required(node, ATOM, place)?;
        match (self.any_argument(term), sort) {
            (Argument::Literal(_), Sort::Object) => Err(self.wrong_kind(term, "a variable or an individual")),
            (Argument::Individual(_), Sort::Data) => Err(self.wrong_kind(term, "a variable or a literal")),
            (argument, _) => Ok(argument),
        }
    }

    fn any_argument(&self, term: Term) -> Argument {
        // Tools name their variables in this namespace, and an extract may lack their types.
        let is_variable = |name| {
            self.traits[name].has(Traits::VARIABLE) || self.ontology.names[name].starts_with("urn:swrl")
        };
        match term.split() {
            Ok(name) if is_variable(name) => Argument::Variable(name),
            Ok(name) => Argument::Individual(name),
            Err(literal) => Argument::Literal(literal),
        }
    }
}
