//! How large an input may be. Each limit is far above any published model, and is there so that a
//! wrong or damaged file is refused before it fills the memory.

/// Bytes in a model file.
pub const FILE_BYTES: usize = 256 << 20;

/// Bytes in the model inside an archive, once unpacked.
pub const UNPACKED_BYTES: usize = 64 << 20;

/// Boolean variables in a model. A species takes one for each level above 0.
pub const VARIABLES: usize = 1_000_000;

/// The highest level of a species.
pub const LEVEL: u32 = 255;

/// Parentheses, or XML elements, that are open at once.
pub const NESTING: usize = 1_000_000;

/// Operations in all rules together, once counting functions and levels are spelt out. The
/// same limit holds for the lines of a text model and the elements of an XML one.
pub const OPERATIONS: usize = 10_000_000;

/// Bytes in the rules of a written model, other than CNF.
pub const WRITTEN_BYTES: usize = 64 << 20;

/// Bytes in a file of states.
pub const STATE_FILE_BYTES: usize = 1 << 30;

/// Rows in a file of states.
pub const STATES: usize = 100_000_000;

/// Arguments of an unknown function. Its table has an entry for each of their 256 states, and published
/// models have up to 4.
pub const UNKNOWN_ARGUMENTS: usize = 8;

/// Variables in a rule that calls an unknown function. Its regulations are spelt out for all their states.
pub const UNKNOWN_RULE_VARIABLES: usize = 12;
