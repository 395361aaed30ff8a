//! JSON, taken apart one level at a time as slices of the text. That locates errors, shows
//! repeated keys, and never recurses on the input.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserializer as _, MapAccess, Visitor};
use serde_json::Deserializer;
use serde_json::value::RawValue;

use crate::error::{Fault, Parsed};

pub(crate) fn items(array: &str) -> Parsed<'_, Vec<&str>> {
    let items: Vec<&RawValue> = serde_json::from_str(array).map_err(|e| malformed(array, &e))?;
    Ok(items.into_iter().map(RawValue::get).collect())
}

/// The keys, still in their quotes, and the values.
pub(crate) fn members(object: &str) -> Parsed<'_, (Vec<&str>, Vec<&str>)> {
    let mut reader = Deserializer::from_str(object);
    let members = reader.deserialize_map(Members).and_then(|all| reader.end().map(|()| all));
    members.map_err(|error| malformed(object, &error))
}

pub(crate) fn string(quoted: &str) -> Parsed<'_, Cow<'_, str>> {
    match quoted.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(plain) if !plain.contains('\\') => Ok(plain.into()),
        _ => serde_json::from_str(quoted).map(Cow::Owned).map_err(|e| malformed(quoted, &e)),
    }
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

pub(crate) fn malformed<'a>(text: &'a str, error: &serde_json::Error) -> Fault<'a> {
    let before = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let offset = before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let message = error.to_string();
    let cause: String =
        message.split(" at line ").next().unwrap_or_default().chars().take(200).collect();
    Fault::invalid(&text[text.floor_char_boundary(offset)..], format!("malformed JSON: {cause}"))
}
