//! Writing a network for other tools. Every refusal comes before the first byte.

mod cnf;
mod error;
mod formula;
mod names;
mod sbml;
mod steps;
mod text;

use std::io::{BufWriter, Write};

use bnfix_network::{Expr, Network};

use crate::Target;
pub use error::WriteError;
pub use names::Renaming;
pub use text::rule_given;

/// Writes `network` as `target` with the same fixed points, and returns the names that had to change.
///
/// SBML keeps levels. The other formats get one Boolean variable for each level above 0. Their rules
/// move a species by one level at a time, so that all but CNF also keep the transitions.
///
/// # Errors
/// If the output fails, or `target` cannot hold the network. In the second case nothing is written.
pub fn write(
    network: &Network,
    target: Target,
    out: impl Write,
) -> Result<Vec<Renaming>, WriteError> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    let network = match target {
        Target::Cnf | Target::Sbml => formula::without_constants(network),
        _ => formula::without_constants(&steps::in_unit_steps(network)),
    };
    let renamings = match target {
        Target::Cnf => cnf::write(&network, &mut out).map(|()| Vec::new())?,
        _ if network.filter() != Expr::TRUE => Err(WriteError::Filter(target))?,
        _ if network.is_empty() => Err(WriteError::Empty(target))?,
        Target::Sbml => sbml::write(&network, &mut out)?,
        Target::Bnet | Target::Aeon | Target::BooleanNet => {
            text::write(&network, target, &mut out)?
        }
    };
    out.flush()?;
    Ok(renamings)
}
