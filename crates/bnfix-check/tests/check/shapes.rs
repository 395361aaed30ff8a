//! Rules that are very wide, that count their regulators, or that have many levels.

use bnfix_check::{Error, Fault, Options, check_count, recount};
use bnfix_network::{Network, VarId};
use bnfix_testkit::{at_least, latches, level_chain};
use num_bigint::BigUint;

use crate::counter::proof_of;
use crate::support::{disagreement, free_inputs};

fn replayed(searched: &Network, claimed: &Network) -> Result<BigUint, Error> {
    let graph = bnfix_count::compile(searched, &Default::default()).unwrap();
    check_count(claimed, &proof_of(&graph), &Options::default())
}

#[test]
fn the_count_of_a_wide_rule_is_replayed() {
    let network = latches(5000, |b, x| vec![b.or(x)]);
    assert_eq!(replayed(&network, &network).unwrap(), (BigUint::from(2u8) << 5000) - 1u8);
}

#[test]
fn many_levels_are_replayed_and_one_changed_level_is_noticed() {
    let network = level_chain(3, 255);
    assert_eq!(replayed(&network, &network).unwrap(), 256u32.into());
    let mut builder = network.to_builder();
    builder.set_rule(VarId::new(300), network.rule(VarId::new(301)));
    assert_eq!(disagreement(replayed(&network, &builder.finish())).fault, Fault::Proof);
}

#[test]
fn a_threshold_is_recounted() {
    let network = latches(301, |b, x| vec![at_least(b, x, 151)]);
    let options = Options::default();
    assert_eq!(recount(&network, &options).unwrap(), Some(BigUint::from(3u8) << 300));
    assert_eq!(recount(&free_inputs(300), &options).unwrap(), None);
    options.stop.request();
    assert!(matches!(recount(&network, &options), Err(Error::Stopped)));
}
