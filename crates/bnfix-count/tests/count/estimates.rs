//! Estimates against exact counts. The forced plans draw to the very bottom, which gives the most variance.

use bnfix_count::internal::{Estimated, Estimator, Forced, Goal, Sampler};
use bnfix_count::{Options, count};
use bnfix_network::{Expr, Network, NetworkBuilder};
use bnfix_testkit::{at_least, grid, latches, random_network, sparse, with_random_filter};
use num_bigint::BigUint;

fn estimate(network: &Network, forced: Forced, goal: Goal, seed: u64) -> Estimated {
    let mut options = Options::default().with_threads(1);
    options.forced = Some(forced);
    let sampler = Sampler::new(network, &options).unwrap();
    let mut estimator = Estimator::new(goal, sampler.proposal());
    while let Some(round) = estimator.next_round() {
        let block = |block| sampler.block(&round.proposal, (seed, block), &options).unwrap();
        estimator.absorb(round.blocks.clone().flat_map(block).collect());
    }
    estimator.estimated().unwrap()
}

fn exact(network: &Network) -> BigUint {
    count(network, &Options::default()).unwrap().count
}

fn holds(found: &Estimated, truth: &BigUint) -> Option<bool> {
    found.interval.as_ref().map(|[low, high]| low <= truth && truth <= high)
}

/// So many latches that one condition on 40 inputs switches on.
fn hidden(condition: impl Fn(&mut NetworkBuilder, &[Expr]) -> Expr, len: usize) -> Network {
    latches(40, |builder, inputs| vec![condition(builder, inputs); len])
}

/// Networks in which few settings of the inputs have most of the fixed points.
fn skewed() -> Vec<Network> {
    vec![
        // One setting in 2³⁰ has nearly all, or half, or a tenth.
        hidden(|builder, inputs| builder.and(&inputs[..30]), 60),
        hidden(|builder, inputs| builder.and(&inputs[..30]), 30),
        hidden(|builder, inputs| builder.and(&inputs[..30]), 27),
        hidden(|builder, inputs| builder.and(&inputs[..6]), 8),
        hidden(|builder, inputs| at_least(builder, &inputs[..12], 10), 8),
        // The weights are lognormal.
        latches(40, |_, inputs| inputs.to_vec()),
        latches(40, |builder, inputs| {
            inputs.chunks(4).flat_map(|four| [builder.and(four); 3]).collect()
        }),
    ]
}

#[test]
fn intervals_hold_the_count_as_often_as_they_should() {
    let networks = skewed().into_iter().chain((0..12).map(sparse)).chain([grid(5, 6)]);
    let (mut runs, mut held) = (0, 0);
    for (at, network) in networks.enumerate() {
        let (truth, mut own) = (exact(&network), 0);
        for seed in (0..14).filter(|_| truth > BigUint::ZERO) {
            let forced = [Forced::Lookahead, Forced::Dtree][seed as usize % 2];
            let found = estimate(&network, forced, Goal::Precision(0.1), seed);
            own += usize::from(holds(&found, &truth).expect("the run ends with an interval"));
            runs += 1;
        }
        assert!(own >= 10 || truth == BigUint::ZERO, "network {at}: {own}");
        held += own;
    }
    assert!(runs >= 200 && 100 * held >= 92 * runs, "{held} of {runs}");
}

#[test]
fn every_plan_weighs_its_draws_rightly() {
    for seed in 0..300 {
        let network = with_random_filter(&random_network(seed, 10), seed);
        let forced = [Forced::Lookahead, Forced::Dtree, Forced::MergedDtree][seed as usize % 3];
        let (found, truth) = (estimate(&network, forced, Goal::Draws(2000), seed), exact(&network));
        assert_eq!(found.draws, 2000);
        let error = (&found.mean).max(&truth) - (&found.mean).min(&truth);
        assert!(error * 5u8 <= truth, "seed {seed}: {found:?} for {truth}");
    }
}

#[test]
fn few_or_lopsided_draws_get_no_interval() {
    let lognormal = latches(200, |_, inputs| inputs.to_vec());
    for (network, draws) in [(&lognormal, 200), (&lognormal, 700), (&grid(5, 6), 20)] {
        for seed in 0..10 {
            let found = estimate(network, Forced::Lookahead, Goal::Draws(draws), seed);
            assert_eq!(found.interval, None, "{draws} draws, seed {seed}");
        }
    }
}

#[test]
fn draws_that_meet_no_fixed_point_come_to_an_end() {
    let mut builder = grid(3, 3).to_builder();
    builder.add_filter(Expr::FALSE);
    let found = estimate(&builder.finish(), Forced::Lookahead, Goal::Precision(0.1), 0);
    assert_eq!((found.mean, found.interval), (BigUint::ZERO, None));
}
