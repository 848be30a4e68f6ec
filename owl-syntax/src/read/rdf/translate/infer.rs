//! The kinds of undeclared datatypes and properties.
//!
//! A property takes its kind from the first of these that gives one: its declaration; the axioms about
//! it; its values and the properties above and below it. With none, it is an object property.

use foldhash::HashMap;

use super::Translator;
use super::findings::{Code, Fault, Result};
use super::strengthen::Vacuity;
use super::traits::Traits;
use crate::model::Name;

use crate::read::rdf::graph::{Term, Triple};

/// How far into a list, and how deep into an expression, a sort is looked for.
const LOOKAHEAD: usize = 32;

/// What a property leads to, and what a class or a data range holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Object,
    Data,
}

impl Sort {
    pub fn of_value(value: Term) -> Self {
        if value.node().is_some() { Self::Object } else { Self::Data }
    }

    pub fn kind(self) -> Traits {
        match self {
            Self::Object => Traits::OBJECT,
            Self::Data => Traits::DATA,
        }
    }
}

#[derive(Default)]
struct Evidence {
    /// The constrained properties, each with the position of a triple that constrains it.
    properties: Vec<(Name, usize)>,
    /// For a property, those that should share its kind, and whether they hold all its values.
    neighbours: HashMap<Name, Vec<(Name, bool)>>,
}

impl Translator<'_> {
    pub(super) fn infer_kinds(&mut self, schema: &[usize]) -> Result<()> {
        self.infer_sets(schema)?;
        let mut evidence = Evidence::default();
        for &position in schema {
            // One triple can bring in a list of any length.
            self.budget.check().map_err(Fault::Exhausted)?;
            self.gather(position, &mut evidence);
        }
        for &(property, _) in &evidence.properties {
            let kinds = own_kinds(self.traits[property]);
            self.traits[property] |= kinds;
        }
        self.spread(&evidence);
        for &(property, position) in &evidence.properties {
            self.source = self.graph.source(position);
            self.settle(property);
        }
        Ok(())
    }

    /// Whether a term is a class or a data range, if its form or its kind tells.
    pub(super) fn sort_of_set(&self, mut term: Term) -> Option<Sort> {
        // Tools type a union of datatypes as owl:Class, so its members count for more than its type.
        let mut fallback = None;
        for _ in 0..LOOKAHEAD {
            // Both objects and data values are resources.
            let node = term.node().filter(|&node| node != Name::RESOURCE)?;
            fallback = sort_of_kind(self.traits[node]).or(fallback);
            let is_type = |predicate| predicate == Name::TYPE;
            let part = self.structure.of(node).find(|entry| !is_type(entry.predicate));
            let Some(part) = part.filter(|_| self.traits[node].has(Traits::BLANK)) else { break };
            let mut members = self.structure.peek_list(part.object).take(LOOKAHEAD);
            term = match part.predicate {
                Name::ONE_OF => return members.next().map(Sort::of_value).or(fallback),
                Name::COMPLEMENT_OF => part.object,
                Name::UNION_OF | Name::INTERSECTION_OF => {
                    let tells = |node| {
                        self.traits[node].has(Traits::BLANK) || sort_of_kind(self.traits[node]).is_some()
                    };
                    let Some(member) = members.find(|member| member.node().is_some_and(tells)) else { break };
                    member
                }
                Name::DATATYPE_COMPLEMENT_OF | Name::ON_DATATYPE | Name::WITH_RESTRICTIONS => {
                    return Some(Sort::Data);
                }
                facet if self.traits[facet].has(Traits::FACET) => return Some(Sort::Data),
                _ => return Some(Sort::Object),
            };
        }
        fallback
    }

    /// Marks the undeclared names that are used as classes, and those that are defined as datatypes.
    fn infer_sets(&mut self, schema: &[usize]) -> Result<()> {
        let mut aliases: HashMap<Name, Vec<Name>> = HashMap::default();
        let mut datatypes = Vec::new();
        for &position in schema {
            self.step()?;
            let Triple { subject, predicate, object, .. } = self.graph.triples[position];
            let Some(other) = object.node() else { continue };
            match predicate {
                Name::SUB_CLASS_OF | Name::DISJOINT_WITH => {
                    self.traits[subject] |= Traits::USED_AS_CLASS | Traits::IN_HIERARCHY;
                    self.traits[other] |= Traits::USED_AS_CLASS | Traits::IN_HIERARCHY;
                }
                Name::DOMAIN | Name::ON_CLASS => self.traits[other] |= Traits::USED_AS_CLASS,
                Name::ON_DATATYPE | Name::DATATYPE_COMPLEMENT_OF => datatypes.extend([subject, other]),
                Name::ON_DATA_RANGE => datatypes.push(other),
                Name::ONE_OF | Name::UNION_OF | Name::INTERSECTION_OF
                    if !self.traits[subject].has(Traits::BLANK)
                        && self.sort_of_members(predicate, object) == Some(Sort::Data) =>
                {
                    datatypes.push(subject);
                }
                Name::EQUIVALENT_CLASS => {
                    for (this, that) in [(subject, other), (other, subject)] {
                        match self.sort_of_set(that.into()) {
                            Some(Sort::Data) => datatypes.push(this),
                            Some(Sort::Object) => self.traits[this] |= Traits::USED_AS_CLASS,
                            None => aliases.entry(that).or_default().push(this),
                        }
                    }
                }
                _ => {}
            }
        }
        while let Some(name) = datatypes.pop() {
            if !self.traits[name].has(Traits::CLASS | Traits::BLANK) {
                self.traits[name] |= Traits::DATATYPE;
                datatypes.extend(aliases.remove(&name).unwrap_or_default());
            }
        }
        Ok(())
    }

    /// The sort of an enumeration, a union or an intersection with this list.
    pub(super) fn sort_of_members(&self, constructor: Name, list: Term) -> Option<Sort> {
        self.structure.peek_list(list).take(LOOKAHEAD).find_map(|member| match constructor {
            Name::ONE_OF => Some(Sort::of_value(member)),
            _ => self.sort_of_set(member),
        })
    }

    /// What the other parts of a restriction say about the sort of its property.
    pub(super) fn sort_of_restriction(&self, node: Name) -> Option<Sort> {
        self.structure.of(node).find_map(|entry| match entry.predicate {
            Name::SOME_VALUES_FROM | Name::ALL_VALUES_FROM => self.sort_of_set(entry.object),
            Name::HAS_VALUE => Some(Sort::of_value(entry.object)),
            Name::ON_CLASS => self.sort_of_set(entry.object).or(Some(Sort::Object)),
            Name::HAS_SELF => Some(Sort::Object),
            Name::ON_DATA_RANGE => Some(Sort::Data),
            _ => None,
        })
    }

    /// Notes what one triple says about properties.
    fn gather(&mut self, position: usize, evidence: &mut Evidence) {
        let Triple { subject, predicate, object, .. } = self.graph.triples[position];
        let members = || self.structure.peek_list(object).collect::<Vec<_>>();
        let (properties, sort) = match predicate {
            Name::DOMAIN => (vec![subject.into()], None),
            Name::RANGE => (vec![subject.into()], self.sort_of_set(object)),
            Name::TYPE => {
                // An inverse-functional data property is a common way to write a key.
                let is_open = matches!(
                    object.node(),
                    Some(Name::FUNCTIONAL_PROPERTY | Name::INVERSE_FUNCTIONAL_PROPERTY)
                );
                (vec![subject.into()], (!is_open).then_some(Sort::Object))
            }
            Name::SUB_PROPERTY_OF | Name::EQUIVALENT_PROPERTY | Name::PROPERTY_DISJOINT_WITH => {
                (vec![subject.into(), object], None)
            }
            Name::MEMBERS if self.structure.has_type(subject, Name::ALL_DISJOINT_PROPERTIES) => {
                (members(), None)
            }
            Name::INVERSE_OF => (vec![subject.into(), object], Some(Sort::Object)),
            Name::PROPERTY_CHAIN_AXIOM => ([members(), vec![subject.into()]].concat(), Some(Sort::Object)),
            Name::HAS_KEY => (members(), None),
            Name::ON_PROPERTY => (vec![object], self.sort_of_restriction(subject)),
            Name::ASSERTION_PROPERTY => {
                let has_value = self.structure.peek(subject, Name::TARGET_VALUE).is_some();
                (vec![object], Some(if has_value { Sort::Data } else { Sort::Object }))
            }
            Name::PROPERTY_PREDICATE => (vec![object], self.sort_of_atom(subject)),
            _ => return,
        };
        let properties: Vec<Name> = properties.into_iter().filter_map(Term::node).collect();
        let is_link = matches!(predicate, Name::SUB_PROPERTY_OF | Name::EQUIVALENT_PROPERTY);
        let suits_annotations = is_link || matches!(predicate, Name::DOMAIN | Name::RANGE);
        if suits_annotations && properties.iter().any(|&name| self.traits[name].only_annotates()) {
            return;
        }
        for &property in &properties {
            if self.traits[property].has(Traits::SYNTAX) {
                continue;
            }
            if self.traits.insert(property, Traits::CONSTRAINED) {
                evidence.properties.push((property, position));
            }
            self.traits[property] |= Traits::RESTRICTED.when(!suits_annotations)
                | Traits::LOOKS_OBJECT.when(sort == Some(Sort::Object))
                | Traits::LOOKS_DATA.when(sort == Some(Sort::Data));
        }
        if is_link || matches!(predicate, Name::PROPERTY_DISJOINT_WITH | Name::MEMBERS) {
            for pair in properties.windows(2) {
                evidence.neighbours.entry(pair[0]).or_default().push((pair[1], is_link));
                let is_mutual = predicate == Name::EQUIVALENT_PROPERTY;
                evidence.neighbours.entry(pair[1]).or_default().push((pair[0], is_mutual));
            }
        }
    }

    /// Passes kinds to the neighbours whose own are still open.
    fn spread(&mut self, evidence: &Evidence) {
        let mut changed: Vec<Name> = evidence.properties.iter().map(|entry| entry.0).collect();
        while let Some(property) = changed.pop() {
            let kinds = self.traits[property] & Traits::LOGICAL;
            for &(neighbour, holds_all) in evidence.neighbours.get(&property).into_iter().flatten() {
                let traits = self.traits[neighbour];
                let is_fixed =
                    traits.has(Traits::DECLARED | Traits::LOOKS_OBJECT | Traits::LOOKS_DATA | Traits::SYNTAX);
                if !is_fixed && traits & kinds != kinds && (holds_all || !traits.has(Traits::LOGICAL)) {
                    self.traits[neighbour] |= kinds;
                    changed.push(neighbour);
                }
            }
        }
    }

    /// Gives a property the default kind if it has none, and reports what is doubtful about it.
    fn settle(&mut self, property: Name) {
        let traits = self.traits[property];
        self.traits[property] |= Traits::OBJECT.when(!traits.has(Traits::LOGICAL));
        let has_both = traits & Traits::LOGICAL == Traits::LOGICAL;
        let (code, finding) = if traits.only_annotates() {
            (
                Code::WrongKind,
                "is an annotation property in a logical axiom, which was not applied to its values",
            )
        } else if has_both && traits.has(Traits::DECLARED) {
            (Code::Punned, "is both an object and a data property, and is read as two properties")
        } else if has_both && traits.has(Traits::RESTRICTED | Traits::LOOKS_OBJECT) {
            (
                Code::WrongKind,
                "is used with both objects and data values, which were checked apart; declare its kind",
            )
        } else {
            if !traits.has(Traits::DECLARED | Traits::PROPERTY | Traits::BLANK) {
                self.undeclared.push((property, self.source));
            }
            return;
        };
        let vacuity = match code {
            Code::Punned => None,
            _ if traits.only_annotates() => self.promote(property).then_some(Vacuity::Always),
            _ => Some(Vacuity::Properties(vec![property.into()])),
        };
        self.report_unless(vacuity, code, |this| format!("{} {finding}", this.show(property)));
    }
}

/// The kinds of a property by what is said of it alone.
fn own_kinds(traits: Traits) -> Traits {
    let (object, data) = match traits {
        _ if traits.has(Traits::DECLARED) => return Traits::NONE,
        _ if traits.has(Traits::LOOKS_OBJECT | Traits::LOOKS_DATA) => {
            (Traits::LOOKS_OBJECT, Traits::LOOKS_DATA)
        }
        _ => (Traits::HAS_NODES, Traits::HAS_LITERALS),
    };
    Traits::OBJECT.when(traits.has(object)) | Traits::DATA.when(traits.has(data))
}

fn sort_of_kind(traits: Traits) -> Option<Sort> {
    match traits {
        _ if traits.has(Traits::CLASS) && traits.has(Traits::DATATYPE) => None,
        _ if traits.has(Traits::DATATYPE) => Some(Sort::Data),
        _ if traits.has(Traits::CLASS | Traits::USED_AS_CLASS) => Some(Sort::Object),
        _ => None,
    }
}
