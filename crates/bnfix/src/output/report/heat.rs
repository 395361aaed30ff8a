//! What the heat map holds: the level in each fixed point, or how often each level occurs.

use bnfix_network::{Species, States};
use num_bigint::BigUint;

use super::facts::{Detail, Facts};
use super::grid::{Cell, Grid, Row};
use super::prose::plural;
use crate::base::End;
use crate::base::text::{grouped, percent};
use crate::query::frequencies::{Frequencies, Frequency};

/// Up to this many fixed points get wide columns, each with its number.
const FEW_COLUMNS: usize = 24;
/// A longer count is given as a share, or the page would grow with the square of the model.
const LONGEST_COUNT_BITS: u64 = 1024;

impl Facts<'_> {
    pub(super) fn has_heat_map(&self) -> bool {
        self.count.value != BigUint::ZERO && !self.model.network().is_empty()
    }

    /// The map, the part of it that is folded away because it never varies, and the caption.
    pub(super) fn heat_map(&self) -> Option<(Grid, Option<Grid>, String)> {
        let (mut grid, same, caption) = self.has_heat_map().then(|| match &self.detail {
            Detail::Points(points) | Detail::Sample(points, ..) => of_points(self, points),
            Detail::Frequencies(frequencies) => of_frequencies(self, frequencies),
        })?;
        let folded = (1..grid.rows.len()).contains(&same).then(|| {
            let rows = grid.rows.split_off(grid.rows.len() - same);
            Grid { rows, legend: grid.legend.clone(), heads: grid.heads.clone(), ..grid }
        });
        Some((grid, folded, caption))
    }
}

fn of_points(facts: &Facts<'_>, points: &States) -> (Grid, usize, String) {
    let network = facts.model.network();
    let row = |species: &Species| {
        let levels: Vec<u32> = points.iter().map(|point| species.level(point)).collect();
        let (name, max) = (species.name().to_owned(), species.max_level());
        let cell = |&level: &u32| key(&level.to_string(), f64::from(level) / f64::from(max));
        let tip = if max == 1 { name.clone() } else { format!("{name} (levels 0 to {max})") };
        let cells = levels.iter().map(cell).collect();
        let varies = levels.iter().any(|&level| level != levels[0]);
        (varies, Row { name, tip, bold: facts.in_pfvs(species), cells })
    };
    let (rows, same) = varying_first(network.species().iter().map(row));
    let legend = match network.is_boolean() {
        true => vec![key("off (0)", 0.0), key("on (1)", 1.0)],
        false => vec![key("level 0", 0.0), key("between", 0.5), key("its highest level", 1.0)],
    };
    let few = points.len() <= FEW_COLUMNS;
    let head = |number: usize| match few || number == 1 || number.is_multiple_of(5) {
        true => number.to_string(),
        false => String::new(),
    };
    let digits = network.species().iter().map(|species| species.max_level().ilog10()).max();
    let grid = Grid {
        description: "Heat map of the fixed points",
        legend,
        heads: (1..=points.len()).map(head).collect(),
        cell_width: if few { 22 } else { 12 } + 7 * digits.unwrap_or(0) as usize,
        rows,
    };
    let part = match facts.detail {
        Detail::Sample(_, _, cause) => format!(
            "This is only a sample: {} drawn uniformly at random, with replacement. There are too \
             many to show, and their frequencies took too {} to count. ",
            plural(points.len(), "fixed point"),
            if cause == End::Memory { "much memory" } else { "long" }
        ),
        _ => String::new(),
    };
    (grid, same, format!("{part}Each column is a fixed point, and each row a variable."))
}

fn of_frequencies(facts: &Facts<'_>, frequencies: &Frequencies) -> (Grid, usize, String) {
    let (network, total) = (facts.model.network(), &frequencies.total);
    let row = |row: &Frequency| {
        let varies = row.count != BigUint::ZERO && row.count != *total;
        let share = row.share.unwrap_or(0.0);
        let name = row.label.clone();
        let text = percent(share, varies);
        let long = row.count.bits() > LONGEST_COUNT_BITS;
        let part = if long { text.clone() } else { grouped(&row.count) };
        let tip = format!("{name}: in {part} of the fixed points");
        let bold = facts.in_pfvs(&network.species()[row.species]);
        (varies, Row { name, tip, bold, cells: vec![key(&text, share)] })
    };
    // The levels of one species stay together.
    let species = frequencies.rows.chunk_by(|one, other| one.species == other.species);
    let (rows, same) = varying_first(species.flat_map(|levels| {
        let rows: Vec<_> = levels.iter().map(row).collect();
        let varies = rows.iter().any(|(varies, _)| *varies);
        rows.into_iter().map(move |(_, row)| (varies, row))
    }));
    let grid = Grid {
        description: "Heat map of how often each variable is on",
        legend: vec![key("never", 0.0), key("in half", 0.5), key("always", 1.0)],
        heads: vec!["share".to_owned()],
        cell_width: 56,
        rows,
    };
    let levels = if network.is_boolean() { "" } else { ", or has the level named" };
    let caption = format!(
        "There are more than {}, so the map shows the share of them in which each variable is \
         on{levels}. These are shares of all fixed points, not of a sample, and not probabilities \
         of reaching them.",
        plural(facts.request.max_points, "fixed point")
    );
    (grid, same, caption)
}

/// The rows that tell fixed points apart and then the others, and how many those are.
fn varying_first(rows: impl Iterator<Item = (bool, Row)>) -> (Vec<Row>, usize) {
    let mut rows: Vec<_> = rows.collect();
    rows.sort_by_key(|&(varies, _)| !varies);
    let same = rows.iter().filter(|(varies, _)| !varies).count();
    (rows.into_iter().map(|(_, row)| row).collect(), same)
}

fn key(text: &str, shade: f64) -> Cell {
    Cell { text: text.to_owned(), shade }
}
