//! Frequencies along dtrees, one for each group, on all threads.

use std::ops::Range;

use bnfix_circuit::Circuit;
use bnfix_network::VarId;
use bnfix_proof::{Group, Leaves};

use super::tally::{Room, tally};
use crate::cache::Cache;
use crate::conditioning::{self, Conditioner, Effort};
use crate::dnnf::Dnnf;
use crate::meter::Meter;
use crate::number::Number;
use crate::options::in_parallel;
use crate::{Error, Options, job, tuning};

/// The total, the count for each variable, and the groups.
type Found = (Number, Vec<Number>, Vec<Group>);

/// What one group gave.
struct Tallied {
    group: Group,
    on: Vec<Number>,
    total: Number,
    work: u64,
}

/// The frequencies of all `width` variables, unless dtrees do not suit `circuit`.
pub(super) fn all(
    circuit: &Circuit,
    width: usize,
    options: &Options,
) -> Result<Option<Found>, Error> {
    let mut room = Room::new(options);
    let first_work =
        tuning::PINNED_WORK + tuning::PINNED_WORK_PER_NODE * circuit.node_count() as u64;
    if let Some(whole) = pin(circuit, 0..width, first_work, room, options)? {
        return Ok(Some((whole.total, whole.on, vec![whole.group])));
    }
    let Some(plain) = pin(circuit, 0..0, tuning::PLAIN_DTREE_WORK + first_work, room, options)?
    else {
        return Ok(None);
    };
    let (work, size) = (
        first_work + tuning::GROUP_COUNTS * plain.work,
        width.div_ceil(tuning::FIRST_GROUPS).max(1),
    );
    let mut pending: Vec<_> =
        (0..width).step_by(size).map(|start| start..width.min(start + size)).collect();
    let mut done = Vec::new();
    while !pending.is_empty() {
        // Halving mends a few bad groups. If they multiply, the search is the better way.
        if pending.len() > tuning::FIRST_GROUPS {
            return Ok(None);
        }
        let tallied = in_parallel(pending.len(), options, |at| {
            pin(circuit, pending[at].clone(), work, room, options)
        })?;
        for (group, tallied) in std::mem::take(&mut pending).into_iter().zip(tallied) {
            let middle = group.start + group.len() / 2;
            match tallied {
                Some(tallied) => {
                    room.take(tallied.on.iter().map(Number::heap_bytes).sum())?;
                    done.push(tallied);
                }
                None if group.len() > 1 => pending.extend([group.start..middle, middle..group.end]),
                None => return Ok(None),
            }
        }
    }
    done.sort_by_key(|tallied| tallied.group.0.start);
    let (on, groups): (Vec<_>, _) =
        done.into_iter().map(|tallied| (tallied.on, tallied.group)).unzip();
    Ok(Some((plain.total, on.into_iter().flatten().collect(), groups)))
}

/// The total and a dtree of all `width` variables at once, unless that takes more than `work`.
pub(super) fn whole(
    circuit: &Circuit,
    width: usize,
    work: u64,
    options: &Options,
) -> Result<Option<(Number, Leaves)>, Error> {
    Ok(pin(circuit, 0..width, work, Room::new(options), options)?
        .map(|all| (all.total, all.group.1)))
}

/// Tallies `group`, unless it has no dtree, or that takes more than `work` or than the memory.
fn pin(
    circuit: &Circuit,
    group: Range<usize>,
    work: u64,
    mut room: Room,
    options: &Options,
) -> Result<Option<Tallied>, Error> {
    let pinned: Vec<usize> =
        group.clone().map(|index| circuit.literal(VarId::new(index)).node()).collect();
    let Some(tree) = conditioning::build(circuit, &pinned, Effort::default(), &options.stop)?
    else {
        return Ok(None);
    };
    let (cache, meter, limits) =
        (Cache::new(usize::MAX), Meter::default(), room.limits(Some(work), options));
    let Some(mut search) = Conditioner::new((circuit, &tree, &pinned), &cache, &meter, &limits)
    else {
        return Ok(None);
    };
    search.record = Some(Dnnf::default());
    match search.attempt(&[], u64::MAX) {
        Ok(_) => {}
        Err(Error::Stopped) => return Err(Error::Stopped),
        Err(_) => return Ok(None),
    }
    let (record, work) = (search.record.take().unwrap_or_default(), search.account.stats.work);
    let on = tally(&record, group.clone(), &mut room, options)?;
    Ok(Some(Tallied {
        group: (group, job::leaves(circuit, &tree)),
        on,
        total: record.root.count,
        work,
    }))
}
