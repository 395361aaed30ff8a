//! Reduced ordered binary decision diagrams that share their nodes.
//!
//! `biodivine-lib-bdd` copies a diagram for each operation, which is quadratic over a counter, and the
//! engines' own package is out of bounds for the checker.

use std::ops::BitXor;

use bnfix_network::Stop;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

/// Keeps the recursion well within a thread's stack.
const MAX_DEPTH: usize = 4096;
/// The bytes that the counts of all nodes may take together.
const MAX_COUNT_BYTES: usize = 256 << 20;

/// Twice the index of a node, plus one for its complement.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Function(u32);

impl Function {
    pub(super) const TRUE: Self = Self(0);
    const FALSE: Self = Self(1);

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
pub(super) struct Diagrams<'a> {
    /// The constant comes first, at level 0.
    tests: Vec<Test>,
    known: FxHashMap<Test, Function>,
    products: FxHashMap<[Function; 2], Function>,
    steps: usize,
    stop: &'a Stop,
}

impl<'a> Diagrams<'a> {
    pub(super) fn new(steps: usize, stop: &'a Stop) -> Self {
        let tests = vec![Test { level: 0, cases: [Function::TRUE; 2] }];
        Self { tests, known: FxHashMap::default(), products: FxHashMap::default(), steps, stop }
    }

    pub(super) fn variable(&mut self, level: u32) -> Function {
        self.test(level, [Function::FALSE, Function::TRUE])
    }

    /// The conjunction of `factors`, taken from the lowest up.
    pub(super) fn all(&mut self, mut factors: Vec<Function>) -> Option<Function> {
        factors.sort_by_key(|&factor| self.level(factor));
        factors.into_iter().try_fold(Function::TRUE, |so_far, factor| self.both(so_far, factor, 0))
    }

    /// How many states of the variables at levels `1..=width` satisfy `function`.
    pub(super) fn count(&self, function: Function, width: usize) -> Option<BigUint> {
        let mut needed = vec![false; self.tests.len()];
        needed[function.index()] = true;
        for (index, test) in self.tests.iter().enumerate().rev() {
            if needed[index] {
                test.cases.iter().for_each(|case| needed[case.index()] = true);
            }
        }
        if needed.iter().filter(|&&needed| needed).count() * (width / 8) > MAX_COUNT_BYTES {
            return None;
        }
        let states = BigUint::from(1u8) << width;
        let of = |counts: &[BigUint], function: Function| match function.is_complement() {
            true => &states - &counts[function.index()],
            false => counts[function.index()].clone(),
        };
        let mut counts = vec![BigUint::ZERO; self.tests.len()];
        counts[0] = states.clone();
        for index in (1..self.tests.len()).filter(|&index| needed[index]) {
            self.stop.check().ok()?;
            // A case does not read the tested variable, so it holds as often with it off as on.
            let [off, on] = self.tests[index].cases.map(|case| of(&counts, case));
            counts[index] = (off + on) / 2u8;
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
        self.steps = self.steps.checked_sub(1).filter(|_| depth < MAX_DEPTH)?;
        if self.steps.is_multiple_of(1 << 14) {
            self.stop.check().ok()?;
        }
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
