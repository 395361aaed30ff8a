//! Located errors. Readers point at a slice of the text; lines are only counted on failure.

use std::{fmt, io};

use crate::escape;

/// Characters of the line that are quoted on each side of the caret.
const CONTEXT: usize = 50;

/// What is wrong with an input.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// It could not be read at all.
    #[error("cannot read the file: {0}")]
    Io(io::Error),
    /// It breaks the rules of its format, or could mean two things.
    #[error("{0}")]
    Invalid(String),
    /// It is well formed, but uses something that bnfix does not handle.
    #[error("{0}")]
    Unsupported(String),
    /// It is past one of the [`limits`](crate::limits).
    #[error("{0}")]
    Limit(String),
}

/// A refused input. It displays as `file:line:column: cause`, then the line with a caret under it.
#[derive(Debug, thiserror::Error)]
#[error("{}{}: {}{}", escape::terminal(name), Numbers(place), escape::terminal(&cause.to_string()), Quote(place))]
pub struct ReadError {
    name: String,
    place: Option<Box<Place>>,
    cause: Cause,
}

impl ReadError {
    pub(crate) fn whole_file(name: &str, cause: Cause) -> Self {
        Self { name: name.to_owned(), place: None, cause }
    }

    /// The name that was given for the input.
    pub fn source_name(&self) -> &str {
        &self.name
    }

    /// The line, from 1, unless the fault is in the input as a whole.
    pub fn line(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.line)
    }

    /// The column, in characters from 1, unless the fault is in the input as a whole.
    pub fn column(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.column)
    }

    /// What is wrong. Its text may hold control characters from the input.
    pub fn cause(&self) -> &Cause {
        &self.cause
    }
}

#[derive(Debug)]
pub(crate) struct Place {
    line: usize,
    pub(crate) column: usize,
    /// The clipped line and, below it, the caret.
    pub(crate) quote: String,
}

impl Place {
    /// Where the slice `at` starts, if it is a slice of `text`.
    pub(crate) fn of(text: &str, at: &str) -> Option<Self> {
        let (before, after) = text.split_at_checked(offset_in(text, at)?)?;
        let left = before.rsplit(['\n', '\r']).next()?;
        let right = after.split(['\n', '\r']).next()?;
        let column = left.chars().count() + 1;
        let hidden = column.saturating_sub(CONTEXT + 1);
        let show = |part: String| escape::terminal(&part.replace('\t', " ")).into_owned();
        let dots = |clipped: bool| if clipped { "..." } else { "" };
        let left = dots(hidden > 0).to_owned() + &show(left.chars().skip(hidden).collect());
        let more = dots(right.chars().nth(CONTEXT).is_some());
        let right = show(right.chars().take(CONTEXT).collect());
        let indent = " ".repeat(left.chars().count());
        let quote = format!("  {left}{right}{more}\n  {indent}^");
        Some(Self { line: line_ends(before) + 1, column, quote })
    }
}

struct Numbers<'a>(&'a Option<Box<Place>>);

impl fmt::Display for Numbers<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|place| write!(f, ":{}:{}", place.line, place.column))
    }
}

struct Quote<'a>(&'a Option<Box<Place>>);

impl fmt::Display for Quote<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|place| write!(f, "\n{}", place.quote))
    }
}

/// A cause, and the slice of the text being read at which it starts.
#[derive(Debug)]
pub(crate) struct Fault<'a> {
    pub(crate) at: Option<&'a str>,
    pub(crate) cause: Box<Cause>,
}

pub(crate) type Parsed<'a, T> = Result<T, Fault<'a>>;

impl<'a> Fault<'a> {
    #[cold]
    pub(crate) fn new(at: impl Into<Option<&'a str>>, cause: Cause) -> Self {
        Self { at: at.into(), cause: Box::new(cause) }
    }

    pub(crate) fn invalid(at: impl Into<Option<&'a str>>, why: impl Into<String>) -> Self {
        Self::new(at, Cause::Invalid(why.into()))
    }

    pub(crate) fn unsupported(at: impl Into<Option<&'a str>>, why: impl Into<String>) -> Self {
        Self::new(at, Cause::Unsupported(why.into()))
    }

    pub(crate) fn limit(at: &'a str, limit: impl fmt::Display, of: &str) -> Self {
        Self::new(at, Cause::Limit(format!("past the limit of {limit} {of}")))
    }

    pub(crate) fn locate(self, name: &str, text: &str) -> ReadError {
        let place = self.at.and_then(|at| Place::of(text, at)).map(Box::new);
        ReadError { name: name.to_owned(), place, cause: *self.cause }
    }
}

pub(crate) fn offset_in(text: &str, slice: &str) -> Option<usize> {
    slice.as_ptr().addr().checked_sub(text.as_ptr().addr()).filter(|&offset| offset <= text.len())
}

/// The line of `text` on which its slice `at` starts. This scans, so keep it out of loops.
pub(crate) fn line_of(text: &str, at: &str) -> usize {
    Place::of(text, at).map_or(0, |place| place.line)
}

/// How many lines end in `text`, whether by LF, CRLF or CR.
pub(crate) fn line_ends(text: &str) -> usize {
    let bytes = text.as_bytes();
    let ends_line = |&at: &usize| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n');
    memchr::memchr2_iter(b'\n', b'\r', bytes).filter(ends_line).count()
}

/// Text from the input, clipped and in backquotes, for a message.
pub(crate) fn shown(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("`{}...`", &text[..end]),
        None => format!("`{text}`"),
    }
}

pub(crate) fn not_built(format: impl std::fmt::Display) -> Cause {
    Cause::Unsupported(format!(
        "this build leaves out the reader; rebuild with the feature `{format}`"
    ))
}
