//! The files of one run. None that it writes may be one that it reads, or that it writes twice.

use std::io;
use std::path::{Path, PathBuf};

use bnfix::wording::shown;
use bnfix::{Error, ModelFormat};
use same_file::Handle;

use crate::cli::args::usage;

#[derive(Debug, Default)]
pub struct Claims {
    read: Vec<PathBuf>,
    written: Vec<PathBuf>,
}

impl Claims {
    /// Notes an input, where `-` is standard input. All inputs come before the first output.
    pub fn read(&mut self, path: &Path) {
        self.read.push(path.to_owned());
    }

    /// Notes a model, and the `.cfg` files that are read with it: those given, or else its own.
    pub fn read_model(&mut self, path: &Path, format: Option<ModelFormat>, cfg: &[PathBuf]) {
        self.read(path);
        match cfg {
            [] => self.read.extend(bnfix_formats::cfg_beside(path, format)),
            _ => self.read.extend_from_slice(cfg),
        }
    }

    /// Notes an output, unless it would destroy another file of the run.
    pub fn write(&mut self, path: &Path) -> Result<(), Error> {
        if self.is_taken(path) {
            let name = shown(path);
            return Err(usage(format!("{name} is named twice, and would be overwritten")));
        }
        self.written.push(path.to_owned());
        Ok(())
    }

    /// Starts over with the outputs, after all that were opened have been given up.
    pub fn forget_outputs(&mut self) {
        self.written.clear();
    }

    /// [`Self::write`] for the file in which the unfinished rows of `output` are kept.
    pub fn write_partial(&mut self, partial: &Path, output: &Path) -> Result<(), Error> {
        self.write(partial).map_err(|_| {
            let (partial, output) = (shown(partial), shown(output));
            usage(format!("{partial} would be overwritten by the unfinished rows of {output}"))
        })
    }

    /// Refuses a stream that the shell has led into an input, as `>> model.bnet` does.
    pub fn write_stream(&self, stream: io::Result<Handle>) -> Result<(), Error> {
        let Some(stream) = plain(stream) else { return Ok(()) };
        match self.read.iter().find(|path| identity(path).as_ref() == Some(&stream)) {
            Some(path) => Err(usage(format!("{} is both read and written", shown(path)))),
            None => Ok(()),
        }
    }

    fn is_taken(&self, path: &Path) -> bool {
        let (file, place) = (identity(path), resolved(path));
        let is_same = |other: &PathBuf| match file {
            Some(_) => identity(other) == file,
            None => other != "-" && resolved(other) == place,
        };
        self.read.iter().chain(&self.written).any(is_same)
    }
}

/// The plain file behind `path`, the same through any link. Opening anything else could block.
fn identity(path: &Path) -> Option<Handle> {
    if path == "-" {
        return plain(Handle::stdin());
    }
    path.is_file().then(|| Handle::from_path(path).ok())?
}

fn plain(handle: io::Result<Handle>) -> Option<Handle> {
    handle.ok().filter(|handle| handle.as_file().metadata().is_ok_and(|about| about.is_file()))
}

/// The same for all spellings of a path, and for links to it, whether or not the file exists.
fn resolved(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let (Ok(link), Some(folder)) = (path.read_link(), path.parent()) else { break };
        path = folder.join(link);
    }
    let in_real_folder = || {
        let path = std::path::absolute(&path).ok()?;
        Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
    };
    in_real_folder().unwrap_or(path)
}
