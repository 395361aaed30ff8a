//! The part of the rewriting that can be done once for all mutants, with what each new rule relies on.
//!
//! Copies are read through, verbose rules are rebuilt, and redundant feedback is cut. Constants are not
//! substituted, since a mutation far upstream could change them.

use std::iter::successors;

use bnfix_network::{Network, Stop, Stopped, VarId};
use bnfix_proof::{Implication, Replacement, Rewriting};

use super::functions::Functions;
use super::levels::Implications;
use super::rebuild::{Sharing, rebuild};
use super::{factor, substitute};
use crate::{Rules, tuning};

impl Rules {
    /// The rewriting of `network` that its mutants can share.
    pub fn for_mutants(network: &Network, stop: &Stop) -> Result<Rewriting, Stopped> {
        let written = Self::new(network);
        let mut rules = rebuild(&written, Some(&substitute::copies(&written)), Sharing::Gates);
        // A copy keeps its own rule, which is what its readers rely on.
        for var in written.variables().filter(|&var| original(&written, var).is_some()) {
            rules.rules[var.index()] = written.rule(var);
        }
        let mut functions = Functions::new(&rules, stop)?;
        let levels = Implications::find_and_cut(&rules, &mut functions)?;
        let (implications, replacements) = premises(&written, &levels, &functions)?;
        functions.write_back(&mut rules, &levels)?;
        let rules = rebuild(&rules, None, Sharing::Gates);
        let rewritten = factor::common_groups(&rules).unwrap_or(rules).to_network();
        Ok(Rewriting { rewritten, implications, replacements })
    }
}

/// The other variable that `var` copies.
fn original(rules: &Rules, var: VarId) -> Option<VarId> {
    rules.variable(rules.rule(var).node()).filter(|&other| other != var)
}

/// The implications between copies and between levels, and those that each rule may assume. The levels of a
/// species come from the top, as they are cut.
fn premises(
    written: &Rules,
    levels: &Implications,
    functions: &Functions,
) -> Result<(Vec<Implication>, Vec<Replacement>), Stopped> {
    // Those of each variable are together, between two of `starts`.
    let (mut implications, mut starts) = (Vec::new(), vec![0]);
    for var in written.variables() {
        implications.extend(levels.low(var).map(|low| [(var, true), (low, true)]));
        if let Some(other) = original(written, var) {
            let is_negated = written.rule(var).is_negated();
            implications.extend([false, true].map(|on| [(var, on), (other, on != is_negated)]));
        }
        starts.push(implications.len());
    }
    let as_written = Functions::new(written, functions.stop)?;
    let next = |&var: &VarId| original(written, var).or_else(|| levels.low(var));
    let replacement = |var: VarId| {
        let leans_on = levels.high(var).filter(|_| functions.entries[var.index()].replaced);
        let rewritten =
            leans_on.into_iter().chain([var]).filter(|&one| original(written, one).is_none());
        let read = rewritten.flat_map(|one| as_written.regulators(one));
        let reached =
            read.flat_map(|&first| successors(Some(first), next).take(tuning::MAX_IMPLICATIONS));
        let mut implications: Vec<usize> =
            reached.flat_map(|one| starts[one.index()]..starts[one.index() + 1]).collect();
        implications.sort_unstable();
        implications.dedup();
        Replacement { var, implications, leans_on }
    };
    let tops = written.variables().filter(|&top| levels.high(top).is_none());
    let order = tops.flat_map(|top| successors(Some(top), |&high| levels.low(high)));
    Ok((implications, order.map(replacement).collect()))
}
