use std::path::{Path, PathBuf};

use bnfix_formats::{Model, Target, read_bytes, write};
use bnfix_network::{Expr, Network, NetworkBuilder, VarId};
use bnfix_testkit::brute_force;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub fn cases_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases")
}

pub fn case(name: &str) -> Vec<u8> {
    std::fs::read(cases_folder().join(name)).unwrap()
}

pub fn count(network: &Network) -> String {
    let mut options = bnfix_count::Options::default();
    options.threads = 1;
    bnfix_count::count(network, &options).unwrap().count.to_string()
}

#[track_caller]
pub fn read(content: impl AsRef<[u8]>) -> Model {
    match read_bytes(content.as_ref(), "m", None) {
        Ok(model) => model,
        Err(error) => panic!("{error}"),
    }
}

#[track_caller]
pub fn refusal(content: impl AsRef<[u8]>) -> String {
    match read_bytes(content.as_ref(), "m", None) {
        Ok(_) => panic!("accepted: {}", String::from_utf8_lossy(content.as_ref())),
        Err(error) => error.to_string(),
    }
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "expected {part:?} in:\n{text}");
}

pub fn notes(model: &Model) -> String {
    model.notes.iter().map(|note| format!("{note}\n")).collect()
}

pub fn names(network: &Network) -> Vec<&str> {
    network.species().iter().map(|species| species.name()).collect()
}

/// The fixed points as strings of levels, sorted.
pub fn points(network: &Network) -> Vec<String> {
    let mut points: Vec<String> = brute_force(network)
        .iter()
        .map(|point| network.species().iter().map(|s| s.level(point.view()).to_string()).collect())
        .collect();
    points.sort();
    points
}

/// Every state of variables with these lowest and highest levels, sorted.
pub fn states(ranges: &[(u32, u32)]) -> Vec<Vec<u32>> {
    let mut all = vec![Vec::new()];
    for &(low, high) in ranges {
        let longer =
            |state: Vec<u32>| (low..=high).map(move |level| [&state[..], &[level]].concat());
        all = all.into_iter().flat_map(longer).collect();
    }
    all
}

/// A state as [`points`] spells it.
pub fn spelt(state: &[u32]) -> String {
    state.iter().map(u32::to_string).collect()
}

pub fn written(network: &Network, target: Target) -> String {
    let mut bytes = Vec::new();
    write(network, target, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// Free inputs with these names and highest levels.
pub fn inputs(species: &[(&str, u32)]) -> Network {
    let mut builder = NetworkBuilder::new();
    for (name, max) in species {
        builder.add_species(name, *max).unwrap();
    }
    builder.finish()
}

/// Up to four species of up to three levels, with names that no format holds as they are.
pub fn random_levels(seed: u64) -> Network {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut builder = NetworkBuilder::new();
    for name in &["Ca2+ <in> \"é\"", "not", "2a", "v_2a_b1"][..rng.random_range(1..=4)] {
        builder.add_species(name, rng.random_range(1..=3)).unwrap();
    }
    for species in builder.network().species().to_vec() {
        if rng.random_ratio(1, 4) {
            continue;
        }
        let mut rule = Expr::constant(rng.random_ratio(1, 10));
        for var in species.variables().rev() {
            let literals = [(); 2].map(|()| {
                let var = VarId::new(rng.random_range(0..builder.network().len()));
                builder.expr(var).negate_if(rng.random_ratio(1, 3))
            });
            let both = builder.and(&literals);
            rule = builder.or(&[rule, both]);
            builder.set_rule(var, rule);
        }
    }
    builder.finish()
}
