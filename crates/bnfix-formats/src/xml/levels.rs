//! From "this level under this condition" to one rule for each "level ≥ k".

use bnfix_network::{Expr, NetworkBuilder, VarId};

use crate::decide::Decider;
use crate::error::{Fault, Parsed, shown};
use crate::model::check_room;

#[derive(Clone, Copy)]
pub(super) struct Term<'a> {
    /// Where the level stands.
    pub(super) at: &'a str,
    pub(super) level: u32,
    pub(super) condition: Expr,
}

/// The rules that give a species the highest level whose condition holds.
pub(super) struct Highest {
    pub(super) rules: Vec<(VarId, Expr)>,
    /// Where terms of different levels hold at once.
    #[cfg_attr(not(feature = "ginsim"), allow(dead_code, reason = "only GINsim looks closer"))]
    pub(super) clashes: Vec<Expr>,
    /// Whether they ever do; none if that is too much work to tell.
    pub(super) clashing: Option<bool>,
}

#[derive(Default)]
pub(super) struct Levels {
    decider: Decider,
    /// The terms so far, counted again for each species that shares them.
    terms: usize,
}

impl Levels {
    /// Where no term holds, the level is that of `default`.
    pub(super) fn highest<'a>(
        &mut self,
        builder: &mut NetworkBuilder,
        species: VarId,
        terms: &[Term<'a>],
        default: Term<'a>,
    ) -> Parsed<'a, Highest> {
        let own = builder.network().species_of(species);
        let (name, max, variables) = (shown(own.name()), own.max_level(), own.variables());
        let mut by_level = vec![Vec::new(); max as usize + 1];
        if let Some(term) = terms.iter().chain([&default]).find(|term| term.level > max) {
            let why = format!("{name} has no level {}; its highest is {max}", term.level);
            return Err(Fault::invalid(term.at, why));
        }
        self.terms += terms.len();
        check_room(builder, default.at, self.terms + 4 * by_level.len())?;
        terms.iter().for_each(|term| by_level[term.level as usize].push(term.condition));

        // `reached[k]`: a term of level k or more holds.
        let (mut reached, mut clashes) = (vec![Expr::FALSE; by_level.len() + 1], Vec::new());
        for (level, conditions) in by_level.iter().enumerate().rev() {
            let (here, above) = (builder.or(conditions), reached[level + 1]);
            reached[level] = either(builder, here, above);
            if here != Expr::FALSE && above != Expr::FALSE {
                clashes.push(builder.and(&[here, above]));
            }
        }
        let never: Vec<_> = clashes.iter().map(|&clash| [clash, Expr::FALSE]).collect();
        let clashing = self.decider.agree(builder.network(), &never).map(|never| !never);
        let rule = |(var, level): (VarId, u32)| {
            let by_default = if default.level >= level { !reached[0] } else { Expr::FALSE };
            (var, either(builder, reached[level as usize], by_default))
        };
        Ok(Highest { rules: variables.zip(1..).map(rule).collect(), clashes, clashing })
    }

    /// Sets the `rules` of one species. Returns whether they only repeat its own level, in which
    /// case it stays a free input.
    pub(super) fn define(
        &mut self,
        builder: &mut NetworkBuilder,
        rules: Vec<(VarId, Expr)>,
    ) -> bool {
        let is_input = self.decider.is_identity(builder.network(), &rules);
        rules.into_iter().filter(|_| !is_input).for_each(|(var, rule)| builder.set_rule(var, rule));
        is_input
    }
}

fn either(builder: &mut NetworkBuilder, left: Expr, right: Expr) -> Expr {
    match (left, right) {
        (Expr::FALSE, other) | (other, Expr::FALSE) => other,
        _ => builder.or(&[left, right]),
    }
}
