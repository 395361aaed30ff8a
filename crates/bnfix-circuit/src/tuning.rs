//! The tuned numbers of this crate.
//! `CONTRIBUTING.md` says how to read the evidence.
//!
//! | Workload | Runs |
//! |---|---|
//! | *large rules* | `count` of a disjunction of 20,000 and of a majority of 101 |
//! | *search* | `list --engine search` of four Kauffman networks |

// Rewriting

/// Rounds of rewriting, each of which can expose new constants and copies.
pub(crate) const REWRITE_ROUNDS: usize = 3;

/// Regulators past which a rule gets no BDD.
pub(crate) const BDD_REGULATORS: usize = 100;

/// BDD steps for each two-input gate of a rule.
pub(crate) const BDD_STEPS_PER_GATE: usize = 40;

/// Nodes past which a rule takes longer to walk than the stop signal to read.
pub(crate) const POLL_NODES: usize = 32;

/// Two-input gates for each regulator, from which on a rule is worth rebuilding from its BDD.
pub(crate) const REBUILD_GATES_PER_REGULATOR: usize = 2;

/// Implications to follow in a chain, which may be a cycle.
pub(crate) const MAX_IMPLICATIONS: usize = 32;

/// Operands up to which a flat gate costs no more than a tree.
pub(crate) const FLAT_OPERANDS: usize = 256;

/// Operands of a gate at the bottom of such a tree.
/// Evidence: halved, it takes 1.4 times as long on *large rules*.
pub(crate) const LEAF_OPERANDS: usize = 8;

/// Gates on the path down from an operand, past which it stays as it is. Such operands tend to
/// overlap, as the stages of a counter do, and then half of them make a harder function than all.
pub(crate) const SPLIT_OPERAND_HEIGHT: u32 = 16;

// Merging

/// Visits to a node that a conflict of the solver costs.
pub(crate) const CONFLICT_WORK: u64 = 500;

/// Questions that propagation refutes, in the time that the solver takes to find a fixed point.
pub(crate) const REFUTATIONS_PER_POINT: usize = 4;

// Clause learning

/// Visits to an edge or a watch that take as long as assigning a literal and taking it back.
pub(crate) const VISITS_PER_LITERAL: usize = 4;

/// Such visits in one unit of the counter's work.
/// Evidence: on Kauffman networks and frameworks, both engines then do some tens of millions a second.
pub(crate) const VISITS_PER_WORK: u64 = 4;

/// Conflicts for each unit of the Luby restart sequence.
/// Evidence: flat on *search*.
pub(crate) const RESTART_CONFLICTS: u64 = 100;

/// Learnt clauses kept at first.
/// Evidence: flat on *search*.
pub(crate) const LEARNT_FIRST: usize = 4_000;

/// Clauses by which that grows, each time that some are forgotten.
/// Evidence: flat on *search*.
pub(crate) const LEARNT_STEP: usize = 500;

/// Learnt clauses kept at most.
/// Evidence: flat on *search*.
pub(crate) const LEARNT_MOST: usize = 60_000;

/// The share of its activity that a node keeps at each conflict.
/// Evidence: flat on *search*.
pub(crate) const ACTIVITY_DECAY: f64 = 0.95;

/// Reasons to follow in looking for a literal that the rest of a clause implies.
/// Evidence: flat on *search*.
pub(crate) const MINIMISE_DEPTH: usize = 30;

// Sifting

/// A variable stops moving once the nodes exceed the fewest so far by one in this many.
/// Evidence: halved, it solves no more of the seven hardest robustness problems of the corpus.
pub(crate) const SIFT_SLACK: usize = 16;
