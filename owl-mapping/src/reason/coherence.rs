//! The unsatisfiable classes, and how they inherit the fault from each other.

use foldhash::{HashMap, HashSet};
use relowl_reasoner::Outcome;

use super::session::Session;
use super::stages::ClassOutcome;
use crate::model::{Axiom, Bound, Class, Expression, Name, Ontology};
use crate::render::Manchester;

impl Session {
    /// Reports the classes that are unsatisfiable, their roots, and those that are undecided.
    pub(super) fn list_unsatisfiable(&mut self, classes: &[ClassOutcome]) -> Inheritance {
        let ontology = &self.ontology;
        let sorted = |outcome: Outcome| {
            let mut names: Vec<Name> =
                classes.iter().filter(|one| one.outcome == outcome).map(|one| one.class).collect();
            names.sort_unstable_by_key(|&class| &ontology.names[class]);
            names
        };
        let (empty, undecided) = (sorted(Outcome::Unsatisfiable), sorted(Outcome::Undecided));
        let iris = |classes: &[Name]| classes.iter().map(|&class| ontology.names[class].to_owned()).collect();
        let inheritance = Inheritance::new(ontology, empty);
        self.report.unsatisfiable_classes = Some(iris(&inheritance.classes));
        self.report.root_unsatisfiable_classes = Some(iris(&inheritance.roots));
        self.report.undecided_classes = iris(&undecided);
        if !inheritance.classes.is_empty() || !undecided.is_empty() {
            let manchester = Manchester::new(ontology);
            let name = |&class: &Name| (ontology.names[class].to_owned(), manchester.name(class));
            self.report.names.extend(inheritance.classes.iter().chain(&undecided).map(name));
        }
        inheritance
    }
}

/// An axiom that plainly makes `heir` empty once all of `causes` are.
pub(super) struct Link {
    pub heir: Name,
    pub axiom: usize,
    pub causes: Vec<Name>,
}

/// What can be read off the axioms of the unsatisfiable classes, without reasoning.
#[derive(Default)]
pub(super) struct Inheritance {
    pub classes: Vec<Name>,
    /// The classes that inherit from none. Of those that only inherit from each other, one is chosen.
    pub roots: Vec<Name>,
    pub links: Vec<Link>,
    /// By class: the links that have it among their causes.
    outgoing: HashMap<Name, Vec<usize>>,
    /// For each class but the roots, one link. Following these back always ends at roots.
    pub derivations: HashMap<Name, usize>,
}

impl Inheritance {
    fn new(ontology: &Ontology, classes: Vec<Name>) -> Self {
        let links = links(ontology, &classes.iter().copied().collect());
        let mut outgoing: HashMap<Name, Vec<usize>> = HashMap::default();
        for (index, link) in links.iter().enumerate() {
            link.causes.iter().for_each(|&cause| outgoing.entry(cause).or_default().push(index));
        }
        let mut inheritance = Self { classes, links, outgoing, ..Self::default() };
        let (mut derived, mut derivations) = (HashSet::default(), HashMap::default());
        for class in inheritance.causes_first() {
            let mut open = Vec::from_iter(derived.insert(class).then_some(class));
            while let Some(cause) = open.pop() {
                for (index, link) in inheritance.links_from(cause) {
                    if link.causes.iter().all(|cause| derived.contains(cause)) && derived.insert(link.heir) {
                        derivations.insert(link.heir, index);
                        open.push(link.heir);
                    }
                }
            }
        }
        inheritance.roots =
            inheritance.classes.iter().copied().filter(|class| !derivations.contains_key(class)).collect();
        Self { derivations, ..inheritance }
    }

    pub fn links_from(&self, cause: Name) -> impl Iterator<Item = (usize, &Link)> {
        self.outgoing.get(&cause).into_iter().flatten().map(|&index| (index, &self.links[index]))
    }

    /// `classes`, and all that inherit from them along the links that `follow` accepts.
    pub fn descendants(&self, classes: &[Name], follow: impl Fn(usize, &Link) -> bool) -> HashSet<Name> {
        let mut found: HashSet<Name> = classes.iter().copied().collect();
        let mut open = classes.to_vec();
        while let Some(cause) = open.pop() {
            let followed = self.links_from(cause).filter(|&(index, link)| follow(index, link));
            open.extend(followed.map(|(_, link)| link.heir).filter(|&heir| found.insert(heir)));
        }
        found
    }

    /// The class that a depth-first search finishes last inherits from no class outside its own cycle.
    fn causes_first(&self) -> Vec<Name> {
        let (mut finished, mut seen) = (Vec::new(), HashSet::default());
        let mut stack: Vec<(Name, bool)> = self.classes.iter().rev().map(|&class| (class, false)).collect();
        while let Some((class, leaving)) = stack.pop() {
            if leaving {
                finished.push(class);
            } else if seen.insert(class) {
                stack.push((class, true));
                stack.extend(self.links_from(class).map(|(_, link)| (link.heir, false)));
            }
        }
        finished.reverse();
        finished
    }
}

fn links(ontology: &Ontology, empty: &HashSet<Name>) -> Vec<Link> {
    let mut links = Vec::new();
    for (index, (axiom, _)) in ontology.axioms.iter().enumerate().take_while(|_| !empty.is_empty()) {
        let (subs, supers): (&[Class], &[Class]) = match axiom {
            Axiom::SubClassOf(sub, class) => (std::slice::from_ref(sub), std::slice::from_ref(class)),
            Axiom::EquivalentClasses(all) => (all, all),
            Axiom::DisjointUnion(whole, parts) => (parts, &[Class::Named(*whole)]),
            _ => continue,
        };
        for &sub in subs {
            let Class::Named(heir) = sub else { continue };
            for &class in supers.iter().filter(|&&class| class != sub && empty.contains(&heir)) {
                let causes = causes(ontology, class, empty, &mut HashSet::default());
                links.extend(causes.into_iter().map(|causes| Link { heir, axiom: index, causes }));
            }
        }
    }
    links
}

/// Sets of empty classes, each of which plainly makes `class` empty.
fn causes(
    ontology: &Ontology,
    class: Class,
    empty: &HashSet<Name>,
    entered: &mut HashSet<Class>,
) -> Vec<Vec<Name>> {
    let id = match class {
        Class::Named(name) => return Vec::from_iter(empty.contains(&name).then(|| vec![name])),
        Class::Expression(id) if entered.insert(class) => id,
        Class::Expression(_) => return Vec::new(),
    };
    match ontology[id] {
        Expression::And(ref parts) => {
            parts.iter().flat_map(|&part| causes(ontology, part, empty, entered)).collect()
        }
        Expression::Or(ref parts) => {
            let each = parts.iter().map(|&part| causes(ontology, part, empty, entered).pop());
            Vec::from_iter(each.collect::<Option<Vec<_>>>().map(|each| each.concat()))
        }
        Expression::Some(_, filler) | Expression::Cardinality(Bound::Min | Bound::Exact, 1.., _, filler) => {
            causes(ontology, filler, empty, entered)
        }
        _ => Vec::new(),
    }
}
