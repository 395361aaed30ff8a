//! Spot checks of a counter, on cubes of the state space small enough to count by SAT.
//!
//! The counter has no say in the cubes. Each round draws one blindly, which is mostly empty, and
//! grows another around a fixed point that the SAT solver finds. A budget of work keeps it short.

use bnfix_network::{Network, State, VarId};
use itertools::Itertools;
use num_bigint::BigUint;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use varisat::{ExtendFormula, Lit};

use crate::kernel::{Sat, cnf, show_name, within};
use crate::tuning;
use crate::{Disagreement, Error, Fault, Options};

/// What [`spot_check`] compared. It is evidence for a count, not a proof.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SpotCheck {
    /// The distinct cubes on which the counter was right. With none, nothing was checked.
    pub cubes: usize,
    /// How many of them hold a fixed point.
    pub non_empty: usize,
    /// The sum of their counts.
    pub points: u64,
}

/// Tests `counter`, which gave `total` for `network`, on seeded cubes whose counts SAT proves.
///
/// `counter` gets the network with a cube added to its filter. A network too hard for the solver's
/// budget gets fewer cubes, or none; the result depends on the network and the seed alone.
///
/// # Errors
/// If a count differs, if stopped, or if `counter` fails.
pub fn spot_check<E: From<Error>>(
    network: &Network,
    total: &BigUint,
    seed: u64,
    options: &Options,
    mut counter: impl FnMut(&Network) -> Result<BigUint, E>,
) -> Result<SpotCheck, E> {
    let base = cnf::fixed_points(network);
    let sat = Sat::with_budget(
        &options.stop,
        tuning::SPOT_PROOF_BYTES + tuning::SPOT_BYTES_PER_CLAUSE * base.len() as u64,
    );
    let rng = ChaCha8Rng::seed_from_u64(seed);
    let mut explorer = Explorer { network, sat, rng, found: Vec::new(), counted: Vec::new() };
    explorer.sat.load(&base)?;
    match explorer.explore(*total <= tuning::SPOT_POINTS.into()) {
        Err(Error::Stopped) if !options.stop.is_due() => {}
        other => other?,
    }
    if *total < explorer.found.len().into() {
        let found = explorer.found.len();
        let reason = format!("the count is {total}, but the checker found {found} fixed points");
        return Err(Error::from(Disagreement::new(Fault::Count, reason)).into());
    }
    let mut checked = SpotCheck::default();
    for (cube, proved) in explorer.counted.into_iter().unique() {
        let cube =
            cube.iter().map(|lit| (VarId::new(lit.index()), lit.is_positive())).collect_vec();
        let claimed =
            if cube.is_empty() { total.clone() } else { counter(&within(network, &cube))? };
        if claimed != proved.into() {
            return Err(miscounted(network, &cube, &claimed, proved).into());
        }
        checked.cubes += 1;
        checked.non_empty += usize::from(proved > 0);
        checked.points += proved as u64;
    }
    Ok(checked)
}

fn miscounted(
    network: &Network,
    cube: &[(VarId, bool)],
    claimed: &BigUint,
    proved: usize,
) -> Error {
    let show =
        |&(var, on): &_| format!("{}{}", if on { "" } else { "!" }, show_name(network.name(var)));
    let condition = if cube.is_empty() { "1".into() } else { cube.iter().map(show).join(" & ") };
    let reason =
        format!("the counter gives {claimed} fixed points where the checker proves {proved}");
    Disagreement::new(Fault::Count, reason).detail("among the states with", &condition).into()
}

struct Explorer<'a> {
    network: &'a Network,
    /// Its models are the fixed points not yet in `found`.
    sat: Sat<'static>,
    rng: ChaCha8Rng,
    found: Vec<State>,
    counted: Vec<(Vec<Lit>, usize)>,
}

impl Explorer<'_> {
    fn explore(&mut self, said_to_be_few: bool) -> Result<(), Error> {
        if said_to_be_few && let Some(count) = self.count(&[])? {
            self.counted.push((Vec::new(), count));
            return Ok(());
        }
        (0..tuning::SPOT_ROUNDS).try_for_each(|_| self.round())
    }

    fn round(&mut self) -> Result<(), Error> {
        let mut order = self.network.variables().collect_vec();
        order.shuffle(&mut self.rng);
        let blind = order.iter().take(tuning::BLIND_VARIABLES);
        let blind = blind.map(|&var| cnf::lit_of(var, self.rng.random())).collect_vec();
        // Loosen the blind cube until it holds a new point, keeping the last one that did not.
        let (mut len, slot) = (blind.len(), self.counted.len());
        while !self.find(&blind[..len])? {
            self.record(slot, &blind[..len])?;
            if len == 0 {
                return Ok(());
            }
            len /= 2;
        }
        let anchor = self.found.last().expect("a point was just found");
        let cube = order.iter().map(|&var| cnf::lit_of(var, anchor.get(var))).collect_vec();
        self.grow(&cube)
    }

    /// Records about the shortest prefix of `cube` that holds few enough points.
    fn grow(&mut self, cube: &[Lit]) -> Result<(), Error> {
        let (mut low, mut high, slot) = (0, cube.len(), self.counted.len());
        self.record(slot, cube)?;
        for _ in 0..tuning::SPOT_BISECTIONS {
            let middle = usize::midpoint(low, high);
            if self.record(slot, &cube[..middle])? { high = middle } else { low = middle }
        }
        Ok(())
    }

    /// Puts `cube` and its count in `slot` of `counted`, unless it holds too many points.
    fn record(&mut self, slot: usize, cube: &[Lit]) -> Result<bool, Error> {
        let Some(count) = self.count(cube)? else { return Ok(false) };
        self.counted.truncate(slot);
        self.counted.push((cube.iter().copied().sorted_unstable().collect(), count));
        Ok(true)
    }

    fn count(&mut self, cube: &[Lit]) -> Result<Option<usize>, Error> {
        let holds =
            |point: &State, lit: &Lit| point.get(VarId::new(lit.index())) == lit.is_positive();
        let inside = self.found.iter().filter(|point| cube.iter().all(|lit| holds(point, lit)));
        for count in inside.count()..=tuning::SPOT_POINTS {
            if !self.find(cube)? {
                return Ok(Some(count));
            }
        }
        Ok(None)
    }

    /// Adds a new fixed point of `cube` to `found`, if there is one.
    fn find(&mut self, cube: &[Lit]) -> Result<bool, Error> {
        if !self.sat.solve(cube)? {
            return Ok(false);
        }
        let point = self.sat.state(self.network.len());
        self.sat.add_clause(&cnf::exclusion(point.view(), None));
        self.found.push(point);
        Ok(true)
    }
}
