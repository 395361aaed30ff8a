//! One shard on disk.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Take, Write};
use std::path::{Path, PathBuf};

use bnfix_check::internal::shards::Sealed;
use serde::Deserialize;
use sha2::{Digest, Sha256};

use super::seal::{COMMENT, OBJECT, Seal, ShardFormat, VERSION};
use crate::base::text::shown;
use crate::base::{Error, Options, Refusal};

/// A seal is shorter than this, even with the count of a million free inputs.
const TAIL: u64 = 1 << 19;

/// A shard whose rows match its seal.
pub(super) struct Piece {
    pub(super) path: PathBuf,
    body_len: u64,
    pub(super) seal: Sealed<ShardFormat>,
}

impl Piece {
    pub(super) fn open(path: &Path, options: &Options) -> Result<Self, Error> {
        if !path.metadata().map_err(Error::in_file(path))?.is_file() {
            return Err(refusal(path, "a shard is read twice, so it has to be a plain file"));
        }
        let (body_len, line) = last_line(path).map_err(Error::in_file(path))?;
        let seal = parse(path, &line)?;
        let mut digest = Sha256::new();
        copy(path, body(path, body_len)?, options, |bytes| digest.write_all(bytes))?;
        let altered = || damaged(path, "it does not match its checksum, so it was cut or altered");
        let seal = seal.confirm(digest).ok_or_else(altered)?;
        Ok(Self { path: path.to_owned(), body_len, seal })
    }

    /// The header, or in a format without one the first row. Empty if there is neither.
    pub(super) fn first_line(&self) -> Result<Vec<u8>, Error> {
        let mut line = Vec::new();
        let read = body(&self.path, self.body_len)?.read_until(b'\n', &mut line);
        read.map_err(Error::in_file(&self.path))?;
        Ok(line)
    }

    pub(super) fn copy_rows(
        &self,
        with_header: bool,
        options: &Options,
        out: impl FnMut(&[u8]) -> io::Result<()>,
    ) -> Result<(), Error> {
        let mut body = body(&self.path, self.body_len)?;
        if !with_header && matches!(self.seal.format, ShardFormat::Csv | ShardFormat::Tsv) {
            body.skip_until(b'\n').map_err(Error::in_file(&self.path))?;
        }
        copy(&self.path, body, options, out)
    }
}

fn parse(path: &Path, line: &[u8]) -> Result<Seal, Error> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }
    let cut = || damaged(path, "it lacks a shard's last line, so it was cut short or is no shard");
    let line =
        str::from_utf8(line).ok().and_then(|line| line.strip_suffix('\n')).ok_or_else(cut)?;
    let inside = |(start, end)| line.strip_prefix(start)?.strip_suffix(end);
    let json: &str = inside(COMMENT).or_else(|| inside(OBJECT)).ok_or_else(cut)?;
    let unread = |error| damaged(path, &format!("its last line cannot be read: {error}"));
    match serde_json::from_str::<Versioned>(json).map_err(unread)?.version {
        1..=VERSION => serde_json::from_str(json).map_err(unread),
        version => Err(refusal(
            path,
            &format!("its format version is {version}; this release reads up to {VERSION}"),
        )),
    }
}

/// Where the last line starts, and the line.
fn last_line(path: &Path) -> io::Result<(u64, Vec<u8>)> {
    let mut file = File::open(path)?;
    let start = file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(TAIL)))?;
    let mut tail = Vec::new();
    file.take(TAIL).read_to_end(&mut tail)?;
    let before = &tail[..tail.len().saturating_sub(1)];
    let offset = before.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
    Ok((start + offset as u64, tail.split_off(offset)))
}

fn body(path: &Path, len: u64) -> Result<BufReader<Take<File>>, Error> {
    let file = File::open(path).map_err(Error::in_file(path))?;
    Ok(BufReader::with_capacity(1 << 18, file.take(len)))
}

/// Hands on whole lines only, so that a run that is stopped leaves no half row.
fn copy(
    path: &Path,
    mut body: impl BufRead,
    options: &Options,
    mut out: impl FnMut(&[u8]) -> io::Result<()>,
) -> Result<(), Error> {
    let mut lines = Vec::new();
    loop {
        options.stop.check()?;
        lines.clear();
        let read = body.by_ref().take(1 << 16).read_to_end(&mut lines);
        if read.and_then(|_| body.read_until(b'\n', &mut lines)).map_err(Error::in_file(path))? == 0
        {
            return Ok(out(&lines)?);
        }
        out(&lines)?;
    }
}

pub(super) fn damaged(path: &Path, cause: &str) -> Error {
    refusal(path, &format!("{} {cause}", Refusal::DamagedShard))
}

pub(super) fn foreign(path: &Path, other: &Path, difference: &str) -> Error {
    refusal(
        path,
        &format!("{} it differs from {} in {difference}", Refusal::ForeignShard, shown(other)),
    )
}

pub(super) fn refusal(path: &Path, cause: &str) -> Error {
    Error::Damaged(format!("{}: {cause}", shown(path)))
}
