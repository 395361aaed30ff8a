//! Finding the nodes that equal another one, or its negation, in every fixed point.
//!
//! All nodes start in one class. The solver either proves that a member equals the first, or finds
//! a fixed point in which it does not, and that point splits every class.
//!
//! # References
//!
//! - Kuehlmann, Paruthi, Krohm and Ganai, *Robust Boolean reasoning for equivalence checking and
//!   functional property verification* (IEEE Transactions on CAD, 2002): SAT sweeping.

use bnfix_network::{Expr, Stop, Stopped};

use crate::{Assignment, Circuit, Lit, Rules, Solver, tuning};

/// For each node of `rules`, an earlier expression that it equals, if one was found within `work`.
/// Such an expression has no twin of its own.
pub(super) fn find(rules: &Rules, work: u64, stop: &Stop) -> Result<Vec<Option<Expr>>, Stopped> {
    let circuit = Circuit::new(rules);
    let mut twins = vec![None; rules.node_count()];
    let Some(mut root) = Assignment::at_root(&circuit) else { return Ok(twins) };
    root.strip_all();
    let len = circuit.node_count();
    let mut solver = Solver::new(&circuit, &[]);
    let mut work_left = work;
    // Gives `None` once the work is spent.
    let mut ask = |solver: &mut Solver, assumed: &[Lit]| {
        let (before, most) = (solver.conflicts(), work_left / tuning::CONFLICT_WORK);
        let answer = solver.solve_within(assumed, most, stop)?;
        let visits = if answer == Some(true) { len } else { len / tuning::REFUTATIONS_PER_POINT };
        let cost = visits as u64 + tuning::CONFLICT_WORK * (solver.conflicts() - before);
        work_left = work_left.saturating_sub(cost);
        Ok(answer.filter(|_| work_left > 0))
    };
    if ask(&mut solver, &[])? != Some(true) {
        return Ok(twins);
    }
    // A variable stands for the gate that it was merged with, so that the gate stays its rule.
    let expr = |lit: Lit| match circuit.variable(lit) {
        Some((var, value)) => Rules::expr(var).negate_if(!value),
        None => circuit.expr(lit),
    };
    let matters = |&node: &usize| node == 0 || root.is_live(node) && root.is_unset(node);
    let holding = |node| Lit::new(node, solver.is_true(Lit::new(node, true)));
    let mut all: Vec<Lit> = (0..len).filter(matters).map(holding).collect();
    all.sort_by_key(|&lit| expr(lit).node());

    let mut classes = vec![all];
    while let Some(class) = classes.last_mut() {
        let [first, .., last] = class[..] else {
            classes.pop();
            continue;
        };
        let mut differ = ask(&mut solver, &[first, !last])?;
        if differ == Some(false) {
            differ = ask(&mut solver, &[!first, last])?;
        }
        match differ {
            None => break,
            Some(true) => classes = split(classes, &solver),
            Some(false) => {
                class.pop();
                let twin = expr(first).negate_if(expr(last).is_negated());
                twins[expr(last).node().index()] = Some(twin);
            }
        }
    }
    Ok(twins)
}

/// Divides each class by the solver's fixed point, and drops the nodes that are left alone.
fn split(classes: Vec<Vec<Lit>>, solver: &Solver) -> Vec<Vec<Lit>> {
    let halves = |mut class: Vec<Lit>| {
        let kept = solver.is_true(class[0]);
        let others = class.extract_if(.., |lit| solver.is_true(*lit) != kept).collect();
        [class, others]
    };
    classes.into_iter().flat_map(halves).filter(|class| class.len() > 1).collect()
}
