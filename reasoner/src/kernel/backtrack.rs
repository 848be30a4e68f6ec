//! Takes the branch back to an earlier decision level.

use super::Theory;

pub(super) fn backtrack(theory: &mut impl Theory, level: u32) {
    let kernel = theory.kernel();
    let Some(&start) = kernel.trail.levels.get(level as usize) else { return };
    let kept = start.literals as usize;
    kernel.trail.levels.truncate(level as usize);
    kernel.restarts.note_undone(kernel.trail.literals.len() - kept);
    kernel.trail.propagated = kept;
    kernel.premises.truncate(start.premises as usize);
    kernel.trail.late.drain(start.late as usize..).rev().for_each(|clause| kernel.clauses.review(clause));
    while theory.kernel().trail.literals.len() > kept {
        let literal =
            theory.kernel().trail.literals.pop().expect("the trail is longer than its level's start");
        let atom = theory.kernel().unassign(literal);
        theory.unassigned(literal, atom);
    }
    theory.backtracked();
    while theory.kernel().trail.undo.len() > start.undo as usize {
        let undo = theory.kernel().trail.undo.pop().expect("the log is longer than its level's start");
        theory.undo(undo);
    }
}
