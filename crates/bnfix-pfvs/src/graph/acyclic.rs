//! A vertex set that grows while it stays free of cycles.
//!
//! Invariant: every arc between members goes from a lower slot to a higher one. A newcomer is
//! tested by searching only the slots between its neighbours, and what the search reached is
//! then reordered (Pearce and Kelly, *A dynamic topological sort algorithm*, 2006). Whenever the
//! searches have cost as much as a pass over the graph, one such pass decides a whole batch of
//! vertices, and another leaps to the next one that closes a cycle. So a graph with few feedback
//! vertices takes linear time.

use bnfix_work::{Budget, GaveUp};

use super::digraph::{BACKWARD, Digraph, FORWARD, Signed};
use super::reach::{self, BATCH};
use super::walks::Frontier;
use crate::tuning;

struct Acyclic<'a> {
    graph: &'a Digraph,
    member: Vec<bool>,
    slot: Vec<usize>,
    sides: [Frontier; 2],
}

/// What [`split`] makes of the vertices that lie on cycles.
pub(crate) struct Split {
    /// Those taken, in topological order.
    pub(crate) taken: Vec<usize>,
    /// The others, in their given order.
    pub(crate) closing: Vec<usize>,
}

/// Takes each vertex of `order` that closes no cycle with those taken before.
pub(crate) fn split(
    graph: &Digraph,
    order: impl IntoIterator<Item = usize>,
    budget: &mut Budget<'_>,
) -> Result<Split, GaveUp> {
    let on_cycle = |&vertex: &usize| !graph.neighbours(FORWARD, vertex).is_empty();
    let order: Vec<usize> = order.into_iter().filter(on_cycle).collect();
    let mut set = Acyclic::new(graph);
    let mut leapt = set.leap(&order);
    let (mut closing, mut rest, mut searched) = (Vec::new(), &order[leapt..], 0);
    budget.spend(graph.size())?;
    while let Some((&vertex, later)) = rest.split_first() {
        if searched * tuning::SEARCH_COST > graph.size() {
            // After a long leap, another will likely do more than a batch.
            if leapt < BATCH {
                let batch;
                (batch, rest) = rest.split_at(rest.len().min(BATCH));
                for (&vertex, closes) in
                    batch.iter().zip(reach::closing(graph, &set.sorted(), batch))
                {
                    set.member[vertex] = !closes;
                    closing.extend(closes.then_some(vertex));
                }
            }
            leapt = set.leap(rest);
            (rest, searched) = (&rest[leapt..], 0);
            budget.spend(2 * graph.size())?;
            continue;
        }
        if set.closes_cycle(vertex) {
            closing.push(vertex);
        } else {
            set.insert(vertex);
        }
        let work = set.sides.iter().map(|side| side.reached.len()).sum();
        (rest, searched) = (later, searched + work);
        budget.spend(work)?;
    }
    Ok(Split { taken: set.sorted(), closing })
}

impl<'a> Acyclic<'a> {
    fn new(graph: &'a Digraph) -> Self {
        let len = graph.len();
        let sides = [Frontier::new(len), Frontier::new(len)];
        Self { graph, member: vec![false; len], slot: vec![0; len], sides }
    }

    fn sorted(&self) -> Vec<usize> {
        let mut by_slot = vec![None; self.graph.len()];
        let members = (0..self.graph.len()).filter(|&vertex| self.member[vertex]);
        members.for_each(|vertex| by_slot[self.slot[vertex]] = Some(vertex));
        by_slot.into_iter().flatten().collect()
    }

    /// Takes the longest start of `candidates` that closes no cycle, and returns its length.
    ///
    /// This is a topological sort that gives up the last candidate whenever it is stuck.
    fn leap(&mut self, candidates: &[usize]) -> usize {
        candidates.iter().for_each(|&vertex| self.member[vertex] = true);
        let graph = self.graph;
        let members: Vec<usize> = (0..graph.len()).filter(|&vertex| self.member[vertex]).collect();
        // The count of a vertex that is not, or no longer, waiting never comes down to zero.
        const NEVER: u32 = u32::MAX;
        let mut waits_for = vec![NEVER; graph.len()];
        // Every vertex is written to the end of the queue, which only moves on if it is ready.
        let (mut queue, mut end) = (vec![0; members.len() + 1], 0);
        for &vertex in &members {
            let arcs = graph.neighbours(BACKWARD, vertex).iter();
            waits_for[vertex] = arcs.map(|arc| u32::from(self.member[arc.vertex()])).sum();
            queue[end] = vertex;
            end += usize::from(waits_for[vertex] == 0);
        }
        let mut taken = candidates.len();
        for slot in 0..members.len() {
            while slot == end {
                taken -= 1;
                queue[end] = candidates[taken];
                end += usize::from(std::mem::replace(&mut waits_for[queue[end]], NEVER) > 0);
            }
            self.slot[queue[slot]] = slot;
            for next in graph.neighbours(FORWARD, queue[slot]).iter().map(|arc| arc.vertex()) {
                waits_for[next] -= 1;
                queue[end] = next;
                end += usize::from(waits_for[next] == 0);
            }
        }
        candidates[taken..].iter().for_each(|&vertex| self.member[vertex] = false);
        taken
    }

    /// If not, `sides` ends up with the descendants and ancestors that may be out of place.
    fn closes_cycle(&mut self, vertex: usize) -> bool {
        let slots = |direction| {
            let neighbours = self.graph.neighbours(direction, vertex).iter().map(|a| a.vertex());
            neighbours.filter(|&other| self.member[other]).map(|other| self.slot[other])
        };
        let own = self.slot[vertex];
        let window = slots(FORWARD).fold(own, usize::min)..=slots(BACKWARD).fold(own, usize::max);
        self.sides.iter_mut().for_each(|side| side.restart(Signed::new(vertex, false)));
        while self.sides.iter().any(|side| side.waiting() > 0) {
            for side in [FORWARD, BACKWARD] {
                let Some(from) = self.sides[side].pop() else { continue };
                for next in self.graph.neighbours(side, from.vertex()).iter().map(|a| a.vertex()) {
                    let unsigned = Signed::new(next, false);
                    if self.member[next]
                        && window.contains(&self.slot[next])
                        && self.sides[side].reach(unsigned, from)
                        && self.sides[1 - side].has(unsigned)
                    {
                        return true;
                    }
                }
            }
        }
        false
    }

    /// Hands the slots that the search reached to the ancestors, `vertex`, then the descendants.
    fn insert(&mut self, vertex: usize) {
        self.member[vertex] = true;
        if self.sides.iter().all(|side| side.reached.len() == 1) {
            return;
        }
        for side in &mut self.sides {
            side.reached[1..].sort_unstable_by_key(|pair| self.slot[pair.vertex()]);
        }
        let moved = self.sides[BACKWARD].reached[1..].iter().chain(&self.sides[FORWARD].reached);
        let mut slots: Vec<usize> = moved.clone().map(|pair| self.slot[pair.vertex()]).collect();
        slots.sort();
        moved.zip(slots).for_each(|(pair, slot)| self.slot[pair.vertex()] = slot);
    }
}
