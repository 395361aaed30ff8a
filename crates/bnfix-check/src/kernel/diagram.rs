//! Reduced ordered binary decision diagrams that share their nodes.
//!
//! `biodivine-lib-bdd` copies a diagram for each operation, which is quadratic over a counter, and the
//! engines' own package is out of bounds for the checker.

use std::ops::BitXor;

use bnfix_network::{Cones, Expr, Network, Node, Stop};
use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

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

/// What is left to do for a pair of functions, on a stack that takes the place of recursion. The results
/// for its cases lie on top of a second stack.
#[derive(Clone, Copy)]
enum Task {
    Start([Function; 2]),
    /// The case for off is done.
    Halfway([Function; 2]),
    /// Both cases are done.
    Join([Function; 2]),
}

/// An operation gives `None` once the steps are spent, or if the stop is due.
pub(crate) struct Diagrams<'a> {
    /// The constant comes first, at level 0.
    tests: Vec<Test>,
    known: FxHashMap<Test, Function>,
    products: FxHashMap<[Function; 2], Function>,
    steps: usize,
    stop: &'a Stop,
    /// The two stacks of [`Self::both`], kept for their memory.
    stacks: (Vec<Task>, Vec<Function>),
}

impl<'a> Diagrams<'a> {
    pub(crate) fn new(steps: usize, stop: &'a Stop) -> Self {
        let tests = vec![Test { level: 0, cases: [Function::TRUE; 2] }];
        let (known, products, stacks) = Default::default();
        Self { tests, known, products, steps, stop, stacks }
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
        self.quantify(factors, levels)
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
            let cases = self.tests[index].cases.map(Function::index);
            found.extend(cases.into_iter().filter(|&case| seen.insert(case)));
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
        let parts = [self.both([condition ^ true, cases[0]])?, self.both([condition, cases[1]])?];
        self.either(parts)
    }

    fn quantify(&mut self, factors: [Function; 2], levels: &[u32]) -> Option<Function> {
        let mut known = FxHashMap::default();
        let (mut tasks, mut results) = (vec![Task::Start(factors)], Vec::new());
        while let Some(task) = tasks.pop() {
            let (Task::Start(pair) | Task::Halfway(pair) | Task::Join(pair)) = task;
            let (pair, level) = self.ordered(pair);
            let is_hidden = levels.binary_search(&level).is_ok();
            match task {
                Task::Start(_) => {
                    let is_false = pair[0] == Function::FALSE || pair[0] == pair[1] ^ true;
                    if is_false || levels.first().is_none_or(|&lowest| level < lowest) {
                        results.push(self.both(pair)?);
                    } else if let Some(&result) = known.get(&pair) {
                        results.push(result);
                    } else {
                        self.step()?;
                        tasks.extend([Task::Halfway(pair), self.case_of(pair, level, false)]);
                    }
                }
                // If the variable can be off, whether it can be on does not matter.
                Task::Halfway(_) if is_hidden && results.last() == Some(&Function::TRUE) => {
                    known.insert(pair, Function::TRUE);
                }
                Task::Halfway(_) => {
                    tasks.extend([Task::Join(pair), self.case_of(pair, level, true)])
                }
                Task::Join(_) => {
                    let (on, off) = (results.pop()?, results.pop()?);
                    let result = if is_hidden {
                        self.either([off, on])?
                    } else {
                        self.test(level, [off, on])
                    };
                    known.insert(pair, result);
                    results.push(result);
                }
            }
        }
        results.pop()
    }

    fn step(&mut self) -> Option<()> {
        self.steps = self.steps.checked_sub(1)?;
        if self.steps.is_multiple_of(1 << 14) {
            self.stop.check().ok()?;
        }
        Some(())
    }

    /// The conjunction of `factors`, taken from the lowest up.
    pub(crate) fn all(&mut self, mut factors: Vec<Function>) -> Option<Function> {
        factors.sort_by_key(|&factor| self.level(factor));
        factors.into_iter().try_fold(Function::TRUE, |so_far, factor| self.both([so_far, factor]))
    }

    /// How many states of `width` variables, which include its own, satisfy `function`. The count of a node is
    /// dropped after its last use, and those that are kept may take `max_bytes`.
    pub(crate) fn count(
        &self,
        function: Function,
        width: usize,
        max_bytes: usize,
    ) -> Option<BigUint> {
        let needed = self.below(function);
        let mut last_reader = FxHashMap::default();
        for &index in &needed {
            last_reader.extend(self.tests[index].cases.map(|case| (case.index(), index)));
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
            counts.insert(index, (off + on) >> 1);
            for case in self.tests[index].cases {
                if last_reader[&case.index()] == index {
                    counts.remove(&case.index());
                }
            }
            if counts.len() * (width / 8) > max_bytes {
                return None;
            }
        }
        Some(of(&counts, function))
    }

    fn either(&mut self, terms: [Function; 2]) -> Option<Function> {
        Some(self.both(terms.map(|term| term ^ true))? ^ true)
    }

    fn both(&mut self, factors: [Function; 2]) -> Option<Function> {
        let (mut tasks, mut results) = std::mem::take(&mut self.stacks);
        tasks.push(Task::Start(factors));
        while let Some(task) = tasks.pop() {
            let (Task::Start(pair) | Task::Halfway(pair) | Task::Join(pair)) = task;
            let (pair, level) = self.ordered(pair);
            if let Task::Join(_) = task {
                let (on, off) = (results.pop()?, results.pop()?);
                let product = self.test(level, [off, on]);
                self.products.insert(pair, product);
                results.push(product);
            } else if let Some(product) = self.known_product(pair) {
                results.push(product);
            } else {
                self.step()?;
                let [off, on] = [false, true].map(|value| self.case_of(pair, level, value));
                tasks.extend([Task::Join(pair), on, off]);
            }
        }
        let product = results.pop();
        self.stacks = (tasks, results);
        product
    }

    /// The conjunction of an ordered `pair`, if that takes no work.
    fn known_product(&self, pair: [Function; 2]) -> Option<Function> {
        match pair {
            [Function::TRUE, other] => Some(other),
            [Function::FALSE, _] => Some(Function::FALSE),
            [left, right] if left == right => Some(left),
            [left, right] if left == right ^ true => Some(Function::FALSE),
            _ => self.products.get(&pair).copied(),
        }
    }

    /// The two in the one order under which results are kept, and the higher of their levels.
    fn ordered(&self, [left, right]: [Function; 2]) -> ([Function; 2], u32) {
        ([left.min(right), left.max(right)], self.level(left).max(self.level(right)))
    }

    /// The task for `pair` where the variable at `level` has this `value`.
    fn case_of(&self, pair: [Function; 2], level: u32, value: bool) -> Task {
        Task::Start(pair.map(|factor| self.cases(factor, level)[usize::from(value)]))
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
