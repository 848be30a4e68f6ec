//! The kernel alone, as a SAT solver for DIMACS text.

use super::{Kernel, Literal, Progress, Search, Step, Theory, Why};
use crate::Budget;

/// The theory in which variables mean nothing.
struct Propositional {
    kernel: Kernel<(), ()>,
    clauses: Vec<Vec<Literal>>,
}

impl Theory for Propositional {
    type Atom = ();
    type Undo = ();

    fn kernel(&mut self) -> &mut Kernel<(), ()> {
        &mut self.kernel
    }

    fn advance(&mut self) -> Step<Progress> {
        self.kernel.next_candidate().map_or(Ok(Progress::None), |candidate| self.decide(candidate.literal))
    }
}

impl Propositional {
    fn from_dimacs(text: &str) -> Self {
        let (header, body) = text.split_once('\n').unwrap();
        let mut kernel = Kernel::new((), &Budget::unlimited());
        for _ in 0..header.split(' ').nth(2).unwrap().parse().unwrap() {
            let variable = kernel.fresh_variable(());
            kernel.require_decision(variable);
        }
        let numbers: Vec<i32> = body.split_whitespace().map(|word| word.parse().unwrap()).collect();
        let literal =
            |&number: &i32| Literal::positive(number.unsigned_abs() as usize).negated_if(number < 0);
        let clauses: Vec<Vec<Literal>> = numbers
            .split_inclusive(|&number| number == 0)
            .map(|clause| clause[..clause.len() - 1].iter().map(literal).collect())
            .collect();
        (0..).zip(&clauses).for_each(|(index, clause)| kernel.add_clause(clause.clone(), Why(index)));
        Self { kernel, clauses }
    }

    fn holds(&self, is_true: impl Fn(Literal) -> bool) -> bool {
        self.clauses.iter().all(|clause| clause.iter().any(|&literal| is_true(literal)))
    }
}

fn pigeons(count: usize, holes: usize) -> String {
    let mut clauses = Vec::new();
    for pigeon in 0..count {
        clauses.push((1..=holes).map(|hole| format!("{} ", pigeon * holes + hole)).collect::<String>());
        for (other, hole) in (0..pigeon).flat_map(|other| (1..=holes).map(move |hole| (other, hole))) {
            clauses.push(format!("-{} -{} ", pigeon * holes + hole, other * holes + hole));
        }
    }
    format!("p cnf {} {}\n{}0", count * holes, clauses.len(), clauses.join("0\n"))
}

#[test]
fn pigeons_fit_only_as_many_holes() {
    let mut fitting = Propositional::from_dimacs(&pigeons(7, 7));
    assert_eq!(fitting.solve(), Ok(true));
    assert!(fitting.holds(|literal| fitting.kernel.is_true(literal)));
    let mut crowded = Propositional::from_dimacs(&pigeons(8, 7));
    assert_eq!(crowded.solve(), Ok(false));
    assert!(crowded.kernel.statistics.conflicts > 1000, "it takes restarts");
}

#[test]
fn a_core_leaves_out_clauses_on_other_variables() {
    let mut problem = Propositional::from_dimacs("p cnf 4 5\n1 2 0\n3 4 0\n-1 2 0\n1 -2 0\n-1 -2 0");
    assert_eq!(problem.solve(), Ok(false));
    assert_eq!(problem.kernel.used_whys(), [0, 2, 3, 4].map(Why));
}

#[test]
fn random_formulas_agree_with_truth_tables() {
    let mut satisfiable = 0;
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut number = || rng.i32(1..=10) * if rng.bool() { 1 } else { -1 };
        let clauses: String =
            (0..48).map(|_| format!("{} {} {} 0\n", number(), number(), number())).collect();
        let mut problem = Propositional::from_dimacs(&format!("p cnf 10 48\n{clauses}"));
        let row_holds = |row: u32| {
            problem.holds(|literal| (row >> (literal.variable() - 1) & 1 == 1) != literal.is_negative())
        };
        let expected = (0..1 << 10).any(row_holds);
        assert_eq!(problem.solve(), Ok(expected), "seed {seed}");
        assert!(!expected || problem.holds(|literal| problem.kernel.is_true(literal)));
        satisfiable += u32::from(expected);
    }
    assert!((40..160).contains(&satisfiable));
}
