//! The figure of the interventions that force a phenotype.

use super::facts::Facts;
use super::grid::{Cell, Grid, Row};
use super::prose::plural;
use crate::base::Level;

impl Facts<'_> {
    /// What was found, and a map of it unless there is nothing to draw.
    pub(super) fn interventions(&self) -> Option<(String, Option<Grid>)> {
        let (request, (mutants, outcome)) =
            (self.request.control.as_ref()?, self.control.as_ref()?);
        let aim = match request.some {
            true => format!("some fixed point meets {}", request.phenotype),
            false => format!("there is a fixed point and every one meets {}", request.phenotype),
        };
        let scope = match (&request.only, &request.exclude) {
            (Some(names), _) => format!("Only {} could be held", names.join(", ")),
            (_, Some(names)) if names.is_empty() => "Any variable could be held".to_owned(),
            (_, Some(names)) => format!("Any variable but {} could be held", names.join(", ")),
            _ => "Any variable that this condition does not name could be held".to_owned(),
        };
        let checked = match outcome.level {
            Level::Proved => "The independent checker proved that these are all.",
            Level::Points => "There may be more. The independent checker confirmed each of these.",
            _ if outcome.is_complete() => "This was not verified.",
            _ => "There may be more. This was not verified.",
        };
        let mut caption = format!(
            "Found {} of up to {} after which {aim}. {scope}{}. {checked}",
            plural(mutants.len(), "minimal intervention"),
            plural(request.max_size, "variable"),
            if request.knockouts { ", at level 0 only" } else { "" },
        );
        caption +=
            " Only fixed points were examined: a cyclic attractor may still lack the phenotype.";
        if let Some(by) = outcome.algorithm {
            caption += &format!(" The search used {} ({}).", by.words(), by.source());
        }

        let cell = |text: &str, shade| Cell { text: text.to_owned(), shade };
        let mut rows = Vec::new();
        for species in self.model.network().species() {
            let name = species.name();
            let levels = mutants.iter().map(|one| one.levels.iter().find(|held| held.0 == name));
            if levels.clone().any(|held| held.is_some()) {
                let shade = |level| 0.35 + 0.65 * f64::from(level) / f64::from(species.max_level());
                let held = |&(_, level): &(_, u32)| cell(&level.to_string(), shade(level));
                let cells = levels.map(|one| one.map_or(cell("", 0.0), held)).collect();
                rows.push(Row {
                    name: name.to_owned(),
                    tip: name.to_owned(),
                    bold: self.in_pfvs(species),
                    cells,
                });
            }
        }
        if rows.is_empty() {
            let rest = if mutants.is_empty() { "" } else { " The wild type needs no change." };
            return Some((caption + rest, None));
        }
        let grid = Grid {
            description: "Map of the minimal interventions",
            legend: vec![
                cell("left alone", 0.0),
                cell("knocked out", 0.35),
                cell("held at its highest level", 1.0),
            ],
            heads: mutants.iter().map(|one| one.levels.len().to_string()).collect(),
            cell_width: if mutants.len() <= 24 { 22 } else { 12 },
            rows,
        };
        Some((caption + " Each column is one intervention, headed by its size.", Some(grid)))
    }
}
