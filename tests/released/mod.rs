//! Frozen programs, written against the releases. `.ci/guard` runs those in Rust and Python.

// What the releases offered from other crates. cargo-semver-checks does not follow these.
#[expect(unused_imports)]
use bnfix::{
    BigUint, ConditionError, Disagreement, Fault, Found, Method, ModelFormat, Network, Plan,
    ReadError, Renaming, Setting, Sign, SignedArc, SignedGraph, Species, State, StateRef, States,
    Stats, Stop, Target, UnknownMethod, VarId, WriteError,
};
#[expect(unused_imports)]
use bnfix::{NetworkBuilder, Observations, PlanError, Sample};
use serde_json::Value;

use crate::manual::failures_by;

/// The JSON objects of an output, and its other lines as strings.
fn items(lines: &[&str]) -> Vec<Value> {
    let text = lines.join("\n");
    let (mut items, mut rest) = (Vec::new(), text.as_str());
    while !rest.is_empty() {
        let mut values = serde_json::Deserializer::from_str(rest).into_iter();
        let line = rest.lines().next().unwrap();
        let (item, end) = match values.next() {
            Some(Ok(object @ Value::Object(_))) => (object, values.byte_offset()),
            _ => (line.into(), line.len()),
        };
        items.push(item);
        rest = rest[end..].strip_prefix('\n').unwrap_or(&rest[end..]);
    }
    items
}

/// Whether `now` is what was `released`, apart from members that JSON objects have gained.
fn keeps(released: &Value, now: &Value) -> bool {
    match (released, now) {
        (Value::Object(old), Value::Object(new)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| keeps(old, new)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| keeps(old, new))
        }
        _ => released == now,
    }
}

fn matches(released: &[&str], now: &[&str]) -> bool {
    keeps(&items(released).into(), &items(now).into())
}

#[test]
fn every_released_command_and_option_still_works() {
    let mut failed = failures_by("command.md", include_str!("command.md"), matches);
    failed.extend(failures_by("command-aa5678a.md", include_str!("command-aa5678a.md"), matches));
    assert!(failed.is_empty(), "\n{}", failed.join("\n"));
}

#[test]
fn only_a_new_member_is_no_break() {
    let released = ["{\"a\": [1]}", "7"];
    assert!(matches(&released, &["{", "\"b\": 0, \"a\": [1]", "}", "7"]));
    for now in [&["{\"b\": [1]}", "7"][..], &["{\"a\": [1, 1]}", "7"], &["{\"a\": [1]}", "8"], &[]]
    {
        assert!(!matches(&released, now), "{now:?}");
    }
}
