//! The rows that a screen has finished, kept on disk so that a killed run can go on.
//!
//! Each row is one line with its own checksum, added by one write. Whatever a kill or a crash
//! leaves of a line fails that check, and the mutant is simply counted again.
//!
//! The digest of a job ignores the order of the variables, which the numbers of the mutants follow.
//! So a row is taken only if its name is that of the mutant which has its number now.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use bnfix_check::internal::journal::{checksum, recall};
use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use super::mutants::{MutantRow, Screen};
use crate::base::file::partial_path;
use crate::base::ledger::Ledger;
use crate::base::{Error, Grade, Level, Options};
use crate::solve::Part;

const VERSION: u32 = 1;

/// The unfinished form of a screen's output file, under that file's name plus `.partial`.
#[derive(Debug)]
pub struct Journal {
    ledger: Ledger,
    job: String,
    entries: Vec<Entry>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Entry {
    index: usize,
    mutant: String,
    count: Option<String>,
    phenotype: Option<String>,
    level: String,
    /// The seconds that were not enough, if that is why there is no count.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    timeout: Option<f64>,
    /// Whether some of those seconds may have gone to the checker.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    with_check: bool,
    check: String,
}

impl Entry {
    /// What the checksum covers, beside the level.
    fn fields(&self, job: &str) -> String {
        let [count, phenotype] =
            [&self.count, &self.phenotype].map(|n| n.as_deref().unwrap_or("-"));
        format!("{job} {} {count} {phenotype}", self.index)
    }
}

impl Journal {
    /// Where the journal of the screen that is to be saved as `output` is kept.
    pub fn path_for(output: &Path) -> PathBuf {
        partial_path(output)
    }

    /// Opens the journal of the screen that is to be saved as `output`, or starts one. With
    /// `restart`, whatever it held is dropped.
    ///
    /// # Errors
    /// If it is of another screen, another run is using it, or it cannot be written.
    pub fn open(output: &Path, screen: &Screen, restart: bool) -> Result<Self, Error> {
        let Part { job, shard, .. } = screen.part();
        let header =
            format!("{{\"bnfix_screen\":{VERSION},\"job\":\"{job}\",\"shard\":\"{shard}\"}}");
        let (ledger, lines) = Ledger::open(&Self::path_for(output), &header, restart)?;
        let parsed = lines.split(|&byte| byte == b'\n').flat_map(serde_json::from_slice::<Entry>);
        let entries = parsed
            .filter(|entry| entry.check == checksum(&entry.fields(&job), &entry.level))
            .collect();
        Ok(Self { ledger, job, entries })
    }

    /// Where the journal is.
    pub fn path(&self) -> &Path {
        &self.ledger.path
    }

    /// Deletes the journal, once the output is safely in place.
    ///
    /// # Errors
    /// If the file cannot be removed.
    pub fn remove(self) -> Result<(), Error> {
        self.ledger.remove()
    }

    /// The rows that this run would repeat exactly: those checked as it checks, and those that
    /// timed out with no less time than it allows and no more to do.
    #[doc(hidden)]
    pub fn rows(&self, screen: &Screen, options: &Options) -> BTreeMap<usize, MutantRow> {
        let allowed =
            screen.request.mutant_timeout.map_or(f64::INFINITY, |time| time.as_secs_f64());
        let usable = |entry: &&Entry| match entry.count {
            Some(_) => (entry.level != Level::None.name()) == options.verify,
            None if entry.with_check && !options.verify => false,
            None => entry.timeout.is_some_and(|seconds| seconds >= allowed),
        };
        let number = |text: &Option<String>| text.as_ref()?.parse::<BigUint>().ok();
        let row = |entry: &Entry| {
            let (count, phenotype) = (number(&entry.count), number(&entry.phenotype));
            let (stored, proof) =
                (Grade::stored(&entry.level), recall(&entry.fields(&self.job), &entry.check));
            let level = stored.unwrap_or(Grade::UNCHECKED).unless(proof.as_ref()).level;
            (entry.index, MutantRow { count, phenotype, level, ..screen.unknown(entry.index) })
        };
        let indices = screen.indices();
        let is_own = |entry: &&Entry| {
            indices.contains(&entry.index) && entry.mutant == screen.mutant(entry.index).to_string()
        };
        self.entries.iter().filter(is_own).filter(usable).map(row).collect()
    }

    /// `timeout` is the time that ran out, if any did. A row that lacks its count for another
    /// reason, such as memory, is never taken again.
    #[doc(hidden)]
    pub fn record(
        &mut self,
        row: &MutantRow,
        timeout: Option<Duration>,
        options: &Options,
    ) -> Result<(), Error> {
        self.append(&row_line(&self.job, row, timeout, options))
    }

    /// Adds a line that another process has made.
    #[doc(hidden)]
    pub fn append(&mut self, line: &str) -> Result<(), Error> {
        self.ledger.append(line)
    }
}

impl Screen {
    /// Counts these mutants, and gives each row with its line for a journal.
    #[doc(hidden)]
    pub fn solve_all(
        &self,
        indices: &[usize],
        options: &Options,
    ) -> Result<Vec<(MutantRow, String)>, Error> {
        let job = self.part().job;
        let with_line = |(row, timeout)| {
            let line = row_line(&job, &row, timeout, options);
            (row, line)
        };
        indices.iter().map(|&index| self.attempt(index, options).map(with_line)).collect()
    }
}

fn row_line(job: &str, row: &MutantRow, timeout: Option<Duration>, options: &Options) -> String {
    let mut entry = Entry {
        index: row.index,
        mutant: row.mutant.to_string(),
        count: row.count.as_ref().map(BigUint::to_string),
        phenotype: row.phenotype.as_ref().map(BigUint::to_string),
        level: row.level.to_string(),
        timeout: timeout.map(|time| time.as_secs_f64()),
        with_check: timeout.is_some() && options.verify,
        check: String::new(),
    };
    entry.check = checksum(&entry.fields(job), &entry.level);
    serde_json::to_string(&entry).expect("strings and numbers can be written")
}
