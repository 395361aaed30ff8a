//! The pass down a decision graph, and the memory that its counts take.

use std::ops::Range;

use crate::dnnf::{Dnnf, DnnfArm};
use crate::number::Number;
use crate::{Error, Options};

/// The counts may always take this much, however small the cache is asked to be.
const MIN_COUNT_BYTES: usize = 32 << 20;
/// Decisions that are tallied between two looks at the clock.
const POLL_DECISIONS: usize = 256;

/// The bytes that the counts may still take. Each of n variables can have a count of n bits.
#[derive(Clone, Copy)]
pub(super) struct Room(usize);

impl Room {
    pub(super) fn new(options: &Options) -> Self {
        Self(options.max_memory.max(MIN_COUNT_BYTES))
    }

    /// The limits of a search that has the memory that the counts so far leave, and at most `work`.
    pub(super) fn limits(self, work: Option<u64>, options: &Options) -> Options {
        let work_limit = work.into_iter().chain(options.work_limit).min();
        Options { max_memory: options.max_memory.min(self.0), work_limit, ..options.clone() }
    }

    pub(super) fn take(&mut self, bytes: usize) -> Result<(), Error> {
        self.0 = self.0.checked_sub(bytes).ok_or(Error::Memory)?;
        Ok(())
    }

    fn add(&mut self, sum: &mut Number, term: &Number) -> Result<(), Error> {
        let before = sum.heap_bytes();
        *sum += term;
        self.take(sum.heap_bytes() - before)
    }
}

/// For each variable of `group`, the number of fixed points whose path sets it on.
pub(super) fn tally(
    record: &Dnnf,
    group: Range<usize>,
    room: &mut Room,
    options: &Options,
) -> Result<Vec<Number>, Error> {
    // The root alone can show that there is no room, before any is filled.
    let (root, mut trial) = (&record.root, *room);
    let free = record.free(root).iter().filter(|input| group.contains(&input.var())).count();
    trial.take((free + record.parts(root).len()).saturating_mul(root.count.heap_bytes()))?;

    let mut on = vec![Number::ZERO; group.len()];
    // The number of fixed points whose path meets each decision that is still to come.
    let mut through = vec![Number::ZERO; record.decisions.len()];
    let mut spread = |arm: &DnnfArm, points: &Number, through: &mut [Number], room: &mut Room| {
        let half = points / &2.into();
        let forced = record.forced(arm).iter().filter(|set| set.value()).map(|set| (set, points));
        for (setting, share) in forced.chain(record.free(arm).iter().map(|input| (input, &half))) {
            if group.contains(&setting.var()) {
                room.add(&mut on[setting.var() - group.start], share)?;
            }
        }
        record.parts(arm).iter().try_for_each(|&part| room.add(&mut through[part as usize], points))
    };
    spread(root, &root.count, &mut through, room)?;
    for (index, decision) in record.decisions.iter().enumerate().rev() {
        if index % POLL_DECISIONS == 0 {
            options.stop.check()?;
        }
        let met = std::mem::replace(&mut through[index], Number::ZERO);
        if met.is_zero() {
            continue;
        }
        room.0 += met.heap_bytes();
        let outside = &met / &decision.count;
        for arm in &decision.arms {
            spread(arm, &(&outside * &arm.count), &mut through, room)?;
        }
    }
    Ok(on)
}
