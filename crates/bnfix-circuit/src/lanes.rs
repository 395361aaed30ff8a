//! Bit-sliced states: one word per variable, one bit of it (a *lane*) per state.

use bnfix_network::States;

/// Machine words per variable: one AVX-512 register, or two of AVX2.
pub const WORDS: usize = 8;
/// The number of states evaluated at once.
pub const LANES: usize = 64 * WORDS;
/// One variable's value in each of [`LANES`] states.
pub type Lanes = [u64; WORDS];

/// The lanes for whose number `holds`.
pub fn lanes_where<const W: usize>(holds: impl Fn(usize) -> bool) -> [u64; W] {
    std::array::from_fn(|word| (0..64).map(|bit| u64::from(holds(64 * word + bit)) << bit).sum())
}

/// Slices up to [`LANES`] packed rows of `stride` words into `variables`. Spare lanes are zero.
pub fn rows_to_lanes(rows: &[u64], stride: usize, variables: &mut [Lanes]) {
    for (word, group) in variables.chunks_mut(64).enumerate() {
        let mut tile = [[0; WORDS]; 64];
        for (lane, row) in rows.chunks_exact(stride).enumerate() {
            tile[lane % 64][lane / 64] = row[word];
        }
        transpose(&mut tile);
        group.copy_from_slice(&tile[..group.len()]);
    }
}

/// Appends to `states` the first `count` lanes of `variables`.
pub fn lanes_to_rows(variables: &[Lanes], count: usize, states: &mut States) {
    let stride = states.stride();
    let mut rows = vec![0; count * stride];
    for (word, group) in variables.chunks(64).enumerate() {
        let mut tile = [[0; WORDS]; 64];
        tile[..group.len()].copy_from_slice(group);
        transpose(&mut tile);
        for (lane, row) in rows.chunks_exact_mut(stride).enumerate() {
            row[word] = tile[lane % 64][lane / 64];
        }
    }
    states.extend_from_words(&rows);
}

/// Transposes [`WORDS`] bit matrices of 64 × 64 side by side, by swapping ever smaller blocks.
#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn transpose(tile: &mut [Lanes; 64]) {
    let mut mask = u64::MAX;
    for size in [32, 16, 8, 4, 2, 1] {
        mask ^= mask << size;
        for pair in tile.chunks_exact_mut(2 * size) {
            let (upper, lower) = pair.split_at_mut(size);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let (mut high, mut low) = (*upper, *lower);
                for word in 0..WORDS {
                    let swap = (high[word] >> size ^ low[word]) & mask;
                    high[word] ^= swap << size;
                    low[word] ^= swap;
                }
                (*upper, *lower) = (high, low);
            }
        }
    }
}
