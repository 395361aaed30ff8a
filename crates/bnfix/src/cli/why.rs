//! Saying why there is no fixed point.

use bnfix::{Error, Model};

use crate::cli::session::Session;

#[derive(Debug, clap::Args)]
pub struct WhyArgs {
    /// If there is no fixed point, say why, however long that takes [default: on a terminal, if quick]
    #[arg(long)]
    pub why: bool,
}

impl WhyArgs {
    /// For a model that was found to have no fixed point.
    pub fn answer(&self, model: &Model, session: &Session) -> Result<(), Error> {
        let reason = match self.why {
            true => model.why(&session.options)?,
            false if session.on_terminal() => {
                session.if_quick(|options| model.why(options)).flatten()
            }
            false => None,
        };
        reason.into_iter().for_each(|reason| session.console.say(&format!("why: {reason}")));
        Ok(())
    }
}
