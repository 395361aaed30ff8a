//! The fixed points as clauses that varisat refutes quickly. No certificate refers to them.

use bnfix_network::{Network, VarId};
use varisat::{CnfFormula, ExtendFormula};

use crate::kernel::table::{Table, Tables};
use crate::kernel::{Encoder, cnf};
use crate::tuning;

/// Like [`cnf::fixed_points`], but a small rule that repeats regulators becomes one clause for each
/// prime implicant of each of its values. Also gives the variables on which a hard refutation
/// should be split: none, unless most rules are of that kind.
pub(super) fn fixed_points(network: &Network) -> (CnfFormula, Vec<VarId>) {
    let (mut cnf, mut encoder) = (CnfFormula::new(), Encoder::new(network));
    encoder.declare(&mut cnf, network.variables().map(|var| network.expr(var)));
    let (mut tables, mut as_written) = (Tables::new(network), vec![None]);
    let mut reads = vec![0; network.len()];
    for var in network.variables() {
        let Some(table) = tables.of(network.rule(var), tuning::PRIME_REGULATORS) else {
            as_written.push(Some(var));
            continue;
        };
        for regulator in &table.regulators {
            reads[regulator.index()] += 1;
        }
        add_primes(&mut cnf, var, &table);
    }
    let sides = as_written.iter().map(|&constraint| cnf::sides(network, constraint));
    encoder.define(&mut cnf, sides.clone().flatten());
    for pair in sides {
        cnf::equate(&mut cnf, pair.map(|side| encoder.lit(side)));
    }

    let mut splits = Vec::new();
    if 2 * as_written.len() < network.len() && network.len() >= tuning::VARIABLES_TO_SPLIT {
        splits.extend(network.variables());
        splits.sort_by_key(|var| std::cmp::Reverse(reads[var.index()]));
        splits.truncate(tuning::SPLIT_VARIABLES);
    }
    (cnf, splits)
}

/// Adds the clauses of "`var` has the value in `table`".
pub(super) fn add_primes(cnf: &mut CnfFormula, var: VarId, table: &Table) {
    for value in [false, true] {
        for prime in table.primes(value) {
            let others = prime.iter().map(|&(regulator, on)| cnf::lit_of(regulator, !on));
            cnf.add_clause(&others.chain([cnf::lit_of(var, value)]).collect::<Vec<_>>());
        }
    }
}
