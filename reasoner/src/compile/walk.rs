//! Compiles the constraints of `docs/walk.md`, and checks the rules that it shows.

use std::fmt::Write;

use super::{Action, Compiled, Given, Relevance, Role, Set, Shape, Style, compile};
use crate::{Budget, Constraint, Options, Problem, Term, Type};

const WALK: &str = include_str!("../../../docs/walk.md");

/// The compiled rules as text. It knows only the forms that the walk has.
struct Listing<'a> {
    compiled: Compiled,
    sets: &'a [(Term, &'a str)],
}

impl Listing<'_> {
    fn set(&self, set: Set) -> String {
        if set.is_complement() {
            return format!("¬{}", self.set(!set));
        }
        match self.compiled.program.shape(set) {
            Shape::AtLeast(some) => format!("({} ⋈ {})", role(some.role), self.set(some.filler)),
            _ => {
                let named = self.sets.iter().find(|(term, _)| self.compiled.ids.get(*term) == Some(set.0));
                named.expect("the walk has no other shape").1.to_owned()
            }
        }
    }

    fn rules(&self) -> Result<String, std::fmt::Error> {
        let (program, mut text) = (&self.compiled.program, String::new());
        assert!(program.inclusions.is_empty(), "the walk says that no rule has a choice or two guards");
        for set in (0..program.behaviours.len() as u32).map(Set) {
            for &(superset, _) in program.supersets.get(set.index()) {
                writeln!(text, "superset  x ∈ {} → x ∈ {}", self.set(set), self.set(superset))?;
            }
            for push in program.pushes.get(set.index()) {
                let (from, along, to) = (self.set(set), role(push.role), self.set(push.target));
                writeln!(text, "push      x ∈ {from} ∧ ⟨x, y⟩ ∈ {along} → y ∈ {to}")?;
            }
            if program.behaviour(set).action == Action::Witness {
                let some = program.restriction(set);
                let (from, along, to) = (self.set(set), role(some.role), self.set(some.filler));
                writeln!(text, "witness   x ∈ {from} → ⟨x, z⟩ ∈ {along} ∧ z ∈ {to}")?;
            }
        }
        for (given, _) in &self.compiled.givens {
            let Given::Member(_, set) = *given else { panic!("the walk asserts only memberships") };
            writeln!(text, "given     lunch ∈ {}", self.set(set))?;
        }
        Ok(text)
    }
}

fn role(role: Role) -> &'static str {
    if role.is_transposed() { "contains⁻¹" } else { "contains" }
}

#[test]
fn the_walk_shows_the_rules_that_its_constraints_compile_to() {
    let mut problem = Problem::default();
    let terms = &mut problem.terms;
    let sets = ["Pesto", "PineNut", "Nut", "NutFree"].map(|name| (terms.variable(Type::SET), name));
    let [pesto, pine_nut, nut, nut_free] = sets.map(|(term, _)| term);
    let (contains, lunch) = (terms.variable(Type::RELATION), terms.name());
    let [has_pine_nut, has_nut] = [pine_nut, nut].map(|filler| terms.join(contains, filler));
    let has_no_nut = terms.complement(has_nut);
    problem.constraints = vec![
        Constraint::Subset(pesto, has_pine_nut),
        Constraint::Subset(pine_nut, nut),
        Constraint::Subset(nut_free, has_no_nut),
        Constraint::Member(lunch, pesto),
        Constraint::Member(lunch, nut_free),
    ];
    let names = [&sets[..], &[(contains, "contains"), (lunch, "lunch")]].concat();
    let name = |term| names.iter().find(|named| named.0 == term).map(|named| named.1.to_owned());
    for constraint in &problem.constraints {
        let mut line = String::new();
        problem.write_constraint(&mut line, constraint, &name).unwrap();
        assert!(WALK.contains(&format!("\n{line}  #")), "the walk lacks {line}");
    }
    let budget = Budget::unlimited();
    let relevance = Relevance::of(&problem, &budget).unwrap();
    let compiled = compile(&problem, &relevance, &Options::default(), Style::Unfolded, &budget).unwrap();
    let rules = Listing { compiled, sets: &sets }.rules().unwrap();
    assert!(WALK.contains(&format!("```text\n{rules}```")), "the walk should show:\n{rules}");
}
