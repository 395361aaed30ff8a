//! The tuned numbers of this crate. *Work* is counted in visits to a node of the circuit, of which
//! a core does some tens of millions a second.
//! `CONTRIBUTING.md` says how to read the evidence.
//!
//! | Workload | Runs |
//! |---|---|
//! | *first points* | `list --limit 1000` of two random networks, and bbm 004, 122 and 243 |

use std::time::Duration;

// Memory

/// Bytes for a query where nothing limits the process.
/// Evidence: chosen as what any laptop can spare.
pub(crate) const MEMORY: usize = 1 << 30;

/// Bytes that a query gets under any limit.
/// Evidence: chosen as what the program itself takes.
pub(crate) const LEAST_MEMORY: usize = 4 << 20;

/// The factor by which the room under a limit exceeds the default budget. The model, the checker's own
/// cache and the growth of tables come on top of the budget.
/// Evidence: under `ulimit -v 146000`, which gives 32 MiB, four hard counts peak at 43 to 93 MB.
pub(crate) const ROOM_PER_BUDGET: usize = 4;

/// Address space for each of glibc's arenas, under a limit on it.
/// Evidence: an arena reserves 64 MiB, so that together they take an eighth at most.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub(crate) const ROOM_PER_ARENA: usize = 512 << 20;

// The choice of an algorithm

/// Variables in P up to which FixedPoint is always taken.
/// Evidence: a sweep of 32 blocks takes well under a millisecond on a published model.
pub(crate) const SMALL_PFVS: usize = 14;

/// Variables by which the P of Min-order may exceed a smallest one, so that `best` is worth a try.
/// Evidence: with it, every published model with τ⁺ ≤ 14 is swept.
pub(crate) const MIN_ORDER_EXCESS: usize = 3;

/// Nodes past which no signs are sought just to choose.
pub(crate) const PLAN_NODES: usize = 100_000;

/// Operands for each arc, past which the rules are verbose, and the counter goes first.
/// Evidence: frameworks have about 3. With 16, the search also finishes bbm 251, but its list takes three times as long to prove.
pub(crate) const VERBOSE_OPERANDS_PER_ARC: usize = 6;

/// Regulations for each one with both signs, up to which a network is tangled.
/// Evidence: set from runs on Kauffman networks with K from 3 to 9.
pub(crate) const REGULATIONS_PER_TWOFOLD: usize = 3;

/// Steps for the signs that only serve to choose an engine or to give notes, and steps on top for each node.
/// Evidence: a few milliseconds. Every published model with τ⁺ ≤ 14 takes less.
pub(crate) const SIGN_STEPS: usize = 300_000;
pub(crate) const SIGN_STEPS_PER_NODE: usize = 10;

/// Assignments of P times signed arcs, up to which a sweep beats the search.
/// Evidence: set from runs on Kauffman networks with K from 3 to 9.
pub(crate) const QUICK_SWEEP_WORK: u128 = 10 << 30;

/// Signed arcs for each variable from which on the rules are too wide for the search.
/// Evidence: set from runs on Kauffman networks with K from 3 to 9.
pub(crate) const WIDE_ARCS: usize = 13;

/// What takes the place of [`QUICK_SWEEP_WORK`] then.
/// Evidence: set from runs on Kauffman networks with K from 3 to 9.
pub(crate) const WIDE_SWEEP_WORK: u128 = 1 << 41;

// The race

/// The factor by which a search that refutes may be ahead of the counter, and the same on a tangled network.
/// Evidence: the counter wins on no Kauffman network or framework that takes the search over a millisecond.
pub(crate) const LEAD: u64 = 2;
pub(crate) const TANGLED_LEAD: u64 = 32;

/// The counter's work against which the search's first turn on such a network is measured.
pub(crate) const OPENING_WORK: u64 = 100_000;

/// The counter's work for each unit that a search gets which finds points with ease.
pub(crate) const TRAILING_SHARE: u64 = 8;

/// Points beyond its conflicts, from which on a search counts as one of those.
pub(crate) const EASY_POINTS: u64 = 64;

/// Points after which it is out.
pub(crate) const SEARCHED_POINTS: u64 = 1 << 12;

/// The work that setting up the search takes as long as, for each node.
pub(crate) const SEARCH_WORK_PER_NODE: u64 = 20;

/// Work after which a quick sweep takes over.
pub(crate) const WORK_BEFORE_SWEEP: u64 = 1_000_000;

/// Work for the first try at a decision-DNNF, and the factor by which each later one gets more.
pub(crate) const FIRST_TRY_WORK: u64 = 750_000;
pub(crate) const TRY_GROWTH: u64 = 4;

/// Work within which an exact count takes the place of an estimate: about half a second.
pub(crate) const QUICK_WORK: u64 = 20_000_000;

/// Points up to which frequencies, projections and samples come from a list in memory.
pub(crate) const POINTS_IN_MEMORY: usize = 1 << 16;

// Nearest to data

/// Samples from which on one list, or one search, is sought that answers them all.
pub(crate) const SAMPLES_TO_SHARE: usize = 4;

/// The points that the list may have, for each sample.
/// Evidence: a point takes about a hundredth of the time to list and prove that a sample takes to solve.
pub(crate) const POINTS_PER_SAMPLE: usize = 100;

/// Work that the search may take for each node: for each sample, and in all. Beyond that, one pass over it
/// takes longer than solving a sample.
pub(crate) const PATH_WORK_PER_SAMPLE: u64 = 15;
pub(crate) const MOST_PATH_WORK: u64 = 1500;

// The proof that a list is complete

/// Variables in F up to which the checker always tries all their assignments.
pub(crate) const SMALL_FVS: usize = 17;

/// Variables in F beyond those of P, up to which it does so too.
pub(crate) const FVS_EXCESS: usize = 3;

/// Points from which on a proved count is cheaper than a refutation.
pub(crate) const POINTS_TO_COUNT: u64 = 1024;

/// Points on top for each node, since such a proof must first prove the rewriting of the rules.
/// Evidence: with none, the list of bbm 146 takes five times as long to prove.
pub(crate) const POINTS_PER_NODE: u64 = 2;

/// Conflicts of the counter from which on that is so for any number of points.
pub(crate) const CONFLICTS_TO_COUNT: u64 = 1 << 14;

/// Work that a count may cost for each point that it spares the refutation.
pub(crate) const PROOF_WORK_PER_POINT: u64 = 30;

// The engine of a list, where the counter comes first

/// Work that a decision-DNNF may cost before a whole list is sought another way.
pub(crate) const GRAPH_WORK: u64 = 100_000_000;

/// The same for a shard, since only that engine gives equal shards.
/// Evidence: under a minute, which is little beside a job on a cluster.
pub(crate) const SHARD_WORK: u64 = 1_000_000_000;

/// The same under a limit on the rows.
/// Evidence: flat on *first points*.
pub(crate) const LIMITED_WORK: u64 = 200_000;

/// Work on top of that for each row: about what `search` would spend on it.
/// Evidence: flat on *first points*.
pub(crate) const LIMITED_WORK_PER_ROW: u64 = 100;

/// Rows that `search` finds in the time that the counter needs to prepare one node.
/// Evidence: flat on *first points*.
pub(crate) const ROWS_PER_NODE: u64 = 4;

/// Nodes up to which that preparation is too short to matter.
/// Evidence: flat on *first points*.
pub(crate) const SMALL_NODES: usize = 300;

/// Assignments of P times nodes, up to which `sweep` is taken before `search`.
/// Evidence: chosen as a fraction of a second, not measured against `search`.
pub(crate) const SWEEP_WORK: u128 = 1 << 34;

/// Variables up to which a smaller P than that of Min-order is worth looking for.
/// Evidence: `docs/method.md` has the times of both methods.
pub(crate) const BEST_PLAN_VARIABLES: usize = 1000;

/// Without a decision-DNNF, each shard gets about two to this power of cubes, so that full and
/// empty ones even out.
pub(crate) const SPARE_CUBE_BITS: u32 = 4;

/// Time for the total of a list that its limit cut short.
/// Evidence: chosen as what a person at a terminal will wait.
pub(crate) const TOTAL_TIME: Duration = Duration::from_secs(10);

/// Time for an addition to a message or a page, which nobody asked for.
/// Evidence: chosen as what goes unnoticed beside a run that is long anyway.
pub(crate) const EXTRA_TIME: Duration = Duration::from_secs(2);

// The check of a count

/// Work for the total that proves the list of a decision-DNNF, or of its shards: a second or two.
pub(crate) const PROOF_WORK: u64 = 30_000_000;

/// Work that every budget gets on top for each node, so that a model which is large but easy is
/// not taken for a hard one.
pub(crate) const WORK_PER_NODE: u64 = 30;

/// Fixed points up to which a count whose trace outgrew its memory is proved by listing them.
pub(crate) const POINTS_TO_LIST: u32 = 100_000;

// The check of frequencies and projections

/// Fixed points up to which they are listed and proved, and every count is tallied from the list.
pub(crate) const POINTS_TO_TALLY: u64 = 4096;

/// Work for counting and proving each cube again, in all.
/// Evidence: chosen as a few seconds.
pub(crate) const CUBE_WORK: u64 = 25_000_000;

/// Work that rewriting the rules and proving them equivalent adds to each count, for each operand.
pub(crate) const WORK_PER_OPERAND: u64 = 15;

/// Past [`CUBE_WORK`], the claims that are checked are those numbered by a power of this.
pub(crate) const CLAIM_SPACING: u64 = 4;

// A count in pieces

/// The pieces that each shard starts with, so that hard and easy ones even out.
pub(crate) const UNITS_PER_SHARD: usize = 64;

/// The pieces that all shards start with, at most. Every shard has to work out all of them.
/// Evidence: some seconds on the largest networks of the corpus.
pub(crate) const MOST_UNITS: usize = 1 << 14;

/// Work for each thread between two updates of the progress and of the journal.
/// Evidence: about a second, of which the threads spend a few percent waiting for each other.
pub(crate) const ROUND_WORK: u64 = 30_000_000;

/// Work after which a worker of an executor hands back the rest of its piece, to be divided.
/// Evidence: chosen as a few seconds, which is much more than sending a task takes.
pub(crate) const TASK_WORK: u64 = 100_000_000;

// Mutants and filters

/// Counts of mutants of one model, or under filters, before the rewriting that they share is made and proved.
/// Evidence: on the verbose published models, that takes about as long as two counts.
pub(crate) const COUNTS_BEFORE_PREPARING: usize = 2;

/// Work that a count may cost in place of a rewriting of its own and the proof of that, and work on top for
/// each node as written.
/// Evidence: those take 2 to 40 µs for each node on the verbose published models.
pub(crate) const REWRITING_WORK: u64 = 100_000;
pub(crate) const REWRITING_WORK_PER_NODE: u64 = 200;

/// Work for the wild type, past which a rewriting of its own is a small part of each mutant's time.
pub(crate) const WILD_TYPE_WORK: u64 = 4_000_000;

/// The factor by which a mutant may take longer than the wild type may, before it gets one.
pub(crate) const MUTANT_WORK_FACTOR: u64 = 4;

/// The factor by which spelling the rules anew must cut their nodes, to be worth its proof.
pub(crate) const RESPELLING_GAIN: usize = 2;
