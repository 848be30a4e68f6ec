//! Completes the constraints that conflicts rested on to an unsat core.
//!
//! The search takes the role hierarchy and the definitions of value sets for granted, without noting
//! them. Whatever it may have used of them can be reached from the terms of the noted constraints.

use crate::compile::{Ids, Program, Role, Why};
use crate::term::Operator;
use crate::{Constraint, Pattern, Problem, Term, Type};

pub(crate) fn complete(problem: &Problem, program: &Program, ids: &Ids, mut whys: Vec<Why>) -> Vec<usize> {
    let mut used = vec![false; program.constraints];
    while let Some(why) = whys.pop() {
        match why.constraint() {
            Some(index) if index < used.len() => used[index] = true,
            Some(index) => whys.extend(program.pairs[index - used.len()]),
            None => {}
        }
    }
    let terms = &problem.terms;
    let constraints = || problem.constraints.iter().enumerate();
    let mut open: Vec<Term> = constraints()
        .filter(|(index, _)| used[*index])
        .flat_map(|(_, constraint)| terms_of(constraint))
        .collect();
    let mut seen = vec![false; terms.len()];
    while let Some(term) = open.pop() {
        if std::mem::replace(&mut seen[term.index()], true) {
            continue;
        }
        open.extend(terms.operands(term).iter().chain(program.ranges.definitions.get(&term)));
        let is_role = matches!(terms.type_of(term), Type::RELATION | Type::VALUE_RELATION);
        for &above in
            ids.get(term).filter(|_| is_role).map_or(&[][..], |role| program.roles.above(Role(role)))
        {
            program
                .roles
                .parents(above)
                .iter()
                .filter_map(|(_, why)| why.constraint())
                .for_each(|index| used[index] = true);
        }
    }
    let defines_seen = |constraint: &Constraint| {
        matches!(*constraint, Constraint::Equal(variable, _)
            if seen[variable.index()] && terms.type_of(variable) == Type::VALUE_SET && terms.operator(variable) == Operator::Variable)
    };
    constraints()
        .filter(|&(index, constraint)| used[index] || defines_seen(constraint))
        .map(|(index, _)| index)
        .collect()
}

fn terms_of(constraint: &Constraint) -> Vec<Term> {
    match *constraint {
        Constraint::Member(_, set) | Constraint::Related(_, set, _) => vec![set],
        Constraint::Subset(left, right) | Constraint::Equal(left, right) => vec![left, right],
        Constraint::Disjoint(ref sets) => sets.to_vec(),
        Constraint::Distinct(_) | Constraint::Holds(_) => Vec::new(),
        Constraint::Rule(ref rule) => (rule.body.iter().chain(&rule.head))
            .filter_map(|pattern| match *pattern {
                Pattern::Member(_, set) | Pattern::Related(_, set, _) => Some(set),
                _ => None,
            })
            .collect(),
    }
}
