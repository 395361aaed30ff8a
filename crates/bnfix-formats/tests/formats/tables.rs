//! The tables of `.cnet` and the lines of `.mnet`, against their direct evaluation.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{assert_has, names, notes, points, read, refusal, spelt, states};

#[test]
fn random_cnet_tables_give_1_where_a_row_says_so() {
    let mut accepted = 0;
    for seed in 0..600 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (mut text, mut fixed, mut valid) = (".v 4\n".to_owned(), states(&[(0, 1); 4]), true);
        for node in (0..4).rev() {
            let (first, width) = (rng.random_range(0..4), rng.random_range(1..=3));
            let inputs: Vec<usize> = (0..width).map(|at| (first + 3 * at) % 4).collect();
            text += &format!(".n {} {width}", node + 1);
            text.extend(inputs.iter().map(|input| format!(" {}", input + 1)));
            let mut rows = Vec::new();
            for _ in 0..rng.random_range(0..4) {
                let cell = |_| ['0', '1', '0', '1', '-'][rng.random_range(0..5)];
                rows.push(((0..width).map(cell).collect::<String>(), rng.random_ratio(4, 5)));
            }
            text.extend(rows.iter().map(|(cells, on)| format!("\n{cells} {}", u8::from(*on))));
            text += "\n";
            let gives = |state: &[u32], output| {
                let meets = |(cell, &at): (char, &usize)| {
                    cell.to_digit(2).is_none_or(|own| own == state[at])
                };
                rows.iter()
                    .any(|(cells, on)| *on == output && cells.chars().zip(&inputs).all(meets))
            };
            valid &=
                !states(&[(0, 1); 4]).iter().any(|state| gives(state, true) && gives(state, false));
            fixed.retain(|state| state[node] == u32::from(gives(state, true)));
        }
        if valid {
            let expected: Vec<_> = fixed.iter().map(|state| spelt(state)).collect();
            assert_eq!(points(&read(&text).network), expected, "{text}");
            accepted += 1;
        } else {
            assert_has(&refusal(text), "contradicts");
        }
    }
    assert!((200..580).contains(&accepted), "{accepted}");
}

#[test]
fn a_cnet_node_without_a_row_is_free_only_beside_labels() {
    let model = read(".v 4\n# 1 = p53\n.n 1 0\n# Mdm2\n.n 2 0\n1\n.n 3 0\n0\n.e End of file");
    assert_eq!(names(&model.network), ["p53", "Mdm2", "x3", "x4"]);
    assert_eq!(points(&model.network), ["0100"]);
    assert_has(&notes(&model), "free in CANA: `p53`\nwithout a table, so 0: `x4`");
    let model = read(".v 1\n.l 1 Cyclin D\n.n 1 0");
    assert_eq!((names(&model.network), points(&model.network).len()), (vec!["Cyclin D"], 2));
}

#[test]
fn random_mnet_lines_give_the_level_of_the_last_that_holds() {
    for seed in 0..600 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let ranges = [(); 3].map(|()| (0, rng.random_range(1..=3)));
        let (mut text, mut fixed) = (String::new(), states(&ranges));
        for (own, &(_, highest)) in ranges.iter().enumerate() {
            let mut levels = [(); 3].map(|()| rng.random_range(0..=highest));
            levels[rng.random_range(0..3)] = highest;
            let lines = levels.map(|level| {
                let [a, b, c] = [(); 3].map(|()| {
                    let at = rng.random_range(0..3);
                    (at, rng.random_range(1..=ranges[at].1))
                });
                let [x, y, z] = [a, b, c].map(|(at, least)| format!("n{at}:{least}"));
                text += &format!("n{own}:{level} <- {x} & {y} | !{z}\n").replace(":1", "");
                (level, [a, b, c])
            });
            fixed.retain(|state| {
                let holds = |(at, least): (usize, u32)| state[at] >= least;
                let last = lines.iter().rfind(|&&(_, [a, b, c])| holds(a) && holds(b) || !holds(c));
                state[own] == last.map_or(0, |&(level, _)| level)
            });
        }
        let expected: Vec<_> = fixed.iter().map(|state| spelt(state)).collect();
        assert_eq!(points(&read(&text).network), expected, "{text}");
    }
    assert!(read("a <- a\na:2 <- a:2").network.species()[0].is_input());
}

#[test]
fn a_name_without_an_arrow_is_an_input() {
    let model = read("a<-cue & not b:1\nc <- True\nd <- false | !cue");
    assert_eq!(names(&model.network), ["a", "c", "d", "cue", "b"]);
    assert_eq!(points(&model.network), ["01011", "01100", "01101", "11010"]);
    assert_has(&notes(&model), "and so inputs: `cue`, `b`");
}

#[test]
fn slips_are_refused_where_they_stand() {
    for (text, cause) in [
        (".v 1\n.n 1 1 2", "m:2:8: expected a node from 1 to 1"),
        (".v 1\n.n 1 1 1\n11 1", "m:3:1: expected a `0`, `1` or `-` for each of 1"),
        (".v 1\n.n 1 1 1\n1", "expected the output"),
        (".v 1\n.n 1 0\n.n 1 0", "a table on line 2"),
        (".v 2000000", "limit of 1000000 variables"),
        ("a <- b:2", "m:1:6: `b` is never assigned"),
        ("a <- 0.5", "m:1:6: `0.5` is neither a name nor 0 or 1"),
        ("a <- a:2", "from 1 to 1"),
        ("a <- a:0", "from 1 to 1"),
        ("a <- a\na:10 <- a", "m:2:1:"),
    ] {
        assert_has(&refusal(text), cause);
    }
}
