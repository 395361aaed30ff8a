//! The exhaustive pass: trying every assignment of a feedback vertex set F.
//!
//! - **Claim:** the number of fixed points.
//! - **Trusts:** nothing. F is a hint, which is extended until it leaves no cycle.
//! - **Sound because** an assignment of F extends to exactly one state that meets the other rules. That state
//!   is a fixed point if it also meets the rules of F, and the filter. No signs and no theorem are needed.

mod program;
mod schedule;

use bnfix_network::{Network, VarId};

use crate::kernel::lanes::{LANES, Lanes};
use crate::kernel::{Proved, Subject, Total};
use crate::run::spread::spread;
use crate::{Error, Options, tuning};
use program::{Code, TRUE, register};
use schedule::{Schedule, Step};

/// The variables of F whose values differ from lane to lane.
const LANE_BITS: usize = LANES.ilog2() as usize;

/// [`count_exhaustively`], as a proof.
pub fn prove(
    network: &Network,
    fvs: &[VarId],
    options: &Options,
) -> Result<Option<Proved<Total>>, Error> {
    let proved = |count: u64| Proved::new(Total(count.into()), Subject::of(network));
    Ok(count_exhaustively(network, fvs, options)?.map(proved))
}

/// The number of fixed points of `network`, by trying every assignment of a feedback vertex set, unless
/// that would take over some seconds.
///
/// `fvs` is only a hint: if it misses a cycle, it is extended. Whether there is an answer depends on
/// the network and the hint alone.
///
/// # Errors
/// If stopped.
pub fn count_exhaustively(
    network: &Network,
    fvs: &[VarId],
    options: &Options,
) -> Result<Option<u64>, Error> {
    let most_guessed = LANE_BITS + tuning::EXHAUSTIVE_WORK.ilog2() as usize;
    let Some(schedule) = Schedule::new(network, fvs, most_guessed, tuning::EXHAUSTIVE_CHOICES)
    else {
        return Ok(None);
    };
    let (in_lanes, in_blocks) = schedule.guessed.split_at(LANE_BITS.min(schedule.guessed.len()));
    let sizes = || {
        schedule.steps.iter().map(|(Step::Set(_, code) | Step::Test(_, code))| code.choices.len())
    };
    let (blocks, cost) =
        (1u64 << in_blocks.len(), sizes().map(|size| size as u64 + 1).sum::<u64>());
    if blocks.saturating_mul(cost) > tuning::EXHAUSTIVE_WORK {
        return Ok(None);
    }

    let (per_job, steps) = (tuning::CHOICES_PER_JOB.div_ceil(cost), &schedule.steps);
    let (scratch, used) = (network.len() + 2, Lanes::of(|lane| lane >> in_lanes.len() == 0));
    let worker = || {
        let mut memory = vec![Lanes::NONE; scratch + sizes().max().unwrap_or(0)];
        memory[TRUE as usize] = Lanes::ALL;
        for (bit, &var) in in_lanes.iter().enumerate() {
            memory[register(var) as usize] = Lanes::of(|lane| lane >> bit & 1 == 1);
        }
        move |job: usize| {
            let (first, mut count) = (job as u64 * per_job, 0);
            for block in first..blocks.min(first + per_job) {
                for (bit, &var) in in_blocks.iter().enumerate() {
                    memory[register(var) as usize] =
                        if block >> bit & 1 == 1 { Lanes::ALL } else { Lanes::NONE };
                }
                count += fixed_lanes(steps, &mut memory, scratch, used).count();
            }
            options.stop.check().map(|()| count)
        }
    };
    let counts = spread(blocks.div_ceil(per_job) as usize, options.thread_count(), worker)?;
    Ok(Some(counts.into_iter().sum()))
}

/// Those of the `alive` lanes that pass every test.
#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn fixed_lanes(steps: &[Step], memory: &mut [Lanes], scratch: usize, mut alive: Lanes) -> Lanes {
    #[inline(always)]
    fn run(code: &Code, memory: &mut [Lanes], scratch: usize) -> Lanes {
        for (out, choice) in (scratch..).zip(&code.choices) {
            memory[out] = memory[choice.on as usize]
                .select(memory[choice.test as usize], memory[choice.off as usize]);
        }
        memory[code.result as usize]
    }
    for step in steps {
        match step {
            Step::Set(own, code) => memory[*own as usize] = run(code, memory, scratch),
            Step::Test(own, code) => {
                alive = alive.where_equal(run(code, memory, scratch), memory[*own as usize]);
                if alive.is_empty() {
                    break;
                }
            }
        }
    }
    alive
}
