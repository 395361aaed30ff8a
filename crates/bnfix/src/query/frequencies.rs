//! In how many fixed points each variable is on.

use bnfix_check::internal::{Frequencies as Counts, cubes::Table, frequencies::prove};
use bnfix_count::internal::guided_frequencies;
use bnfix_network::Species;
use num_bigint::BigUint;

use super::recounts::Recounts;
use crate::base::share::share;
use crate::base::{Algorithm, Error, Grade, Level, Options, expect_equal};
use crate::model::definition::Model;
use crate::solve::{Count, Few};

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
        if let Some(few) = Few::by_policy(self, options)? {
            return Ok(self.tabulate(few.frequencies(), few.algorithm));
        }
        let network = self.network();
        options.progress.enter("counting");
        let (found, guide) = guided_frequencies(network, &options.for_counter(None))?;
        let (found, algorithm) =
            (Counts { total: found.total, on: found.on }, Algorithm::of_counter(guide.is_some()));
        if !options.verify {
            return Ok(self.tabulate((found, Grade::UNCHECKED), algorithm));
        }
        options.progress.enter("proving the counts");
        let (checked, grade) = if let Some((rewritten, groups)) = guide {
            Grade::split(prove(network, &rewritten, &groups, &options.for_checker())?)
        } else {
            let total = count.map_or_else(|| self.count_on_the_way(&options.unwatched()), Ok)?;
            let Some(few) = Few::given(self, &total, &options.unwatched())? else {
                let grade = self.recount(&found, &total, options)?;
                return Ok(self.tabulate((found, grade), algorithm));
            };
            few.frequencies()
        };
        expect_equal("the count", &found.total, checked.total)?;
        for (var, checked) in network.variables().zip(checked.on) {
            let what = format!("the count with {}=1", network.name(var));
            expect_equal(&what, &found.on[var.index()], checked)?;
        }
        Ok(self.tabulate((found, grade), algorithm))
    }

    /// Checks `found` by one more count for each variable that varies.
    fn recount(&self, found: &Counts, total: &Count, options: &Options) -> Result<Grade, Error> {
        expect_equal("the count", &found.total, total.value.clone())?;
        let varying = found.on.iter().filter(|&on| *on != BigUint::ZERO && *on != found.total);
        let rows = 1 + varying.count();
        let mut recounts = Recounts::new(self, total, rows, options);
        options.progress.expect(Some(rows as u64));
        let mut again = |cube: &[_], claimed: &_| {
            options.progress.advance(1);
            recounts.prove(cube, claimed)
        };
        let proof = Table::new(self.network(), total.proof(), &mut again).frequencies(found)?;
        Ok(recounts.grade.unless(proof.as_ref()))
    }

    /// The counts may fill the memory, so each is given up as its row is made.
    pub(crate) fn tabulate(
        &self,
        (counts, grade): (Counts, Grade),
        algorithm: Algorithm,
    ) -> Frequencies {
        let (total, mut on, Grade { level, shortfall }) =
            (counts.total, counts.on.into_iter(), grade);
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
