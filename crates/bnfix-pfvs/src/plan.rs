//! P ⊆ F and a compatible order, as a value that can only be built valid.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bnfix_network::{Sign, SignedGraph, Stop, Stopped, VarId};
use bnfix_work::{Budget, GaveUp};

use crate::graph::cycles::Cycles;
use crate::graph::digraph::{Digraph, arcs_within};

/// The most vertices of a cycle that a message shows.
const SHOWN: usize = 20;

/// Why two sets do not make a [`Plan`].
///
/// `Display` shows vertices by index; [`PlanError::describe`] shows them by name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.describe(|vertex| format!("#{}", vertex.index())))]
#[non_exhaustive]
pub enum PlanError {
    /// The graph has no such vertex.
    UnknownVertex(VarId),
    /// This vertex is in P but not in F.
    NotInFvs(VarId),
    /// F misses this cycle. Each vertex has an arc to the next, and the last to the first.
    Cycle(Vec<VarId>),
    /// P misses this positive cycle.
    PositiveCycle(Vec<VarId>),
    /// The check was stopped before it had an answer.
    Stopped,
}

impl From<Stopped> for PlanError {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

impl PlanError {
    /// The message, with each vertex of the graph shown as `name` gives it.
    pub fn describe<S: ToString>(&self, name: impl Fn(VarId) -> S) -> String {
        let name = |vertex: &VarId| name(*vertex).to_string();
        let path = |cycle: &[VarId]| {
            let mut names: Vec<String> = cycle.iter().take(SHOWN).map(name).collect();
            names.extend((cycle.len() > SHOWN).then(|| format!("({} more)", cycle.len() - SHOWN)));
            names.extend(cycle.first().map(name));
            names.join(" -> ")
        };
        match self {
            Self::UnknownVertex(vertex) => format!("the graph has no vertex #{}", vertex.index()),
            Self::NotInFvs(vertex) => format!("{} is in P but not in F", name(vertex)),
            Self::Cycle(cycle) => format!("F is not an FVS: it misses the cycle {}", path(cycle)),
            Self::PositiveCycle(cycle) => {
                format!("P is not a PFVS: it misses the positive cycle {}", path(cycle))
            }
            Self::Stopped => "stopped before P was checked".to_owned(),
        }
    }
}

/// A PFVS P, an FVS F that contains it, and an order compatible with both.
///
/// A plan is valid for the graph that it was built from, and for every subgraph on its vertices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    pfvs: Vec<VarId>,
    fvs: Vec<VarId>,
    order: Vec<VarId>,
}

impl Plan {
    /// Checks the sets and derives the order. A vertex that is listed twice counts once.
    ///
    /// The check of P is exact. It is quick on the graphs of real models but exponential at
    /// worst; [`Self::new_with`] can be stopped.
    ///
    /// # Errors
    /// If P is not within F, F misses a cycle, or P misses a positive cycle.
    pub fn new(graph: &SignedGraph, pfvs: &[VarId], fvs: &[VarId]) -> Result<Self, PlanError> {
        Self::new_with(graph, pfvs, fvs, &Stop::new())
    }

    /// [`Self::new`], for a caller who may give up.
    ///
    /// # Errors
    /// As for [`Self::new`], or if `stop` is due.
    pub fn new_with(
        graph: &SignedGraph,
        pfvs: &[VarId],
        fvs: &[VarId],
        stop: &Stop,
    ) -> Result<Self, PlanError> {
        let (in_p, in_f) = (checked_membership(graph, pfvs)?, checked_membership(graph, fvs)?);
        if let Some(&vertex) = pfvs.iter().find(|vertex| !in_f[vertex.index()]) {
            return Err(PlanError::NotInFvs(vertex));
        }
        let plan = Self::ordered(graph, &in_p, &in_f).map_err(PlanError::Cycle)?;
        match plan.missed_positive_cycle(graph, in_p, stop)? {
            Some(cycle) => Err(PlanError::PositiveCycle(cycle)),
            None => Ok(plan),
        }
    }

    /// P, in the order of the graph's vertices.
    pub fn pfvs(&self) -> &[VarId] {
        &self.pfvs
    }

    /// F, which includes P, in the order of the graph's vertices.
    pub fn fvs(&self) -> &[VarId] {
        &self.fvs
    }

    /// Every vertex: P, then the vertices outside F with each after its regulators among them,
    /// then the rest of F. Wherever there is a choice, the lowest index comes first.
    pub fn order(&self) -> &[VarId] {
        &self.order
    }

    /// The plan of a PFVS that this crate found, and `other` vertices that make it an FVS.
    pub(crate) fn trusted(
        graph: &SignedGraph,
        pfvs: impl IntoIterator<Item = usize>,
        other: impl IntoIterator<Item = usize>,
    ) -> Self {
        let in_p = membership(graph.len(), pfvs);
        let mut in_f = in_p.clone();
        other.into_iter().for_each(|vertex| in_f[vertex] = true);
        Self::ordered(graph, &in_p, &in_f).expect("every method returns an FVS")
    }

    /// Fails with a cycle that F misses.
    fn ordered(graph: &SignedGraph, in_p: &[bool], in_f: &[bool]) -> Result<Self, Vec<VarId>> {
        let members = |set: &[bool]| graph.vertices().filter(|v| set[v.index()]).collect();
        let (pfvs, fvs): (Vec<VarId>, Vec<VarId>) = (members(in_p), members(in_f));
        let mut order = pfvs.clone();
        order.extend(topological_order(graph, in_f)?);
        order.extend(fvs.iter().filter(|vertex| !in_p[vertex.index()]));
        Ok(Self { pfvs, fvs, order })
    }

    /// Every cycle meets F, so it is enough to search from the vertices of F − P.
    fn missed_positive_cycle(
        &self,
        graph: &SignedGraph,
        mut removed: Vec<bool>,
        stop: &Stop,
    ) -> Result<Option<Vec<VarId>>, Stopped> {
        let rest = Digraph::cyclic_part(graph.len(), arcs_within(graph, |v| !removed[v]));
        let (mut cycles, mut budget) = (Cycles::new(&rest), Budget::unlimited(stop));
        for &vertex in &self.fvs {
            if std::mem::replace(&mut removed[vertex.index()], true) {
                continue;
            }
            if graph.has_arc(vertex, vertex, Sign::Positive) {
                return Ok(Some(vec![vertex]));
            }
            if let Some(cycle) =
                cycles.through(vertex.index(), &removed, &mut budget).map_err(|GaveUp| Stopped)?
            {
                return Ok(Some(cycle.into_iter().map(VarId::new).collect()));
            }
        }
        Ok(None)
    }
}

/// For each of `len` vertices, whether it is among `members`.
pub(crate) fn membership(len: usize, members: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut set = vec![false; len];
    members.into_iter().for_each(|vertex| set[vertex] = true);
    set
}

fn checked_membership(graph: &SignedGraph, members: &[VarId]) -> Result<Vec<bool>, PlanError> {
    match members.iter().find(|vertex| vertex.index() >= graph.len()) {
        Some(&vertex) => Err(PlanError::UnknownVertex(vertex)),
        None => Ok(membership(graph.len(), members.iter().map(|vertex| vertex.index()))),
    }
}

/// The vertices outside F in topological order, or a cycle among them.
fn topological_order(graph: &SignedGraph, in_f: &[bool]) -> Result<Vec<VarId>, Vec<VarId>> {
    let outside = |vertex: &VarId| !in_f[vertex.index()];
    let mut waits_for = vec![0u32; graph.len()];
    for arc in graph.arcs().iter().filter(|arc| outside(&arc.source) && outside(&arc.target)) {
        waits_for[arc.target.index()] += 1;
    }
    let sources = graph.vertices().filter(|v| outside(v) && waits_for[v.index()] == 0);
    let mut ready: BinaryHeap<_> = sources.map(Reverse).collect();
    let mut order = Vec::new();
    while let Some(Reverse(vertex)) = ready.pop() {
        order.push(vertex);
        for target in graph.outgoing(vertex).iter().map(|arc| arc.target).filter(outside) {
            waits_for[target.index()] -= 1;
            ready.extend((waits_for[target.index()] == 0).then_some(Reverse(target)));
        }
    }
    let stuck = |vertex: &VarId| waits_for[vertex.index()] > 0;
    graph.vertices().find(stuck).map_or(Ok(order), |start| Err(cycle_above(graph, start, stuck)))
}

/// Walks back from `start` through `stuck` vertices, each of which has a stuck regulator.
fn cycle_above(graph: &SignedGraph, start: VarId, stuck: impl Fn(&VarId) -> bool) -> Vec<VarId> {
    let mut step_of = vec![None; graph.len()];
    let (mut trail, mut vertex) = (Vec::new(), start);
    loop {
        if let Some(step) = step_of[vertex.index()].replace(trail.len()) {
            trail.push(vertex);
            return trail.drain(step + 1..).rev().collect();
        }
        trail.push(vertex);
        let mut regulators = graph.incoming(vertex).iter().map(|arc| arc.source);
        vertex = regulators.find(&stuck).expect("a stuck vertex waits for another");
    }
}

/// A plan, and how far it can be from the smallest.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// The plan with the smallest P that was found.
    pub plan: Plan,
    /// No PFVS is smaller than this.
    pub lower_bound: usize,
}

impl Found {
    /// Whether P is proved to be a minimum PFVS, so that |P| = τ⁺.
    pub fn is_minimum(&self) -> bool {
        self.plan.pfvs().len() == self.lower_bound
    }
}
