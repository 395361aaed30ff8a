//! BMA's targets, against their direct evaluation.

use num_rational::Ratio;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{assert_has, count, names, notes, points, read, refusal, spelt, states};

type Exact = Ratio<i128>;
/// A name, a range and a formula. The id is the position.
type Variable<'a> = (&'a str, (u32, u32), String);
/// From, to, and whether it activates.
type Relationship = (usize, usize, bool);

fn kind(activates: bool) -> &'static str {
    if activates { "Activator" } else { "Inhibitor" }
}

pub fn json(variables: &[Variable<'_>], relationships: &[Relationship]) -> String {
    let variables = variables.iter().zip(0..).map(|((name, (low, high), formula), id)| {
        format!(r#"{{"Id":{id},"Name":"{name}","RangeFrom":{low},"RangeTo":{high},"Formula":"{formula}"}}"#)
    });
    let relationships = relationships.iter().map(|&(from, to, activates)| {
        format!(r#"{{"FromVariable":{from},"ToVariable":{to},"Type":"{}"}}"#, kind(activates))
    });
    let lists = [variables.collect::<Vec<_>>(), relationships.collect()];
    let [variables, relationships] = lists.map(|list| list.join(",\n"));
    format!("{{\"Model\":{{\"Variables\":[\n{variables}],\n\"Relationships\":[{relationships}]}}}}")
}

/// In the layout `AnalysisInput`, or else `Model`.
pub fn xml(variables: &[Variable<'_>], relationships: &[Relationship], analysis: bool) -> String {
    let root = if analysis { "AnalysisInput" } else { "Model" };
    let mut text = format!("<{root}>\n<Variables>\n");
    for (id, (name, (low, high), formula)) in variables.iter().enumerate() {
        text += &match analysis {
            true => {
                format!("<Variable Id='{id}'><Name>{name}</Name><Function>{formula}</Function>")
            }
            false => format!("<Variable Id='{id}' Name='{name}'><Formula>{formula}</Formula>"),
        };
        text += &format!("<RangeFrom>{low}</RangeFrom><RangeTo>{high}</RangeTo></Variable>\n");
    }
    text += "</Variables><Relationships>\n";
    for &(from, to, activates) in relationships {
        text += &format!("<Relationship><FromVariableId>{from}</FromVariableId>");
        text += &format!("<ToVariableId>{to}</ToVariableId><Type>{}</Type>", kind(activates));
        text += "</Relationship>\n";
    }
    text + &format!("</Relationships></{root}>")
}

/// The text of a formula, how tightly it binds, and its value in each state, if it has one.
struct Sample(String, u8, Vec<Option<Exact>>);

fn formula(rng: &mut ChaCha8Rng, levels: &[Vec<Exact>], depth: u32) -> Sample {
    if depth == 0 || rng.random_ratio(1, 6) {
        let (id, number) = (rng.random_range(0..levels.len()), rng.random_range(-2..5));
        return match rng.random_ratio(2, 3) {
            true => Sample(format!("var({id})"), 3, levels[id].iter().copied().map(Some).collect()),
            false => Sample(number.to_string(), 3, vec![Some(number.into()); levels[0].len()]),
        };
    }
    let [a, b] = [(); 2].map(|()| formula(rng, levels, depth - 1));
    let name =
        ["+", "-", "*", "/", "min", "max", "avg", "ceil", "floor", "abs"][rng.random_range(0..10)];
    let value = |(&a, &b): (&Option<Exact>, &Option<Exact>)| {
        Some(match name {
            "+" => a? + b?,
            "-" => a? - b?,
            "*" => a? * b?,
            "/" => a? / b.filter(|&b| b != 0.into())?,
            "min" => a?.min(b?),
            "max" => a?.max(b?),
            "avg" => (a? + b? + 1) / 3,
            "ceil" => a?.ceil(),
            "floor" => a?.floor(),
            _ => a?.max(-a?),
        })
    };
    let within = |part: &Sample, binding| match part.1 < binding {
        true => format!("({})", part.0),
        false => part.0.clone(),
    };
    let (text, binding) = match name {
        "+" | "-" => (format!("{}{name}{}", a.0, within(&b, 2)), 1),
        "*" | "/" => (format!("{} {name} {}", within(&a, 2), within(&b, 3)), 2),
        "min" | "max" => (format!("{name}({}, {})", a.0, b.0), 3),
        "avg" => (format!("avg({},const(1),{})", a.0, b.0), 3),
        _ => (format!("{name}({})", a.0), 3),
    };
    Sample(text, binding, a.2.iter().zip(&b.2).map(value).collect())
}

#[test]
fn random_models_have_the_states_in_which_each_level_is_its_target() {
    let mut accepted = 0;
    for seed in 0..900 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let ranges = [(); 3].map(|()| {
            let low = u32::from(rng.random_ratio(1, 4));
            (low, rng.random_range(low..=3))
        });
        let relationships =
            [(); 6].map(|()| (rng.random_range(0..3), rng.random_range(0..3), rng.random()));
        let all = states(&ranges);
        let (mut variables, mut fixed, mut valid) = (Vec::new(), vec![true; all.len()], true);
        for (id, (low, high)) in ranges.into_iter().enumerate() {
            let whole = |number: u32| Exact::from(i128::from(number));
            let rescaled = |from: usize, level: u32| match ranges[from] {
                (a, b) if a == b => whole(a),
                (a, b) => whole((level - a) * (high - low)) / whole(b - a) + whole(low),
            };
            let column = |from| all.iter().map(|state| rescaled(from, state[from])).collect();
            let levels: Vec<Vec<_>> = (0..3).map(column).collect();
            let mean = |at: usize, activates| {
                let own = relationships.iter().filter(|own| (own.1, own.2) == (id, activates));
                let sum: Exact = own.clone().map(|own| levels[own.0][at]).sum();
                sum / own.count().max(1) as i128
            };
            let default = (0..all.len()).map(|at| Some(mean(at, true) - mean(at, false)));
            let target = match rng.random_ratio(1, 3) {
                true => Sample(String::new(), 0, default.collect()),
                false => formula(&mut rng, &levels, 3),
            };
            for (at, value) in target.2.into_iter().enumerate().filter(|_| low < high) {
                valid &= value.is_some();
                let level = (value.unwrap_or_default() + Exact::new(1, 2)).floor();
                fixed[at] &= level.clamp(whole(low), whole(high)) == whole(all[at][id]);
            }
            variables.push((["a", "b", "c"][id], (low, high), target.0));
        }
        let text = match seed % 3 {
            0 => json(&variables, &relationships),
            layout => xml(&variables, &relationships, layout == 1),
        };
        if valid {
            let expected = all.iter().zip(fixed).filter(|&(_, fixed)| fixed);
            let expected: Vec<_> = expected.map(|(state, _)| spelt(state)).collect();
            assert_eq!(points(&read(&text).network), expected, "{text}");
            accepted += 1;
        } else {
            assert_has(&refusal(text), "can divide by zero");
        }
    }
    assert!((400..880).contains(&accepted), "{accepted}");
}

#[test]
fn many_regulators_are_not_expanded() {
    let mut variables: Vec<_> = (0..60).map(|id| ("", (0, 4), format!("var({id})"))).collect();
    variables.push(("y", (0, 4), String::new()));
    let relationships: Vec<_> = (0..60).map(|from| (from, 60, from < 31)).collect();
    let network = read(json(&variables, &relationships)).network;
    assert!(network.node_count() < 40_000, "{}", network.node_count());
    assert!(network.species()[..60].iter().all(|species| species.is_input()));
    assert_eq!(count(&network), "867361737988403547205962240695953369140625", "5^60");
}

#[test]
fn a_shared_name_means_the_regulators_in_turn() {
    let constant = |level: u32| ("Wnt-in", (0, 3), level.to_string());
    let target = ("y", (0, 3), "var(Wnt-in) - var(Wnt-in)".to_owned());
    let variables = [constant(0), constant(3), constant(1), target];
    let model = read(json(&variables, &[(2, 3, false), (1, 3, true)]));
    assert_eq!(names(&model.network), ["Wnt-in_0", "Wnt-in_1", "Wnt-in_2", "y"]);
    assert_eq!(points(&model.network), ["0312"]);
    assert_has(&notes(&model), "several variables share");
}

#[test]
fn json_may_be_unwrapped_and_have_its_names_in_the_layout() {
    let model = read(
        r#"{"variables":[{"id":"7","rangeFrom":0,"rangeTo":2.0,"formula":null}],
        "layout":{"variables":[{"id":7,"name":"p\u00353"}]}}"#,
    );
    assert_eq!((names(&model.network), points(&model.network)), (vec!["p53"], vec!["0".into()]));
    assert_has(&notes(&model), "without a formula or an activator");
}

#[test]
fn what_has_no_meaning_is_refused() {
    let with = |formula: &str| json(&[("a", (0, 1), formula.to_owned())], &[]);
    for (text, cause) in [
        (with("1 + 0.5"), "m:2:61: expected a whole number"),
        (with("var(9)"), "no variable `9`"),
        (with("var(0) 1"), "expected an operator"),
        (with("min(1)"), "two arguments"),
        (with("sin(1)"), "unknown function"),
        (with("4000000000*4000000000"), "past 2^62"),
        (json(&[("a", (2, 1), String::new())], &[]), "reversed"),
        (json(&[("a", (0, 256), String::new())], &[]), "limit of 255"),
        (json(&[("a", (0, 1), String::new())], &[(1, 0, true)]), "no variable has the id `1`"),
        (r#"{"Status":"Stabilizing","Ticks":[]}"#.to_owned(), "result of an analysis by BMA"),
        ("<AnalysisOutput/>".to_owned(), "result of an analysis by BMA"),
        (r#"{"a":1}"#.to_owned(), "not a model of BMA"),
    ] {
        assert_has(&refusal(text), cause);
    }
}
