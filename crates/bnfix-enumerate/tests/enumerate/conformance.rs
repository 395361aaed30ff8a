use std::ops::ControlFlow;

use bnfix_enumerate::{End, Error, Options};
use bnfix_network::Network;
use bnfix_pfvs::Method;
use bnfix_testkit::{brute_force, kauffman, random_network, with_random_filter};

use crate::{ENGINES, min_order, parse, points};

#[test]
fn every_engine_matches_brute_force() {
    let (mut empty_p, mut larger_f) = (0, 0);
    for seed in 0..6000 {
        let mut network = random_network(seed, 10);
        if seed % 5 == 0 {
            network = with_random_filter(&network, seed);
        }
        let method = [Method::MinOrder, Method::Random][seed as usize % 2];
        let graph = bnfix_signs::signed_graph(&network).graph;
        let plan = bnfix_pfvs::find(&graph, method, &Default::default()).unwrap().plan;
        empty_p += usize::from(plan.pfvs().is_empty());
        larger_f += usize::from(plan.fvs().len() > plan.pfvs().len());
        let expected = brute_force(&network);
        for (name, engine) in ENGINES {
            let mut found = points(engine, &network, &plan, 1);
            found.sort();
            assert_eq!(found, expected, "{name}, seed {seed}");
        }
    }
    assert!(empty_p > 500 && larger_f > 500, "{empty_p} with empty P, {larger_f} with F larger");
}

/// Here rules are tabled and tested early, and the larger sweeps branch.
#[test]
fn dense_networks_give_the_same_points_by_sweep_and_by_search() {
    let mut found = 0;
    for (len, degree, seeds) in [(14, 8, 6), (16, 4, 20), (36, 5, 10), (55, 4, 10)] {
        for seed in 0..seeds {
            let network = kauffman(len, degree, seed);
            let plan = min_order(&network);
            let mut lists = [1, 3, 4].map(|engine| points(ENGINES[engine].1, &network, &plan, 2));
            lists.iter_mut().for_each(|list| list.sort());
            let expected = if len <= 16 { brute_force(&network) } else { lists[2].clone() };
            assert!(lists.iter().all(|list| *list == expected), "{len} {degree} {seed}");
            found += expected.len();
        }
    }
    assert!(found > 20, "{found}");
}

#[test]
fn a_search_that_is_cut_into_cubes_loses_and_repeats_nothing_on_any_threads() {
    let mut found = 0;
    for seed in 0..8 {
        // With free inputs, the cubes have several points each.
        let mut builder = kauffman(45, 5, seed).to_builder();
        for var in builder.network().variables().take(4).collect::<Vec<_>>() {
            builder.set_rule(var, builder.expr(var));
        }
        let network = builder.finish();
        let plan = min_order(&network);
        let mut alone = points(ENGINES[4].1, &network, &plan, 1);
        assert_eq!(alone, points(ENGINES[4].1, &network, &plan, 3), "seed {seed}");
        let mut swept = points(ENGINES[1].1, &network, &plan, 2);
        [&mut alone, &mut swept].into_iter().for_each(|list| list.sort());
        assert_eq!(alone, swept, "seed {seed}");
        found += alone.len();
    }
    assert!(found > 50, "{found}");
}

/// A ring of `len` latches, of which no three in a row are on.
fn latches(len: usize) -> Network {
    let rule = |i| format!("x{i}, x{i} & !(x{} & x{})\n", (i + 1) % len, (i + 2) % len);
    parse(&(0..len).map(rule).collect::<String>())
}

#[test]
fn the_order_does_not_depend_on_threads() {
    let network = latches(20);
    let plan = min_order(&network);
    let alone = points(ENGINES[1].1, &network, &plan, 1);
    // The tribonacci-like recurrence 1, 3, 7, 11, 21, … counts such rings.
    assert_eq!(alone.len(), 196_331);
    assert_eq!(alone, points(ENGINES[1].1, &network, &plan, 3));
    let small = latches(11);
    let in_order = |index: usize| points(ENGINES[index].1, &small, &min_order(&small), 2);
    assert_eq!(in_order(0), in_order(1));
}

/// Nine pigeons in eight holes, unless `relax` is on; then every cell is off.
#[test]
fn search_survives_restarts_and_forgetting() {
    let mut text = String::from("relax, relax\nfree, free\n");
    for pigeon in 0..9 {
        for hole in 0..8 {
            let others: String = (0..pigeon).map(|other| format!(" & !p{other}h{hole}")).collect();
            text += &format!("p{pigeon}h{hole}, p{pigeon}h{hole} & !relax{others}\n");
        }
        let holes: String = (0..8).map(|hole| format!(" & !p{pigeon}h{hole}")).collect();
        text += &format!("lost{pigeon}, !lost{pigeon} & !relax{holes}\n");
    }
    let network = parse(&text);
    let found = points(ENGINES[4].1, &network, &min_order(&network), 1);
    assert_eq!(found.len(), 2);
    assert!(found.iter().all(|point| network.is_fixed_point(point.view())));
}

#[test]
fn a_sink_or_a_signal_ends_every_engine() {
    let network = latches(100);
    let plan = min_order(&network);
    for (name, engine) in ENGINES {
        let options = Options::default();
        let broken = engine(&network, &plan, &options, &mut |_| ControlFlow::Break(()));
        assert_eq!(broken, Ok(End::Broken), "{name}");
        let stopped = engine(&network, &plan, &options, &mut |_| {
            options.stop.request();
            ControlFlow::Continue(())
        });
        assert_eq!(stopped, Err(Error::Stopped), "{name}");
    }
}

#[test]
fn a_plan_of_another_size_is_refused() {
    let plan = min_order(&latches(4));
    for (name, engine) in &ENGINES[..4] {
        let result =
            engine(&latches(5), &plan, &Options::default(), &mut |_| ControlFlow::Continue(()));
        assert_eq!(result, Err(Error::ForeignPlan { plan: 4, network: 5 }), "{name}");
    }
}
