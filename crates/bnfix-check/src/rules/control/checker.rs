//! Taking rows and hints as they come.

use std::fmt;

use bnfix_network::{Network, VarId};

use super::cover::{Cover, Exclusions, Set};
use super::partial::is_counterexample;
use super::problem::{ControlProblem, Hold, Layout};
use super::questions::Questions;
use crate::kernel::{Listed, Proved, Subject};
use crate::{Disagreement, Error, Fault, Options};

/// Why no intervention is a solution if it includes some holds, and holds nothing against some values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hint {
    Counterexample,
    DeadEnd,
}

/// Checks the minimal solutions of a [`ControlProblem`], with the help of hints that it does not trust.
///
/// An intervention is given as rising holds of the problem. The checker holds a SAT solver, which cannot
/// move to another thread.
pub struct ControlChecker {
    pub(crate) network: Network,
    pub(crate) problem: ControlProblem,
    layout: Layout,
    options: Options,
    questions: Questions,
    /// For each variable and value, the positions of the holds that go against it.
    against: Vec<[Vec<usize>; 2]>,
    /// What contains a row; and that, or what a hint rules out.
    above_rows: Exclusions,
    settled: Exclusions,
    pub(crate) rows: u64,
    last_size: usize,
    /// Whether the rows of every size have been proved complete. No further row can then pass.
    is_complete: bool,
}

impl fmt::Debug for ControlChecker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ControlChecker").field("rows", &self.rows).finish_non_exhaustive()
    }
}

impl ControlChecker {
    /// A checker that has seen nothing yet.
    ///
    /// # Errors
    /// If the problem does not fit the network.
    pub fn new(
        network: &Network,
        problem: &ControlProblem,
        options: &Options,
    ) -> Result<Self, Error> {
        Self::with_layout(network.clone(), Layout::of(network), problem.clone(), options)
    }

    pub(crate) fn with_layout(
        network: Network,
        layout: Layout,
        problem: ControlProblem,
        options: &Options,
    ) -> Result<Self, Error> {
        problem.check(&network, &layout)?;
        let mut against = vec![[Vec::new(), Vec::new()]; network.len()];
        for (at, &hold) in problem.holds.iter().enumerate() {
            for (var, on) in layout.values(&[hold]) {
                against[var.index()][usize::from(!on)].push(at);
            }
        }
        let can_hold = |var: VarId, on: bool| !against[var.index()][usize::from(!on)].is_empty();
        Ok(Self {
            questions: Questions::new(&network, can_hold, &options.stop),
            network,
            problem,
            layout,
            options: options.clone(),
            against,
            above_rows: Exclusions::default(),
            settled: Exclusions::default(),
            rows: 0,
            last_size: 0,
            is_complete: false,
        })
    }

    /// Shows that `held` is a solution that contains no earlier row, and adds it. Rows come smallest first.
    ///
    /// # Errors
    /// If any of that is not so; if stopped.
    pub fn add_solution(&mut self, held: &[Hold]) -> Result<(), Error> {
        let (positions, none) = (self.positions(held)?, self.escapes(&[])?);
        if held.len() < self.last_size || held.len() > self.problem.max_size {
            return Err(self
                .fault(Fault::Proof, "a row is too large, or out of order", held)
                .into());
        } else if self.above_rows.any(&positions, none.len(), &mut |_| true) {
            return Err(self.fault(Fault::Repeated, "a row contains an earlier one", held).into());
        } else if let Some(objection) = self.objection(held)? {
            return Err(objection.into());
        }
        self.above_rows.add(&positions, &none);
        self.settled.add(&positions, &none);
        (self.rows, self.last_size) = (self.rows + 1, held.len());
        Ok(())
    }

    /// Shows that each intervention that includes `held`, and holds nothing against `kept`, leaves a
    /// fixed point without the phenotype. The values of both must imply the rules of `kept`, the filter
    /// and that lack, and leave no negative cycle among the nodes that they do not decide.
    ///
    /// # Errors
    /// If they do not, or if the problem asks only for some fixed point with the phenotype.
    pub fn add_counterexample(
        &mut self,
        held: &[Hold],
        kept: &[(VarId, bool)],
    ) -> Result<(), Error> {
        self.add_hint(Hint::Counterexample, held, kept)
    }

    /// Shows that no intervention that includes `held`, and holds nothing against `kept`, leaves a fixed
    /// point with the phenotype.
    ///
    /// # Errors
    /// If that is not so; if stopped.
    pub fn add_dead_end(&mut self, held: &[Hold], kept: &[(VarId, bool)]) -> Result<(), Error> {
        self.add_hint(Hint::DeadEnd, held, kept)
    }

    pub(crate) fn add_hint(
        &mut self,
        hint: Hint,
        held: &[Hold],
        kept: &[(VarId, bool)],
    ) -> Result<(), Error> {
        let (positions, escapes) = (self.positions(held)?, self.escapes(kept)?);
        let (phenotype, given) = (self.problem.phenotype, self.layout.values(held));
        let holds = match hint {
            Hint::Counterexample => {
                !self.problem.some && is_counterexample(&self.network, phenotype, given, kept)
            }
            Hint::DeadEnd => !self
                .questions
                .is_possible(given.chain([(phenotype, true)]), kept.iter().copied())?,
        };
        if !holds {
            return Err(self
                .fault(Fault::Proof, "the proof does not hold: a hint is wrong", held)
                .into());
        }
        self.settled.add(&positions, &escapes);
        Ok(())
    }

    /// Proves that the rows of up to `size` holds are just the minimal solutions of those sizes.
    ///
    /// # Errors
    /// With an intervention that contains no row and that no hint rules out; if stopped.
    pub fn prove_complete(&mut self, size: usize) -> Result<(), Error> {
        let (holds, max_size) = (&self.problem.holds, size.min(self.problem.max_size));
        let cover = Cover { exclusions: &self.settled, holds, words: self.words(), max_size };
        let Some(gap) = cover.find_gap(&self.options)? else {
            self.is_complete |= max_size == self.problem.max_size;
            return Ok(());
        };
        let held: Vec<Hold> = gap.into_iter().map(|at| holds[at]).collect();
        Err(match self.objection(&held)? {
            None => self.fault(Fault::Missing, "a solution is missing", &held),
            Some(_) => {
                self.fault(Fault::Proof, "the proof does not hold: it leaves a case open", &held)
            }
        }
        .into())
    }

    /// That the rows are all minimal solutions.
    #[doc(hidden)]
    pub fn conclude(&mut self) -> Result<Proved<Listed>, Error> {
        if !self.is_complete {
            self.prove_complete(self.problem.max_size)?;
        }
        Ok(Proved::new(Listed(self.rows), Subject::of(&self.network)))
    }

    /// Why `held` is no solution, if it is none.
    fn objection(&mut self, held: &[Hold]) -> Result<Option<Disagreement>, Error> {
        let mut is_held = vec![false; self.network.len()];
        for (var, _) in self.layout.values(held) {
            is_held[var.index()] = true;
        }
        let others = self.network.variables().filter(|var| !is_held[var.index()]);
        let kept: Vec<_> = others.flat_map(|var| [(var, false), (var, true)]).collect();
        let mut exists = |wanted| {
            let given = self.layout.values(held).chain([(self.problem.phenotype, wanted)]);
            self.questions.is_possible(given, kept.iter().copied())
        };
        Ok(if !exists(true)? {
            Some(self.fault(Fault::Solution, "no fixed point has the phenotype", held))
        } else if !self.problem.some && exists(false)? {
            let fault = self.fault(Fault::Solution, "a fixed point lacks the phenotype", held);
            Some(fault.at(&self.network, self.questions.state().view()))
        } else {
            None
        })
    }

    fn fault(&self, fault: Fault, reason: &str, held: &[Hold]) -> Disagreement {
        Disagreement::new(fault, reason).detail("intervention", &self.layout.show(held))
    }

    fn words(&self) -> usize {
        self.problem.holds.len().div_ceil(64).max(1)
    }

    fn positions(&self, held: &[Hold]) -> Result<Vec<usize>, Error> {
        let found = held.iter().map(|hold| self.problem.holds.binary_search(hold).ok());
        let is_intervention = held.len() <= self.problem.max_size
            && held.is_sorted_by(|earlier, later| earlier.0 < later.0);
        let positions = found.collect::<Option<_>>().filter(|_| is_intervention);
        positions.ok_or_else(|| Error::bad_proof("it names an intervention that is not allowed"))
    }

    fn escapes(&self, kept: &[(VarId, bool)]) -> Result<Set, Error> {
        let mut escapes = vec![0; self.words()];
        for &(var, value) in kept {
            let against = self.against.get(var.index());
            let against = against.ok_or_else(|| Error::bad_proof("it names no variable"))?;
            for at in &against[usize::from(value)] {
                escapes[at / 64] |= 1 << (at % 64);
            }
        }
        Ok(escapes)
    }
}
