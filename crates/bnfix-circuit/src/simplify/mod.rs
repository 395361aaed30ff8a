//! Rewriting a network into smaller rules with the same fixed points.
//!
//! Every step is bounded by work, not time, so the result depends on the network alone. A count
//! certificate carries the result, and the checker proves the equivalence by SAT.

mod factor;
mod functions;
mod levels;
mod merge;
mod mutable;
mod rebuild;
mod substitute;
mod synthesis;
mod twins;
mod wide;
mod write_back;

use bnfix_network::{Network, Stop, Stopped};

use crate::Rules;
use crate::tuning;
use functions::Functions;
use levels::Implications;
use rebuild::{Sharing, rebuild};

impl Rules {
    /// The rules of `network` with nested conjunctions flattened and constants folded.
    pub fn new(network: &Network) -> Self {
        rebuild(network, None, Sharing::Gates)
    }

    /// These rules with the verbose ones rebuilt from their BDDs. Each is still the same function,
    /// so the signed graph is unchanged.
    pub fn shrink(self, stop: &Stop) -> Result<Self, Stopped> {
        let mut rules = self;
        let functions = Functions::new(&rules, stop)?;
        if functions.write_back(&mut rules, &Implications::default())? {
            rules = rebuild(&rules, None, Sharing::Gates);
        }
        Ok(rules)
    }

    /// Rules with the same fixed points as `network`, where a rule may rely on what the others
    /// guarantee: constants and copies are substituted, and redundant feedback is cut.
    pub fn with_same_fixed_points(network: &Network, stop: &Stop) -> Result<Self, Stopped> {
        let mut rules = Self::new(network);
        for round in 0..tuning::REWRITE_ROUNDS {
            if !substitute::constants_and_copies(&mut rules) && round > 0 {
                break;
            }
            let mut functions = Functions::new(&rules, stop)?;
            let implications = Implications::find_and_cut(&rules, &mut functions)?;
            if !functions.write_back(&mut rules, &implications)? {
                break;
            }
            rules = rebuild(&rules, None, Sharing::Gates);
        }
        Ok(factor::common_groups(&rules).unwrap_or(rules).finished())
    }

    /// These rules with the nodes merged that equal each other in every fixed point, as far as
    /// `work` visits to a node can show that. `None` if it finds no such nodes.
    pub fn merged(&self, work: u64, stop: &Stop) -> Result<Option<Self>, Stopped> {
        let twins = twins::find(self, work, stop)?;
        Ok(twins.iter().any(Option::is_some).then(|| merge::merge(self, &twins).finished()))
    }

    /// These rules with each very wide gate as a tree. Propagation scans a gate whenever an operand is set.
    #[must_use]
    pub fn narrow(self) -> Self {
        wide::split(&self).unwrap_or(self)
    }

    fn finished(&self) -> Self {
        rebuild(self, None, Sharing::Variables).narrow()
    }
}
