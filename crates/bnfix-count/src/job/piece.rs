//! The pieces of a count.

use bnfix_circuit::Lit;
use num_bigint::BigUint;

/// The fixed points that go with some first decisions.
#[derive(Clone, Debug)]
pub struct Piece {
    pub(super) cube: Vec<Lit>,
    share: f64,
}

impl Piece {
    /// The whole count.
    pub const WHOLE: Self = Self { cube: Vec::new(), share: 1.0 };

    pub(crate) fn assuming(cube: &[Lit]) -> Self {
        Self { cube: cube.to_vec(), share: 1.0 }
    }

    /// Its name within its job: a digit for the arm that each decision takes.
    pub fn path(&self) -> String {
        self.cube.iter().map(|lit| if lit.value() { '1' } else { '0' }).collect()
    }

    /// An estimate of its share of the work.
    pub fn share(&self) -> f64 {
        self.share
    }

    /// The two arms of `node`, which look as hard as `hardness` says.
    pub(super) fn halves(&self, (node, hardness): (usize, [f64; 2])) -> [Self; 2] {
        let sum = hardness[0] + hardness[1];
        [false, true].map(|value| Self {
            cube: [&self.cube[..], &[Lit::new(node, value)]].concat(),
            share: self.share * if sum > 0.0 { hardness[usize::from(value)] / sum } else { 0.5 },
        })
    }
}

/// A piece that has been counted.
#[derive(Clone, Debug)]
pub struct Finished {
    /// The piece.
    pub piece: Piece,
    /// Its number of fixed points.
    pub count: BigUint,
    /// Its first arm in the trace.
    pub(super) root: u32,
}

/// Disjoint pieces, on their way from the one list to the other.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    /// The last is taken first.
    pub pending: Vec<Piece>,
    /// In the order in which they finished.
    pub finished: Vec<Finished>,
}
