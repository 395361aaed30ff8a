//! A chosen engine, and how its work is cut into shards.

use bnfix_check::internal::within;
use bnfix_count::DecisionGraph;
use bnfix_enumerate::{Sink, basic, search, sweep};
use bnfix_network::{Network, States, VarId};
use bnfix_pfvs::{Method, Plan};
use bnfix_proof::Lemmas;
use num_bigint::BigUint;
use sha2::{Digest, Sha256};

use super::request::Engine;
use super::shard::Shard;
use crate::base::{Algorithm, Error, Options, tuning};

/// A plan, and the method that found it unless it is the caller's.
#[derive(Clone, Copy)]
pub(crate) struct Planned<'a> {
    pub(crate) plan: &'a Plan,
    pub(crate) method: Option<Method>,
}

impl Planned<'_> {
    /// |P|.
    pub(crate) fn size(&self) -> usize {
        self.plan.pfvs().len()
    }
}

/// An engine, with what it needs to run.
pub(crate) enum Chosen<'a> {
    Dnnf(Box<DecisionGraph>),
    Search(Option<Planned<'a>>),
    Sweep(Planned<'a>),
    Basic(Planned<'a>),
    Listed(Box<Found<'a>>),
}

/// An engine that has run already, and all that it found.
pub(crate) struct Found<'a> {
    pub(crate) by: Chosen<'a>,
    pub(crate) points: States,
    /// Why there is no further point.
    pub(crate) lemmas: Option<Lemmas>,
}

impl Chosen<'_> {
    pub(crate) fn engine(&self) -> Engine {
        match self {
            Self::Dnnf(_) => Engine::Graph,
            Self::Search(_) => Engine::Search,
            Self::Sweep(_) => Engine::Sweep,
            Self::Basic(_) => Engine::Basic,
            Self::Listed(found) => found.by.engine(),
        }
    }

    pub(crate) fn algorithm(&self) -> Algorithm {
        match self {
            Self::Dnnf(_) => Algorithm::ComponentCaching,
            Self::Search(_) => Algorithm::ClauseLearning,
            Self::Sweep(_) => Algorithm::FixedPoint,
            Self::Basic(_) => Algorithm::BasicFixedPoint,
            Self::Listed(found) => found.by.algorithm(),
        }
    }

    /// The number of points that [`Self::run`] gives without a limit, if that is known.
    pub(crate) fn size(&self, shard: Option<Shard>) -> Option<BigUint> {
        let all = match self {
            Self::Dnnf(dnnf) => dnnf.count(),
            Self::Listed(found) => &found.points.len().into(),
            _ => return None,
        };
        let ranks = shard.unwrap_or(Shard::WHOLE).range(all);
        Some(ranks.end - ranks.start)
    }

    /// All that decides which points a shard gets. Shards that differ in it do not fit together.
    pub(crate) fn division(&self, shard: Shard) -> String {
        match self {
            Self::Dnnf(dnnf) => format!("ranks {:016x} {}", dnnf.fingerprint(), dnnf.count()),
            Self::Listed(found) => {
                let mut digest = Sha256::new();
                found.points.words().iter().for_each(|word| digest.update(word.to_le_bytes()));
                format!("list {:x}", digest.finalize())
            }
            _ => {
                let indices: Vec<usize> = self.cut(shard).iter().map(|var| var.index()).collect();
                format!("cubes {indices:?}")
            }
        }
    }

    /// Sends the points to `sink`. `limit` only spares work: the sink has to enforce it.
    pub(crate) fn run(
        &self,
        network: &Network,
        shard: Option<Shard>,
        limit: Option<u64>,
        options: &Options,
        sink: Sink<'_>,
    ) -> Result<(), Error> {
        let limits = options.for_engine();
        let engine = |network: &Network, sink: Sink<'_>| match *self {
            Self::Sweep(Planned { plan, .. }) => sweep(network, plan, &limits, sink),
            Self::Basic(Planned { plan, .. }) => basic(network, plan, &limits, sink),
            _ => search(network, self.planned().map(|one| one.plan), &limits, sink),
        };
        match (self, shard) {
            (Self::Dnnf(dnnf), _) => {
                let ranks = shard.unwrap_or(Shard::WHOLE).range(dnnf.count());
                let cut = limit.map(|rows| &ranks.start + rows).filter(|end| *end < ranks.end);
                let end = cut.unwrap_or(ranks.end);
                dnnf.list(&ranks.start, &end, &options.for_counter(None), sink)?;
            }
            (Self::Listed(found), _) => {
                let all = &found.points;
                let ranks = shard.unwrap_or(Shard::WHOLE).range(&all.len().into());
                let [start, end] = [ranks.start, ranks.end]
                    .map(|rank| all.stride() * usize::try_from(rank).expect("within the list"));
                let mut points = States::new(all.width());
                points.extend_from_words(&all.words()[start..end]);
                if !points.is_empty() {
                    let _ = sink(&points);
                }
            }
            (_, None) => drop(engine(network, sink)?),
            (_, Some(shard)) => {
                for cube in cubes(self.cut(shard), shard) {
                    if engine(&within(network, &cube), sink)? == bnfix_enumerate::End::Broken {
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    pub(crate) fn planned(&self) -> Option<Planned<'_>> {
        match *self {
            Self::Dnnf(_) => None,
            Self::Listed(ref found) => found.by.planned(),
            Self::Search(plan) => plan,
            Self::Sweep(plan) | Self::Basic(plan) => Some(plan),
        }
    }

    pub(crate) fn lemmas(&self) -> Option<&Lemmas> {
        if let Self::Listed(found) = self { found.lemmas.as_ref() } else { None }
    }

    /// The variables whose values decide the cube of a point.
    fn cut(&self, shard: Shard) -> &[VarId] {
        let pfvs = self.planned().map_or(&[][..], |one| one.plan.pfvs());
        &pfvs[..pfvs.len().min((shard.count().ilog2() + tuning::SPARE_CUBE_BITS) as usize)]
    }
}

/// Each run of N cubes gives one to every shard. The start turns from run to run, or a shard of
/// 2ᵏ would see the first k variables at one value only.
fn cubes(cut: &[VarId], shard: Shard) -> impl Iterator<Item = Vec<(VarId, bool)>> {
    let (all, count) = (1u64 << cut.len(), u64::from(shard.count()));
    let own = move |run: u64| run * count + (u64::from(shard.index()) + run) % count;
    let spell =
        move |cube: u64| (0..).zip(cut).map(|(bit, &var)| (var, cube >> bit & 1 == 1)).collect();
    (0..all.div_ceil(count)).map(own).filter(move |&cube| cube < all).map(spell)
}
