//! A hitting-set tree, one size at a time.
//!
//! A node is an intervention that some nogood rules out. A solution that contains it must also contain
//! a hold that escapes the nogood, so those holds are the only branches. A later branch leaves out the
//! holds of the earlier ones, so no intervention comes twice. A solution is a nogood with no escape.
//!
//! Invariant: once a size is finished, a nogood rules out every intervention of up to that size. So
//! only the leaves need the solver, and a leaf that is a solution contains no smaller one.
//!
//! # References
//!
//! - Reiter, *A theory of diagnosis from first principles* (1987).

use std::ops::ControlFlow;

use bnfix_network::{Network, Stop};

use crate::justify::Justifier;
use crate::nogoods::Nogoods;
use crate::oracle::{Oracle, Relaxed};
use crate::problem::{Error, Hold, Nogood, Options, Problem, Step, values};
use crate::tuning;

/// Tells `sink` each minimal solution, and why nothing else is one, until it breaks.
///
/// # Errors
/// If stopped, if out of memory, or if the problem does not fit the network.
pub fn control(
    network: &Network,
    problem: &Problem,
    options: &Options,
    sink: &mut dyn FnMut(Step<'_>) -> ControlFlow<()>,
) -> Result<(), Error> {
    problem.check(network)?;
    let mut setters = vec![[Vec::new(), Vec::new()]; network.len()];
    for (at, &hold) in (0..).zip(&problem.holds) {
        values(network, hold).for_each(|(var, on)| setters[var.index()][usize::from(on)].push(at));
    }
    let can_hold: Vec<[bool; 2]> =
        setters.iter().map(|both| both.each_ref().map(|holds| !holds.is_empty())).collect();
    let relaxed = Relaxed::new(network, &can_hold, &options.stop)?;
    let words = problem.holds.len() / 64 + 1;
    let mut tree = Tree {
        problem,
        stop: &options.stop,
        max_memory: options.max_memory,
        oracle: Oracle::new(network, problem, &relaxed),
        justifier: Justifier::new(network, &can_hold),
        setters,
        nogoods: Nogoods::new(words),
        words,
        chosen: Vec::new(),
        solutions: Vec::new(),
        nodes: 0,
        sink,
    };
    for size in 0..=problem.max_size {
        if let ControlFlow::Break(end) = tree.grow(size, vec![u64::MAX; words]) {
            return end;
        }
        let mut solutions = std::mem::take(&mut tree.solutions);
        solutions.sort_unstable();
        if (tree.sink)(Step::Solutions(size, &solutions)).is_break() {
            break;
        }
    }
    Ok(())
}

/// A search ends early with an error, or without one if the sink has had enough.
type Flow = ControlFlow<Result<(), Error>>;

struct Tree<'a> {
    problem: &'a Problem,
    stop: &'a Stop,
    max_memory: usize,
    oracle: Oracle<'a>,
    justifier: Justifier<'a>,
    /// For each variable and value, the holds that set it so.
    setters: Vec<[Vec<u32>; 2]>,
    nogoods: Nogoods,
    words: usize,
    /// The holds of the current node, rising.
    chosen: Vec<u32>,
    solutions: Vec<Vec<Hold>>,
    nodes: u64,
    sink: &'a mut dyn FnMut(Step<'_>) -> ControlFlow<()>,
}

impl Tree<'_> {
    /// Settles every intervention that adds `more` of the `allowed` holds to the current one.
    fn grow(&mut self, more: usize, mut allowed: Vec<u64>) -> Flow {
        if more == 0 {
            return self.settle();
        }
        let holds = &self.problem.holds;
        for hold in members(&self.branches(more, &allowed)) {
            let place = self.chosen.partition_point(|&other| other < hold);
            self.chosen.insert(place, hold);
            remove(&mut allowed, hold);
            let mut rest = Vec::new();
            if more > 1 {
                rest.clone_from(&allowed);
                let species = holds[hold as usize].0;
                let levels = holds.partition_point(|one| one.0 < species)
                    ..holds.partition_point(|one| one.0 <= species);
                levels.for_each(|level| remove(&mut rest, level as u32));
            }
            self.grow(more - 1, rest)?;
            self.chosen.remove(place);
        }
        self.poll()
    }

    /// The allowed escapes of the nogood that has fewest. A last hold must escape all nogoods at once.
    fn branches(&self, more: usize, allowed: &[u64]) -> Vec<u64> {
        let (mut branches, mut fewest) = (allowed.to_vec(), u32::MAX);
        let _ = self.nogoods.against(&self.chosen, &mut |escapes| {
            let among = if more == 1 { &branches } else { allowed };
            let len = among.iter().zip(escapes).map(|(a, b)| (a & b).count_ones()).sum();
            if len < fewest {
                fewest = len;
                if more > 1 {
                    branches.copy_from_slice(allowed);
                }
                branches.iter_mut().zip(escapes).for_each(|(word, escapes)| *word &= escapes);
            }
            if fewest == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        debug_assert_ne!(fewest, u32::MAX, "the smaller sizes are finished");
        branches
    }

    /// Finds a nogood against the current intervention, which may be that it is a solution.
    fn settle(&mut self) -> Flow {
        if self.nogoods.against(&self.chosen, &mut |_| ControlFlow::Break(())).is_break() {
            return self.poll();
        }
        let held: Vec<Hold> =
            self.chosen.iter().map(|&at| self.problem.holds[at as usize]).collect();
        let (nogood, flow) = if !self.exists(&held, true)? {
            let nogood = self.oracle.dead_end(&held);
            let flow = (self.sink)(Step::DeadEnd(&nogood));
            (nogood, flow)
        } else if !self.problem.some && self.exists(&held, false)? {
            let point = self.oracle.point();
            let nogood = self.justifier.nogood(&held, point.view(), self.problem.phenotype);
            let flow = (self.sink)(Step::Counterexample(&nogood));
            (nogood, flow)
        } else {
            self.solutions.push(held.clone());
            (Nogood { held, kept: Vec::new() }, ControlFlow::Continue(()))
        };
        flow.map_break(Ok)?;
        self.learn(&nogood)
    }

    fn exists(&mut self, held: &[Hold], wanted: bool) -> ControlFlow<Result<(), Error>, bool> {
        match self.oracle.exists(held, wanted, self.stop) {
            Ok(exists) => ControlFlow::Continue(exists),
            Err(stopped) => ControlFlow::Break(Err(stopped.into())),
        }
    }

    fn learn(&mut self, nogood: &Nogood) -> Flow {
        let mut escapes = vec![0; self.words];
        for &(var, value) in &nogood.kept {
            for &hold in &self.setters[var.index()][usize::from(!value)] {
                escapes[hold as usize / 64] |= 1 << (hold % 64);
            }
        }
        let position = |hold| self.problem.holds.partition_point(|other| other < hold) as u32;
        self.nogoods.insert(nogood.held.iter().map(position), &escapes);
        if self.nogoods.bytes() > self.max_memory {
            return ControlFlow::Break(Err(Error::Memory));
        }
        ControlFlow::Continue(())
    }

    fn poll(&mut self) -> Flow {
        self.nodes += 1;
        if self.nodes.is_multiple_of(tuning::POLL_NODES) && self.stop.is_due() {
            return ControlFlow::Break(Err(Error::Stopped));
        }
        ControlFlow::Continue(())
    }
}

fn remove(set: &mut [u64], hold: u32) {
    set[hold as usize / 64] &= !(1 << (hold % 64));
}

fn members(set: &[u64]) -> impl Iterator<Item = u32> {
    (0..).step_by(64).zip(set).flat_map(|(first, &word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(move |rest| first + rest.trailing_zeros())
    })
}
