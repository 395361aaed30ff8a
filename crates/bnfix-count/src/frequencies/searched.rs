//! Frequencies by the search, one group after another and down to single variables.

use bnfix_circuit::Circuit;
use bnfix_network::{Network, VarId};

use super::tally::{Room, tally};
use crate::job::{Job, Piece};
use crate::number::Number;
use crate::{Error, Options, caching, tuning};

/// The total, and the count for each variable of `network`, whose circuit is `circuit`.
pub(super) fn all(
    network: &Network,
    circuit: &Circuit,
    options: &Options,
) -> Result<(Number, Vec<Number>), Error> {
    let (width, mut room) = (network.len(), Room::new(options));
    let mut on = Vec::with_capacity(width);
    // Tallies the next `size` variables, and returns the total, unless that takes more than `work`.
    let pin = |size: usize, work: u64, on: &mut Vec<Number>, room: &mut Room| {
        let group = on.len()..on.len() + size;
        let pinned: Vec<usize> =
            group.clone().map(|index| circuit.literal(VarId::new(index)).node()).collect();
        match caching::compile(circuit, &pinned, &room.limits(Some(work), options)) {
            Ok((record, _)) => {
                on.extend(tally(&record, group, room, options)?);
                Ok(Some(record.root.count))
            }
            Err(Error::Stopped) => Err(Error::Stopped),
            Err(_) => Ok(None),
        }
    };
    // The plain count of the fixed points in which `var` is on, and its work.
    let count = |var: Option<VarId>, room: Room| {
        let limits = room.limits(None, options);
        let job = Job::plan_for(network, var.as_slice(), &limits)?;
        let cube = var.map(|var| job.circuit().literal(var));
        let count = job.total(vec![Piece::assuming(cube.as_slice())], &limits)?;
        Ok::<_, Error>((Number::from(count), job.stats().work))
    };
    let first_work =
        tuning::PINNED_WORK + tuning::PINNED_WORK_PER_NODE * circuit.node_count() as u64;
    if let Some(total) = pin(width, first_work, &mut on, &mut room)? {
        return Ok((total, on));
    }
    let ((total, plain_work), mut size) = (count(None, room)?, width);
    while on.len() < width {
        size = size.min(width - on.len());
        if pin(size, first_work + tuning::GROUP_COUNTS * plain_work, &mut on, &mut room)?.is_some()
        {
            size += size.div_ceil(4);
        } else if size > 1 {
            size /= 2;
        } else {
            let (count, _) = count(Some(VarId::new(on.len())), room)?;
            room.take(count.heap_bytes())?;
            on.push(count);
        }
    }
    Ok((total, on))
}
