//! Axioms as the steps of a report.

use std::cell::OnceCell;

use foldhash::HashSet;

use super::argument::argue;
use super::idle::weaken;
use crate::model::{Axiom, Class, EntityKind, Name, Ontology, Source};
use crate::reason::prove::Prover;
use crate::render::{Emphasis, Manchester};
use crate::{Phrase, Step};

const DEEPEST: u32 = 12;

/// A source line is cut to this many bytes.
const LONGEST_SOURCE: usize = 400;

pub(in crate::reason) struct Narrator<'a> {
    ontology: &'a Ontology,
    pub manchester: Manchester<'a>,
    /// By document.
    lines: Vec<OnceCell<Vec<&'a str>>>,
}

/// A justification as it is told.
pub(super) struct Story {
    /// The index of each step's axiom.
    pub axioms: Vec<usize>,
    pub steps: Vec<Step>,
}

impl<'a> Narrator<'a> {
    pub fn new(ontology: &'a Ontology) -> Self {
        let lines = vec![OnceCell::new(); ontology.documents.len()];
        Self { ontology, manchester: Manchester::new(ontology), lines }
    }

    /// `axioms` as steps, in the order given.
    pub fn list<'b>(&self, axioms: impl Iterator<Item = &'b (Axiom, Source)>) -> Vec<Step> {
        axioms.map(|(axiom, source)| self.step(axiom, *source, &Emphasis::default())).collect()
    }

    /// The same, by index.
    pub(super) fn quote(&self, axioms: &[usize]) -> Vec<Step> {
        self.list(axioms.iter().map(|&at| &self.ontology.axioms[at]))
    }

    pub(super) fn tell(&self, prover: Prover<'_>, goal: &[Axiom], justification: &[usize]) -> Story {
        let datatypes = self.mixes_datatypes(justification);
        let mut weakened = weaken(prover, goal, justification);
        let mut story = Story { axioms: Vec::new(), steps: Vec::new() };
        for one in argue(self.ontology, goal, &weakened) {
            let index = justification[one.position];
            let (axiom, source) = &self.ontology.axioms[index];
            let emphasis = Emphasis { idle: std::mem::take(&mut weakened[one.position].idle), datatypes };
            let turned = if one.is_backward { turned(axiom) } else { None };
            let step = self.step(turned.as_ref().unwrap_or(axiom), *source, &emphasis);
            story.steps.push(Step { depth: one.depth.min(DEEPEST), ..step });
            story.axioms.push(index);
        }
        story
    }

    /// If so, the datatype of a literal may be what clashes.
    fn mixes_datatypes(&self, axioms: &[usize]) -> bool {
        let mut datatypes = HashSet::default();
        for &index in axioms {
            self.ontology.signature(&self.ontology.axioms[index].0, |kind, name| {
                datatypes.extend((kind == EntityKind::Datatype && name != Name::LITERAL).then_some(name));
            });
        }
        datatypes.len() > 1
    }

    fn step(&self, axiom: &Axiom, source: Source, emphasis: &Emphasis) -> Step {
        let (mut entities, mut seen) = (Vec::new(), HashSet::default());
        self.ontology.signature(axiom, |kind, name| {
            if kind != EntityKind::Datatype && name != Name::THING && seen.insert(name) {
                entities.push(name);
            }
        });
        let stretches = self.manchester.stretches(axiom, emphasis);
        let has_idle = stretches.iter().any(|stretch| stretch.is_idle);
        Step {
            axiom: stretches.iter().map(|stretch| &*stretch.text).collect(),
            phrases: (stretches.into_iter().filter(|_| has_idle))
                .map(|stretch| Phrase { text: stretch.text, idle: stretch.is_idle })
                .collect(),
            functional: self.manchester.functional(axiom),
            file: self.ontology.documents[source.document as usize].file.clone(),
            line: (source.line > 0).then_some(source.line),
            depth: 0,
            source: self.line(source).filter(|line| self.names_any(line, &entities)).map(str::to_owned),
            entities: entities.into_iter().map(|name| self.manchester.name(name)).collect(),
        }
    }

    fn line(&self, source: Source) -> Option<&'a str> {
        let document = source.document as usize;
        let lines =
            self.lines[document].get_or_init(|| self.ontology.documents[document].text.lines().collect());
        let line = lines.get(source.line.checked_sub(1)? as usize)?.trim();
        Some(&line[..line.floor_char_boundary(LONGEST_SOURCE)])
    }

    /// A line that names no entity of its axiom, such as a bare `<rdfs:subClassOf>`, tells the reader nothing.
    fn names_any(&self, line: &str, entities: &[Name]) -> bool {
        let words = |text| str::split(text, |c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let in_line: HashSet<&str> = words(line).collect();
        let mut last_words =
            entities.iter().filter_map(|&name| words(&self.ontology.names[name]).next_back());
        last_words.any(|word| in_line.contains(word))
    }
}

/// A symmetric axiom between two names, the other way round.
fn turned(axiom: &Axiom) -> Option<Axiom> {
    Some(match *axiom {
        Axiom::EquivalentClasses(ref all) if let [left, right @ Class::Named(_)] = **all => {
            Axiom::EquivalentClasses([right, left].into())
        }
        Axiom::EquivalentProperties(ref all) if let [left, right] = **all => {
            Axiom::EquivalentProperties([right, left].into())
        }
        Axiom::EquivalentDataProperties(ref all) if let [left, right] = **all => {
            Axiom::EquivalentDataProperties([right, left].into())
        }
        Axiom::SameIndividual(ref all) if let [left, right] = **all => {
            Axiom::SameIndividual([right, left].into())
        }
        Axiom::InverseProperties(left, right) => Axiom::InverseProperties(right, left),
        _ => return None,
    })
}
