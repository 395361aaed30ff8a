//! The truth table of a rule with few regulators. A rule written as hundreds of minterms is costly
//! to evaluate and useless to propagation, and its table gives a better form for either.

use bnfix_network::{Cones, Expr, Network, Node, VarId};

/// Row `r` is the value when regulator `i` has bit `i` of `r`.
pub(crate) struct Table {
    pub(crate) regulators: Vec<VarId>,
    pub(crate) rows: Vec<bool>,
}

/// Makes tables, with scratch space for each node.
pub(crate) struct Tables<'a> {
    network: &'a Network,
    cones: Cones<'a>,
    values: Vec<u64>,
}

impl<'a> Tables<'a> {
    pub(crate) fn new(network: &'a Network) -> Self {
        Self { network, cones: Cones::new(network), values: vec![0; network.node_count()] }
    }

    /// The table of `rule`, if it has at most `most` regulators and repeats some of them.
    pub(crate) fn of(&mut self, rule: Expr, most: usize) -> Option<Table> {
        let Self { network, cones, values } = self;
        let nodes = cones.nodes([rule]);
        let (mut regulators, mut gates) = (Vec::new(), 0);
        for &id in nodes {
            match network.node(id) {
                Node::Var(var) => regulators.push(var),
                Node::And(operands) => gates += operands.len().saturating_sub(1),
                Node::True => {}
            }
        }
        if regulators.len() > most || gates < regulators.len() {
            return None;
        }
        let value = |values: &[u64], expr: Expr| {
            values[expr.node().index()] ^ u64::from(expr.is_negated()).wrapping_neg()
        };
        let (len, mut rows) = (1usize << regulators.len(), Vec::new());
        // A word holds 64 rows at a time.
        for first in (0..len).step_by(64) {
            let mut column = 0;
            for &id in nodes {
                values[id.index()] = match network.node(id) {
                    Node::True => u64::MAX,
                    Node::Var(_) => {
                        column += 1;
                        (0..64)
                            .map(|bit| ((first + bit) >> (column - 1) & 1) as u64)
                            .rfold(0, |word, on| word << 1 | on)
                    }
                    Node::And(all) => {
                        all.iter().fold(u64::MAX, |word, &one| word & value(values, one))
                    }
                };
            }
            rows.extend((0..len.min(64)).map(|bit| value(values, rule) >> bit & 1 == 1));
        }
        Some(Table { regulators, rows })
    }
}

impl Table {
    /// The prime implicants of "the rule has `value`": the largest cubes in which that is so. They
    /// cover all such rows.
    pub(crate) fn primes(&self, value: bool) -> Vec<Vec<(VarId, bool)>> {
        let rows: Vec<bool> = self.rows.iter().map(|&row| row == value).collect();
        let spell = |(given, values): (u32, u32)| {
            let given = (0..).zip(&self.regulators).filter(|(at, _)| given >> at & 1 == 1);
            given.map(|(at, &var)| (var, values >> at & 1 == 1)).collect()
        };
        primes(&rows).into_iter().map(spell).collect()
    }
}

/// Each prime as the set of regulators that it fixes, and their values. One that leaves the last
/// regulator free is a prime of both halves together. Any other extends a prime of one half.
fn primes(rows: &[bool]) -> Vec<(u32, u32)> {
    if !rows.contains(&true) {
        return Vec::new();
    } else if !rows.contains(&false) {
        return vec![(0, 0)];
    }
    let (off, on) = rows.split_at(rows.len() / 2);
    let both = primes(&off.iter().zip(on).map(|(off, on)| off & on).collect::<Vec<_>>());
    let (last, mut all) = (off.len() as u32, both.clone());
    for (half, value) in [(off, 0), (on, last)] {
        let own = primes(half).into_iter().filter(|prime| !both.contains(prime));
        all.extend(own.map(|(given, values)| (given | last, values | value)));
    }
    all
}

#[cfg(test)]
mod tests {
    use bnfix_testkit::{all_states, random_network};

    use super::*;

    #[test]
    fn a_table_and_its_primes_are_the_rule() {
        let mut made = 0;
        for network in (0..300).map(|seed| random_network(seed, 8)) {
            let mut tables = Tables::new(&network);
            for rule in network.variables().map(|var| network.rule(var)) {
                let Some(table) = tables.of(rule, 8) else { continue };
                made += 1;
                let primes = [false, true].map(|value| table.primes(value));
                for state in all_states(network.len()) {
                    let value = network.evaluate(state.view())(rule);
                    let row = table
                        .regulators
                        .iter()
                        .rfold(0, |row, &var| row << 1 | usize::from(state.get(var)));
                    let holds = |cube: &Vec<_>| cube.iter().all(|&(var, on)| state.get(var) == on);
                    assert_eq!(table.rows[row], value);
                    assert_eq!(primes.each_ref().map(|all| all.iter().any(holds)), [!value, value]);
                }
            }
        }
        assert!(made > 200);
    }
}
