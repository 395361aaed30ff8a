//! Following the refutation that the search found, in place of finding one.
//!
//! Take a fixed point that is not listed, and give each gate of the spelling its value there. That satisfies
//! the *base* clauses. So it satisfies each clause that unit propagation derives from those, and by induction
//! each that its earlier causes imply. The last clause is empty, so there is no such point.

use bnfix_network::{Expr, Network, States, Stop, VarId};
use bnfix_proof::{Derivation, Lemmas};
use varisat::ExtendFormula;

use super::compact::add_primes;
use crate::kernel::table::Tables;
use crate::kernel::{Clauses, cnf};
use crate::rules::equivalence::check_same_rules;
use crate::run::both::both;
use crate::{Error, Options, tuning};

/// Clauses between two looks at the stop signal.
const POLL_CLAUSES: u32 = 1024;

/// Whether `lemmas` show that `network` has no fixed point but `points`.
pub(super) fn refute(
    network: &Network,
    points: &States,
    Lemmas { spelling, clauses }: &Lemmas,
    options: &Options,
) -> Result<bool, Error> {
    let Some(needed) = needed(clauses).filter(|_| spelling.len() == network.len()) else {
        return Ok(false);
    };
    let (given, derived): (Vec<u32>, Vec<u32>) =
        needed.into_iter().partition(|&clause| clauses.causes(clause).is_empty());
    let from_base =
        |stop: &Stop| follow_from_base((network, spelling), points, clauses, &given, stop);
    let from_causes = |stop: &Stop| follow_from_causes(spelling, clauses, &derived, stop);
    let is_long = options.thread_count() > 1 && derived.len() > tuning::WORTH_A_THREAD;
    Ok(both(is_long, &options.stop, from_base, from_causes)? == (true, true))
}

/// The clauses on which the last one rests. `None` unless that is empty, and each of them rests on earlier ones.
fn needed(clauses: &Derivation<Expr>) -> Option<Vec<u32>> {
    let last = clauses.len().checked_sub(1).filter(|&last| clauses.literals(last).is_empty())?;
    let mut is_needed = vec![false; clauses.len() as usize];
    is_needed[last as usize] = true;
    for clause in (0..=last).rev() {
        let (earlier, own) = is_needed.split_at_mut(clause as usize);
        for &cause in if own[0] { clauses.causes(clause) } else { &[] } {
            *earlier.get_mut(cause as usize)? = true;
        }
    }
    Some((0..=last).filter(|&clause| is_needed[clause as usize]).collect())
}

/// The base says that each rule holds, as the spelling has it or else by its truth table, and that the state
/// is none of `points`.
fn follow_from_base(
    (network, spelling): (&Network, &Network),
    points: &States,
    clauses: &Derivation<Expr>,
    given: &[u32],
    stop: &Stop,
) -> Result<bool, Error> {
    let (mut base, encoder) = cnf::encode(spelling);
    let (mut spelled, mut tables) = (network.to_builder(), Tables::new(network));
    let is_left_out = |&var: &VarId| spelling.rule(var) == spelling.expr(var);
    for var in network.variables().filter(is_left_out) {
        spelled.set_rule(var, network.expr(var));
        if let Some(table) = tables.of(network.rule(var), tuning::PRIME_REGULATORS) {
            add_primes(&mut base, var, &table);
        }
    }
    check_same_rules(&spelled.finish(), spelling, stop)?;
    for point in points.iter() {
        base.add_clause(&cnf::exclusion(point, None));
    }
    let mut base = Clauses::new(&base);
    for (done, &clause) in (0u32..).zip(given) {
        if done.is_multiple_of(POLL_CLAUSES) {
            stop.check()?;
        }
        let literals = clauses.literals(clause).iter().map(|&expr| encoder.find(expr));
        if !literals.collect::<Option<Vec<_>>>().is_some_and(|literals| base.implies(&literals)) {
            return Ok(false);
        }
    }
    Ok(true)
}

fn follow_from_causes(
    spelling: &Network,
    clauses: &Derivation<Expr>,
    derived: &[u32],
    stop: &Stop,
) -> Result<bool, Error> {
    // For each literal, the last clause in whose check it was false. No clause has the number `u32::MAX`.
    let mut false_in = vec![u32::MAX; 2 * spelling.node_count()];
    for (done, &clause) in (0u32..).zip(derived) {
        if done.is_multiple_of(POLL_CLAUSES) {
            stop.check()?;
        }
        if follows(clauses, clause, &mut false_in) != Some(true) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Takes the literals of `clause` to be false. A cause with just one other literal makes that true, and one
/// with none is the contradiction. `None` if a literal names no node.
fn follows(clauses: &Derivation<Expr>, clause: u32, false_in: &mut [u32]) -> Option<bool> {
    let slot = |expr: Expr| 2 * expr.node().index() + usize::from(expr.is_negated());
    for &expr in clauses.literals(clause) {
        *false_in.get_mut(slot(expr))? = clause;
    }
    for &cause in clauses.causes(clause) {
        let mut open = None;
        for &expr in clauses.literals(cause) {
            if *false_in.get(slot(expr))? != clause && *open.get_or_insert(expr) != expr {
                return Some(false);
            }
        }
        let Some(implied) = open else { return Some(true) };
        false_in[slot(!implied)] = clause;
    }
    Some(false)
}
