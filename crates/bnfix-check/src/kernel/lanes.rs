//! Many states at once: for each variable a row of bits, with one *lane* for each state.

const WORDS: usize = 8;
pub(crate) const LANES: usize = 64 * WORDS;

/// One bit for each of [`LANES`] states. Lane `i` is bit `i / WORDS` of word `i % WORDS`.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(align(64))]
pub(crate) struct Lanes(pub(crate) [u64; WORDS]);

impl Lanes {
    pub(crate) const NONE: Self = Self([0; WORDS]);
    pub(crate) const ALL: Self = Self([u64::MAX; WORDS]);

    /// The lanes for which `holds`.
    pub(crate) fn of(holds: impl Fn(usize) -> bool) -> Self {
        Self(words(|word| (0..64).map(|bit| u64::from(holds(bit * WORDS + word)) << bit).sum()))
    }

    /// `self` where `condition` is set, and `other` elsewhere.
    #[inline(always)]
    pub(crate) fn select(self, condition: Self, other: Self) -> Self {
        Self(words(|at| self.0[at] & condition.0[at] | other.0[at] & !condition.0[at]))
    }

    /// The lanes of `self` in which `other` is `value`.
    #[inline(always)]
    pub(crate) fn where_is(self, other: Self, value: bool) -> Self {
        let flip = u64::from(!value).wrapping_neg();
        Self(words(|at| self.0[at] & (other.0[at] ^ flip)))
    }

    /// The lanes of `self` in which `left` equals `right`.
    #[inline(always)]
    pub(crate) fn where_equal(self, left: Self, right: Self) -> Self {
        Self(words(|at| self.0[at] & !(left.0[at] ^ right.0[at])))
    }

    #[inline(always)]
    pub(crate) fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    pub(crate) fn count(self) -> u64 {
        self.0.iter().map(|word| u64::from(word.count_ones())).sum()
    }

    /// Some lane that is set.
    pub(crate) fn any(self) -> Option<usize> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some(self.0[word].trailing_zeros() as usize * WORDS + word)
    }
}

/// The positions of the bits that are set.
pub(crate) fn ones(word: u64) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

/// `std::array::from_fn`, but inlined in every build profile, without which nothing is vectorised.
#[inline(always)]
fn words(word: impl Fn(usize) -> u64) -> [u64; WORDS] {
    [word(0), word(1), word(2), word(3), word(4), word(5), word(6), word(7)]
}

/// Fills `variables`, 64 for each word of a row, from up to [`LANES`] rows. Spare lanes are 0.
#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(crate) fn slice(rows: &[u64], variables: &mut [[Lanes; 64]]) {
    let stride = variables.len();
    for (word, square) in variables.iter_mut().enumerate() {
        square.fill(Lanes::NONE);
        for (lane, row) in rows.chunks_exact(stride).enumerate() {
            square[lane / WORDS % 64].0[lane % WORDS] = row[word];
        }
        // Transposing exchanges each bit of the row's number with that bit of the column's.
        for (step, low) in [
            (1, 0x5555_5555_5555_5555),
            (2, 0x3333_3333_3333_3333),
            (4, 0x0f0f_0f0f_0f0f_0f0f),
            (8, 0x00ff_00ff_00ff_00ff),
            (16, 0x0000_ffff_0000_ffff),
            (32, 0x0000_0000_ffff_ffff_u64),
        ] {
            for pair in 0..32 {
                let at = (pair + (pair & !(step - 1))) % 64;
                let (first, second) = (square[at].0, square[(at + step) % 64].0);
                square[at].0 = words(|i| first[i] & low | (second[i] & low) << step);
                square[(at + step) % 64].0 = words(|i| first[i] >> step & low | second[i] & !low);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_bit_of_each_row_lands_in_its_lane() {
        for len in [1, 77, LANES] {
            let rows: Vec<u64> =
                (1..=2 * len as u64).map(|at| at.wrapping_mul(0x9e37_79b9_7f4a_7c15)).collect();
            let mut variables = [[Lanes::ALL; 64]; 2];
            slice(&rows, &mut variables);
            for (var, &lanes) in variables.as_flattened().iter().enumerate() {
                let is_on = |lane| lane < len && rows[2 * lane + var / 64] >> (var % 64) & 1 == 1;
                assert!(lanes == Lanes::of(is_on) && lanes.any().is_none_or(is_on));
            }
        }
    }
}
