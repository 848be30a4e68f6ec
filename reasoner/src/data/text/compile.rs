//! Turns a pattern into an automaton: Thompson's construction, then subsets.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::Language;
use super::automaton::{Automaton, Discovered, State};
use super::bounded::Bounded;
use super::pattern::{Pattern, PatternError};

/// Bounds each construction, in nodes visited and runs written. It is a fraction of a second.
const MAX_WORK: usize = 4_000_000;
const ACCEPT: u32 = 0;

#[derive(Debug)]
enum Node {
    Read(Arc<ClassUnicode>, u32),
    Fork(Vec<u32>),
}

/// Nodes are numbered from the end of the pattern.
#[derive(Debug)]
pub(super) struct Nfa {
    nodes: Vec<Node>,
    start: u32,
}

/// What to do where a symbol can be read in several ways.
#[derive(Clone, Copy)]
enum Ambiguity {
    /// That is exact, and may take exponentially many states.
    FollowAll,
    /// Follow the way that is nearest to the end, which loses words.
    FollowOne,
    /// Go on to this node, which accepts whatever follows.
    Accept(u32),
}

struct Compiler {
    nfa: Nfa,
    work: usize,
    ambiguity: Ambiguity,
}

pub(super) fn language(pattern: &Pattern, description: String) -> Result<Language, PatternError> {
    let nfa = Nfa { nodes: vec![Node::Fork(Vec::new())], start: ACCEPT };
    let mut compiler = Compiler { nfa, work: 0, ambiguity: Ambiguity::FollowAll };
    compiler.nfa.start = compiler.link(pattern, ACCEPT)?;
    if let Ok(exact) = compiler.determinise(Ambiguity::FollowAll, &description) {
        return Ok(exact);
    }
    let symbol = Pattern::Class(Arc::new(ClassUnicode::new([ClassUnicodeRange::new('\0', char::MAX)])));
    compiler.work = 0;
    let anything = compiler.link(&Pattern::Repeat { body: Box::new(symbol), min: 0, max: None }, ACCEPT)?;
    let within = compiler.determinise(Ambiguity::FollowOne, &description)?;
    let around = compiler.determinise(Ambiguity::Accept(anything), &description)?;
    Ok(Bounded::matching(compiler.nfa, within, around, description))
}

impl Nfa {
    pub fn accepts(&self, word: &[char]) -> bool {
        let mut subset = self.closure(vec![self.start]).nodes;
        for &symbol in word {
            let targets = subset.iter().filter_map(|&node| match &self.nodes[node as usize] {
                Node::Read(class, next) => {
                    let range =
                        class.ranges().get(class.ranges().partition_point(|range| range.end() < symbol))?;
                    (range.start() <= symbol).then_some(*next)
                }
                Node::Fork(_) => None,
            });
            subset = self.closure(targets.collect()).nodes;
        }
        subset.first() == Some(&ACCEPT)
    }

    fn closure(&self, mut pending: Vec<u32>) -> Closure {
        let (mut seen, mut nodes) = (HashSet::new(), Vec::new());
        while let Some(node) = pending.pop() {
            match &self.nodes[node as usize] {
                _ if !seen.insert(node) => {}
                Node::Fork(targets) if node != ACCEPT => pending.extend(targets),
                _ => nodes.push(node),
            }
        }
        nodes.sort_unstable();
        Closure { nodes, visited: seen.len() }
    }
}

/// Where forks lead from some nodes.
struct Closure {
    /// Those that read or accept, sorted.
    nodes: Vec<u32>,
    visited: usize,
}

impl Compiler {
    fn determinise(&mut self, ambiguity: Ambiguity, description: &str) -> Result<Language, PatternError> {
        (self.work, self.ambiguity) = (0, ambiguity);
        let mut subsets = Discovered::starting_at(self.closure(vec![self.nfa.start])?);
        let mut states = Vec::new();
        while let Some(subset) = subsets.keys.get(states.len()).cloned() {
            states.push(self.state(&subset, &mut subsets)?);
        }
        Ok(Automaton { states, description: description.to_owned() }.into_language())
    }

    /// Adds nodes that read the pattern and go on to `next`, and returns the first.
    fn link(&mut self, pattern: &Pattern, next: u32) -> Result<u32, PatternError> {
        self.spend(8)?;
        match pattern {
            Pattern::Class(class) => Ok(self.add(Node::Read(class.clone(), next))),
            Pattern::Sequence(parts) => parts.iter().rev().try_fold(next, |next, part| self.link(part, next)),
            Pattern::Choice(branches) => {
                let starts =
                    branches.iter().map(|branch| self.link(branch, next)).collect::<Result<_, _>>()?;
                Ok(self.add(Node::Fork(starts)))
            }
            Pattern::Repeat { body, min, max } => {
                let optional = match *max {
                    Some(max) => (*min..max).try_fold(next, |more, _| {
                        let again = self.link(body, more)?;
                        Ok(self.add(Node::Fork(vec![again, next])))
                    })?,
                    None => {
                        let fork = self.add(Node::Fork(Vec::new()));
                        self.nfa.nodes[fork as usize] = Node::Fork(vec![self.link(body, fork)?, next]);
                        fork
                    }
                };
                (0..*min).try_fold(optional, |next, _| self.link(body, next))
            }
        }
    }

    /// Sweeps over the code points, keeping the nodes that the current one leads to.
    fn state(&mut self, subset: &[u32], subsets: &mut Discovered<Vec<u32>>) -> Result<State, PatternError> {
        let mut toggles = Vec::new();
        for &node in subset {
            if let Node::Read(class, _) = &self.nfa.nodes[node as usize] {
                toggles.extend(
                    class.iter().flat_map(|r| [(r.start().into(), node), (u32::from(r.end()) + 1, node)]),
                );
                self.spend(class.ranges().len() * 2)?;
            }
        }
        toggles.push((0, ACCEPT));
        toggles.sort_unstable();
        let (mut reading, mut runs) = (Vec::new(), Vec::new());
        let mut known = HashMap::new();
        for together in toggles.chunk_by(|a, b| a.0 == b.0) {
            for &(_, node) in together.iter().filter(|toggle| toggle.1 != ACCEPT) {
                match reading.binary_search(&node) {
                    Ok(index) => _ = reading.remove(index),
                    Err(index) => reading.insert(index, node),
                }
            }
            if !known.contains_key(&reading) {
                let targets = reading.iter().filter_map(|&node| match self.nfa.nodes[node as usize] {
                    Node::Read(_, next) => Some(next),
                    Node::Fork(_) => None,
                });
                known.insert(reading.clone(), subsets.number(self.closure(targets.collect())?));
            }
            runs.push((together[0].0, known[&reading]));
        }
        Ok(State::new(subset.first() == Some(&ACCEPT), runs))
    }

    fn closure(&mut self, mut targets: Vec<u32>) -> Result<Vec<u32>, PatternError> {
        targets.sort_unstable();
        targets.dedup();
        match self.ambiguity {
            Ambiguity::FollowOne => targets.truncate(1),
            Ambiguity::Accept(anything) if targets.len() > 1 => targets = vec![anything],
            _ => {}
        }
        let Closure { nodes, visited } = self.nfa.closure(targets);
        self.spend(visited + 8).map(|()| nodes)
    }

    fn add(&mut self, node: Node) -> u32 {
        self.nfa.nodes.push(node);
        self.nfa.nodes.len() as u32 - 1
    }

    fn spend(&mut self, work: usize) -> Result<(), PatternError> {
        self.work += work;
        if self.work > MAX_WORK {
            return Err(PatternError("the pattern needs too large an automaton".to_owned()));
        }
        Ok(())
    }
}
