//! SBML Level 3 with the qual package.

mod lists;
mod math;
mod species;
mod table;
mod transition;

use bnfix_network::NetworkBuilder;
use rustc_hash::FxHashSet;

use super::document::Element;
use super::levels::Levels;
use crate::error::{Fault, Parsed, shown};
use crate::{Format, Model, Note, notes};
use lists::members;
use transition::Transition;

pub(super) fn read<'a>(root: Element<'_, 'a>) -> Parsed<'a, Model> {
    let model = qual_model(root)?;
    let transitions = members(model, "listOfTransitions", &["transition"])?;
    let transitions =
        transitions.into_iter().map(Transition::new).collect::<Parsed<'a, Vec<_>>>()?;
    let (mut builder, mut notes, mut declared) = (NetworkBuilder::new(), Vec::new(), Vec::new());
    let table = species::declare(&mut builder, model, &transitions, &mut notes)?;

    let (mut levels, mut overruled, mut defaultless) = (Levels::default(), Vec::new(), Vec::new());
    let (mut overlapping, mut unchecked) = (Vec::new(), Vec::new());
    let mut ruled_by = vec![None; table.all.len()];
    let mut blank = FxHashSet::default();
    let mut compared = math::Compared::default();
    for transition in &transitions {
        let rule = transition.rule(&mut builder, &mut compared, &table)?;
        transition.declare_arcs(&table, &mut declared)?;
        for (output, id) in &transition.outputs {
            let index = table.index(id)?;
            let species = &table.all[index];
            let name = shown(builder.network().species_of(species.var).name());
            let Some((terms, default)) = &rule else {
                if transition.inputs.is_empty() {
                    blank.extend(transition.blank.then_some(species.var));
                    continue;
                }
                let why = format!(
                    "{name} is regulated but its function is unknown; give its transition a term"
                );
                return Err(Fault::unsupported(output.name(), why));
            };
            if let Some(earlier) = ruled_by[index].replace(*output) {
                return Err(output.repeats(earlier, &format!("the transition of {name}")));
            }
            if species.only_zero {
                if let Some(term) = terms.iter().chain([default]).find(|term| term.level > 0) {
                    let why = format!("{name} has no level {}; its highest is 0", term.level);
                    return Err(Fault::invalid(term.at, why));
                }
                continue;
            }
            let highest = levels.highest(&mut builder, species.var, terms, *default)?;
            overlapping.extend((highest.clashing == Some(true)).then(|| name.clone()));
            unchecked.extend(highest.clashing.is_none().then(|| name.clone()));
            let is_input = levels.define(&mut builder, highest.rules);
            overruled.extend((species.constant && !is_input).then(|| name.clone()));
            defaultless.extend(transition.default.is_none().then_some(name));
        }
    }

    let network = builder.finish();
    let all = || network.species().iter().zip(&table.all).zip(&ruled_by);
    let ruleless = || {
        all().filter(|((_, own), by)| by.is_none() && !own.only_zero).map(|(species, _)| species)
    };
    let (mut loose, mut empty) = (Vec::new(), Vec::new());
    for (species, own) in ruleless() {
        if blank.contains(&own.var) {
            empty.push(shown(species.name()));
        } else if !own.constant {
            loose.push(shown(species.name()));
        }
    }
    let held = all().filter(|((species, own), _)| own.constant && species.is_input());
    let held = held.filter_map(|((species, _), _)| {
        Some(format!("{} ({})", shown(species.name()), species.initial()?))
    });
    let listings = [
        Note::listing(
            "constant with an initial level, as in a knockout, but free without `--inputs initial`",
            held,
        ),
        Note::listing(
            "not constant and without a transition, so inputs here, but 0 in bioLQM",
            loose,
        ),
        Note::listing("with an empty formula, and so inputs, as CellNOptR writes them", empty),
        Note::listing("declared constant, but with a transition, which was used", overruled),
        Note::listing("without a default term, so 0 when no term holds", defaultless),
        notes::case_twins(&network, ruleless().map(|(species, _)| species)),
        Note::listing(
            "conditions for different levels hold at once, and the highest was used",
            overlapping,
        ),
        Note::listing(
            "too large to tell if conditions for different levels hold at once, in which case the highest is used",
            unchecked,
        ),
    ];
    notes.extend(listings.into_iter().flatten());
    Ok(Model { network, format: Format::Sbml, notes, declared })
}

fn qual_model<'d, 'a>(root: Element<'d, 'a>) -> Parsed<'a, Element<'d, 'a>> {
    let mut models = root.all("model");
    let model = models.next().unwrap_or(root);
    if let Some(second) = models.next() {
        return Err(second.repeats(model, "the model"));
    }
    if let Some(parts) = model.all("listOfSubmodels").next() {
        let why = "submodels of the comp package are not read; flatten the model first";
        return Err(Fault::unsupported(parts.name(), why));
    }
    if members(model, "listOfQualitativeSpecies", &["qualitativeSpecies"])?.is_empty() {
        let why = "this SBML has no species of the qual package, so it is not a logical model; CaSQ can make one from a CellDesigner map";
        return Err(Fault::unsupported(model.name(), why));
    }
    Ok(model)
}
