//! In how many fixed points each variable is on.

use bnfix_check::pieces::check_frequencies;
use bnfix_count::pieces::guided_frequencies;
use bnfix_network::{Species, VarId};
use num_bigint::BigUint;

use super::cube_check::CubeCheck;
use crate::base::algorithm::Algorithm;
use crate::base::error::{Error, expect_equal};
use crate::base::grade::Grade;
use crate::base::options::Options;
use crate::base::outcome::Level;
use crate::base::share::share;
use crate::model::definition::Model;
use crate::solve::count::Count;
use crate::solve::few;

/// The result of [`Model::frequencies`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frequencies {
    /// The number of fixed points.
    pub total: BigUint,
    /// One row for each Boolean species, and one for each level of any other, in the model's order.
    pub rows: Vec<Frequency>,
    /// What was checked.
    pub level: Level,
    /// Why that is less than a proof, and what would help. The words may change between releases.
    pub shortfall: Option<&'static str>,
    /// What found the counts, or the list that they were tallied from.
    pub algorithm: Algorithm,
}

impl Frequencies {
    pub(crate) fn grade(&self) -> Grade {
        Grade { level: self.level, shortfall: self.shortfall }
    }
}

/// How often a species has one level.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frequency {
    /// The name of a Boolean species, or `A=2` for a level of a multi-valued one.
    pub label: String,
    /// The position of the species in [`Network::species`](crate::Network::species).
    pub species: usize,
    /// The level, which for a Boolean species is 1.
    pub level: u32,
    /// The number of fixed points with that level.
    pub count: BigUint,
    /// Their share of all fixed points, unless there are none.
    pub share: Option<f64>,
}

impl Model {
    /// Counts, without listing, the fixed points in which each species is on.
    ///
    /// # Errors
    /// If stopped, if the counts outgrow [`Options::max_memory`], or if the checker disagrees.
    pub fn frequencies(&self, options: &Options) -> Result<Frequencies, Error> {
        self.frequencies_given(None, options)
    }

    /// [`Self::frequencies`] for a caller who may have the checked count already.
    pub(crate) fn frequencies_given(
        &self,
        count: Option<Count>,
        options: &Options,
    ) -> Result<Frequencies, Error> {
        if let Some(few) = few::points(self, options)? {
            let mut on = vec![0u64; self.network().len()];
            for point in few.points.iter() {
                on.iter_mut()
                    .zip(point.iter())
                    .for_each(|(count, is_on)| *count += u64::from(is_on));
            }
            let on = on.into_iter().map(BigUint::from);
            return Ok(self.tabulate(few.points.len().into(), on, few.grade, few.algorithm));
        }
        options.progress.enter("counting");
        let (found, guide) = guided_frequencies(self.network(), &options.for_counter(None))?;
        let algorithm = Algorithm::of_counter(guide.is_some());
        let grade = match guide {
            _ if !options.verify => Grade::UNCHECKED,
            Some((rewritten, groups)) => {
                options.progress.enter("proving the counts");
                let (network, limits) = (self.network(), options.for_checker());
                let (total, on) = check_frequencies(network, &rewritten, &groups, &limits)?;
                expect_equal("the count", &found.total, total)?;
                for (var, checked) in network.variables().zip(on) {
                    let what = format!("the count with {}=1", network.name(var));
                    expect_equal(&what, &found.on[var.index()], checked)?;
                }
                Grade::PROVED
            }
            None => {
                let count = count.map_or_else(|| self.count_on_the_way(options), Ok)?;
                check(self, count, &found.total, &found.on, options)?
            }
        };
        Ok(self.tabulate(found.total, found.on.into_iter(), grade, algorithm))
    }

    /// `on` has a count for each variable. They may fill the memory, so each is given up as its row
    /// is made.
    fn tabulate(
        &self,
        total: BigUint,
        mut on: impl Iterator<Item = BigUint>,
        Grade { level, shortfall }: Grade,
        algorithm: Algorithm,
    ) -> Frequencies {
        let mut all = Vec::new();
        for (index, species) in self.network().species().iter().enumerate() {
            let own: Vec<BigUint> = on.by_ref().take(species.variables().len()).collect();
            all.extend(rows(index, species, &own, &total));
        }
        Frequencies { total, rows: all, level, shortfall, algorithm }
    }
}

fn rows(index: usize, species: &Species, on: &[BigUint], total: &BigUint) -> Vec<Frequency> {
    let zero = BigUint::ZERO;
    let at_least: Vec<&BigUint> = [total].into_iter().chain(on).chain([&zero]).collect();
    let (name, boolean) = (species.name(), species.max_level() == 1);
    let row = |level: u32| {
        let count = at_least[level as usize] - at_least[level as usize + 1];
        let label = if boolean { name.to_owned() } else { format!("{name}={level}") };
        Frequency { label, species: index, level, share: share(&count, total), count }
    };
    (u32::from(boolean)..=species.max_level()).map(row).collect()
}

fn check(
    model: &Model,
    count: Count,
    total: &BigUint,
    on: &[BigUint],
    options: &Options,
) -> Result<Grade, Error> {
    let mut cubes = CubeCheck::new(model, count, options)?;
    expect_equal("the count", total, cubes.total.clone())?;
    let (constant, mut varying): (Vec<VarId>, Vec<VarId>) = model
        .network()
        .variables()
        .partition(|var| [total, &BigUint::ZERO].contains(&&on[var.index()]));

    cubes.expect(1 + varying.len());
    // One claim covers all the variables that never change.
    let cube: Vec<_> = constant.iter().map(|&var| (var, on[var.index()] == *total)).collect();
    cubes.claim(&cube, total)?;
    // In bit-reversed order, whatever part the budget covers is spread over the model.
    varying.sort_by_key(|var| var.index().reverse_bits());
    options.progress.expect(Some(varying.len() as u64));
    for var in varying {
        cubes.claim(&[(var, true)], &on[var.index()])?;
        options.progress.advance(1);
    }
    Ok(cubes.grade)
}
