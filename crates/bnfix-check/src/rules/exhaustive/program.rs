//! Rules as a flat list of two-way choices, run on all lanes at once.

use bnfix_network::{Cones, Expr, Network, Node, VarId};
use rustc_hash::FxHashMap;

use crate::kernel::table::{Table, Tables};
use crate::tuning;

/// A place in memory: the two constants, then the variables, then scratch space for one rule.
pub(super) type Register = u32;
pub(super) const FALSE: Register = 0;
pub(super) const TRUE: Register = 1;

pub(super) fn register(var: VarId) -> Register {
    var.index() as Register + 2
}

/// Fills the next scratch register: with `on` where `test` is 1, and else with `off`.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub(super) test: Register,
    pub(super) on: Register,
    pub(super) off: Register,
}

/// The code of one expression.
pub(super) struct Code {
    pub(super) choices: Vec<Choice>,
    pub(super) result: Register,
    /// The first scratch register.
    scratch: Register,
}

impl Code {
    /// The variables whose registers it reads, some perhaps twice.
    pub(super) fn reads(&self) -> impl Iterator<Item = VarId> {
        let all =
            self.choices.iter().flat_map(|one| [one.test, one.on, one.off]).chain([self.result]);
        all.filter(|read| (2..self.scratch).contains(read))
            .map(|read| VarId::new(read as usize - 2))
    }

    fn choose(&mut self, test: Register, on: Register, off: Register) -> Register {
        match (on, off) {
            _ if on == off => on,
            (TRUE, FALSE) => test,
            _ => {
                self.choices.push(Choice { test, on, off });
                self.scratch + self.choices.len() as Register - 1
            }
        }
    }

    /// Shannon's expansion of `rows` on the last regulator that they span. Equal parts are shared.
    fn expand<'t>(
        &mut self,
        table: &Table,
        rows: &'t [bool],
        known: &mut FxHashMap<&'t [bool], Register>,
    ) -> Register {
        if let &[value] = rows {
            return if value { TRUE } else { FALSE };
        } else if let Some(&known) = known.get(rows) {
            return known;
        }
        let (off, on) = rows.split_at(rows.len() / 2);
        let test = register(table.regulators[off.len().ilog2() as usize]);
        let (on, off) = (self.expand(table, on, known), self.expand(table, off, known));
        let result = self.choose(test, on, off);
        known.insert(rows, result);
        result
    }
}

pub(super) struct Compiler<'a> {
    network: &'a Network,
    tables: Tables<'a>,
    cones: Cones<'a>,
    /// For each node of the rule in hand, where its value is.
    registers: Vec<Register>,
}

impl<'a> Compiler<'a> {
    pub(super) fn new(network: &'a Network) -> Self {
        let registers = vec![FALSE; network.node_count()];
        Self { network, tables: Tables::new(network), cones: Cones::new(network), registers }
    }

    /// From the table of `rule` if that is small, and else from the rule as written.
    pub(super) fn compile(&mut self, rule: Expr) -> Code {
        let Self { network, tables, cones, registers } = self;
        let mut code =
            Code { choices: Vec::new(), result: FALSE, scratch: network.len() as Register + 2 };
        if let Some(table) = tables.of(rule, tuning::TABLE_REGULATORS) {
            code.result = code.expand(&table, &table.rows, &mut FxHashMap::default());
            return code;
        }
        let and = |code: &mut Code, registers: &[Register], so_far, operand: Expr| {
            let (on, off) = if operand.is_negated() { (FALSE, so_far) } else { (so_far, FALSE) };
            code.choose(registers[operand.node().index()], on, off)
        };
        for &id in cones.nodes([rule]) {
            registers[id.index()] = match network.node(id) {
                Node::True => TRUE,
                Node::Var(var) => register(var),
                Node::And(all) => {
                    all.iter().fold(TRUE, |so_far, &one| and(&mut code, registers, so_far, one))
                }
            };
        }
        code.result = and(&mut code, registers, TRUE, rule);
        code
    }
}
