//! Checking what someone else claims: a certificate, or a list of states from any tool.

pub(crate) mod claim;
pub(crate) mod states;
