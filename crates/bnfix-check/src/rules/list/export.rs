//! A list's completeness as standard files, for proof checkers that know nothing of networks.

use std::io::{BufWriter, Write};

use varisat::ExtendFormula;
use varisat::dimacs::write_dimacs;

use super::ListChecker;
use crate::kernel::{cnf, sat, show_name};
use crate::{Disagreement, Error};

impl ListChecker {
    /// Writes to `dimacs` a formula whose models are the fixed points missing from the list so far,
    /// and to `drat` a proof that it has none.
    ///
    /// The formula is the network and then one plain clause per point, so that a reader can audit
    /// it. It is solved in one piece, in memory that grows with the list.
    ///
    /// # Errors
    /// With a missing point; if stopped; if a file fails. What was written is then of no use.
    pub fn export_refutation(
        &mut self,
        dimacs: impl Write,
        mut drat: impl Write,
    ) -> Result<(), Error> {
        let (network, stop) = (&self.network, &self.options.stop);
        let mut formula = cnf::fixed_points(network);
        for block in self.store.blocks() {
            stop.check()?;
            for point in block?.iter() {
                formula.add_clause(&cnf::exclusion(point, None));
            }
        }
        if let Some(state) = sat::solve_once(&formula, network.len(), Some(&mut drat), stop)? {
            return Err(Disagreement::missing(network, state.view()).into());
        }
        // varisat leaves out the empty clause when the conflict shows while it loads the formula.
        drat.write_all(b"0\n")?;
        drat.flush()?;

        let mut dimacs = BufWriter::new(dimacs);
        writeln!(dimacs, "c The last {} clauses exclude one listed point each.", self.store.len())?;
        for var in network.variables() {
            writeln!(dimacs, "c variable {} {}", var.index() + 1, show_name(network.name(var)))?;
        }
        write_dimacs(&mut dimacs, &formula)?;
        Ok(dimacs.flush()?)
    }
}
