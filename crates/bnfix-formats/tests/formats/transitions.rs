//! TabularQual's sheet of transitions.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::resaved::encodings;
use crate::support::{assert_has, names, notes, points, read, refusal, spelt, states};

pub const SHEET: &str = "Transitions_ID,Name,Target,Level,Rule,Notes1\n\
    ,,gène,2.0,\"\"\"Ca(2+), free\"\":2\",\"see #4,\nand \"\"this\"\"\"\n\
    t1,,gène,,\"\"\"Ca(2+), free\"\" >= 1\",\n\
    ,,\"\"\"cell size\"\"\",1,gène != 1,\n";

#[test]
fn random_rows_give_the_highest_level_that_holds() {
    let symbols = [
        (":", ">="),
        (" >= ", ">="),
        (">", ">"),
        ("<", "<"),
        ("<=", "<="),
        ("=", "="),
        (" == ", "="),
        ("!=", "<>"),
    ];
    for seed in 0..400 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let ranges = [(); 3].map(|()| (0, rng.random_range(1..=3)));
        let (mut text, mut fixed) = ("Rule,Level,Target\n".to_owned(), states(&ranges));
        for (own, &(_, highest)) in ranges.iter().enumerate() {
            let mut levels = [(); 3].map(|()| rng.random_range(0..=highest));
            levels[rng.random_range(0..3)] = highest;
            let rows = levels.map(|level| {
                let tests = [(); 4].map(|()| {
                    (
                        rng.random_range(0..3),
                        symbols[rng.random_range(0..8)],
                        rng.random_range(0..=3u32),
                    )
                });
                let [a, b, c, d] =
                    tests.map(|(at, (symbol, _), bound)| format!("n{at}{symbol}{bound}"));
                text += &format!("{a} | {b} ^ !{c} & {d},{level},n{own}\n");
                (level, tests)
            });
            fixed.retain(|state| {
                let holding = rows.iter().filter(|(_, tests)| {
                    let [a, b, c, d] = tests.map(|(at, (_, orders), bound)| {
                        orders
                            .contains(['<', '=', '>'][(state[at].cmp(&bound) as i32 + 1) as usize])
                    });
                    a | (b ^ (!c & d))
                });
                state[own] == holding.map(|&(level, _)| level).max().unwrap_or(0)
            });
        }
        let expected: Vec<_> = fixed.iter().map(|state| spelt(state)).collect();
        assert_eq!(points(&read(&text).network), expected, "{text}");
    }
}

#[test]
fn cells_may_be_empty_quoted_or_span_lines() {
    for bytes in encodings(&format!("Toy model,,\n{SHEET}")) {
        let model = read(bytes);
        assert_eq!(names(&model.network), ["gène", "cell size", "Ca(2+), free"]);
        assert_eq!(points(&model.network), ["010", "101", "212"]);
        assert_has(&notes(&model), "the highest level that a rule asks for: `Ca(2+), free` (2)");
    }
    assert_eq!(points(&read("Name;Target;Rule\n;a;!b\n;b;!a\n;;").network), ["01", "10"]);
}

#[test]
fn constants_alone_hold_their_target() {
    let text = "Target,Level,Rule\na,,2\nb,1,FALSE\nc,,true\nd,2,TRUE\nd,3,b\ne,1,";
    let model = read(text);
    assert_eq!(points(&model.network), ["2012"]);
    assert_has(&notes(&model), "skipped, since it is no transition: `e`");
}

#[test]
fn a_plain_table_may_have_a_column_of_targets() {
    assert_eq!(names(&read("Node,Rule,Target\na,!a,yes").network), ["a"]);
}

#[test]
fn slips_are_refused_where_they_stand() {
    for (row, cause) in [
        ("", "m:1:1: there is no rule"),
        ("a,high,b", "m:2:3: expected a level"),
        ("a,1.5,b", "m:2:3: expected a level"),
        ("a,1,b >= c", "m:2:10: expected a level"),
        ("a,,999", "limit"),
        (",1,b", "m:2:4: this rule has no target"),
        ("a,1,b,c", "m:2:7: this cell has no heading"),
        ("#a,1,b", "m:2:1: TabularQual has no comments"),
        ("a,1,\"b", "m:2:5: this quote is never closed"),
        ("a,1,\"b\nb,1,\"a\"", "m:2:5: this quote is not closed in its cell"),
        ("\"a\nb\",1,a", "m:2:2: this name holds a line end"),
        ("a,1,¬b", "m:2:5: `¬b` is no plain name"),
    ] {
        assert_has(&refusal(format!("Target,Level,Rule\n{row}")), cause);
    }
}
