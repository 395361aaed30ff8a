//! A chosen engine, and how its work is cut into shards.

use bnfix_count::DecisionGraph;
use bnfix_enumerate::{Sink, basic, search, sweep};
use bnfix_network::{Network, VarId};
use bnfix_pfvs::Plan;
use num_bigint::BigUint;

use super::request::Engine;
use super::shard::Shard;
use crate::base::error::Error;
use crate::base::options::Options;
use crate::base::tuning;
use crate::model::change::within;

/// An engine, with what it needs to run.
pub(crate) enum Chosen<'a> {
    Dnnf(Box<DecisionGraph>),
    Search(Option<&'a Plan>),
    Sweep(&'a Plan),
    Basic(&'a Plan),
}

impl Chosen<'_> {
    pub(crate) fn engine(&self) -> Engine {
        match self {
            Self::Dnnf(_) => Engine::Graph,
            Self::Search(_) => Engine::Search,
            Self::Sweep(_) => Engine::Sweep,
            Self::Basic(_) => Engine::Basic,
        }
    }

    /// The number of points that [`Self::run`] gives without a limit, if that is known.
    pub(crate) fn size(&self, shard: Option<Shard>) -> Option<BigUint> {
        let Self::Dnnf(dnnf) = self else { return None };
        let ranks = shard.unwrap_or(Shard::WHOLE).range(dnnf.count());
        Some(ranks.end - ranks.start)
    }

    /// All that decides which points a shard gets. Shards that differ in it do not fit together.
    pub(crate) fn division(&self, shard: Shard) -> String {
        match self {
            Self::Dnnf(dnnf) => format!("ranks {:016x} {}", dnnf.fingerprint(), dnnf.count()),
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
            Self::Sweep(plan) => sweep(network, plan, &limits, sink),
            Self::Basic(plan) => basic(network, plan, &limits, sink),
            _ => search(network, self.plan(), &limits, sink),
        };
        match (self, shard) {
            (Self::Dnnf(dnnf), _) => {
                let ranks = shard.unwrap_or(Shard::WHOLE).range(dnnf.count());
                let cut = limit.map(|rows| &ranks.start + rows).filter(|end| *end < ranks.end);
                let end = cut.unwrap_or(ranks.end);
                dnnf.list(&ranks.start, &end, &options.for_counter(None), sink)?;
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

    pub(crate) fn plan(&self) -> Option<&Plan> {
        match *self {
            Self::Dnnf(_) => None,
            Self::Search(plan) => plan,
            Self::Sweep(plan) | Self::Basic(plan) => Some(plan),
        }
    }

    /// The variables whose values decide the cube of a point.
    fn cut(&self, shard: Shard) -> &[VarId] {
        let pfvs = self.plan().map_or(&[][..], Plan::pfvs);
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
