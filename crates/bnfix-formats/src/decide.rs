//! Exact questions about conditions, settled with binary decision diagrams.
//!
//! Only states that spell levels count. One budget of work serves a whole file, and a question that
//! is too much work gets no answer.

use bnfix_network::{Expr, Network, Node, NodeId, VarId};
use rustc_hash::{FxHashMap, FxHashSet};

/// Steps for a file, and for the diagrams of one question, which they also bound in memory.
const BUDGET: usize = 100_000_000;
const QUESTION: usize = 2_000_000;
/// Variables in one question. This bounds the depth of the recursion.
const MOST_VARIABLES: usize = 2000;

#[derive(Default)]
pub(crate) struct Decider {
    spent: usize,
}

impl Decider {
    /// Whether some state meets `condition`.
    pub(crate) fn ever_holds(&mut self, network: &Network, condition: Expr) -> Option<bool> {
        self.agree(network, &[[condition, Expr::FALSE]]).map(|never| !never)
    }

    /// Whether the two sides of each pair are equal in every state.
    pub(crate) fn agree(&mut self, network: &Network, pairs: &[[Expr; 2]]) -> Option<bool> {
        self.agree_on(network, pairs, |_| true)
    }

    /// Whether each variable of one species is known to equal the rule beside it.
    pub(crate) fn is_identity(&mut self, network: &Network, rules: &[(VarId, Expr)]) -> bool {
        let pairs: Vec<_> = rules.iter().map(|&(var, rule)| [network.expr(var), rule]).collect();
        let own = |var| (rules[0].0..=rules[rules.len() - 1].0).contains(&var);
        self.agree_on(network, &pairs, own) == Some(true)
    }

    /// None also if the pairs read a variable that is not `allowed`.
    fn agree_on(
        &mut self,
        network: &Network,
        pairs: &[[Expr; 2]],
        allowed: impl Fn(VarId) -> bool,
    ) -> Option<bool> {
        if pairs.iter().all(|[left, right]| left == right) {
            return Some(true);
        }
        let (mut read, mut gates, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        let mut stack: Vec<NodeId> = pairs.iter().flatten().map(|expr| expr.node()).collect();
        while let Some(id) = stack.pop() {
            self.spent += 1;
            match network.node(id) {
                _ if self.spent > BUDGET => return None,
                _ if !seen.insert(id) => {}
                Node::True => {}
                Node::Var(var) if allowed(var) => read.push(var),
                Node::Var(_) => return None,
                Node::And(operands) => {
                    gates.push((id, operands));
                    stack.extend(operands.iter().rev().map(|operand| operand.node()));
                }
            }
        }
        gates.sort_unstable_by_key(|&(id, _)| id);
        let mut diagrams = Diagrams::default();
        let answer = diagrams.agree(network, &read, &gates, pairs);
        self.spent += diagrams.conjunctions.len();
        answer
    }
}

/// Twice the index of a node, plus 1 if it is negated. Equal functions have equal edges.
type Edge = u32;
const TRUE: Edge = 0;
const FALSE: Edge = 1;
/// The place of a variable in the order, then where its values 0 and 1 lead. The last is unnegated.
type Branch = (u32, Edge, Edge);

#[derive(Default)]
struct Diagrams {
    /// From index 1 on, since 0 is the constant.
    nodes: Vec<Branch>,
    edges: FxHashMap<Branch, Edge>,
    conjunctions: FxHashMap<(Edge, Edge), Edge>,
}

impl Diagrams {
    /// The variables are ordered as they were `read`, which keeps related ones together.
    fn agree(
        &mut self,
        network: &Network,
        read: &[VarId],
        gates: &[(NodeId, &[Expr])],
        pairs: &[[Expr; 2]],
    ) -> Option<bool> {
        let mut by_node = FxHashMap::from_iter([(Expr::TRUE.node(), TRUE)]);
        for &var in read {
            if by_node.contains_key(&network.expr(var).node()) {
                continue;
            }
            // A level is on only if all below it are.
            let mut reached = TRUE;
            for level in network.species_of(var).variables() {
                if by_node.len() > MOST_VARIABLES {
                    return None;
                }
                let own = self.branch(by_node.len() as u32, FALSE, TRUE);
                reached = self.and(reached, own)?;
                by_node.insert(network.expr(level).node(), reached);
            }
        }
        let edge = |by_node: &FxHashMap<NodeId, Edge>, expr: Expr| {
            by_node[&expr.node()] ^ Edge::from(expr.is_negated())
        };
        for &(id, operands) in gates {
            let mut all = TRUE;
            for &operand in operands.iter().rev() {
                all = self.and(edge(&by_node, operand), all)?;
            }
            by_node.insert(id, all);
        }
        Some(pairs.iter().all(|&[left, right]| edge(&by_node, left) == edge(&by_node, right)))
    }

    fn and(&mut self, left: Edge, right: Edge) -> Option<Edge> {
        let (left, right) = (left.min(right), left.max(right));
        if left == TRUE || left == right {
            return Some(right);
        } else if left == FALSE || left == right ^ 1 {
            return Some(FALSE);
        } else if let Some(&known) = self.conjunctions.get(&(left, right)) {
            return Some(known);
        } else if self.conjunctions.len() >= QUESTION {
            return None;
        }
        let node = |edge: Edge| self.nodes[edge as usize / 2 - 1];
        let top = node(left).0.min(node(right).0);
        let [(left_off, left_on), (right_off, right_on)] = [left, right].map(|edge| {
            let (place, off, on) = node(edge);
            if place == top { (off ^ (edge & 1), on ^ (edge & 1)) } else { (edge, edge) }
        });
        let (off, on) = (self.and(left_off, right_off)?, self.and(left_on, right_on)?);
        let both = self.branch(top, off, on);
        self.conjunctions.insert((left, right), both);
        Some(both)
    }

    fn branch(&mut self, place: u32, off: Edge, on: Edge) -> Edge {
        if off == on {
            return on;
        }
        let negated = on & 1;
        let branch = (place, off ^ negated, on ^ negated);
        let edge = self.edges.entry(branch).or_insert_with(|| {
            self.nodes.push(branch);
            2 * self.nodes.len() as Edge
        });
        *edge ^ negated
    }
}
