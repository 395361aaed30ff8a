//! Declaring the species of an SBML model, which are found by id and shown by name.

use bnfix_network::{Expr, NetworkBuilder};
use rustc_hash::FxHashMap;

use super::lists::members;
use super::table::{Species, Table};
use super::transition::Transition;
use crate::Note;
use crate::error::{Parsed, shown};
use crate::model::add_species;
use crate::xml::document::Element;

pub(super) fn declare<'a>(
    builder: &mut NetworkBuilder,
    model: Element<'_, 'a>,
    transitions: &[Transition<'_, 'a>],
    notes: &mut Vec<Note>,
) -> Parsed<'a, Table<'a>> {
    let elements = members(model, "listOfQualitativeSpecies", &["qualitativeSpecies"])?;
    let mut table = Table { all: Vec::new(), ids: FxHashMap::default() };
    let (mut labels, mut uses) = (Vec::new(), FxHashMap::<_, usize>::default());
    for (index, element) in elements.iter().enumerate() {
        let id = element.required("id")?.text;
        if let Some(earlier) = table.ids.insert(id.clone(), index) {
            return Err(element.repeats(elements[earlier], &format!("the id {}", shown(&id))));
        }
        let name = element.get("name")?.map(|name| name.text.trim().to_owned());
        let name = name.filter(|name| !name.is_empty()).unwrap_or_else(|| id.to_string());
        *uses.entry(name.clone()).or_default() += 1;
        labels.push((id, name));
    }
    let mut highest = vec![1; elements.len()];
    for transition in transitions {
        for (_, id) in &transition.outputs {
            let level = &mut highest[table.index(id)?];
            *level = transition.highest.max(*level);
        }
    }

    let (mut by_id, mut dropped) = (Vec::new(), Vec::new());
    for (index, (element, (id, name))) in elements.iter().zip(&labels).enumerate() {
        let unique =
            uses[name] == 1 && table.ids.get(name.as_str()).is_none_or(|&own| own == index);
        if !unique && id != name {
            by_id.push(format!("{} ({})", shown(id), shown(name)));
        }
        let name = if unique { name.as_str() } else { id };
        let max = element.level("maxLevel")?.unwrap_or(highest[index]);
        let var = add_species(builder, element.name(), name, max.max(1))?;
        if max == 0 {
            builder.set_rule(var, Expr::FALSE);
        }
        if name != id {
            builder.set_id(var, id);
        }
        let initial = element.level("initialLevel")?;
        if initial.is_some_and(|level| level > max || builder.set_initial(var, level).is_err()) {
            dropped.push(shown(name));
        }
        table.all.push(Species {
            var,
            constant: element.flag("constant")?.unwrap_or(false),
            only_zero: max == 0,
        });
    }
    notes.extend(Note::listing("shown by id, since the name is not unique", by_id));
    notes.extend(Note::listing("the initial level is above the highest, and was dropped", dropped));
    Ok(table)
}
