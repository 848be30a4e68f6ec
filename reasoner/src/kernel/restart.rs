//! When to abandon the current branch, and when to forget clauses.

use super::{Kernel, Search, Theory};
use crate::tuning::{
    FIRST_REDUCTION, FURTHEST_PARTIAL_RESTART, REDUCTION_STEP, RESHUFFLE_UNIT, RESTART_UNIT,
};

#[derive(Default)]
pub(super) struct Restarts {
    count: u64,
    reshuffles: u64,
    /// Assignments undone since the last reshuffle.
    wasted: usize,
    reductions: u64,
    conflicts_at_reduction: u64,
    /// These three count from the last restart.
    conflicts: u64,
    undone: usize,
    lowest_level: Option<u32>,
}

impl Restarts {
    pub fn note_conflict(&mut self, backjump_level: u32) {
        self.conflicts += 1;
        self.lowest_level =
            Some(self.lowest_level.map_or(backjump_level, |lowest| lowest.min(backjump_level)));
    }

    pub fn note_undone(&mut self, literals: usize) {
        self.undone += literals;
        self.wasted += literals;
    }
}

/// 1, 1, 2, 1, 1, 2, 4, … for `index` from 1.
fn luby(index: u64) -> u64 {
    let half = 1 << index.ilog2();
    if index == 2 * half - 1 { half } else { luby(index - half + 1) }
}

impl<A: Copy, U> Kernel<A, U> {
    /// Whether conflicts keep undoing far more than the branch holds, as when each rebuilds whole trees.
    fn is_in_a_rut(&self) -> bool {
        let (unit, wasted) = (RESHUFFLE_UNIT.max(8 * self.variables.len()), self.restarts.wasted);
        wasted >= unit && wasted >= unit * luby(self.restarts.reshuffles + 1) as usize
    }
}

/// Starts over with the learned clauses, but without the phases and preferences that led here.
fn reshuffle(theory: &mut impl Theory) {
    theory.backtrack(0);
    let kernel = theory.kernel();
    (kernel.restarts.reshuffles, kernel.restarts.wasted) = (kernel.restarts.reshuffles + 1, 0);
    kernel
        .variables
        .iter_mut()
        .filter(|variable| variable.level > 0)
        .for_each(|variable| variable.position = 0);
    let salt = kernel.restarts.reshuffles.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    theory.reshuffled(salt);
}

/// Says whether a restart was due.
#[inline]
pub(super) fn restart_if_due(theory: &mut impl Theory) -> bool {
    let kernel = theory.kernel();
    let conflicts = kernel.restarts.conflicts;
    if kernel.is_in_a_rut() {
        reshuffle(theory);
    } else if conflicts >= RESTART_UNIT && conflicts >= RESTART_UNIT * luby(kernel.restarts.count + 1) {
        restart(theory);
    } else {
        return false;
    }
    true
}

fn restart(theory: &mut impl Theory) {
    let kernel = theory.kernel();
    // Going all the way back must not cost more than the conflicts since the last restart did.
    let decided =
        kernel.trail.levels.first().map_or(0, |first| kernel.trail_length() - first.literals as usize);
    let level =
        if kernel.restarts.undone >= 2 * decided { 0 } else { kernel.restarts.lowest_level.unwrap_or(0) };
    if level == 0 || kernel.level().saturating_sub(level) <= FURTHEST_PARTIAL_RESTART {
        theory.backtrack(level);
    }
    let kernel = theory.kernel();
    let gap = FIRST_REDUCTION + REDUCTION_STEP * kernel.restarts.reductions;
    if kernel.statistics.conflicts >= kernel.restarts.conflicts_at_reduction + gap {
        kernel.reduce_clauses();
        kernel.restarts.reductions += 1;
        kernel.restarts.conflicts_at_reduction = kernel.statistics.conflicts;
    }
    let restarts = &mut kernel.restarts;
    (restarts.count, restarts.conflicts, restarts.undone, restarts.lowest_level) =
        (restarts.count + 1, 0, 0, None);
}

#[cfg(test)]
mod tests {
    #[test]
    fn luby_sequence() {
        assert_eq!(
            (1..=15).map(super::luby).collect::<Vec<_>>(),
            [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]
        );
    }
}
