//! Finds the contexts that unravel to a model: those that reach no clash, flaw or open choice.

use foldhash::HashMap;

use super::contexts::{ContextId, Contexts, Seal};

/// Contexts on the current path that are known to reach each other.
struct Component {
    /// The place of the first on the stack.
    start: usize,
    is_spoiled: bool,
}

impl Contexts {
    /// Seals all that `root` reaches, at a fixpoint, by Gabow's search for strongly connected components.
    pub fn seal(&mut self, root: ContextId, places: &mut HashMap<ContextId, usize>) {
        let (mut stack, mut components): (Vec<ContextId>, Vec<Component>) = (Vec::new(), Vec::new());
        let (mut path, mut next) = (Vec::new(), Some(root).filter(|&root| self[root].seal == Seal::None));
        loop {
            if let Some(id) = next.take() {
                let context = &self[id];
                debug_assert!(!context.is_stale);
                let is_spoiled = context.clash.is_some() || context.is_flawed || context.has_open_choice;
                places.insert(id, stack.len());
                components.push(Component { start: stack.len(), is_spoiled });
                stack.push(id);
                path.push((id, 0));
            }
            let Some((id, done)) = path.last_mut() else { return };
            let Some(link) = self[*id].links.get(*done) else {
                if let Some(component) = components.pop_if(|component| stack[component.start] == *id) {
                    for id in stack.drain(component.start..) {
                        self[id].seal = if component.is_spoiled { Seal::Spoiled } else { Seal::Whole };
                        places.remove(&id);
                    }
                    components
                        .last_mut()
                        .into_iter()
                        .for_each(|outer| outer.is_spoiled |= component.is_spoiled);
                }
                path.pop();
                continue;
            };
            *done += 1;
            let mut is_spoiled = self[link.child].seal == Seal::Spoiled;
            if self[link.child].seal == Seal::None {
                let Some(&place) = places.get(&link.child) else {
                    next = Some(link.child);
                    continue;
                };
                while let Some(inner) = components.pop_if(|component| component.start > place) {
                    is_spoiled |= inner.is_spoiled;
                }
            }
            components.last_mut().expect("the path is not empty").is_spoiled |= is_spoiled;
        }
    }
}
