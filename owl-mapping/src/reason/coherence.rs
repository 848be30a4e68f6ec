//! The unsatisfiable classes, and which of them are at the root of the trouble.

use foldhash::{HashMap, HashSet};
use relowl_reasoner::Outcome;

use super::session::Session;
use super::stages::ClassOutcome;
use crate::model::{Axiom, Bound, Class, Expression, Name, Ontology};
use crate::render::Manchester;

impl Session {
    pub(super) fn list_unsatisfiable(&mut self, classes: &[ClassOutcome]) {
        let ontology = &self.ontology;
        let mut empty: Vec<Name> =
            classes.iter().filter(|one| one.outcome == Outcome::Unsatisfiable).map(|one| one.class).collect();
        empty.sort_unstable_by_key(|&class| &ontology.names[class]);
        let iris = |classes: &[Name]| classes.iter().map(|&class| ontology.names[class].to_owned()).collect();
        self.report.unsatisfiable_classes = Some(iris(&empty));
        self.report.root_unsatisfiable_classes = Some(iris(&roots(ontology, &empty)));
        if !empty.is_empty() {
            let manchester = Manchester::new(ontology);
            self.report.names = empty
                .iter()
                .map(|&class| (ontology.names[class].to_owned(), manchester.name(class)))
                .collect();
        }
    }
}

/// The classes of `empty` that their own axioms do not make depend on another. Of classes that only
/// depend on each other, one is chosen.
fn roots(ontology: &Ontology, empty: &[Name]) -> Vec<Name> {
    let mut heirs: HashMap<Name, Vec<Name>> = empty.iter().map(|&class| (class, Vec::new())).collect();
    for (axiom, _) in ontology.axioms.iter().filter(|_| !empty.is_empty()) {
        let (subs, supers): (&[Class], &[Class]) = match axiom {
            Axiom::SubClassOf(sub, class) => (std::slice::from_ref(sub), std::slice::from_ref(class)),
            Axiom::EquivalentClasses(all) => (all, all),
            Axiom::DisjointUnion(whole, parts) => (parts, &[Class::Named(*whole)]),
            _ => continue,
        };
        for (&sub, &class) in subs.iter().flat_map(|sub| supers.iter().map(move |class| (sub, class))) {
            if let Class::Named(heir) = sub
                && heirs.contains_key(&heir)
            {
                let causes = causes(ontology, class, &heirs, &mut HashSet::default());
                causes.into_iter().for_each(|cause| heirs.entry(cause).or_default().push(heir));
            }
        }
    }
    // The class that a depth-first search finishes last inherits from no class outside its own cycle.
    let (mut finished, mut seen) = (Vec::new(), HashSet::default());
    let mut stack: Vec<(Name, bool)> = empty.iter().rev().map(|&class| (class, false)).collect();
    while let Some((class, leaving)) = stack.pop() {
        if leaving {
            finished.push(class);
        } else if seen.insert(class) {
            stack.push((class, true));
            stack.extend(heirs[&class].iter().map(|&heir| (heir, false)));
        }
    }
    let mut roots = HashSet::default();
    for &class in finished.iter().rev() {
        roots.extend(heirs.contains_key(&class).then_some(class));
        let mut open = vec![class];
        while let Some(class) = open.pop() {
            open.extend(heirs.remove(&class).unwrap_or_default());
        }
    }
    empty.iter().copied().filter(|class| roots.contains(class)).collect()
}

/// The empty classes whose emptiness plainly makes `class` empty.
fn causes(
    ontology: &Ontology,
    class: Class,
    empty: &HashMap<Name, Vec<Name>>,
    entered: &mut HashSet<Class>,
) -> Vec<Name> {
    let id = match class {
        Class::Named(name) => return empty.contains_key(&name).then_some(name).into_iter().collect(),
        Class::Expression(id) if entered.insert(class) => id,
        Class::Expression(_) => return Vec::new(),
    };
    match ontology[id] {
        Expression::And(ref parts) => {
            parts.iter().flat_map(|&part| causes(ontology, part, empty, entered)).collect()
        }
        Expression::Or(ref parts) => {
            let each: Vec<Vec<Name>> =
                parts.iter().map(|&part| causes(ontology, part, empty, entered)).collect();
            if each.iter().any(Vec::is_empty) { Vec::new() } else { each.concat() }
        }
        Expression::Some(_, filler) | Expression::Cardinality(Bound::Min | Bound::Exact, 1.., _, filler) => {
            causes(ontology, filler, empty, entered)
        }
        _ => Vec::new(),
    }
}
