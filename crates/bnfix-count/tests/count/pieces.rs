//! The plans for hard networks, forced on small ones.

use bnfix_count::internal::{Forced, Job, Piece, Tally};
use bnfix_count::{Options, compile, count, frequencies};
use bnfix_network::NetworkBuilder;
use bnfix_testkit::brute_force;
use num_bigint::BigUint;

use crate::families::{grid, grid_count, small, sparse};

const PLANS: [Forced; 3] = [Forced::Lookahead, Forced::Dtree, Forced::MergedDtree];

fn forced(plan: Forced, seed: u64) -> Options {
    let mut options = Options::default().with_threads(1 + seed as usize % 3);
    options.forced = Some(plan);
    options.techniques.eliminate = seed.is_multiple_of(2);
    options.max_memory = if seed.is_multiple_of(5) { 2000 } else { 1 << 20 };
    options
}

#[test]
fn every_plan_matches_brute_force() {
    for seed in 0..2500 {
        let network = small(seed);
        for plan in PLANS {
            let counted = count(&network, &forced(plan, seed / 4)).unwrap();
            assert_eq!(counted.count, brute_force(&network).len().into(), "seed {seed}, {plan:?}");
        }
    }
}

#[test]
fn every_plan_matches_the_search_beyond_brute_force() {
    for seed in 0..120 {
        let network = sparse(seed);
        let searched = compile(&network, &Options::default()).unwrap();
        for plan in PLANS {
            let counted = count(&network, &forced(plan, seed).with_max_memory(1 << 24)).unwrap();
            assert_eq!(counted.count, *searched.count(), "seed {seed}, {plan:?}");
        }
    }
}

#[test]
fn the_bounds_hold_after_every_round() {
    let mut rounds = 0;
    for seed in 0..600 {
        let (network, options) = (small(seed), forced(PLANS[seed as usize % 3], 1));
        let (truth, job) = (
            BigUint::from(brute_force(&network).len()),
            Job::plan(&network, false, &options).unwrap(),
        );
        let mut tally = Tally { pending: job.divide(4, &options).unwrap(), finished: Vec::new() };
        let shares: f64 = tally.pending.iter().map(Piece::share).sum();
        assert!((shares - 1.0).abs() < 1e-9, "seed {seed}");
        while !tally.pending.is_empty() {
            let lower: BigUint = tally.finished.iter().map(|piece| &piece.count).sum();
            assert!(
                lower <= truth && truth <= lower + job.upper_bound(&tally.pending),
                "seed {seed}"
            );
            job.advance(&mut tally, 0, &options).unwrap();
            rounds += 1;
        }
    }
    assert!(rounds > 1000, "{rounds}");
}

#[test]
fn a_grid_goes_along_a_dtree_and_is_divided_alike_on_any_threads() {
    let (network, options) = (grid(16, 16), Options::default());
    let paths = |threads| {
        let options = options.clone().with_threads(threads);
        let job = Job::plan(&network, threads == 1, &options).unwrap();
        assert!(job.follows_dtree() && !job.is_easy());
        job.divide(50, &options).unwrap().iter().map(Piece::path).collect::<Vec<_>>()
    };
    assert_eq!(paths(1), paths(3));
    assert_eq!(count(&grid(14, 11), &options).unwrap().count, grid_count(14, 11));
}

#[test]
fn a_long_chain_takes_near_linear_work() {
    let mut options = Options::default();
    options.work_limit = Some(20_000_000);
    assert_eq!(count(&grid(20_000, 2), &options).unwrap().count, grid_count(20_000, 2));
}

#[test]
fn frequencies_in_groups_match_those_in_one() {
    // Outputs that tie far ends of a grid together are easy a few at a time, and hard all at once.
    let mut builder: NetworkBuilder = grid(10, 10).to_builder();
    let cells: Vec<_> = builder.network().variables().map(|var| builder.expr(var)).collect();
    for at in 0..80 {
        let output = builder.add_variable(&format!("out{at}")).unwrap();
        let rule = builder.xor(cells[at * 7 % 100], cells[(at * 29 + 40) % 100]);
        builder.set_rule(output, rule);
    }
    let (network, options) = (builder.finish(), Options::default());
    let (found, guide) = bnfix_count::internal::guided_frequencies(&network, &options).unwrap();
    assert!(guide.unwrap().1.len() > 1);
    assert_eq!(found.total, grid_count(10, 10));
    assert_eq!(found.on[..100], frequencies(&grid(10, 10), &options).unwrap().on);
    for var in network.variables().skip(100).step_by(9) {
        let mut builder = network.to_builder();
        builder.add_filter(network.expr(var));
        assert_eq!(found.on[var.index()], count(&builder.finish(), &options).unwrap().count);
    }
}
