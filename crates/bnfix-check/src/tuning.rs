//! The tuned numbers of this crate. A number without evidence was chosen, not measured.

// Validating points

/// Nodes at which a group of rules is closed, unless its share of a large network is more.
pub(crate) const GROUP_NODES: usize = 32;

/// Groups into which a large network is dealt.
pub(crate) const TARGET_GROUPS: usize = 128;

/// Nodes of a rule for each that is new to a group, from which on the rule joins it though it is full.
pub(crate) const NODES_PER_NEW: usize = 16;

/// Times that idle rules are given groups, after which all get one.
pub(crate) const WAKINGS: usize = 16;

/// Words that all groups together may remember, a key's overhead included.
pub(crate) const MEMO_WORDS: usize = 1 << 23;

/// Points from which on varisat is asked for cubes, and no longer about each pattern.
pub(crate) const POINTS_FOR_CUBES: usize = 2048;

/// Cubes of one constraint that are tried on every block.
pub(crate) const RECENT_CUBES: usize = 32;

/// Nodes of the network that are worth one more validating thread.
pub(crate) const NODES_PER_THREAD: usize = 4000;

// Proving lists

/// Hashes in a bucket, whose table then fits in the processor's cache.
pub(crate) const HASHES_PER_BUCKET: usize = 1 << 13;

/// Bytes of hashes that a pass may always take, however little memory is asked for.
pub(crate) const LEAST_HASH_BYTES: usize = 1 << 12;

/// Points whose distinctness is worth a thread beside the count.
pub(crate) const POINTS_FOR_A_THREAD: u64 = 1 << 14;

/// Regulators up to which a rule is given to varisat as its prime implicants.
/// Evidence: set from runs on Kauffman networks with K from 3 to 9.
pub(crate) const PRIME_REGULATORS: usize = 7;

/// Variables from which on a network of such rules is refuted in parts.
/// Evidence: set from runs on Kauffman networks with K from 3 to 9.
pub(crate) const VARIABLES_TO_SPLIT: usize = 50;

/// Variables on which it is then split.
/// Evidence: set from runs on Kauffman networks with K from 3 to 9.
pub(crate) const SPLIT_VARIABLES: usize = 3;

/// Points on which a variable's balance is judged.
pub(crate) const BALANCE_POINTS: u64 = 61;

/// Bits of points in one partition, which matters for very wide states.
pub(crate) const PARTITION_BITS: usize = 1 << 25;

/// Steps of the partition that each thread gets at a time.
pub(crate) const PARTITIONS_PER_THREAD: usize = 16;

// Proving counts

/// Nodes, or decisions, up to which a check is over before a second thread pays off.
pub(crate) const WORTH_A_THREAD: usize = 500;

/// Variables up to which one solver serves several rules.
pub(crate) const SOLVER_VARIABLES: usize = 100;

/// Gates on a path down from a gate that make it tall. Only tall gates earn BDD steps, since the
/// diagram of a network that is hard for another reason is seldom small.
pub(crate) const TALL_PATH: u32 = 32;

/// BDD steps for each tall gate, of which a threshold takes about four.
pub(crate) const BDD_STEPS_PER_GATE: usize = 32;

/// BDD steps in all.
pub(crate) const BDD_STEPS: usize = 1 << 23;

/// Bytes for the counts of a BDD's nodes.
pub(crate) const BDD_COUNT_BYTES: usize = 256 << 20;

// The exhaustive pass

/// Choices, each on 512 states, that a pass may cost if no block ends early.
pub(crate) const EXHAUSTIVE_WORK: u64 = 1 << 34;

/// Choices in the code of all rules. It bounds memory, where many rules share their gates.
pub(crate) const EXHAUSTIVE_CHOICES: usize = 1 << 22;

/// Choices for each job of a thread: a fraction of a millisecond.
pub(crate) const CHOICES_PER_JOB: u64 = 1 << 19;

/// Regulators up to which a rule is compiled from its truth table.
pub(crate) const TABLE_REGULATORS: usize = 10;

// Projected counts

/// Factors past which they are joined from the bottom of the order up, and not by their size.
pub(crate) const MANY_FACTORS: usize = 200;

// Interventions

/// Holds from which on the cover of all interventions is worth threads.
pub(crate) const SIZE_FOR_THREADS: usize = 4;

// Spot checks

/// Rounds of spot checks.
pub(crate) const SPOT_ROUNDS: usize = 8;

/// Points in a cube, at most.
pub(crate) const SPOT_POINTS: usize = 40;

/// Variables that a blind cube fixes, at most.
pub(crate) const BLIND_VARIABLES: usize = 64;

/// Halvings of the range of sizes for a cube.
pub(crate) const SPOT_BISECTIONS: usize = 8;

/// Bytes of the solver's proof, for a second or two of work.
pub(crate) const SPOT_PROOF_BYTES: u64 = 24 << 20;

/// Bytes on top of that, for each clause.
pub(crate) const SPOT_BYTES_PER_CLAUSE: u64 = 64;

// Counting along a dtree

/// Bytes for the counts of subtrees, in verifying a certificate.
/// Evidence: what the counter has by default.
pub(crate) const MEMO_BYTES: usize = 1 << 30;

/// The square of the leaves of a dtree, for each step of a replay that takes as long. It only decides
/// where a second thread goes.
pub(crate) const LEAVES_PER_STEP: usize = 200;
