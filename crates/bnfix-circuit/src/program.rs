//! Rules compiled to a flat list of multiplexers, run on many states at once.
//!
//! Memory starts with one register per variable. A *step* evaluates one rule from the current
//! values, so later steps see what earlier ones wrote: a sequential schedule.
//!
//! The loops over words are written out, since they only become vector instructions if everything
//! in them is inlined, whatever the build profile.

use std::ops::{Deref, DerefMut};

use bnfix_network::{Expr, NodeId, VarId};
use rustc_hash::FxHashMap;

use crate::rules::Walk;
use crate::table::Table;
use crate::{Rules, Tabled};

/// `out` becomes `on` where `test` is 1, and else `off`. With AVX-512 that is one instruction.
#[derive(Clone, Copy, Debug)]
struct Gate {
    test: u32,
    on: u32,
    off: u32,
    out: u32,
}

/// A register, and whether it holds the negation of the value meant.
type Source = (u32, bool);

/// What a program does with a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Sets the variable to its rule.
    Update(VarId),
    /// Drops the lanes in which the variable differs from its rule.
    Test(VarId),
    /// Drops the lanes that do not meet the filter.
    Filter,
}

#[derive(Clone, Copy, Debug)]
struct Compiled {
    /// Where this step's gates end.
    end: u32,
    result: Source,
    own: u32,
    is_test: bool,
}

/// A sequence of rule evaluations on `64 × W` states.
#[derive(Clone, Debug)]
pub struct Program {
    gates: Vec<Gate>,
    steps: Vec<Compiled>,
    /// The register that holds all ones. One of all zeros follows it, and then the temporaries.
    one: u32,
    /// The first temporary that the step being compiled has not used.
    next: u32,
    registers: u32,
}

/// The registers of some programs, aligned so that none straddles two lines of the cache.
#[derive(Debug)]
pub struct Memory<const W: usize> {
    words: Vec<u64>,
    start: usize,
}

impl<const W: usize> Deref for Memory<W> {
    type Target = [[u64; W]];

    fn deref(&self) -> &[[u64; W]] {
        self.words[self.start..].as_chunks().0
    }
}

impl<const W: usize> DerefMut for Memory<W> {
    fn deref_mut(&mut self) -> &mut [[u64; W]] {
        self.words[self.start..].as_chunks_mut().0
    }
}

impl<const W: usize> Memory<W> {
    /// At least `registers`, all zero.
    pub(crate) fn new(registers: usize) -> Self {
        let words = vec![0; registers * W + 7];
        Self { start: words.as_ptr().addr().wrapping_neg() % 64 / 8, words }
    }
}

impl Program {
    /// Takes `steps` one after another.
    pub fn new(tabled: &Tabled, steps: impl IntoIterator<Item = Step>) -> Self {
        Self::compile(&tabled.rules, &tabled.tables, steps.into_iter())
    }

    /// Evaluates the rules of the variables for which `wanted` holds, regulators first as far as
    /// cycles allow.
    pub fn downstream(rules: &Rules, wanted: impl Fn(VarId) -> bool) -> Self {
        let mut order = Vec::new();
        let mut seen = vec![false; rules.node_count()];
        let start = rules.variables().rev().map(|var| (Rules::expr(var).node(), false));
        let mut stack: Vec<(NodeId, bool)> = start.collect();
        while let Some((node, finished)) = stack.pop() {
            match rules.variable(node) {
                Some(var) if finished => order.push(var),
                _ if std::mem::replace(&mut seen[node.index()], true) => {}
                Some(var) if wanted(var) => {
                    stack.extend([(node, true), (rules.rule(var).node(), false)])
                }
                _ => stack.extend(rules.operands(node).iter().map(|op| (op.node(), false))),
            }
        }
        Self::compile(rules, &[], order.into_iter().map(Step::Update))
    }

    /// Each rule gets its own copy of shared gates, whose operands may have changed meanwhile.
    fn compile(rules: &Rules, tables: &[Option<Table>], steps: impl Iterator<Item = Step>) -> Self {
        let one = rules.width() as u32;
        let mut program =
            Self { gates: Vec::new(), steps: Vec::new(), one, next: 0, registers: one + 2 };
        let mut sources: Vec<Source> = (0..rules.node_count() as u32)
            .map(|node| (node.checked_sub(1).unwrap_or(one), false))
            .collect();
        let mut walk = Walk::default();
        for step in steps {
            program.next = one + 2;
            let (rule, own) = match step {
                Step::Update(var) | Step::Test(var) => (rules.rule(var), var.index() as u32),
                Step::Filter => (rules.filter, one),
            };
            let result = match tables.get(own as usize) {
                Some(Some(table)) => {
                    (program.expand(table, &table.values, &mut FxHashMap::default()), false)
                }
                _ => program.conjoin(rules, rule, walk.cone(rules, rule), &mut sources),
            };
            program.registers = program.registers.max(program.next);
            let (end, is_test) = (program.gates.len() as u32, !matches!(step, Step::Update(_)));
            program.steps.push(Compiled { end, result, own, is_test });
        }
        program
    }

    /// The gates of `cone`, whose top is `rule`. A negation costs nothing: it swaps two inputs.
    fn conjoin(
        &mut self,
        rules: &Rules,
        rule: Expr,
        cone: &[NodeId],
        sources: &mut [Source],
    ) -> Source {
        let source = |sources: &[Source], expr: Expr| {
            let (register, negated) = sources[expr.node().index()];
            (register, negated != expr.is_negated())
        };
        for &node in cone {
            let Some((&first, rest)) = rules.operands(node).split_first() else { continue };
            let ((mut so_far, negated), out) = (source(sources, first), self.next);
            let falsity = self.one + u32::from(!negated);
            for &operand in rest {
                let (test, swapped) = source(sources, operand);
                let (on, off) = if swapped { (falsity, so_far) } else { (so_far, falsity) };
                self.gates.push(Gate { test, on, off, out });
                so_far = out;
            }
            sources[node.index()] = (so_far, negated);
            self.next += 1;
        }
        source(sources, rule)
    }

    /// The register for `values`, a part of `table`: a BDD, with a multiplexer for each node.
    fn expand<'t>(
        &mut self,
        table: &Table,
        values: &'t [bool],
        done: &mut FxHashMap<&'t [bool], u32>,
    ) -> u32 {
        if values.len() == 1 {
            return self.one + u32::from(!values[0]);
        } else if let Some(&register) = done.get(values) {
            return register;
        }
        let (low, high) = values.split_at(values.len() / 2);
        let test = table.regulators[low.len().trailing_zeros() as usize].index() as u32;
        let (off, on) = (self.expand(table, low, done), self.expand(table, high, done));
        let register = if on == off {
            on
        } else if (on, off) == (self.one, self.one + 1) {
            test
        } else {
            self.gates.push(Gate { test, on, off, out: self.next });
            self.next += 1;
            self.next - 1
        };
        done.insert(values, register);
        register
    }

    /// The cost of one run, in gates.
    pub fn cost(&self) -> usize {
        self.gates.len() + self.steps.len()
    }

    /// Memory for all of `programs`, which come from the same rules, with every variable off.
    pub fn memory<const W: usize>(programs: &[&Self]) -> Memory<W> {
        let size = programs.iter().map(|program| program.registers).max().unwrap_or(0);
        let mut memory = Memory::new(size as usize);
        programs.iter().for_each(|program| memory[program.one as usize] = [u64::MAX; W]);
        memory
    }

    /// Takes the steps, and returns the lanes in which any variable changed.
    pub fn update<const W: usize>(&self, memory: &mut [[u64; W]]) -> [u64; W] {
        run(self, memory, &[], [u64::MAX; W]).0
    }

    /// Like [`Self::update`], but each variable keeps its value in its `clamped` lanes.
    pub fn update_unclamped<const W: usize>(
        &self,
        memory: &mut [[u64; W]],
        clamped: &[[u64; W]],
    ) -> [u64; W] {
        run(self, memory, clamped, [u64::MAX; W]).0
    }

    /// Takes the steps, and returns those of the `alive` lanes that pass every test. It ends as soon
    /// as there is none.
    pub fn survivors<const W: usize>(&self, memory: &mut [[u64; W]], alive: [u64; W]) -> [u64; W] {
        run(self, memory, &[], alive).1
    }
}

/// The lanes in which a variable changed, and those still alive.
#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn run<const W: usize>(
    program: &Program,
    memory: &mut [[u64; W]],
    clamped: &[[u64; W]],
    mut alive: [u64; W],
) -> ([u64; W], [u64; W]) {
    let (mut changed, mut start) = ([0; W], 0);
    for step in &program.steps {
        for gate in &program.gates[start..step.end as usize] {
            let (test, on) = (memory[gate.test as usize], memory[gate.on as usize]);
            let mut value = memory[gate.off as usize];
            for i in 0..W {
                value[i] ^= test[i] & (on[i] ^ value[i]);
            }
            memory[gate.out as usize] = value;
        }
        start = step.end as usize;
        let (mut own, mut differs) = (memory[step.own as usize], memory[step.result.0 as usize]);
        let sign = u64::from(step.result.1).wrapping_neg();
        for i in 0..W {
            differs[i] ^= own[i] ^ sign;
        }
        if step.is_test {
            let mut any = 0;
            for i in 0..W {
                alive[i] &= !differs[i];
                any |= alive[i];
            }
            if any == 0 {
                break;
            }
        } else {
            let held = clamped.get(step.own as usize).copied().unwrap_or([0; W]);
            for i in 0..W {
                own[i] ^= differs[i] & !held[i];
                changed[i] |= differs[i] & !held[i];
            }
            memory[step.own as usize] = own;
        }
    }
    (changed, alive)
}
