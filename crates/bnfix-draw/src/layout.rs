//! Placing the vertices on a staggered grid, by annealing the total length of the arcs.
//!
//! A layered drawing of a network full of feedback needs a bend for every layer that an arc
//! crosses, and grows far wider than a page. A grid stays compact and takes bounded work.

use bnfix_network::SignedGraph;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::geometry::{Point, point};
use crate::tuning;

/// Where the box of each vertex is.
pub(crate) struct Layout {
    pub(crate) centres: Vec<Point>,
    pub(crate) half_sizes: Vec<Point>,
    /// The distance between columns and between rows.
    pub(crate) pitch: Point,
    columns: usize,
    occupants: Vec<Option<usize>>,
    cells: Vec<usize>,
}

/// A neighbour, and the cost of each pixel by which a vertex is below it.
type Spring = (usize, f32);

impl Layout {
    pub(crate) fn new(graph: &SignedGraph, half_sizes: Vec<Point>) -> Self {
        let len = graph.len();
        let largest =
            half_sizes.iter().fold(Point::default(), |a, b| point(a.x.max(b.x), a.y.max(b.y)));
        // More arcs need more room between the boxes, and a small graph has room to spare.
        let density = (graph.arcs().len() as f32 / len.max(1) as f32).min(6.0);
        let gap = 34.0 + density * (8.0 + 40.0 / (2.0 + len as f32 / 8.0));
        let pitch = largest * 2.0 + point(gap, gap);
        let wanted = len + len / 6 + 4;
        let columns = (1.3 * wanted as f32 * pitch.y / pitch.x).sqrt().ceil() as usize;
        let mut occupants: Vec<_> = (0..len).map(Some).collect();
        occupants.resize(wanted.next_multiple_of(columns), None);
        let cells = (0..len).collect();
        let mut layout = Self { centres: Vec::new(), half_sizes, pitch, columns, occupants, cells };
        layout.centres = (0..len).map(|cell| layout.centre(cell)).collect();
        if len > 0 {
            layout.anneal(&springs(graph));
        }
        layout
    }

    /// The vertex whose box, grown by `margin`, holds `place`.
    pub(crate) fn vertex_at(&self, place: Point, margin: f32) -> Option<usize> {
        self.occupants[self.cell_near(place)].filter(|&vertex| self.covers(vertex, place, margin))
    }

    pub(crate) fn covers(&self, vertex: usize, place: Point, margin: f32) -> bool {
        let (offset, half) = (place - self.centres[vertex], self.half_sizes[vertex]);
        offset.x.abs() <= half.x + margin && offset.y.abs() <= half.y + margin
    }

    fn centre(&self, cell: usize) -> Point {
        let (row, column) = (cell / self.columns, cell % self.columns);
        point((column as f32 + (row % 2) as f32 / 2.0) * self.pitch.x, row as f32 * self.pitch.y)
    }

    fn cell_near(&self, place: Point) -> usize {
        let rows = self.occupants.len() / self.columns;
        let row = ((place.y / self.pitch.y + 0.5) as usize).min(rows - 1);
        let column = (place.x / self.pitch.x + 0.5 - (row % 2) as f32 / 2.0) as usize;
        row * self.columns + column.min(self.columns - 1)
    }

    /// Returns the number of arcs that were measured before and after a move.
    fn anneal(&mut self, springs: &[Vec<Spring>]) -> usize {
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        let middle = self.centre(self.occupants.len() - 1) * 0.5;
        let mut temperature = middle.length() * 2.0;
        let total: usize = springs.iter().map(|own| own.len() + 4).sum();
        let sweeps = (tuning::STAGE_WORK / (4 * total)).clamp(1, tuning::MOVES_PER_VERTEX);
        let stride = (4 * total).div_ceil(tuning::STAGE_WORK).min(tuning::LONGEST_STRIDE);
        let mut measured = 0;
        for stages_left in (0..tuning::STAGES).rev() {
            let sweeps = if stages_left % stride == 0 { sweeps } else { 0 };
            let reach = temperature + 1.5 * self.pitch.x;
            for vertex in (0..sweeps).flat_map(|_| 0..springs.len()) {
                // Aim near a neighbour, or else near where the vertex is.
                let anchor = springs[vertex].get(rng.random_range(0..=springs[vertex].len()));
                let anchor = self.centres[anchor.map_or(vertex, |&(other, _)| other)];
                let step = point(rng.random::<f32>() - 0.5, rng.random::<f32>() - 0.5);
                let (from, to) =
                    (self.cells[vertex], self.cell_near(anchor + step * (2.0 * reach)));
                let displaced = self.occupants[to].map_or(0, |other| springs[other].len());
                if displaced > springs[vertex].len() + tuning::HUB_ARCS {
                    continue;
                }
                measured += springs[vertex].len() + displaced;
                let before = self.cost([from, to], springs, middle);
                self.swap(from, to);
                if self.cost([from, to], springs, middle)
                    > before + temperature * rng.random::<f32>()
                {
                    self.swap(from, to);
                }
            }
            temperature *= tuning::COOLING;
        }
        measured
    }

    fn cost(&self, cells: [usize; 2], springs: &[Vec<Spring>], middle: Point) -> f32 {
        let mut cost = 0.0;
        for vertex in cells.into_iter().filter_map(|cell| self.occupants[cell]) {
            cost += tuning::GRAVITY * (self.centres[vertex] - middle).length();
            for &(other, slope) in &springs[vertex] {
                let offset = self.centres[vertex] - self.centres[other];
                cost += offset.length() + slope * offset.y.clamp(-self.pitch.y, self.pitch.y);
            }
        }
        cost
    }

    fn swap(&mut self, one: usize, other: usize) {
        self.occupants.swap(one, other);
        for cell in [one, other] {
            if let Some(vertex) = self.occupants[cell] {
                (self.cells[vertex], self.centres[vertex]) = (cell, self.centre(cell));
            }
        }
    }
}

fn springs(graph: &SignedGraph) -> Vec<Vec<Spring>> {
    let mut springs = vec![Vec::new(); graph.len()];
    for arc in graph.arcs().iter().filter(|arc| arc.source != arc.target) {
        springs[arc.source.index()].push((arc.target.index(), tuning::FLOW));
        springs[arc.target.index()].push((arc.source.index(), -tuning::FLOW));
    }
    springs
}

#[cfg(test)]
mod tests {
    use bnfix_network::{Sign, SignedArc, VarId};

    use super::*;

    #[test]
    fn a_hub_takes_bounded_work() {
        let len = 40_000;
        let spoke = |index| SignedArc {
            source: VarId::new(0),
            target: VarId::new(index),
            sign: Sign::Positive,
        };
        let graph = SignedGraph::new(len, (1..len).map(spoke));
        let mut layout = Layout::new(&graph, vec![point(20.0, 10.0); len]);
        assert!(2 * layout.anneal(&springs(&graph)) <= tuning::STAGES * tuning::STAGE_WORK / 2);
    }
}
