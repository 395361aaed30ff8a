//! Signs from a truth table, for rules with few regulators.
//!
//! Row `r` sets regulator `i` to bit `i` of `r`, and a word holds 64 rows.

use bnfix_circuit::COLUMNS;
use bnfix_network::Expr;

use crate::effect::Effect;
use crate::rule::Rule;
use crate::tuning;

/// Words evaluated together, so that the compiler can use vector instructions.
const BLOCK: usize = 8;

pub(crate) fn is_cheap(rule: &Rule<'_>) -> bool {
    rule.regulators().len() <= tuning::TABLE_REGULATORS && rule.size() <= tuning::TABLE_OPERANDS
}

pub(crate) fn effects(rule: &Rule<'_>) -> Vec<Effect> {
    let table = truth_table(rule);
    (0..rule.regulators().len()).map(|regulator| effect(&table, regulator)).collect()
}

fn truth_table(rule: &Rule<'_>) -> Vec<u64> {
    let regulators = rule.regulators().len();
    let mut values = vec![[!0u64; BLOCK]; rule.gate_node(rule.gate_count())];
    let read = |values: &[[u64; BLOCK]], expr: Expr| {
        let flip = if expr.is_negated() { !0 } else { 0 };
        values[rule.node(expr)].map(|word| word ^ flip)
    };
    let mut table = Vec::new();
    while table.len() < 1 << regulators.saturating_sub(COLUMNS.len()) {
        for regulator in 0..regulators {
            values[Rule::regulator_node(regulator)] =
                std::array::from_fn(|at| column(regulator, table.len() + at));
        }
        for gate in 0..rule.gate_count() {
            let operands = rule.operands(gate).iter().map(|&operand| read(&values, operand));
            values[rule.gate_node(gate)] =
                operands.fold([!0; BLOCK], |all, next| std::array::from_fn(|i| all[i] & next[i]));
        }
        table.extend(read(&values, rule.root()));
    }
    table
}

fn column(regulator: usize, word: usize) -> u64 {
    match regulator.checked_sub(COLUMNS.len()) {
        None => COLUMNS[regulator],
        Some(bit) if word >> bit & 1 == 1 => !0,
        Some(_) => 0,
    }
}

fn effect(table: &[u64], regulator: usize) -> Effect {
    let mut effect = Effect::NONE;
    for (index, &off) in table.iter().enumerate() {
        let on = match regulator.checked_sub(COLUMNS.len()) {
            None => off >> (1 << regulator),
            Some(bit) => table[index | 1 << bit],
        };
        let changes = (on ^ off) & !column(regulator, index);
        effect |= Effect { raises: changes & on != 0, lowers: changes & off != 0 };
    }
    effect
}
