//! The verdict on a certificate or on a list of states.

use std::collections::BTreeMap;
use std::io::Write;

use bnfix_check::Setting;
use bnfix_check::show_state;
use bnfix_formats::escape::terminal;
use bnfix_network::{Network, State};
use serde::Serialize;

use super::json::{self, Decimal, Provenance};
use super::writer::Writer;
use crate::base::outcome::of_points;
use crate::base::text::counted;
use crate::base::{Error, Grade, Level, OutputFormat};
use crate::model::definition::Model;
use crate::query::verify::claim::{CertificateVerdict, Verdict};
use crate::query::verify::states::StatesVerdict;

/// Text names this many rows of each kind; JSON names all.
const MOST_ROWS: usize = 20;

impl<W: Write> Writer<W> {
    /// Writes the result of [`Model::verify`].
    ///
    /// # Errors
    /// If the format is not one of [`OutputFormat::VALUE`]; if writing fails.
    pub fn verdict(self, model: &Model, verdict: &Verdict) -> Result<(), Error> {
        self.require(OutputFormat::VALUE, "a verdict")?;
        let text = match (verdict, self.format) {
            (Verdict::Certificate(certificate), OutputFormat::Json) => {
                certificate_json(certificate)
            }
            (Verdict::Certificate(certificate), _) => certificate_text(certificate),
            (Verdict::States(states), OutputFormat::Json) => states_json(model, states),
            (Verdict::States(states), _) => states_text(model.network(), states),
        };
        self.write_value(text)
    }
}

fn certificate_text(verdict: &CertificateVerdict) -> String {
    let points = counted(
        &verdict.count,
        if verdict.is_control { "minimal intervention" } else { "fixed point" },
    );
    let kind = if verdict.is_list || verdict.is_control { "the list of" } else { "the count of" };
    let mut lines = vec![format!("accepted: the certificate proves {kind} {points}")];
    let setting = |one: &Setting| {
        terminal(format!("  with --{} {}", one.name, one.value).trim_end()).into_owned()
    };
    lines.extend(verdict.settings.iter().map(setting));
    if !verdict.same_digest {
        lines.push("  for rules that are written differently, and proved equivalent".to_owned());
    }
    lines.join("\n")
}

fn states_text(network: &Network, verdict: &StatesVerdict) -> String {
    let wrong = verdict.wrong.iter().map(|row| format!("{}: {}", row.place, row.disagreement));
    let repeated = verdict.repeated.iter().map(|row| {
        let verb = if row.identical { "repeats" } else { "overlaps" };
        format!("{}: {verb} {}", row.place, row.earlier)
    });
    let cycles = verdict
        .cycles
        .iter()
        .map(|place| format!("{place}: a cyclic attractor, which was not checked"));
    let mut lines: Vec<String> =
        first_rows(cycles).chain(first_rows(wrong)).chain(first_rows(repeated)).collect();
    let missing = verdict.missing_examples.iter();
    lines.extend(missing.map(|state| format!("missing: {}", show_state(network, state.view()))));

    let (rows, points) = (counted(verdict.rows, "row"), counted(&verdict.covered, "fixed point"));
    lines.push(match verdict.is_accepted() {
        true => {
            let why = verdict.grade().shortfall.map(|why| format!("; {why}")).unwrap_or_default();
            format!("accepted: {rows} with {points}; {}{why}", of_points(verdict.level()))
        }
        false => format!("rejected: {}; {rows} with {points}", faults(verdict).join(", ")),
    });
    lines.join("\n")
}

fn first_rows(rows: impl ExactSizeIterator<Item = String>) -> impl Iterator<Item = String> {
    let more = rows.len().saturating_sub(MOST_ROWS);
    let rest = (more > 0).then(|| format!("... and {more} more; --format json names them all"));
    rows.take(MOST_ROWS).chain(rest)
}

fn faults(verdict: &StatesVerdict) -> Vec<String> {
    let rows = |len: usize, fault| (len > 0).then(|| format!("{} {fault}", counted(len, "row")));
    let missing = match (&verdict.missing, verdict.missing_examples.len()) {
        (_, 0) => None,
        (Some(count), _) if count.level == Level::Proved => {
            Some(format!("{} missing", counted(&count.value, "fixed point")))
        }
        (Some(count), _) => Some(format!(
            "{} missing (that number is not proved)",
            counted(&count.value, "fixed point")
        )),
        (None, seen) => Some(format!("at least {} missing", counted(seen, "fixed point"))),
    };
    let wrong = rows(verdict.wrong.len(), "not fixed");
    [wrong, rows(verdict.repeated.len(), "repeated"), missing].into_iter().flatten().collect()
}

#[derive(Serialize)]
struct CertificateJson<'a> {
    accepted: bool,
    kind: &'a str,
    count: Decimal<'a>,
    same_digest: bool,
    #[serde(flatten)]
    provenance: Provenance<'a>,
}

fn certificate_json(verdict: &CertificateVerdict) -> String {
    json::line(&CertificateJson {
        accepted: true,
        kind: verdict.kind(),
        count: Decimal(&verdict.count),
        same_digest: verdict.same_digest,
        provenance: Provenance::new(
            Grade { level: verdict.level, shortfall: None },
            &verdict.settings,
        ),
    })
}

/// A state, as the level of each species.
type Levels<'a> = BTreeMap<&'a str, u32>;

#[derive(Serialize)]
struct StatesJson<'a> {
    accepted: bool,
    kind: &'a str,
    rows: usize,
    covered: Decimal<'a>,
    wrong: Vec<WrongJson<'a>>,
    repeated: Vec<RepeatedJson<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    cycles: &'a [String],
    missing: Option<Decimal<'a>>,
    missing_examples: Vec<Levels<'a>>,
    #[serde(flatten)]
    provenance: Provenance<'a>,
}

#[derive(Serialize)]
struct WrongJson<'a> {
    place: &'a str,
    reason: &'a str,
    state: Option<Levels<'a>>,
}

#[derive(Serialize)]
struct RepeatedJson<'a> {
    earlier: &'a str,
    identical: bool,
    place: &'a str,
}

fn states_json(model: &Model, verdict: &StatesVerdict) -> String {
    let levels = |state: &State| -> Levels<'_> {
        model.network().species().iter().map(|one| (one.name(), one.level(state.view()))).collect()
    };
    let wrong = verdict.wrong.iter().map(|row| WrongJson {
        place: &row.place,
        reason: row.disagreement.reason(),
        state: row.disagreement.state.as_ref().map(levels),
    });
    let repeated = verdict.repeated.iter().map(|row| RepeatedJson {
        earlier: &row.earlier,
        identical: row.identical,
        place: &row.place,
    });
    json::line(&StatesJson {
        accepted: verdict.is_accepted(),
        kind: "states",
        rows: verdict.rows,
        covered: Decimal(&verdict.covered),
        wrong: wrong.collect(),
        repeated: repeated.collect(),
        cycles: &verdict.cycles,
        missing: verdict.missing.as_ref().map(|count| Decimal(&count.value)),
        missing_examples: verdict.missing_examples.iter().map(levels).collect(),
        provenance: Provenance::new(verdict.grade(), model.settings()),
    })
}
