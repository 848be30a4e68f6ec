//! The axiom that a triple states or starts.

use super::Translator;
use super::findings::{Code, Result};
use super::infer::Sort;
use super::reserved::{Usage, is_ordinary_class, is_schematic, is_structural};
use super::traits::Traits;
use crate::model::{Axiom, Class, Key, Name, Property, Range};
use crate::read::rdf::graph::{Term, Triple};

impl Translator<'_> {
    #[inline]
    pub(super) fn triple(&mut self, triple: Triple) -> Result<()> {
        let Triple { subject, predicate, object, .. } = triple;
        match predicate {
            Name::TYPE => match object.node() {
                Some(class) if self.traits[class].has(Traits::SYNTAX) => self.standard_type(subject, class),
                class => {
                    class.inspect(|&class| self.check_known(class, Usage::Type));
                    self.class(object).map(|class| self.add(Axiom::ClassAssertion(class, subject)))
                }
            },
            _ if !self.traits[predicate].has(Traits::RESERVED | Traits::FACET) => self.assertion(triple),
            Name::IMPORTS | Name::VERSION_IRI => Ok(()),
            Name::SAME_AS | Name::DIFFERENT_FROM => {
                let axiom = if predicate == Name::SAME_AS {
                    Axiom::SameIndividual
                } else {
                    Axiom::DifferentIndividuals
                };
                self.individual(object).map(|other| self.add(axiom([subject, other].into())))
            }
            _ if is_schematic(predicate) && self.is_axiomatic(triple) => Ok(()),
            _ if is_schematic(predicate) => self.schema(subject, predicate, object),
            _ if is_structural(predicate) => self.structural(subject, predicate, object),
            _ if self.traits[predicate].has(Traits::FACET) => Ok(()),
            _ if self.traits[predicate].has(Traits::SYNTAX) => Err(self.wrong_kind(predicate, "a property")),
            _ => self.assertion(triple),
        }
    }

    /// A triple whose predicate is an ordinary property.
    #[inline]
    pub(super) fn assertion(&mut self, Triple { subject, predicate, object, .. }: Triple) -> Result<()> {
        let traits = self.traits[predicate];
        let sort = Sort::of_value(object);
        if traits.only_annotates() {
            if predicate == Name::LABEL && self.ontology.wants_labels {
                self.ontology.labels.extend(object.literal().map(|label| (subject, label)));
            }
            return Ok(());
        }
        self.check_known(predicate, Usage::Predicate);
        if !traits.has(sort.kind()) && !self.is_assertion_all_the_same(subject, predicate, sort)? {
            return Ok(());
        }
        self.add(match object.split() {
            Ok(node) => Axiom::PropertyAssertion(Property::named(predicate), subject, node),
            Err(literal) => Axiom::DataAssertion(predicate, subject, literal),
        });
        Ok(())
    }

    /// Decides between assertion and annotation for a value that the property's kind does not call for.
    ///
    /// If no axiom mentions the property, either reading gives the same verdict on consistency.
    fn is_assertion_all_the_same(&mut self, subject: Name, property: Name, sort: Sort) -> Result<bool> {
        let (traits, about) = (self.traits[property], self.traits[subject]);
        if traits.has(Traits::ANNOTATION) || about.has(Traits::DOCUMENTARY) {
            return Ok(false);
        }
        if traits.has(Traits::LOGICAL) {
            let wanted = if sort == Sort::Data { "a data property" } else { "an object property" };
            return Err(self.wrong_kind(property, wanted));
        }
        let schematic = Traits::CLASS | Traits::USED_AS_CLASS | Traits::DATATYPE | Traits::PROPERTY;
        let is_about_schema = about.has(schematic | Traits::LOGICAL | Traits::ANNOTATION | Traits::VARIABLE);
        if is_about_schema && !about.has(Traits::INDIVIDUAL)
            || traits.has(Traits::METADATA) && sort == Sort::Data
        {
            return Ok(false);
        }
        if !traits.has(Traits::PROPERTY) && self.traits.insert(property, Traits::COUNTED) {
            self.undeclared.push((property, self.source));
        }
        Ok(true)
    }

    /// Whether a triple describes the standard vocabulary in its own terms, as copies of its definition do.
    fn is_axiomatic(&self, triple: Triple) -> bool {
        let is_standard = |name| self.traits[name] & (Traits::RESERVED | Traits::UNKNOWN) == Traits::RESERVED;
        is_standard(triple.subject)
            && triple
                .object
                .node()
                .is_some_and(|name| is_standard(name) || matches!(name, Name::THING | Name::LITERAL))
    }

    fn standard_type(&mut self, subject: Name, class: Name) -> Result<()> {
        match class {
            _ if (Name::FUNCTIONAL_PROPERTY..=Name::TRANSITIVE_PROPERTY).contains(&class) => {
                self.characteristic(subject, class)
            }
            _ if (Name::ALL_DIFFERENT..=Name::NEGATIVE_PROPERTY_ASSERTION).contains(&class) => {
                self.once(subject, Self::axiom_node)
            }
            // Most lists are syntax, so their types matter only if an axiom speaks of lists.
            Name::LIST if !self.traits[class].has(Traits::USED_AS_CLASS) => Ok(()),
            _ if is_ordinary_class(class) => {
                self.class(class.into()).map(|class| self.add(Axiom::ClassAssertion(class, subject)))
            }
            _ if is_structural(class)
                || is_schematic(class)
                || matches!(class, Name::SAME_AS | Name::DIFFERENT_FROM) =>
            {
                Err(self.wrong_kind(class, "a class"))
            }
            _ => Ok(()),
        }
    }

    /// Reports a class axiom that would have consequences through the triples that were taken as syntax.
    ///
    /// `:Kind rdfs:subClassOf owl:Class` has none, since nothing else is said about `owl:Class`.
    fn check_metaclasses(&mut self, subject: Name, predicate: Name, object: Name) {
        let hides_members = |class| self.traits[class].has(Traits::SYNTAX) && !is_ordinary_class(class);
        let has_effect = match predicate {
            Name::SUB_CLASS_OF => (Name::FUNCTIONAL_PROPERTY..=Name::TRANSITIVE_PROPERTY).contains(&object),
            _ => hides_members(object),
        };
        if let Some(class) = hides_members(subject).then_some(subject).or(has_effect.then_some(object)) {
            let vacuity = match predicate {
                Name::SUB_CLASS_OF => {
                    self.vacuity(Triple { subject, predicate, object: object.into(), line: 0 })
                }
                Name::DISJOINT_WITH => self.empty_class(subject),
                _ => None,
            };
            self.report_unless(vacuity, Code::Reserved, |this| {
                format!("{} is part of the syntax, and was read here as an ordinary class", this.show(class))
            });
        }
    }

    fn schema(&mut self, subject: Name, predicate: Name, object: Term) -> Result<()> {
        let this = Term::from(subject);
        if let (Name::SUB_CLASS_OF | Name::EQUIVALENT_CLASS | Name::DISJOINT_WITH, Some(other)) =
            (predicate, object.node())
        {
            self.check_metaclasses(subject, predicate, other);
        }
        let axiom = match predicate {
            Name::SUB_CLASS_OF
                if object == Name::LITERAL.into() && self.sort_of_set(this) == Some(Sort::Data) =>
            {
                return Ok(());
            }
            Name::SUB_CLASS_OF => Axiom::SubClassOf(self.class(this)?, self.class(object)?),
            Name::EQUIVALENT_CLASS => self.equivalence(subject, object)?,
            Name::DISJOINT_WITH => Axiom::DisjointClasses([self.class(this)?, self.class(object)?].into()),
            Name::DISJOINT_UNION_OF => match (self.class(this)?, self.list(object, Self::class)?) {
                (Class::Named(whole), parts) if parts.len() > 1 => Axiom::DisjointUnion(whole, parts.into()),
                (whole, parts) => {
                    let union = self.construct_class(subject, Name::UNION_OF, object)?;
                    self.add_group(Axiom::DisjointClasses, parts);
                    Axiom::EquivalentClasses([whole, union].into())
                }
            },
            Name::HAS_KEY => self.key(this, object)?,
            _ => return self.property_axiom(subject, predicate, object),
        };
        self.add(axiom);
        Ok(())
    }

    fn equivalence(&mut self, subject: Name, object: Term) -> Result<Axiom> {
        let sorts = [self.sort_of_set(subject.into()), self.sort_of_set(object)];
        if !sorts.contains(&Some(Sort::Data)) || sorts[0] == Some(Sort::Object) {
            return Ok(Axiom::EquivalentClasses([self.class(subject.into())?, self.class(object)?].into()));
        }
        let is_standard = |name| self.ontology.names[name].starts_with("http://www.w3.org/2001/XMLSchema#");
        let (defined, definition) = match object.node() {
            Some(other) if self.traits[subject].has(Traits::BLANK) || is_standard(subject) => {
                (other, subject.into())
            }
            _ => (subject, object),
        };
        match self.range(defined.into())? {
            Range::Named(name) => Ok(Axiom::DatatypeDefinition(name, self.range(definition)?)),
            Range::Expression(_) => Err(self.wrong_kind(defined, "a named datatype")),
        }
    }

    fn key(&mut self, class: Term, properties: Term) -> Result<Axiom> {
        let mut key = Key { class: self.class(class)?, properties: Vec::new(), data_properties: Vec::new() };
        self.list(properties, |this, term| match this.sort_of_property(term, None)? {
            Sort::Object => this.property(term).map(|property| key.properties.push(property)),
            Sort::Data => this.data_property(term).map(|property| key.data_properties.push(property)),
        })?;
        Ok(Axiom::HasKey(Box::new(key)))
    }

    /// A part of an expression waits until an axiom reaches it, unless it defines a name, as in OWL 1.
    fn structural(&mut self, subject: Name, predicate: Name, object: Term) -> Result<()> {
        match predicate {
            Name::MEMBERS | Name::DISTINCT_MEMBERS => self.once(subject, Self::axiom_node),
            _ if (Name::SOURCE_INDIVIDUAL..=Name::TARGET_VALUE).contains(&predicate) => {
                self.once(subject, Self::axiom_node)
            }
            Name::BODY | Name::HEAD => {
                self.once(subject, |this, node| this.rule(node).map(|rule| this.add(rule)))
            }
            _ if self.traits[subject].has(Traits::BLANK) => Ok(()),
            Name::INTERSECTION_OF | Name::UNION_OF | Name::ONE_OF => {
                let sort = self.sort_of_members(predicate, object).or(self.sort_of_set(subject.into()));
                self.define(subject, predicate, object, sort.unwrap_or(Sort::Object))
            }
            Name::COMPLEMENT_OF => self.define(subject, predicate, object, Sort::Object),
            Name::DATATYPE_COMPLEMENT_OF | Name::ON_DATATYPE => {
                self.define(subject, predicate, object, Sort::Data)
            }
            Name::ON_PROPERTY | Name::ON_PROPERTIES => self.once(subject, |this, node| {
                let property = this.required(node, "restriction", predicate)?;
                this.define(node, predicate, property, Sort::Object)
            }),
            _ => Ok(()),
        }
    }

    /// Whether [`Self::structural`] has made a definition of the triple.
    pub(super) fn is_definition(&self, triple: Triple) -> bool {
        !self.traits[triple.subject].has(Traits::BLANK)
            && ((Name::INTERSECTION_OF..=Name::ONE_OF).contains(&triple.predicate)
                || matches!(triple.predicate, Name::DATATYPE_COMPLEMENT_OF | Name::ON_DATATYPE))
    }

    fn define(&mut self, name: Name, constructor: Name, operand: Term, sort: Sort) -> Result<()> {
        let axiom = match sort {
            Sort::Object => {
                let definition = self.construct_class(name, constructor, operand)?;
                Axiom::EquivalentClasses([self.class(name.into())?, definition].into())
            }
            Sort::Data => {
                self.range(name.into())?;
                Axiom::DatatypeDefinition(name, self.construct_range(name, constructor, operand)?)
            }
        };
        self.add(axiom);
        Ok(())
    }

    /// Reads a node at the first of its triples.
    fn once(&mut self, node: Name, read: impl FnOnce(&mut Self, Name) -> Result<()>) -> Result<()> {
        if self.traits.insert(node, Traits::DONE) {
            read(self, node).inspect_err(|_| self.structure.consume_all(node))?;
        }
        Ok(())
    }

    /// An axiom that is written as a node of its own.
    fn axiom_node(&mut self, node: Name) -> Result<()> {
        let Some(form) = self.choice(node, "axiom", &[Name::MEMBERS, Name::DISTINCT_MEMBERS])? else {
            let is_negation = self.structure.has_type(node, Name::NEGATIVE_PROPERTY_ASSERTION)
                || self.structure.of(node).any(|entry| entry.predicate != Name::TYPE);
            return if is_negation { self.negative_assertion(node) } else { Ok(()) };
        };
        let members = self.required(node, "axiom", form)?;
        let types = [Name::ALL_DIFFERENT, Name::ALL_DISJOINT_CLASSES, Name::ALL_DISJOINT_PROPERTIES];
        match types.map(|class| self.structure.has_type(node, class)) {
            [_, false, false] if form == Name::DISTINCT_MEMBERS => self.all_different(members),
            [true, false, false] => self.all_different(members),
            [false, true, false] => {
                self.list(members, Self::class).map(|all| self.add_group(Axiom::DisjointClasses, all))
            }
            [false, false, true] => {
                let all = self.list(members, |_, member| Ok(member))?;
                self.relate_properties(Name::PROPERTY_DISJOINT_WITH, &all)
            }
            _ => Err(self.malformed(node, "axiom", "needs one type that says what its members are")),
        }
    }

    fn all_different(&mut self, members: Term) -> Result<()> {
        self.list(members, Self::individual).map(|all| self.add_group(Axiom::DifferentIndividuals, all))
    }

    fn negative_assertion(&mut self, node: Name) -> Result<()> {
        const WHAT: &str = "negative assertion";
        let source = self.individual(self.required(node, WHAT, Name::SOURCE_INDIVIDUAL)?)?;
        let property = self.required(node, WHAT, Name::ASSERTION_PROPERTY)?;
        let form = self.choice(node, WHAT, &[Name::TARGET_INDIVIDUAL, Name::TARGET_VALUE])?;
        let axiom = match self.required(node, WHAT, form.unwrap_or(Name::TARGET_INDIVIDUAL))?.split() {
            Ok(target) => Axiom::NegativePropertyAssertion(self.property(property)?, source, target),
            Err(value) => Axiom::NegativeDataAssertion(self.data_property(property)?, source, value),
        };
        self.add(axiom);
        Ok(())
    }

    /// Adds an axiom that relates its members to each other, and so says nothing of fewer than two.
    pub(super) fn add_group<T>(&mut self, axiom: fn(Box<[T]>) -> Axiom, members: Vec<T>) {
        if members.len() > 1 {
            self.add(axiom(members.into()));
        }
    }

    /// An inverse-functional data property is a key, which holds for the named individuals.
    pub(super) fn inverse_functional_data(&mut self, property: Name) {
        let key =
            Key { class: Class::Named(Name::THING), properties: Vec::new(), data_properties: vec![property] };
        self.add(Axiom::HasKey(Box::new(key)));
        self.ontology.strengthening.keys.push((property, self.source));
        self.report_bounded(Code::WrongKind, |this| {
            let property = this.show(property);
            format!("the data property {property} is inverse-functional, which was read as a key")
        });
    }
}
