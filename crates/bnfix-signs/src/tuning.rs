//! The tuned numbers of this crate.
//! `CONTRIBUTING.md` says how to read the evidence.
//!
//! | Workload | Runs |
//! |---|---|
//! | *signs* | `graph` of bbm 079, 146, 248 and 256, and of 20 species with 255 levels |

/// Regulators past which a search is quicker than a truth table.
/// Evidence: doubled, it takes 13 times as long on *signs*.
pub(crate) const TABLE_REGULATORS: usize = 14;

/// Operands of a rule for a truth table, which cannot be interrupted.
/// Evidence: flat on *signs*.
pub(crate) const TABLE_OPERANDS: usize = 1 << 20;

/// Operands for each regulator from which on a BDD is tried before the search.
/// Evidence: without that try, the signs of bbm 146 take eight times as long.
pub(crate) const VERBOSE_OPERANDS: usize = 128;

/// Regulators up to which it is.
/// Evidence: 18 misses bbm 146, and with 24 the signs of bbm 248 take five times as long.
pub(crate) const VERBOSE_REGULATORS: usize = 20;

/// Steps for each operand in that try.
/// Evidence: 2 are too few for bbm 159, and 4 are enough.
pub(crate) const VERBOSE_STEPS: usize = 5;

/// Steps for one BDD operation, which cannot be interrupted either.
/// Evidence: flat on *signs*.
pub(crate) const BDD_OPERATION_STEPS: usize = 1 << 20;

/// Gates of a rule for each that the rule before lacks. With fewer, it is quicker to work out alone.
/// Evidence: flat on *signs*.
pub(crate) const GATES_PER_NEW: usize = 16;

/// BDD nodes past which the shared ones are forgotten.
/// Evidence: flat on *signs*.
pub(crate) const SHARED_BDD_NODES: usize = 1 << 19;
