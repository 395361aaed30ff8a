//! Writing keeps the fixed points and the transitions.

use bnfix_formats::{Target, WriteError, write};
use bnfix_network::{Expr, Network, NetworkBuilder, State};
use bnfix_testkit::{all_states, brute_force, random_network, with_random_filter};

use crate::support::{assert_has, count, inputs, names, random_levels, read, written};

const MODELS: [Target; 4] = [Target::Bnet, Target::Aeon, Target::BooleanNet, Target::Sbml];

fn networks() -> impl Iterator<Item = Network> {
    (0..600).map(|seed| random_network(seed, 7)).chain((0..300).map(random_levels))
}

#[test]
fn writing_and_reading_again_keeps_the_fixed_points() {
    for network in networks() {
        let expected = brute_force(&network);
        for target in MODELS {
            let text = written(&network, target);
            let model = read(&text);
            assert_eq!(model.format.name(), target.name());
            assert_eq!(brute_force(&model.network), expected, "{text}");
            if target == Target::Sbml {
                assert_eq!(names(&model.network), names(&network));
            }
            assert_eq!(model.notes, [], "{text}");
        }
    }
}

/// Where `state` goes if every variable takes the value of its rule.
fn image(network: &Network, state: &State) -> State {
    let value = network.evaluate(state.view());
    network.variables().map(|var| value(network.rule(var))).collect()
}

/// The variables that differ from their rules are the asynchronous transitions, and together the
/// synchronous one. So one comparison covers both.
#[test]
fn a_boolean_form_moves_by_one_level_and_has_no_attractor_between_the_levels() {
    for network in (0..300).map(random_levels) {
        let spelt = |level: &dyn Fn(&bnfix_network::Species) -> u32| -> State {
            let bits = |one: &_| (level(one), one.max_level());
            let all = network.species().iter().map(bits);
            all.flat_map(|(level, max)| (0..max).map(move |below| below < level)).collect()
        };
        let spells_levels = |state: &State| spelt(&|one| one.level(state.view())) == *state;
        for target in [Target::Bnet, Target::Aeon, Target::BooleanNet] {
            let text = written(&network, target);
            let boolean = read(&text).network;
            for state in all_states(network.len()) {
                if spells_levels(&state) {
                    let goal = image(&network, &state);
                    let step = spelt(&|one| {
                        let level = one.level(state.view());
                        one.level(goal.view()).clamp(level.saturating_sub(1), level + 1)
                    });
                    assert_eq!(image(&boolean, &state), step, "{text}from {state}");
                } else {
                    let later = (0..2).fold(state, |state, _| image(&boolean, &state));
                    assert!(spells_levels(&later), "{text}");
                }
            }
        }
    }
}

#[test]
fn declared_signs_are_never_wrong() {
    for network in networks().filter(Network::is_boolean) {
        let exact = bnfix_signs::signed_graph(&network);
        for target in [Target::Aeon, Target::Sbml] {
            let notes = read(written(&network, target)).sign_notes(&exact.graph);
            assert!(notes.iter().all(|note| !note.to_string().contains("sign")), "{notes:?}");
        }
    }
}

/// The models of a DIMACS text, as the fixed points of free inputs under a filter.
fn clauses_as_network(text: &str) -> Network {
    let mut lines = text.lines().filter(|line| !line.starts_with("c "));
    let numbers = |line: &str| line.split(' ').map(|n| n.parse().unwrap()).collect::<Vec<i64>>();
    let sizes = numbers(lines.next().unwrap().strip_prefix("p cnf ").unwrap());
    assert_eq!(lines.clone().count() as i64, sizes[1]);
    let mut builder = NetworkBuilder::new();
    let variables: Vec<_> =
        (0..sizes[0]).map(|n| builder.add_variable(&n.to_string()).unwrap()).collect();
    for line in lines {
        let literal =
            |&n: &i64| builder.expr(variables[n.unsigned_abs() as usize - 1]).negate_if(n < 0);
        let literals: Vec<Expr> =
            numbers(line.strip_suffix(" 0").unwrap()).iter().map(literal).collect();
        let clause = builder.or(&literals);
        builder.add_filter(clause);
    }
    builder.finish()
}

#[test]
fn cnf_has_one_model_for_each_fixed_point() {
    for (seed, network) in (0..).zip(networks()) {
        let network = if seed % 2 == 0 { network } else { with_random_filter(&network, seed) };
        let (clauses, points) =
            (clauses_as_network(&written(&network, Target::Cnf)), brute_force(&network));
        assert_eq!(count(&clauses), points.len().to_string());
        for point in points.iter().take(4) {
            let mut builder = clauses.to_builder();
            network
                .variables()
                .for_each(|v| builder.add_filter(clauses.expr(v).negate_if(!point.get(v))));
            assert_eq!(count(&builder.finish()), "1");
        }
    }
    let text = written(&inputs(&[("a\nb", 1), ("c", 2)]), Target::Cnf);
    assert_has(&text, "\nc var 1 a\\u{a}b\nc var 2 c>=1\nc var 3 c>=2\n");
}

#[test]
fn renaming_is_reported_and_never_collides() {
    let species = [
        ("a-b", 1),
        ("a+b", 1),
        ("a_b", 1),
        ("a_b_2", 1),
        ("True", 1),
        ("1", 1),
        ("A", 2),
        ("A_b1", 1),
    ];
    let mut bytes = Vec::new();
    let renamings = write(&inputs(&species), Target::Bnet, &mut bytes).unwrap();
    let expected = ["a_b_3", "a_b_4", "a_b", "a_b_2", "v_True", "v_1", "A_b1_2", "A_b2", "A_b1"];
    assert_eq!(names(&read(bytes).network), expected);
    let from: Vec<_> = renamings.iter().map(|renaming| renaming.from.as_str()).collect();
    assert_eq!(from, ["a-b", "a+b", "True", "1", "A>=1", "A>=2"]);
    assert_eq!(renamings[0].to_string(), "`a-b` -> `a_b_3`");
}

#[test]
fn keywords_of_mpbn_and_maboss_are_renamed() {
    let species = ["None", "NONE", "node", "Node", "Nodal"].map(|name| (name, 1));
    let network = read(written(&inputs(&species), Target::Bnet)).network;
    assert_eq!(names(&network), ["v_None", "v_NONE", "v_node", "v_Node", "Nodal"]);
}

#[test]
fn initial_values_are_kept_where_the_format_has_them() {
    let network = read("a = True\nb = False\na* = b\nb* = c").network;
    for target in [Target::BooleanNet, Target::Sbml] {
        assert_eq!(read(written(&network, target)).network.species(), network.species());
    }
}

#[test]
fn what_a_format_cannot_hold_is_refused_before_any_output() {
    let many: Vec<_> = (0..61).map(|index| format!("x{index}")).collect();
    let shared = read(format!("x0, x1\nvote, maj({})", many.join(", "))).network;
    let mut filtered = inputs(&[("a", 1)]).to_builder();
    filtered.add_filter(Expr::FALSE);
    let filtered = filtered.finish();
    for target in MODELS {
        let mut out = Vec::new();
        assert_has(&write(&shared, target, &mut out).unwrap_err().to_string(), "that of `vote`");
        assert!(matches!(write(&filtered, target, &mut out), Err(WriteError::Filter(_))));
        assert!(matches!(write(&inputs(&[]), target, &mut out), Err(WriteError::Empty(_))));
        assert!(out.is_empty());
        assert!(matches!(
            write(&inputs(&[("a", 1)]), target, &mut [0; 4][..]),
            Err(WriteError::Io(_))
        ));
    }
    assert!(written(&shared, Target::Cnf).len() < 200_000);
}
