//! Joining shards. All of them are checked before the first row is written.

use std::io::Write;
use std::path::PathBuf;

use bnfix_check::internal::Total;
use bnfix_check::internal::shards::{self, Rows, Sealed};
use num_bigint::BigUint;

use super::order;
use super::piece::{Piece, damaged, foreign, refusal};
use super::seal::{Seal, ShardFormat};
use crate::base::text::{shown, some_of};
use crate::base::{Error, Grade, Level, Options, Refusal, expect_equal};
use crate::solve::Part;

/// The result of [`merge`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Merged {
    /// The number of rows.
    pub rows: u64,
    /// How many of them are mutants with no count.
    pub unknown: u64,
    /// The weakest level of any shard; or [`Level::Proved`] for validated fixed points that are
    /// all different, and as many as a shard proved there to be.
    pub level: Level,
    /// Why that is less than a proof, and what would help. The words may change between releases.
    pub shortfall: Option<&'static str>,
    /// Whether the shards, being of format version 1, could not show that they all have the
    /// variables in one order. The level is then [`Level::None`].
    pub order_unknown: bool,
    /// Whether the shards were of a count. What was written is then their total.
    pub is_count: bool,
}

/// Writes the rows of the shards at `paths`, given in any order, as one list or screen. They keep
/// their format, which has to be `format` if that is given. For the shards of a count, it writes the
/// total.
///
/// # Errors
/// If a shard is missing, repeated, cut, altered or of another job; if the rows
/// contradict a proved total; if stopped; if a file fails.
pub fn merge(
    paths: &[PathBuf],
    format: Option<ShardFormat>,
    options: &Options,
    mut out: impl Write,
) -> Result<Merged, Error> {
    options.progress.enter("checking the shards");
    let open = |path: &'_ PathBuf| Piece::open(path, options);
    let mut pieces = paths.iter().map(open).collect::<Result<Vec<_>, _>>()?;
    check_set(&mut pieces)?;
    if pieces[0].seal.kind == Part::COUNT {
        return add_up(&pieces, options, out);
    }
    let own = pieces[0].seal.format;
    if let Some(other) = format.filter(|&format| format != own) {
        return Err(Error::Request(format!(
            "the shards are {own}, and cannot be merged as {other}"
        )));
    }

    let order_unknown = !order::confirm(&pieces, options)?;
    let sum =
        |of: fn(&Seal) -> u64| pieces.iter().fold(0, |sum, one| of(&one.seal).saturating_add(sum));
    let (rows, unknown) = (sum(|seal| seal.rows), sum(|seal| seal.unknown));
    let grade = match weakest(&pieces) {
        Grade { level: Level::Points, .. } => prove(&pieces, rows, options)?,
        grade => grade.unless(shards::join(&seals(&pieces)).as_ref()),
    };
    let Grade { level, shortfall } = if order_unknown { Grade::UNKNOWN_ORDER } else { grade };

    options.progress.enter("merging");
    for piece in &pieces {
        piece.copy_rows(piece.seal.shard == 1, options, |bytes| out.write_all(bytes))?;
    }
    out.flush()?;
    Ok(Merged { rows, unknown, level, shortfall, order_unknown, is_count: false })
}

fn seals(pieces: &[Piece]) -> Vec<&Sealed<ShardFormat>> {
    pieces.iter().map(|piece| &piece.seal).collect()
}

/// The grade of the whole, if the checker gives no proof.
fn weakest(pieces: &[Piece]) -> Grade {
    let filled = pieces.iter().filter(|piece| !piece.seal.is_blank());
    filled
        .filter_map(|piece| Grade::stored(&piece.seal.level))
        .reduce(Grade::min)
        .unwrap_or(Grade::NO_RESULT)
}

fn add_up(pieces: &[Piece], options: &Options, mut out: impl Write) -> Result<Merged, Error> {
    let mut counts = Vec::new();
    for piece in pieces {
        let mut row = Vec::new();
        piece.copy_rows(false, options, |bytes| row.write_all(bytes))?;
        let count = BigUint::parse_bytes(row.trim_ascii_end(), 10);
        counts.push(count.ok_or_else(|| damaged(&piece.path, "it holds no count"))?);
    }
    let (Total(total), Grade { level, shortfall }) = match shards::add_up(&seals(pieces), &counts) {
        Some(proof) => Grade::split(proof),
        None => (Total(counts.into_iter().sum()), weakest(pieces)),
    };
    out.write_all(format!("{total}\n").as_bytes())?;
    out.flush()?;
    Ok(Merged { rows: 1, unknown: 0, level, shortfall, order_unknown: false, is_count: true })
}

/// The grade of a list whose `rows` were all validated.
fn prove(pieces: &[Piece], rows: u64, options: &Options) -> Result<Grade, Error> {
    let Some(total) = pieces.iter().find_map(|piece| piece.seal.total.as_ref()?.parse().ok())
    else {
        return Ok(Grade::NO_TOTAL);
    };
    expect_equal("the number of rows", &rows.into(), total)?;
    let Some(mut seen) = Rows::within(rows, options.max_memory) else {
        return Ok(Grade::MANY_ROWS);
    };
    options.progress.enter("proving the list");
    for piece in pieces {
        piece.copy_rows(false, options, |lines| {
            seen.add(lines);
            Ok(())
        })?;
    }
    Ok(Grade::of(&seen.prove(&seals(pieces))?))
}

/// Sorts `pieces`, and makes sure that they are each shard of one job, once.
fn check_set(pieces: &mut [Piece]) -> Result<(), Error> {
    let first = pieces.first().ok_or_else(|| Error::Request("no shard to merge".to_owned()))?;
    let job = Seal::clone(&first.seal);
    for Piece { path, seal, .. } in pieces.iter() {
        let difference = match &**seal {
            Seal { kind, .. } if *kind != job.kind => "command",
            Seal { of, .. } if *of != job.of => "number of shards",
            Seal { format, .. } if *format != job.format => "format",
            _ if seal.job != job.job => "model, options or release, or the order of the variables",
            _ => continue,
        };
        return Err(foreign(path, &first.path, &format!("its {difference}")));
    }
    pieces.sort_by_key(|piece| piece.seal.shard);
    if let Some([earlier, later]) =
        pieces.array_windows().find(|[a, b]| a.seal.shard == b.seal.shard)
    {
        let (index, other) = (later.seal.shard, shown(&earlier.path));
        let cause = format!("{} {other} is shard {index} too", Refusal::RepeatedShard);
        return Err(refusal(&later.path, &cause));
    }
    let is_given = |index: &u32| pieces.binary_search_by_key(index, |p| p.seal.shard).is_ok();
    let mut absent = (1..=job.of).filter(|index| !is_given(index));
    match job.of as usize - pieces.len() {
        0 => Ok(()),
        missing => {
            let numbers = (0..missing).map(|_| absent.next().unwrap_or_default().to_string());
            let (all, refusal) = (job.of, Refusal::MissingShards);
            Err(Error::Damaged(format!("of {all} shards, {refusal} {}", some_of(numbers))))
        }
    }
}
