//! Folds the unravelling of a saturated branch into a finite structure.
//!
//! The result is only a candidate: folding can close a cycle or give an element one predecessor too
//! many, and some problems have no finite model at all. The evaluator has the last word.

use foldhash::HashMap;

use super::{Evaluator, Model};
use crate::compile::{Element, Ids, Program, Role, Shape};
use crate::data::Value;
use crate::term::Operator;
use crate::tuning::MOST_COPIES;
use crate::witnesses::{Outline, Outlined};
use crate::{Budget, Constraint, Exhausted, Problem, Term, Type};

/// When a blocked witness becomes its stand-in itself, rather than a copy of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sharing {
    /// Whenever it would not count a second parent.
    Freely,
    /// Only to end a path on which it has already occurred this often.
    AfterRepeats(usize),
}

struct Object {
    template: Element,
    parent: Option<u32>,
}

struct Builder<'a> {
    outline: &'a Outline,
    sharing: Sharing,
    objects: Vec<Object>,
    /// By element: its first copy.
    first: HashMap<Element, u32>,
    edges: Vec<(u32, Role, u32)>,
}

/// `None` if the structure grows too large.
pub(crate) fn build(
    problem: &Problem,
    program: &Program,
    ids: &Ids,
    outline: &Outline,
    sharing: Sharing,
    budget: &Budget,
) -> Result<Option<Model>, Exhausted> {
    let mut builder =
        Builder { outline, sharing, objects: Vec::new(), first: HashMap::default(), edges: Vec::new() };
    for &top in &outline.tops {
        builder.add(outline.elements[&top].stand_in.unwrap_or(top), None);
    }
    let mut next = 0;
    while next < builder.objects.len() {
        budget.check()?;
        if builder.connect(next as u32).is_none() {
            return Ok(None);
        }
        next += 1;
    }
    let mut model = builder.interpret(problem, program, ids);
    close_relations(problem, &mut model, budget)?;
    apply_definitions(problem, program, &mut model, budget)?;
    Ok(Some(model))
}

impl Builder<'_> {
    fn add(&mut self, template: Element, parent: Option<u32>) -> u32 {
        let object = self.objects.len() as u32;
        self.objects.push(Object { template, parent });
        self.first.entry(template).or_insert(object);
        object
    }

    /// Gives an object its template's edges to roots, to itself and to children.
    fn connect(&mut self, object: u32) -> Option<()> {
        let (outline, template) = (self.outline, self.objects[object as usize].template);
        let own = &outline.elements[&template];
        let mut edges = own.edges.clone();
        edges.sort_unstable_by_key(|edge| edge.1);
        for edges in edges.chunk_by(|left, right| left.1 == right.1) {
            let to = edges[0].1;
            let targets = match outline.elements.get(&to) {
                _ if to == template => vec![object],
                Some(child) if child.parent == Some(template) => self.children(object, to, child)?,
                Some(root) if root.is_root && own.parent != Some(to) => vec![self.first[&to]],
                _ => continue,
            };
            self.edges.extend(
                targets.into_iter().flat_map(|to| edges.iter().map(move |edge| (object, edge.0, to))),
            );
        }
        Some(())
    }

    fn children(&mut self, parent: u32, element: Element, child: &Outlined) -> Option<Vec<u32>> {
        let template = child.stand_in.unwrap_or(element);
        let mut children = Vec::new();
        for _ in 0..child.copies {
            if self.objects.len() > self.outline.elements.len() + MOST_COPIES {
                return None;
            }
            let shared = child.stand_in.and_then(|_| self.shared(parent, template, child));
            // Two successors must stay two objects, and a successor must not become the parent's parent.
            let is_taken = |&object: &u32| {
                object == parent
                    || children.contains(&object)
                    || self.objects[parent as usize].parent == Some(object)
                    || self
                        .edges
                        .iter()
                        .rev()
                        .take_while(|edge| edge.0 == parent)
                        .any(|edge| edge.2 == object)
            };
            let existing = shared.into_iter().flatten().find(|object| !is_taken(object));
            children.push(existing.unwrap_or_else(|| self.add(template, Some(parent))));
        }
        Some(children)
    }

    /// The existing copies of `template` that could serve as a child of `parent`.
    fn shared(&self, parent: u32, template: Element, child: &Outlined) -> Option<Vec<u32>> {
        let ancestors = std::iter::successors(Some(parent), |&object| self.objects[object as usize].parent);
        let mut repeats: Vec<u32> =
            ancestors.filter(|&object| self.objects[object as usize].template == template).collect();
        repeats.reverse();
        match self.sharing {
            Sharing::Freely if !child.counts_parent => {
                Some(self.first.get(&template).into_iter().copied().chain(repeats).collect())
            }
            Sharing::Freely => Some(repeats),
            Sharing::AfterRepeats(count) => (repeats.len() >= count).then_some(repeats),
        }
    }

    fn interpret(&self, problem: &Problem, program: &Program, ids: &Ids) -> Model {
        let terms = &problem.terms;
        let mut model = Model {
            size: self.objects.len() as u32,
            values: terms.known_values().to_vec(),
            ..Model::default()
        };
        let mut variables: HashMap<(Type, u32), Term> = HashMap::default();
        for term in
            terms.iter().filter(|&term| matches!(terms.operator(term), Operator::Variable | Operator::Name))
        {
            match (terms.type_of(term), ids.get(term)) {
                (Type::ATOM, Some(id)) => {
                    _ = model.objects.insert(term, self.first[&self.outline.constants[id as usize]])
                }
                (Type::ATOM, None) => _ = model.objects.insert(term, 0),
                (_, Some(_)) if program.ranges.definitions.contains_key(&term) => {}
                (of_type, Some(id)) => _ = variables.entry((of_type, id)).or_insert(term),
                _ => {}
            }
        }
        let mut numbers: HashMap<Value, u32> = model.values.iter().cloned().zip(0..).collect();
        let mut number = |value: &Value| {
            *numbers.entry(value.clone()).or_insert_with(|| {
                model.values.push(value.clone());
                model.values.len() as u32 - 1
            })
        };
        for (object, Object { template, .. }) in (0..).zip(&self.objects) {
            let own = &self.outline.elements[template];
            for &variable in own.variables.iter().filter_map(|set| variables.get(&(Type::SET, set.0))) {
                model.sets.entry(variable).or_default().push(object);
            }
            for (role, value) in &own.values {
                model
                    .relations
                    .entry(variables[&(Type::VALUE_RELATION, role.0)])
                    .or_default()
                    .insert((object, number(value)));
            }
        }
        for (range, value) in &self.outline.classified {
            model.sets.entry(variables[&(Type::VALUE_SET, range.0)]).or_default().push(number(value));
        }
        for &(from, role, to) in &self.edges {
            let (role, pair) =
                if role.is_transposed() { (role.transposed(), (to, from)) } else { (role, (from, to)) };
            if let Some(&variable) = variables.get(&(Type::RELATION, role.0)) {
                model.relations.entry(variable).or_default().insert(pair);
            }
        }
        model.sets.values_mut().for_each(|members| members.sort_unstable());
        model
    }
}

/// Adds the pairs that inclusions between relations call for, until none is missing.
fn close_relations(problem: &Problem, model: &mut Model, budget: &Budget) -> Result<(), Exhausted> {
    let terms = &problem.terms;
    let inclusions: Vec<(Term, Term)> = (problem.constraints.iter())
        .flat_map(|constraint| match *constraint {
            Constraint::Subset(sub, relation) => vec![(sub, relation)],
            Constraint::Equal(left, right) => vec![(left, right), (right, left)],
            _ => Vec::new(),
        })
        .filter(|&(sub, _)| match terms.type_of(sub) {
            // No finite model lists all values.
            Type::VALUE_RELATION => terms.operator(sub) != Operator::Universe,
            of_type => of_type == Type::RELATION,
        })
        .collect();
    loop {
        let mut grew = false;
        for &(sub, relation) in &inclusions {
            let is_transposed = terms.operator(relation) == Operator::Transpose;
            let variable = if is_transposed { terms.operands(relation)[0] } else { relation };
            if terms.operator(variable) == Operator::Variable {
                let pairs = Evaluator::new(terms, model, budget).pairs(sub)?;
                let known = model.relations.entry(variable).or_default();
                pairs.iter().for_each(|&(from, to)| {
                    grew |= known.insert(if is_transposed { (to, from) } else { (from, to) })
                });
            }
        }
        if !grew {
            return Ok(());
        }
    }
}

/// A lazily unfolded variable is whatever its meaning is, and so is a defined set of values.
fn apply_definitions(
    problem: &Problem,
    program: &Program,
    model: &mut Model,
    budget: &Budget,
) -> Result<(), Exhausted> {
    let terms = &problem.terms;
    let defined_sets = program.definitions.iter().filter_map(|&set| {
        let Shape::Defined { why, .. } = program.shape(set) else { return None };
        let Constraint::Equal(left, right) = problem.constraints[why.constraint()?] else { return None };
        Some(if terms.operator(left) == Operator::Variable { (left, right) } else { (right, left) })
    });
    model.range_definitions = program.ranges.definitions.clone();
    let mut evaluator = Evaluator::new(terms, model, budget);
    let mut members = Vec::new();
    for (variable, meaning) in defined_sets {
        evaluator.definitions.insert(variable, meaning);
        members.push((variable, evaluator.members(variable)?.iter().collect()));
    }
    model.sets.extend(members);
    Ok(())
}
