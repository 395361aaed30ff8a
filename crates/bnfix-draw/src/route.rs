//! Bending each arc so that it avoids other boxes and the ends of other arcs.

use bnfix_network::{Sign, SignedArc, SignedGraph};

use crate::geometry::{Curve, Point, point};
use crate::layout::Layout;
use crate::tuning;

/// The room that the end of an arc needs.
const PORT: f32 = 12.0;

/// The space between a box and an arc's start, and between a box and the base of an arc's head.
const CLEARANCE: [f32; 2] = [0.0, 5.0];

/// The curve of each arc of `graph`, in order.
pub(crate) fn curves(graph: &SignedGraph, layout: &Layout) -> Vec<Curve> {
    let mut router = Router { layout, ports: vec![Vec::new(); graph.len()] };
    let arcs = graph.arcs();
    if arcs.len() > tuning::MOST_ROUTED {
        let bend = |arc: &SignedArc| if arc.sign == Sign::Positive { 1 } else { 2 };
        return arcs.iter().map(|arc| router.curve(arc, bend(arc))).collect();
    }
    // Short arcs have the fewest ways to go, so they choose first. Loops take a side left free.
    let mut order: Vec<usize> = (0..arcs.len()).collect();
    let is_loop = |arc: &SignedArc| arc.source == arc.target;
    order.sort_by_key(|&index| (is_loop(&arcs[index]), router.span(&arcs[index]).length() as u32));
    let mut curves = vec![Curve(Default::default()); arcs.len()];
    order.into_iter().for_each(|index| curves[index] = router.route(&arcs[index]));
    curves
}

struct Router<'a> {
    layout: &'a Layout,
    /// Where arcs already meet each box.
    ports: Vec<Vec<Point>>,
}

impl Router<'_> {
    fn span(&self, arc: &SignedArc) -> Point {
        self.layout.centres[arc.target.index()] - self.layout.centres[arc.source.index()]
    }

    fn route(&mut self, arc: &SignedArc) -> Curve {
        let mut best = (f32::INFINITY, self.curve(arc, 0));
        for bend in (0..=tuning::BENDS).flat_map(|bend| [bend, -bend]).skip(1) {
            if f32::from(bend.abs()) >= best.0 {
                break;
            }
            let curve = self.curve(arc, bend);
            let cost = f32::from(bend.abs()) + self.clashes(arc, &curve);
            if cost < best.0 {
                best = (cost, curve);
            }
        }
        for (vertex, end) in [arc.source, arc.target].into_iter().zip(best.1.ends()) {
            self.ports[vertex.index()].push(end);
        }
        best.1
    }

    fn clashes(&self, arc: &SignedArc, curve: &Curve) -> f32 {
        let ends = [arc.source.index(), arc.target.index()];
        let samples = (self.span(arc).length() as usize / 8).clamp(1, 200);
        let places = (0..samples).map(|step| curve.at(step as f32 / samples as f32));
        let met = places.filter_map(|place| self.layout.vertex_at(place, 6.0));
        let mut crossed: Vec<usize> = met.filter(|vertex| !ends.contains(vertex)).collect();
        crossed.dedup();
        // An arc that passes under a box seems to start there, which is worse than any bend.
        let mut cost = 24.0 * crossed.len() as f32;
        for (vertex, end) in ends.into_iter().zip(curve.ends()) {
            let nearest = self.ports[vertex].iter().map(|&port| (port - end).length());
            cost += PORT - nearest.fold(PORT, f32::min);
        }
        cost
    }

    fn curve(&self, arc: &SignedArc, bend: i8) -> Curve {
        let (source, target) = (arc.source.index(), arc.target.index());
        let (from, to) = (self.layout.centres[source], self.layout.centres[target]);
        if source == target {
            return self_loop(from, self.layout.half_sizes[source], bend);
        }
        let span = self.span(arc);
        let sideways = point(-span.y, span.x) * (1.0 / span.length());
        let shift = sideways * (f32::from(bend) * (5.0 + span.length().min(600.0) / 40.0));
        let whole = Curve([from, from + span * 0.25 + shift, to - span * 0.25 + shift, to]);
        let edge = |vertex, mut inside: f32, margin| {
            let mut outside = 0.5;
            for _ in 0..16 {
                let time = f32::midpoint(inside, outside);
                let covered = self.layout.covers(vertex, whole.at(time), margin);
                *(if covered { &mut inside } else { &mut outside }) = time;
            }
            outside
        };
        whole.between(edge(source, 0.0, CLEARANCE[0]), edge(target, 1.0, CLEARANCE[1]))
    }
}

/// A loop on the side of its box that `bend` numbers: right, top, left or bottom.
fn self_loop(centre: Point, half_size: Point, bend: i8) -> Curve {
    let (out, edge) = match bend.rem_euclid(4) {
        0 => (point(1.0, 0.0), half_size.x),
        1 => (point(0.0, -1.0), half_size.y),
        2 => (point(-1.0, 0.0), half_size.x),
        _ => (point(0.0, 1.0), half_size.y),
    };
    let along = point(-out.y, out.x);
    let offsets = [(-2.0, -6.0), (28.0, -20.0), (30.0, 16.0), (CLEARANCE[1], 6.0)];
    Curve(offsets.map(|(away, aside)| centre + out * (edge + away) + along * aside))
}
