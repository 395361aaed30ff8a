//! The tuned numbers of this crate. *Work* is counted in visits to a node of the circuit, of which
//! a core does some tens of millions a second.
//! `CONTRIBUTING.md` says how to read the evidence.
//!
//! | Workload | Runs |
//! |---|---|
//! | *slow peers* | `count`, checked and not, of the 25 published models where no peer takes under 0.1 s |
//! | *random networks* | `count --no-verify` of the networks 61 and 361 of the corpus |
//! | *projections* | `robustness --no-verify` of the 56 problems of the corpus |
//! | *hard projections* | The seven of those that take longest, within 3 s each |

// Planning a count

/// Nodes up to which the rules are first searched as they are written.
/// Evidence: beyond it, one pass over the circuit uses up a fifth of [`AS_WRITTEN_WORK`].
pub(crate) const AS_WRITTEN_NODES: usize = 8000;

/// Work for that search.
/// Evidence: flat on *slow peers*.
pub(crate) const AS_WRITTEN_WORK: u64 = 45_000;

/// Work for the first search of the rewritten rules.
/// Evidence: flat on *slow peers*.
pub(crate) const GLANCE_WORK: u64 = 30_000;

/// Work on top of that, for each node.
pub(crate) const GLANCE_WORK_PER_NODE: u64 = 30;

/// The work that rewriting and that search take as long as, for each node as written. It only paces a rival.
pub(crate) const PREPARE_WORK_PER_NODE: u64 = 40;

/// Work for the first run along a dtree.
/// Evidence: twice what the hardest published model that has one needs.
pub(crate) const DTREE_RUN_WORK: u64 = 5_000_000;

/// Operands past which a gate may be all that keeps a circuit from having a dtree.
pub(crate) const WIDE_OPERANDS: usize = 32;

/// Work for estimating how long a job will take, and work on top of that for each node.
/// Evidence: on *random networks*, the estimate is from 1 to 30 times the true work.
pub(crate) const ESTIMATE_WORK: u64 = 3_000_000;
pub(crate) const ESTIMATE_WORK_PER_NODE: u64 = 100;

/// Random pieces that an estimate has the work for.
pub(crate) const PROBES: u64 = 32;

/// The factor by which such a piece shrinks when it takes too long.
pub(crate) const PROBE_SHRINK: f64 = 8.0;

/// Estimated work of a count for each unit that a better plan may cost.
/// Evidence: chosen as about a tenth of the true work, given how high estimates run.
pub(crate) const COUNT_PER_PLAN: f64 = 256.0;

/// Work for better dtrees, at most. Every shard has to repeat it.
pub(crate) const MOST_PLAN_WORK: u64 = 400_000_000;

/// Work for merging nodes, at most.
/// Evidence: enough for all of `Cell_cycle_control_network`.
pub(crate) const MOST_MERGE_WORK: u64 = 200_000_000;

/// Work for each of those dtrees, and how many there are at most.
pub(crate) const WORK_PER_DTREE: u64 = 20_000_000;
pub(crate) const MOST_DTREES: u64 = 8;

// Dtrees

/// Neighbours of a node, when it is eliminated, past which there is no dtree.
/// Evidence: bbm 261 has 89, from a few wide gates, and is counted in a tenth of a second.
pub(crate) const DTREE_WIDTH: usize = 128;

/// Elimination orders tried for a dtree that is to be annealed.
pub(crate) const ORDERS_PER_DTREE: usize = 4;

/// The inverse temperature at the start of annealing, and at its end.
/// Evidence: on `Cell_cycle_control_network`, all ranges within 0.5 to 12 end within one node in width.
pub(crate) const ANNEALING_COLDNESS: [u64; 2] = [2, 10];

/// The factor by which each node of a fork multiplies its weight, in finding the centre of a tree.
/// Evidence: flat from 1 to 1.3 on *slow peers*.
pub(crate) const CENTRE_GROWTH: f64 = 1.15;

// Look-ahead

/// Independent cycles of a component for each node that is tried out.
/// Evidence: on *random networks*, 25 takes 1.4 times as long, and 4 no less.
pub(crate) const CYCLES_PER_TRIAL: usize = 8;

/// Nodes that are tried out, at most.
/// Evidence: doubled, flat on *random networks*.
pub(crate) const LOOKAHEAD_NODES: usize = 24;

// The portfolio of heuristics, for a decision-DNNF and for tall or wide rules

/// Work for the first run, which has no tree decomposition.
pub(crate) const FIRST_RUN_WORK: u64 = 300_000;

/// Work for each later run.
pub(crate) const LATER_RUN_WORK: u64 = 1_500_000;

/// Work that a run gets on top, for each node of the circuit.
pub(crate) const RUN_WORK_PER_NODE: u64 = 100;

/// Elimination orders tried for each decomposition but the first.
pub(crate) const ORDERS_PER_DECOMPOSITION: usize = 16;

/// Decompositions that get a run.
pub(crate) const MAX_RUNS: usize = 8;

/// The portfolio ends once its runs, each as good as the best, would have covered this share of
/// the search.
pub(crate) const ENOUGH_SHARE: f64 = 0.45;

// Branching

/// Score, in reads, for being one step nearer the centre of the tree decomposition.
pub(crate) const DEPTH_SCORE: f32 = 15.0;

/// Score, in reads, for being a variable and not a gate.
pub(crate) const VARIABLE_SCORE: f32 = 10.0;

/// Score, in reads, for each tier of a split conjunction, which only pays if it is halved from the top.
pub(crate) const TIER_SCORE: f32 = 4.0;

/// Conflicts after which all activity is halved.
pub(crate) const ACTIVITY_HALF_LIFE: u32 = 128;

/// The weight of one read, in which the next two are measured.
pub(crate) const READ_WEIGHT: i32 = 10;

/// Weight for each further reader of a gate that reads the node.
pub(crate) const RELAYED_WEIGHT: i32 = 3;

/// Weight for each node that the node reads.
pub(crate) const READING_WEIGHT: i32 = 3;

/// Buffers to follow in a chain, which may be a cycle.
pub(crate) const MAX_BUFFER_CHAIN: usize = 32;

// Tree decompositions

/// Neighbours up to which the choice of node hardly affects the width.
pub(crate) const CHEAP_DEGREE: usize = 3;

/// Nodes past which a decomposition costs too much.
pub(crate) const MIN_FILL_NODES: usize = 6000;

/// Nodes in a bag past which a decomposition misleads the search.
pub(crate) const MIN_FILL_WIDTH: usize = 64;

/// The factor by which each node of a bag multiplies the states that a search visits. It weighs
/// one order against another.
pub(crate) const STATES_PER_BAG_NODE: f64 = 1.5;

/// The largest factor by which a random order scales the score of a node.
pub(crate) const ORDER_NOISE: f32 = 2.5;

/// Bags, for each state of the widest one, past which a piece of the tree is halved.
pub(crate) const HALVING_BAGS: usize = 64;

// Bucket elimination

/// Nodes in a component past which an attempt seldom succeeds.
pub(crate) const ELIMINATE_NODES: usize = 1000;

/// The same for its edges beyond one for each node.
/// Evidence: flat from 35 to 65 on *random networks*.
pub(crate) const ELIMINATE_CYCLES: usize = 50;

/// Entries in all tables past which a few more decisions cost less.
/// Evidence: flat on *random networks*.
pub(crate) const ELIMINATE_ENTRIES: usize = 24_000;

/// Decisions for each conflict below which propagation prunes more than tables can save.
pub(crate) const DECISIONS_PER_CONFLICT: u64 = 6;

// Sweeping dense components

/// Conflicts before any component is swept.
pub(crate) const SWEEP_CONFLICTS: u64 = 64;

/// Decisions for each conflict up to which that goes on.
pub(crate) const SWEEP_DECISIONS_PER_CONFLICT: u64 = 2;

/// Nodes for each variable that make a component dense.
pub(crate) const SWEEP_DENSITY: usize = 8;

/// Variables in its feedback vertex set, at most.
pub(crate) const SWEEP_VARIABLES: usize = 24;

/// Operands that one sweep may read, each for 512 states: a few milliseconds.
pub(crate) const SWEEP_OPERANDS: u64 = 1 << 24;

// Tall rules

/// Gates on a path down from a gate, within its rule, that make it tall.
pub(crate) const TALL_PATH: u32 = 16;

/// Tall gates for each step of the longest path. A tree decomposition handles narrower rules.
pub(crate) const TALL_BREADTH: usize = 4;

/// Nodes below which a component is searched quickly enough.
pub(crate) const BDD_MIN_NODES: usize = 200;

/// BDD steps for each node of the component. A threshold rule takes about three.
pub(crate) const BDD_STEPS_PER_NODE: usize = 32;

/// Work that one BDD step costs.
pub(crate) const BDD_STEP_WORK: u64 = 4;

// Pieces and threads

/// Work after which a piece is halved, and work on top of that for each node.
/// Evidence: chosen as some hundredths of a second, of which entering the piece takes a few percent.
pub(crate) const PIECE_WORK: u64 = 2_000_000;
pub(crate) const PIECE_WORK_PER_NODE: u64 = 100;

/// Work for each thread between two sums of the finished pieces.
/// Evidence: chosen as about a second.
pub(crate) const ROUND_WORK: u64 = 50_000_000;

/// Pieces that propagation settles, for each that is wanted, after which a job is not divided further.
pub(crate) const EMPTY_PIECES: usize = 4;

/// Work between two looks at the limits.
/// Evidence: about a millisecond.
pub(crate) const POLL_WORK: u64 = 1 << 15;

/// Parts of the cache, each with its own lock.
/// Evidence: flat on two threads.
pub(crate) const CACHE_SHARDS: usize = 64;

// The draws of an estimate

/// Draws that share a stream of random numbers and a cache. It is part of what a seed means.
pub(crate) const BLOCK_DRAWS: usize = 32;

/// Bytes for that cache. It does not follow the options, since an eviction could change a draw.
pub(crate) const BLOCK_BYTES: usize = 32 << 20;

/// Work for an exact count once inputs are drawn, the same after the search's own branches, and work on top
/// of either for each node.
/// Evidence: chosen as some milliseconds, and some tens of them.
pub(crate) const INPUT_DRAW_WORK: u64 = 100_000;
pub(crate) const BRANCH_DRAW_WORK: u64 = 500_000;
pub(crate) const DRAW_WORK_PER_NODE: u64 = 8;

/// The usual work of that count, for each live node: setting the inputs takes about as long.
pub(crate) const COUNT_WORK_PER_LIVE_NODE: usize = 2;

/// Branches between two such tries.
pub(crate) const BRANCHES_PER_TRY: usize = 3;

/// The seed of the draws that serve the plan, and their number for inputs and for branches.
pub(crate) const TRIAL_SEED: u64 = 0x5eed << 48;
pub(crate) const TRIAL_DRAWS: usize = 12;
pub(crate) const DEEP_TRIAL_DRAWS: usize = 3;

/// Passes over the circuit in guessing how often each gate is true, and the chance below which a value is rare.
pub(crate) const RARITY_PASSES: usize = 4;
pub(crate) const RARE_CHANCE: f64 = 0.001;

/// Settings of the inputs, each of which has to rule a rare value out.
pub(crate) const RARITY_SETTINGS: usize = 24;

/// Rare values that are tried, and how many of them are drawn first at most.
pub(crate) const RARE_VALUES: usize = 64;
pub(crate) const HEAVY_VALUES: usize = 8;

/// The share of the heaviest usual draw from which on a rare value is one of those.
pub(crate) const HEAVY_SHARE: f64 = 0.01;

// Learning a proposal

/// Draws in a round, at least and at most. The most are also kept to learn from.
pub(crate) const LEAST_ROUND: usize = 256;
pub(crate) const MOST_ROUND: usize = 4096;

/// Draws in the pool at least, unless their number is given.
pub(crate) const LEAST_POOL: usize = 1024;

/// Draws without a fixed point after which no more are made.
pub(crate) const EMPTY_DRAWS: usize = 1 << 14;

/// The square of the standard errors by which a share must differ from a half, to change a chance.
pub(crate) const NOISE_MARGIN: f64 = 4.0;

/// The least chance of a branch, in 256ths.
pub(crate) const LEAST_CHANCE: u8 = 6;

/// The heaviest draws, which count alike where fewer than so many make up the estimate.
pub(crate) const ELITE_DRAWS: usize = 32;

/// One in so many estimates may see a draw so heavy that it is taken as a sign of missed fixed points.
pub(crate) const MARVEL: f64 = 8.0;

// Listing and frequencies

/// Words of output for each job of a thread, which keeps them in the processor's cache.
pub(crate) const CHUNK_WORDS: usize = 1 << 14;

/// Work for keeping all variables from being stripped at once.
pub(crate) const PINNED_WORK: u64 = 8_000_000;

/// Work on top of that, for each node.
pub(crate) const PINNED_WORK_PER_NODE: u64 = 1000;

/// Plain counts that a group of variables may cost beyond that.
pub(crate) const GROUP_COUNTS: u64 = 4;

/// The groups that the variables are first dealt into, where dtrees are used.
pub(crate) const FIRST_GROUPS: usize = 16;

/// Work for a plain count along a dtree, past which frequencies are left to the search.
/// Evidence: chosen as about a second.
pub(crate) const PLAIN_DTREE_WORK: u64 = 50_000_000;

// Projected counts

/// Nodes of all factors at which they are first sifted.
/// Evidence: a fifth of it solves no more of *hard projections*.
pub(crate) const FIRST_SIFT: usize = 10_000;

/// The same for each variable, if that is more. No order makes diagrams much smaller than that.
pub(crate) const FIRST_SIFT_PER_VARIABLE: usize = 10;

/// Variables past which a rule does not shape the first order, and a factor loses its hidden ones all at once.
/// Evidence: chosen as more than any factor of *projections* has before its last steps.
pub(crate) const WIDE_FACTOR: usize = 200;

/// The factor by which they grow before the next time.
/// Evidence: 1.4 solves no more of *hard projections*.
pub(crate) const SIFT_GROWTH: usize = 2;

/// Work for sifting, for each node.
/// Evidence: three times as much solves no more of *hard projections*.
pub(crate) const SIFT_WORK_PER_NODE: usize = 1000;

/// BDD steps of one join, for each of those nodes, after which another order is sought.
/// Evidence: a quarter of it solves no more of *hard projections*.
pub(crate) const STEPS_PER_NODE: usize = 16;

/// The cost of eliminating a variable, for each hidden variable of its factors and each visible one.
/// Evidence: the second is flat from 2 to 4 on *projections*.
pub(crate) const HIDDEN_COST: usize = 4;
pub(crate) const VISIBLE_COST: usize = 3;

/// Its cost on top of that, for each doubling of their nodes.
/// Evidence: flat from 8 to 40 on *projections*; with 0, bbm 004 takes five times as long.
pub(crate) const SIZE_COST: usize = 16;

/// Rounds of moving the variables to the centres of their rules.
/// Evidence: a tenth of it solves no more of *hard projections*.
pub(crate) const CENTRING_ROUNDS: usize = 30;

/// BDD steps between two looks at the limits.
/// Evidence: chosen as some milliseconds.
pub(crate) const POLL_STEPS: usize = 1 << 16;

/// Unused nodes below which they are not worth dropping.
pub(crate) const GARBAGE_NODES: usize = 1 << 17;
