//! BMA's two XML layouts. What is an attribute in one is a child element in the other.

use super::document::{Element, Value};
use crate::Model;
use crate::bma::draft::{ANALYSIS_RESULT, Field, Record, Relationship, Variable};
use crate::bma::targets;
use crate::error::{Fault, Parsed, shown};

pub(super) fn read<'a>(root: Element<'_, 'a>) -> Parsed<'a, Model> {
    match root.name() {
        name @ "AnalysisOutput" => return Err(Fault::unsupported(name, ANALYSIS_RESULT)),
        name @ "LocalData" => {
            let why = "this is BMA's local data, and not one model; export the model instead";
            return Err(Fault::unsupported(name, why));
        }
        _ => {}
    }
    let variables = list(root, "Variables", "Variable", Variable::new)?;
    let relationships = list(root, "Relationships", "Relationship", Relationship::new)?;
    targets::build(root.name(), &variables, &relationships)
}

/// Anything but a `kind` in the list is refused, lest a slip lose it.
fn list<'d, 'a, T>(
    root: Element<'d, 'a>,
    name: &'static str,
    kind: &str,
    read: impl Fn(&Element<'d, 'a>) -> Parsed<'a, T>,
) -> Parsed<'a, Vec<T>> {
    let member = |member: Element<'d, 'a>| match member.name() {
        name if name == kind => read(&member),
        name => Err(Fault::invalid(name, format!("expected `{kind}`, found {}", shown(name)))),
    };
    root.all(name).flat_map(Element::children).map(member).collect()
}

impl<'a> Record<'a> for Element<'_, 'a> {
    fn at(&self) -> &'a str {
        self.name()
    }

    fn field(&self, names: &[&str]) -> Parsed<'a, Option<Field<'a>>> {
        let mut children = self.children().filter(|child| names.contains(&child.name()));
        let mut value = None;
        if let Some(child) = children.next() {
            if let Some(second) = children.next() {
                return Err(second.repeats(child, &shown(names[0])));
            } else if let Some(inner) = child.children().next() {
                return Err(Fault::invalid(inner.name(), "expected text, found an element"));
            }
            value = Some(child.content()?);
        }
        for name in names {
            value = value.or(self.get(name)?);
        }
        Ok(value.map(|Value { at, text }| Field { at, text }))
    }
}
