//! Many fixed points on one screen: what never varies, and how often the rest is on.

use bnfix_formats::escape::terminal;
use num_bigint::BigUint;
use unicode_width::UnicodeWidthStr;

use crate::base::text::{counted, percent};
use crate::base::{Error, Options, tuning};
use crate::model::definition::Model;
use crate::query::frequencies::{Frequencies, Frequency};

/// The lines for the variables that vary. With the others, they fit a screen of 24.
const SHARE_LINES: usize = 14;

/// The text, for a terminal of `width` columns, and the numbers behind it.
///
/// # Errors
/// If those take too long to find, or as for [`Model::frequencies`].
pub fn summary(
    model: &Model,
    width: usize,
    options: &Options,
) -> Result<(String, Frequencies), Error> {
    let found = model.frequencies(&options.for_step(Some(tuning::TOTAL_TIME)))?;
    let (species, name) =
        (model.network().species(), |row: &Frequency| terminal(&row.label).into_owned());
    let (mut on, mut off, mut varying) = (Vec::new(), Vec::new(), Vec::new());
    for row in &found.rows {
        if row.count == found.total {
            on.push(name(row));
        } else if row.count != BigUint::ZERO {
            varying.push((name(row), percent(row.share.unwrap_or(0.0), true)));
        } else if species[row.species].max_level() == 1 {
            off.push(name(row));
        }
    }
    let points = counted(&found.total, "fixed point");
    let mut lines = vec![format!("{points} of {}", counted(species.len(), "variable"))];
    for (label, names) in [("always on", on), ("always off", off)] {
        lines.extend((!names.is_empty()).then(|| folded(label, &names, width)));
    }

    lines.push(format!("varying ({}), with the share in which each is on:", varying.len()));
    let widest = varying.iter().map(|(name, _)| name.width()).max().unwrap_or(0);
    let across = (width / (widest + 9)).max(1);
    let cell = |(name, share): &(String, String)| {
        format!("  {name}{}{share:>7}", " ".repeat(widest - name.width()))
    };
    lines.extend(
        varying.chunks(across).take(SHARE_LINES).map(|line| line.iter().map(cell).collect()),
    );
    if let Some(more @ 1..) = varying.len().checked_sub(across * SHARE_LINES) {
        lines.push(format!("  ... and {more} more"));
    }
    lines.push(
        "next: `frequencies`, `sample`, `list --project A,B`, or every row with -o FILE".to_owned(),
    );
    Ok((lines.join("\n") + "\n", found))
}

/// One line with as many of `names` as fit.
fn folded(label: &str, names: &[String], width: usize) -> String {
    let mut line = format!("{label} ({}):", names.len());
    for (at, name) in names.iter().enumerate() {
        let spare = if at + 1 < names.len() { " ...".len() } else { 0 };
        if line.width() + 1 + name.width() + spare > width {
            return line + " ...";
        }
        line += &format!(" {name}");
    }
    line
}
