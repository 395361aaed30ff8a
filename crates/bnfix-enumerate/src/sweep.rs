//! The paper's FixedPoint algorithm, with one assignment of P in each lane of a vector.
//!
//! P falls into three parts. The last nine variables differ from lane to lane of a *block*. The few
//! before them number the blocks of a *chunk*, which is one job for a thread. The first ones, if any
//! are left, are branched on with propagation, and only the chunks that survive are swept.

use std::array::from_fn;
use std::ops::ControlFlow;

use bnfix_circuit::{Circuit, LANES, Program, Step, Tabled, WORDS, lanes_to_rows, lanes_where};
use bnfix_network::{Network, State, States, Stop, Stopped, VarId};
use bnfix_pfvs::Plan;
use bnfix_work::in_order;

use crate::branch::Branches;
use crate::run::{End, Error, Options, Sink, check_plan, deliver};
use crate::schedule::early_steps;
use crate::tuning;

/// Lists the fixed points by sweeping every assignment of P, in the same order as [`crate::basic()`].
///
/// # Errors
/// If the run is stopped, the plan has another number of variables, or P has more than 127.
pub fn sweep(
    network: &Network,
    plan: &Plan,
    options: &Options,
    sink: Sink<'_>,
) -> Result<End, Error> {
    check_plan(network, plan)?;
    if plan.pfvs().len() >= u128::BITS as usize {
        return Err(Error::TooManyAssignments(plan.pfvs().len()));
    }
    let tabled = Tabled::new(network, tuning::TABLE_REGULATORS, &options.stop)?;
    let sweeper = Sweeper::new(&tabled, plan, &options.stop);
    match options.bit_sliced {
        true => sweeper.run::<WORDS>(LANES.ilog2() as usize, options.threads, sink),
        false => sweeper.run::<1>(0, options.threads, sink),
    }
}

struct Sweeper<'a> {
    tabled: &'a Tabled,
    pfvs: &'a [VarId],
    /// F − P.
    negative: &'a [VarId],
    /// Tests what can be tested before F − P has settled.
    early: Program,
    /// Updates the other variables outside F, which are acyclic.
    acyclic: Program,
    /// Updates F − P.
    feedback: Program,
    /// Tests the other rules of P, and the filter.
    closing: Program,
    stop: &'a Stop,
}

impl<'a> Sweeper<'a> {
    fn new(tabled: &'a Tabled, plan: &'a Plan, stop: &'a Stop) -> Self {
        let (pfvs, rest) = (plan.pfvs(), &plan.order()[plan.pfvs().len()..]);
        let (acyclic, negative) = rest.split_at(tabled.rules.width() - plan.fvs().len());
        let early = if pfvs.len() >= tuning::EARLY_TEST_VARIABLES {
            early_steps(tabled, plan)
        } else {
            Vec::new()
        };
        let mut is_early = vec![false; tabled.rules.width()];
        for step in &early {
            if let Step::Update(var) | Step::Test(var) = step {
                is_early[var.index()] = true;
            }
        }
        let late = |all: &'a [VarId]| all.iter().copied().filter(|var| !is_early[var.index()]);
        Self {
            tabled,
            pfvs,
            negative,
            early: Program::new(tabled, early),
            acyclic: Program::new(tabled, late(acyclic).map(Step::Update)),
            feedback: Program::new(tabled, negative.iter().copied().map(Step::Update)),
            closing: Program::new(tabled, late(pfvs).map(Step::Test).chain([Step::Filter])),
            stop,
        }
    }

    /// Sweeps blocks of up to `2^lane_bits` assignments.
    fn run<const W: usize>(
        &self,
        lane_bits: usize,
        threads: usize,
        sink: Sink<'_>,
    ) -> Result<End, Error> {
        let programs = [&self.early, &self.acyclic, &self.feedback, &self.closing];
        let cost: usize = programs.iter().map(|program| program.cost()).sum();
        let chunk_bits =
            (tuning::CHUNK_GATES / cost).clamp(1, tuning::CHUNK_BLOCKS).ilog2() as usize;
        let (in_blocks, in_lanes) = self.pfvs.split_at(self.pfvs.len().saturating_sub(lane_bits));
        let (branched, in_chunk) = in_blocks.split_at(in_blocks.len().saturating_sub(chunk_bits));
        let (width, used) =
            (self.tabled.rules.width(), lanes_where(|lane| lane >> in_lanes.len() == 0));

        let mut sweep = |chunks: &[u128]| {
            let worker = || {
                let mut memory = Program::memory::<W>(&programs);
                for (bit, var) in in_lanes.iter().rev().enumerate() {
                    memory[var.index()] = lanes_where(|lane| lane >> bit & 1 == 1);
                }
                move |job: u128| {
                    self.stop.check()?;
                    let mut points = States::new(width);
                    hold(branched, chunks[job as usize], &mut memory);
                    for block in 0..1 << in_chunk.len() {
                        hold(in_chunk, block, &mut memory);
                        let fixed = self.fixed_lanes(&mut memory, used)?;
                        collect(&memory[..width], fixed, &mut points);
                    }
                    Ok::<_, Stopped>(points)
                }
            };
            in_order(chunks.len() as u128, threads, worker, |points| match points {
                Ok(mut points) => deliver(&mut points, sink).map_break(|()| Ok(End::Broken)),
                Err(Stopped) => ControlFlow::Break(Err(Error::Stopped)),
            })
        };
        if branched.is_empty() {
            return sweep(&[0]).break_value().unwrap_or(Ok(End::Exhausted));
        }
        let circuit = Circuit::new(&self.tabled.rules);
        let mut branches = Branches::new(&circuit, branched);
        while let Some(chunks) =
            branches.next_batch(tuning::BRANCH_WORK.div_ceil(circuit.node_count()))
        {
            self.stop.check()?;
            if let ControlFlow::Break(end) = sweep(&chunks) {
                return end;
            }
        }
        Ok(End::Exhausted)
    }

    /// Sweeps one block, and returns those of the `used` lanes that hold a fixed point.
    ///
    /// The start state does not matter. A lane with a fixed point settles one more variable of
    /// F − P in each sweep, and a sweep that changes none of them leaves all rules outside P met.
    fn fixed_lanes<const W: usize>(
        &self,
        memory: &mut [[u64; W]],
        used: [u64; W],
    ) -> Result<[u64; W], Stopped> {
        let used = self.early.survivors(memory, used);
        if used == [0; W] {
            return Ok(used);
        }
        let mut moving = [0; W];
        for sweep in 0..=self.negative.len() {
            self.acyclic.update(memory);
            moving = self.feedback.update(memory);
            if (0..W).all(|i| moving[i] & used[i] == 0) {
                break;
            }
            if sweep % 64 == 63 {
                self.stop.check()?;
            }
        }
        Ok(self.closing.survivors(memory, from_fn(|i| used[i] & !moving[i])))
    }
}

/// Gives `variables` the binary digits of `number` in every lane, the last one the lowest.
fn hold<const W: usize>(variables: &[VarId], number: u128, memory: &mut [[u64; W]]) {
    for (bit, var) in variables.iter().rev().enumerate() {
        memory[var.index()] = [((number >> bit) as u64 & 1).wrapping_neg(); W];
    }
}

/// Appends the states in the `chosen` lanes of `variables`.
fn collect<const W: usize>(variables: &[[u64; W]], chosen: [u64; W], points: &mut States) {
    if chosen == [0; W] {
        return;
    }
    let is_chosen = |lane: usize| chosen[lane / 64] >> (lane % 64) & 1 == 1;
    if W == WORDS
        && chosen.iter().map(|word| word.count_ones()).sum::<u32>() >= tuning::LANES_TO_TRANSPOSE
    {
        let mut all = States::new(variables.len());
        lanes_to_rows(variables.as_flattened().as_chunks().0, LANES, &mut all);
        let chosen = all.iter().enumerate().filter(|&(lane, _)| is_chosen(lane));
        return chosen.for_each(|(_, row)| points.push(row));
    }
    for (word, mut lanes) in chosen.into_iter().enumerate() {
        while lanes != 0 {
            let bit = lanes.trailing_zeros();
            lanes &= lanes - 1;
            let pack = |group: &[[u64; W]]| {
                group.iter().rev().fold(0, |packed, value| packed << 1 | value[word] >> bit & 1)
            };
            match variables {
                [] => points.push(State::zeros(0).view()),
                _ => points.extend_from_words(&variables.chunks(64).map(pack).collect::<Vec<_>>()),
            }
        }
    }
}
