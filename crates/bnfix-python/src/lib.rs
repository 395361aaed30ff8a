//! `bnfix._native`: the driver library as seen from Python, with results as plain tuples.
//!
//! The package in `python/bnfix` gives these their public shape. `_native.pyi` there states the
//! types, and has to follow every change of a signature here.

mod batch;
mod command;
mod control;
mod count;
mod error;
mod estimate;
mod files;
mod model;
mod nearest;
mod options;
mod partial;
mod robustness;
mod screen;
mod stream;
mod verdict;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::batch::{count_file, count_files};
    #[pymodule_export]
    use crate::{
        command::run_command,
        count::Counting,
        estimate::Estimating,
        files::{write_count, write_text},
        model::Model,
        options::Options,
        partial::PartialModel,
        screen::{Journal, Screen},
        stream::Stream,
    };

    #[pymodule_export]
    const NO_PIECE_SAVED: &str = bnfix::spreading::NO_PIECE_SAVED;
    #[pymodule_export]
    const NO_ROW_SAVED: &str = bnfix::spreading::NO_ROW_SAVED;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const FILE_BYTES: usize = bnfix_formats::limits::FILE_BYTES;
}
