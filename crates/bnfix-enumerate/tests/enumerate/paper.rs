use bnfix_enumerate::explain;
use bnfix_network::{Network, VarId};
use bnfix_pfvs::Plan;
use bnfix_testkit::corpus;

use crate::{ENGINES, min_order, parse, points};

/// The network of the appendix, with P = {3} and F = {3, 4, 7}.
fn appendix() -> (Network, Plan) {
    let network = parse(
        "x1, !x3 | x7\nx2, !x4\nx3, x2 & x4 | x2 & x6 | x4 & x6\nx4, x2 | !x8\n\
         x5, x3\nx6, !x1 | x5\nx7, !x1 | x8\nx8, x5 & !x7\n",
    );
    let graph = bnfix_signs::signed_graph(&network).graph;
    let plan = Plan::new(&graph, &[VarId::new(2)], &[2, 3, 6].map(VarId::new)).unwrap();
    (network, plan)
}

#[test]
fn the_appendix_run_is_reproduced_sweep_by_sweep() {
    let (network, plan) = appendix();
    let runs = [
        (false, ["11010000", "10010000", "10010000"], true),
        (true, ["01111111", "10111100", "00101111"], false),
    ];
    for (value, after_each_sweep, is_fixed) in runs {
        let run = explain(&network, &plan, &[value]);
        let ends: Vec<String> = run.sweeps.iter().map(|sweep| sweep[7].1.to_string()).collect();
        assert_eq!(ends, after_each_sweep);
        assert_eq!(run.is_fixed, is_fixed);
    }
    for (name, engine) in ENGINES {
        let found = points(engine, &network, &plan, 1);
        assert_eq!(
            found.iter().map(ToString::to_string).collect::<Vec<_>>(),
            ["10010000"],
            "{name}"
        );
    }
}

fn assert_count_with_inputs_off(network: &Network, expected: usize) {
    let mut builder = network.to_builder();
    for var in network.variables().filter(|&var| network.species_of(var).is_input()) {
        builder.set_constant(var, 0).unwrap();
    }
    let network = builder.finish();
    for (name, engine) in ENGINES {
        assert_eq!(points(engine, &network, &min_order(&network), 1).len(), expected, "{name}");
    }
}

#[test]
fn table_1_budding_yeast() {
    let text = include_str!("../../../../examples/budding-yeast-2004.bnet");
    assert_count_with_inputs_off(&parse(text), 7);
}

#[test]
#[ignore = "needs the corpus"]
fn table_1_published_models() {
    for (model, expected) in [("095", 12), ("040", 3), ("032", 1)] {
        let path = corpus::root().join(format!("models/bbm/{model}.bnet"));
        assert_count_with_inputs_off(
            &bnfix_formats::read_path(&path, None).unwrap().network,
            expected,
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn sweep_and_search_find_the_known_counts() {
    for model in corpus::real_models() {
        let Some(expected) = model.get::<f64>("count").filter(|&count| count <= 1e5) else {
            continue;
        };
        let network = bnfix_formats::read_path(&model.path, None).unwrap().network;
        let plan = min_order(&network);
        let engines = if plan.pfvs().len() <= 20 { &[1, 3][..] } else { &[3] };
        for (name, engine) in engines.iter().map(|&index| ENGINES[index]) {
            assert_eq!(
                points(engine, &network, &plan, 0).len() as f64,
                expected,
                "{name}, {}",
                model.name
            );
        }
    }
}
