//! The line-based formats and their expression language.

use bnfix_formats::{Format, from_rules, read_bytes};
use bnfix_network::VarId;
use bnfix_testkit::all_states;

use crate::support::{assert_has, count, names, notes, points, read, refusal};

/// Compares the rule of `y`, which is first in `text`, with `expected` in every state of a, b, c, d.
#[track_caller]
fn assert_rule(text: &str, expected: impl Fn([bool; 4]) -> bool) {
    let network = read(text).network;
    for state in all_states(network.len()) {
        let values =
            ["a", "b", "c", "d"].map(|name| network.find(name).is_some_and(|v| state.get(v)));
        let value = network.evaluate(state.view())(network.rule(VarId::new(0)));
        assert_eq!(value, expected(values), "{text} at {values:?}");
    }
}

#[test]
fn every_spelling_of_the_operators_has_the_same_precedence() {
    for text in [
        "y, a | !b & c",
        "y, a || ~b && c",
        "y, a OR Not b and c",
        "y, (a|0)|!(b)&TRUE&c|False",
        "y, a[-2] | !b[-1] & c",
        "y, any(a, all(!b, c))",
        "y* = a or not(b) and c",
        "3: y *= a or not b and c",
        "y = a OR ( NOT ( b ) AND c )",
        "$y: a | !b & c",
    ] {
        assert_rule(text, |[a, b, c, _]| a | !b & c);
    }
}

#[test]
fn aeon_operators_rank_and_group_as_in_aeon() {
    assert_rule("$y: a & b ^ c | d", |[a, b, c, d]| a & (b ^ c) | d);
    assert_rule("$y: a => b => c", |[a, b, c, _]| !a | !b | c);
    assert_rule("$y: a | b => c <=> d", |[a, b, c, d]| (!(a | b) | c) == d);
    assert_has(&refusal("y = a & b ^ c"), "add parentheses");
}

#[test]
fn counting_functions_count() {
    let sum = |values: [bool; 4]| values.iter().filter(|&&on| on).count();
    assert_rule("y, maj(a, b, c, d)", |values| sum(values) > 2);
    assert_rule("y, !maj(a, b, c)", |values| sum(values) < 2);
    for bound in 0..=5 {
        assert_rule(&format!("y, sumgt(a, b, c, d, {bound})"), |values| sum(values) > bound);
        assert_rule(&format!("y, sumlt(a, b, c, d, {bound})"), |values| sum(values) < bound);
        assert_rule(&format!("y, sumis(a, b, c, d, {bound})"), |values| sum(values) == bound);
    }
    let many: Vec<_> = (0..101).map(|index| format!("x{index}")).collect();
    assert!(read(format!("y, maj({})", many.join(", "))).network.node_count() < 10_000);
}

#[test]
fn a_header_is_never_a_rule() {
    for header in [
        "targets, factors",
        "Targets,Factors,",
        "TARGETS ; FUNCTIONS",
        "\"targets\",\"factors\"",
        "target\tfactor",
        "Gene, Rule",
        "Table S1. Rules after Li & Tang",
        "targets, factors, probabilities",
        "Cell cycle, version 2\n\nTargets, Factors",
    ] {
        assert_eq!(
            points(&read(format!("{header}\na, b\nb, a")).network),
            ["00", "11"],
            "{header}"
        );
    }
    assert_eq!(names(&read("targets, factors\na, b\ntargets, factors\nb, a").network), ["a", "b"]);
}

#[test]
fn a_rule_is_never_a_header_or_a_title() {
    for text in [
        "target, factor\nfactor, 1",
        "factor, 1\ntarget, factor",
        "targets, factors\nfactor, 1\ntarget, factor",
    ] {
        assert_eq!(points(&read(text).network), ["11"], "{text}");
    }
    assert_eq!(names(&read("Targets, Factors\nTargets, a").network), ["Targets", "a"]);
    for text in ["z, q & !r\ntargets, factors\na, a", "a b\nb, a", "a b & c\nb, a"] {
        assert_has(&refusal(text), "m:1:1:");
    }
}

#[test]
fn names_keep_their_spelling_and_order() {
    let model = read("Rac1, 14-3-3 & Ca2+c\nRAC1, NF.κB | Rac1");
    assert_eq!(names(&model.network), ["Rac1", "RAC1", "14-3-3", "Ca2+c", "NF.κB"]);
    assert_eq!(count(&model.network), "8");
    assert_eq!(names(&from_rules([("b", "c"), ("a", "b")]).unwrap().network), ["b", "a", "c"]);
}

#[test]
fn initial_values_are_kept_and_restrict_nothing() {
    let network = read("A = B = True\nC = Random\nD = False\nA* = A").network;
    let initial: Vec<_> = network.species().iter().map(|species| species.initial()).collect();
    assert_eq!(initial, [Some(1), Some(1), None, Some(0)]);
    assert_eq!(count(&network), "16");
}

#[test]
fn the_format_is_told_by_content_unless_it_is_given() {
    for (text, format) in [
        ("a, b", Format::Bnet),
        ("a = True\nb* = a", Format::BooleanNet),
        ("a = True\nb = a", Format::Equations),
        ("a -| b\n$b: !a", Format::Aeon),
    ] {
        assert_eq!(read(text).format, format);
    }
    let forced = read_bytes(b"a = True", "m", Some(Format::BooleanNet)).unwrap();
    assert_eq!(points(&forced.network), ["0", "1"]);
    assert!(read_bytes(b"a, b", "m", Some(Format::Sbml)).is_err());
}

#[test]
fn likely_mistakes_get_short_notes() {
    assert_eq!(notes(&read("targets, factors\na, !a")), "");
    assert_has(&notes(&read("p53, P53")), "only by case: `P53` (from `p53`)");
    assert_has(&notes(&read("a, a\nb, b\nc, a+b")), "read as one name");
    assert_has(&notes(&read("a, maj(a, b)")), "tie");
    let many: String = (0..1000).map(|index| format!("y{index}, x{index}\n")).collect();
    assert_has(&notes(&read(many)), "`x4` and 995 more\n");
}

#[test]
fn declared_signs_are_compared_with_the_rules() {
    let model = read("a -> y\nb -| y\nc -> y\nd ->? y\ne -? y\n$y: !a & !b & e & (c | !c)");
    let exact = bnfix_signs::signed_graph(&model.network);
    let notes: Vec<_> = model.sign_notes(&exact.graph).iter().map(ToString::to_string).collect();
    assert!(notes[0].ends_with(": `a` on `y` (declared +, can act as -)"), "{notes:?}");
    assert!(notes[1].ends_with("no effect: `c` on `y`"), "{notes:?}");
}

#[test]
fn names_that_differ_in_one_place_or_in_length_stay_apart() {
    let mut all = Vec::new();
    for len in 1..=18 {
        all.push("a".repeat(len));
        all.extend((0..len).map(|at| format!("{}b{}", "a".repeat(at), "a".repeat(len - at - 1))));
    }
    let network = from_rules(all.iter().map(|name| (name, name))).unwrap().network;
    assert!(network.species().iter().all(|species| species.is_input()));
}

#[test]
fn arguments_count_as_in_boolnet() {
    for (call, weights) in [
        ("(a, a, b", [1, 1]),
        ("(a, (a[-1]), a[-2], b", [2, 1]),
        ("(a & a, all(a, a[-2]), a & a[-2], !(!b), b", [2, 1]),
        ("(a & (a & a), a & a & a, b", [2, 1]),
        ("[t=1..3](a[-t], b", [3, 1]),
        ("[t=-1..-3](a[t], b[t - 1], a[-4], a", [4, 3]),
        ("[t=1..2](a[-t], a[-t-1], b[-t]", [3, 2]),
        ("[t=1..3](any[u=1..t](a[-u]), all[u=1..2](b[-u])", [3, 1]),
        ("[t=1..3](sumgt[u=1..t](a[-u], 1), b", [2, 1]),
    ] {
        for bound in 0..8 {
            let sum = |[a, b, ..]: [bool; 4]| weights[0] * u32::from(a) + weights[1] * u32::from(b);
            assert_rule(&format!("y, sumis{call}, {bound})"), |values| sum(values) == bound);
        }
    }
    assert_rule("y, maj(a, a, a, b, c)", |[a, b, c, _]| a & b | c & (a | b));
    assert_rule("y, maj[t=1..2](a[-t], b)", |[a, ..]| a);
    assert_has(&notes(&read("a, maj(a, a, b)")), "counts once");
    assert_has(&refusal("a, any[t=1..2](a[t])"), "expected a delay");
    assert_has(
        &refusal(
            "a, any[t=1..2000000000](a[-t] & a_rather_long_name_of_a_gene_that_fills_the_budget)",
        ),
        "limit",
    );
}

#[test]
fn a_declared_name_may_hold_what_leaves_one_reading() {
    for name in ["lid:jar", "leaf growth rate", "a;b", "a;1", "Cl\u{2212}", "cell growth and decay"]
    {
        for text in [
            format!("targets, factors\n{name}, !y\ny, !{name}"),
            format!("{name}, y\ny, ({name} & 1)"),
            format!("y, {name}\n{name}, {name}"),
        ] {
            let network = read(&text).network;
            assert!(names(&network).contains(&name), "{text}");
            assert_eq!((network.len(), points(&network).len()), (2, 2), "{text}");
        }
    }
    assert_eq!(points(&read("leaf growth = NOT y\ny = NOT leaf growth").network), ["01", "10"]);
    assert_eq!(points(&read("1: a:b* = not y\ny* = not a:b").network), ["01", "10"]);
    for (text, cause) in [
        ("y, a and b\na and b, y", "the name `a and b` could also be a formula"),
        ("y, y\nIL1,2, y", "m:2:1: the name `IL1,2` holds a comma"),
        ("y, !IL1,2", "m:1:5: the name `IL1,2` holds a comma"),
        ("y, y\nCa(2+), y", "`Ca(2+)` is not a name"),
        ("Table 1, Li & Tang\ny, y", "may be a title"),
    ] {
        assert_has(&refusal(text), cause);
    }
}

#[test]
fn a_list_of_edges_is_no_model() {
    for text in ["a\tactivates\tb\nb\tinhibits\ta\nc", "a pp b c", "from\tsign\tto\na\t->\tb"] {
        assert_has(&refusal(text), "SIF");
    }
    assert_has(&notes(&read("a, b\nb, c")), "may not be a model");
    assert_eq!(notes(&read("a, b\nb, c\nc, b")), "");
}
