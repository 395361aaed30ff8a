//! Names, paths and numbers as messages show them.

use std::fmt::Display;
use std::path::Path;

use bnfix_formats::escape::terminal;

/// The most items that [`some_of`] names.
const MOST_NAMED: usize = 5;

/// Text from outside, safe to print and in backticks.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", terminal(text))
}

/// A path that is safe to print.
pub fn shown(path: &Path) -> String {
    terminal(&path.to_string_lossy()).into_owned()
}

/// The first few of `items`, and how many more there are.
pub(crate) fn some_of(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = items.len().saturating_sub(MOST_NAMED);
    let first = terminal(&items.take(MOST_NAMED).collect::<Vec<_>>().join(", ")).into_owned();
    if more == 0 { first } else { format!("{first} and {more} more") }
}

/// `1 row`, `2 rows`, with the number in a readable form.
pub fn counted(value: impl Display, noun: &str) -> String {
    plural(number(value), noun)
}

/// Millions get commas, and a number too long to take in gets its size beside it.
pub(crate) fn number(value: impl Display) -> String {
    let digits = value.to_string();
    match scientific(&digits, 12) {
        Some((mantissa, exponent)) => format!("{digits} (about {mantissa}e{exponent})"),
        None if digits.len() > 6 => grouped(digits),
        None => digits,
    }
}

/// `number`, and `noun` in the form that goes with it.
pub(crate) fn plural(number: String, noun: &str) -> String {
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// The first three of `digits`, rounded half up, and the power of ten: `1.36` and 73. There is
/// none for a number of up to `most_digits` digits, which is plain as it is.
pub(crate) fn scientific(digits: &str, most_digits: usize) -> Option<(String, usize)> {
    let leading = digits.get(..4).filter(|_| digits.len() > most_digits)?;
    let rounded = ((leading.parse::<u32>().ok()? + 5) / 10).to_string();
    let exponent = digits.len() + rounded.len() - 4;
    Some((format!("{}.{}", &rounded[..1], &rounded[1..3]), exponent))
}

/// `name`, with `_` added for as long as it is taken.
pub(crate) fn unused(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = name.to_owned();
    while is_taken(&name) {
        name.push('_');
    }
    name
}

/// `1,234,567`.
pub(crate) fn grouped(number: impl Display) -> String {
    let digits = number.to_string();
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    groups.collect::<Vec<_>>().join(",")
}

/// "0%" and "100%" are kept for never and always, however the share rounds.
pub(crate) fn percent(share: f64, varies: bool) -> String {
    match share * 100.0 {
        percent if !varies => format!("{percent:.0}%"),
        percent if percent < 0.1 => "<0.1%".to_owned(),
        percent if percent > 99.9 => ">99.9%".to_owned(),
        percent => format!("{percent:.1}%"),
    }
}
