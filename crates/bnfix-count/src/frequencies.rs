//! In how many fixed points each variable is on.
//!
//! One pass down a decision graph gives this for every variable that is never stripped, so the
//! variables are pinned. Pinning all at once is seldom much harder than counting. Where it is, they
//! are taken in groups that shrink when one takes too long, down to single variables.

use std::ops::Range;

use bnfix_circuit::Circuit;
use bnfix_network::{Network, VarId};
use num_bigint::BigUint;

use crate::counting::prepare;
use crate::dnnf::{Dnnf, DnnfArm};
use crate::number::Number;
use crate::tuning;
use crate::{Error, Options, search};

/// The counts may always take this much, however small the cache is asked to be.
const MIN_COUNT_BYTES: usize = 16 << 20;
/// Decisions that are tallied between two looks at the clock.
const POLL_DECISIONS: usize = 256;

/// The result of [`frequencies`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frequencies {
    /// The number of fixed points.
    pub total: BigUint,
    /// For each variable, the number of fixed points in which it is on.
    pub on: Vec<BigUint>,
}

/// Counts, for each variable, the fixed points in which it is on.
///
/// # Errors
/// If the run is stopped, one of its searches passes the work limit, or the counts together outgrow
/// [`Options::max_memory`].
pub fn frequencies(network: &Network, options: &Options) -> Result<Frequencies, Error> {
    let circuit = Circuit::new(&prepare(network, options)?);
    let width = network.len();
    let mut on = Vec::with_capacity(width);
    let mut room = Room(options.max_memory.max(MIN_COUNT_BYTES));
    // A search has the memory that the counts so far leave.
    let beside =
        |room: &Room| Options { max_memory: options.max_memory.min(room.0), ..options.clone() };
    let literal = |index: usize| circuit.literal(VarId::new(index));
    // Tallies the next `size` variables, and returns the total, unless that takes more than `work`.
    let pin = |size: usize, work: u64, on: &mut Vec<BigUint>, room: &mut Room| {
        let mut bounded = beside(room);
        bounded.work_limit = Some(work.min(options.work_limit.unwrap_or(u64::MAX)));
        let group = on.len()..on.len() + size;
        let pinned: Vec<usize> = group.clone().map(|index| literal(index).node()).collect();
        match search::compile(&circuit, &pinned, &bounded) {
            Ok((record, _)) => {
                on.extend(tally(&record, group, room, options)?.into_iter().map(BigUint::from));
                Ok(Some(record.root.count))
            }
            Err(Error::Stopped) => Err(Error::Stopped),
            Err(_) => Ok(None),
        }
    };
    let first_work =
        tuning::PINNED_WORK + tuning::PINNED_WORK_PER_NODE * circuit.node_count() as u64;
    if let Some(total) = pin(width, first_work, &mut on, &mut room)? {
        return Ok(Frequencies { total: total.into(), on });
    }
    let (total, base) = search::count(&circuit, options)?;
    let mut size = width;
    while on.len() < width {
        size = size.min(width - on.len());
        if pin(size, first_work + tuning::GROUP_COUNTS * base.work, &mut on, &mut room)?.is_some() {
            size += size.div_ceil(4);
        } else if size > 1 {
            size /= 2;
        } else {
            let assumed = [literal(on.len())];
            let (count, _) = search::with_counter(&circuit, &beside(&room), |ask| ask(&assumed))?;
            room.take(count.heap_bytes())?;
            on.push(count.into());
        }
    }
    Ok(Frequencies { total: total.into(), on })
}

/// The bytes that the counts may still take. Each of n variables can have a count of n bits.
#[derive(Clone, Copy)]
struct Room(usize);

impl Room {
    fn take(&mut self, bytes: usize) -> Result<(), Error> {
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
fn tally(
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
        room.0 += met.heap_bytes();
        let outside = &met / &decision.count;
        for arm in &decision.arms {
            spread(arm, &(&outside * &arm.count), &mut through, room)?;
        }
    }
    Ok(on)
}
