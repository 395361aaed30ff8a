//! Small rules as truth tables.
//!
//! A rule that repeats its regulators, such as a random function written as minterms, makes a large
//! circuit through which little propagates. Its table gives two better forms: multiplexers for the
//! sweep, and prime implicates for the search.

use bnfix_network::{Expr, Network, Node, NodeId, Stop, Stopped, VarId};

use crate::rules::Walk;
use crate::{Rules, tuning};

/// The first six regulators of a truth table, in a word of 64 rows.
pub const COLUMNS: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

/// The value of a rule for each assignment of its regulators, of which the first is the lowest bit.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) regulators: Vec<VarId>,
    pub(crate) values: Vec<bool>,
}

/// A network's rules, some as tables and the rest as gates. Each is still the same function.
#[derive(Clone, Debug)]
pub struct Tabled {
    /// Here a variable that has a table is a free input, so these alone allow more than the network.
    pub rules: Rules,
    pub(crate) tables: Vec<Option<Table>>,
}

impl Tabled {
    /// Makes a table of each rule that has at most `most` regulators and repeats some of them.
    ///
    /// # Errors
    /// If `stop` is due.
    pub fn new(network: &Network, most: usize, stop: &Stop) -> Result<Self, Stopped> {
        let mut rules = Rules::new(network);
        let (mut walk, mut words) = (Walk::default(), vec![0; rules.node_count()]);
        let (mut tables, mut is_any_verbose) = (Vec::with_capacity(rules.width()), false);
        for var in rules.variables() {
            let cone = walk.cone(&rules, rules.rule(var));
            let width = cone.iter().filter(|&&id| rules.variable(id).is_some()).count();
            let gates: usize =
                cone.iter().map(|&id| rules.operands(id).len().saturating_sub(1)).sum();
            let is_small = width <= most && gates >= width.max(1);
            let table = is_small.then(|| Table::new(&rules, rules.rule(var), cone, &mut words));
            is_any_verbose |=
                !is_small && gates >= (tuning::REBUILD_GATES_PER_REGULATOR * width).max(1);
            if table.is_some() || var.index() % 64 == 0 {
                stop.check()?;
            }
            if table.is_some() {
                rules.rules[var.index()] = Rules::expr(var);
            }
            tables.push(table);
        }
        Ok(Self { rules: if is_any_verbose { rules.shrink(stop)? } else { rules }, tables })
    }

    /// For each variable, those that its rule reads.
    pub fn regulators(&self) -> Vec<Vec<VarId>> {
        let (rules, mut walk) = (&self.rules, Walk::default());
        let of = |var: VarId| match &self.tables[var.index()] {
            Some(table) => table.regulators.clone(),
            None => walk
                .cone(rules, rules.rule(var))
                .iter()
                .filter_map(|&id| rules.variable(id))
                .collect(),
        };
        rules.variables().map(of).collect()
    }

    /// Clauses that say "each variable with a table equals its rule": the prime implicates, from
    /// which unit propagation draws all that one rule implies.
    pub fn clauses(&self) -> Vec<Vec<(VarId, bool)>> {
        let mut clauses = Vec::new();
        for (var, table) in self.rules.variables().zip(&self.tables) {
            table.iter().for_each(|table| table.add_clauses(var, &mut clauses));
        }
        clauses
    }
}

impl Table {
    fn new(rules: &Rules, rule: Expr, cone: &[NodeId], words: &mut [u64]) -> Self {
        let regulators: Vec<VarId> = cone.iter().filter_map(|&id| rules.variable(id)).collect();
        let read = |words: &[u64], expr: Expr| match expr.is_negated() {
            true => !words[expr.node().index()],
            false => words[expr.node().index()],
        };
        let mut values = Vec::new();
        for word in 0..1u64 << regulators.len().saturating_sub(6) {
            // The variables come first in a cone.
            for (at, &id) in cone.iter().enumerate() {
                words[id.index()] = match rules.node(id) {
                    Node::Var(_) if at < 6 => COLUMNS[at],
                    Node::Var(_) => (word >> (at - 6) & 1).wrapping_neg(),
                    _ => rules.operands(id).iter().fold(u64::MAX, |all, &op| all & read(words, op)),
                };
            }
            values.extend((0..64).map(|bit| read(words, rule) >> bit & 1 == 1));
        }
        values.truncate(1 << regulators.len());
        Self { regulators, values }
    }

    /// A cube is a number in base 3, whose digit for a regulator is its value, or 2 if it is free.
    fn add_clauses(&self, var: VarId, clauses: &mut Vec<Vec<(VarId, bool)>>) {
        const MIXED: u8 = 0b11;
        let places: Vec<usize> =
            (0..self.regulators.len()).map(|at| 3usize.pow(at as u32)).collect();
        // For each cube, a bit for each value that the rule takes in it. Each round frees one digit.
        let mut takes: Vec<u8> = self.values.iter().map(|&value| 1 << u8::from(value)).collect();
        for &place in &places {
            let mut wider = Vec::with_capacity(takes.len() / 2 * 3);
            for halves in takes.chunks(2 * place) {
                wider.extend(halves);
                wider.extend((0..place).map(|at| halves[at] | halves[place + at]));
            }
            takes = wider;
        }
        for cube in (0..takes.len()).filter(|&cube| takes[cube] != MIXED) {
            let digits = places.iter().map(|&place| (place, cube / place % 3));
            let given = digits.zip(&self.regulators).filter(|((_, digit), _)| *digit != 2);
            if given.clone().all(|((place, digit), _)| takes[cube + (2 - digit) * place] == MIXED) {
                let others = given.map(|((_, digit), &regulator)| (regulator, digit == 0));
                clauses.push(others.chain([(var, takes[cube] == 0b10)]).collect());
            }
        }
    }
}
