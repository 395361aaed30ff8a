//! BMA's JSON. Keys may be in any case.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::draft::{ANALYSIS_RESULT, Field, Record, Relationship, Variable, name_of};
use super::targets;
use crate::error::{Fault, Parsed, shown};
use crate::{Model, json, limits};

pub(crate) fn read(text: &str) -> Parsed<'_, Model> {
    let root = Object::new(text.trim_end_matches('\u{1a}').trim())?;
    let wrapped = root.value(&["Model"])?.map(Object::new).transpose()?;
    let model = wrapped.as_ref().unwrap_or(&root);
    if model.value(&["Variables"])?.is_none() {
        let is_result = root.value(&["Status"])?.or(root.value(&["Ticks"])?).is_some();
        let other = "this is JSON, but not a model of BMA: it has no `Variables`";
        return Err(Fault::unsupported(root.at, if is_result { ANALYSIS_RESULT } else { other }));
    }
    let mut variables = model.list("Variables", Variable::new)?;
    if let Some(layout) = root.value(&["Layout"])?
        && variables.iter().any(|variable| variable.name.is_empty())
    {
        let label = |drawn: &Object<'_>| {
            let id = drawn.required(&["Id"]).and_then(|id| id.whole());
            Ok(id.ok().zip(name_of(drawn).ok()))
        };
        let labels = Object::new(layout)?.list("Variables", label)?;
        let mut labels: FxHashMap<_, _> = labels.into_iter().flatten().collect();
        for variable in variables.iter_mut().filter(|variable| variable.name.is_empty()) {
            variable.name = labels.remove(&variable.id).unwrap_or_default();
        }
    }
    targets::build(model.at, &variables, &model.list("Relationships", Relationship::new)?)
}

struct Object<'a> {
    at: &'a str,
    members: Vec<(Cow<'a, str>, &'a str)>,
}

impl<'a> Object<'a> {
    fn new(at: &'a str) -> Parsed<'a, Self> {
        let (keys, values) = json::members(at)?;
        let members = keys.into_iter().zip(values).map(|(key, own)| Ok((json::string(key)?, own)));
        Ok(Self { at, members: members.collect::<Parsed<'a, _>>()? })
    }

    /// The value under one of `names`, unless it is null.
    fn value(&self, names: &[&str]) -> Parsed<'a, Option<&'a str>> {
        let mut found = self.members.iter().filter(|(key, value)| {
            *value != "null" && names.iter().any(|name| name.eq_ignore_ascii_case(key))
        });
        let first = found.next().map(|&(_, value)| value);
        match found.find(|&&(_, value)| Some(value) != first) {
            Some((key, value)) => {
                Err(Fault::invalid(*value, format!("{} is given twice", shown(key))))
            }
            None => Ok(first),
        }
    }

    fn list<T>(&self, name: &str, read: impl Fn(&Self) -> Parsed<'a, T>) -> Parsed<'a, Vec<T>> {
        let items = self.value(&[name])?.map_or(Ok(Vec::new()), json::items)?;
        if let Some(item) = items.get(limits::OPERATIONS) {
            return Err(Fault::limit(item, limits::OPERATIONS, "items in a list"));
        }
        items.into_iter().map(|item| read(&Self::new(item)?)).collect()
    }
}

impl<'a> Record<'a> for Object<'a> {
    fn at(&self) -> &'a str {
        self.at
    }

    fn field(&self, names: &[&str]) -> Parsed<'a, Option<Field<'a>>> {
        let Some(at) = self.value(names)? else { return Ok(None) };
        Ok(Some(Field {
            at,
            text: if at.starts_with('"') { json::string(at)? } else { at.into() },
        }))
    }
}
