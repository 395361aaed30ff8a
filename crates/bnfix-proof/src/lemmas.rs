//! The clauses that a search learnt, each with the earlier ones from which it follows.

use bnfix_network::{Expr, Network};

/// The proof that a search missed no fixed point.
#[derive(Clone, Debug)]
pub struct Lemmas {
    /// The network whose nodes the clauses name. Each of its variables is a free input, or has the same
    /// function as in the network that was searched.
    pub spelling: Network,
    /// It ends with the empty clause.
    pub clauses: Derivation<Expr>,
}

/// Numbered clauses. One without *causes* follows from the rules and the points by unit propagation. In any
/// other case, once its literals are false, its causes imply one literal each in turn, and the last is false.
#[derive(Clone, Debug)]
pub struct Derivation<L> {
    literals: Vec<L>,
    causes: Vec<u32>,
    /// Where the literals and the causes of each clause start, and where those of the last end.
    starts: Vec<[usize; 2]>,
}

impl<L> Default for Derivation<L> {
    fn default() -> Self {
        Self { literals: Vec::new(), causes: Vec::new(), starts: vec![[0; 2]] }
    }
}

impl<L> Derivation<L> {
    /// Adds a clause, and returns its number.
    pub fn push(
        &mut self,
        literals: impl IntoIterator<Item = L>,
        causes: impl IntoIterator<Item = u32>,
    ) -> u32 {
        self.literals.extend(literals);
        self.causes.extend(causes);
        self.starts.push([self.literals.len(), self.causes.len()]);
        self.len() - 1
    }

    /// The number of clauses.
    pub fn len(&self) -> u32 {
        (self.starts.len() - 1) as u32
    }

    /// Whether there is no clause.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The literals of a clause.
    #[inline]
    pub fn literals(&self, clause: u32) -> &[L] {
        &self.literals[self.starts[clause as usize][0]..self.starts[clause as usize + 1][0]]
    }

    /// The causes of a clause.
    #[inline]
    pub fn causes(&self, clause: u32) -> &[u32] {
        &self.causes[self.starts[clause as usize][1]..self.starts[clause as usize + 1][1]]
    }

    /// The memory in use.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.literals[..])
            + size_of_val(&self.causes[..])
            + size_of_val(&self.starts[..])
    }
}
