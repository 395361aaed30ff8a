//! The least distance between the fixed points and some observed values.
//!
//! - **Claim:** that distance, and a filter that leaves just the fixed points at it.
//! - **Trusts:** varisat.
//! - **Sound because** each fixed point differs from the observed values in as many places as there were cores
//!   so far, plus the open soft literals that it breaks. A core keeps that, since a fixed point breaks some of
//!   its literals w₁ … wₖ, and then just one fewer of the "wᵢ, or all of w₁ … wᵢ₋₁" that replace them.

use bnfix_network::{Expr, Network, StateRef, VarId};

use crate::kernel::{Encoder, Sat, cnf};
use crate::{Disagreement, Error, Fault, Options};

/// Proves that `point` is fixed and differs from as many of `observed` as there are `cores`, and that no
/// fixed point differs from fewer. Returns the network with a filter that leaves just the nearest.
///
/// The *soft literals* are numbered, starting with `observed`. A core names open ones that no fixed point
/// meets together. It closes them, and opens one for each but its first: that one, or all before it.
///
/// # Errors
/// If a core or the point does not hold; if the point or a variable is not of the network; if stopped.
pub fn check_distance(
    network: &Network,
    observed: &[(VarId, bool)],
    cores: &[Vec<usize>],
    point: StateRef<'_>,
    options: &Options,
) -> Result<Network, Error> {
    if point.width() != network.len()
        || observed.iter().any(|(var, _)| var.index() >= network.len())
    {
        return Err(Error::Invalid(
            "the point or the observations do not fit the network".to_owned(),
        ));
    }
    let mut builder = network.to_builder();
    let mut open: Vec<_> =
        observed.iter().map(|&(var, on)| Some(builder.expr(var).negate_if(!on))).collect();
    let mut claims = Vec::new();
    for core in cores {
        let closed: Option<Vec<Expr>> = core.iter().map(|&at| open.get_mut(at)?.take()).collect();
        let closed = closed.filter(|softs| !softs.is_empty());
        let closed = closed
            .ok_or_else(|| Error::bad_proof("a core is empty, or names no open soft literal"))?;
        let mut earlier = closed[0];
        for &soft in &closed[1..] {
            open.push(Some(builder.or(&[earlier, soft])));
            earlier = builder.and(&[earlier, soft]);
        }
        claims.push(closed);
    }

    let open: Vec<Expr> = open.into_iter().flatten().collect();
    assert_eq!(open.len() + cores.len(), observed.len(), "each core leaves one fewer");
    let granted = builder.and(&open);

    // The filter that narrows the network comes only after the claims, which must hold without it.
    let whole = builder.network();
    let (mut sat, mut encoder) = (Sat::new(&options.stop), Encoder::new(whole));
    let sides: Vec<_> = cnf::constraints(whole).map(|one| cnf::sides(whole, one)).collect();
    encoder.define(
        &mut sat,
        sides.iter().flatten().chain(claims.iter().flatten()).chain([&granted]).copied(),
    );
    for pair in &sides {
        cnf::equate(&mut sat, pair.map(|side| encoder.lit(side)));
    }
    for claim in &claims {
        if sat.solve(&claim.iter().map(|&soft| encoder.lit(soft)).collect::<Vec<_>>())? {
            return Err(Error::bad_proof("a fixed point is nearer than claimed"));
        }
    }
    let values = whole.variables().map(|var| whole.expr(var).negate_if(!point.get(var)));
    if !sat.solve(&values.chain([granted]).map(|expr| encoder.lit(expr)).collect::<Vec<_>>())? {
        let fault = Disagreement::new(
            Fault::Proof,
            "the state is not a fixed point at the claimed distance",
        );
        return Err(fault.at(network, point).into());
    }
    builder.add_filter(granted);
    Ok(builder.finish())
}

#[cfg(test)]
mod tests {
    use bnfix_network::{NetworkBuilder, State};
    use bnfix_testkit::brute_force;

    use super::*;

    #[test]
    fn too_many_cores_too_few_and_a_wrong_point_are_rejected() {
        let mut builder = NetworkBuilder::new();
        let [a, b, c] = ["a", "b", "c"].map(|name| builder.add_variable(name).unwrap());
        builder.set_rule(b, !builder.expr(a));
        let (network, observed) = (builder.finish(), [a, b, c].map(|var| (var, true)));
        let left_by = |cores: &[Vec<usize>], point: [bool; 3]| {
            let point = State::from_iter(point);
            let narrowed =
                check_distance(&network, &observed, cores, point.view(), &Options::default());
            narrowed.ok().map(|narrowed| brute_force(&narrowed).len())
        };
        let left = |cores: &[Vec<usize>]| left_by(cores, [true, false, true]);
        assert_eq!(
            [left(&[]), left(&[vec![0, 1]]), left(&[vec![2, 1, 0]])],
            [None, Some(2), Some(2)]
        );
        for point in [[true; 3], [true, false, false]] {
            assert_eq!(left_by(&[vec![0, 1]], point), None);
        }
        for wrong in [
            vec![vec![0, 2]],
            vec![vec![0, 1], vec![0, 1]],
            vec![vec![0, 1], vec![2, 3]],
            vec![vec![]],
        ] {
            assert_eq!(left(&wrong), None, "{wrong:?}");
        }
    }
}
