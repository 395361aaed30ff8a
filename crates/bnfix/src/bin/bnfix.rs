//! The `bnfix` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    bnfix::cli::run(std::env::args_os().skip(1)).into()
}
