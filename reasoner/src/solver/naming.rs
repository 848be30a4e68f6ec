//! Refutes counting along chains, which the rules only do exactly among constants.
//!
//! The witnesses of the constants are given names, a level at a time, and the problem is solved again. A name
//! only stands for a successor that exists anyway, so that keeps the problem's models.

use foldhash::HashSet;

use super::Solver;
use super::saturate::Test;
use crate::compile::{Element, Set};
use crate::term::Operator;
use crate::tuning::{DEEPEST_NAMED_WITNESS, MOST_NAMED_WITNESSES};
use crate::{Constraint, Exhausted, Problem, Term, Terms, Type};

/// A constant that is in `at-least(count, relation, filler)`, which is `set`.
#[derive(Clone, Copy)]
struct Need {
    constant: Term,
    set: Term,
    count: u64,
    relation: Term,
    filler: Term,
}

impl Solver<'_> {
    /// Constraints that have no model, or none that passes the test.
    pub(super) fn refute_by_naming(&self, test: Option<Test>) -> Result<Option<Vec<usize>>, Exhausted> {
        if self.stage.search.program.roles.chains.is_empty() {
            return Ok(None);
        }
        let mut problem = self.problem_with(test);
        let (mut named, mut room) = (HashSet::default(), MOST_NAMED_WITNESSES);
        for _ in 0..DEEPEST_NAMED_WITNESS {
            let (mut solver, has_branch) = self.search_briefly(&problem)?;
            match has_branch {
                Some(true) => {}
                Some(false) => {
                    let mut core = solver.stage.core(&problem);
                    core.retain(|&constraint| constraint < self.problem.constraints.len());
                    return Ok(Some(core));
                }
                None => return Ok(None),
            }
            let mut needs = solver.needs_of_constants(&self.problem.terms);
            needs.retain(|need| {
                let is_taken = need.count <= room && named.insert((need.constant, need.set));
                room -= if is_taken { need.count } else { 0 };
                is_taken
            });
            if needs.is_empty() {
                return Ok(None);
            }
            needs.into_iter().for_each(|need| name_witnesses(&mut problem, need));
        }
        Ok(None)
    }

    /// The restrictions among `written` that the branch puts constants in.
    fn needs_of_constants(&self, written: &Terms) -> Vec<Need> {
        let (terms, ids, search) = (&self.problem.terms, &self.stage.ids, &self.stage.search);
        let mut restrictions = foldhash::HashMap::default();
        for set in written.iter() {
            let (count, relation, filler) = match (written.operator(set), written.operands(set)) {
                (Operator::Join, &[relation, filler]) => (1, relation, filler),
                (Operator::AtLeast(count), &[relation, filler]) => (count, relation, filler),
                _ => continue,
            };
            let is_on_objects =
                [relation, filler].map(|part| written.type_of(part)) == [Type::RELATION, Type::SET];
            if let Some(id) =
                ids.get(set).filter(|_| is_on_objects && written.operator(filler) != Operator::Singleton)
            {
                restrictions.insert(Set(id), (set, count, relation, filler));
            }
        }
        let mut needs = Vec::new();
        // The test's own constant and the latest names come first.
        let constants: Vec<Term> = terms.iter().filter(|&term| terms.type_of(term) == Type::ATOM).collect();
        for &constant in constants.iter().rev() {
            let label = ids.get(constant).into_iter().flat_map(|id| search.sets_in_model(Element(id)));
            for &(set, count, relation, filler) in label.filter_map(|set| restrictions.get(&set)) {
                needs.push(Need { constant, set, count, relation, filler });
            }
        }
        needs
    }
}

/// If the constant has the need, new constants that differ from each other meet it.
fn name_witnesses(problem: &mut Problem, need: Need) {
    let terms = &mut problem.terms;
    let (mut allowed, mut links) = (need.filler, Vec::new());
    for _ in 0..need.count {
        let name = terms.variable(Type::ATOM);
        let name = terms.singleton(&[name]);
        let witness = terms.intersection(Type::SET, &[name, allowed]);
        links.push(terms.join(need.relation, witness));
        let others = terms.complement(name);
        allowed = terms.intersection(Type::SET, &[allowed, others]);
    }
    let (met, unneeded) = (terms.intersection(Type::SET, &links), terms.complement(need.set));
    let either = terms.union(Type::SET, &[met, unneeded]);
    problem.constraints.push(Constraint::Member(need.constant, either));
}
