//! The paper's FixedPoint algorithm, with one assignment of P in each lane of a vector.

use std::array::from_fn;
use std::ops::ControlFlow;

use bnfix_circuit::{LANES, Program, Rules, WORDS};
use bnfix_network::{Network, State, States, Stop, Stopped, VarId};
use bnfix_pfvs::Plan;
use bnfix_work::in_order;

use crate::run::{End, Error, Options, Sink, check_plan, deliver};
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
    let sweeper =
        Sweeper::new(&Rules::with_same_functions(network, &options.stop)?, plan, &options.stop);
    match options.bit_sliced {
        true => sweeper.run::<WORDS>(LANES.ilog2() as usize, options.threads, sink),
        false => sweeper.run::<1>(0, options.threads, sink),
    }
}

struct Sweeper<'a> {
    width: usize,
    /// P, the variable that changes fastest first.
    counter: Vec<VarId>,
    /// F − P.
    negative: &'a [VarId],
    /// Updates the variables outside F, which are acyclic.
    acyclic: Program,
    /// Updates F − P.
    feedback: Program,
    /// Checks the rules of P, and the filter.
    closing: Program,
    stop: &'a Stop,
}

impl<'a> Sweeper<'a> {
    fn new(rules: &Rules, plan: &'a Plan, stop: &'a Stop) -> Self {
        let rest = &plan.order()[plan.pfvs().len()..];
        let (acyclic, negative) = rest.split_at(rules.width() - plan.fvs().len());
        Self {
            width: rules.width(),
            counter: plan.pfvs().iter().rev().copied().collect(),
            negative,
            acyclic: Program::new(rules, acyclic.iter().copied()),
            feedback: Program::new(rules, negative.iter().copied()),
            closing: Program::checking(rules, plan.pfvs()),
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
        let (in_lanes, in_blocks) = self.counter.split_at(lane_bits.min(self.counter.len()));
        let blocks = 1u128 << in_blocks.len();
        let cost = self.acyclic.cost() + self.feedback.cost() + self.closing.cost();
        let per_chunk = (tuning::CHUNK_GATES / cost).clamp(1, tuning::CHUNK_BLOCKS) as u128;
        let used = lanes_where(|lane| lane >> in_lanes.len() == 0);
        let worker = || {
            let mut memory = Program::memory::<W>(&[&self.acyclic, &self.feedback, &self.closing]);
            for (bit, var) in in_lanes.iter().enumerate() {
                memory[var.index()] = lanes_where(|lane| lane >> bit & 1 == 1);
            }
            move |chunk: u128| {
                self.stop.check()?;
                let mut points = States::new(self.width);
                for block in chunk * per_chunk..blocks.min((chunk + 1) * per_chunk) {
                    for (bit, var) in in_blocks.iter().enumerate() {
                        memory[var.index()] = [((block >> bit) as u64 & 1).wrapping_neg(); W];
                    }
                    let fixed = self.settle(&mut memory, used)?;
                    collect(&memory[..self.width], fixed, &mut points);
                }
                Ok::<_, Stopped>(points)
            }
        };
        let flow = in_order(blocks.div_ceil(per_chunk), threads, worker, |points| match points {
            Ok(mut points) => deliver(&mut points, sink).map_break(|()| Ok(End::Broken)),
            Err(Stopped) => ControlFlow::Break(Err(Error::Stopped)),
        });
        flow.break_value().unwrap_or(Ok(End::Exhausted))
    }

    /// Sweeps one block, and returns those of the `used` lanes that hold a fixed point.
    ///
    /// The start state does not matter. A lane with a fixed point settles one more variable of
    /// F − P in each sweep, and a sweep that changes none of them leaves all rules outside P met.
    fn settle<const W: usize>(
        &self,
        memory: &mut [[u64; W]],
        used: [u64; W],
    ) -> Result<[u64; W], Stopped> {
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
        let broken = self.closing.mismatches(memory);
        Ok(from_fn(|i| used[i] & !moving[i] & !broken[i]))
    }
}

fn lanes_where<const W: usize>(holds: impl Fn(usize) -> bool) -> [u64; W] {
    from_fn(|word| (0..64).map(|bit| u64::from(holds(64 * word + bit)) << bit).sum())
}

/// Appends the states in the `chosen` lanes of `variables`.
fn collect<const W: usize>(variables: &[[u64; W]], chosen: [u64; W], points: &mut States) {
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
