//! The numbers that tune the solver, each with the kind of input that it serves.
//!
//! None can make a verdict wrong. Most only move time from one kind of input to another; a few say when
//! to give up, which is only ever outside the fragment that the solver decides.

// The kernel

/// How much of its score a variable keeps at each conflict.
/// For: puzzles, whose conflicts move from one corner to the next.
pub const ACTIVITY_DECAY: f64 = 0.95;

/// The number of conflicts that one step of the Luby sequence stands for.
/// For: puzzles in which an early decision is poor.
pub const RESTART_UNIT: u64 = 100;

/// The number of undone assignments that one step of the Luby sequence of reshuffles stands for.
/// For: nominals with counting, where each conflict rebuilds whole trees.
pub const RESHUFFLE_UNIT: usize = 100_000;

/// Clauses are first reduced after this many conflicts.
/// For: long searches, whose clauses would slow propagation.
pub const FIRST_REDUCTION: u64 = 2000;

/// The gap between reductions widens by this many conflicts each time.
/// For: pigeonhole problems, which need ever more clauses kept.
pub const REDUCTION_STEP: u64 = 300;

/// Learned clauses that span at most this many levels are never forgotten.
/// For: long searches.
pub const KEPT_GLUE: u32 = 2;

/// How many reasons may be read to show that one literal is redundant.
/// For: deep hierarchies, whose reasons are long chains.
pub const MINIMIZE_EFFORT: usize = 64;

/// A backjump over more levels than this undoes only the conflict's own level instead, so that a
/// conflict on one element does not repeat the decisions on all the others.
/// For: many individuals, each with choices of its own.
pub const LONGEST_BACKJUMP: u32 = 100;

/// Conflicts that lie further apart than this many levels are each being solved as they come.
/// For: many individuals, each with choices of its own.
pub const FURTHEST_PARTIAL_RESTART: u32 = 1000;

// The grounder

/// A count is kept in unary, which propagates fully, while that takes at most this many cells.
/// For: maxima over a few dozen atoms.
pub const LARGEST_UNARY_COUNTER: usize = 20_000;

/// Two atoms are ordered by at most this many of the bits that tell them apart.
/// For: many relations, where a full comparison would outweigh the constraints.
pub const SYMMETRY_DEPTH: usize = 40;

/// The same, for atoms that are known to be alike.
/// For: Alloy puzzles with a dozen atoms or more, whose instances a deeper comparison hides.
pub const ATOM_ORDER_DEPTH: usize = 20;

// Small models

/// The search has stalled once it has done this much work, in assignments, beyond that for the terms.
/// For: small input, which is done before a grounding could be built.
pub const FIRST_SEARCH_TURN: u64 = 20_000;

/// Each term and each constraint allows it this much more.
/// For: large input, which takes long without any stall.
pub const TURN_OF_A_TERM: u64 = 100;

/// Up to this length, the grounder's turn is as long as the search's.
/// For: small input with a small model.
pub const FULL_GROUND_SHARE: u64 = 1_000_000;

/// After that it is this many times shorter.
/// For: long refutations, and input with only large models.
pub const LATE_GROUND_SHARE: u64 = 8;

/// One grounding makes at least this many assignments before another's turn.
/// For: many sizes side by side.
pub const SHORTEST_GROUND_TURN: u64 = 2000;

/// Up to this number of objects, each has a grounding of its own.
/// For: counting, which can allow one size and not the next.
pub const LAST_SINGLE_SIZE: u32 = 16;

/// Symmetry is broken up to this size, where that rules a size out sooner. Beyond, it only hides models.
/// For: dense counting, whose models have a dozen objects.
pub const LARGEST_ORDERED_MODEL: u32 = 8;

/// No grounding is built that may have more gates than this.
/// For: large input, whose groundings would fill the memory.
pub const LARGEST_GROUNDING: u64 = 4_000_000;

/// A grounding lists at most this many values that no term names from each cell.
/// For: large restrictions on data.
pub const MOST_SPARE_VALUES: u64 = 16;

/// A bound on the number of objects is looked for up to here.
/// For: puzzles over an enumeration, or over what one individual counts.
pub const MOST_CONFINED_OBJECTS: u32 = 128;

// Compiling

/// A larger group of disjoint sets is checked as a group rather than pair by pair.
/// For: hundreds of siblings that are declared disjoint.
pub const LARGEST_PAIRWISE_GROUP: usize = 3;

/// Sets that cannot be recognised are still kept apart pair by pair, up to this many pairs.
/// For: disjoint classes that are defined with universals.
pub const MOST_PAIRS: usize = 10_000;

/// Guards pile up along a chain of definitions, and a few of them filter as well as all.
/// For: long chains of definitions.
pub const MOST_LENT_GUARDS: usize = 12;

/// How often a path may go round an irregular cycle of chains before it is no longer followed.
/// For: role hierarchies outside OWL 2 DL.
pub const IRREGULAR_DEPTH: u8 = 2;

/// A role whose minimal automaton has more states than this leaves the problem to the search alone.
/// For: chains that are nested so that determinising them is exponential.
pub const MOST_STATES: usize = 256;

/// So does a table of states by letters with more entries than this.
/// For: many thousands of roles.
pub const LARGEST_STEP_TABLE: usize = 1 << 26;

// The saturation

/// The search hands over to the saturation once its witnesses hold this many facts, beyond those for the
/// constants.
/// For: small input, which is done before the automata could be built.
pub const PATIENCE: usize = 50_000;

/// Each constant allows its witnesses this many facts more.
/// For: many individuals, each with a few small witnesses.
pub const PATIENCE_OF_A_CONSTANT: usize = 40;

/// With this many probes the saturation starts at once.
/// For: the coherence of large hierarchies.
pub const MANY_PROBES: usize = 500;

/// This many contexts are processed side by side, against the state before any of them.
/// For: large input on several cores. It does not depend on their number, and so neither does the result.
pub const CONTEXT_BATCH: usize = 256;

/// A smaller batch is not worth a thread.
/// For: small input, and the single questions of the search.
pub const SMALLEST_SHARED_BATCH: usize = 48;

/// The most threads that the saturation uses.
/// For: large machines, on which the serial part of each batch soon dominates.
pub const MOST_THREADS: usize = 8;

/// Before a context is made, the signatures of this many recent ones of its filler are read.
/// For: the Relation Ontology's chains, which push many different keys to one filler.
pub const LENDERS_READ: usize = 256;

/// Of those that may have the key, this many are tried in its place.
/// For: the same.
pub const LENDERS_TRIED: usize = 16;

/// Once this many contexts wait to be processed again, they go before the next base makes its keys.
/// For: anatomies that are copied for each species, whose keys would come from unfinished labels.
pub const MOST_WAITING_REPEATS: usize = 1000;

/// How many orders of choice are tried before a context is left to the search.
/// For: unions whose cheapest disjunct fails further up.
pub const ORDERS_OF_CHOICE: u8 = 4;

/// No more contexts are made than this many, and those that the sets allow. The search takes over from there.
/// For: counters and other input with exponentially many keys.
pub const MOST_CONTEXTS: usize = 20_000;

/// Each set allows this many contexts more.
/// For: anatomies that are copied for each species, which take about 30.
pub const CONTEXTS_OF_A_SET: usize = 100;

/// The search for the reasons behind a clash makes this many assignments, and then gives all constraints as
/// the core.
/// For: anatomies in which hundreds of empty classes are parts of each other.
pub const GUIDED_PROOF_EFFORT: u64 = 3_000_000;

// The graph of witnesses

/// A longer lemma seldom applies again, unless it sums up a whole subtree of witnesses.
/// For: the same conflict on many elements.
pub const LONGEST_LEMMA: usize = 6;

/// The longest lemma that sums up a subtree.
/// For: trees that fail deep down, as binary counters do.
pub const LONGEST_SUMMARY: usize = 40;

/// Each membership checks all of its set's lemmas, so the oldest make way.
/// For: long searches over few sets.
pub const MOST_LEMMAS_OF_A_SET: usize = 48;

/// A tree is sprawling once this many witnesses have been opened without its being finished.
/// For: cyclic definitions with inverses, whose trees block late.
pub const SPRAWL: u32 = 100;

/// While a tree sprawls, every so many visits go to a root.
/// For: a conflict among individuals behind a large tree.
pub const ROOT_TURN: u32 = 4;

/// Looking ahead from a head reads at most this many of the inclusions that it guards.
/// For: upper classes that guard thousands of rules.
pub const LOOKAHEAD: usize = 32;

/// With more pushes than this, those for an edge are looked up by role rather than read in turn.
/// For: classes with a universal for each of many roles.
pub const FEW_PUSHES: usize = 16;

/// All open witnesses are compared with each other once this many, or as many again, have been opened.
/// For: labels that grow after their witness was opened.
pub const SWEEP_INTERVAL: usize = 2000;

/// How many stand-ins are kept for each signature.
/// For: inverses, where the first candidate may ask too much of the parent.
pub const STAND_INS_OF_A_SIGNATURE: usize = 4;

/// A wide search for a stand-in reads the filters of this many witnesses.
/// For: sprawling trees with many different labels.
pub const WIDE_SEARCH_FILTERS: usize = 2048;

/// It tries this many of them.
/// For: sprawling trees with many different labels.
pub const WIDE_SEARCH_TRIES: usize = 32;

/// A step makes one more decision for every so many successors that may be too many.
/// For: a qualified maximum on an individual with thousands of neighbours.
pub const EXCESS_PER_DECISION: usize = 8;

/// An element with a larger label than this reads only as many edges to see whether a need is met.
/// For: thousands of existentials on one individual.
pub const MANY_NEEDS: u32 = 1000;

/// The first count for a shortage waits for this many conflicts.
/// For: input without one, which seldom has as many.
pub const FIRST_CENSUS: u64 = 50;

/// A count reads this many sets, and as many again as the branch has literals.
/// For: many restrictions that lead to each other.
pub const CENSUS_EFFORT: usize = 5000;

/// A count follows this many restrictions in a row.
/// For: leagues of teams of players, who are counted by one individual.
pub const DEEPEST_CROWD: u32 = 4;

/// It looks for an enumeration through this many unions within unions.
/// For: a class that is covered by several enumerations.
pub const DEEPEST_UNION: u32 = 3;

/// After this many instances, a round ends so that their consequences can make others needless.
/// For: rules and keys over many individuals.
pub const MOST_INSTANCES: usize = 100_000;

/// A conflict among values is shrunk by trying without each of at most this many parts of it.
/// For: many data restrictions on one element.
pub const MOST_TO_SHRINK: usize = 16;

/// Elements pick different values from among this many, which spares most of them a clash of keys.
/// For: keys over a small range.
pub const MOST_TO_LIST: u128 = 1024;

/// With more restrictions than this, an element keeps an example of values that meet them.
/// For: many classes that are defined by intervals of one property.
pub const FEW_RESTRICTIONS: usize = 8;

/// An example has at most this many values.
/// For: many restrictions, one of which has a large number.
pub const MOST_IN_AN_EXAMPLE: u64 = 64;

/// A value with at most this many choices is branched on. With more, a rule sees it as an unknown.
/// For: puzzles over a few digits, which the kernel solves best.
pub const FEW_VALUES: u128 = 32;

/// An at-least restriction up to this number can have an unknown for each value.
/// For: rules that look at values that are only known to exist.
pub const MOST_UNKNOWNS: u64 = 64;

/// A function may reject each of infinitely many values, so only this many are tried for an unknown.
/// For: arithmetic on values that are only known to exist.
pub const MOST_GUESSES: usize = 256;

/// Rules compute a value from a computed one this many times in a row, and once more for each constant.
/// For: rules that count without end.
pub const DEEPEST_COMPUTATION: usize = 1000;

/// Recursive rules compute at most the first number of values, and the second for each constant.
/// For: rules that add any two values that they have made.
pub const MOST_RECURSIVE: [usize; 2] = [2000, 100];

/// All rules together compute at most this many values.
/// For: keys, whose unnamed values must differ from all of these.
pub const MOST_COMPUTED: usize = 1 << 24;

/// The values of a key are counted among at most this many distinct objects at a time.
/// For: keys over a range that is too small.
pub const MOST_RIVALS: usize = 2048;

/// They are counted for this many sets of distinct objects.
/// For: one key on several groups of objects.
pub const SETS_OF_RIVALS: usize = 16;

/// They are not counted if their ranges cut them into more cells than this.
/// For: keys on objects whose ranges all differ.
pub const MOST_KEY_CELLS: usize = 512;

/// Keys over few values are written out as clauses, until there are this many.
/// For: Latin squares and timetables.
pub const MOST_KEY_CLAUSES: usize = 1_000_000;

/// Systems with set variables, and at most this many restrictions in all, are also solved together.
/// For: the question whether one relation to values includes another.
pub const MOST_SOLVED_TOGETHER: usize = 6;

// Probes and finite models

/// Probes share a branch in batches that double in size from this.
/// For: small hierarchies, where a few probes answer for the rest.
pub const FIRST_PROBE_BATCH: usize = 64;

/// The largest batch of probes.
/// For: large hierarchies.
pub const LARGEST_PROBE_BATCH: usize = 8192;

/// A branch with more literals than this is dropped before the next batch of probes.
/// For: large hierarchies, whose probes would fill the memory.
pub const LONGEST_KEPT_TRAIL: usize = 4_000_000;

/// A search for a small model tries up to this many objects beyond the constants.
/// For: input outside OWL 2 DL.
pub const MOST_EXTRA_OBJECTS: usize = 16;

/// Ruling out a small model is a pigeonhole problem, so each try is given up after this much work.
/// For: input outside OWL 2 DL that has no small model.
pub const SMALL_MODEL_EFFORT: u64 = 1_000_000;

/// A search of a variant of the problem has this much more for each constraint, as it starts from nothing.
/// For: large ontologies outside OWL 2 DL.
pub const VARIANT_EFFORT_OF_A_CONSTRAINT: u64 = 100;

/// At most this many witnesses are named, so that paths through them are counted.
/// For: number restrictions on transitive properties.
pub const MOST_NAMED_WITNESSES: u64 = 64;

/// They are at most this many steps from a constant.
/// For: the same.
pub const DEEPEST_NAMED_WITNESS: u32 = 10;

/// How many objects may be added to those of the branch by copying trees.
/// For: finite models of large number restrictions.
pub const MOST_COPIES: usize = 50_000;

/// An element that is given more unnamed values than this has no outline.
/// For: finite models of large restrictions on data.
pub const MOST_VALUES: u64 = 100_000;

// Arithmetic and the finite relations

/// The nodes that each search may visit on its first turn.
/// For: integer problems on which only one of the two searches ends soon.
pub const FIRST_TURN: u64 = 32;

/// The work of a full share in the first round of turns between the searches for a model and for a proof.
/// For: small formulas, which the search for a model then decides alone.
pub const FIRST_ALLOWANCE: u64 = 200_000;

/// Once the search for a model has given up, the others stop at this allowance.
/// For: formulas that have only infinite models.
pub const LAST_ALLOWANCE: u64 = 10_000_000;

/// A new term or lemma counts as this much work, where an assignment or a step of a query is 1.
/// For: turns of about equal length.
pub const WORK_PER_TERM: u64 = 16;

/// The first-order form stops growing at about this many terms.
/// For: joins of shared joins, whose form is exponential.
pub const FIRST_ORDER_SIZE: usize = 1 << 20;

/// The premises of a quantified formula are multiplied out into at most this many clauses.
/// For: joins of unions.
pub const CLAUSES_PER_FORMULA: usize = 16;

/// A query has at most this many tests, and takes the others to be undecided.
/// For: nested equivalences, which double at each level.
pub const PLAN_SIZE: usize = 4096;

/// A formula's triggers give at most this many instances on known elements in one round.
/// For: transitivity over many elements.
pub const MATCHES_PER_ROUND: usize = 256;

/// At most this many instances with new elements are added in one round.
/// For: demands that one witness meets together.
pub const WITNESSES_PER_ROUND: usize = 64;

/// Induction along paths has about this many axioms at most.
/// For: many closures beside many relations.
pub const PATH_AXIOMS: usize = 512;

/// At most this many constants are tried as least counterexamples.
/// For: claims with many variables about several orderings.
pub const INDUCTIONS: usize = 6;

/// The search for ever larger models stops at this bound.
/// For: formulas that have only infinite models.
pub const MAX_BOUND: u32 = 64;

/// A formula gets at most this many instances in one round.
/// For: quantifiers with several variables.
pub const INSTANCES_PER_ROUND: usize = 32;

/// An integer, a string or a set of a later generation than this is a guess.
/// For: quantifiers over infinite sorts.
pub const LATEST_SURE_GENERATION: u32 = 3;

/// After this many rounds with instances on guesses, the theory gives up.
/// For: quantifiers over infinite sorts.
pub const MAX_GUESSES: u32 = 1000;

/// After this many, the theory suspects that a formula is being refuted one integer at a time.
/// For: quantifiers over the integers.
pub const PATIENT_GUESSES: u32 = 1;

/// A model does not list the elements of a region with more than this.
/// For: sets with a huge cardinality.
pub const MAX_LISTED: u128 = 1 << 14;

/// A comprehension over an infinite sort is given up on at this many members.
/// For: comprehensions with infinitely many members.
pub const MAX_COMPREHENSION: usize = 256;

/// GUESS EMPTY SET: the regions in a layer beyond this many are first taken to be empty.
/// For: cardinalities of many overlapping sets.
pub const FIRST_WIDTH: usize = 8;

/// So many members of a set are named in one generation.
/// For: large sets whose members a quantifier looks at.
pub const MEMBERS_PER_GENERATION: usize = 16;
