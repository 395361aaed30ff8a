//! The driver's errors as Python exceptions.

use std::fmt::Display;
use std::str::FromStr;

use bnfix::{Error, ErrorKind};
use pyo3::exceptions::PyOSError;
use pyo3::{PyErr, PyResult, import_exception};

import_exception!(bnfix._errors, InputError);
import_exception!(bnfix._errors, DisagreementError);
import_exception!(bnfix._errors, TimeLimitError);
import_exception!(bnfix._errors, MemoryLimitError);

pub fn raise(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Read(read) => InputError::new_err((message, read.line(), read.column())),
        Error::Condition(condition) => InputError::new_err((message, 1, condition.column())),
        // Given the number, Python picks the subclass, such as FileNotFoundError.
        Error::File { path, source } => match source.raw_os_error().filter(|_| cfg!(unix)) {
            Some(number) => PyOSError::new_err((number, source.to_string(), path.into_os_string())),
            None => std::io::Error::new(source.kind(), message).into(),
        },
        Error::Io(source) => source.into(),
        Error::Memory => MemoryLimitError::new_err(message),
        other => match other.kind() {
            ErrorKind::Disagreement => DisagreementError::new_err(message),
            ErrorKind::Input => InputError::new_err(message),
            ErrorKind::Stopped => TimeLimitError::new_err("the time ran out"),
        },
    }
}

/// The format, engine or other choice called `name`.
pub fn choice<T: FromStr<Err: Display>>(name: &str) -> PyResult<T> {
    name.parse().map_err(|error: T::Err| InputError::new_err(error.to_string()))
}
