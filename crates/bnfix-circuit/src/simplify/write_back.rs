//! Spelling rules anew from their BDDs, where that makes them smaller.

use bnfix_network::Stopped;

use super::functions::{Entry, Functions, size};
use super::levels::Implications;
use super::synthesis::Synthesis;
use crate::Rules;
use crate::tuning;

impl Functions<'_> {
    /// Rewrites the rules that were replaced or that shrink, and tells whether there were any.
    pub(super) fn write_back(
        mut self,
        rules: &mut Rules,
        implications: &Implications,
    ) -> Result<bool, Stopped> {
        let mut synthesis = Synthesis::default();
        let mut rewritten = Vec::new();
        for var in rules.variables() {
            let Entry { gates, replaced, ref regulators, .. } = self.entries[var.index()];
            let (width, assumed) = (regulators.len(), implications.among(regulators, var));
            if !replaced
                && assumed.is_empty()
                && gates < (tuning::REBUILD_GATES_PER_REGULATOR * width).max(1)
            {
                continue;
            }
            self.stop.check()?;
            // Gates that other rules share would stay, and they help the search besides.
            let cone = self.walk.cone(rules, rules.rule(var));
            let gates = size(rules, cone.iter().filter(|node| self.users[node.index()] == 1));
            let Some(bdd) = self.bdd(rules, var) else { continue };
            let bdd = implications.narrow(&mut self.manager, var, bdd, &assumed).unwrap_or(bdd);
            let rule = synthesis.expr(&mut self.manager, rules, bdd);
            let new = Entry::new(rules, self.walk.cone(rules, rule));
            if replaced
                || new.gates < gates
                || new.regulators.len() < width && new.gates < 2 * gates
            {
                rewritten.push((var, rule));
            }
        }
        rewritten.iter().for_each(|&(var, rule)| rules.rules[var.index()] = rule);
        Ok(!rewritten.is_empty())
    }
}
