//! The tuned numbers of this crate. *Work* is counted in visits to a node of the circuit, of which
//! a core does some tens of millions a second.
//!
//! The evidence for a number is the time of a workload with it halved and doubled. *Flat* means that
//! neither moved by more than a third, which is as much as repeated runs differed.
//!
//! | Workload | Runs |
//! |---|---|
//! | *hard counts* | `count --no-verify` of bbm 243, 256, 258, 261 and 263 |
//! | *large rules* | `count` of a disjunction of 20,000 and of a majority of 101 |
//! | *two threads* | `count --no-verify` of bbm 243 and 252, on two threads |
//! | *lists* | `list --no-verify` of bbm 001, 117 and 247 |
//! | *frequencies* | `frequencies --no-verify` of bbm 004, 122, 248 and 258 |

// Portfolio of heuristics

/// Work for the first run, which has no tree decomposition.
/// Evidence: flat on *hard counts*.
pub(crate) const FIRST_RUN_WORK: u64 = 300_000;

/// Work for each later run.
/// Evidence: flat on *hard counts*.
pub(crate) const LATER_RUN_WORK: u64 = 1_500_000;

/// Work that a run gets on top, for each node of the circuit.
/// Evidence: flat on *hard counts*.
pub(crate) const RUN_WORK_PER_NODE: u64 = 100;

/// Elimination orders tried for each decomposition but the first.
/// Evidence: doubled, it takes 1.4 times as long on *hard counts*.
pub(crate) const ORDERS_PER_DECOMPOSITION: usize = 16;

/// Decompositions that get a run.
/// Evidence: flat on *hard counts*.
pub(crate) const MAX_RUNS: usize = 8;

/// The portfolio ends once its runs, each as good as the best, would have covered this share of
/// the search.
/// Evidence: flat on *hard counts*.
pub(crate) const ENOUGH_SHARE: f64 = 0.45;

// Branching

/// Score, in reads, for being one step nearer the centre of the tree decomposition.
/// Evidence: flat on *hard counts*.
pub(crate) const DEPTH_SCORE: f32 = 15.0;

/// Score, in reads, for being a variable and not a gate.
/// Evidence: flat on *hard counts*.
pub(crate) const VARIABLE_SCORE: f32 = 10.0;

/// Score, in reads, for each tier of a split conjunction, which only pays if it is halved from the top.
/// Evidence: flat on *large rules*.
pub(crate) const TIER_SCORE: f32 = 4.0;

/// Conflicts after which all activity is halved.
/// Evidence: flat on *hard counts*.
pub(crate) const ACTIVITY_HALF_LIFE: u32 = 128;

/// The weight of one read, in which the next two are measured.
/// Evidence: flat on *hard counts*.
pub(crate) const READ_WEIGHT: i32 = 10;

/// Weight for each further reader of a gate that reads the node.
/// Evidence: flat on *hard counts*.
pub(crate) const RELAYED_WEIGHT: i32 = 3;

/// Weight for each node that the node reads.
/// Evidence: flat on *hard counts*.
pub(crate) const READING_WEIGHT: i32 = 3;

/// Buffers to follow in a chain, which may be a cycle.
/// Evidence: flat on *hard counts*.
pub(crate) const MAX_BUFFER_CHAIN: usize = 32;

// Tree decompositions

/// Neighbours up to which the choice of node hardly affects the width.
/// Evidence: flat on *hard counts*.
pub(crate) const CHEAP_DEGREE: usize = 3;

/// Nodes past which a decomposition costs too much.
/// Evidence: flat on *hard counts*.
pub(crate) const MIN_FILL_NODES: usize = 6000;

/// Nodes in a bag past which a decomposition misleads the search.
/// Evidence: flat on *hard counts*.
pub(crate) const MIN_FILL_WIDTH: usize = 64;

/// The factor by which each node of a bag multiplies the states that a search visits. It weighs
/// one order against another.
/// Evidence: doubled, it takes 0.6 times as long on *hard counts*.
pub(crate) const STATES_PER_BAG_NODE: f64 = 1.5;

/// The largest factor by which a random order scales the score of a node.
/// Evidence: flat on *hard counts*.
pub(crate) const ORDER_NOISE: f32 = 2.5;

/// Bags, for each state of the widest one, past which a piece of the tree is halved.
/// Evidence: flat on *hard counts*.
pub(crate) const HALVING_BAGS: usize = 64;

// Bucket elimination

/// Nodes in a component past which an attempt seldom succeeds.
/// Evidence: flat on *hard counts*.
pub(crate) const ELIMINATE_NODES: usize = 1000;

/// The same for its edges beyond one for each node.
/// Evidence: flat on *hard counts*.
pub(crate) const ELIMINATE_CYCLES: usize = 80;

/// Entries in all tables past which a few more decisions cost less.
/// Evidence: flat on *hard counts*.
pub(crate) const ELIMINATE_ENTRIES: usize = 24_000;

/// Decisions for each conflict below which propagation prunes more than tables can save.
/// Evidence: flat on *hard counts*.
pub(crate) const DECISIONS_PER_CONFLICT: u64 = 6;

// Sweeping dense components

/// Conflicts before any component is swept.
/// Evidence: chosen, not measured.
pub(crate) const SWEEP_CONFLICTS: u64 = 64;

/// Decisions for each conflict up to which that goes on.
/// Evidence: chosen, not measured.
pub(crate) const SWEEP_DECISIONS_PER_CONFLICT: u64 = 2;

/// Nodes for each variable that make a component dense.
/// Evidence: chosen, not measured.
pub(crate) const SWEEP_DENSITY: usize = 8;

/// Variables in its feedback vertex set, at most.
/// Evidence: chosen, not measured.
pub(crate) const SWEEP_VARIABLES: usize = 24;

/// Operands that one sweep may read, each for 512 states: a few milliseconds.
/// Evidence: chosen, not measured.
pub(crate) const SWEEP_OPERANDS: u64 = 1 << 24;

// Tall rules

/// Gates on a path down from a gate, within its rule, that make it tall.
/// Evidence: flat on *large rules*.
pub(crate) const TALL_PATH: u32 = 16;

/// Tall gates for each step of the longest path. A tree decomposition handles narrower rules.
/// Evidence: flat on *large rules*.
pub(crate) const TALL_BREADTH: usize = 4;

/// Nodes below which a component is searched quickly enough.
/// Evidence: flat on *large rules*.
pub(crate) const BDD_MIN_NODES: usize = 200;

/// BDD steps for each node of the component. A threshold rule takes about three.
/// Evidence: flat on *large rules*.
pub(crate) const BDD_STEPS_PER_NODE: usize = 32;

/// Work that one BDD step costs.
/// Evidence: flat on *large rules*.
pub(crate) const BDD_STEP_WORK: u64 = 4;

// Threads

/// Work between two looks at the limits: about a millisecond, which also repays starting threads.
/// Evidence: flat on *two threads*.
pub(crate) const POLL_WORK: u64 = 1 << 15;

/// Work that an arm must have taken before its sibling is worth handing over.
/// Evidence: flat on *two threads*.
pub(crate) const OFFER_WORK: u64 = 1 << 11;

/// Parts of the cache, each with its own lock.
/// Evidence: flat on *two threads*.
pub(crate) const CACHE_SHARDS: usize = 64;

// Listing and frequencies

/// Words of output for each job of a thread, which keeps them in the processor's cache.
/// Evidence: flat on *lists*.
pub(crate) const CHUNK_WORDS: usize = 1 << 14;

/// Work for keeping all variables from being stripped at once.
/// Evidence: flat on *frequencies*.
pub(crate) const PINNED_WORK: u64 = 20_000_000;

/// Work on top of that, for each node.
/// Evidence: flat on *frequencies*.
pub(crate) const PINNED_WORK_PER_NODE: u64 = 1000;

/// Plain counts that a group of variables may cost beyond that.
/// Evidence: flat on *frequencies*.
pub(crate) const GROUP_COUNTS: u64 = 4;
