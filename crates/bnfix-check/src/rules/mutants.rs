//! Mutants and filtered networks, which share the proof of one rewriting.
//!
//! - **Claim:** the number of fixed points once some variables are held, or some filter is added.
//! - **Trusts:** the rule `equivalence`, and a proved total of a *stand-in* that this rule has made.
//! - **Sound because** the replacements keep the fixed points of any mutant, under any filter. A *downstream*
//!   variable, on which no cycle and no filter depends, is decided by the rest and constrains nothing. That
//!   stays so when any rules become constants, so holding it changes the count of no mutant.

use bnfix_network::{Cones, Expr, Network, NetworkBuilder, Node, NodeId, Stop, VarId};
use bnfix_proof::Rewriting;
use num_bigint::BigUint;

use super::equivalence::replacements::{Replacements, Version};
use crate::Error;
use crate::kernel::{Circuit, Proved, Subject, Total};

/// Variables, each with the value at which it is held.
pub type Held = Vec<(VarId, bool)>;

/// The mutants of one network.
#[derive(Debug)]
pub struct Mutants {
    network: Network,
    replacements: Replacements,
    is_downstream: Vec<bool>,
    /// The variables alone.
    blank: NetworkBuilder,
}

/// A network with as many fixed points as another.
#[derive(Debug)]
pub struct StandIn {
    network: Network,
    /// The other one, unless that was never built.
    of: Option<Subject>,
}

impl Mutants {
    /// The mutants of `network`, with as much of `hint` as can be proved.
    pub fn new(network: &Network, hint: &Rewriting, stop: &Stop) -> Result<Self, Error> {
        let mut blank = NetworkBuilder::new();
        for var in network.variables() {
            // The level of a species may be spelled like the name of another.
            let mut name = network.name(var).to_owned();
            while blank.add_variable(&name).is_err() {
                name.push('_');
            }
        }
        let (replacements, is_downstream) =
            (Replacements::new(network, hint, stop)?, downstream_variables(network, &[]));
        Ok(Self { network: network.clone(), replacements, is_downstream, blank })
    }

    /// What matters of `held`. Mutants that agree in this have the same count.
    pub fn essential(&self, held: &Held) -> Held {
        held.iter().copied().filter(|(var, _)| !self.is_downstream[var.index()]).collect()
    }

    /// A stand-in for the mutant `held`.
    pub fn stand_in(&self, held: &Held) -> StandIn {
        let filter = (self.replacements.graph(), self.replacements.filter());
        StandIn { network: self.assemble(&self.essential(held), filter), of: None }
    }

    /// One in which no rule is rewritten.
    pub fn as_written(&self, held: &Held) -> StandIn {
        let mut builder = self.network.to_builder();
        for (var, on) in self.essential(held) {
            builder.set_rule(var, Expr::constant(on));
        }
        StandIn { network: builder.finish(), of: None }
    }

    /// A stand-in for `variant`, if that is the network with more nodes, some constant rules and any filter.
    pub fn in_place_of(&self, variant: &Network) -> Option<StandIn> {
        let own = &self.network;
        let is_extension = variant.len() == own.len()
            && variant.node_count() >= own.node_count()
            && own.nodes().all(|(id, node)| variant.node(id) == node);
        let changed =
            own.variables().filter(|&var| is_extension && variant.rule(var) != own.rule(var));
        let value =
            |var| [false, true].into_iter().find(|&on| variant.rule(var) == Expr::constant(on));
        let held: Held = changed.map(|var| Some((var, value(var)?))).collect::<Option<_>>()?;
        is_extension.then(|| StandIn {
            network: self.assemble(&held, (variant, variant.filter())),
            of: Some(Subject::of(variant)),
        })
    }

    fn assemble(&self, held: &Held, (source, filter): (&Network, Expr)) -> Network {
        let (mut builder, mut versions) =
            (self.blank.clone(), vec![Version::Written; self.network.len()]);
        for &(var, on) in held {
            versions[var.index()] = Version::Held(on);
        }
        let rules =
            copy(self.replacements.graph(), &self.replacements.rewrite(versions), &mut builder);
        for (var, rule) in self.network.variables().zip(rules) {
            builder.set_rule(var, rule);
        }
        let filter = copy(source, &[filter], &mut builder)[0];
        builder.add_filter(filter);
        builder.finish()
    }
}

impl StandIn {
    /// The network to count.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The count of the mutant, from the `total` of this network.
    pub fn count(&self, total: &Proved<Total>) -> Result<Proved<BigUint>, Error> {
        Ok(total.hence(total.about(Subject::of(&self.network))?.0.clone()))
    }

    /// The same as a claim about the variant that this was made [in place of](Mutants::in_place_of).
    pub fn total(&self, total: &Proved<Total>) -> Result<Proved<Total>, Error> {
        let subject = self.of.ok_or_else(|| Error::bad_proof("the stand-in is of no network"))?;
        Ok(Proved::new(Total(self.count(total)?.into_claim()), subject))
    }
}

/// Copies `roots` from `source` into `builder`, which has the same variables.
fn copy(source: &Network, roots: &[Expr], builder: &mut NetworkBuilder) -> Vec<Expr> {
    let (mut copies, mut inputs) = (vec![Expr::TRUE; source.node_count()], Vec::new());
    let copied = |copies: &[Expr], of: &Expr| copies[of.node().index()].negate_if(of.is_negated());
    for &id in Cones::new(source).nodes(roots.iter().copied()) {
        copies[id.index()] = match source.node(id) {
            Node::True => Expr::TRUE,
            Node::Var(var) => builder.expr(var),
            Node::And(operands) => {
                inputs.clear();
                inputs.extend(operands.iter().map(|operand| copied(&copies, operand)));
                builder.and(&inputs)
            }
        };
    }
    roots.iter().map(|root| copied(&copies, root)).collect()
}

/// For each variable, whether it is no free input and neither a cycle, nor the filter, nor any of `kept`
/// depends on it.
pub(super) fn downstream_variables(network: &Network, kept: &[VarId]) -> Vec<bool> {
    let circuit = Circuit::new(network);
    let nodes = || (0..circuit.len()).map(NodeId::new);
    let mut reads: Vec<usize> = nodes().map(|node| circuit.readers(node).count()).collect();
    reads[network.filter().node().index()] += 1;
    for &var in kept {
        reads[network.expr(var).node().index()] += 1;
    }
    let mut unread: Vec<NodeId> = nodes().filter(|node| reads[node.index()] == 0).collect();
    while let Some(node) = unread.pop() {
        for operand in circuit.operands(node).iter().map(|operand| operand.node()) {
            reads[operand.index()] -= 1;
            unread.extend((reads[operand.index()] == 0).then_some(operand));
        }
    }
    let is_downstream =
        |node: NodeId| reads[node.index()] == 0 && !circuit.operands(node).is_empty();
    network.variables().map(|var| is_downstream(network.expr(var).node())).collect()
}
