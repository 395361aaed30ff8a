//! A feedback vertex set that the checker has verified, and the order in which to run the rules.
//!
//! Invariant: a step reads only members of the set, and variables that an earlier step has set.

use bnfix_network::{Network, VarId};

use super::program::{Code, Compiler, Register, TRUE, register};

pub(super) enum Step {
    /// Gives a variable outside the set the value of its rule.
    Set(Register, Code),
    /// Keeps the lanes in which the register equals the code: a rule of the set, or the filter.
    Test(Register, Code),
}

pub(super) struct Schedule {
    /// The feedback vertex set.
    pub(super) guessed: Vec<VarId>,
    pub(super) steps: Vec<Step>,
}

impl Schedule {
    /// `None` if the set has more than `most_guessed` variables or the code more than `most_choices`.
    pub(super) fn new(
        network: &Network,
        hint: &[VarId],
        most_guessed: usize,
        most_choices: usize,
    ) -> Option<Self> {
        let (mut compiler, mut codes, mut choices) = (Compiler::new(network), Vec::new(), 0);
        for rule in network.variables().map(|var| network.rule(var)).chain([network.filter()]) {
            let code = compiler.compile(rule);
            choices += code.choices.len();
            if choices > most_choices {
                return None;
            }
            codes.push(code);
        }
        let distinct = |code: &Code| {
            let mut reads: Vec<usize> = code.reads().map(VarId::index).collect();
            reads.sort_unstable();
            reads.dedup();
            reads
        };
        let reads: Vec<Vec<usize>> = codes.iter().map(distinct).collect();

        // The filter has the last position. It is tested like a member of the set, and read by none.
        let mut is_known = vec![false; codes.len()];
        for var in hint.iter().filter(|var| var.index() < network.len()) {
            is_known[var.index()] = true;
        }
        let order = cut_cycles(&reads, &mut is_known);
        let guessed: Vec<VarId> = network.variables().filter(|var| is_known[var.index()]).collect();
        if guessed.len() > most_guessed {
            return None;
        }

        // The test that costs least goes first, since any test may end a block.
        let mut tests: Vec<usize> =
            guessed.iter().map(|var| var.index()).chain([network.len()]).collect();
        let mut sequence = Vec::new();
        while !tests.is_empty() {
            let needs = |test: usize| unknown_below(test, &reads, &order, &is_known);
            let cost = |at: &usize| {
                let all = needs(tests[*at]).into_iter().chain([tests[*at]]);
                all.map(|one| codes[one].choices.len()).sum::<usize>()
            };
            let test = tests.remove((0..tests.len()).min_by_key(cost)?);
            for needed in needs(test) {
                assert!(reads[needed].iter().all(|&read| is_known[read]), "F leaves no cycle");
                is_known[needed] = true;
                sequence.push((needed, false));
            }
            sequence.push((test, true));
        }

        let mut codes: Vec<Option<Code>> = codes.into_iter().map(Some).collect();
        let step = |(at, is_test): (usize, bool)| {
            let code = codes[at].take().expect("each rule runs once");
            let own = if at == network.len() { TRUE } else { register(VarId::new(at)) };
            if is_test { Step::Test(own, code) } else { Step::Set(own, code) }
        };
        Some(Self { guessed, steps: sequence.into_iter().map(step).collect() })
    }
}

/// Adds to the set `is_cut` until no cycle avoids it. Returns all positions, each after those that it
/// reads outside the set. So a hint that is no feedback vertex set costs time, and nothing else.
fn cut_cycles(reads: &[Vec<usize>], is_cut: &mut [bool]) -> Vec<usize> {
    let (mut is_entered, mut is_done) = (vec![false; reads.len()], vec![false; reads.len()]);
    let mut order = Vec::new();
    for root in 0..reads.len() {
        let mut path = Vec::new();
        if !std::mem::replace(&mut is_entered[root], true) {
            path.push((root, reads[root].iter()));
        }
        while let Some((at, rest)) = path.last_mut() {
            match rest.next() {
                None => {
                    is_done[*at] = true;
                    order.push(*at);
                    path.pop();
                }
                Some(&read) if is_cut[read] || is_done[read] => {}
                Some(&read) if is_entered[read] => is_cut[read] = true,
                Some(&read) => {
                    is_entered[read] = true;
                    path.push((read, reads[read].iter()));
                }
            }
        }
    }
    order
}

/// The positions that are not known and that `test` needs, directly or not, in `order`.
fn unknown_below(
    test: usize,
    reads: &[Vec<usize>],
    order: &[usize],
    is_known: &[bool],
) -> Vec<usize> {
    let (mut is_needed, mut pending) = (vec![false; reads.len()], vec![test]);
    while let Some(at) = pending.pop() {
        for &read in &reads[at] {
            if !is_known[read] && !std::mem::replace(&mut is_needed[read], true) {
                pending.push(read);
            }
        }
    }
    order.iter().copied().filter(|&at| is_needed[at]).collect()
}
