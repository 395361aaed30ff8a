//! Counting many model files, where one that fails does not stop the others.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::Duration;

use bnfix_formats::Format as ModelFormat;

use crate::base::{Error, Options, jobs};
use crate::model::change::Changes;
use crate::model::definition::Model;
use crate::solve::Count;

/// What to do with each file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BatchRequest {
    /// The format of all files, in place of telling it by content.
    pub format: Option<ModelFormat>,
    /// The `.cfg` files for all MaBoSS models, in place of the one beside each.
    pub cfg: Vec<PathBuf>,
    /// The changes to make to each model.
    pub changes: Changes,
    /// The time that one model may take.
    pub model_timeout: Option<Duration>,
}

/// The result for one file.
#[derive(Debug)]
#[non_exhaustive]
pub struct BatchRow {
    /// The file.
    pub path: PathBuf,
    /// Its [`Model::reading_notes`].
    pub notes: Vec<String>,
    /// Its count, or why there is none.
    pub count: Result<Count, Error>,
}

/// Reads, changes and counts one file.
pub fn count_file(path: &Path, request: &BatchRequest, options: &Options) -> BatchRow {
    let options = options.for_step(request.model_timeout);
    let model = Model::load_with_cfg(path, request.format, &request.cfg)
        .and_then(|m| m.with_changes(&request.changes));
    BatchRow {
        path: path.to_owned(),
        notes: model.as_ref().map(Model::reading_notes).unwrap_or_default(),
        count: model.and_then(|model| model.count_on_the_way(&options)),
    }
}

/// [`count_file`] for all `paths`, side by side. `sink` gets a row for each, in order, even when
/// the run is stopped.
pub fn count_files(
    paths: &[PathBuf],
    request: &BatchRequest,
    options: &Options,
    mut sink: impl FnMut(BatchRow) -> ControlFlow<()>,
) {
    options.progress.enter("counting");
    options.progress.expect(Some(paths.len() as u64));
    let work = |index: usize, own: &Options| {
        let row = count_file(&paths[index], request, own);
        options.progress.advance(1);
        row
    };
    let mut next = 0;
    let flow = jobs::run(0..paths.len(), paths.len(), options, work, |row| {
        next += 1;
        sink(row)
    });
    if flow.is_continue() {
        let skipped = |path| BatchRow { path, notes: Vec::new(), count: Err(Error::Stopped) };
        let _ = paths[next..].iter().cloned().map(skipped).try_for_each(sink);
    }
}
