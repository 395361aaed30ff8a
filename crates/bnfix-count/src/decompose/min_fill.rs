//! Eliminating the dense core by least fill-in, on a bit matrix, best of a few seeded tries.

use bnfix_network::{Stop, Stopped};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::bag::Bag;
use crate::tuning;

/// The bags of `nodes`, or `None` if the graph is too large or too wide.
pub(super) fn eliminate(
    graph: &[Vec<u32>],
    nodes: &[u32],
    max_width: usize,
    seed: u64,
    tries: usize,
    stop: &Stop,
) -> Result<Option<Vec<Bag>>, Stopped> {
    if nodes.len() > tuning::MIN_FILL_NODES {
        return Ok(None);
    }
    let words = nodes.len().div_ceil(64);
    let mut matrix = Matrix { bits: vec![0; nodes.len() * words], words, max_width };
    for (row, &node) in nodes.iter().enumerate() {
        for column in
            graph[node as usize].iter().filter_map(|other| nodes.binary_search(other).ok())
        {
            matrix.bits[row * words + column / 64] |= 1 << (column % 64);
        }
    }
    let Some(mut best) = attempt(matrix.clone(), &[], &vec![1.0; nodes.len()], f64::INFINITY)
    else {
        return Ok(None);
    };
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    for done in 0..tries {
        stop.check()?;
        let noise: Vec<f32> =
            nodes.iter().map(|_| rng.random_range(1.0..tuning::ORDER_NOISE)).collect();
        // The widest bags come last, so most tries keep the start of the best order.
        let redone = if done < 2 { 1.0 } else { rng.random::<f64>() * rng.random::<f64>() };
        let kept = &best.1[..((1.0 - redone) * nodes.len() as f64) as usize];
        best = attempt(matrix.clone(), kept, &noise, best.0).unwrap_or(best);
    }
    let node = |index: u32| nodes[index as usize];
    let renamed = |bag: Bag| Bag {
        node: node(bag.node),
        neighbours: bag.neighbours.into_iter().map(node).collect(),
    };
    Ok(Some(best.1.into_iter().map(renamed).collect()))
}

/// The elimination that follows `prefix` and goes on greedily, with scores scaled by `noise`; and
/// its cost, if that is below `bound`.
fn attempt(
    mut matrix: Matrix,
    prefix: &[Bag],
    noise: &[f32],
    bound: f64,
) -> Option<(f64, Vec<Bag>)> {
    let score = |matrix: &Matrix, node: u32| (matrix.fill(node) * noise[node as usize]).to_bits();
    // The bits of non-negative floats are ordered as the floats are.
    let states = |neighbours: &[u32]| {
        neighbours.iter().fold(1.0, |states, _| states * tuning::STATES_PER_BAG_NODE)
    };
    let (mut cost, mut bags, mut scores) = (0.0, prefix.to_vec(), vec![0; noise.len()]);
    for Bag { node, neighbours } in prefix {
        neighbours.iter().for_each(|&other| matrix.absorb(other, *node));
        scores[*node as usize] = u32::MAX;
        cost += states(neighbours);
    }
    for (node, slot) in (0..).zip(&mut scores).filter(|(_, slot)| **slot == 0) {
        *slot = score(&matrix, node);
    }
    while let Some(least) = scores.iter().copied().min().filter(|&least| least != u32::MAX) {
        let node = scores.iter().position(|&score| score == least)? as u32;
        scores[node as usize] = u32::MAX;
        let neighbours: Vec<u32> = matrix.neighbours(node).collect();
        cost += states(&neighbours);
        if neighbours.len() > matrix.max_width || cost >= bound {
            return None;
        }
        neighbours.iter().for_each(|&other| matrix.absorb(other, node));
        neighbours.iter().for_each(|&other| scores[other as usize] = score(&matrix, other));
        bags.push(Bag { node, neighbours });
    }
    Some((cost, bags))
}

#[derive(Clone)]
struct Matrix {
    bits: Vec<u64>,
    words: usize,
    /// The most neighbours that a node may have when it is eliminated.
    max_width: usize,
}

impl Matrix {
    fn row(&self, node: u32) -> &[u64] {
        &self.bits[node as usize * self.words..][..self.words]
    }

    fn neighbours(&self, node: u32) -> impl Iterator<Item = u32> {
        (0..).zip(self.row(node)).flat_map(|(index, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| 64 * index + rest.trailing_zeros())
        })
    }

    /// Twice the number of edges that eliminating `node` would add, with the degree as tie-break.
    fn fill(&self, node: u32) -> f32 {
        let row = self.row(node);
        let degree: u32 = row.iter().map(|word| word.count_ones()).sum();
        if degree as usize > self.max_width {
            return 1e6 + degree as f32;
        }
        let apart = |other| {
            row.iter().zip(self.row(other)).map(|(own, its)| (own & !its).count_ones()).sum::<u32>()
        };
        (self.neighbours(node).map(apart).sum::<u32>() - degree) as f32 + 0.01 * degree as f32
    }

    /// Gives `node` the neighbours of `gone` in its place.
    fn absorb(&mut self, node: u32, gone: u32) {
        let (node, gone) = (node as usize, gone as usize);
        for word in 0..self.words {
            self.bits[node * self.words + word] |= self.bits[gone * self.words + word];
        }
        for dropped in [node, gone] {
            self.bits[node * self.words + dropped / 64] &= !(1 << (dropped % 64));
        }
    }
}
