//! The construction that the crate's documentation describes.
//!
//! It works on *places*, which run through the blocks in order. Each place has a random spin, and
//! an arc within a block is negative where its ends' spins differ, so the signs cancel around any
//! cycle in a block. A negative hub then negates what it reads from its own block.

use std::ops::Range;

use bnfix_network::{Expr, Network, NetworkBuilder, VarId};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::options::Options;

/// A network with its minimum feedback vertex sets.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generated {
    /// The network.
    pub network: Network,
    /// A minimum PFVS, in the network's order.
    pub pfvs: Vec<VarId>,
    /// A minimum FVS that contains it, in the network's order.
    pub fvs: Vec<VarId>,
}

/// The most variables in a ring.
const LONGEST_RING: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Hub {
    Constant,
    Positive,
    Negative,
}

struct Block {
    /// The hub is at the first place.
    places: Range<usize>,
    hub: Hub,
    ring_end: usize,
    /// The regulator that holds a negative hub still in the planted fixed point.
    brake: Option<usize>,
}

/// An expression, with its value in the planted fixed point.
#[derive(Clone, Copy)]
struct Term {
    expr: Expr,
    value: bool,
}

impl Term {
    fn negate_if(self, negate: bool) -> Self {
        Self { expr: self.expr.negate_if(negate), value: self.value != negate }
    }
}

struct Wiring {
    rng: ChaCha8Rng,
    builder: NetworkBuilder,
    variables: Vec<VarId>,
    spins: Vec<bool>,
    planted: Vec<bool>,
    positive_hubs: Vec<usize>,
}

pub(crate) fn wire(options: &Options) -> Generated {
    let mut wiring = Wiring::new(options);
    let blocks = wiring.blocks(options);
    blocks.iter().for_each(|block| wiring.wire_chain(block));
    blocks.iter().for_each(|block| wiring.wire_hub(block));
    let hubs = |kinds: &[Hub]| {
        let blocks = blocks.iter().filter(|block| kinds.contains(&block.hub));
        let mut hubs: Vec<VarId> = blocks.map(|b| wiring.variables[b.places.start]).collect();
        hubs.sort_unstable();
        hubs
    };
    let (pfvs, fvs) = (hubs(&[Hub::Positive]), hubs(&[Hub::Positive, Hub::Negative]));
    Generated { network: wiring.builder.finish(), pfvs, fvs }
}

impl Wiring {
    fn new(options: &Options) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(options.seed);
        let mut builder = NetworkBuilder::new();
        let mut variables: Vec<VarId> = (1..=options.variables)
            .map(|number| builder.add_variable(&format!("x{number}")).expect("distinct names"))
            .collect();
        variables.shuffle(&mut rng);
        // Only the hubs keep these planted values: the others get theirs from their rules.
        let [spins, planted] = [(); 2].map(|()| variables.iter().map(|_| rng.random()).collect());
        Self { rng, builder, variables, spins, planted, positive_hubs: Vec::new() }
    }

    fn blocks(&mut self, &Options { variables, tau, tau_plus, .. }: &Options) -> Vec<Block> {
        let mut hubs = vec![Hub::Negative; tau];
        hubs[..tau_plus].fill(Hub::Positive);
        hubs.shuffle(&mut self.rng);
        if tau_plus == 0 && tau < variables {
            hubs.insert(0, Hub::Constant);
        }
        let start = |index: usize| (index as u64 * variables as u64 / hubs.len() as u64) as usize;
        let positive = (0..hubs.len()).filter(|&index| hubs[index] == Hub::Positive);
        self.positive_hubs = positive.map(start).collect();
        let block = |(index, &hub)| {
            let places = start(index)..start(index + 1);
            let longest = places.len().min(LONGEST_RING);
            let ring_end = places.start + self.rng.random_range(longest.min(2)..=longest) - 1;
            let brake = (hub == Hub::Negative).then(|| self.upstream(places.start)).flatten();
            Block { places, hub, ring_end, brake }
        };
        hubs.iter().enumerate().map(block).collect()
    }

    /// A positive hub, or any place before `end`.
    fn upstream(&mut self, end: usize) -> Option<usize> {
        let hub = self.positive_hubs.choose(&mut self.rng).copied();
        if end == 0 || hub.is_some() && self.rng.random_ratio(1, 3) {
            return hub;
        }
        Some(self.rng.random_range(0..end))
    }

    fn wire_chain(&mut self, block: &Block) {
        let hub = block.places.start;
        for place in block.places.clone().skip(1) {
            let in_ring = place <= block.ring_end;
            let mut regulators = vec![place - 1];
            for _ in 0..if in_ring { 0 } else { self.rng.random_range(0..=2) } {
                let drawn =
                    if self.rng.random_ratio(1, 4) { Some(hub) } else { self.upstream(place) };
                regulators.extend(drawn.filter(|drawn| !regulators.contains(drawn)));
            }
            regulators.shuffle(&mut self.rng);
            let mut rule = self.read(block, regulators[0], place);
            for &regulator in &regulators[1..] {
                let (term, or) = (self.read(block, regulator, place), self.rng.random());
                rule = self.join(rule, term, or);
            }
            self.planted[place] = rule.value;
            self.builder.set_rule(self.variables[place], rule.expr);
        }
    }

    fn wire_hub(&mut self, block: &Block) {
        let (hub, last) = (block.places.start, block.places.end - 1);
        let (variable, planted) = (self.variables[hub], self.planted[hub]);
        if block.hub == Hub::Constant {
            return self.builder.set_rule(variable, Expr::constant(planted));
        }
        let negative = block.hub == Hub::Negative;
        let anywhere = self.rng.random_range(0..self.variables.len());
        let outside = (!negative && !block.places.contains(&anywhere)).then_some(anywhere);
        let mut rule = self.read(block, block.ring_end, hub).negate_if(negative);
        for regulator in (last != block.ring_end).then_some(last).into_iter().chain(outside) {
            // AND with what is true, OR with what is false: the ring still decides.
            let term = self.read(block, regulator, hub).negate_if(negative);
            rule = self.join(rule, term, !term.value);
        }
        if let Some(brake) = block.brake {
            let term = self.read(block, brake, hub);
            rule = self.join(rule, term.negate_if(term.value != planted), planted);
        }
        self.builder.set_rule(variable, rule.expr);
    }

    /// The literal by which `target`, which is in `block`, reads `regulator`.
    fn read(&mut self, block: &Block, regulator: usize, target: usize) -> Term {
        let negate = match block.places.contains(&regulator) {
            true => self.spins[regulator] != self.spins[target],
            false => self.rng.random(),
        };
        let expr = self.builder.expr(self.variables[regulator]);
        Term { expr, value: self.planted[regulator] }.negate_if(negate)
    }

    fn join(&mut self, left: Term, right: Term, or: bool) -> Term {
        let [left, right] = [left, right].map(|term| term.negate_if(or));
        let expr = self.builder.and(&[left.expr, right.expr]);
        Term { expr, value: left.value && right.value }.negate_if(or)
    }
}
