//! Rules as polynomials over the integers.

use bnfix_formats::from_rules;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{assert_has, count, names, notes, points, read, refusal, spelt, states};

/// The product that is 1 in just this state, as BoolForge writes it.
fn minterm(state: &[u32]) -> String {
    let factor = |(at, &on)| if on == 1 { format!("x{at}") } else { format!("(1 - x{at})") };
    state.iter().enumerate().map(factor).collect::<Vec<_>>().join(" * ")
}

#[test]
fn sums_of_minterms_have_their_truth_tables() {
    for seed in 0..200 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let all = states(&[(0, 1); 3]);
        let (mut text, mut fixed) = (String::new(), all.clone());
        for own in 0..3 {
            let ones: Vec<_> = all.iter().filter(|_| rng.random_ratio(1, 2)).collect();
            let sum = ones.iter().map(|state| minterm(state)).collect::<Vec<_>>().join(" + ");
            text += &format!("x{own},\t{}\n", if sum.is_empty() { "0" } else { &sum });
            fixed.retain(|state| state[own] == u32::from(ones.contains(&state)));
        }
        let expected: Vec<_> = fixed.iter().map(|state| spelt(state)).collect();
        for text in [text.replace(' ', ""), text.replace(",\t", " = "), text] {
            let model = read(&text);
            assert_eq!(
                (points(&model.network), notes(&model)),
                (expected.clone(), String::new()),
                "{text}"
            );
        }
    }
}

#[test]
fn a_sum_of_thousands_of_terms_is_read() {
    let odd = states(&[(0, 1); 13]).into_iter().filter(|state| state.iter().sum::<u32>() % 2 == 1);
    let sum = odd.map(|state| minterm(&state)).collect::<Vec<_>>().join(" + ");
    // x0 is the parity of all 13, so that of the other 12 is even.
    assert_eq!(count(&read(format!("x0, {sum}")).network), "4096");
}

#[test]
fn arithmetic_is_that_of_python() {
    for (rule, table) in [
        ("a + b - a * b", "0111"),
        ("1 - a*b", "1110"),
        ("1 - a - b + 2 * a * b", "1001"),
        ("(a - b) * (a - b)", "0110"),
        ("(a + b + 1) % 2", "1001"),
        ("(a - b) % 2", "0110"),
        ("-a % 2 * b", "0001"),
        ("-a + 1", "1100"),
        ("!a * b + a * ~b", "0110"),
    ] {
        let model = from_rules([("a", "a"), ("b", "b"), ("y", rule)]).unwrap();
        let found: String = points(&model.network).iter().map(|point| &point[2..]).collect();
        assert_eq!((found.as_str(), notes(&model).as_str()), (table, ""), "{rule}");
    }
}

#[test]
fn a_sum_past_1_is_an_or_only_in_boolean_algebra() {
    let model = read("y = a + !b * a + b");
    assert_eq!(points(&model.network), ["000", "101", "110", "111"]);
    assert_has(&notes(&model), "`+` was read as \"or\"");
    for rule in ["a + b", "a + b + 1", "a - b", "2 * a", "a % 0", "200 * 200 * a - 200 * 200 * a"] {
        assert_has(
            &refusal(format!("a, 1 - b\ny, {rule}")),
            "m:2:4: this polynomial cannot be shown",
        );
    }
}

#[test]
fn a_sign_is_an_operator_only_in_a_file_of_polynomials() {
    let model = read("a, 1-b\nb, b");
    assert_eq!(names(&model.network), ["a", "b", "1-b"]);
    assert_has(&notes(&model), "read as one name");
    assert_eq!(points(&read("a, 1-b\nb, b * b").network), ["01", "10"]);
    let network = read("NF-kB, 1-Ca2+\nCa2+, (1-NF-kB)*Ca2+\ny, NF-kB & !Ca2+").network;
    assert_eq!(points(&network), ["010", "101"]);
}

#[test]
fn slips_are_refused_where_they_stand() {
    for (text, cause) in [
        ("a, b * (1 - c", "m:1:8: this `(` is never closed"),
        ("a, b * c)", "m:1:9: this `)` closes nothing"),
        ("a, b ** 2", "m:1:7: expected a name or a number"),
        ("a, b * c d", "m:1:10: expected `+`"),
        ("a, 0.5 * b", "m:1:4: `0.5` is neither"),
        ("a, b * c | d", "m:1:6: expected an operator"),
        ("$a: b * c", "m:1:7: expected an operator"),
    ] {
        assert_has(&refusal(text), cause);
    }
}
