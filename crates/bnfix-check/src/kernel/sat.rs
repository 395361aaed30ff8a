//! varisat, made stoppable.
//!
//! varisat has no interrupt, but it gives up, for good, when its proof writer fails. So a solver that
//! may search for long writes a proof, if only to nowhere, through a writer that watches the stop signal.
//! The bytes of that proof also measure work in a way that repeats from run to run.

use std::io::{self, Write};

use bnfix_network::{State, Stop};
use varisat::solver::SolverError;
use varisat::{CnfFormula, ExtendFormula, Lit, ProofFormat, Solver, Var};

use crate::Error;

/// varisat takes quadratic time over a long clause, so one with more literals is given to it in parts.
const LONGEST: usize = 1 << 10;

struct Watch<W> {
    target: W,
    stop: Stop,
    budget: u64,
}

impl<W: Write> Write for Watch<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.budget = self.budget.saturating_sub(bytes.len() as u64);
        if self.budget == 0 || self.stop.is_due() {
            return Err(io::Error::other(bnfix_network::Stopped));
        }
        self.target.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.target.flush()
    }
}

/// A solver that can be asked many questions.
pub(crate) struct Sat<'a> {
    solver: Solver<'a>,
    stop: Stop,
    variables: usize,
    spent: bool,
    /// A stored refutation has to refer to the clauses as they were given.
    is_verbatim: bool,
}

impl<'a> Sat<'a> {
    pub(crate) fn new(stop: &Stop) -> Self {
        Self::with_budget(stop, u64::MAX)
    }

    /// A solver that also answers [`Error::Stopped`] once its proof has taken `budget` bytes.
    pub(crate) fn with_budget(stop: &Stop, budget: u64) -> Self {
        // Only the native format allows assumptions, and clauses added after a solve.
        Self::writing(io::sink(), ProofFormat::Varisat, stop, budget)
    }

    /// A solver for a formula that needs next to no search. It heeds `stop` only before a solve, and is spared the proof.
    pub(crate) fn for_easy(stop: &Stop) -> Self {
        Self {
            solver: Solver::new(),
            stop: stop.clone(),
            variables: 0,
            spent: false,
            is_verbatim: false,
        }
    }

    fn writing(target: impl Write + 'a, format: ProofFormat, stop: &Stop, budget: u64) -> Self {
        let mut sat = Self { is_verbatim: format == ProofFormat::Drat, ..Self::for_easy(stop) };
        sat.solver.write_proof(Watch { target, stop: stop.clone(), budget }, format);
        sat
    }

    /// Adds `cnf` to an empty solver.
    pub(crate) fn load(&mut self, cnf: &CnfFormula) -> Result<(), Error> {
        for _ in 0..cnf.var_count() {
            self.new_var();
        }
        for (index, clause) in cnf.iter().enumerate() {
            if index % (1 << 16) == 0 {
                self.stop.check()?;
            }
            self.add_clause(clause);
        }
        Ok(())
    }

    /// Whether the clauses have a model in which `assumptions` hold.
    pub(crate) fn solve(&mut self, assumptions: &[Lit]) -> Result<bool, Error> {
        self.solver.assume(assumptions);
        self.run()
    }

    /// After a solve that found no model: some of its assumptions, with which there is none either.
    pub(crate) fn core(&self) -> Option<&[Lit]> {
        self.solver.failed_core()
    }

    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    fn run(&mut self) -> Result<bool, Error> {
        if self.spent || self.stop.is_due() {
            return Err(Error::Stopped);
        }
        self.solver.solve().map_err(|error| {
            self.spent = true;
            match error {
                SolverError::ProofIoError { cause } => {
                    cause.downcast::<bnfix_network::Stopped>().map_or_else(Error::Io, Error::from)
                }
                other => Error::Io(io::Error::other(other.to_string())),
            }
        })
    }

    /// The value of each variable, after a solve that found a model.
    pub(crate) fn model(&self) -> Vec<bool> {
        let mut values = vec![false; self.variables];
        for lit in self.solver.model().expect("the last solve found a model") {
            values[lit.index()] = lit.is_positive();
        }
        values
    }

    /// The first `width` values of the model.
    pub(crate) fn state(&self, width: usize) -> State {
        self.model().into_iter().take(width).collect()
    }
}

impl ExtendFormula for Sat<'_> {
    fn add_clause(&mut self, clause: &[Lit]) {
        if clause.len() <= LONGEST || self.is_verbatim {
            return self.solver.add_clause(clause);
        }
        // Each new literal implies its part of the clause, and one of them has to hold.
        let part = |literals: &[Lit]| {
            let part = self.new_lit();
            self.solver.add_clause(&[literals, &[!part]].concat());
            part
        };
        let parts: Vec<Lit> = clause.chunks(LONGEST / 8).map(part).collect();
        self.add_clause(&parts);
    }

    fn new_var(&mut self) -> Var {
        self.variables += 1;
        Var::from_index(self.variables - 1)
    }
}

/// Solves `cnf` once. Gives the first `width` values of a model, or else writes a refutation to
/// `drat` as text.
pub(crate) fn solve_once(
    cnf: &CnfFormula,
    width: usize,
    drat: Option<&mut dyn Write>,
    stop: &Stop,
) -> Result<Option<State>, Error> {
    let mut sat = match drat {
        Some(drat) => Sat::writing(drat, ProofFormat::Drat, stop, u64::MAX),
        None => Sat::writing(io::sink(), ProofFormat::BinaryDrat, stop, u64::MAX),
    };
    sat.load(cnf)?;
    Ok(sat.run()?.then(|| sat.state(width)))
}
