//! The part of an ontology that can matter to a goal: its ⊥-locality module.
//!
//! An axiom is *local* if it is true once every class and property outside a signature is empty. The
//! module takes in the axioms that are not, and their names, until none is left. It holds every
//! justification of the goal, so whatever is removed from both, it answers as the ontology does
//! (Cuenca Grau, Horrocks, Kazakov and Sattler, *Modular Reuse of Ontologies*, 2008).

use foldhash::{HashMap, HashSet};

use crate::datatypes;
use crate::model::{
    Axiom, Bound, Characteristic, Class, EntityKind, Expression, ExpressionId, Name, Ontology, Property,
};

/// An index from which a module is had in about the time that it takes to read it.
pub(super) struct Modules<'a> {
    ontology: &'a Ontology,
    /// By name: the axioms that mention it, assertions aside.
    uses: Vec<Vec<u32>>,
    /// The axioms that are not local for any signature, assertions aside.
    global: Vec<u32>,
    /// What is said of individuals. Rules and keys count, as they apply to named individuals only.
    assertions: Vec<u32>,
    /// Whether assertions can matter to a class that nothing ties to an individual.
    needs_assertions: bool,
}

/// What an expression stands for once the names outside the signature are empty.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    Nothing,
    Everything,
    Open,
}

struct Extraction<'m, 'a> {
    modules: &'m Modules<'a>,
    signature: HashSet<Name>,
    /// The names of the signature whose uses have not been looked at.
    waiting: Vec<Name>,
    axioms: HashSet<u32>,
    /// Whether the module mentions something whose meaning assertions can fix.
    is_tied: bool,
    /// Of the axiom at hand, whose expressions may be shared.
    extents: HashMap<ExpressionId, Extent>,
}

impl<'a> Modules<'a> {
    /// In a consistent ontology, a class that is tied to no individual can have its members in a
    /// separate part of the model, so its module can do without the assertions.
    pub fn new(ontology: &'a Ontology, is_consistent: bool) -> Self {
        let mut uses = vec![Vec::new(); ontology.names.len()];
        let (mut global, mut assertions, mut with_nominals) = (Vec::new(), Vec::new(), Vec::new());
        let (mut has_rules, mut needs_assertions) = (false, !is_consistent);
        for (index, (axiom, _)) in (0..).zip(&ontology.axioms) {
            has_rules |= matches!(axiom, Axiom::Rule(_) | Axiom::HasKey(_));
            let is_assertion = is_assertion(axiom);
            if is_assertion { &mut assertions } else { &mut global }.push(index);
            ontology.signature(axiom, |kind, name| {
                needs_assertions |= is_universal(name) && !is_below_top(axiom);
                let uses: &mut Vec<u32> = &mut uses[name.0 as usize];
                if !is_assertion && uses.last() != Some(&index) {
                    uses.push(index);
                    with_nominals.extend((kind == EntityKind::Individual).then_some(index));
                }
            });
        }
        // A rule applies to an individual even if only a local axiom names it.
        assertions.extend(with_nominals.into_iter().filter(|_| has_rules));
        let mut modules = Self { ontology, uses, global: Vec::new(), assertions, needs_assertions };
        let mut empty = Extraction::new(&modules);
        global.retain(|&index| !empty.is_local(index));
        modules.global = global;
        modules
    }

    /// The indexes, in order, of the module for `goal` in the ontology without `removed`.
    pub fn of(&self, goal: &[Axiom], removed: &[usize]) -> Vec<usize> {
        let mut extraction = Extraction::new(self);
        extraction.axioms.extend(removed.iter().map(|&index| index as u32));
        goal.iter().for_each(|axiom| extraction.take_names(axiom));
        self.global.iter().for_each(|&index| extraction.take(index));
        extraction.close();
        if self.needs_assertions || extraction.is_tied || goal.iter().any(is_assertion) {
            self.assertions.iter().for_each(|&index| extraction.take(index));
            extraction.close();
        }
        let taken = extraction.axioms.into_iter().map(|index| index as usize);
        let mut module: Vec<usize> = taken.filter(|index| !removed.contains(index)).collect();
        module.sort_unstable();
        module
    }
}

impl<'m, 'a> Extraction<'m, 'a> {
    fn new(modules: &'m Modules<'a>) -> Self {
        let (signature, waiting, axioms, extents) = Default::default();
        Self { modules, signature, waiting, axioms, is_tied: false, extents }
    }

    fn close(&mut self) {
        while let Some(name) = self.waiting.pop() {
            for &index in &self.modules.uses[name.0 as usize] {
                if !self.axioms.contains(&index) && !self.is_local(index) {
                    self.take(index);
                }
            }
        }
    }

    fn take(&mut self, index: u32) {
        let axiom = &self.modules.ontology.axioms[index as usize].0;
        // Its other members may stay empty, which keeps a long list from drawing in all that is said of them.
        let is_plain_list = matches!(axiom, Axiom::DisjointClasses(all)
            if all.iter().all(|class| matches!(class, Class::Named(_))));
        if self.axioms.insert(index) && !is_plain_list {
            self.take_names(axiom);
        }
    }

    fn take_names(&mut self, axiom: &Axiom) {
        let ontology = self.modules.ontology;
        ontology.signature(axiom, |kind, name| {
            let is_new = self.signature.insert(name);
            self.waiting.extend(is_new.then_some(name));
            self.is_tied |= match kind {
                EntityKind::Individual => true,
                EntityKind::Datatype => is_new && datatypes::value_space(&ontology.names[name]).is_none(),
                _ => is_universal(name) && !is_below_top(axiom),
            };
        });
    }

    fn is_local(&mut self, index: u32) -> bool {
        self.extents.clear();
        match self.modules.ontology.axioms[index as usize].0 {
            Axiom::SubClassOf(sub, class) => {
                self.extent(sub) == Extent::Nothing || self.extent(class) == Extent::Everything
            }
            Axiom::EquivalentClasses(ref all) => [Extent::Nothing, Extent::Everything]
                .iter()
                .any(|&extent| self.count(all, extent) == all.len()),
            Axiom::DisjointClasses(ref all) => self.count(all, Extent::Nothing) + 1 >= all.len(),
            Axiom::DisjointUnion(whole, ref parts) => {
                self.extent(Class::Named(whole)) == Extent::Nothing
                    && self.count(parts, Extent::Nothing) == parts.len()
            }
            Axiom::Domain(Property { name, .. }, class)
            | Axiom::Range(Property { name, .. }, class)
            | Axiom::DataDomain(name, class) => {
                self.is_empty(name) || self.extent(class) == Extent::Everything
            }
            Axiom::Characteristic(Characteristic::Reflexive, _) => false,
            Axiom::SubPropertyOf(Property { name, .. }, _)
            | Axiom::Characteristic(_, Property { name, .. })
            | Axiom::SubDataPropertyOf(name, _)
            | Axiom::DataRange(name, _)
            | Axiom::FunctionalData(name) => self.is_empty(name),
            Axiom::PropertyChain(ref chain, _) => chain.iter().any(|step| self.is_empty(step.name)),
            Axiom::InverseProperties(left, right) => self.is_empty(left.name) && self.is_empty(right.name),
            Axiom::EquivalentProperties(ref all) => all.iter().all(|one| self.is_empty(one.name)),
            Axiom::EquivalentDataProperties(ref all) => all.iter().all(|&one| self.is_empty(one)),
            Axiom::DisjointProperties(ref all) => {
                all.iter().filter(|one| !self.is_empty(one.name)).count() < 2
            }
            Axiom::DisjointDataProperties(ref all) => {
                all.iter().filter(|&&one| !self.is_empty(one)).count() < 2
            }
            _ => false,
        }
    }

    /// Of a property.
    fn is_empty(&self, name: Name) -> bool {
        !is_universal(name) && !self.signature.contains(&name)
    }

    fn count(&mut self, classes: &[Class], extent: Extent) -> usize {
        classes.iter().filter(|&&class| self.extent(class) == extent).count()
    }

    fn extent(&mut self, class: Class) -> Extent {
        match class {
            Class::Named(Name::THING) => Extent::Everything,
            Class::Named(name) if name != Name::NOTHING && self.signature.contains(&name) => Extent::Open,
            Class::Named(_) => Extent::Nothing,
            Class::Expression(id) => self.extents.get(&id).copied().unwrap_or_else(|| {
                let extent = self.extent_of(&self.modules.ontology[id]);
                self.extents.insert(id, extent);
                extent
            }),
        }
    }

    fn extent_of(&mut self, expression: &Expression) -> Extent {
        use Extent::{Everything, Nothing, Open};
        // A restriction is fixed if there is nothing for it to count.
        let (has_nothing_to_count, then) = match *expression {
            Expression::And(ref parts) => return self.junction(parts, Nothing, Everything),
            Expression::Or(ref parts) => return self.junction(parts, Everything, Nothing),
            Expression::Not(inner) => {
                return match self.extent(inner) {
                    Nothing => Everything,
                    Everything => Nothing,
                    Open => Open,
                };
            }
            Expression::OneOf(_) => return Open,
            Expression::Cardinality(Bound::Min, 0, ..) | Expression::DataCardinality(Bound::Min, 0, ..) => {
                return Everything;
            }
            Expression::Some(r, filler)
            | Expression::Cardinality(Bound::Min | Bound::Exact, 1.., r, filler) => {
                (self.is_empty(r.name) || self.extent(filler) == Nothing, Nothing)
            }
            Expression::Cardinality(_, _, r, filler) => {
                (self.is_empty(r.name) || self.extent(filler) == Nothing, Everything)
            }
            Expression::All(r, filler) => {
                (self.is_empty(r.name) || self.extent(filler) == Everything, Everything)
            }
            Expression::HasValue(Property { name, .. }, _)
            | Expression::HasSelf(Property { name, .. })
            | Expression::DataSome(name, _)
            | Expression::DataHasValue(name, _)
            | Expression::DataCardinality(Bound::Min | Bound::Exact, 1.., name, _) => {
                (self.is_empty(name), Nothing)
            }
            Expression::DataAll(name, _) | Expression::DataCardinality(_, _, name, _) => {
                (self.is_empty(name), Everything)
            }
        };
        if has_nothing_to_count { then } else { Open }
    }

    fn junction(&mut self, parts: &[Class], absorbing: Extent, neutral: Extent) -> Extent {
        let mut whole = neutral;
        for &part in parts {
            match self.extent(part) {
                extent if extent == absorbing => return absorbing,
                Extent::Open => whole = Extent::Open,
                _ => {}
            }
        }
        whole
    }
}

fn is_universal(property: Name) -> bool {
    matches!(property, Name::TOP_PROPERTY | Name::TOP_DATA_PROPERTY)
}

/// Editors write these, and they say nothing.
fn is_below_top(axiom: &Axiom) -> bool {
    match *axiom {
        Axiom::SubPropertyOf(_, above) => above.name == Name::TOP_PROPERTY,
        Axiom::SubDataPropertyOf(_, above) => above == Name::TOP_DATA_PROPERTY,
        _ => false,
    }
}

fn is_assertion(axiom: &Axiom) -> bool {
    matches!(
        axiom,
        Axiom::ClassAssertion(..)
            | Axiom::PropertyAssertion(..)
            | Axiom::NegativePropertyAssertion(..)
            | Axiom::DataAssertion(..)
            | Axiom::NegativeDataAssertion(..)
            | Axiom::SameIndividual(_)
            | Axiom::DifferentIndividuals(_)
            | Axiom::HasKey(_)
            | Axiom::Rule(_)
    )
}
