//! Clauses that exclude exactly the points of a list.
//!
//! The sorted points form a prefix tree. Each edge carries the variables that become constant along
//! it, so each path from the root to a leaf spells out one point in full. Equal subtrees are shared.
//! An inner node gets a variable, "the state has matched so far", and an edge gets the clause
//! `parent & literals -> child`, where the root's parent is true and a leaf is false.
//!
//! Stored refutations refer to these variables, so their order is part of the certificate format.

use bnfix_network::{StateRef, States};
use rustc_hash::FxHashMap;
use varisat::{CnfFormula, ExtendFormula, Lit};

use super::partition::Part;
use crate::kernel::cnf;
use crate::kernel::lanes::ones;

/// A finished subtree: its variable (none for a leaf), one of its points, and where they differ.
struct Tree<'a> {
    node: Option<Lit>,
    point: StateRef<'a>,
    varying: Vec<u64>,
}

/// The clauses whose models are the models of `base` in the part's cube that it does not list.
pub(crate) fn unlisted(base: &CnfFormula, part: &Part) -> CnfFormula {
    let mut cnf = cnf::copy(base);
    for &lit in &part.cube {
        cnf.add_clause(&[lit]);
    }
    exclude(&mut cnf, &part.points);
    cnf
}

fn exclude(cnf: &mut CnfFormula, points: &States) {
    let leaf = |point| Tree { node: None, point, varying: vec![0; points.stride()] };
    let Some(mut tree) = points.get(0).map(leaf) else { return };
    let mut shared = FxHashMap::default();
    // Left subtrees that wait for their sibling, each with the variable that parts the two.
    let mut waiting: Vec<(Tree<'_>, usize)> = Vec::new();
    for (previous, point) in points.iter().zip(points.iter().skip(1)) {
        let split = last_difference(previous, point);
        while let Some((left, _)) = waiting.pop_if(|(_, earlier)| *earlier < split) {
            tree = join(cnf, &mut shared, left, tree);
        }
        waiting.push((std::mem::replace(&mut tree, leaf(point)), split));
    }
    while let Some((left, _)) = waiting.pop() {
        tree = join(cnf, &mut shared, left, tree);
    }
    let mut root = edge(&tree, &vec![u64::MAX; points.stride()]);
    root.retain(|lit| lit.index() < points.width());
    root.extend(tree.node);
    cnf.add_clause(&root);
}

fn last_difference(left: StateRef<'_>, right: StateRef<'_>) -> usize {
    let differences = left.words().iter().zip(right.words()).map(|(left, right)| left ^ right);
    let (at, word) =
        differences.enumerate().rfind(|&(_, word)| word != 0).expect("distinct points");
    at * 64 + word.ilog2() as usize
}

fn join<'a>(
    cnf: &mut CnfFormula,
    shared: &mut FxHashMap<[Vec<Lit>; 2], Lit>,
    left: Tree<'a>,
    right: Tree<'a>,
) -> Tree<'a> {
    let differs = |at: usize| left.point.words()[at] ^ right.point.words()[at];
    let varying: Vec<u64> = (0..left.varying.len())
        .map(|at| left.varying[at] | right.varying[at] | differs(at))
        .collect();
    let edges = [&left, &right].map(|child| {
        let mut clause = edge(child, &varying);
        clause.extend(child.node);
        clause
    });
    let node = *shared.entry(edges).or_insert_with_key(|edges| {
        let node = cnf.new_lit();
        for edge in edges {
            cnf.add_clause(&[&[!node], &edge[..]].concat());
        }
        node
    });
    Tree { node: Some(node), point: left.point, varying }
}

/// Literals that say a state differs from `child` in a variable of `above` that is constant there.
fn edge(child: &Tree<'_>, above: &[u64]) -> Vec<Lit> {
    let mut lits = Vec::new();
    for (at, word) in child.point.words().iter().enumerate() {
        let settled = ones(above[at] & !child.varying[at]);
        lits.extend(settled.map(|bit| Lit::from_index(at * 64 + bit, word >> bit & 1 == 0)));
    }
    lits
}
