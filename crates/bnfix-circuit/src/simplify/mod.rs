//! Rewriting a network into smaller rules with the same fixed points.
//!
//! Every step is bounded by work, not time, so the result depends on the network alone. A count
//! certificate carries the result, and the checker proves the equivalence by SAT.

mod factor;
mod functions;
mod ladders;
mod rebuild;
mod substitute;
mod synthesis;
mod wide;

use bnfix_network::{Network, Stop, Stopped};

use crate::Rules;
use functions::Functions;
use ladders::Ladders;
use rebuild::{Sharing, rebuild};

/// Each round can expose new constants and copies. Later rounds seldom repay their cost.
const ROUNDS: usize = 3;

impl Rules {
    /// The rules of `network` with nested conjunctions flattened and constants folded.
    pub fn new(network: &Network) -> Self {
        rebuild(network, None, Sharing::Gates)
    }

    /// Like [`Self::new`], with long-winded rules rebuilt from their BDDs. Each rule is still the
    /// same function, so the signed graph is unchanged.
    ///
    /// # Errors
    /// If `stop` is due.
    pub fn shrunk(network: &Network, stop: &Stop) -> Result<Self, Stopped> {
        let mut rules = Self::new(network);
        let functions = Functions::new(&rules, stop)?;
        if functions.write_back(&mut rules, &Ladders::default())? {
            rules = rebuild(&rules, None, Sharing::Gates);
        }
        Ok(rules)
    }

    /// Rules with the same fixed points as `network`, where a rule may rely on what the others
    /// guarantee: constants and copies are substituted, and redundant feedback is cut.
    ///
    /// # Errors
    /// If `stop` is due.
    pub fn simplified(network: &Network, stop: &Stop) -> Result<Self, Stopped> {
        let mut rules = Self::new(network);
        for round in 0..ROUNDS {
            if !substitute::constants_and_copies(&mut rules) && round > 0 {
                break;
            }
            let mut functions = Functions::new(&rules, stop)?;
            let ladders = Ladders::find_and_cut(&rules, &mut functions)?;
            if !functions.write_back(&mut rules, &ladders)? {
                break;
            }
            rules = rebuild(&rules, None, Sharing::Gates);
        }
        let rules = factor::common_groups(&rules).unwrap_or(rules);
        let rules = rebuild(&rules, None, Sharing::Variables);
        Ok(wide::split(&rules).unwrap_or(rules))
    }
}
