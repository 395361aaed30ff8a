//! The mutants of a screen: their numbers, their names, and counting one of them.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;
use std::time::Duration;

use num_bigint::BigUint;

use super::family::Family;
use crate::base::{Algorithm, Aside, Error, Level, Options};
use crate::model::definition::Model;
use crate::solve::variants::Shared;
use crate::solve::{Count, Part, Shard};

/// Which mutants to count.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ScreenRequest {
    /// The species to mutate, in place of all.
    pub only: Option<Vec<String>>,
    /// Whether double mutants follow the single ones.
    pub pairs: bool,
    /// A condition; the fixed points that meet it are counted too.
    pub phenotype: Option<String>,
    /// The time that one mutant may take before it is marked as unknown.
    pub mutant_timeout: Option<Duration>,
    /// The part of the screen to make.
    pub shard: Option<Shard>,
}

/// The numbered mutants of one model: the wild type, the single ones, then the double ones.
#[derive(Clone, Debug)]
pub struct Screen {
    pub(crate) model: Model,
    /// The mutants of the model, and of the model with the phenotype as its filter.
    all: Family,
    phenotype: Option<Family>,
    pub(crate) request: ScreenRequest,
    /// The positions of the species to mutate, rising.
    pub(crate) targets: Vec<usize>,
}

/// The rules that a mutant replaces. It displays as `A=0;B=1`, or as `wild type`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mutant {
    /// Each species and its level: 0 for a knockout, its highest for an over-expression.
    pub levels: Vec<(String, u32)>,
}

impl fmt::Display for Mutant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let items: Vec<_> =
            self.levels.iter().map(|(name, level)| format!("{name}={level}")).collect();
        if items.is_empty() { f.pad("wild type") } else { f.pad(&items.join(";")) }
    }
}

/// The result for one mutant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MutantRow {
    /// The mutant's number in its screen.
    pub index: usize,
    /// The mutant.
    pub mutant: Mutant,
    /// The number of fixed points, unless time ran out.
    pub count: Option<BigUint>,
    /// How many of them meet the phenotype, if there is one and time did not run out.
    pub phenotype: Option<BigUint>,
    /// The weaker of the checks on the two numbers.
    pub level: Level,
    /// What found each of the two numbers, if that was in this run.
    pub(crate) counted_by: Aside<[Option<Algorithm>; 2]>,
}

impl Model {
    /// Sets up a screen. Nothing is counted yet.
    ///
    /// # Errors
    /// If a name is unknown or repeated, or the phenotype cannot be read.
    pub fn screen(&self, request: &ScreenRequest) -> Result<Screen, Error> {
        let species = self.network().species();
        let only = request.only.as_deref().map(|names| self.select(names)).transpose()?;
        if only.as_ref().is_some_and(Vec::is_empty) {
            return Err(Error::Request("the screen is narrowed to no variable at all".to_owned()));
        }
        let only: Option<BTreeSet<&str>> =
            only.map(|only| only.iter().map(|one| one.name()).collect());
        let chosen =
            |&at: &usize| only.as_ref().is_none_or(|only| only.contains(species[at].name()));
        let meeting = request.phenotype.as_deref().map(|text| self.with_filter(text));
        Ok(Screen {
            model: self.clone(),
            all: Family::new(self.clone()),
            phenotype: meeting.transpose()?.map(Family::new),
            request: request.clone(),
            targets: (0..species.len()).filter(chosen).collect(),
        })
    }
}

impl Screen {
    /// The numbers of the mutants to count: all from 0, the wild type, or those of the shard.
    pub fn indices(&self) -> Range<usize> {
        let targets = self.targets.len();
        let doubles = if self.request.pairs { 2 * targets * targets.saturating_sub(1) } else { 0 };
        let all = BigUint::from(1 + 2 * targets + doubles);
        let own = self.request.shard.unwrap_or(Shard::WHOLE).range(&all);
        let small = |bound: BigUint| bound.try_into().expect("no more than all");
        small(own.start)..small(own.end)
    }

    /// The mutant with this number.
    ///
    /// # Panics
    /// If the screen has none.
    pub fn mutant(&self, index: usize) -> Mutant {
        let species = self.model.network().species();
        let named = |(at, level): (usize, u32)| (species[at].name().to_owned(), level);
        Mutant { levels: self.levels(index).into_iter().map(named).collect() }
    }

    /// Counts one mutant. Calls are independent, so they can go to any thread or machine.
    ///
    /// # Errors
    /// If stopped, or if the checker disagrees. The mutant's own timeout gives a row with no count.
    ///
    /// # Panics
    /// If the screen has no such mutant.
    pub fn solve(&self, index: usize, options: &Options) -> Result<MutantRow, Error> {
        Ok(self.attempt(index, options)?.0)
    }

    /// [`Self::solve`], and the mutant's timeout if that is why the row has no count.
    #[doc(hidden)]
    pub fn attempt(
        &self,
        index: usize,
        options: &Options,
    ) -> Result<(MutantRow, Option<Duration>), Error> {
        // What all mutants share is not charged to the time of one.
        let shared = Shared::of(&self.model, options)?;
        let meeting = self
            .phenotype
            .as_ref()
            .map(|family| Ok::<_, Error>((family, Shared::of(&family.model, options)?)));
        let meeting = meeting.transpose()?;
        let (own, levels) = (options.for_step(self.request.mutant_timeout), self.levels(index));
        let counts = self.all.count(&shared, &levels, &own).and_then(|all| match meeting {
            Some(_) if all.value == BigUint::ZERO => Ok((Some(all.clone()), all)),
            Some((family, shared)) => Ok((Some(family.count(&shared, &levels, &own)?), all)),
            None => Ok((None, all)),
        });
        match counts {
            Ok((meeting, Count { value, level, algorithm, .. })) => {
                let counted_by = Aside([algorithm, meeting.as_ref().and_then(|one| one.algorithm)]);
                let level = meeting.as_ref().map_or(level, |meeting| level.min(meeting.level));
                let (count, phenotype) = (Some(value), meeting.map(|meeting| meeting.value));
                Ok((MutantRow { count, phenotype, level, counted_by, ..self.unknown(index) }, None))
            }
            Err(Error::Stopped | Error::Memory) if options.stop.is_due() => Err(Error::Stopped),
            Err(Error::Stopped) => Ok((self.unknown(index), self.request.mutant_timeout)),
            Err(Error::Memory) => Ok((self.unknown(index), None)),
            Err(error) => Err(error),
        }
    }

    /// The shard and its job, for [`ShardWriter::seal`](crate::ShardWriter::seal).
    pub fn part(&self) -> Part {
        let phenotype =
            self.phenotype.as_ref().map(|family| family.model.digest()).unwrap_or_default();
        let division = format!("{:?} {} {phenotype}", self.targets, self.request.pairs);
        Part::new("screen", &self.model, &division, self.request.shard.unwrap_or(Shard::WHOLE))
    }

    /// The row of a mutant that has no count.
    #[doc(hidden)]
    pub fn unknown(&self, index: usize) -> MutantRow {
        let mutant = self.mutant(index);
        MutantRow {
            index,
            mutant,
            count: None,
            phenotype: None,
            level: Level::None,
            counted_by: Aside::default(),
        }
    }

    /// The position and level of each species that mutant `index` fixes.
    fn levels(&self, index: usize) -> Vec<(usize, u32)> {
        let fixed = |target: usize, high: usize| {
            let at = self.targets[target];
            (at, high as u32 * self.model.network().species()[at].max_level())
        };
        let len = self.targets.len();
        let Some(single) = index.checked_sub(1) else { return Vec::new() };
        let Some(double) = single.checked_sub(2 * len) else {
            return vec![fixed(single / 2, single % 2)];
        };
        // Pairs run (0, 1), (0, 2), …, (1, 2), …, with four mutants each. Target `first` leads
        // `len - 1 - first` pairs, so whole such runs are skipped until the rest falls within one.
        let (mut first, mut partner) = (0, double / 4);
        while partner >= len - 1 - first {
            partner -= len - 1 - first;
            first += 1;
        }
        vec![fixed(first, double / 2 % 2), fixed(first + 1 + partner, double % 2)]
    }
}
