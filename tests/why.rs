//! The reason why a model has no fixed point.

use bnfix::{Level, Model, Options, Reason, Sign};
use bnfix_testkit::corpus::{real_models, root};
use bnfix_testkit::{all_states, brute_force, random_network, with_random_filter};

use crate::support::Folder;

/// Whether some state meets all parts of `reason` but the one at `dropped`.
fn can_hold(model: &Model, plain: &Model, reason: &Reason, dropped: usize) -> bool {
    let network = model.network();
    let names: Vec<_> =
        reason.rules.iter().chain(reason.held.iter().map(|(name, _)| name)).collect();
    let filtered = |text: &String| match text.starts_with("the network") {
        true => plain.clone(),
        false => Model::from(plain.network().to_builder().finish()).with_filter(text).unwrap(),
    };
    let filters: Vec<Model> = reason.conditions.iter().map(filtered).collect();
    all_states(network.len()).any(|state| {
        let value = network.evaluate(state.view());
        let is_valid =
            |one: &bnfix::Species| one.variables().map(|var| !state.get(var)).is_sorted();
        let rules = names.iter().map(|name| {
            let species = network.species().iter().find(|one| one.name() == *name).unwrap();
            species.variables().all(|var| value(network.rule(var)) == state.get(var))
        });
        let conditions =
            filters.iter().map(|one| one.network().evaluate(state.view())(one.network().filter()));
        network.species().iter().all(is_valid)
            && rules.chain(conditions).enumerate().all(|(at, holds)| holds || at == dropped)
    })
}

#[test]
fn a_reason_cannot_hold_but_can_with_any_part_dropped() {
    let (options, mut seen) = (Options::default(), [0; 3]);
    for seed in 0..2000 {
        let network = random_network(seed, 8);
        let plain =
            Model::from(if seed % 4 == 0 { with_random_filter(&network, seed) } else { network });
        let names: Vec<&str> = plain.network().species().iter().map(|one| one.name()).collect();
        let mut model = plain.clone();
        if let ([first, .., last], 1 | 2) = (&names[..], seed % 4) {
            model = model.with_level(first, 1).unwrap().with_filter(last).unwrap();
            model = model.with_filter(&format!("!{}", names[names.len() / 2])).unwrap();
        }
        let reason = model.why(&options).unwrap();
        assert_eq!(reason.is_some(), brute_force(model.network()).is_empty(), "seed {seed}");
        let Some(reason) = reason else { continue };
        let parts = reason.rules.len() + reason.held.len() + reason.conditions.len();
        let holds = |dropped| can_hold(&model, &plain, &reason, dropped);
        assert!(!holds(parts) && (0..parts).all(holds), "seed {seed}: {reason}");
        assert_eq!(
            (reason.level, reason.cycle.is_empty()),
            (Level::Proved, !reason.conditions.is_empty())
        );

        let (graph, network) = (model.graph(&options).unwrap(), model.network());
        let var = |name: &str| network.variables().find(|&var| network.name(var) == name).unwrap();
        for (at, (name, sign)) in reason.cycle.iter().enumerate() {
            assert!(graph.has_arc(
                var(name),
                var(&reason.cycle[(at + 1) % reason.cycle.len()].0),
                *sign
            ));
            assert!(reason.rules.iter().any(|rule| rule == network.species_of(var(name)).name()));
            assert!(reason.cycle[..at].iter().all(|(earlier, _)| earlier != name));
        }
        let negative = reason.cycle.iter().filter(|(_, sign)| *sign == Sign::Negative).count();
        assert!(reason.cycle.is_empty() || negative % 2 == 1);
        for (seen, is) in seen.iter_mut().zip([
            reason.cycle.len() > 1,
            !reason.held.is_empty(),
            reason.conditions.len() > 1,
        ]) {
            *seen += usize::from(is);
        }
    }
    assert!(seen.iter().all(|&reasons| reasons > 10), "{seen:?}");
}

#[test]
fn a_pipe_gets_the_reason_only_if_it_asks() {
    let folder = Folder::new();
    folder.write("ring.bnet", "A, !B\nB, A\nC, A\n");
    for command in ["list", "count", "list --project A"] {
        assert!(!folder.run(&format!("{command} ring.bnet")).exits(0).err.contains("why"));
        let run = folder.run(&format!("{command} ring.bnet --why --quiet")).exits(0);
        run.says("rules of: A, B\n  negative cycle: A -> B -| A\n");
        assert!(!folder.run(&format!("{command} switch.bnet --why")).exits(0).err.contains("why"));
    }
    let run =
        folder.run("count switch.bnet --set B=1 --where Out --where Signal --why --no-verify");
    run.exits(0).says("(not verified):\n  rules of: A, Out\n  held at: B=1\n  condition: Out\n");
    folder.run("count ring.bnet switch.bnet --why").exits(2).says("one model");
}

#[test]
#[ignore = "needs the corpus"]
fn every_published_model_without_a_fixed_point_has_a_negative_cycle_to_blame() {
    let mut explained = 0;
    for row in real_models().iter().filter(|row| row.get("count") == Some(bnfix::BigUint::ZERO)) {
        let path = root().join("models").join(&row.name);
        let run = Folder::new().run(&format!("count '{}' --why", path.display()));
        run.exits(0).says("(proved):").says("negative cycle: ");
        explained += 1;
    }
    assert_eq!(explained, 9);
}
