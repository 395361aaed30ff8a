//! The exact confidence interval of a binomial share.
//!
//! # References
//!
//! - Clopper and Pearson, *The use of confidence or fiducial limits illustrated in the case of the
//!   binomial* (Biometrika, 1934).

/// The chance with which an interval covers the true share, at least.
pub(crate) const CONFIDENCE: f64 = 0.95;

/// The shares under which `hits` in `trials` would be neither among the highest nor among the lowest
/// 2.5% of outcomes.
pub(crate) fn clopper_pearson(hits: u64, trials: u64) -> (f64, f64) {
    (lower_limit(hits, trials), 1.0 - lower_limit(trials - hits, trials))
}

fn lower_limit(hits: u64, trials: u64) -> f64 {
    let (mut low, mut high) = (0.0, hits as f64 / trials as f64);
    for _ in 0..if hits > 0 { 100 } else { 0 } {
        let middle = (low + high) / 2.0;
        match at_least(hits, trials, middle) < (1.0 - CONFIDENCE) / 2.0 {
            true => low = middle,
            false => high = middle,
        }
    }
    low
}

/// The chance of `hits` or more. The terms are taken relative to the likeliest one, so none overflows.
fn at_least(hits: u64, trials: u64, share: f64) -> f64 {
    const NEGLIGIBLE: f64 = 1e-20;
    let (odds, likeliest) = (share / (1.0 - share), (share * trials as f64) as u64);
    // The chance of `k + 1` over that of `k`.
    let ratio = |k: u64| odds * (trials - k) as f64 / (k + 1) as f64;
    let upwards = (likeliest..trials).scan(1.0, |term, k| {
        *term *= ratio(k);
        (*term > NEGLIGIBLE).then_some((k + 1, *term))
    });
    let downwards = (0..likeliest).rev().scan(1.0, |term, k| {
        *term /= ratio(k);
        (*term > NEGLIGIBLE).then_some((k, *term))
    });
    let terms = upwards.chain(downwards).chain([(likeliest, 1.0)]);
    let (tail, all) = terms.fold((0.0, 0.0), |(tail, all), (k, term)| {
        (if k >= hits { tail + term } else { tail }, all + term)
    });
    tail / all
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The limits are those of SciPy's `binomtest(hits, trials).proportion_ci()`.
    #[test]
    fn the_limits_match_another_program() {
        for (hits, trials, expected) in [
            (0, 1, (0.0000000000, 0.9750000000)),
            (1, 1, (0.0250000000, 1.0000000000)),
            (0, 10, (0.0000000000, 0.3084971078)),
            (3, 10, (0.0667395112, 0.6524528501)),
            (1, 10_000, (0.0000025318, 0.0005570370)),
            (4_321, 10_000, (0.4223619241, 0.4418776428)),
            (10_000, 10_000, (0.9996311801, 1.0000000000)),
            (123_456_789, 1_000_000_000, (0.1234364008, 0.1234771794)),
        ] {
            let (low, high): (f64, f64) = expected;
            let found = clopper_pearson(hits, trials);
            assert!(
                (found.0 - low).abs() + (found.1 - high).abs() < 1e-9,
                "{hits}/{trials}: {found:?}"
            );
        }
    }
}
