//! Carrying a reason out of a sink, which can only say "break".

use std::ops::ControlFlow;

/// Keeps the reason of a break in `slot`.
pub(crate) fn break_with<B>(slot: &mut Option<B>, flow: ControlFlow<B>) -> ControlFlow<()> {
    flow.map_break(|reason| *slot = Some(reason))
}

/// The error of a sink that can fail, kept while the query that called it winds up.
pub(crate) struct Failure<E>(Option<E>);

impl<E> Failure<E> {
    pub(crate) fn new() -> Self {
        Self(None)
    }

    /// Breaks if `result` is an error, and keeps that.
    pub(crate) fn watch(&mut self, result: Result<(), impl Into<E>>) -> ControlFlow<()> {
        self.0 = result.err().map(Into::into);
        if self.0.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// The sink's error if there was one, or else `result`, that of the query.
    pub(crate) fn or<T>(self, result: Result<T, impl Into<E>>) -> Result<T, E> {
        self.0.map_or_else(|| result.map_err(Into::into), Err)
    }
}
