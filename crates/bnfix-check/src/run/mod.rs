//! The machinery that runs the rules. It has to do every job and return every byte, and argues nothing.

pub(crate) mod both;
pub(crate) mod digest;
pub(crate) mod options;
pub(crate) mod pool;
pub(crate) mod scratch;
pub(crate) mod spot;
pub(crate) mod spread;
pub(crate) mod store;
