//! Large networks of a simple shape, whose answers are known.

use bnfix_network::{Expr, Network, NetworkBuilder, VarId};

/// `len` free inputs, and a latch `y = y & condition` for each of the conditions on them. A state of
/// the inputs is in 2ᵏ fixed points if it meets k conditions.
pub fn latches(
    len: usize,
    conditions: impl FnOnce(&mut NetworkBuilder, &[Expr]) -> Vec<Expr>,
) -> Network {
    let mut builder = NetworkBuilder::new();
    let mut inputs = Vec::new();
    for index in 0..len {
        let input = builder.add_variable(&format!("x{index}")).expect("distinct names");
        inputs.push(builder.expr(input));
    }
    for (index, condition) in conditions(&mut builder, &inputs).into_iter().enumerate() {
        let latch = builder.add_variable(&format!("y{index}")).expect("distinct names");
        let rule = builder.and(&[builder.expr(latch), condition]);
        builder.set_rule(latch, rule);
    }
    builder.finish()
}

/// Whether at least `needed` of `terms` hold, as a counter that takes in one term after another.
pub fn at_least(builder: &mut NetworkBuilder, terms: &[Expr], needed: usize) -> Expr {
    let mut reached = vec![Expr::FALSE; needed + 1];
    reached[0] = Expr::TRUE;
    for &term in terms {
        for sum in (1..=needed).rev() {
            let with = builder.and(&[reached[sum - 1], term]);
            reached[sum] = builder.or(&[reached[sum], with]);
        }
    }
    reached[needed]
}

/// A chain of `len` species with levels up to `max`, of which the first is free and each other
/// copies the one before. As in a model file, the rules list the levels one by one.
pub fn level_chain(len: usize, max: u32) -> Network {
    let mut builder = NetworkBuilder::new();
    let mut before = builder.add_species("s0", max).expect("a level");
    for index in 1..len {
        let species = builder.add_species(&format!("s{index}"), max).expect("distinct names");
        let mut reached = Expr::FALSE;
        for (var, below) in builder.network().species_of(species).variables().zip(0..max).rev() {
            let [this, next] = [1, 2].map(|step| builder.at_least(before, below + step));
            let exactly = builder.and(&[this, !next]);
            reached = builder.or(&[exactly, reached]);
            builder.set_rule(var, reached);
        }
        before = species;
    }
    builder.finish()
}

/// The independent sets of a `rows` × `columns` grid: `x = x & !neighbours`.
pub fn grid(rows: usize, columns: usize) -> Network {
    let mut builder = NetworkBuilder::new();
    let cells: Vec<VarId> = (0..rows * columns)
        .map(|index| builder.add_variable(&format!("c{index}")).unwrap())
        .collect();
    for (index, &cell) in cells.iter().enumerate() {
        let mut operands = vec![builder.expr(cell)];
        operands.extend((index % columns > 0).then(|| !builder.expr(cells[index - 1])));
        operands.extend(index.checked_sub(columns).map(|above| !builder.expr(cells[above])));
        let rule = builder.and(&operands);
        builder.set_rule(cell, rule);
    }
    builder.finish()
}
