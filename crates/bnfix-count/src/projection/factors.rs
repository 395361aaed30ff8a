//! BDDs whose conjunction is the problem, in an order that is improved as they grow.

use std::collections::BTreeSet;

use bnfix_circuit::{Bdd, Levels, Manager};
use bnfix_network::VarId;
use bnfix_proof::Stage;

use crate::{Error, Options, tuning};

pub(super) struct Factor {
    pub(super) function: Bdd,
    pub(super) size: usize,
    pub(super) support: Vec<VarId>,
}

pub(super) struct Factors<'a> {
    pub(super) manager: Manager,
    /// The last is the present one. An order lacks the variables that no function has any more.
    pub(super) stages: Vec<Stage>,
    /// For each variable of that order, its level.
    levels: Vec<u32>,
    /// A factor that was taken leaves its place empty.
    pub(super) all: Vec<Option<Factor>>,
    /// For each variable, the places of the factors that have it.
    pub(super) holders: Vec<BTreeSet<usize>>,
    /// The operands of the operation in hand, which survive a change of order.
    pub(super) stack: Vec<Bdd>,
    /// The nodes of all factors, and the number at which they are next sifted.
    size: usize,
    sift_at: usize,
    pub(super) options: &'a Options,
}

impl<'a> Factors<'a> {
    /// No factor yet. Until [`Self::tidy`] is first called, every variable of `order` keeps its level.
    pub(super) fn new(width: usize, order: Vec<VarId>, options: &'a Options) -> Self {
        let first_sift = tuning::FIRST_SIFT.max(tuning::FIRST_SIFT_PER_VARIABLE * order.len());
        let mut factors = Self {
            manager: Manager::new(),
            stages: vec![(order, Vec::new())],
            levels: vec![0; width],
            all: Vec::new(),
            holders: vec![BTreeSet::new(); width],
            stack: Vec::new(),
            size: 0,
            sift_at: if options.forced.is_some() { 0 } else { first_sift },
            options,
        };
        factors.number_levels();
        factors
    }

    pub(super) fn order(&self) -> &[VarId] {
        &self.stages[self.stages.len() - 1].0
    }

    pub(super) fn variable(&mut self, var: VarId) -> Bdd {
        self.manager.variable(VarId::new(self.levels[var.index()] as usize))
    }

    /// Adds `function` as a factor, and returns its place unless it is the constant 1.
    pub(super) fn push(&mut self, function: Bdd) -> Option<usize> {
        if function == Bdd::TRUE {
            return None;
        }
        let (size, levels) = self.manager.measure(function);
        let support: Vec<VarId> =
            levels.iter().map(|&level| self.order()[level as usize]).collect();
        support.iter().for_each(|var| _ = self.holders[var.index()].insert(self.all.len()));
        self.size += size;
        self.all.push(Some(Factor { function, size, support }));
        Some(self.all.len() - 1)
    }

    pub(super) fn get(&self, place: usize) -> &Factor {
        self.all[place].as_ref().expect("the factor has not been taken")
    }

    /// The first and the last level of a factor.
    pub(super) fn span(&self, place: usize) -> [Option<u32>; 2] {
        let levels = self.get(place).support.iter().map(|var| self.levels[var.index()]);
        [levels.clone().min(), levels.max()]
    }

    pub(super) fn take(&mut self, place: usize) -> Factor {
        let factor = self.all[place].take().expect("the factor has not been taken");
        factor.support.iter().for_each(|var| _ = self.holders[var.index()].remove(&place));
        self.size -= factor.size;
        factor
    }

    /// Runs `operation` with no change of order, for as long as it takes and the memory lasts.
    pub(super) fn persist<T>(
        &mut self,
        mut operation: impl FnMut(&mut Manager) -> Option<T>,
    ) -> Result<T, Error> {
        loop {
            if let Some(result) = self.attempt(&mut operation)? {
                return Ok(result);
            }
        }
    }

    /// Replaces the two top functions of the stack by their conjunction, with `hidden` quantified away.
    pub(super) fn join(&mut self, hidden: &[VarId]) -> Result<(), Error> {
        // The steps so far, and those after which another order is sought.
        let (mut steps, mut patience) = (0, tuning::STEPS_PER_NODE * self.sift_at);
        self.manager.forget();
        loop {
            let is_there =
                |&&var: &&VarId| self.order().get(self.levels[var.index()] as usize) == Some(&var);
            let mut levels: Vec<u32> =
                hidden.iter().filter(is_there).map(|var| self.levels[var.index()]).collect();
            levels.sort_unstable();
            let [.., left, right] = self.stack[..] else { unreachable!("the caller gives two") };
            if let Some(joined) =
                self.attempt(|manager| manager.and_exists(left, right, &levels))?
            {
                self.stack.truncate(self.stack.len() - 2);
                self.stack.push(joined);
                return Ok(());
            }
            steps += tuning::POLL_STEPS;
            if steps > patience {
                self.rebuild(true)?;
                (steps, patience) = (0, patience.max(steps).saturating_mul(8));
            }
        }
    }

    /// Sifts if the factors have grown much, and else drops the unused nodes if they are many.
    pub(super) fn tidy(&mut self) -> Result<(), Error> {
        self.options.stop.check()?;
        if self.size > self.sift_at {
            self.rebuild(true)
        } else if self.manager.node_count() > tuning::GARBAGE_NODES + 4 * self.size {
            self.rebuild(false)
        } else {
            Ok(())
        }
    }

    fn attempt<T>(
        &mut self,
        operation: impl FnOnce(&mut Manager) -> Option<T>,
    ) -> Result<Option<T>, Error> {
        // An operation keeps nothing until it has been down to the last level.
        self.manager.resume(tuning::POLL_STEPS.max(4 * self.order().len()));
        let result = operation(&mut self.manager);
        if result.is_none() {
            self.options.stop.check()?;
        }
        if self.manager.bytes() > self.options.max_memory { Err(Error::Memory) } else { Ok(result) }
    }

    fn rebuild(&mut self, sifts: bool) -> Result<(), Error> {
        let functions = self.all.iter().flatten().map(|factor| factor.function);
        let mut levels = Levels::new(
            &self.manager,
            &functions.chain(self.stack.iter().copied()).collect::<Vec<_>>(),
        );
        if sifts {
            levels.sift(tuning::SIFT_WORK_PER_NODE * levels.size(), &self.options.stop)?;
        }
        let (manager, roots, old_levels) = levels.into_manager();
        let (mut roots, order) =
            (roots.into_iter(), old_levels.iter().map(|&old| self.order()[old as usize]).collect());
        self.manager = manager;
        for (factor, function) in self.all.iter_mut().flatten().zip(&mut roots) {
            self.size -= factor.size;
            (factor.function, factor.size) = (function, self.manager.measure(function).0);
            self.size += factor.size;
        }
        self.stack = roots.collect();
        if sifts && self.options.forced.is_none() {
            let size = self.manager.node_count().max(self.size);
            self.sift_at = self.sift_at.max(tuning::SIFT_GROWTH * size);
        }
        self.stages.push((order, Vec::new()));
        self.number_levels();
        Ok(())
    }

    fn number_levels(&mut self) {
        let order = &self.stages[self.stages.len() - 1].0;
        (0..).zip(order).for_each(|(level, var)| self.levels[var.index()] = level);
    }
}
