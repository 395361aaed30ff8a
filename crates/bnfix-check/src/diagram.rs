//! Reduced ordered binary decision diagrams that share their nodes.
//!
//! `biodivine-lib-bdd` copies a diagram for each operation, which is quadratic over a counter, and the
//! engines' own package is out of bounds for the checker.

use std::ops::BitXor;

use bnfix_network::{Cones, Expr, Network, Node, Stop};
use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

/// Keeps the recursion well within a thread's stack.
const MAX_DEPTH: usize = 4096;
/// The bytes that the counts of all nodes may take together.
const MAX_COUNT_BYTES: usize = 256 << 20;

/// Twice the index of a node, plus one for its complement.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Function(u32);

impl Function {
    pub(crate) const TRUE: Self = Self(0);
    pub(crate) const FALSE: Self = Self(1);

    fn index(self) -> usize {
        self.0 as usize / 2
    }

    fn is_complement(self) -> bool {
        self.0 % 2 == 1
    }
}

impl BitXor<bool> for Function {
    type Output = Self;

    fn bitxor(self, complement: bool) -> Self {
        Self(self.0 ^ u32::from(complement))
    }
}

/// A test of the variable at `level`. Its cases, for off and on, are older nodes of lower levels.
/// The first is never a complement, so that each function has one form.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Test {
    level: u32,
    cases: [Function; 2],
}

/// An operation gives `None` once the steps are spent, if it goes too deep, or if the stop is due.
pub(crate) struct Diagrams<'a> {
    /// The constant comes first, at level 0.
    tests: Vec<Test>,
    known: FxHashMap<Test, Function>,
    products: FxHashMap<[Function; 2], Function>,
    steps: usize,
    stop: &'a Stop,
}

impl<'a> Diagrams<'a> {
    pub(crate) fn new(steps: usize, stop: &'a Stop) -> Self {
        let tests = vec![Test { level: 0, cases: [Function::TRUE; 2] }];
        Self { tests, known: FxHashMap::default(), products: FxHashMap::default(), steps, stop }
    }

    pub(crate) fn variable(&mut self, level: u32) -> Function {
        self.test(level, [Function::FALSE, Function::TRUE])
    }

    /// For each pair of `sides`, where the two are equal. `levels` has a distinct one for each variable.
    pub(crate) fn equations(
        &mut self,
        network: &Network,
        levels: &[u32],
        sides: &[[Expr; 2]],
    ) -> Option<Vec<Function>> {
        let value =
            |values: &[Function], expr: Expr| values[expr.node().index()] ^ expr.is_negated();
        let mut values = vec![Function::TRUE; network.node_count()];
        for &node in Cones::new(network).nodes(sides.iter().flatten().copied()) {
            self.stop.check().ok()?;
            values[node.index()] = match network.node(node) {
                Node::True => Function::TRUE,
                Node::Var(var) => self.variable(levels[var.index()]),
                Node::And(operands) => {
                    self.all(operands.iter().map(|&operand| value(&values, operand)).collect())?
                }
            };
        }
        let equal = |pair: &[Expr; 2]| {
            let [left, right] = pair.map(|side| value(&values, side));
            self.choose(left, [right ^ true, right])
        };
        sides.iter().map(equal).collect()
    }

    /// The number of nodes of `function`, and its levels, rising.
    pub(crate) fn measure(&self, function: Function) -> (usize, Vec<u32>) {
        let below = self.below(function);
        let mut levels: Vec<u32> = below.iter().map(|&index| self.tests[index].level).collect();
        levels.sort_unstable();
        levels.dedup();
        (below.len(), levels)
    }

    /// Where both of `factors` hold for some values of the variables at the rising `levels`.
    pub(crate) fn both_for_some(
        &mut self,
        factors: [Function; 2],
        levels: &[u32],
    ) -> Option<Function> {
        self.products = FxHashMap::default();
        self.quantify(factors, levels, &mut FxHashMap::default(), 0)
    }

    /// A copy of `functions` in which each variable has the level that `moved` gives for its present
    /// one, and for which `steps` are allowed. No two variables of the functions may get one level.
    pub(crate) fn copy(
        &self,
        functions: &mut [Function],
        moved: impl Fn(u32) -> u32,
        steps: usize,
    ) -> Option<Self> {
        let (mut other, mut copies) =
            (Self::new(steps, self.stop), FxHashMap::from_iter([(0, Function::TRUE)]));
        let copy = |copies: &FxHashMap<usize, Function>, of: Function| {
            copies[&of.index()] ^ of.is_complement()
        };
        for function in functions {
            for index in self.below(*function) {
                let Test { level, cases } = self.tests[index];
                let variable = other.variable(moved(level));
                let own = other.choose(variable, cases.map(|case| copy(&copies, case)))?;
                copies.insert(index, own);
            }
            *function = copy(&copies, *function);
        }
        Some(other)
    }

    /// The nodes of `function` without the constant, each after its cases.
    fn below(&self, function: Function) -> Vec<usize> {
        let (mut seen, mut found) = (FxHashSet::from_iter([0]), vec![function.index()]);
        found.retain(|&index| seen.insert(index));
        let mut next = 0;
        while let Some(&index) = found.get(next) {
            next += 1;
            found.extend(
                self.tests[index]
                    .cases
                    .map(Function::index)
                    .into_iter()
                    .filter(|&case| seen.insert(case)),
            );
        }
        found.sort_unstable();
        found
    }

    /// The first of `cases` where `condition` fails, and the second where it holds.
    fn choose(&mut self, condition: Function, cases: [Function; 2]) -> Option<Function> {
        let level = self.level(condition);
        let is_on_top = cases.iter().all(|&case| self.level(case) < level);
        if is_on_top && self.cases(condition, level) == [Function::FALSE, Function::TRUE] {
            return Some(self.test(level, cases));
        }
        let parts = [self.both(condition ^ true, cases[0], 0)?, self.both(condition, cases[1], 0)?];
        Some(self.both(parts[0] ^ true, parts[1] ^ true, 0)? ^ true)
    }

    fn quantify(
        &mut self,
        [left, right]: [Function; 2],
        levels: &[u32],
        known: &mut FxHashMap<[Function; 2], Function>,
        depth: usize,
    ) -> Option<Function> {
        let (pair, level) =
            ([left.min(right), left.max(right)], self.level(left).max(self.level(right)));
        let levels = &levels[..levels.partition_point(|&own| own <= level)];
        if levels.is_empty() || pair[0] == Function::FALSE || left == right ^ true {
            return self.both(left, right, depth);
        } else if let Some(&result) = known.get(&pair) {
            return Some(result);
        }
        self.step(depth)?;
        let ([left, right], is_hidden) =
            (pair.map(|factor| self.cases(factor, level)), levels.last() == Some(&level));
        let off = self.quantify([left[0], right[0]], levels, known, depth + 1)?;
        let mut result = off;
        if !is_hidden || off != Function::TRUE {
            let on = self.quantify([left[1], right[1]], levels, known, depth + 1)?;
            result = match is_hidden {
                true => self.both(off ^ true, on ^ true, depth + 1)? ^ true,
                false => self.test(level, [off, on]),
            };
        }
        known.insert(pair, result);
        Some(result)
    }

    fn step(&mut self, depth: usize) -> Option<()> {
        self.steps = self.steps.checked_sub(1).filter(|_| depth < MAX_DEPTH)?;
        if self.steps.is_multiple_of(1 << 14) {
            self.stop.check().ok()?;
        }
        Some(())
    }

    /// The conjunction of `factors`, taken from the lowest up.
    pub(crate) fn all(&mut self, mut factors: Vec<Function>) -> Option<Function> {
        factors.sort_by_key(|&factor| self.level(factor));
        factors.into_iter().try_fold(Function::TRUE, |so_far, factor| self.both(so_far, factor, 0))
    }

    /// How many states of `width` variables, which include its own, satisfy `function`.
    pub(crate) fn count(&self, function: Function, width: usize) -> Option<BigUint> {
        let needed = self.below(function);
        if needed.len() * (width / 8) > MAX_COUNT_BYTES {
            return None;
        }
        let states = BigUint::from(1u8) << width;
        let of = |counts: &FxHashMap<usize, BigUint>, function: Function| match function
            .is_complement()
        {
            true => &states - &counts[&function.index()],
            false => counts[&function.index()].clone(),
        };
        let mut counts = FxHashMap::from_iter([(0, states.clone())]);
        for index in needed {
            self.stop.check().ok()?;
            // A case does not read the tested variable, so it holds as often with it off as on.
            let [off, on] = self.tests[index].cases.map(|case| of(&counts, case));
            counts.insert(index, (off + on) / 2u8);
        }
        Some(of(&counts, function))
    }

    fn both(&mut self, left: Function, right: Function, depth: usize) -> Option<Function> {
        let pair = [left.min(right), left.max(right)];
        match pair {
            [Function::TRUE, other] => return Some(other),
            [Function::FALSE, _] => return Some(Function::FALSE),
            _ if left == right => return Some(left),
            _ if left == right ^ true => return Some(Function::FALSE),
            _ => {}
        }
        if let Some(&product) = self.products.get(&pair) {
            return Some(product);
        }
        self.step(depth)?;
        let level = self.level(left).max(self.level(right));
        let [left, right] = pair.map(|factor| self.cases(factor, level));
        let cases =
            [self.both(left[0], right[0], depth + 1)?, self.both(left[1], right[1], depth + 1)?];
        let product = self.test(level, cases);
        self.products.insert(pair, product);
        Some(product)
    }

    fn level(&self, function: Function) -> u32 {
        self.tests[function.index()].level
    }

    /// `function` with the variable at `level`, which is not below its own, off and on.
    fn cases(&self, function: Function, level: u32) -> [Function; 2] {
        match self.tests[function.index()] {
            test if test.level == level => test.cases.map(|case| case ^ function.is_complement()),
            _ => [function; 2],
        }
    }

    fn test(&mut self, level: u32, cases: [Function; 2]) -> Function {
        if cases[0] == cases[1] {
            return cases[0];
        }
        let complement = cases[0].is_complement();
        let test = Test { level, cases: cases.map(|case| case ^ complement) };
        let fresh = Function(2 * self.tests.len() as u32);
        let function = *self.known.entry(test).or_insert(fresh);
        if function == fresh {
            self.tests.push(test);
        }
        function ^ complement
    }
}
