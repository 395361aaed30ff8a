//! A stand-in has the fixed points of its mutant, under any filter and whatever the hint.

use bnfix_check::internal::mutants::{Held, Mutants};
use bnfix_count::internal::shared_rewriting;
use bnfix_network::{Expr, Network, NetworkBuilder, Stop, VarId};
use bnfix_proof::{Replacement, Rewriting};
use bnfix_testkit::{brute_force, with_random_filter};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::network;

/// Three species of up to three levels as exporters write them, and two copies.
fn booleanised(rng: &mut ChaCha8Rng) -> Network {
    let mut builder = NetworkBuilder::new();
    let mut add = |name: String| builder.add_variable(&name).unwrap();
    let species: Vec<Vec<VarId>> = (0..3)
        .map(|at| (0..rng.random_range(2..=3)).map(|level| add(format!("s{at}_{level}"))).collect())
        .collect();
    let copies = [0, 1].map(|at| add(format!("c{at}")));
    let all: Vec<Expr> = builder.network().variables().map(|var| builder.expr(var)).collect();
    let mut literal = || all[rng.random_range(0..all.len())].negate_if(rng.random_ratio(1, 3));
    for var in copies {
        builder.set_rule(var, literal());
    }
    for levels in species {
        let mut target = Expr::FALSE;
        for (at, &var) in levels.iter().enumerate().rev() {
            let terms = [(); 2].map(|()| builder.and(&[literal(), literal()]));
            target = builder.or(&[target, terms[0], terms[1]]);
            let below = at.checked_sub(1).map_or(Expr::TRUE, |below| builder.expr(levels[below]));
            let above = levels.get(at + 1).map_or(Expr::FALSE, |&above| builder.expr(above));
            let rises = builder.and(&[target, below]);
            let rule = builder.or(&[rises, above]);
            builder.set_rule(var, rule);
        }
    }
    builder.finish()
}

fn mutant(network: &Network, held: &Held) -> Network {
    let mut builder = network.to_builder();
    held.iter().for_each(|&(var, on)| builder.set_rule(var, Expr::constant(on)));
    builder.finish()
}

/// Checks the wild type, every single mutant and some double ones. Returns whether the wild type was rewritten.
fn check(network: &Network, hint: &Rewriting, rng: &mut ChaCha8Rng) -> bool {
    let mutants = Mutants::new(network, hint, &Stop::new()).unwrap();
    let singles: Vec<_> = network.variables().flat_map(|var| [(var, false), (var, true)]).collect();
    let mut all: Vec<Held> = singles.iter().map(|&one| vec![one]).chain([vec![]]).collect();
    let mut with_partner = |&one: &(VarId, bool)| {
        let other = singles[rng.random_range(0..singles.len())];
        (one.0 < other.0).then(|| vec![one, other])
    };
    all.extend(singles.iter().filter_map(&mut with_partner));
    for held in all {
        let own = mutant(network, &held);
        let count = brute_force(&own).len();
        for stand_in in [mutants.stand_in(&held), mutants.as_written(&held)] {
            assert_eq!(brute_force(stand_in.network()).len(), count, "{held:?}");
        }
        let filtered = with_random_filter(&own, rng.random());
        let stand_in = mutants.in_place_of(&filtered).unwrap();
        assert_eq!(brute_force(stand_in.network()), brute_force(&filtered), "{held:?}");
    }
    let unchanged = Mutants::new(network, &network.clone().into(), &Stop::new()).unwrap();
    mutants.stand_in(&vec![]).network() != unchanged.stand_in(&vec![]).network()
}

#[test]
fn the_rewriting_of_the_counter_is_kept_and_holds_in_every_mutant() {
    let (mut rewritten, mut leaning) = (0, 0);
    for seed in 0..120 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let network = if seed % 2 == 0 { booleanised(&mut rng) } else { network(seed) };
        let hint = shared_rewriting(&network, &Default::default()).unwrap();
        leaning += usize::from(hint.replacements.iter().any(|one| one.leans_on.is_some()));
        rewritten += usize::from(check(&network, &hint, &mut rng));
    }
    assert!(rewritten > 60 && leaning > 30, "{rewritten} {leaning}");
}

#[test]
fn no_hint_changes_a_count() {
    for seed in 0..60 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let network = booleanised(&mut rng);
        let mut hint = shared_rewriting(&network, &Default::default()).unwrap();
        // Rules that are right only in the wild type, or not at all, with every premise on offer.
        let (mut builder, len) = (hint.rewritten.to_builder(), network.len());
        let mut any = || VarId::new(rng.random_range(0..len));
        for _ in 0..3 {
            builder.set_rule(any(), hint.rewritten.expr(any()));
            hint.implications.push([(any(), true), (any(), seed % 2 == 0)]);
        }
        let offered: Vec<usize> = (0..hint.implications.len()).collect();
        let wild = |var| Replacement { var, implications: offered.clone(), leans_on: Some(any()) };
        hint.replacements.extend(network.variables().map(wild));
        hint.replacements.rotate_left(seed as usize % len);
        hint.rewritten = builder.finish();
        check(&network, &hint, &mut rng);
    }
}

#[test]
fn only_holds_and_filters_make_a_variant_and_a_hint_has_to_fit() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let (own, other) = (booleanised(&mut rng), booleanised(&mut rng));
    let mut hint = Rewriting::from(own.clone());
    let (mutants, mut changed) =
        (Mutants::new(&own, &hint, &Stop::new()).unwrap(), own.to_builder());
    changed.set_rule(VarId::new(0), own.expr(VarId::new(3)));
    assert!(
        mutants.in_place_of(&other).is_none() && mutants.in_place_of(&changed.finish()).is_none()
    );
    hint.replacements[0].implications.push(0);
    assert!(Mutants::new(&own, &hint, &Stop::new()).is_err());
    hint.implications.push([(VarId::new(0), true), (VarId::new(own.len()), true)]);
    assert!(Mutants::new(&own, &hint, &Stop::new()).is_err());
}
