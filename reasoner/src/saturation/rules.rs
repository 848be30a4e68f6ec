//! A program's rules, restated over facts.

use std::sync::OnceLock;

use super::facts::{Fact, Facts, Word};
use super::steps::Steps;
use crate::compile::{Action, Program, Restriction, Role, Set, Shape, Table, Walks};

/// A rule with several guards.
struct Conjunction {
    guards: Box<[Fact]>,
    head: Fact,
}

/// The conjunctions of one guard whose partner, another of their guards, is in one word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Partners {
    word: Word,
    /// A run of [`Rules::partnered`].
    start: u32,
    end: u32,
}

/// At least `count` successors along `role` are in `filler`.
pub(super) struct Need {
    pub count: u64,
    pub role: Role,
    pub filler: Fact,
    /// The other needs that its witnesses meet, once that has been worked out.
    pub serves: OnceLock<Box<[Fact]>>,
}

/// At most `most` neighbours along `role` are in `filler`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Limit {
    pub fact: Fact,
    pub most: u64,
    pub role: Role,
    /// A neighbour that has this is counted.
    pub inside: Option<Fact>,
    /// One that has this is not. Without it the filler is recognised, so all that lack `inside` are not.
    pub outside: Option<Fact>,
}

pub(super) struct Rules {
    pub steps: Steps,
    pub top: Fact,
    pub bottom: Fact,
    /// By fact, of which the needs are the first.
    pub needs: Vec<Need>,
    /// By atom: the needs that have it as their filler.
    pub needs_of: Table<Fact>,
    /// From the first choice on: the heads of each.
    choices: Vec<Box<[Fact]>>,
    /// By role: the limits that count its edges.
    pub limits: Table<Limit>,
    /// By word of atoms: those that limits are, or that they ask about.
    pub counted: Vec<u64>,
    /// By word of atoms: those that no tree of contexts can satisfy, such as being or having a constant.
    pub flaws: Vec<u64>,
    /// By atom: what follows from it alone.
    pub consequences: Table<Word>,
    partners: Table<Partners>,
    partnered: Vec<(Fact, u32)>,
    conjunctions: Vec<Conjunction>,
    /// By atom: its groups of pairwise disjoint atoms.
    groups_of: Table<u32>,
    groups: Table<Word>,
}

impl Rules {
    pub fn new(program: &Program, walks: &Walks) -> Self {
        let is_choice = |heads: &[Set]| heads.len() > 1;
        let inclusions = || program.inclusions.iter().filter(|inclusion| !inclusion.is_hint);
        let facts = Facts::new(
            program,
            walks,
            inclusions().filter(|inclusion| is_choice(program.sets(inclusion.heads))).count(),
        );
        let atom = |set: Set| facts.atom(set).expect("what a rule concludes or waits for is an atom");
        let (top, bottom) = (atom(Set::UNIVERSE), atom(Set::EMPTY));
        let (mut choices, mut implications) = (Vec::new(), Vec::new());
        for inclusion in inclusions() {
            let head = match *program.sets(inclusion.heads) {
                [] => bottom,
                [head] => atom(head),
                ref heads => {
                    choices.push(heads.iter().map(|&head| atom(head)).collect());
                    Fact(64 * facts.choices.start + choices.len() as u32 - 1)
                }
            };
            implications.push(Conjunction {
                guards: program.sets(inclusion.guards).iter().map(|&guard| atom(guard)).collect(),
                head,
            });
        }
        for set in program.all_sets().skip(2).step_by(2) {
            if let (Some(inside), Some(outside)) = (facts.atom(set), facts.atom(!set)) {
                implications.push(Conjunction { guards: [inside, outside].into(), head: bottom });
            }
        }
        let words = facts.pairs.start as usize;
        let mut rules = Self {
            steps: Steps::new(program, walks, facts),
            top,
            bottom,
            needs: Vec::new(),
            needs_of: Table::default(),
            choices,
            limits: Table::default(),
            counted: vec![0; words],
            flaws: vec![0; words],
            consequences: Table::default(),
            partners: Table::default(),
            partnered: Vec::new(),
            conjunctions: Vec::new(),
            groups_of: Table::default(),
            groups: Table::default(),
        };
        for Conjunction { mut guards, head } in implications {
            guards.sort_unstable();
            match *guards {
                [] => rules.consequences.add(top.index(), head.word()),
                [first, .., last] if first != last => rules.conjunctions.push(Conjunction { guards, head }),
                [only, ..] => rules.consequences.add(only.index(), head.word()),
            }
        }
        rules.add_sets(program, walks);
        rules.index_conjunctions();
        rules
    }

    #[inline]
    pub fn facts(&self) -> &Facts {
        &self.steps.facts
    }

    fn add_sets(&mut self, program: &Program, walks: &Walks) {
        let facts = &self.steps.facts;
        for &(source, first) in walks.starts.iter().filter(|(source, _)| *source != Set::UNIVERSE) {
            facts
                .atom(source)
                .into_iter()
                .for_each(|source| self.consequences.add(source.index(), facts.pair(first).word()));
        }
        let mut limits: Table<Limit> = Table::default();
        for (set, fact) in program.all_sets().filter_map(|set| Some((set, facts.atom(set)?))) {
            let mut supersets: Vec<Set> =
                program.supersets.get(set.index()).iter().map(|entry| entry.0).collect();
            let mut is_flaw = set == walks.uncounted;
            match (program.behaviour(set).action, program.shape(set)) {
                (
                    action @ (Action::Witness | Action::Many | Action::Link),
                    Shape::AtLeast(Restriction { count, role, filler }),
                ) => {
                    let filler = facts.atom(filler).expect("a filler is expanded");
                    self.needs.push(Need { count, role, filler, serves: OnceLock::new() });
                    self.needs_of.add(filler.index(), fact);
                    is_flaw = action == Action::Link;
                }
                (Action::Limit, Shape::AtLeast(Restriction { count, role, filler })) => {
                    let outside = facts.atom(!filler).filter(|_| !program.behaviour(filler).recognised);
                    let limit = Limit { fact, most: count - 1, role, inside: facts.atom(filler), outside };
                    limits.add(role.index(), limit);
                    [Some(fact), limit.inside, outside]
                        .into_iter()
                        .flatten()
                        .for_each(|fact| flag(&mut self.counted, fact));
                }
                (Action::Values, Shape::AtLeastValues { role, range, .. }) => {
                    let domains = program
                        .roles
                        .above(role.transposed())
                        .iter()
                        .flat_map(|above| program.edge_pushes.get(above.index()));
                    supersets.extend(domains.filter(|_| !set.is_complement()).map(|entry| entry.0));
                    is_flaw = !set.is_complement() && program.ranges.known(range).is_none();
                }
                (Action::Loop, Shape::Loops(role)) => {
                    let is_below = |wide: Role| {
                        [role, role.transposed()].iter().any(|&role| program.roles.includes(role, wide))
                    };
                    supersets
                        .extend(program.loops.iter().filter(|entry| is_below(entry.0)).map(|entry| entry.1));
                }
                (Action::Equate, _) => is_flaw = true,
                _ => {}
            }
            if is_flaw {
                flag(&mut self.flaws, fact);
            }
            for superset in supersets.into_iter().filter_map(|superset| facts.atom(superset)) {
                self.consequences.add(fact.index(), superset.word());
            }
            for group in program.disjoint_groups.get(set.index()) {
                self.groups_of.add(fact.index(), group.0);
                self.groups.add(group.0 as usize, fact.word());
            }
        }
        limits.seal();
        let mut inherited: foldhash::HashMap<Role, Vec<Limit>> = foldhash::HashMap::default();
        for role in program.roles.all() {
            let own = inherited.entry(program.roles.representative(role)).or_insert_with(|| {
                program
                    .roles
                    .above(role)
                    .iter()
                    .flat_map(|above| limits.get(above.index()))
                    .copied()
                    .collect()
            });
            own.iter().for_each(|&limit| self.limits.add(role.index(), limit));
        }
        let merge = |word: &mut Word, other: Word| {
            (word.index == other.index).then(|| word.bits |= other.bits).is_some()
        };
        self.consequences.seal_merging(merge);
        self.groups.seal_merging(merge);
        self.groups_of.seal();
        self.needs_of.seal();
        self.limits.seal();
    }

    /// Files each conjunction under each of its guards, with the rarest other guard as the partner.
    fn index_conjunctions(&mut self) {
        let mut uses = vec![0u32; 64 * self.counted.len()];
        self.conjunctions.iter().flat_map(|rule| &rule.guards).for_each(|guard| uses[guard.index()] += 1);
        let mut entries = Vec::new();
        for (id, rule) in (0..).zip(&self.conjunctions) {
            let rarest = |except: Option<Fact>| {
                let others = rule.guards.iter().copied().filter(|&guard| Some(guard) != except);
                others.min_by_key(|guard| uses[guard.index()]).expect("a conjunction has two guards")
            };
            let first = rarest(None);
            let second = rarest(Some(first));
            entries.extend(
                rule.guards.iter().map(|&guard| (guard, if guard == first { second } else { first }, id)),
            );
        }
        entries.sort_unstable();
        for run in
            entries.chunk_by(|left, right| left.0 == right.0 && left.1.word().index == right.1.word().index)
        {
            let bits = run.iter().fold(0, |bits, entry| bits | entry.1.word().bits);
            let start = self.partnered.len() as u32;
            self.partnered.extend(run.iter().map(|&(_, partner, id)| (partner, id)));
            let partners =
                Partners { word: Word { bits, ..run[0].1.word() }, start, end: self.partnered.len() as u32 };
            self.partners.add(run[0].0.index(), partners);
        }
        self.partners.seal();
    }

    pub fn heads(&self, choice: Fact) -> &[Fact] {
        &self.choices[choice.index() - 64 * self.facts().choices.start as usize]
    }

    /// INTER UP: gives the heads of the conjunctions that `atom` completes, and the bottom if it is the
    /// second of a disjoint group. `label` gives the facts of a word.
    #[inline]
    pub fn combine(&self, atom: Fact, label: impl Fn(u32) -> u64, heads: &mut Vec<Fact>) {
        for &Partners { word, start, end } in self.partners.get(atom.index()) {
            for partner in (Word { bits: word.bits & label(word.index), ..word }).facts() {
                let run = &self.partnered[start as usize..end as usize];
                let run = run[run.partition_point(|entry| entry.0 < partner)..].iter();
                for rule in run
                    .take_while(|entry| entry.0 == partner)
                    .map(|entry| &self.conjunctions[entry.1 as usize])
                {
                    if rule.guards.iter().all(|guard| label(guard.word().index) & guard.word().bits != 0) {
                        heads.push(rule.head);
                    }
                }
            }
        }
        for &group in self.groups_of.get(atom.index()) {
            let members = self
                .groups
                .get(group as usize)
                .iter()
                .map(|word| (word.bits & label(word.index)).count_ones());
            heads.extend((members.sum::<u32>() > 1).then_some(self.bottom));
        }
    }
}

fn flag(words: &mut [u64], fact: Fact) {
    words[fact.index() / 64] |= fact.word().bits;
}
