//! States as JSON: objects one after another or in an array, and the shapes that pandas writes.
//!
//! Values are taken apart one level at a time, as slices of the text. That locates errors, shows
//! repeated keys, and never recurses on the input.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserializer as _, IgnoredAny, MapAccess, Visitor};
use serde_json::Deserializer;
use serde_json::value::RawValue;

use super::sheet::{Heading, Sheet};
use crate::error::{Fault, Parsed};

/// Whether `text` is JSON, and not a table whose first name is like `[Ca]`.
pub(super) fn starts(text: &str) -> bool {
    let Some(rest) = text.trim_start().strip_prefix(['{', '[']) else { return false };
    let rest = rest.trim_start();
    !rest.starts_with(char::is_alphabetic)
        || ["true", "false", "True", "False"].iter().any(|word| rest.starts_with(word))
}

/// Turns what Python prints for dictionaries into JSON of the same length.
pub(super) fn from_python(text: &str) -> Cow<'_, str> {
    if text.contains('"') || !text.contains(['\'', 'T', 'F']) {
        return text.into();
    }
    let (mut json, mut quoted) = (String::with_capacity(text.len()), false);
    for (at, c) in text.char_indices() {
        quoted ^= c == '\'';
        let is_word = || ["True", "False"].iter().any(|word| text[at..].starts_with(word));
        json.push(match c {
            '\'' => '"',
            'T' | 'F' if !quoted && is_word() => c.to_ascii_lowercase(),
            _ => c,
        });
    }
    json.into()
}

pub(super) fn read<'a>(sheet: &mut Sheet<'_>, text: &'a str) -> Parsed<'a, ()> {
    sheet.list.unit = "state";
    let documents = || Deserializer::from_str(text).into_iter::<&RawValue>();
    if sheet.may_overflow(text) {
        let documents = documents().map_while(Result::ok).map(RawValue::get);
        sheet.expect(documents.filter(|text| text.len() > 2 && !text.contains("bnfix_")))?;
    }
    for document in documents() {
        let document = document.map_err(|error| malformed(text, &error))?.get();
        match document.as_bytes()[0] {
            b'{' => object(sheet, document)?,
            b'[' => array(sheet, document)?,
            _ => state(sheet, document, None)?,
        }
    }
    Ok(())
}

/// Reads an array that is not inside anything. One of numbers is a single state.
fn array<'a>(sheet: &mut Sheet<'_>, text: &'a str) -> Parsed<'a, ()> {
    let items = rows(sheet, text)?;
    if items.iter().all(|item| item.starts_with(['{', '[', '"'])) {
        items.into_iter().try_for_each(|item| state(sheet, item, None))
    } else {
        state(sheet, text, None)
    }
}

/// Reads an object that is not inside anything.
fn object<'a>(sheet: &mut Sheet<'_>, text: &'a str) -> Parsed<'a, ()> {
    let (keys, values) = members(text)?;
    let array = |key: &str| {
        let found = keys
            .iter()
            .zip(&values)
            .filter(|(own, value)| own.name == key && value.starts_with('['));
        match found.map(|(_, &value)| value).collect::<Vec<_>>()[..] {
            [only] => Some(only),
            _ => None,
        }
    };
    let names = |array| items(array)?.into_iter().map(heading).collect::<Parsed<'a, Vec<_>>>();
    let is_name = |key: &Heading<'_>| sheet.find(&key.name).is_some();
    let all_names = keys.iter().all(is_name);
    if let Some(states) = array("fixed_points").filter(|_| !all_names) {
        let columns = array("variables").map(|at| sheet.columns(at, &names(at)?)).transpose()?;
        rows(sheet, states)?.into_iter().try_for_each(|item| state(sheet, item, columns.as_deref()))
    } else if let Some((at, states)) = array("columns").zip(array("data")).filter(|_| !all_names) {
        let columns = sheet.columns(at, &names(at)?)?;
        rows(sheet, states)?.into_iter().try_for_each(|item| state(sheet, item, Some(&columns)))
    } else if keys.iter().all(|key| key.name.starts_with("bnfix_") && !is_name(key)) {
        // The mark that ends a shard or an unfinished list, or an empty data frame.
        Ok(())
    } else if !values.iter().all(|value| value.starts_with(['{', '['])) {
        push(sheet, text, &sheet.columns(text, &keys)?, &values)
    } else if keys.iter().any(is_name) {
        by_column(sheet, text, &keys, &values)
    } else if values.iter().all(|value| value.starts_with('{')) {
        values.into_iter().try_for_each(|value| state(sheet, value, None))
    } else {
        sheet.columns(text, &keys).map(drop)
    }
}

/// Each name has an array of values, or an object with the same labels as the others.
fn by_column<'a>(
    sheet: &mut Sheet<'_>,
    at: &'a str,
    names: &[Heading<'a>],
    values: &[&'a str],
) -> Parsed<'a, ()> {
    let columns = sheet.columns(at, names)?;
    let unpack = |&value: &&'a str| match value.starts_with('{') {
        true => members(value),
        false => Ok((Vec::new(), rows(sheet, value)?)),
    };
    let all = values.iter().map(unpack).collect::<Parsed<'a, Vec<_>>>()?;
    let (labels, first) = &all[0];
    for ((own, cells), &at) in all.iter().zip(values) {
        if cells.len() != first.len() || own.iter().map(|l| l.at).ne(labels.iter().map(|l| l.at)) {
            return Err(Fault::invalid(at, "this column does not have the rows of the first"));
        }
    }
    (0..first.len()).try_for_each(|row| {
        push(sheet, at, &columns, &all.iter().map(|(_, cells)| cells[row]).collect::<Vec<_>>())
    })
}

/// One state: an object, or else an array or a string in the order of `columns`.
fn state<'a>(sheet: &mut Sheet<'_>, text: &'a str, columns: Option<&[usize]>) -> Parsed<'a, ()> {
    if text.starts_with('{') {
        let (keys, values) = members(text)?;
        return push(sheet, text, &sheet.columns(text, &keys)?, &values);
    }
    let cells = if text.starts_with('[') { items(text)? } else { vec![text] };
    let columns = columns.map_or_else(|| Cow::Owned(sheet.model_order()), Cow::Borrowed);
    push(sheet, text, &columns, &cells)
}

fn push<'a>(
    sheet: &mut Sheet<'_>,
    at: &'a str,
    columns: &[usize],
    values: &[&'a str],
) -> Parsed<'a, ()> {
    let cells: Vec<_> = values.iter().map(|value| value.trim_matches('"')).collect();
    sheet.push(at, sheet.list.places.len() + 1, columns, &cells)
}

/// The items of an array that has one for each state.
fn rows<'a>(sheet: &Sheet<'_>, array: &'a str) -> Parsed<'a, Vec<&'a str>> {
    if sheet.may_overflow(array) {
        // A vector of empty values takes no memory.
        let all: Vec<IgnoredAny> = serde_json::from_str(array).map_err(|e| malformed(array, &e))?;
        sheet.expect(std::iter::repeat_n(array, all.len()))?;
    }
    items(array)
}

fn items(array: &str) -> Parsed<'_, Vec<&str>> {
    let items: Vec<&RawValue> = serde_json::from_str(array).map_err(|e| malformed(array, &e))?;
    Ok(items.into_iter().map(RawValue::get).collect())
}

fn heading(at: &str) -> Parsed<'_, Heading<'_>> {
    let name = match at.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(plain) if !plain.contains('\\') => plain.into(),
        _ => Cow::Owned(serde_json::from_str(at).map_err(|error| malformed(at, &error))?),
    };
    Ok(Heading { at, name })
}

fn members(object: &str) -> Parsed<'_, (Vec<Heading<'_>>, Vec<&str>)> {
    let members = Deserializer::from_str(object).deserialize_map(Members);
    let (keys, values) = members.map_err(|error| malformed(object, &error))?;
    Ok((keys.into_iter().map(heading).collect::<Result<_, _>>()?, values))
}

struct Members;

impl<'a> Visitor<'a> for Members {
    type Value = (Vec<&'a str>, Vec<&'a str>);

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
        let entries = std::iter::from_fn(|| map.next_entry::<&RawValue, &RawValue>().transpose());
        entries.map(|entry| entry.map(|(key, value)| (key.get(), value.get()))).collect()
    }
}

fn malformed<'a>(text: &'a str, error: &serde_json::Error) -> Fault<'a> {
    let before = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let offset = before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let message = error.to_string();
    let cause = message.split(" at line ").next().unwrap_or_default();
    Fault::invalid(&text[text.floor_char_boundary(offset)..], format!("malformed JSON: {cause}"))
}
