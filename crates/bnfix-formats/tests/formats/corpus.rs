//! Published models, as their authors' tools saved them.

use bnfix_formats::{Target, read_path};
use bnfix_network::{Network, State};
use bnfix_testkit::corpus::{self, Row};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{count, names, read, written};

/// Its table takes the count from an SBML twin that lacks one of its inputs.
const WITH_THERAPY: &str = "108-source.ginsim.zginml";

pub fn files() -> Vec<Row> {
    corpus::table(&corpus::root().join("formats"))
}

pub fn network(row: &Row) -> Network {
    read_path(&row.path, None).unwrap_or_else(|error| panic!("{error}")).network
}

fn assert_same_rules(left: &Network, right: &Network, name: &str) {
    assert_same_moves(left, right, usize::MAX, name);
}

/// In random states that spell levels, `right` leads toward the targets of `left`, by up to `reach` levels.
fn assert_same_moves(left: &Network, right: &Network, reach: usize, name: &str) {
    assert_eq!(left.len(), right.len(), "{name}");
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    for _ in 0..100 {
        let bits = left.species().iter().flat_map(|species| {
            let level = rng.random_range(0..=species.max_level());
            (0..species.max_level()).map(move |below| below < level)
        });
        let state: State = bits.collect();
        let (one, other) = (left.evaluate(state.view()), right.evaluate(state.view()));
        for species in left.species() {
            let level = species.variables().filter(|&var| one(left.expr(var))).count();
            let target = species.variables().filter(|&var| one(left.rule(var))).count();
            let next = target.clamp(level.saturating_sub(reach), level.saturating_add(reach));
            for (below, var) in species.variables().enumerate() {
                assert_eq!(other(right.rule(var)), below < next, "{name}: {}", left.name(var));
            }
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_file_gives_its_count() {
    for row in files().iter().filter(|row| row.name != WITH_THERAPY) {
        assert_eq!(Some(count(&network(row))), row.get("count"), "{}", row.name);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn model_108_differs_from_its_twin_by_one_idle_input() {
    let files = files();
    let find = |name| files.iter().find(|row| row.name == name).unwrap();
    let (model, twin) = (network(find(WITH_THERAPY)), network(find("108-source.sbml")));
    assert_eq!(names(&model), [names(&twin), vec!["Therapy"]].concat());
    let mut extended = twin.to_builder();
    extended.add_variable("Therapy").unwrap();
    assert_same_rules(&model, &extended.finish(), WITH_THERAPY);
    assert_eq!(
        Some(count(&model)),
        find(WITH_THERAPY).get("count").map(|n: u32| (2 * n).to_string())
    );
}

#[test]
#[ignore = "needs the corpus"]
fn ginsim_files_have_the_rules_of_their_sbml_exports() {
    let archives: Vec<_> = files().into_iter().filter(|row| row.name.ends_with("zginml")).collect();
    assert!(archives.len() > 20);
    for row in archives.iter().filter(|row| row.name != WITH_THERAPY) {
        let export = row.path.with_file_name(row.name.replace("ginsim.zginml", "multivalued.sbml"));
        assert_same_rules(&network(row), &read_path(&export, None).unwrap().network, &row.name);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_model_loads_and_keeps_its_rules_when_written() {
    for row in files().iter().chain(&corpus::real_models()) {
        let network = network(row);
        for target in [Target::Bnet, Target::Aeon, Target::BooleanNet, Target::Sbml] {
            let reach = if target == Target::Sbml { usize::MAX } else { 1 };
            assert_same_moves(&network, &read(written(&network, target)).network, reach, &row.name);
        }
    }
}
