//! Turning a BDD back into gates.
//!
//! Where a function is monotone in its first variable, the gates are too, so that propagation
//! settles a monotone rule as soon as its value is known. Independent parts are split off.

use bnfix_network::{Expr, VarId};
use rustc_hash::FxHashMap;

use crate::Rules;
use crate::bdd::{Bdd, Manager};

#[derive(Default)]
pub(super) struct Synthesis {
    done: FxHashMap<Bdd, Expr>,
}

impl Synthesis {
    /// An expression for `f`. Once the manager's budget is spent, the rest is plain multiplexers.
    pub(super) fn expr(&mut self, manager: &mut Manager, rules: &mut Rules, f: Bdd) -> Expr {
        if f.is_complemented() {
            return !self.expr(manager, rules, !f);
        }
        if f == Bdd::TRUE {
            return Expr::TRUE;
        }
        if let Some(&known) = self.done.get(&f) {
            return known;
        }
        let level = manager.level(f);
        let (low, high) = manager.cofactors(f, level);
        let var = Rules::expr(VarId::new(level as usize));
        let expr = if manager.implies(low, high) == Some(true) {
            self.monotone(manager, rules, var, low, high)
        } else if manager.implies(high, low) == Some(true) {
            self.monotone(manager, rules, !var, high, low)
        } else {
            let (low, high) = (self.expr(manager, rules, low), self.expr(manager, rules, high));
            let (off, on) = (rules.and(&mut [!var, low]), rules.and(&mut [var, high]));
            !rules.and(&mut [!off, !on])
        };
        self.done.insert(f, expr);
        expr
    }

    /// "If `on` then `high` else `low`", where `low` implies `high`.
    fn monotone(
        &mut self,
        manager: &mut Manager,
        rules: &mut Rules,
        on: Expr,
        low: Bdd,
        high: Bdd,
    ) -> Expr {
        let mut apart = |f, given| {
            let rest = manager.restrict(f, given)?;
            (given != Bdd::TRUE && manager.disjoint(rest, given)).then_some(rest)
        };
        // The result is `low | on & high`, or dually `high & (on | low)`.
        let (dual, outer, inner) = match (apart(high, !low), apart(low, high)) {
            (Some(rest), _) => (false, low, rest),
            (None, Some(rest)) => (true, !high, !rest),
            (None, None) => (false, low, high),
        };
        let (outer, inner) = (self.expr(manager, rules, outer), self.expr(manager, rules, inner));
        let term = rules.and(&mut [on.negate_if(dual), inner]);
        rules.and(&mut [!outer, !term]).negate_if(!dual)
    }
}
