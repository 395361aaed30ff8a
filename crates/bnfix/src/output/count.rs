//! A count that is saved as it goes, a shard of one, and the words for how far one is.

use std::borrow::Cow;
use std::io::Write;
use std::path::Path;
use std::time::Duration;

use super::shard::seal::{ShardFormat, ShardWriter};
use super::writer::Writer;
use crate::base::file::partial_path;
use crate::base::progress::Coverage;
use crate::base::text::{number, plural};
use crate::base::{Error, Options, Outcome, OutputFile, OutputFormat};
use crate::model::definition::Model;
use crate::solve::count::Begun;
use crate::solve::pieces::{CountJournal, NO_PIECE_SAVED};
use crate::solve::{Count, Counting, Engine, Part, Shard, count};

/// What [`Model::count_to_file`] saves. By default that is the number alone.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SaveRequest {
    /// Saves only this shard, as [`Writer::count_shard`] does.
    pub shard: Option<Shard>,
    /// Saves a whole count as JSON, in which the model has this name.
    pub json_name: Option<String>,
    /// Saves a whole count in this format instead, as [`Writer::count`] writes it.
    pub format: Option<OutputFormat>,
    /// The engine of a whole count, as for [`Model::count_with`]. A shard is always by the counter.
    pub engine: Engine,
    /// Discards what the journal held.
    pub restart: bool,
}

/// The result of [`Model::count_to_file`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SavedCount {
    /// The count, or that of the shard.
    pub count: Count,
    /// How many pieces of it were taken from the journal.
    pub resumed: usize,
}

impl<W: Write> Writer<W> {
    /// Counts one shard of `model`, and writes it for [`merge`](crate::merge). Returns its own count.
    ///
    /// # Errors
    /// As for [`Model::count`]; if the format is not CSV; if writing fails.
    pub fn count_shard(
        self,
        model: &Model,
        shard: Shard,
        options: &Options,
    ) -> Result<Count, Error> {
        self.require(&[OutputFormat::Csv], "a shard of a count")?;
        count::watched(model.network(), Some(shard), options, || {
            let mut counting = Counting::new(Cow::Borrowed(model.network()), Some(shard), options)?;
            counting.run(None, options)?;
            let count = counting.finish(options)?;
            write_shard(self.out, model, &counting, &count).map(|()| count)
        })
    }
}

impl Model {
    /// Saves the count at `path`, going on from where an earlier call was stopped or killed.
    ///
    /// A long count by the counter keeps its finished pieces in a journal, `path` plus `.partial`. If
    /// that file belongs to another run, it is left alone: `warn` is told, and this count keeps none.
    ///
    /// # Errors
    /// As for [`Self::count`], or if a file fails.
    pub fn count_to_file(
        &self,
        path: &Path,
        request: &SaveRequest,
        options: &Options,
        warn: impl FnOnce(&str),
    ) -> Result<SavedCount, Error> {
        let &SaveRequest { shard, restart, engine, .. } = request;
        // A path that cannot be written fails before the work. But until the end the journal is
        // the only file, so that a kill leaves nothing else behind.
        drop(OutputFile::create(path).map_err(Error::in_file(path))?);
        let (network, mut text, mut journal) = (self.network(), Vec::new(), None);
        let saved = count::watched(network, shard, options, || {
            options.progress.advise(Some(NO_PIECE_SAVED));
            let has_pieces = !restart && partial_path(path).exists();
            let mut counting = match shard {
                Some(_) => Counting::new(Cow::Borrowed(network), shard, options)?,
                None => match count::begin(self, engine, has_pieces, options)? {
                    Begun::Done(count) => return Ok(SavedCount { count, resumed: 0 }),
                    Begun::Pieces(counting) => *counting,
                },
            };
            journal = CountJournal::open_if_needed(path, &mut counting, restart, options, warn)?;
            match &mut journal {
                Some(journal) => {
                    let mut record = |lines: &[String]| {
                        if !lines.is_empty() {
                            options.progress.advise(None);
                        }
                        journal.record(lines)
                    };
                    counting.run(Some(&mut record), options)?;
                }
                None => counting.run(None, options)?,
            }
            let count = counting.finish(options)?;
            if shard.is_some() {
                write_shard(&mut text, self, &counting, &count)?;
            }
            Ok(SavedCount { count, resumed: counting.absorbed() })
        })?;
        if shard.is_none() {
            let name = request.json_name.as_deref();
            let usual = if name.is_some() { OutputFormat::Json } else { OutputFormat::Text };
            let writer = Writer::new(&mut text, request.format.unwrap_or(usual));
            writer.count(self, name.unwrap_or_default(), &saved.count)?;
        }
        OutputFile::save(path, &text)?;
        journal.map_or(Ok(()), CountJournal::remove).map(|()| saved)
    }
}

fn write_shard(
    out: impl Write,
    model: &Model,
    counting: &Counting<'_>,
    count: &Count,
) -> Result<(), Error> {
    let part = Part::new(Part::COUNT, model, counting.named().digest(), counting.shard());
    let mut out = ShardWriter::new(out, ShardFormat::Csv);
    out.write_all(format!("count\n{}\n", count.value).as_bytes())?;
    out.seal(&part, Outcome { rows: 1, ..Outcome::new(count.grade()) }, 0)?;
    Ok(())
}

/// The end of a line of progress, once there is something to say.
pub fn of_coverage(coverage: &Coverage) -> Option<String> {
    let left = coverage.time_left.filter(|_| coverage.share < 1.0)?;
    Some(format!("{} covered, about {} left", small_percent(coverage.share), rough(left)))
}

/// The end of the closing line of a count that was stopped.
pub fn of_bounds(Coverage { share, lower, upper, is_shard, .. }: &Coverage) -> String {
    let covered =
        if *share > 0.0 { format!("{} covered; ", small_percent(*share)) } else { String::new() };
    let (whose, lower, upper) =
        (if *is_shard { "this shard alone has " } else { "" }, number(lower), number(upper));
    let hint = if *is_shard { "" } else { "; --estimate gives a number with an interval" };
    format!("{covered}{whose}at least {lower} and at most {upper}, not verified{hint}")
}

/// Rounded down, and never to nothing: a hard count can stay far below one percent for hours.
fn small_percent(share: f64) -> String {
    match 100.0 * share {
        percent @ 1.0.. => format!("{}%", percent.floor()),
        percent @ 0.01.. => format!("{:.2}%", (100.0 * percent).floor() / 100.0),
        percent => format!("{percent:.1e}%"),
    }
}

fn rough(time: Duration) -> String {
    let (seconds, units) = (
        time.as_secs_f64(),
        [(31_557_600.0, "year"), (86_400.0, "day"), (3600.0, "hour"), (60.0, "minute")],
    );
    let (length, unit) =
        units.into_iter().find(|&(length, _)| seconds >= 2.0 * length).unwrap_or((1.0, "second"));
    match (seconds / length).ceil() {
        many @ 1e4.. => format!("{many:.0e} {unit}s"),
        few => plural(few.to_string(), unit),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_and_times_are_worded_at_every_scale() {
        let shares = [0.9999, 0.5, 0.00129, 3e-9].map(small_percent);
        assert_eq!(shares, ["99%", "50%", "0.12%", "3.0e-7%"]);
        let times = [1, 119, 120, 90_000, 400_000, u64::MAX]
            .map(|seconds| rough(Duration::from_secs(seconds)));
        assert_eq!(
            times,
            ["1 second", "119 seconds", "2 minutes", "25 hours", "5 days", "6e11 years"]
        );
    }
}
