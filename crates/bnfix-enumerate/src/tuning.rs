//! The tuned numbers of this crate.
//!
//! The evidence for a number is the time of a workload with it halved and doubled. *Flat* means that
//! neither moved by more than a third, which is as much as repeated runs differed.
//!
//! | Workload | Runs |
//! |---|---|
//! | *search* | `list --engine search` of four Kauffman networks |
//! | *sweep* | `list --engine sweep` of two Kauffman networks and bbm 048 |

/// Decisions and conflicts between two looks at the stop signal.
/// Evidence: flat on *search*.
pub(crate) const POLL_STEPS: usize = 256;

/// Points in a block. Blocks start at one, so that the first comes at once, and double up to this.
/// Evidence: flat on *search*.
pub(crate) const MAX_BLOCK_POINTS: usize = 1024;

/// Gate evaluations for each job of a thread: about a millisecond, which hides the hand-over.
/// Evidence: flat on *sweep*.
pub(crate) const CHUNK_GATES: usize = 1 << 18;

/// Blocks of assignments in such a job, which bounds its points.
/// Evidence: flat on *sweep*.
pub(crate) const CHUNK_BLOCKS: usize = 256;
