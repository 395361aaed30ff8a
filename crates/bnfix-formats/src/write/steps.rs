//! A multi-valued network as a Boolean one with the same transitions.
//!
//! The rule of "level ≥ k" says where a species is heading. Taken for Boolean rules, those would let it
//! skip a level, and pass through states that spell none, such as "≥ 2" without "≥ 1". So a variable may
//! rise only if the one below is on, and fall only if the one above is off:
//!
//! ```text
//! x[k]' = x[k-1] & (rule[k] | x[k] & x[k+1])
//! ```
//!
//! In a state that spells levels, just one variable of a species can then change, and that is the step
//! toward its target. In any other state some variable is on above one that is off, and its rule gives
//! 0. Such a gap only moves up, so these states are in no attractor, synchronous or asynchronous.

use bnfix_network::{Expr, Network};

pub(super) fn in_unit_steps(network: &Network) -> Network {
    let mut builder = network.to_builder();
    // A free input has such rules already.
    for species in network.species().iter().filter(|one| one.max_level() > 1 && !one.is_input()) {
        let own: Vec<Expr> = species.variables().map(|var| network.expr(var)).collect();
        for (at, var) in species.variables().enumerate() {
            let below = if at == 0 { Expr::TRUE } else { own[at - 1] };
            let above = own.get(at + 1).copied().unwrap_or(Expr::FALSE);
            let held = builder.and(&[own[at], above]);
            let wanted = builder.or(&[network.rule(var), held]);
            let rule = builder.and(&[below, wanted]);
            builder.set_rule(var, rule);
        }
    }
    builder.finish()
}
