//! States as JSON: objects one after another or in an array, and the shapes that pandas writes.

use std::borrow::Cow;

use serde::de::IgnoredAny;
use serde_json::Deserializer;
use serde_json::value::RawValue;

use super::sheet::{EXTRA, Heading, Sheet};
use crate::error::{Fault, Parsed};
use crate::json::{self, items, malformed};

/// Whether `text` is JSON, and not a table whose first name is like `[Ca]`.
pub(super) fn starts(text: &str) -> bool {
    let Some(rest) = text.trim_start().strip_prefix(['{', '[']) else { return false };
    let rest = rest.trim_start();
    !rest.starts_with(char::is_alphabetic)
        || ["true", "false", "True", "False"].iter().any(|word| rest.starts_with(word))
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
        let columns = sheet.columns(text, &keys)?;
        push(sheet, text, &columns, &values)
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
        let columns = sheet.columns(text, &keys)?;
        return push(sheet, text, &columns, &values);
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
    let place = sheet.list.places.len() + sheet.list.cycles.len() + 1;
    // So pystablemotifs marks a variable that oscillates.
    if cells.iter().zip(columns).any(|(&cell, &column)| cell == "X" && column != EXTRA) {
        sheet.list.cycles.push(format!("state {place}"));
        return Ok(());
    }
    sheet.push(at, place, columns, &cells)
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

fn heading(at: &str) -> Parsed<'_, Heading<'_>> {
    Ok(Heading { at, name: json::string(at)? })
}

fn members(object: &str) -> Parsed<'_, (Vec<Heading<'_>>, Vec<&str>)> {
    let (keys, values) = json::members(object)?;
    Ok((keys.into_iter().map(heading).collect::<Result<_, _>>()?, values))
}
