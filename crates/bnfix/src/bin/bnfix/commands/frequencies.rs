//! `bnfix frequencies`.

use bnfix::{End, Error};
use bnfix_formats::escape::terminal;
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use crate::args::ModelArgs;
use crate::destination::Destination;
use crate::session::{Exit, Session};
use crate::wording::{counted, of_counts};
use crate::write::{Cell, Format, RecordWriter, json};

pub const EXAMPLES: &str = "\
Examples:
  bnfix frequencies model.bnet
  bnfix frequencies model.bnet --where Apoptosis -o frequencies.csv";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// The shape of the output [default: by the extension of -o; table on a terminal; else csv]
    #[arg(short, long, value_parser = Format::parser(Format::RECORDS))]
    format: Option<Format>,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    let model = session.load_with_remarks(&args.model)?;
    let format = Format::choose(args.format, Format::RECORDS, session);
    let columns = ["variable", "count", "share"];
    let mut writer =
        RecordWriter::new(Destination::open_stream(session)?, format, "frequencies", &columns);
    let found = model.frequencies(&session.options)?;
    // The digits of long counts take more memory than the counts, so the rows are not held.
    let (labels, counts) =
        (found.rows.iter().map(|row| &row.label), found.rows.iter().map(|row| &row.count));
    writer.reserve(0, labels.map(|label| terminal(label).width()).max().unwrap_or(0));
    writer.reserve(1, counts.max().map_or(0, |count| count.to_string().len()));
    let mut end = End::Complete;
    for row in &found.rows {
        if session.options.stop.is_due() {
            end = End::Stopped;
            break;
        }
        let share = row.share.map_or(Cell::Empty, Cell::Share);
        writer.stream(&[Cell::Text(&row.label), Cell::Count(&row.count), share])?;
    }
    let mut members = vec![
        ("count", json!(found.total.to_string())),
        json::verification(found.level),
        json::settings(model.settings()),
    ];
    if end != End::Complete {
        members.push(("complete", json!(false)));
    }
    writer.finish(&members)?.close(end)?;
    let points = counted(&found.total, "fixed point");
    Ok(session.conclude(end, &format!("frequencies among {points}; {}", of_counts(found.level))))
}
