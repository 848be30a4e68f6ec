//! Repeated operands. OWL reads the operands of a disjointness as a set, so a repetition says nothing.
//!
//! An axiom whose only two operands are the same is the exception. It is how RDF's `:a owl:differentFrom :a` is
//! written in any syntax, and keeps that meaning.

use std::hash::Hash;
use std::mem::discriminant;

use foldhash::{HashMap, HashSet};
use relowl_budget::{Budget, Exhausted};

use super::Few;
use crate::model::{
    Axiom, Bound, Class, Expression, Literal, Name, Ontology, Operand, Range, RangeExpression,
};

pub(super) fn remove(ontology: &mut Ontology, start: usize, budget: &Budget) -> Result<(), Exhausted> {
    let mut forms = Forms { ontology, ids: HashMap::default(), memo: HashMap::default() };
    let mut mended = Vec::new();
    for (position, (axiom, _)) in ontology.axioms.iter().enumerate().skip(start) {
        let mut form = |class| forms.id(Operand::Class(class));
        let distinct = match axiom {
            Axiom::DifferentIndividuals(all) => {
                distinct(all, 2, |name| name).map(Axiom::DifferentIndividuals)
            }
            Axiom::DisjointProperties(all) => distinct(all, 2, |r| r).map(Axiom::DisjointProperties),
            Axiom::DisjointDataProperties(all) => distinct(all, 2, |d| d).map(Axiom::DisjointDataProperties),
            Axiom::DisjointClasses(all) => distinct(all, 2, &mut form).map(Axiom::DisjointClasses),
            Axiom::DisjointUnion(whole, all) => {
                distinct(all, 1, &mut form).map(|all| Axiom::DisjointUnion(*whole, all))
            }
            _ => continue,
        };
        budget.check()?;
        mended.extend(distinct.map(|axiom| (position, axiom)));
    }
    let mut warnings = Few::default();
    for (position, axiom) in mended {
        let (written, source) = &mut ontology.axioms[position];
        *written = axiom;
        warnings.push("this axiom repeats an operand, which counts once".to_owned(), *source);
    }
    warnings.report("repeated-operand", ontology, Ontology::warn);
    Ok(())
}

/// The operands without repetitions, if there are any. One that is left alone is repeated up to `fewest` times.
fn distinct<T: Copy, K: Eq + Hash>(
    all: &[T],
    fewest: usize,
    mut key: impl FnMut(T) -> K,
) -> Option<Box<[T]>> {
    if all.len() <= fewest {
        return None;
    }
    let mut seen = HashSet::default();
    let mut kept: Vec<T> = all.iter().copied().filter(|&operand| seen.insert(key(operand))).collect();
    kept.resize(kept.len().max(fewest), all[0]);
    (kept.len() < all.len()).then(|| kept.into())
}

/// Numbers operands so that those which are structurally equivalent get the same number.
struct Forms<'a> {
    ontology: &'a Ontology,
    ids: HashMap<Form<'a>, usize>,
    memo: HashMap<Operand, usize>,
}

#[derive(PartialEq, Eq, Hash)]
enum Form<'a> {
    Leaf(Operand),
    Literal(Literal<'a>),
    Class(std::mem::Discriminant<Expression>, Option<Bound>, Vec<usize>),
    Range(std::mem::Discriminant<RangeExpression>, Vec<usize>),
    Facet(Name, Literal<'a>),
}

impl<'a> Forms<'a> {
    fn id(&mut self, operand: Operand) -> usize {
        if let Some(&id) = self.memo.get(&operand) {
            return id;
        }
        let ontology = self.ontology;
        let mut operands = Vec::new();
        let form = match operand {
            Operand::Class(Class::Expression(id)) => {
                let expression = &ontology[id];
                expression.push_operands(&mut operands);
                let bound = match *expression {
                    Expression::Cardinality(bound, ..) | Expression::DataCardinality(bound, ..) => {
                        Some(bound)
                    }
                    _ => None,
                };
                Form::Class(discriminant(expression), bound, self.set(&operands))
            }
            Operand::Range(Range::Expression(id)) => match &ontology[id] {
                range @ RangeExpression::Restriction(datatype, facets) => {
                    let mut parts = vec![self.number(Form::Leaf(Operand::Iri(*datatype)))];
                    parts.extend(
                        facets
                            .iter()
                            .map(|&(facet, value)| self.number(Form::Facet(facet, ontology.literal(value)))),
                    );
                    Form::Range(discriminant(range), sorted(parts))
                }
                range => {
                    range.push_operands(&mut operands);
                    Form::Range(discriminant(range), self.set(&operands))
                }
            },
            Operand::Literal(id) => Form::Literal(ontology.literal(id)),
            _ => return self.number(Form::Leaf(operand)),
        };
        let id = self.number(form);
        self.memo.insert(operand, id);
        id
    }

    /// Order never matters: the operands of an expression are a set, or else all of different kinds.
    fn set(&mut self, operands: &[Operand]) -> Vec<usize> {
        sorted(operands.iter().map(|&operand| self.id(operand)).collect())
    }

    fn number(&mut self, form: Form<'a>) -> usize {
        let next = self.ids.len();
        *self.ids.entry(form).or_insert(next)
    }
}

fn sorted(mut ids: Vec<usize>) -> Vec<usize> {
    ids.sort_unstable();
    ids.dedup();
    ids
}
