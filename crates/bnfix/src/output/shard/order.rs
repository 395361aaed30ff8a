//! Making sure that all shards had the variables in one order.
//!
//! The digest of a job ignores that order, but columns, ranks and the numbers of mutants follow it.
//! A seal of version 2 records it. One of version 1 does not, so then the rows have to show it.

use std::collections::HashSet;
use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, IgnoredAny, MapAccess, Visitor};

use super::piece::{Piece, foreign};
use super::seal::ShardFormat;
use crate::base::{Error, Options};

/// Whether `pieces`, which are all shards of one job in order, are known to agree. It is an error
/// if they are known not to.
pub(super) fn confirm(pieces: &[Piece], options: &Options) -> Result<bool, Error> {
    all_alike(pieces, |piece| Ok(piece.seal.order.clone()))?;
    let has_order = |piece: &Piece| piece.seal.order.is_some();
    if pieces.iter().all(has_order) {
        return Ok(true);
    }
    let first = &pieces[0].seal;
    let is_shown = match first.format {
        _ if first.kind == "screen" => mutants_fit(pieces, options)?,
        ShardFormat::Csv | ShardFormat::Tsv => {
            all_alike(pieces, |piece| piece.first_line().map(Some))?
        }
        ShardFormat::Jsonl => all_alike(pieces, |piece| Ok(keys(&piece.first_line()?)))?,
        ShardFormat::Bits => false,
    };
    // Rows that all come from one shard, or from shards with one order, agree in any case.
    let filled: Vec<&Piece> = pieces.iter().filter(|piece| piece.seal.rows > 0).collect();
    Ok(is_shown || filled.len() <= 1 || filled.into_iter().all(has_order))
}

/// Refuses shards that differ in their `mark`. Returns whether every one with rows has a mark.
fn all_alike<T: PartialEq>(
    pieces: &[Piece],
    mark: impl Fn(&Piece) -> Result<Option<T>, Error>,
) -> Result<bool, Error> {
    let (mut first, mut is_everywhere) = (None, true);
    for piece in pieces {
        match (mark(piece)?, &first) {
            (None, _) => is_everywhere &= piece.seal.rows == 0,
            (Some(own), None) => first = Some((own, piece)),
            (Some(own), Some((other, _))) if own == *other => {}
            (Some(_), Some((_, other))) => {
                return Err(foreign(&piece.path, &other.path, "the order of the variables"));
            }
        }
    }
    Ok(is_everywhere)
}

/// The keys of a JSON object, in the order in which they are written.
fn keys(line: &[u8]) -> Option<Vec<String>> {
    struct Keys;
    impl<'de> Visitor<'de> for Keys {
        type Value = Vec<String>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<Vec<String>, M::Error> {
            let mut keys = Vec::new();
            while let Some((key, IgnoredAny)) = map.next_entry()? {
                keys.push(key);
            }
            Ok(keys)
        }
    }
    serde_json::Deserializer::from_slice(line).deserialize_map(Keys).ok()
}

/// Refuses rows whose names are not those of one whole screen. False if the rows have no names, as
/// those that a program formatted for itself may not.
fn mutants_fit(pieces: &[Piece], options: &Options) -> Result<bool, Error> {
    let (mut names, mut is_named) = (Vec::new(), true);
    for piece in pieces {
        piece.copy_rows(false, options, |lines| {
            for line in String::from_utf8_lossy(lines).lines() {
                match mutant_name(line, piece.seal.format) {
                    Some(name) => names.push(name),
                    None => is_named = false,
                }
            }
            Ok(())
        })?;
    }
    if !is_named || names.first().is_none_or(|name| name != "wild type") {
        return Ok(false);
    }
    if !is_whole_screen(&names[1..]) {
        let cause = "the shards repeat some mutants and lack others, so they were made with the \
                     variables in different orders";
        return Err(Error::Damaged(cause.to_owned()));
    }
    Ok(true)
}

fn mutant_name(row: &str, format: ShardFormat) -> Option<String> {
    #[derive(Deserialize)]
    struct Row {
        mutant: String,
    }
    let separator = match format {
        ShardFormat::Csv => ',',
        ShardFormat::Tsv => '\t',
        ShardFormat::Jsonl => return serde_json::from_str(row).ok().map(|row: Row| row.mutant),
        ShardFormat::Bits => return None,
    };
    // Only the first cell can be in quotes: the others are numbers and words.
    let cell = match row.strip_prefix('"') {
        Some(rest) => rest.rsplit_once('"')?.0.replace("\"\"", "\""),
        None => row.split(separator).next()?.to_owned(),
    };
    // An apostrophe in front keeps a spreadsheet from running the name.
    Some(cell.strip_prefix('\'').unwrap_or(&cell).to_owned())
}

/// Whether `mutants` are the knockout and the over-expression of distinct species, followed by
/// nothing or by the four double mutants of each pair of them, in order.
fn is_whole_screen(mutants: &[String]) -> bool {
    // With t species there are 2t single mutants, and 2t² with the double ones.
    let root = (mutants.len() / 2).isqrt();
    let has_pairs =
        2 * root * root == mutants.len() && mutants.last().is_some_and(|m| is_double(m));
    let (singles, doubles) = mutants.split_at(if has_pairs { 2 * root } else { mutants.len() });
    let (species, []) = singles.as_chunks::<2>() else { return false };

    let mut seen = HashSet::new();
    let mut doubles = doubles.iter();
    for (at, first @ [low, high]) in species.iter().enumerate() {
        match (low.rsplit_once('='), high.rsplit_once('=')) {
            (Some((name, "0")), Some((same, _))) if name == same && seen.insert(name) => {}
            _ => return false,
        }
        for second in if has_pairs { &species[at + 1..] } else { &[] } {
            for name in first.iter().flat_map(|a| second.iter().map(move |b| format!("{a};{b}"))) {
                if doubles.next() != Some(&name) {
                    return false;
                }
            }
        }
    }
    true
}

fn is_double(mutant: &str) -> bool {
    let ends_a_level = |(at, _): (usize, &str)| {
        mutant[..at].rsplit_once('=').is_some_and(|(_, level)| level.parse::<u32>().is_ok())
    };
    mutant.match_indices(';').any(ends_a_level)
}
