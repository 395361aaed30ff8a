//! Functions, and the operations on them.

use std::cmp::Reverse;
use std::ops::Not;

use bnfix_network::VarId;
use rustc_hash::{FxHashMap, FxHashSet};

/// A Boolean function. Equal functions have equal handles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bdd(pub(super) u32);

impl Bdd {
    /// The constant 1.
    pub const TRUE: Self = Self(0);
    /// The constant 0.
    pub const FALSE: Self = Self(1);

    /// The complement if `negate` holds, otherwise the same function.
    pub fn negate_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    pub(crate) fn is_complemented(self) -> bool {
        self.0 & 1 == 1
    }
}

impl Not for Bdd {
    type Output = Self;

    fn not(self) -> Self {
        self.negate_if(true)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Branch {
    level: u32,
    low: Bdd,
    high: Bdd,
}

/// The nodes of any number of functions.
#[derive(Debug)]
pub struct Manager {
    branches: Vec<Branch>,
    /// The variables below each branch, modulo 128.
    supports: Vec<u128>,
    unique: FxHashMap<Branch, Bdd>,
    conjunctions: FxHashMap<(Bdd, Bdd), Bdd>,
    restrictions: FxHashMap<(Bdd, Bdd), Bdd>,
    /// The results of [`Self::and_exists`] for the present set of levels.
    products: FxHashMap<(Bdd, Bdd), Bdd>,
    budget: usize,
}

impl Default for Manager {
    fn default() -> Self {
        Self::new()
    }
}

impl Manager {
    /// Functions of up to this many variables recurse well within a thread's stack.
    pub const MAX_VARIABLES: usize = 4096;

    /// A manager with no budget yet.
    pub fn new() -> Self {
        Self {
            branches: vec![Branch { level: u32::MAX, low: Bdd::TRUE, high: Bdd::TRUE }],
            supports: vec![0],
            unique: FxHashMap::default(),
            conjunctions: FxHashMap::default(),
            restrictions: FxHashMap::default(),
            products: FxHashMap::default(),
            budget: 0,
        }
    }

    /// Allows `steps` more steps, unless the nodes already take about 200 MB.
    pub fn allow(&mut self, steps: usize) {
        self.budget = steps.min((1usize << 22).saturating_sub(self.branches.len()));
        // Results for one rule rarely serve the next, and small tables stay in the CPU's cache.
        for memo in [&mut self.conjunctions, &mut self.restrictions] {
            if memo.len() > 1 << 10 {
                *memo = FxHashMap::default();
            }
        }
    }

    /// Allows `steps` more steps. An operation that ran out of them soon gets back to where it was.
    pub fn resume(&mut self, steps: usize) {
        self.budget = steps;
    }

    /// The steps that are still allowed.
    pub fn steps_left(&self) -> usize {
        self.budget
    }

    /// Forgets the results of operations. That must precede [`Self::and_exists`] with other levels.
    pub fn forget(&mut self) {
        (self.conjunctions, self.products) = Default::default();
    }

    /// About how much memory is in use.
    pub fn bytes(&self) -> usize {
        64 * self.branches.len() + 24 * (self.conjunctions.len() + self.products.len())
    }

    /// The number of nodes made so far.
    pub fn node_count(&self) -> usize {
        self.branches.len()
    }

    /// The function that is `var`. Its level is the index of `var`.
    pub fn variable(&mut self, var: VarId) -> Bdd {
        self.branch(var.index() as u32, Bdd::FALSE, Bdd::TRUE)
    }

    /// The position of the first variable of `f`; past all variables for a constant.
    pub fn level(&self, f: Bdd) -> u32 {
        self.branches[f.0 as usize >> 1].level
    }

    /// The cofactors of `f` at `level`, which is not below its first variable.
    pub fn cofactors(&self, f: Bdd, level: u32) -> (Bdd, Bdd) {
        let branch = self.branches[f.0 as usize >> 1];
        if branch.level != level {
            return (f, f);
        }
        (branch.low.negate_if(f.is_complemented()), branch.high.negate_if(f.is_complemented()))
    }

    /// `f` and its cofactors at every depth, without the constants, each after its own cofactors.
    pub fn descendants(&self, f: Bdd) -> Vec<Bdd> {
        let mut seen = FxHashSet::from_iter([Bdd::TRUE, Bdd::FALSE]);
        let (mut pending, mut found) = (vec![f], Vec::new());
        while let Some(f) = pending.pop() {
            if seen.insert(f) {
                found.push(f);
                pending.extend(<[Bdd; 2]>::from(self.cofactors(f, self.level(f))));
            }
        }
        found.sort_unstable();
        found
    }

    /// The number of nodes of `f`, and its levels in order.
    pub fn measure(&self, f: Bdd) -> (usize, Vec<u32>) {
        let nodes = self.nodes_below(&[f]);
        let mut levels: Vec<u32> = nodes.iter().map(|&node| self.level(node)).collect();
        levels.sort_unstable();
        levels.dedup();
        (nodes.len(), levels)
    }

    /// The nodes of `roots` without the constant, uncomplemented, each after its own cofactors.
    pub(super) fn nodes_below(&self, roots: &[Bdd]) -> Vec<Bdd> {
        let mut seen = FxHashSet::from_iter([Bdd::TRUE]);
        let (mut pending, mut found) = (roots.to_vec(), Vec::new());
        while let Some(node) = pending.pop().map(|f| Bdd(f.0 & !1)) {
            if seen.insert(node) {
                found.push(node);
                pending.extend(<[Bdd; 2]>::from(self.cofactors(node, self.level(node))));
            }
        }
        found.sort_unstable();
        found
    }

    /// True only if `f` and `g` have no variable in common.
    pub(crate) fn disjoint(&self, f: Bdd, g: Bdd) -> bool {
        self.supports[f.0 as usize >> 1] & self.supports[g.0 as usize >> 1] == 0
    }

    /// The conjunction.
    pub fn and(&mut self, f: Bdd, g: Bdd) -> Option<Bdd> {
        let (f, g) = (f.min(g), f.max(g));
        if f == Bdd::TRUE || f == g {
            return Some(g);
        }
        if f == Bdd::FALSE || f == !g {
            return Some(Bdd::FALSE);
        }
        if let Some(&known) = self.conjunctions.get(&(f, g)) {
            return Some(known);
        }
        self.budget = self.budget.checked_sub(1)?;
        let level = self.level(f).min(self.level(g));
        let ((f0, f1), (g0, g1)) = (self.cofactors(f, level), self.cofactors(g, level));
        let (low, high) = (self.and(f0, g0)?, self.and(f1, g1)?);
        let result = self.branch(level, low, high);
        self.conjunctions.insert((f, g), result);
        Some(result)
    }

    /// The conjunction of `factors`, which are left in any order.
    pub fn and_all(&mut self, factors: &mut [Bdd]) -> Option<Bdd> {
        // From the bottom up, each literal of a term costs one step.
        factors.sort_by_key(|&factor| Reverse(self.level(factor)));
        factors.iter().try_fold(Bdd::TRUE, |all, &factor| self.and(all, factor))
    }

    /// Where `f` and `g` hold together for some values of the variables at the sorted `levels`.
    pub fn and_exists(&mut self, f: Bdd, g: Bdd, levels: &[u32]) -> Option<Bdd> {
        let (f, g) = if f == g { (Bdd::TRUE, f) } else { (f.min(g), f.max(g)) };
        if f == Bdd::FALSE || f == !g {
            return Some(Bdd::FALSE);
        }
        let level = self.level(f).min(self.level(g));
        let levels = &levels[levels.partition_point(|&above| above < level)..];
        let Some(&next) = levels.first() else { return self.and(f, g) };
        if let Some(&known) = self.products.get(&(f, g)) {
            return Some(known);
        }
        self.budget = self.budget.checked_sub(1)?;
        let ((f0, f1), (g0, g1)) = (self.cofactors(f, level), self.cofactors(g, level));
        let low = self.and_exists(f0, g0, levels)?;
        let result = if next == level && low == Bdd::TRUE {
            low
        } else {
            let high = self.and_exists(f1, g1, levels)?;
            if next == level { self.or(low, high)? } else { self.branch(level, low, high) }
        };
        self.products.insert((f, g), result);
        Some(result)
    }

    /// Where `f` equals `g`.
    pub fn equal(&mut self, f: Bdd, g: Bdd) -> Option<Bdd> {
        let (both, neither) = (self.and(f, g)?, self.and(!f, !g)?);
        self.or(both, neither)
    }

    /// The disjunction.
    pub fn or(&mut self, f: Bdd, g: Bdd) -> Option<Bdd> {
        self.and(!f, !g).map(Not::not)
    }

    /// Whether `g` holds wherever `f` does.
    pub fn implies(&mut self, f: Bdd, g: Bdd) -> Option<bool> {
        Some(self.and(f, !g)? == Bdd::FALSE)
    }

    /// A function that equals `f` wherever `care` holds, with no new variable and usually fewer
    /// nodes. If `care` is a literal, this is the cofactor.
    pub(crate) fn restrict(&mut self, f: Bdd, care: Bdd) -> Option<Bdd> {
        if self.disjoint(f, care) {
            return Some(f);
        }
        if let Some(&known) = self.restrictions.get(&(f, care)) {
            return Some(known);
        }
        self.budget = self.budget.checked_sub(1)?;
        let level = self.level(f).min(self.level(care));
        let ((f0, f1), (care0, care1)) = (self.cofactors(f, level), self.cofactors(care, level));
        let result = if f0 == f1 {
            let either = self.or(care0, care1)?;
            self.restrict(f, either)?
        } else if care0 == Bdd::FALSE {
            self.restrict(f1, care1)?
        } else if care1 == Bdd::FALSE {
            self.restrict(f0, care0)?
        } else {
            let (low, high) = (self.restrict(f0, care0)?, self.restrict(f1, care1)?);
            self.branch(level, low, high)
        };
        self.restrictions.insert((f, care), result);
        Some(result)
    }

    pub(super) fn branch(&mut self, level: u32, low: Bdd, high: Bdd) -> Bdd {
        if low == high {
            return low;
        }
        let flip = high.is_complemented();
        let branch = Branch { level, low: low.negate_if(flip), high: high.negate_if(flip) };
        let found = *self.unique.entry(branch).or_insert_with(|| {
            let below = self.supports[low.0 as usize >> 1] | self.supports[high.0 as usize >> 1];
            self.supports.push(below | 1 << (level % 128));
            self.branches.push(branch);
            Bdd((self.branches.len() as u32 - 1) << 1)
        });
        found.negate_if(flip)
    }
}
