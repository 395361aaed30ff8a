//! Showing that no point of a list is repeated.
//!
//! Equal points have equal hashes. So only the points whose hash comes twice are compared, and they
//! are compared in full: the hash decides how long this takes, never the verdict.

use bnfix_network::{Network, StateRef};
use rustc_hash::FxHashSet;

use crate::run::store::Store;
use crate::{Disagreement, Error, Options, tuning};

pub(super) fn prove(network: &Network, store: &Store, options: &Options) -> Result<(), Error> {
    prove_with(hash, network, store, options)
}

/// Each pass takes the hashes of one range, as many as fit in memory.
fn prove_with(
    hash: impl Fn(StateRef<'_>) -> u64,
    network: &Network,
    store: &Store,
    options: &Options,
) -> Result<(), Error> {
    let passes = (8 * store.len()).div_ceil(options.memory.max(tuning::LEAST_HASH_BYTES) as u64);
    for pass in 0..passes {
        let expected = (store.len() / passes) as usize;
        let width = expected.div_ceil(tuning::HASHES_PER_BUCKET).max(1);
        let room = expected / width + expected / width / 8;
        let mut buckets: Vec<Vec<u64>> = (0..width).map(|_| Vec::with_capacity(room)).collect();
        for_each(store, options, |point| {
            let hash = hash(point);
            let bucket = ((u128::from(hash) * u128::from(passes * width as u64)) >> 64) as u64;
            if let Some(bucket) = buckets.get_mut(bucket.wrapping_sub(pass * width as u64) as usize)
            {
                bucket.push(hash);
            }
            Ok(())
        })?;
        let (mut suspects, mut table) = (FxHashSet::default(), Vec::new());
        for bucket in buckets {
            options.stop.check()?;
            find_twins(&bucket, &mut table, &mut suspects);
        }
        if !suspects.is_empty() {
            let mut seen = FxHashSet::default();
            for_each(store, options, |point| {
                if suspects.contains(&hash(point)) && !seen.insert(point.words().to_vec()) {
                    return Err(Disagreement::repeated(network, point).into());
                }
                Ok(())
            })?;
        }
    }
    Ok(())
}

fn for_each(
    store: &Store,
    options: &Options,
    mut visit: impl FnMut(StateRef<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    for block in store.blocks() {
        options.stop.check()?;
        block?.iter().try_for_each(&mut visit)?;
    }
    Ok(())
}

/// Adds to `twins` each of `hashes` that comes twice. It may add 0, which marks an empty slot.
fn find_twins(hashes: &[u64], table: &mut Vec<u64>, twins: &mut FxHashSet<u64>) {
    table.clear();
    table.resize((4 * hashes.len()).next_power_of_two(), 0);
    let mask = table.len() - 1;
    for &hash in hashes {
        let mut slot = hash as usize & mask;
        while table[slot] != 0 && table[slot] != hash {
            slot = (slot + 1) & mask;
        }
        if std::mem::replace(&mut table[slot], hash) == hash {
            twins.insert(hash);
        }
    }
}

/// Each step is one-to-one, so points that differ in a single word never collide.
fn hash(point: StateRef<'_>) -> u64 {
    let mix = |hash: u64| {
        let hash = (hash ^ hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (hash ^ hash >> 29).wrapping_mul(0xd6e8_feb8_6659_fd93)
    };
    let hash = point.words().iter().fold(0x2545_f491_4f6c_dd1d, |hash, word| mix(hash ^ word));
    hash ^ hash >> 32
}

#[cfg(test)]
mod tests {
    use bnfix_testkit::random_network;

    use super::*;

    #[test]
    fn the_verdict_is_exact_whatever_the_hash_and_the_memory() {
        let network = (0..).map(|seed| random_network(seed, 12)).find(|n| n.len() == 12).unwrap();
        let hashes: [fn(StateRef<'_>) -> u64; 3] = [hash, |_| 0, |point| hash(point) & 7 << 61 | 1];
        for (hash, memory) in hashes.into_iter().flat_map(|hash| [(hash, 0), (hash, 1 << 20)]) {
            let options = Options { memory, ..Options::default() };
            for repeated in [0, 1234, 4095] {
                let mut store = Store::new(12, 512);
                store.push(&Vec::from_iter(0..4096)).unwrap();
                assert!(prove_with(hash, &network, &store, &options).is_ok());
                store.push(&[repeated]).unwrap();
                let Err(Error::Disagreement(found)) = prove_with(hash, &network, &store, &options)
                else {
                    panic!("{repeated} was missed")
                };
                assert_eq!(found.state.unwrap().view().words(), [repeated]);
            }
        }
    }
}
