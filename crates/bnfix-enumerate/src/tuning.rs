//! The tuned numbers of this crate.
//! `CONTRIBUTING.md` says how to read the evidence.
//!
//! | Workload | Runs |
//! |---|---|
//! | *search* | `list --engine search` of four Kauffman networks |
//! | *sweep* | `list --engine sweep` of two Kauffman networks and bbm 048 |

/// Decisions and conflicts between two looks at the stop signal.
/// Evidence: flat on *search*.
pub(crate) const POLL_STEPS: usize = 256;

/// Points in a block. Blocks start at one, so that the first comes at once, and grow up to this.
/// Evidence: flat on *search*.
pub(crate) const MAX_BLOCK_POINTS: usize = 1024;

/// The factor by which they grow.
/// Evidence: the checker passes over the network for each, and with 2 the first 1,000 points take a tenth longer.
pub(crate) const BLOCK_GROWTH: usize = 32;

/// Gate evaluations for each job of a thread: about a millisecond, which hides the hand-over.
/// Evidence: flat on *sweep*.
pub(crate) const CHUNK_GATES: usize = 1 << 18;

/// Blocks of assignments in such a job, which bounds its points.
/// Evidence: flat on *sweep*.
pub(crate) const CHUNK_BLOCKS: usize = 256;

/// Regulators up to which `sweep` compiles a rule from its truth table.
pub(crate) const TABLE_REGULATORS: usize = 10;

/// Variables in P from which on its rules are tested early. With fewer, no block is dead in time.
pub(crate) const EARLY_TEST_VARIABLES: usize = 12;

/// Choices times nodes, between two looks at the stop signal while branching.
pub(crate) const BRANCH_WORK: usize = 1 << 21;

/// Fixed points in a block from which on the whole block is transposed.
pub(crate) const LANES_TO_TRANSPOSE: u32 = 16;

/// Regulators up to which `search` takes a rule as its prime implicates.
/// Evidence: set from runs on Kauffman networks with K from 3 to 9.
pub(crate) const PRIME_REGULATORS: usize = 7;

/// Conflicts after which a search is cut into cubes.
/// Evidence: set from runs on Kauffman networks with K from 3 to 9.
pub(crate) const CONFLICTS_BEFORE_CUBES: u64 = 500;

/// Points after which it no longer is: it is then listing, and not refuting.
pub(crate) const POINTS_BEFORE_CUBES: usize = 64;

/// Nodes past which it is not either. A large network with conflicts still has points in most cubes,
/// and they are found sooner with no cube to keep to.
pub(crate) const NODES_FOR_CUBES: usize = 2000;

/// The same for a search that takes turns, which has to find every point, and holds all its cubes at once.
/// Evidence: with cubes, the two largest frameworks take twice as long.
pub(crate) const NODES_FOR_TURNS_IN_CUBES: usize = 5000;

/// Nodes that make a cube.
/// Evidence: set from runs on Kauffman networks with K from 3 to 9.
pub(crate) const CUBE_NODES: usize = 5;

/// Soft literals in a core that is not worth shrinking, which takes a whole fixed point for each.
/// Evidence: chosen from a profile, in which shrinking every core took nearly half of `nearest`.
pub(crate) const SMALL_CORE: usize = 5;
