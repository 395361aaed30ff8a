//! The storage of a kept search. A decision comes after all the decisions below it.

use std::ops::Range;

use bnfix_circuit::{Assignment, Circuit, Lit, Mark};
use bnfix_network::{NodeId, VarId};

use crate::number::Number;

/// A variable with a value, in four bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Setting(u32);

impl Setting {
    #[inline]
    pub(crate) fn var(self) -> usize {
        self.0 as usize >> 1
    }

    #[inline]
    pub(crate) fn value(self) -> bool {
        self.0 & 1 == 1
    }
}

/// One side of a decision, or the root. Variables that it neither sets nor frees, nor leaves to
/// its parts, were stripped: their rules give their values.
#[derive(Clone, Debug)]
pub(crate) struct DnnfArm {
    pub(crate) count: Number,
    /// The forced settings, and then one for each free input.
    settings: Range<usize>,
    free: u32,
    parts: Range<usize>,
}

impl DnnfArm {
    /// An arm of which only the count is kept.
    pub(crate) fn bare(count: Number) -> Self {
        Self { count, settings: 0..0, free: 0, parts: 0..0 }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct RecordedDecision {
    pub(crate) on: NodeId,
    pub(crate) arms: [DnnfArm; 2],
    pub(crate) count: Number,
}

#[derive(Clone, Debug)]
pub(crate) struct Dnnf {
    pub(crate) root: DnnfArm,
    pub(crate) decisions: Vec<RecordedDecision>,
    settings: Vec<Setting>,
    parts: Vec<u32>,
    count_bytes: usize,
}

impl Default for Dnnf {
    /// The record of a network without fixed points.
    fn default() -> Self {
        let root = DnnfArm::bare(Number::ZERO);
        Self {
            root,
            decisions: Vec::new(),
            settings: Vec::new(),
            parts: Vec::new(),
            count_bytes: 0,
        }
    }
}

impl Dnnf {
    /// The arm that made what `assignment` has done since `mark`, and left these `parts`.
    pub(crate) fn push_arm(
        &mut self,
        count: Number,
        circuit: &Circuit,
        assignment: &Assignment,
        mark: Mark,
        parts: &[u32],
    ) -> DnnfArm {
        if count.is_zero() {
            return DnnfArm::bare(count);
        }
        let forced =
            assignment.assigned_since(mark).iter().filter_map(|&lit| circuit.variable(lit));
        let free =
            assignment.freed_since(mark).filter_map(|node| circuit.variable(Lit::new(node, true)));
        let setting =
            |(var, value): (VarId, bool)| Setting((var.index() as u32) << 1 | u32::from(value));
        let (first_setting, first_part) = (self.settings.len(), self.parts.len());
        self.settings.extend(forced.map(setting));
        let first_free = self.settings.len();
        self.settings.extend(free.map(|(var, _)| setting((var, false))));
        self.parts.extend_from_slice(parts);
        // Listing varies the last part fastest, and pays for every part after the one that moves.
        self.parts[first_part..].sort_by_key(|&part| &self.decisions[part as usize].count);
        self.count_bytes += 2 * count.heap_bytes();
        DnnfArm {
            count,
            settings: first_setting..self.settings.len(),
            free: (self.settings.len() - first_free) as u32,
            parts: first_part..self.parts.len(),
        }
    }

    pub(crate) fn push_decision(&mut self, on: NodeId, arms: [DnnfArm; 2], count: Number) -> u32 {
        self.decisions.push(RecordedDecision { on, arms, count });
        u32::try_from(self.decisions.len() - 1).expect("2^32 decisions do not fit in memory")
    }

    #[inline]
    pub(crate) fn forced(&self, arm: &DnnfArm) -> &[Setting] {
        &self.settings[arm.settings.start..arm.settings.end - arm.free as usize]
    }

    #[inline]
    pub(crate) fn free(&self, arm: &DnnfArm) -> &[Setting] {
        &self.settings[arm.settings.end - arm.free as usize..arm.settings.end]
    }

    #[inline]
    pub(crate) fn parts(&self, arm: &DnnfArm) -> &[u32] {
        &self.parts[arm.parts.clone()]
    }

    pub(crate) fn bytes(&self) -> usize {
        let lists = size_of_val(&self.settings[..]) + size_of_val(&self.parts[..]);
        size_of_val(&self.decisions[..]) + lists + self.count_bytes
    }

    /// Without the decisions that only empty arms led to.
    pub(crate) fn pruned(mut self) -> Self {
        let mut used = vec![false; self.decisions.len()];
        self.parts(&self.root).iter().for_each(|&part| used[part as usize] = true);
        for (index, decision) in self.decisions.iter().enumerate().rev() {
            if used[index] {
                let parts = decision.arms.iter().flat_map(|arm| self.parts(arm));
                parts.for_each(|&part| used[part as usize] = true);
            }
        }
        // A decision moves to the position that counts the used ones before it.
        let (mut moved, mut kept) = (Vec::with_capacity(used.len()), 0);
        for &is_used in &used {
            moved.push(kept);
            kept += u32::from(is_used);
        }
        for part in &mut self.parts {
            *part = moved[*part as usize];
        }
        let mut used = used.into_iter();
        self.decisions.retain(|_| used.next() == Some(true));
        self
    }
}
