use std::ops::ControlFlow;

use bnfix_check::{ListChecker, Options, certify_count};
use bnfix_count::DecisionGraph;
use bnfix_network::Network;
use bnfix_testkit::corpus::{Row, real_models};
use num_bigint::BigUint;

use crate::counter::proof_of;
use crate::support::verify;

/// The model and its graph, unless the counter needs long: the benchmark has time for those.
fn compile(row: &Row) -> Option<(Network, DecisionGraph)> {
    let network = bnfix_formats::read_path(&row.path, None).unwrap().network;
    let mut options = bnfix_count::Options::default();
    options.work_limit = Some(100_000_000);
    let graph = bnfix_count::compile(&network, &options).ok()?;
    Some((network, graph))
}

#[test]
#[ignore = "needs the corpus"]
fn at_least_230_published_models_get_a_count_certificate() {
    let mut certified = Vec::new();
    for row in real_models() {
        let Some(expected) = row.get::<BigUint>("count") else { continue };
        let Some((network, graph)) = compile(&row) else { continue };
        let mut text = Vec::new();
        let verified =
            certify_count(&network, &proof_of(&graph), &[], &mut text, &Options::default())
                .and_then(|_| verify(text, &network))
                .unwrap_or_else(|error| panic!("{}: {error}", row.name));
        assert_eq!(verified.count, expected, "{}", row.name);
        certified.push(row.name);
    }
    assert!(certified.len() >= 230, "{}", certified.len());
    for name in ["bbm/004", "bbm/122", "Alzheimer"] {
        assert!(certified.iter().any(|done| done.contains(name)), "{name}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn published_models_with_up_to_100_000_points_get_a_list_certificate() {
    for row in real_models() {
        let Some(count) = row.get::<BigUint>("count") else { continue };
        if count > 100_000u32.into() {
            continue;
        }
        let (network, graph) = compile(&row).expect(&row.name);
        let (mut checker, mut text) = (ListChecker::new(&network, &Options::default()), Vec::new());
        let mut sink = |points: &_| {
            checker.validate(points).expect(&row.name);
            ControlFlow::Continue(())
        };
        graph.list(&BigUint::ZERO, &count, &Default::default(), &mut sink).unwrap();
        checker.certify(&[], &mut text).expect(&row.name);
        assert_eq!(verify(text, &network).expect(&row.name).count, count, "{}", row.name);
    }
}
