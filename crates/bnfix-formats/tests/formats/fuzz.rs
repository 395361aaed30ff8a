//! Quick, seeded versions of the fuzz targets.

use bnfix_formats::Format;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{case, cases_folder};
use crate::{exercise, resaved, states, transitions};

const ROUNDS: usize = 4000;

/// Damages `seeds` in many ways. Some results must be accepted and some refused, or the damage
/// is too heavy or too light to test much.
fn fuzz(seeds: &[Vec<u8>], accepts: impl Fn(&[u8]) -> bool) {
    let dictionary = include_str!("../../fuzz/tokens.dict").lines();
    let mut tokens: Vec<_> =
        dictionary.map(|line| line[1..line.len() - 1].replace("\\\"", "\"")).collect();
    tokens.push("é".to_owned());
    let (mut rng, mut accepted) = (ChaCha8Rng::seed_from_u64(1), 0);
    for _ in 0..ROUNDS {
        let mut bytes = seeds.choose(&mut rng).unwrap().clone();
        for _ in 0..rng.random_range(1..=3) {
            let other = seeds.choose(&mut rng).unwrap();
            let [cut, pasted] = [bytes.len(), other.len()].map(|len| {
                let start = rng.random_range(0..=len);
                start..len.min(start + (rng.random_range(0..64) >> rng.random_range(0..6)))
            });
            let filling = match rng.random_range(0..4) {
                0 => Vec::new(),
                1 => vec![rng.random()],
                2 => other[pasted].to_vec(),
                _ => tokens.choose(&mut rng).unwrap().clone().into_bytes(),
            };
            bytes.splice(cut, filling);
        }
        accepted += usize::from(accepts(&bytes));
    }
    assert!((20..ROUNDS - 20).contains(&accepted), "{accepted} accepted");
}

#[test]
fn damaged_models_are_read_or_refused() {
    for (format, names) in [
        (Format::Bnet, &["header-capitals.bnet", "majority-tie.bnet", "word-operators.bnet"][..]),
        (Format::BooleanNet, &["hyphen-names.txt", "initial-values.txt"]),
        (Format::Equations, &["plain-equals.txt", "fpcollector.bn"]),
        (Format::Aeon, &["constant.aeon", "xor-precedence.aeon"]),
        (Format::Sbml, &["input-id-is-threshold.sbml"]),
        (Format::Ginsim, &["levels.ginml"]),
        (Format::Ginsim, &["levels.zginml"]),
    ] {
        let seeds: Vec<_> = names.iter().map(|name| case(name)).collect();
        fuzz(&seeds, |bytes| exercise::model(bytes, Some(format)));
    }
    for (format, text) in resaved::foreign_models() {
        fuzz(&[text.into()], |bytes| exercise::model(bytes, Some(format)));
    }
    for text in [transitions::SHEET, "a, b * (1 - c) + c\nb-1, (a + b-1) % 2\n", "a=b\nb=c\n"] {
        fuzz(&[text.into()], |bytes| exercise::model(bytes, None));
    }
    fuzz(&["a: $p * a%%$p = 2; [a].istate = 1 [0], 1 [1];\n// why".into()], exercise::maboss);
    let all = bnfix_testkit::corpus::table(&cases_folder());
    let small: Vec<_> =
        all.iter().map(|row| case(&row.name)).filter(|bytes| bytes.len() < 2000).collect();
    fuzz(&small, |bytes| exercise::model(bytes, None));
}

#[test]
fn damaged_states_and_conditions_are_read_or_refused() {
    fuzz(&states::LAYOUTS.iter().map(|&text| text.into()).collect::<Vec<_>>(), exercise::states);
    fuzz(&["a >= 1 & !('gène' = 0 | maj(a, b, b))".into()], exercise::condition);
}
