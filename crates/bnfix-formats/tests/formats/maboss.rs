//! MaBoSS's rates, against their direct evaluation.

use bnfix_formats::{Format, Model, ReadError, read_bytes_with_cfg};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::resaved::encodings;
use crate::support::{assert_has, count, notes, points, read, refusal, spelt, states};

fn with_cfg(bnd: &str, cfg: impl AsRef<[u8]>) -> Result<Model, ReadError> {
    read_bytes_with_cfg(bnd.as_bytes(), "m", None, &[("c", cfg.as_ref())])
}

/// The text of an expression, how tightly it binds, and its value in each state.
#[derive(Clone)]
struct Sample(String, u8, Vec<f64>);

impl Sample {
    fn within(&self, binding: u8) -> String {
        if self.1 < binding { format!("({})", self.0) } else { self.0.clone() }
    }
}

type Operator = (&'static str, u8, fn(f64, f64) -> f64);
const OPERATORS: [Operator; 13] = [
    ("XOR", 1, |a, b| f64::from((a != 0.0) != (b != 0.0))),
    ("||", 2, |a, b| f64::from(a != 0.0 || b != 0.0)),
    ("and", 3, |a, b| f64::from(a != 0.0 && b != 0.0)),
    ("==", 4, |a, b| f64::from(a == b)),
    ("!=", 4, |a, b| f64::from(a != b)),
    ("<", 5, |a, b| f64::from(a < b)),
    (">=", 5, |a, b| f64::from(a >= b)),
    ("+", 6, |a, b| a + b),
    ("+", 6, |a, b| a + b),
    ("+", 6, |a, b| a + b),
    ("-", 6, |a, b| a - b),
    ("*", 7, |a, b| a * b),
    ("/", 7, |a, b| a / b),
];

fn expression(rng: &mut ChaCha8Rng, leaves: &[Sample], depth: u32) -> Sample {
    if depth == 0 || rng.random_ratio(1, 6) {
        return leaves[rng.random_range(0..leaves.len())].clone();
    }
    let [a, b, c] = [(); 3].map(|()| expression(rng, leaves, depth - 1));
    let each = |value: &dyn Fn(usize) -> f64| (0..a.2.len()).map(value).collect();
    match rng.random_range(0..10) {
        0 => Sample(format!("NOT {}", a.within(8)), 8, each(&|s| f64::from(a.2[s] == 0.0))),
        1 => Sample(format!("exp({}, 2)", a.0), 9, each(&|s| f64::powf(2.0, a.2[s]))),
        2 | 3 => {
            let text = format!("{} ? {} : {}", a.within(1), b.0, c.0);
            Sample(text, 0, each(&|s| if a.2[s] != 0.0 { b.2[s] } else { c.2[s] }))
        }
        _ => {
            let (symbol, binding, apply) = OPERATORS[rng.random_range(0..OPERATORS.len())];
            let text = format!("{} {symbol} {}", a.within(binding), b.within(binding + 1));
            Sample(text, binding, each(&|s| apply(a.2[s], b.2[s])))
        }
    }
}

#[test]
fn random_models_have_the_states_in_which_no_rate_is_positive() {
    let (all, mut accepted) = (states(&[(0, 1); 3]), 0);
    for seed in 0..1500 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (mut text, mut fixed, mut valid) = (String::new(), vec![true; all.len()], true);
        for node in 0..3 {
            let level = |own: usize| all.iter().map(|state| f64::from(state[own])).collect();
            let mut leaves: Vec<_> =
                (0..3).map(|own| Sample(format!("n{own}"), 9, level(own))).collect();
            for (text, value) in [("$zero", 0.0), ("$p", 3.0), (".5", 0.5)] {
                leaves.push(Sample(text.to_owned(), 9, vec![value; all.len()]));
            }
            text += &format!("Node n{node} {{\n");
            let [logic, up, down] = ["logic", "rate_up", "rate_down"].map(|name| {
                let sample = rng.random_ratio(2, 3).then(|| expression(&mut rng, &leaves, 3))?;
                text += &format!("  {name} = {};\n", sample.0);
                leaves.push(Sample(format!("@{name}"), 9, sample.2.clone()));
                Some(sample.2)
            });
            text += "}\n";
            for (at, state) in all.iter().enumerate() {
                let on = state[node] == 1;
                let default =
                    logic.as_ref().map_or(0.0, |logic| f64::from((logic[at] != 0.0) != on));
                let rate = if on { &down } else { &up }.as_ref().map_or(default, |rate| rate[at]);
                valid &= rate >= 0.0;
                fixed[at] &= rate == 0.0;
            }
        }
        match with_cfg(&text, "$zero = 1; $p = 0x1.8p+1 * $zero; $zero = FALSE;") {
            Ok(model) => {
                let expected = all.iter().zip(fixed).filter(|&(_, fixed)| fixed);
                let expected: Vec<_> = expected.map(|(state, _)| spelt(state)).collect();
                assert_eq!((valid, points(&model.network)), (true, expected), "{text}");
                accepted += 1;
            }
            Err(error) => {
                assert!(!valid && error.to_string().contains("negative"), "{text}{error}")
            }
        }
    }
    assert!((300..1400).contains(&accepted), "{accepted}");
}

#[test]
fn a_long_sum_of_rates_is_not_spelt_out() {
    let inputs: String = (0..60).map(|at| format!("node x{at} {{}}\n")).collect();
    let rates: Vec<_> = (0..60).map(|at| format!("(x{at} ? {} : 0)", 1.5f64.powi(at))).collect();
    let model = read(format!("{inputs}node y {{ rate_up = ({}) / 2; }}", rates.join(" + ")));
    assert_eq!(count(&model.network), ((1u64 << 60) + 1).to_string());
}

#[test]
fn short_nodes_comments_and_initial_states_are_read() {
    let bnd = "# top\na: !b /* why */ b: !a; // so\nnode c { about = \"}\"; RATE_UP = 1; }";
    let cfg = "a.istate = TRUE; [b, c].istate = 1 [0, 0], 2 [0, 1], 0 [1, 1]; max_time = 5;";
    for bytes in encodings(&format!("// é\n{cfg}\n")) {
        let model = with_cfg(bnd, bytes).unwrap();
        let initial: Vec<_> = model.network.species().iter().map(|own| own.initial()).collect();
        assert_eq!((model.format, initial), (Format::Maboss, vec![Some(1), Some(0), None]));
        assert_eq!(points(&model.network), ["010", "011", "100", "101"]);
        assert_has(&notes(&model), "`RATE_UP` of `c`");
    }
}

#[test]
fn what_maboss_refuses_is_refused() {
    for (text, cause) in [
        ("node a { logic = b; }", "m:1:18: there is no node `b`"),
        ("node a { logic = TRUE; }", "no node `TRUE`"),
        ("node a { rate_up = $u; }", "`$u` has no value"),
        ("node a { rate_up = @logic; }", "`@logic` of `a` is not defined"),
        ("node a { x = @y; y = @x; }", "depends on itself"),
        ("node a {}\nnode a {}", "on lines 1 and 2"),
        ("node a { logic = a ? 1; }", "`:`"),
        ("node a {}\ndivision { rate = 1; }", "population"),
        ("/* rates */ $u = 1;", "this is a MaBoSS `.cfg`"),
        ("a.istate = 1;\nb.istate = 0;", "this is a MaBoSS `.cfg`"),
        ("max_time = 1;", "this is a MaBoSS `.cfg`"),
    ] {
        assert_has(&refusal(text), cause);
    }
    for (cfg, cause) in [
        ("$p = $q;", "c:1:7: `$q` has no value"),
        ("b.istate = 1;", "no node `b`"),
        ("max_time = 5\n$p = 0;", "c:2:4: expected `;`"),
    ] {
        assert_has(&with_cfg("node a {}", cfg).unwrap_err().to_string(), cause);
    }
}

#[test]
fn the_cfg_may_be_named_after_the_whole_file() {
    let folder = tempfile::tempdir().unwrap();
    let with = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        bnfix_formats::read_path(&folder.path().join("m.v2.bnd"), None)
    };
    assert!(with("m.v2.bnd", "node a { rate_down = $leak; }").is_err());
    let model = with("m.v2.bnd.cfg", "$leak = 0;").unwrap();
    assert_eq!((points(&model.network).len(), model.notes.len()), (2, 0));
    let model = with("m.v2.cfg", "$leak = 1;").unwrap();
    assert_eq!(points(&model.network), ["0"]);
    assert_has(&model.notes[0].to_string(), "m.v2.cfg, and not");
}
