//! Counting a dense component by sweeping: every assignment of a feedback vertex set, hundreds at a
//! time. Where nearly every branch ends in a conflict and nothing splits, that beats any search.
//!
//! Every cycle of a circuit passes through a variable, so the set is sought among those. Once it is
//! guessed, the other nodes follow in order, and a lane counts if each guessed node equals its gate
//! and each open gate is false.

use crate::lanes::lanes_where;
use crate::program::Memory;
use crate::{Assignment, Circuit, LANES, Lanes, Lit, WORDS};

/// A set of the component's variables.
type Set = u128;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// Gets the value of its gate.
    Derived,
    /// Has been guessed, or is open, and must have the value of its gate.
    Tested,
}

/// A component, ready to be swept.
pub struct Component {
    /// The positions of the guessed nodes. An open gate is not among them: its register stays 0.
    guessed: Vec<u32>,
    /// Each gate in order: its position, its role, and where its operands end.
    steps: Vec<(u32, Role, u32)>,
    /// A position, times two, plus one if it is read negated.
    operands: Vec<u32>,
    len: usize,
}

impl Component {
    /// Prepares the component with these sorted `nodes`, unless it has over 128 variables, fewer than
    /// `density` nodes for each, or no feedback vertex set of up to `most_guessed` is found.
    pub fn new(
        circuit: &Circuit,
        assignment: &Assignment,
        nodes: &[u32],
        density: usize,
        most_guessed: usize,
    ) -> Option<Self> {
        let is_variable = |&at: &usize| {
            let node = nodes[at] as usize;
            assignment.is_unset(node) && circuit.variable(Lit::new(node, true)).is_some()
        };
        let variables: Vec<usize> =
            (0..nodes.len()).filter(is_variable).take(Set::BITS as usize + 1).collect();
        if variables.len() > Set::BITS as usize || nodes.len() < density * variables.len() {
            return None;
        }
        let reads = |&node: &u32| -> Vec<u32> {
            let unset = circuit
                .operands(node as usize)
                .iter()
                .filter(|lit| assignment.is_unset(lit.node()));
            let position = |lit: &Lit| {
                nodes.binary_search(&(lit.node() as u32)).expect("a component holds its operands")
            };
            unset.map(|lit| 2 * position(lit) as u32 + u32::from(!lit.value())).collect()
        };
        let reads: Vec<Vec<u32>> = nodes.iter().map(reads).collect();

        // A gate that is no variable comes before its readers, unless they are variables.
        let mut support: Vec<Set> = vec![0; nodes.len()];
        (0..).zip(&variables).for_each(|(bit, &at)| support[at] = 1 << bit);
        let below = |support: &[Set], at: usize| {
            reads[at].iter().fold(0, |all, &read| all | support[read as usize / 2])
        };
        for at in 0..nodes.len() {
            if support[at] == 0 {
                support[at] = below(&support, at);
            }
        }
        // A free input is guessed like a variable that reads itself.
        let regulators =
            |&at: &usize| if reads[at].is_empty() { support[at] } else { below(&support, at) };
        let cut = feedback_set(variables.iter().map(regulators).collect(), most_guessed)?;
        let guessed: Vec<u32> = members(cut).map(|bit| variables[bit] as u32).collect();

        let mut component =
            Self { guessed, steps: Vec::new(), operands: Vec::new(), len: nodes.len() };
        let mut is_known = vec![false; nodes.len()];
        component.guessed.iter().for_each(|&at| is_known[at as usize] = true);
        let is_tested = |&at: &usize| {
            !reads[at].is_empty() && (is_known[at] || !assignment.is_unset(nodes[at] as usize))
        };
        for test in (0..nodes.len()).filter(is_tested).collect::<Vec<_>>() {
            let mut path = vec![(test, 0)];
            while let Some((at, next)) = path.pop() {
                if let Some(&read) = reads[at].get(next) {
                    path.push((at, next + 1));
                    if !std::mem::replace(&mut is_known[read as usize / 2], true) {
                        path.push((read as usize / 2, 0));
                    }
                } else {
                    component.operands.extend(&reads[at]);
                    let role = if path.is_empty() { Role::Tested } else { Role::Derived };
                    component.steps.push((at as u32, role, component.operands.len() as u32));
                }
            }
        }
        Some(component)
    }

    /// The feedback vertex set, as positions among the component's nodes.
    pub fn guessed(&self) -> &[u32] {
        &self.guessed
    }

    /// The operands that [`Self::count`] reads, at most.
    pub fn cost(&self) -> u64 {
        (self.operands.len() as u64) << self.guessed.len().saturating_sub(LANES.ilog2() as usize)
    }

    /// The number of solutions.
    pub fn count(&self) -> u64 {
        let (in_lanes, in_blocks) =
            self.guessed.split_at(self.guessed.len().min(LANES.ilog2() as usize));
        let mut memory = Memory::<WORDS>::new(self.len);
        for (bit, &at) in in_lanes.iter().enumerate() {
            memory[at as usize] = lanes_where(|lane| lane >> bit & 1 == 1);
        }
        let (used, mut count) = (lanes_where(|lane| lane >> in_lanes.len() == 0), 0);
        for block in 0..1u64 << in_blocks.len() {
            for (bit, &at) in in_blocks.iter().enumerate() {
                memory[at as usize] = [(block >> bit & 1).wrapping_neg(); WORDS];
            }
            count += solutions(self, &mut memory, used)
                .iter()
                .map(|word| u64::from(word.count_ones()))
                .sum::<u64>();
        }
        count
    }
}

#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn solutions(component: &Component, memory: &mut [Lanes], mut alive: Lanes) -> Lanes {
    let mut start = 0;
    for &(at, role, end) in &component.steps {
        let mut value = [u64::MAX; WORDS];
        for &read in &component.operands[start..end as usize] {
            let (operand, sign) = (memory[read as usize / 2], u64::from(read % 2).wrapping_neg());
            for i in 0..WORDS {
                value[i] &= operand[i] ^ sign;
            }
        }
        start = end as usize;
        if role == Role::Derived {
            memory[at as usize] = value;
            continue;
        }
        let (own, mut any) = (memory[at as usize], 0);
        for i in 0..WORDS {
            alive[i] &= !(own[i] ^ value[i]);
            any |= alive[i];
        }
        if any == 0 {
            break;
        }
    }
    alive
}

/// Greedily, with the usual reductions: a vertex with a loop is taken, and one with at most one arc
/// in or out is bypassed. `reads` holds the arcs into each vertex.
fn feedback_set(mut reads: Vec<Set>, most: usize) -> Option<Set> {
    let mut read_by: Vec<Set> = vec![0; reads.len()];
    for (target, &sources) in reads.iter().enumerate() {
        members(sources).for_each(|source| read_by[source] |= 1 << target);
    }
    let (mut left, mut cut): (Vec<usize>, Set) = ((0..reads.len()).collect(), 0);
    while !left.is_empty() {
        let has_loop = |vertex: usize| reads[vertex] >> vertex & 1 == 1;
        let degrees = |vertex: usize| [reads[vertex], read_by[vertex]].map(Set::count_ones);
        let is_passage =
            |vertex: usize| !has_loop(vertex) && degrees(vertex).iter().any(|&arcs| arcs < 2);
        let forced = left.iter().position(|&vertex| has_loop(vertex) || is_passage(vertex));
        let busiest =
            || (0..left.len()).max_by_key(|&at| degrees(left[at]).iter().product::<u32>());
        let vertex = left.swap_remove(forced.or_else(busiest)?);
        let (is_bypassed, own) = (is_passage(vertex), 1 << vertex);
        let (sources, targets) = (reads[vertex] & !own, read_by[vertex] & !own);
        for source in members(sources) {
            read_by[source] = read_by[source] & !own | if is_bypassed { targets } else { 0 };
        }
        for target in members(targets) {
            reads[target] = reads[target] & !own | if is_bypassed { sources } else { 0 };
        }
        cut |= if is_bypassed { 0 } else { own };
        if cut.count_ones() as usize > most {
            return None;
        }
    }
    Some(cut)
}

fn members(set: Set) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

#[cfg(test)]
mod tests {
    use bnfix_network::Stop;
    use bnfix_testkit::{brute_force, random_network, with_random_filter};

    use super::*;
    use crate::Rules;

    #[test]
    fn a_sweep_of_all_that_is_live_counts_the_fixed_points() {
        for seed in 0..3000 {
            let network = with_random_filter(&random_network(seed, 13), seed);
            let circuit =
                Circuit::new(&Rules::with_same_fixed_points(&network, &Stop::new()).unwrap());
            let count = Assignment::at_root(&circuit).map_or(0, |root| {
                let live =
                    (0..circuit.node_count() as u32).filter(|&node| root.is_live(node as usize));
                Component::new(&circuit, &root, &live.collect::<Vec<_>>(), 0, 13).unwrap().count()
            });
            assert_eq!(count, brute_force(&network).len() as u64, "seed {seed}");
        }
    }
}
