//! The SHA-256 digest of a model.
//!
//! It is archived with certificates, so its definition is frozen (see `docs/certificates.md`). It
//! hashes a normal form, so that it does not depend on how a reader nests, orders or numbers nodes.

use std::fmt;

use bnfix_network::{Expr, Network, NetworkBuilder, Node, NodeId, VarId};
use itertools::Itertools;
use sha2::{Digest as _, Sha256};

type Hash = [u8; 32];

/// Identifies a model by its species, rules and filter. It displays as `sha256:` and 64 hex digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Digest(Hash);

impl fmt::Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("sha256:")?;
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

impl Digest {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let digits = text.strip_prefix("sha256:")?.chars().map(|digit| digit.to_digit(16));
        let digits: [u32; 64] = digits.collect::<Option<Vec<_>>>()?.try_into().ok()?;
        Some(Self(std::array::from_fn(|at| (digits[2 * at] << 4 | digits[2 * at + 1]) as u8)))
    }
}

/// The digest of `network`.
///
/// The order of species and of operands, the nesting of like operators, repeated operands,
/// constants that fold away and initial levels make no difference.
pub fn digest(network: &Network) -> Digest {
    digest_within(&species_of(network), network, usize::MAX).expect("no limit")
}

/// The name and highest level of each species.
fn species_of(network: &Network) -> Vec<(String, u32)> {
    network.species().iter().map(|species| (species.name().into(), species.max_level())).collect()
}

/// The digest of `network` with its variables dealt to `species`, unless flattening, which can be
/// quadratic, visits more than `limit` operands.
pub(crate) fn digest_within(
    species: &[(String, u32)],
    network: &Network,
    limit: usize,
) -> Option<Digest> {
    let levels =
        species.iter().flat_map(|(name, most)| (1..=*most).map(move |level| (name, level)));
    let label = |(name, level): (&String, u32)| {
        Sha256::new_with_prefix(b"V")
            .chain_update(level.to_be_bytes())
            .chain_update(name)
            .finalize()
    };
    let labels: Vec<Hash> = levels.map(|level| label(level).into()).collect();
    let normal = normal_form(network, limit)?;

    let mut hashes: Vec<Hash> = Vec::with_capacity(normal.node_count());
    for (_, node) in normal.nodes() {
        hashes.push(match node {
            Node::True => Sha256::digest(b"T").into(),
            Node::Var(var) => labels[var.index()],
            Node::And(operands) => of_set(b"A", operands.iter().map(|&op| signed(&hashes, op))),
        });
    }
    let rule = |var: VarId| [&labels[var.index()][..], &signed(&hashes, normal.rule(var))].concat();
    let prefix = [&b"M"[..], &signed(&hashes, normal.filter())].concat();
    Some(Digest(of_set(&prefix, normal.variables().map(rule))))
}

fn signed(hashes: &[Hash], expr: Expr) -> [u8; 33] {
    let mut bytes = [if expr.is_negated() { b'-' } else { b'+' }; 33];
    bytes[1..].copy_from_slice(&hashes[expr.node().index()]);
    bytes
}

fn of_set(prefix: &[u8], items: impl Iterator<Item = impl AsRef<[u8]> + Ord>) -> Hash {
    let hasher = Sha256::new_with_prefix(prefix);
    items.sorted_unstable().fold(hasher, Sha256::chain_update).finalize().into()
}

/// A copy in which each conjunction has two or more distinct operands, none of them a constant or
/// an unnegated conjunction.
fn normal_form(network: &Network, mut limit: usize) -> Option<Network> {
    let mut builder = NetworkBuilder::new();
    let mut copies = vec![Expr::TRUE; network.node_count()];
    for var in network.variables() {
        builder.add_variable(&var.index().to_string()).expect("distinct names");
        copies[network.expr(var).node().index()] = builder.expr(var);
    }
    let copy = |copies: &[Expr], of: Expr| copies[of.node().index()].negate_if(of.is_negated());
    let mut seen_by = vec![NodeId::new(0); network.node_count()];
    for top in tops(network) {
        let (mut pending, mut flat) = (vec![Expr::new(top, false)], Vec::new());
        while let Some(expr) = pending.pop() {
            let (inner, before) = (conjuncts(network, expr), pending.len() + flat.len());
            if inner.is_empty() {
                // A disjunction may have folded to a conjunction, which is flat already.
                let leaf = copy(&copies, expr);
                match conjuncts(builder.network(), leaf) {
                    [] => flat.push(leaf),
                    operands => flat.extend(operands),
                }
            } else if std::mem::replace(&mut seen_by[expr.node().index()], top) != top {
                pending.extend(inner);
            }
            limit = limit.checked_sub(pending.len() + flat.len() - before)?;
        }
        flat.sort_unstable();
        flat.dedup();
        flat.retain(|&operand| operand != Expr::TRUE);
        copies[top.index()] =
            if flat.contains(&Expr::FALSE) { Expr::FALSE } else { builder.and(&flat) };
    }
    for var in network.variables() {
        builder.set_rule(var, copy(&copies, network.rule(var)));
    }
    builder.add_filter(copy(&copies, network.filter()));
    Some(builder.finish())
}

/// The operands of `expr` if it is an unnegated conjunction, otherwise none.
fn conjuncts(network: &Network, expr: Expr) -> &[Expr] {
    match network.node(expr.node()) {
        Node::And(operands) if !expr.is_negated() => operands,
        _ => &[],
    }
}

/// The conjunctions that no reader absorbs: those read negated, and whole rules.
fn tops(network: &Network) -> impl Iterator<Item = NodeId> {
    let (mut read, mut top) =
        (vec![false; network.node_count()], vec![false; network.node_count()]);
    for root in network.variables().map(|var| network.rule(var)).chain([network.filter()]) {
        (read[root.node().index()], top[root.node().index()]) = (true, true);
    }
    for (id, _) in network.nodes().rev() {
        if read[id.index()] {
            for operand in conjuncts(network, Expr::new(id, false)) {
                read[operand.node().index()] = true;
                top[operand.node().index()] |= operand.is_negated();
            }
        }
    }
    let is_top = move |(id, node): (NodeId, Node<'_>)| {
        (top[id.index()] && matches!(node, Node::And(_))).then_some(id)
    };
    network.nodes().filter_map(is_top)
}
