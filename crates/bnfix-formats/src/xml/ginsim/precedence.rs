//! The level of a node for which several parameters or formulas apply at once.

use bnfix_network::{Expr, NetworkBuilder, VarId};

use crate::Note;
use crate::decide::Decider;
use crate::error::shown;
use crate::logic::{all, any};
use crate::xml::levels::{Highest, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A `parameter`, or the `basevalue`.
    Parameter,
    Formula,
    /// A formula in a `value` whose level comes again.
    Replaced,
}

#[derive(Default)]
pub(super) struct Precedence {
    decider: Decider,
    overridden: Vec<String>,
    overlapping: Vec<String>,
    replaced: Vec<String>,
}

impl Precedence {
    /// GINsim's rules: the first parameter that applies gives the level, or else the formulas, if
    /// those that hold are of one level.
    ///
    /// Where that comes to the `highest` level, those rules are kept. They are simpler, and stored
    /// results hold their digest.
    pub(super) fn rules(
        &mut self,
        builder: &mut NetworkBuilder,
        terms: &[Term<'_>],
        kinds: &[Kind],
        highest: Highest,
    ) -> Vec<(VarId, Expr)> {
        let Highest { mut rules, clashes, clashing } = highest;
        let is_replaced = kinds.contains(&Kind::Replaced);
        if !is_replaced && !clashing.unwrap_or_else(|| self.may_hold(builder, clashes)) {
            return rules;
        }
        // By level: where a parameter gives it, and where the formulas for it hold.
        let mut given = vec![Vec::new(); rules.len() + 1];
        let (mut formulas, mut listed) = (given.clone(), Expr::FALSE);
        for (term, kind) in terms.iter().zip(kinds) {
            match kind {
                Kind::Parameter => {
                    given[term.level as usize].push(all(builder, [term.condition, !listed]));
                    listed = any(builder, [listed, term.condition]);
                }
                Kind::Formula => formulas[term.level as usize].push(term.condition),
                Kind::Replaced => {}
            }
        }
        let given: Vec<_> = given.into_iter().map(|own| any(builder, own)).collect();
        let formulas: Vec<_> = formulas.into_iter().map(|own| any(builder, own)).collect();
        let (mut below, mut overlap) = (Expr::FALSE, Expr::FALSE);
        for &formula in &formulas {
            let both = all(builder, [formula, below, !listed]);
            (below, overlap) = (any(builder, [below, formula]), any(builder, [overlap, both]));
        }

        let name = shown(builder.network().species_of(rules[0].0).name());
        let live = terms.iter().zip(kinds).filter(|&(_, &kind)| kind != Kind::Replaced);
        let beaten = live
            .map(|(term, _)| all(builder, [term.condition, listed, !given[term.level as usize]]));
        let beaten = beaten.collect();
        if self.may_hold(builder, beaten) {
            self.overridden.push(name.clone());
        }
        if self.may_hold(builder, vec![overlap]) {
            self.overlapping.push(name.clone());
        }
        self.replaced.extend(is_replaced.then_some(name));

        let (mut pairs, mut reached) = (Vec::new(), Expr::FALSE);
        for (below, &(_, rule)) in rules.iter().enumerate().rev() {
            let by_formula = all(builder, [formulas[below + 1], !listed, !overlap]);
            reached = any(builder, [reached, given[below + 1], by_formula]);
            pairs.push([rule, reached]);
        }
        if self.decider.agree(builder.network(), &pairs) != Some(true) {
            rules.iter_mut().rev().zip(pairs).for_each(|((_, rule), [_, own])| *rule = own);
        }
        rules
    }

    pub(super) fn notes(self) -> impl Iterator<Item = Note> {
        let notes = [
            ("as in GINsim, a parameter beats a formula or a later parameter", self.overridden),
            ("as in GINsim, 0 where formulas for different levels hold at once", self.overlapping),
            ("as in GINsim, the last `value` of a level replaces the others", self.replaced),
        ];
        notes.into_iter().filter_map(|(what, names)| Note::listing(what, names))
    }

    fn may_hold(&mut self, builder: &mut NetworkBuilder, conditions: Vec<Expr>) -> bool {
        let condition = any(builder, conditions);
        self.decider.ever_holds(builder.network(), condition) != Some(false)
    }
}
