//! JSON with its members in a fixed order, and safe to print on a terminal.

use bnfix::{Level, Setting};
use bnfix_network::is_unprintable;
use serde_json::{Value, json};

/// The `settings` member of a JSON result: the changes made to the model.
pub fn settings(settings: &[Setting]) -> (&'static str, Value) {
    let entry = |setting: &Setting| json!({ "name": setting.name, "value": setting.value });
    ("settings", settings.iter().map(entry).collect())
}

/// The `verification` member of a JSON result.
pub fn verification(level: Level) -> (&'static str, Value) {
    ("verification", json!({ "level": level }))
}

/// A JSON object on one line, with its members in the order given.
pub fn json_object(members: &[(&str, Value)]) -> String {
    let members: Vec<String> = members.iter().map(|(key, value)| member(key, value)).collect();
    format!("{{{}}}", members.join(", "))
}

pub(super) fn member(key: &str, value: &Value) -> String {
    format!("{}: {}", json_text(key), json_value(value))
}

pub(super) fn json_text(text: &str) -> String {
    json_value(&text.into())
}

/// JSON leaves the 8-bit controls and the direction marks as they are, and a terminal obeys them.
fn json_value(value: &Value) -> String {
    let text = value.to_string();
    if !text.contains(is_unprintable) {
        return text;
    }
    let escape = |c| if is_unprintable(c) { format!("\\u{:04x}", c as u32) } else { c.to_string() };
    text.chars().map(escape).collect()
}

/// Closes the array of rows in a JSON result, and the result itself after `members`.
pub(super) fn json_ending(rows: u64, members: &[(&str, Value)]) -> String {
    let rest: String =
        members.iter().map(|(key, value)| format!(",\n  {}", member(key, value))).collect();
    format!("{}]{rest}\n}}\n", if rows == 0 { "" } else { "\n  " })
}
