//! Names come from other people's files. These functions keep them plain text in each output.

use std::borrow::Cow;
use std::fmt::Write;

use bnfix_network::is_unprintable;

/// For a terminal: control characters, and those that reorder text, become `\u{1b}` and the like.
pub fn terminal(text: &str) -> Cow<'_, str> {
    replace(text, is_unprintable, push_code)
}

/// A whole CSV cell, in quotes where needed. Control characters are shown as by [`terminal`], and
/// what a spreadsheet would run as a formula gets a leading `'`.
pub fn csv(text: &str) -> Cow<'_, str> {
    cell(text, &['"', ',', ';'])
}

/// A whole TSV cell, made like one of [`csv`].
pub fn tsv(text: &str) -> Cow<'_, str> {
    cell(text, &['"'])
}

/// For XML or HTML text, or an attribute in either kind of quotes. Control characters, most of
/// which XML cannot hold, are shown as by [`terminal`].
pub fn xml(text: &str) -> Cow<'_, str> {
    let special = |c| is_unprintable(c) || matches!(c, '&' | '<' | '>' | '"' | '\'');
    replace(text, special, |out, c| match c {
        '&' => out.push_str("&amp;"),
        '<' => out.push_str("&lt;"),
        '>' => out.push_str("&gt;"),
        '"' => out.push_str("&quot;"),
        '\'' => out.push_str("&#39;"),
        _ => push_code(out, c),
    })
}

/// A whole DOT string, with its quotes.
pub fn dot(text: &str) -> Cow<'_, str> {
    // Graphviz expands entities in labels.
    let text = terminal(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    Cow::Owned(format!("\"{text}\""))
}

/// The text of a cell, before quoting.
pub(crate) fn defused(text: &str) -> Cow<'_, str> {
    let text = terminal(text);
    // A leading apostrophe gets one too, so that two names never give the same cell.
    let formula = text.trim_start().starts_with(['=', '+', '-', '@', '\'']);
    if formula { Cow::Owned(format!("'{text}")) } else { text }
}

fn cell<'a>(text: &'a str, special: &[char]) -> Cow<'a, str> {
    let text = defused(text);
    if text.contains(special) || text.starts_with([' ', '#']) || text.ends_with(' ') {
        return Cow::Owned(format!("\"{}\"", text.replace('"', "\"\"")));
    }
    text
}

fn push_code(out: &mut String, c: char) {
    // Writing to a string cannot fail.
    let _ = write!(out, "{}", c.escape_unicode());
}

fn replace(
    text: &str,
    special: impl Fn(char) -> bool,
    push: impl Fn(&mut String, char),
) -> Cow<'_, str> {
    if !text.contains(&special) {
        return Cow::Borrowed(text);
    }
    let mut out = String::with_capacity(text.len() + 8);
    text.chars().for_each(|c| if special(c) { push(&mut out, c) } else { out.push(c) });
    Cow::Owned(out)
}
