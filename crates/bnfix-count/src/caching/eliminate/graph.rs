//! A component as a weighted graph, and summing out its vertices of degree up to two.
//!
//! The count is the sum, over all values of the vertices, of the product of a weight for each vertex
//! and one for each edge. Each unassigned node is a vertex. A gate g with several operands gets a
//! second vertex h, which can be 1 only if they are all true, by inclusion and exclusion:
//!
//! | g | h = 0 | h = 1 | So the weight of g is |
//! |---|---|---|---|
//! | 1 | 0 | 1 | 1 if all operands are true |
//! | 0 | 1 | -1 | 1 in any case, less 1 if all operands are true |
//!
//! So no weight has more than two vertices, however wide the gate.

use std::num::Wrapping;

use bnfix_circuit::{Assignment, Circuit};

pub(super) type Weight = Wrapping<u128>;
type Matrix = [[Weight; 2]; 2];

const ZERO: Weight = Wrapping(0);
pub(super) const ONE: Weight = Wrapping(1);
const MINUS_ONE: Weight = Wrapping(u128::MAX);
/// The vertex of an edge that is gone.
const NONE: u16 = u16::MAX;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) ends: [u16; 2],
    /// By the value of the first end, and then of the second.
    pub(super) weights: Matrix,
}

/// The vertices with three or more edges, none of them a loop, and the product of all else.
pub(super) struct Core<'a> {
    pub(super) weights: &'a [[Weight; 2]],
    pub(super) edges: &'a [Edge],
    pub(super) factor: Weight,
}

/// The *ports* of a vertex, twice an edge plus its end, summed in a way that gives them back as
/// long as there are at most two.
#[derive(Clone, Copy, Default)]
struct Ports {
    degree: u32,
    sum: u32,
    squares: u64,
}

impl Ports {
    #[inline]
    fn add(&mut self, port: u32) {
        self.degree += 1;
        self.sum += port;
        self.squares += u64::from(port) * u64::from(port);
    }

    #[inline]
    fn remove(&mut self, port: u32) {
        self.degree -= 1;
        self.sum -= port;
        self.squares -= u64::from(port) * u64::from(port);
    }

    /// (a - b)² = 2(a² + b²) - (a + b)², and the root of so small a square is exact.
    #[inline]
    fn both(self) -> [u32; 2] {
        let square = 2 * self.squares - u64::from(self.sum) * u64::from(self.sum);
        let low = (self.sum - (square as u32 as f64).sqrt() as u32) / 2;
        [low, self.sum - low]
    }
}

#[derive(Default)]
pub(super) struct Graph {
    /// For each node of the circuit its vertex; later, for each vertex its place in the core.
    places: Vec<u16>,
    weights: Vec<[Weight; 2]>,
    ports: Vec<Ports>,
    edges: Vec<Edge>,
    /// Vertices whose degree has fallen to two or less. A vertex comes here once.
    ready: Vec<u16>,
}

impl Graph {
    /// The core of a component with under 2^14 nodes and edges.
    pub(super) fn reduce(
        &mut self,
        circuit: &Circuit,
        assignment: &Assignment,
        nodes: &[u32],
    ) -> Core<'_> {
        self.load(circuit, assignment, nodes);
        self.ready.clear();
        // Leaves are taken first, since they cost least.
        for degrees in [2..3, 0..2] {
            let is_ready = |&vertex: &u16| degrees.contains(&self.ports[vertex as usize].degree);
            self.ready.extend((0..self.weights.len() as u16).filter(is_ready));
        }
        let mut factor = ONE;
        while let Some(vertex) = self.ready.pop() {
            let (ports, [off, on]) =
                (std::mem::take(&mut self.ports[vertex as usize]), self.weights[vertex as usize]);
            match ports.degree {
                0 => factor *= off + on,
                1 => {
                    let (other, [if_off, if_on]) = self.detach(ports.sum);
                    let sums = [0, 1].map(|value| off * if_off[value] + on * if_on[value]);
                    self.scale(other, sums, 1);
                }
                _ => self.bridge([off, on], ports.both()),
            }
        }
        self.compact();
        Core { weights: &self.weights, edges: &self.edges, factor }
    }

    fn load(&mut self, circuit: &Circuit, assignment: &Assignment, nodes: &[u32]) {
        self.places.resize(circuit.node_count().max(2 * nodes.len()), 0);
        (0..).zip(nodes).for_each(|(vertex, &node)| self.places[node as usize] = vertex);
        self.edges.clear();
        self.weights.clear();
        self.weights.resize(nodes.len(), [ONE; 2]);
        self.ports.clear();
        self.ports.resize(nodes.len(), Ports::default());
        for (gate, &node) in (0..).zip(nodes) {
            let operands = circuit.operands(node as usize).iter();
            let mut operands = operands.filter(|operand| assignment.is_unset(operand.node()));
            let Some(first) = operands.next() else { continue };
            let Some(second) = operands.next() else {
                let (same, other) = if first.value() { (ONE, ZERO) } else { (ZERO, ONE) };
                self.connect([gate, self.places[first.node()]], [[same, other], [other, same]]);
                continue;
            };
            // An open gate is false, so it needs only its second vertex.
            let mut all_true = gate;
            if assignment.is_unset(node as usize) {
                all_true = self.weights.len() as u16;
                self.weights.push([ONE; 2]);
                self.ports.push(Ports::default());
                self.connect([gate, all_true], [[ONE, MINUS_ONE], [ZERO, ONE]]);
            } else {
                self.weights[gate as usize][1] = MINUS_ONE;
            }
            for operand in [first, second].into_iter().chain(operands) {
                let needed = if operand.value() { [ZERO, ONE] } else { [ONE, ZERO] };
                self.connect([all_true, self.places[operand.node()]], [[ONE; 2], needed]);
            }
        }
    }

    #[inline]
    fn connect(&mut self, ends: [u16; 2], weights: Matrix) {
        if ends[0] == ends[1] {
            let own = &mut self.weights[ends[0] as usize];
            *own = [own[0] * weights[0][0], own[1] * weights[1][1]];
            return;
        }
        let port = 2 * self.edges.len() as u32;
        self.ports[ends[0] as usize].add(port);
        self.ports[ends[1] as usize].add(port + 1);
        self.edges.push(Edge { ends, weights });
    }

    /// Removes the edge at `port`. Returns its other end, and its weights by the value at `port` first.
    #[inline]
    fn detach(&mut self, port: u32) -> (u16, Matrix) {
        let (edge, end) = (&mut self.edges[port as usize / 2], port as usize % 2);
        let other = std::mem::replace(&mut edge.ends, [NONE; 2])[1 - end];
        self.ports[other as usize].remove(port ^ 1);
        let weights = &edge.weights;
        (other, [[weights[0][0], weights[end][1 - end]], [weights[1 - end][end], weights[1][1]]])
    }

    /// Multiplies the weights of `vertex`, which has just `lost` some edges.
    #[inline]
    fn scale(&mut self, vertex: u16, by: [Weight; 2], lost: u32) {
        let own = &mut self.weights[vertex as usize];
        *own = [own[0] * by[0], own[1] * by[1]];
        let degree = self.ports[vertex as usize].degree;
        if degree <= 2 && degree + lost > 2 {
            self.ready.push(vertex);
        }
    }

    /// Replaces a vertex with these `weights` and two `ports` by one edge.
    #[inline]
    fn bridge(&mut self, weights: [Weight; 2], ports: [u32; 2]) {
        let ((left, to_left), (right, to_right)) = (self.detach(ports[0]), self.detach(ports[1]));
        let row = |value: usize| {
            let (off, on) = (weights[0] * to_left[0][value], weights[1] * to_left[1][value]);
            [off * to_right[0][0] + on * to_right[1][0], off * to_right[0][1] + on * to_right[1][1]]
        };
        let weights = [row(0), row(1)];
        if left == right {
            return self.scale(left, [weights[0][0], weights[1][1]], 2);
        }
        self.ports[left as usize].add(ports[0] & !1);
        self.ports[right as usize].add(ports[0] | 1);
        self.edges[ports[0] as usize / 2] = Edge { ends: [left, right], weights };
    }

    /// Drops the vertices and edges that are gone.
    fn compact(&mut self) {
        let mut len = 0;
        for (vertex, _) in self.ports.iter().enumerate().filter(|(_, ports)| ports.degree > 0) {
            (self.places[vertex], self.weights[len]) = (len as u16, self.weights[vertex]);
            len += 1;
        }
        self.weights.truncate(len);
        self.edges.retain(|edge| edge.ends[0] != NONE);
        for edge in &mut self.edges {
            edge.ends = edge.ends.map(|end| self.places[end as usize]);
        }
    }
}
