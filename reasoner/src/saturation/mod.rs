//! The saturation: what certainly holds of the elements of a set, and a model for most sets.
//!
//! It is Kazakov's procedure for Horn logics, over minimal automata. A *context* stands for every element
//! that is in its filler and has the facts of its key, so one context is the witness for many needs. Its
//! facts follow from those, since it pulls only from children whose key all its witnesses have. A second pass
//! copies the contexts that reach a choice, and chooses.
//!
//! A context is *whole* if all that it reaches is free of clashes and open choices, keeps its limits, and
//! has no *flaw*, which is anything that a tree cannot satisfy alone. It then unravels to a model.
//! All else is left to the search. docs/saturation.md has the argument.

mod choose;
mod contexts;
mod counting;
mod edges;
mod facts;
mod key;
mod label;
mod process;
mod queue;
mod rules;
mod run;
mod seal;
mod steps;

use foldhash::HashMap;

pub(crate) use contexts::ContextId;
pub(crate) use facts::{Fact, Meaning};
pub(crate) use label::Clash;

use crate::compile::{Program, Role, Set, Shape};
use crate::tuning::{CONTEXTS_OF_A_SET, MOST_CONTEXTS, ORDERS_OF_CHOICE};
use crate::{Budget, Exhausted};
use contexts::{Contexts, Seal};
use facts::Word;
use key::Key;
use process::{Shared, Worker};

pub(crate) struct Saturation {
    rules: rules::Rules,
    contexts: Contexts,
    most_contexts: usize,
    /// How many atoms have a rank.
    ranked: u32,
    queue: queue::Queue,
    worker: Worker,
    /// The workers of the other threads, once a batch has been large enough for them.
    helpers: Option<Vec<Worker>>,
}

/// About the elements of `filler` that also have `facts`.
pub(crate) struct Question {
    pub filler: Fact,
    pub facts: Vec<Fact>,
}

#[derive(Clone, Copy)]
pub(crate) struct Finding {
    /// Its facts, or its clash, hold of every such element.
    pub certain: ContextId,
    /// Some model has such an element with just its facts.
    pub model: Option<ContextId>,
}

impl Saturation {
    /// `None` if the program has no walks.
    pub fn new(program: &Program) -> Option<Self> {
        let rules = rules::Rules::new(program, program.walks.as_ref()?);
        Some(Self {
            contexts: Contexts::new(64 * rules.facts().pairs.start as usize),
            most_contexts: MOST_CONTEXTS + CONTEXTS_OF_A_SET * program.shapes.len(),
            ranked: 0,
            queue: Default::default(),
            worker: Worker::new(&rules),
            helpers: None,
            rules,
        })
    }

    /// The fact for a set, unless no rule relies on it.
    pub fn fact(&self, program: &Program, set: Set) -> Option<Fact> {
        match program.shape(set) {
            Shape::State(state) => (!set.is_complement()).then(|| self.rules.facts().pair(state)),
            _ => self.rules.facts().atom(set),
        }
    }

    pub fn meaning(&self, fact: Fact) -> Meaning {
        self.rules.facts().meaning(fact)
    }

    pub fn ask(
        &mut self,
        program: &Program,
        budget: &Budget,
        questions: &[Question],
    ) -> Result<Vec<Finding>, Exhausted> {
        let bases: Vec<ContextId> = questions.iter().map(|question| self.base(question.filler)).collect();
        self.run(program, budget)?;
        let mut findings: Vec<Finding> =
            bases.into_iter().map(|certain| Finding { certain, model: None }).collect();
        let mut open: Vec<(usize, Key)> =
            questions.iter().map(|question| self.key(question)).enumerate().collect();
        for order in 0..=if program.weakened { 0 } else { ORDERS_OF_CHOICE } {
            let mut roots = Vec::new();
            for (place, key) in open.drain(..) {
                if let Some(root) = self.context(questions[place].filler, key, order) {
                    self.contexts[root].is_asked = true;
                    if self.contexts[root].is_stale {
                        self.queue.push(&mut self.contexts, root);
                    }
                    roots.push((place, root));
                }
            }
            self.run(program, budget)?;
            let mut places = HashMap::default();
            for (place, root) in roots {
                self.contexts.seal(root, &mut places);
                let (context, finding) = (&self.contexts[root], &mut findings[place]);
                if order == 0 {
                    finding.certain = root;
                }
                finding.model = (context.seal == Seal::Whole && !program.weakened).then_some(root);
                let may_improve = if order == 0 {
                    context.clash.is_none() && !context.is_flawed
                } else {
                    context.clash.is_some()
                };
                if context.seal == Seal::Spoiled && may_improve {
                    open.push((place, context.key.clone()));
                }
            }
        }
        Ok(findings)
    }

    fn key(&mut self, question: &Question) -> Key {
        let base = &self.contexts[self.contexts.base(question.filler).expect("the bases come first")];
        let mut key: Vec<Word> =
            question.facts.iter().filter(|_| base.clash.is_none()).map(|fact| fact.word()).collect();
        if !key.is_empty() {
            self.worker.other.normalise(&self.rules, &mut key);
            self.rules.steps.subtract(&mut key, &base.label);
        }
        Key::new(&key)
    }

    /// The context for a filler alone. What it says is certain, even if the budget ran out before it was done.
    pub fn base_of(&self, filler: Fact) -> Option<ContextId> {
        self.contexts.base(filler)
    }

    pub fn clash(&self, id: ContextId) -> Option<Clash> {
        self.contexts[id].clash
    }

    pub fn has(&self, id: ContextId, fact: Fact) -> bool {
        self.contexts.has(id, fact)
    }

    /// The facts that those of a context rest on, in order.
    pub fn premises(&self, id: ContextId) -> Vec<Fact> {
        let mut facts: Vec<Fact> = self.contexts[id].key.facts().chain([self.contexts[id].filler]).collect();
        facts.sort_unstable();
        facts
    }

    /// The sets that a context is in. Some may come twice.
    pub fn sets(&self, id: ContextId) -> impl Iterator<Item = Set> {
        let facts = self.rules.facts();
        let atoms = self
            .contexts
            .label(id)
            .into_iter()
            .flat_map(|label| &label[..label.len() - facts.pairs_of(label).len()]);
        atoms.flat_map(|word| word.facts()).map(|atom| facts.set(atom))
    }

    /// Takes these facts as those of the parent that the next calls are about.
    pub fn set_parent(&mut self, facts: impl Iterator<Item = Fact>) {
        self.worker.label.clear(&self.rules);
        facts.chain([self.rules.top]).for_each(|fact| self.worker.label.add(fact.word()));
    }

    /// What a context asks of that parent, at the start of an edge with `roles`, and does not find there.
    pub fn demands(&mut self, id: ContextId, roles: &[Role]) -> Vec<Fact> {
        let (rules, Worker { label, other, added, .. }) = (&self.rules, &mut self.worker);
        other.clear(rules);
        for (words, role) in
            self.contexts.label(id).into_iter().flat_map(|words| roles.iter().map(move |role| (words, role)))
        {
            rules.steps.step(
                rules.facts().pairs_of(words),
                rules.facts().letter(role.transposed()),
                |word| {
                    other.add(Word { bits: label.lacks(rules, word), ..word });
                },
            );
        }
        other.added(rules, added);
        added.iter().flat_map(|word| word.facts()).collect()
    }

    /// Whether a context keeps to its limits below that parent.
    pub fn has_room(&self, program: &Program, budget: &Budget, id: ContextId, roles: &[Role]) -> bool {
        Shared { program, rules: &self.rules, contexts: &self.contexts, budget }.has_room_for(
            id,
            roles,
            &self.worker.label,
        )
    }

    /// How many contexts there are.
    pub fn size(&self) -> usize {
        self.contexts.len()
    }
}
