//! The variables that matter to a projection, in a first order for their BDDs.
//!
//! # References
//!
//! - Aloul, Markov and Sakallah, *FORCE: a fast and easy-to-implement variable-ordering heuristic*
//!   (GLSVLSI 2003).

use bnfix_network::{Cones, Expr, Network, VarId};

use crate::tuning;

/// For each variable its regulators, or `None` if it is hidden and stripped: no cycle, no condition and
/// no visible variable depends on it, so its rule can always be met.
pub(super) fn regulators(network: &Network, is_visible: &[bool]) -> Vec<Option<Vec<VarId>>> {
    let mut cones = Cones::new(network);
    let mut all: Vec<_> =
        network.variables().map(|var| Some(cones.variables(network.rule(var)))).collect();
    let mut reads: Vec<usize> = is_visible.iter().map(|&is_visible| is_visible.into()).collect();
    let filtered = cones.variables(network.filter());
    all.iter().flatten().flatten().chain(&filtered).for_each(|var| reads[var.index()] += 1);
    let mut unread: Vec<VarId> =
        network.variables().filter(|var| reads[var.index()] == 0).collect();
    while let Some(var) = unread.pop() {
        for regulator in all[var.index()].take().unwrap_or_default() {
            reads[regulator.index()] -= 1;
            unread.extend((reads[regulator.index()] == 0).then_some(regulator));
        }
    }
    all
}

/// The variables that are not stripped, with those of a rule near each other. Each of the `entries`
/// follows all other variables of the rules that read it, since a lookup in a table is exponential in
/// any other order.
pub(super) fn first_order(
    network: &Network,
    regulators: &[Option<Vec<VarId>>],
    conditions: &[Expr],
    entries: &[VarId],
) -> Vec<VarId> {
    let mut is_entry = vec![false; network.len()];
    entries.iter().for_each(|var| is_entry[var.index()] = true);
    let mut cones = Cones::new(network);
    let conditions: Vec<Vec<VarId>> = conditions.iter().map(|&one| cones.variables(one)).collect();
    let mut order =
        depth_first(conditions.iter().flatten().copied().chain(network.variables()), regulators);
    let rule = |var: VarId| Some([&regulators[var.index()].as_ref()?[..], &[var]].concat());
    let rules: Vec<Vec<VarId>> = network.variables().filter_map(rule).collect();
    // A hub would pull all rules into one place, where their variables mix.
    let mut reads = vec![0; network.len()];
    rules.iter().flatten().for_each(|var| reads[var.index()] += 1);
    let is_plain = |&var: &usize| !is_entry[var] && reads[var] <= tuning::WIDE_FACTOR;
    let plain = |scope: &Vec<VarId>| scope.iter().map(|var| var.index()).filter(is_plain).collect();
    let scopes: Vec<Vec<usize>> = rules.iter().map(plain).collect();

    // Each variable moves to the mean of the centres of its rules, again and again.
    let mut places = vec![0.0; network.len()];
    for _ in 0..=tuning::CENTRING_ROUNDS {
        (0u32..).zip(&order).for_each(|(place, var)| places[var.index()] = f64::from(place));
        let mut pulls = vec![(0.0, 0.0); network.len()];
        for scope in scopes.iter().filter(|scope| (2..=tuning::WIDE_FACTOR).contains(&scope.len()))
        {
            let centre = scope.iter().map(|&var| places[var]).sum::<f64>() / scope.len() as f64;
            scope.iter().for_each(|&var| pulls[var] = (pulls[var].0 + centre, pulls[var].1 + 1.0));
        }
        for (place, &(sum, rules)) in places.iter_mut().zip(&pulls).filter(|(_, pull)| pull.1 > 0.0)
        {
            *place = sum / rules;
        }
        order.sort_by(|a, b| places[a.index()].total_cmp(&places[b.index()]));
    }
    // Hubs go on top. Below its readers, one would be sought anew for each of them.
    (0..network.len()).filter(|var| !is_plain(var)).for_each(|var| places[var] = -1.0);
    for (rule, scope) in rules.iter().zip(&scopes) {
        let last = scope.iter().map(|&var| places[var]).fold(-1.0, f64::max);
        for entry in rule.iter().filter(|var| is_entry[var.index()]) {
            places[entry.index()] = places[entry.index()].max(last);
        }
    }
    let rank = |var: &VarId| is_entry[var.index()].then_some(*var);
    order.sort_by(|a, b| {
        places[a.index()].total_cmp(&places[b.index()]).then(rank(a).cmp(&rank(b)))
    });
    order
}

/// All that is reached from `starts` and not stripped, regulators first as far as cycles allow.
fn depth_first(
    starts: impl Iterator<Item = VarId>,
    regulators: &[Option<Vec<VarId>>],
) -> Vec<VarId> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; regulators.len()]);
    for start in starts {
        let mut pending = vec![(start, false)];
        while let Some((var, is_finished)) = pending.pop() {
            match &regulators[var.index()] {
                _ if is_finished => order.push(var),
                Some(own) if !std::mem::replace(&mut is_seen[var.index()], true) => {
                    pending.push((var, true));
                    pending.extend(own.iter().rev().map(|&regulator| (regulator, false)));
                }
                _ => {}
            }
        }
    }
    order
}
