//! UNION DOWN, without backtracking.
//!
//! A context that is certain takes what all heads of a choice agree on. One that chooses takes the head that
//! adds least, and if that ends in a clash, a copy with another order of choice has its turn.

use super::facts::{Fact, Word};
use super::label::{Checkpoint, Clash, within};
use super::process::{Halt, Shared, Visit, Worker};
use crate::compile::Shape;
use crate::tuning::FEW_RESTRICTIONS;

/// A head that a look ahead did not refute.
struct Survivor {
    head: Fact,
    /// What it would add.
    news: Vec<Word>,
    is_flawed: bool,
}

impl Visit<'_> {
    /// Says whether the label has grown.
    pub fn make_choices(&mut self) -> Result<bool, Halt> {
        let Shared { rules, program, .. } = self.shared;
        let start = self.worker.label.checkpoint();
        self.has_open_choice = false;
        for choice in self.worker.label.atoms(&rules.facts().choices) {
            let heads = rules.heads(choice);
            if heads.iter().any(|&head| self.worker.label.has(head)) {
                continue;
            }
            if self.context.order == 0 && !self.context.is_asked && !self.is_at_far_end(heads) {
                self.has_open_choice = true;
                continue;
            }
            let (mut survivors, mut furthest) = (Vec::new(), Clash(0));
            for &head in heads {
                match self.try_head(head) {
                    Ok(survivor) => survivors.push(survivor),
                    Err(Halt::Clash(clash)) => furthest = furthest.max(clash),
                    Err(halt) => return Err(halt),
                }
            }
            let news = match &survivors[..] {
                [] => return Err(furthest.into()),
                [first, rest @ ..] if self.context.order == 0 => self.common_news(first, rest),
                _ => vec![self.preferred(choice, survivors).word()],
            };
            self.worker.label.add_all(&news);
            self.worker.label.close(rules, program)?;
            self.has_open_choice |= !heads.iter().any(|&head| self.worker.label.has(head));
        }
        Ok(!self.worker.label.news_since(start).is_empty())
    }

    /// Whether the choice is between a variable and the proxy of its complement. Its outcome is meant for the parent.
    fn is_at_far_end(&self, heads: &[Fact]) -> bool {
        let Shared { rules, program, .. } = self.shared;
        let set = |head: Fact| rules.facts().set(head);
        matches!(*heads, [first, second] if program.shape(set(second)) == Shape::Proxy(!set(first)))
    }

    fn common_news(&mut self, first: &Survivor, rest: &[Survivor]) -> Vec<Word> {
        let (rules, mut common) = (self.shared.rules, first.news.clone());
        for survivor in rest {
            self.worker.other.clear(rules);
            self.worker.other.add_all(&survivor.news);
            common.iter_mut().for_each(|word| word.bits &= self.worker.other.bits(word.index));
        }
        common.iter_mut().for_each(|word| word.bits = self.worker.label.lacks(rules, *word));
        common
    }

    /// A proxy comes last, as it would put the element in a set that it need not be in.
    fn preferred(&self, choice: Fact, mut survivors: Vec<Survivor>) -> Fact {
        let Shared { rules, program, .. } = self.shared;
        survivors.sort_by_cached_key(|survivor| {
            let is_proxy = matches!(program.shape(rules.facts().set(survivor.head)), Shape::Proxy(_));
            (
                survivor.is_flawed,
                is_proxy,
                survivor.news.iter().map(|word| word.bits.count_ones()).sum::<u32>(),
            )
        });
        let place = match u32::from(self.context.order) {
            1 => 0,
            2 => survivors
                .iter()
                .rposition(|survivor| survivor.is_flawed == survivors[0].is_flawed)
                .unwrap_or(0)
                .min(1),
            order => ((choice.0 ^ order << 24).wrapping_mul(0x9E37_79B1) >> 20) as usize % survivors.len(),
        };
        survivors[place].head
    }

    fn try_head(&mut self, head: Fact) -> Result<Survivor, Halt> {
        let start = self.worker.label.checkpoint();
        let outcome = self.look_ahead(head, start);
        let (news, flaws) = (self.worker.label.news_since(start).to_vec(), &self.shared.rules.flaws);
        self.worker.label.return_to(start);
        let is_flawed =
            news.iter().any(|word| flaws.get(word.index as usize).is_some_and(|&bits| bits & word.bits != 0));
        outcome.map(|()| Survivor { head, news, is_flawed })
    }

    /// Adds a head with all that the bases know to follow, and looks one edge further for a clash.
    fn look_ahead(&mut self, head: Fact, start: Checkpoint) -> Result<(), Halt> {
        let Shared { rules, contexts, program, .. } = self.shared;
        let label = &mut self.worker.label;
        label.add(head.word());
        if let Some(base) = contexts.base(head) {
            contexts[base].clash.map_or(Ok(()), Err)?;
            label.add_all(&contexts[base].label);
        }
        let (mut done, mut needs) = (0, Vec::new());
        while label.has_news() {
            label.close(rules, program)?;
            let (news, known) = (label.news_since(start), needs.len());
            for word in &news[std::mem::replace(&mut done, news.len())..] {
                needs.extend(within(std::slice::from_ref(word), &rules.facts().needs));
            }
            // The head's base has pulled for its own needs.
            let is_pulled = |need: Fact| contexts.base(head).is_some_and(|base| contexts.has(base, need));
            for need in
                needs[known..].iter().filter(|&&need| !is_pulled(need)).map(|need| &rules.needs[need.index()])
            {
                let letter = rules.facts().letter(need.role.transposed());
                label.add_all(&rules.steps.entering[letter.0 as usize]);
                if let Some(base) = contexts.base(need.filler).map(|base| &contexts[base]) {
                    base.clash.map_or(Ok(()), |Clash(distance)| Err(Clash(distance + 1)))?;
                    label.pull(rules, &base.label, letter);
                }
            }
        }
        // With many restrictions on data, a check for each head of each choice is cubic. The search tries a value.
        if self.worker.label.atoms(&rules.facts().values).len() <= FEW_RESTRICTIONS {
            self.has_values()?;
        }
        if needs.contains(&head) {
            self.try_witness(head)?;
        }
        Ok(())
    }

    /// Fails if what the label pushes to the witness for a need clashes with its filler.
    fn try_witness(&mut self, need: Fact) -> Result<(), Clash> {
        let (Shared { rules, contexts, program, .. }, Worker { label, other, .. }) =
            (self.shared, &mut *self.worker);
        let need = &rules.needs[need.index()];
        let letter = rules.facts().letter(need.role);
        other.load(rules, program, contexts.base(need.filler).map_or(&[], |base| &contexts[base].label));
        other.add_all(&[rules.top.word(), need.filler.word()]);
        other.add_all(&rules.steps.entering[letter.0 as usize]);
        for word in label.words().filter(|word| word.index >= rules.facts().pairs.start) {
            rules.steps.step(&[word], letter, |word| other.add(word));
        }
        other.close(rules, program).map_err(|_| Clash(1))
    }
}
