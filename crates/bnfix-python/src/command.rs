//! The `bnfix` command, run inside the interpreter.

use std::ffi::OsString;
use std::panic::catch_unwind;

use pyo3::prelude::*;

/// The exit status of a Rust program that panics. Python's own 1 would mean a failed cross-check.
const PANICKED: u8 = 101;

#[pyfunction]
pub fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| catch_unwind(|| bnfix::cli::run(arguments)).unwrap_or(PANICKED))
}
