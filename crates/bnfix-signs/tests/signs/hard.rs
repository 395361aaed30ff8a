//! Rules that are wide, deep, or hard for decision diagrams.

use bnfix_network::{Expr, Network, NetworkBuilder, Sign, Stopped, VarId};
use bnfix_signs::{Options, Signs, signed_graph, signed_graph_with};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const TARGET: VarId = VarId::new(0);

/// A network in which only [`TARGET`] has a rule, built from that many inputs.
fn one_rule(inputs: usize, rule: impl FnOnce(&mut NetworkBuilder, &[Expr]) -> Expr) -> Network {
    let mut builder = NetworkBuilder::new();
    let mut read = |index| builder.add_variable(&format!("x{index}")).map(|var| builder.expr(var));
    let variables: Vec<Expr> = (0..=inputs).map(|index| read(index).unwrap()).collect();
    let rule = rule(&mut builder, &variables[1..]);
    builder.set_rule(TARGET, rule);
    builder.finish()
}

/// The positive arcs, negative arcs, idle regulators and approximate rules.
fn summary(signs: &Signs) -> [usize; 4] {
    let count = |sign| signs.graph.incoming(TARGET).iter().filter(|arc| arc.sign == sign).count();
    [count(Sign::Positive), count(Sign::Negative), signs.idle.len(), signs.approximate.len()]
}

#[test]
fn parity_of_sixty_has_both_signs_throughout() {
    let network = one_rule(60, |b, x| x.iter().fold(Expr::FALSE, |sum, &next| b.xor(sum, next)));
    assert_eq!(summary(&signed_graph(&network)), [60, 60, 0, 0]);
}

#[test]
fn a_bad_declared_order_is_not_fatal() {
    // In the declared order, this diagram has 2^30 nodes.
    let network = one_rule(61, |builder, x| {
        let mut terms: Vec<Expr> = (0..30).map(|i| builder.and(&[x[i], !x[i + 30]])).collect();
        terms.push(builder.and(&[terms[0], x[60]]));
        builder.or(&terms)
    });
    assert_eq!(summary(&signed_graph(&network)), [30, 30, 1, 0]);
}

#[test]
fn deep_rules_need_no_recursion() {
    for inputs in [20, 100_000] {
        let network = one_rule(inputs, |builder, x| {
            let link = |rule: Expr, &next: &Expr| builder.and(&[!rule, next]);
            x.iter().cycle().skip(1).take(99_999).fold(x[0], link)
        });
        assert_eq!(summary(&signed_graph(&network)), [inputs / 2, inputs / 2, 0, 0]);
    }
}

#[test]
fn a_hopeless_rule_is_reported_and_can_be_stopped() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let network = one_rule(200, |builder, x| {
        let mut literal = || x.choose(&mut rng).unwrap().negate_if(rng.random());
        let clauses: Vec<Expr> =
            (0..800).map(|_| builder.or(&[(); 3].map(|()| literal()))).collect();
        builder.and(&clauses)
    });
    let options = Options::default();
    assert_eq!(signed_graph_with(&network, &options).unwrap().approximate, [TARGET]);
    options.stop.request();
    assert_eq!(signed_graph_with(&network, &options), Err(Stopped));
}

#[test]
fn the_levels_of_a_species_share_their_work() {
    let signs = signed_graph(&bnfix_testkit::level_chain(3, 255));
    // A level is reached if this or any higher level of the regulator is on.
    let (input, copy) = (2 * 255 - 1, 255 * 256 / 2);
    assert_eq!(signs.graph.arcs().len(), input + 2 * copy);
    assert!(signs.graph.arcs().iter().all(|arc| arc.sign == Sign::Positive));
    assert_eq!((signs.idle.len(), signs.approximate.len()), (0, 0));

    // Too little for the first rule of each species, but the others build on one another.
    let mut options = Options::default();
    options.work_limit = 2000;
    let signs = signed_graph_with(&bnfix_testkit::level_chain(3, 255), &options).unwrap();
    assert_eq!(signs.approximate, [255, 510].map(VarId::new));
}
