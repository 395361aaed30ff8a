//! Telling a certificate from a list of states, and the verdict on a certificate.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek};
use std::path::Path;

use bnfix_check::Setting;
use bnfix_check::{Certificate, Kind};
use bnfix_formats::plain_text;
use num_bigint::BigUint;

use super::states::StatesVerdict;
use crate::base::{Error, Grade, Level, Options};
use crate::model::definition::Model;
use crate::solve::control::{ControlRequest, Posed};

/// Enough of a file to tell a certificate from a list, even in UTF-16.
const OPENING: u64 = 64;

/// The result of [`Model::verify`]. A file either proves its claim or only makes it, so the list
/// is closed.
#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant)]
#[must_use = "a list of states may have been found wrong"]
pub enum Verdict {
    /// The file is a certificate, and it holds. One that does not is an error.
    Certificate(CertificateVerdict),
    /// The file is a list of states, which may be right or wrong.
    States(StatesVerdict),
}

/// What a certificate proves.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CertificateVerdict {
    /// The number of fixed points, or of interventions.
    pub count: BigUint,
    /// Whether it holds the fixed points themselves, and not only their number.
    pub is_list: bool,
    /// Whether it holds the result of [`Model::control`].
    pub is_control: bool,
    /// The changes to the model under which it holds, and then any request for interventions.
    pub settings: Vec<Setting>,
    /// Whether the rules are written as those certified. If not, they were proved equivalent.
    pub same_digest: bool,
    /// What was established, which for a certificate that holds is a proof.
    pub level: Level,
}

impl CertificateVerdict {
    /// The word for its kind in JSON and in Python: `list`, `count` or `control`.
    pub fn kind(&self) -> &'static str {
        match (self.is_list, self.is_control) {
            (true, _) => "list",
            (_, true) => "control",
            _ => "count",
        }
    }
}

impl Verdict {
    /// Whether all that was claimed is true.
    pub fn is_accepted(&self) -> bool {
        match self {
            Self::Certificate(_) => true,
            Self::States(verdict) => verdict.is_accepted(),
        }
    }
}

impl Model {
    /// Checks the certificate or the list of states at `path`, where `-` is standard input. With
    /// `partial`, a list need not be complete. The check runs whatever [`Options::verify`] says.
    ///
    /// A certificate records the changes made to its model. They are made again here, unless this
    /// model has changes of its own, which must then come to the same network.
    ///
    /// # Errors
    /// If the file cannot be read; if a certificate does not hold for this model; if stopped.
    pub fn verify(
        &self,
        path: impl AsRef<Path>,
        partial: bool,
        options: &Options,
    ) -> Result<Verdict, Error> {
        let path = path.as_ref();
        if path == "-" {
            self.refuse_large_input("<stdin>")?;
            return self.verify_reader(io::stdin().lock(), "<stdin>", partial, options);
        }
        let file = File::open(path).map_err(Error::in_file(path))?;
        self.refuse_large_list(&file, &path.to_string_lossy())?;
        self.verify_reader(file, &path.to_string_lossy(), partial, options)
    }

    /// [`Self::verify`] for a stream, which errors call `name`.
    ///
    /// # Errors
    /// As for [`Self::verify`].
    pub fn verify_reader(
        &self,
        mut reader: impl Read,
        name: &str,
        partial: bool,
        options: &Options,
    ) -> Result<Verdict, Error> {
        let mut opening = Vec::new();
        let read = reader.by_ref().take(OPENING).read_to_end(&mut opening);
        read.map_err(Error::in_file(Path::new(name)))?;
        let whole = opening.as_slice().chain(reader);
        Ok(if is_certificate(&opening) {
            let text = BufReader::new(plain_text(&opening, whole));
            Verdict::Certificate(self.verify_certificate(text, options)?)
        } else {
            Verdict::States(self.verify_states(whole, name, partial, options)?)
        })
    }

    /// Refuses a plain file of states that is past a limit, without holding it. Certificates have
    /// no such limit, and a pipe can only be measured as it is read.
    fn refuse_large_list(&self, mut file: &File, name: &str) -> Result<(), Error> {
        if !file.metadata().is_ok_and(|metadata| metadata.is_file()) {
            return Ok(());
        }
        let (failed, mut opening) = (Error::in_file(Path::new(name)), Vec::new());
        let read = file.take(OPENING).read_to_end(&mut opening).map_err(&failed)?;
        file.seek_relative(-(read as i64)).map_err(&failed)?;
        if !is_certificate(&opening) {
            bnfix_formats::check_states_size(file, name, self.network())?;
        }
        Ok(())
    }

    /// The same for standard input, which the shell may have opened on a plain file.
    fn refuse_large_input(&self, name: &str) -> Result<(), Error> {
        #[cfg(unix)]
        let handle = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned();
        #[cfg(windows)]
        let handle = std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned();
        handle.map_or(Ok(()), |handle| self.refuse_large_list(&handle.into(), name))
    }

    fn verify_certificate(
        &self,
        reader: impl BufRead,
        options: &Options,
    ) -> Result<CertificateVerdict, Error> {
        options.progress.enter("checking the certificate");
        let certificate = Certificate::open(reader)?;
        let header = certificate.header();
        let (is_list, is_control) = (header.kind == Kind::List, header.kind == Kind::Control);
        let changes =
            header.settings.iter().take_while(|one| !is_control || one.name != "phenotype");
        let (changes, asked) = header.settings.split_at(changes.count());
        let asked = asked.to_vec();
        let model = match self.settings() {
            [] if !self.keeps_inputs_free => match self.with_settings(changes) {
                Ok(model) => model,
                // Changes that do not fit most often mean another model, which is the news to give.
                Err(error) => {
                    let verified = certificate.verify(self.network(), &options.for_checker());
                    return Err(verified.err().map_or(error, Error::from));
                }
            },
            _ => self.clone(),
        };
        let verified = if is_control {
            let posed = Posed::new(&model, &ControlRequest::from_settings(&asked)?)?;
            certificate.verify_control(&posed.network, &posed.problem, &options.for_checker())?
        } else {
            certificate.verify(model.network(), &options.for_checker())?
        };
        Ok(CertificateVerdict {
            count: verified.count,
            is_list,
            is_control,
            settings: [model.settings, asked].concat(),
            same_digest: verified.same_digest,
            level: Grade::of(&verified.proof).level,
        })
    }
}

fn is_certificate(opening: &[u8]) -> bool {
    let mut start = Vec::new();
    plain_text(opening, opening).read_to_end(&mut start).is_ok()
        && bnfix_check::is_certificate(&start)
}
