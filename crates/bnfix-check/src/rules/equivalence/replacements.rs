//! A rewriting that is proved once, and of which each mutant keeps all that its holds leave valid.
//!
//! Replacing the rule of one variable keeps the fixed points if the other constraints make the two versions
//! equal. Each replacement is proved under some *premises*: implications between two variables, and perhaps the
//! constraint of one other variable. A mutant starts from the written rules and takes the replacements in
//! turn, each only if constraints other than its own give the premises at that moment.

use bnfix_network::{Expr, Network, Stop, VarId};
use bnfix_proof::{Replacement, Rewriting};
use varisat::{ExtendFormula, Lit};

use super::pair::Pair;
use super::prover::Prover;
use super::same_size;
use crate::Error;

/// What a variable equals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::rules) enum Version {
    Written,
    Rewritten,
    Held(bool),
}

#[derive(Debug)]
struct Implication {
    pair: bnfix_proof::Implication,
    /// For each of the two, whether its written constraint alone implies that, and whether its rewritten one does.
    is_enforced: [[bool; 2]; 2],
}

/// A replacement that has been proved.
#[derive(Debug)]
struct Step {
    var: VarId,
    implications: Vec<usize>,
    leans_on: Option<(VarId, Version)>,
}

#[derive(Debug)]
pub(in crate::rules) struct Replacements {
    pair: Pair,
    implications: Vec<Implication>,
    steps: Vec<Step>,
}

impl Replacements {
    /// Keeps those of the replacements of `hint` that varisat proves.
    pub(in crate::rules) fn new(
        network: &Network,
        hint: &Rewriting,
        stop: &Stop,
    ) -> Result<Self, Error> {
        same_size(network, &hint.rewritten)?;
        let named =
            hint.replacements.iter().flat_map(|one| one.leans_on.into_iter().chain([one.var]));
        let mut assumed = hint.replacements.iter().flat_map(|one| &one.implications);
        if named
            .chain(hint.implications.iter().flatten().map(|&(var, _)| var))
            .any(|var| var.index() >= network.len())
            || assumed.any(|&at| at >= hint.implications.len())
        {
            return Err(Error::bad_proof("a replacement names something that does not exist"));
        }
        let pair = Pair::new(network, &hint.rewritten, |var| var);
        let (mut prover, mut implications) = (Prover::new(&pair, stop), Vec::new());
        for &both in &hint.implications {
            let mut is_enforced = [[false; 2]; 2];
            for (side, which) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                prover.restart(stop);
                prover.assume(pair.sides(which, Some(both[side].0)));
                let [cause, effect] = prover.literals(exprs(&pair, both));
                is_enforced[side][which] = !prover.sat.solve(&[cause, !effect])?;
            }
            implications.push(Implication { pair: both, is_enforced });
        }
        let (mut versions, mut steps) = (vec![Version::Written; pair.graph.len()], Vec::new());
        for replacement in &hint.replacements {
            prover.restart(stop);
            if let Some(step) = prove(replacement, (&pair, &implications, &versions), &mut prover)?
            {
                versions[step.var.index()] = Version::Rewritten;
                steps.push(step);
            }
        }
        drop(prover);
        Ok(Self { pair, implications, steps })
    }

    /// Holds the nodes of both versions. Its own rules mean nothing.
    pub(in crate::rules) fn graph(&self) -> &Network {
        &self.pair.graph
    }

    /// The filter as written.
    pub(in crate::rules) fn filter(&self) -> Expr {
        self.pair.sides(0, None)[1]
    }

    /// Rules with the fixed points of those that `versions` pick, whatever the filter.
    pub(in crate::rules) fn rewrite(&self, mut versions: Vec<Version>) -> Vec<Expr> {
        for Step { var, implications, leans_on } in &self.steps {
            if versions[var.index()] == Version::Written
                && leans_on.is_none_or(|(other, version)| versions[other.index()] == version)
                && implications
                    .iter()
                    .all(|&at| self.implications[at].holds_without(*var, &versions))
            {
                versions[var.index()] = Version::Rewritten;
            }
        }
        self.graph().variables().map(|var| rule(&self.pair, var, versions[var.index()])).collect()
    }
}

impl Implication {
    /// Whether the constraint of a variable other than `replaced` implies it.
    fn holds_without(&self, replaced: VarId, versions: &[Version]) -> bool {
        let enforces = |side: usize| match versions[self.pair[side].0.index()] {
            Version::Written => self.is_enforced[side][0],
            Version::Rewritten => self.is_enforced[side][1],
            // The first lacks its value, or the second has it.
            Version::Held(on) => (on == self.pair[side].1) == (side == 1),
        };
        (0..2).any(|side| self.pair[side].0 != replaced && enforces(side))
    }
}

fn exprs(pair: &Pair, implication: bnfix_proof::Implication) -> [Expr; 2] {
    implication.map(|(var, on)| pair.graph.expr(var).negate_if(!on))
}

fn rule(pair: &Pair, var: VarId, version: Version) -> Expr {
    match version {
        Version::Written => pair.sides(0, Some(var))[1],
        Version::Rewritten => pair.sides(1, Some(var))[1],
        Version::Held(on) => Expr::constant(on),
    }
}

/// The step, with just the implications that varisat needed. It is offered those that hold under `versions`.
fn prove(
    &Replacement { var, ref implications, leans_on }: &Replacement,
    (pair, all, versions): (&Pair, &[Implication], &[Version]),
    prover: &mut Prover<'_>,
) -> Result<Option<Step>, Error> {
    if !pair.differs(Some(var)) {
        return Ok(Some(Step { var, implications: Vec::new(), leans_on: None }));
    }
    let leans_on =
        leans_on.filter(|&other| other != var).map(|other| (other, versions[other.index()]));
    if let Some((other, version)) = leans_on {
        prover.assume([pair.graph.expr(other), rule(pair, other, version)]);
    }
    // Each implication is in force only while its switch is assumed.
    let mut switches: Vec<(Lit, usize)> = Vec::new();
    for &at in implications.iter().filter(|&&at| all[at].holds_without(var, versions)) {
        let [cause, effect] = prover.literals(exprs(pair, all[at].pair));
        let switch = prover.sat.new_lit();
        prover.sat.add_clause(&[!switch, !cause, effect]);
        switches.push((switch, at));
    }
    let ([old, new], mut needed) =
        (prover.literals([0, 1].map(|which| pair.sides(which, Some(var))[1])), Vec::new());
    for case in [[old, !new], [!old, new]] {
        let assumptions: Vec<Lit> =
            switches.iter().map(|&(switch, _)| switch).chain(case).collect();
        if prover.sat.solve(&assumptions)? {
            return Ok(None);
        }
        needed.extend_from_slice(prover.sat.core().unwrap_or(&assumptions));
    }
    let implications =
        switches.iter().filter(|(switch, _)| needed.contains(switch)).map(|&(_, at)| at).collect();
    Ok(Some(Step { var, implications, leans_on }))
}
