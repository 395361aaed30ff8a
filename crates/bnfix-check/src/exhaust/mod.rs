//! Counting by trying every assignment of a feedback vertex set F.
//!
//! Outside F the rules have no cycle, so an assignment of F extends to exactly one state that meets
//! them. That state is a fixed point if it also meets the rules of F, and the filter. This needs no
//! signs and no theorem about positive cycles, and the checker sees to it that F has no cycle left.

mod program;
mod schedule;

use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

use bnfix_network::{Network, VarId};

use crate::lanes::{LANES, Lanes};
use crate::{Error, Options, tuning};
use program::{Code, TRUE, register};
use schedule::{Schedule, Step};

/// The variables of F whose values differ from lane to lane.
const LANE_BITS: usize = LANES.ilog2() as usize;

/// The number of fixed points of `network`, unless its feedback vertex set is too large for that to
/// take under some seconds.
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

    let (next, per_job) = (AtomicU64::new(0), tuning::CHOICES_PER_JOB.div_ceil(cost));
    let work = || -> Result<u64, Error> {
        let scratch = network.len() + 2;
        let mut memory = vec![Lanes::NONE; scratch + sizes().max().unwrap_or(0)];
        memory[TRUE as usize] = Lanes::ALL;
        for (bit, &var) in in_lanes.iter().enumerate() {
            memory[register(var) as usize] = Lanes::of(|lane| lane >> bit & 1 == 1);
        }
        let (used, mut count) = (Lanes::of(|lane| lane >> in_lanes.len() == 0), 0);
        loop {
            options.stop.check()?;
            let first = next.fetch_add(per_job, Ordering::Relaxed);
            if first >= blocks {
                return Ok(count);
            }
            for block in first..blocks.min(first + per_job) {
                for (bit, &var) in in_blocks.iter().enumerate() {
                    memory[register(var) as usize] =
                        if block >> bit & 1 == 1 { Lanes::ALL } else { Lanes::NONE };
                }
                count += fixed_lanes(&schedule.steps, &mut memory, scratch, used).count();
            }
        }
    };
    let helpers = (options.thread_count() as u64).min(blocks.div_ceil(per_job)) - 1;
    thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        let start = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
        let helpers: Vec<_> = (0..helpers).filter_map(start).collect();
        let mut count = work()?;
        for helper in helpers {
            count += helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        }
        Ok(Some(count))
    })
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
