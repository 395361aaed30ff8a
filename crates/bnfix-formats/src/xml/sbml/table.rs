//! The species of an SBML model, by id.

use std::borrow::Cow;

use bnfix_network::VarId;
use rustc_hash::FxHashMap;

use crate::error::{Fault, Parsed, shown};
use crate::xml::document::Value;

pub(super) struct Species {
    pub(super) var: VarId,
    pub(super) constant: bool,
    /// Whether its `maxLevel` is 0. It is then a Boolean variable whose rule is false.
    pub(super) only_zero: bool,
}

pub(super) struct Table<'a> {
    pub(super) all: Vec<Species>,
    pub(super) ids: FxHashMap<Cow<'a, str>, usize>,
}

impl<'a> Table<'a> {
    pub(super) fn find(&self, id: &str) -> Option<VarId> {
        self.ids.get(id).map(|&index| self.all[index].var)
    }

    pub(super) fn index(&self, id: &Value<'a>) -> Parsed<'a, usize> {
        let unknown =
            || Fault::invalid(id.at, format!("no species has the id {}", shown(&id.text)));
        self.ids.get(&id.text).copied().ok_or_else(unknown)
    }

    pub(super) fn var(&self, id: &Value<'a>) -> Parsed<'a, VarId> {
        Ok(self.all[self.index(id)?].var)
    }
}
