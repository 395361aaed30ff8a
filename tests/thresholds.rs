//! BoolNet's counting functions over more regulators than a search can take.

use bnfix::{BigUint, Level, Model, Options};

use crate::support::inputs;

const LEN: usize = 201;

/// For each sum, the number of states of the inputs that have it.
fn binomials() -> Vec<BigUint> {
    let mut row = vec![BigUint::from(1u8)];
    for sum in 1..=LEN {
        row.push(&row[sum - 1] * (LEN + 1 - sum) / sum);
    }
    row
}

#[test]
fn the_count_of_each_function_is_proved() {
    let terms = (0..LEN).map(|index| format!("x{index}")).collect::<Vec<_>>().join(", ");
    for (call, sums) in [
        (format!("maj({terms})"), 101..=LEN),
        (format!("sumgt({terms}, 80)"), 81..=LEN),
        (format!("sumlt({terms}, 80)"), 0..=79),
        (format!("sumis({terms}, 80)"), 80..=80),
    ] {
        let text = format!("{}y, y & {call}\n", inputs(LEN));
        let model = Model::from_bytes(text.as_bytes(), "model.bnet", None).unwrap();
        let count = model.count(&Options::default()).unwrap();
        let latched: BigUint = binomials()[sums].iter().sum();
        let expected = (BigUint::from(1u8) << LEN) + latched;
        assert_eq!((count.value, count.level), (expected, Level::Proved), "{call:.5}");
    }
}
