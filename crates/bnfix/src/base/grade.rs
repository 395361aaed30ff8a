//! A level of checking, together with the reason why it is no higher. Every such reason is here.

use bnfix_check::internal::Proved;

use super::options::Options;
use super::outcome::{End, Level, Outcome};

/// Invariant: there is a `shortfall` exactly if the level is less than [`Level::Proved`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Grade {
    pub(crate) level: Level,
    pub(crate) shortfall: Option<&'static str>,
}

impl Grade {
    pub(crate) const UNCHECKED: Self =
        Self::below(Level::None, "the check was turned off; run without --no-verify");
    pub(crate) const NO_RESULT: Self = Self::below(
        Level::None,
        "the run ended before it had a result; give it more time or memory",
    );
    pub(crate) const NO_ROW: Self = Self::below(Level::None, "this shard has no row to check");
    pub(crate) const TOO_LARGE: Self =
        Self::below(Level::None, "the proof outgrew its memory; raise --max-memory");
    pub(crate) const REJECTED: Self =
        Self::below(Level::None, "the list is wrong; mend the rows that the verdict names");
    const UNCHECKED_SHARD: Self = Self::below(
        Level::None,
        "a shard was not verified; make it again without --no-verify, or with more --max-memory",
    );
    pub(crate) const UNKNOWN_ORDER: Self = Self::below(
        Level::None,
        "these shards of format version 1 do not show that all had the variables in one order; \
         `bnfix verify` can prove a merged list",
    );

    pub(crate) const SPOT_CHECKED: Self = Self { level: Level::Sampled, ..Self::TOO_LARGE };
    pub(crate) const RECOUNTED: Self = Self { level: Level::Sampled, ..Self::ESTIMATE };
    pub(crate) const SOME_ROWS: Self = Self::below(
        Level::Sampled,
        "counting every row again would take too long; `count --where` proves any one of them",
    );

    pub(crate) const CUT_SHORT: Self = Self::below(
        Level::Points,
        "only a whole list can be proved complete; run with no limit, and enough time and memory",
    );
    pub(crate) const ONE_SHARD: Self =
        Self::below(Level::Points, "this is one shard; `merge` can prove the whole list");
    pub(crate) const NO_TOTAL: Self = Self::below(
        Level::Points,
        "no shard has a proved total to compare the rows with; `verify` can prove the merged list",
    );
    pub(crate) const MANY_ROWS: Self = Self::below(
        Level::Points,
        "showing that no row is repeated takes 16 bytes for each; raise --max-memory",
    );
    pub(crate) const DRAWN: Self =
        Self::below(Level::Points, "a sample leaves fixed points out; `list` proves all of them");
    pub(crate) const ESTIMATE: Self =
        Self::below(Level::Points, "this is an estimate; the exact count can be proved");
    pub(crate) const PARTIAL: Self =
        Self::below(Level::Points, "completeness was not examined; run without --partial");

    const fn below(level: Level, shortfall: &'static str) -> Self {
        Self { level, shortfall: Some(shortfall) }
    }

    /// The one source of [`Level::Proved`]: a value that only the checker can make. A test holds that.
    pub(crate) fn of<T>(_: &Proved<T>) -> Self {
        Self { level: Level::Proved, shortfall: None }
    }

    /// What was proved, and its grade.
    pub(crate) fn split<T>(proof: Proved<T>) -> (T, Self) {
        let grade = Self::of(&proof);
        (proof.into_claim(), grade)
    }

    /// This grade, unless there is a `proof`.
    pub(crate) fn unless<T>(self, proof: Option<&Proved<T>>) -> Self {
        proof.map_or(self, Self::of)
    }

    /// The grade that a file calls `level`, unless it speaks of a proof: that is for the checker to take.
    pub(crate) fn stored(level: &str) -> Option<Self> {
        let known =
            [Self::SPOT_CHECKED, Self::ONE_SHARD].into_iter().find(|one| one.level.name() == level);
        (level != "proved").then(|| known.unwrap_or(Self::UNCHECKED_SHARD))
    }

    /// The grade of a count of which only the `level` was kept. Only memory keeps one from its proof.
    pub(crate) fn of_count(level: Level, options: &Options) -> Self {
        let shortfall = Self::TOO_LARGE.if_checked(options).shortfall;
        Self { level, shortfall: shortfall.filter(|_| level != Level::Proved) }
    }

    /// This grade, unless `options` turn the check off.
    pub(crate) fn if_checked(self, options: &Options) -> Self {
        if options.verify { self } else { Self::UNCHECKED }
    }

    /// The weaker of the two, and this one if they are level.
    pub(crate) fn min(self, other: Self) -> Self {
        if other.level < self.level { other } else { self }
    }
}

/// Why a count with this `level` is not proved.
pub fn shortfall_of_count(level: Level, options: &Options) -> Option<&'static str> {
    Grade::of_count(level, options).shortfall
}

impl Outcome {
    pub(crate) fn new(Grade { level, shortfall }: Grade) -> Self {
        Self { rows: 0, end: End::Complete, level, shortfall, algorithm: None }
    }

    pub(crate) fn grade(&self) -> Grade {
        Grade { level: self.level, shortfall: self.shortfall }
    }

    pub(crate) fn regrade(&mut self, grade: Grade) {
        (self.level, self.shortfall) = (grade.level, grade.shortfall);
    }

    /// Takes the `grade` of one more row: as it is for the first, and else if it is weaker.
    pub(crate) fn grade_row(&mut self, grade: Grade, is_first: bool) {
        self.regrade(if is_first { grade } else { self.grade().min(grade) });
    }
}
