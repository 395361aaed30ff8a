//! The pieces that a count has finished, kept on disk so that a killed run can go on.

use std::path::Path;

use super::counting::Counting;
use crate::base::file::partial_path;
use crate::base::ledger::Ledger;
use crate::base::{Error, Options};

const VERSION: u32 = 1;

/// The advice for a count that is stopped before it has added to its journal.
pub const NO_PIECE_SAVED: &str = "this run saved no piece, and planning starts anew in each, so the \
                                  same command will not advance until it gets more time";

/// The unfinished form of a count's output file, under that file's name plus `.partial`.
#[derive(Debug)]
pub struct CountJournal(Ledger);

impl CountJournal {
    /// Opens the journal of the count that is to be saved as `output`, or starts one, and gives
    /// `counting` the pieces in it. With `restart`, whatever it held is dropped.
    ///
    /// An easy count needs none. Nor does one get any if the file belongs to another run, which `warn`
    /// is told: a loop over models with one name for the output must not fail, nor destroy work.
    pub fn open_if_needed(
        output: &Path,
        counting: &mut Counting<'_>,
        restart: bool,
        options: &Options,
        warn: impl FnOnce(&str),
    ) -> Result<Option<Self>, Error> {
        let path = partial_path(output);
        if counting.is_easy() && !(restart && path.exists()) {
            return Ok(None);
        }
        let (job, shard) = (counting.named().digest(), counting.shard());
        let header =
            format!("{{\"bnfix_count\":{VERSION},\"job\":\"{job}\",\"shard\":\"{shard}\"}}");
        match Ledger::open(&path, &header, restart) {
            Ok((ledger, lines)) => {
                counting.absorb(String::from_utf8_lossy(&lines).lines(), false, options)?;
                Ok(Some(Self(ledger)))
            }
            Err(Error::Damaged(cause)) => {
                warn(&format!("this count cannot be resumed, since {cause}"));
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    /// Adds the lines of counted pieces.
    pub fn record(&mut self, lines: &[String]) -> Result<(), Error> {
        lines.iter().try_for_each(|line| self.0.append(line))
    }

    /// Deletes the journal, once the output is safely in place.
    pub fn remove(self) -> Result<(), Error> {
        self.0.remove()
    }
}
