//! Rules as one cyclic circuit, whose consistent assignments are the fixed points.
//!
//! A variable is merged with the top gate of its rule when nothing else reads that gate. Otherwise
//! it is a gate of one operand. Either way, propagation, stripping and splitting do just what they
//! do on the unmerged nodes, which is how the checker replays them.

use std::ops::Not;

use bnfix_network::{Expr, NodeId, VarId};

use crate::Rules;

/// A node of a [`Circuit`], or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(pub(crate) u32);

impl Lit {
    /// The literal that holds when `node` has `value`.
    #[inline]
    pub fn new(node: usize, value: bool) -> Self {
        Self((node as u32) << 1 | u32::from(!value))
    }

    /// The node.
    #[inline]
    pub fn node(self) -> usize {
        self.0 as usize >> 1
    }

    /// The value that the node has when this literal holds.
    #[inline]
    pub fn value(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    fn negate_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        self.negate_if(true)
    }
}

/// AND gates with signed edges. Node 0 is true; any other node without operands is a free input.
#[derive(Clone, Debug)]
pub struct Circuit {
    operand_starts: Vec<u32>,
    operands: Vec<Lit>,
    /// Indexed by literal.
    reader_starts: Vec<u32>,
    readers: Vec<u32>,
    origins: Vec<NodeId>,
    variables: Vec<Option<VarId>>,
    literals: Vec<Lit>,
    filter: Lit,
    tiers: Vec<(usize, u8)>,
}

impl Circuit {
    /// The circuit of `rules`.
    pub fn new(rules: &Rules) -> Self {
        let (origins, literal_of) = number_nodes(rules);
        let literal = |expr: Expr| literal_of[expr.node().index()].negate_if(expr.is_negated());
        let mut operand_starts = vec![0];
        let mut operands = Vec::with_capacity(rules.all_operands().len());
        for &origin in &origins {
            match rules.variable(origin) {
                Some(var) if rules.rule(var) == Rules::expr(var) => {}
                Some(var) => operands.push(literal(rules.rule(var))),
                None => operands.extend(rules.operands(origin).iter().map(|&op| literal(op))),
            }
            operand_starts.push(operands.len() as u32);
        }
        let literals: Vec<Lit> = rules.variables().map(|var| literal(Rules::expr(var))).collect();
        let mut variables = vec![None; origins.len()];
        rules.variables().for_each(|var| variables[literals[var.index()].node()] = Some(var));

        let mut reader_starts = vec![0; 2 * origins.len() + 1];
        operands.iter().for_each(|operand| reader_starts[operand.index()] += 1);
        (1..reader_starts.len()).for_each(|index| reader_starts[index] += reader_starts[index - 1]);
        let mut readers = vec![0; operands.len()];
        for (gate, range) in operand_starts.windows(2).enumerate().rev() {
            for operand in &operands[range[0] as usize..range[1] as usize] {
                reader_starts[operand.index()] -= 1;
                readers[reader_starts[operand.index()] as usize] = gate as u32;
            }
        }
        let filter = literal(rules.filter);
        let tier = |&(gate, tier): &(NodeId, u8)| (literal_of[gate.index()].node(), tier);
        Self {
            tiers: rules.tiers.iter().map(tier).collect(),
            operand_starts,
            operands,
            reader_starts,
            readers,
            origins,
            variables,
            literals,
            filter,
        }
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.origins.len()
    }

    /// What `node` is the conjunction of.
    #[inline]
    pub fn operands(&self, node: usize) -> &[Lit] {
        &self.operands[self.operand_starts[node] as usize..self.operand_starts[node + 1] as usize]
    }

    /// The gates that have `lit`, with this sign, as an operand.
    #[inline]
    pub fn readers(&self, lit: Lit) -> &[u32] {
        let (start, end) = (self.reader_starts[lit.index()], self.reader_starts[lit.index() + 1]);
        &self.readers[start as usize..end as usize]
    }

    /// The literal that holds when `var` is on.
    #[inline]
    pub fn literal(&self, var: VarId) -> Lit {
        self.literals[var.index()]
    }

    /// The literal that holds when `var` has `value`.
    #[inline]
    pub fn literal_for(&self, var: VarId, value: bool) -> Lit {
        self.literal(var).negate_if(!value)
    }

    /// The variable that `lit` decides, if any, and the value that it gives it.
    #[inline]
    pub fn variable(&self, lit: Lit) -> Option<(VarId, bool)> {
        self.variables[lit.node()].map(|var| (var, self.literal(var) == lit))
    }

    /// The node of [`Rules::to_network`] that has the same value as `node`.
    pub fn origin(&self, node: usize) -> NodeId {
        self.origins[node]
    }

    /// The expression of [`Rules::to_network`] that holds when `lit` does.
    pub fn expr(&self, lit: Lit) -> Expr {
        Expr::new(self.origin(lit.node()), !lit.value())
    }

    /// The node of [`Rules::to_network`] for the variable that `node` decides, if any.
    pub fn variable_origin(&self, node: usize) -> Option<NodeId> {
        self.variables[node].map(|var| Rules::expr(var).node())
    }

    /// The nodes that wide conjunctions were split into, each with its height in that tree.
    pub fn tiers(&self) -> &[(usize, u8)] {
        &self.tiers
    }

    /// What every solution satisfies: the constant and the filter.
    pub(crate) fn facts(&self) -> [Lit; 2] {
        [Lit::new(0, true), self.filter]
    }
}

/// The origin of each circuit node, and the literal for each node of `rules` that is read.
fn number_nodes(rules: &Rules) -> (Vec<NodeId>, Vec<Lit>) {
    let mut reads = vec![0u32; rules.node_count()];
    rules.rules.iter().chain([&rules.filter]).for_each(|root| reads[root.node().index()] += 1);
    let gates = rules.width() + 1..rules.node_count();
    for gate in gates.clone().rev() {
        if reads[gate] > 0 {
            rules.operands(NodeId::new(gate)).iter().for_each(|op| reads[op.node().index()] += 1);
        }
    }
    let merged = |var: &VarId| {
        let top = rules.rule(*var).node().index();
        gates.contains(&top) && reads[top] == 1
    };
    let mut origins = vec![NodeId::new(0)];
    origins.extend(rules.variables().filter(|var| !merged(var)).map(|var| Rules::expr(var).node()));
    origins.extend(gates.clone().filter(|&gate| reads[gate] > 0).map(NodeId::new));
    let mut literals = vec![Lit::new(0, true); rules.node_count()];
    for (node, origin) in origins.iter().enumerate() {
        literals[origin.index()] = Lit::new(node, true);
    }
    for var in rules.variables().filter(merged) {
        let rule = rules.rule(var);
        literals[Rules::expr(var).node().index()] =
            literals[rule.node().index()].negate_if(rule.is_negated());
    }
    (origins, literals)
}
