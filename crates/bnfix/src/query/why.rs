//! Why a model has no fixed point.

use std::collections::{HashMap, VecDeque};
use std::fmt;

use bnfix_check::internal::conflict::prove;
use bnfix_formats::escape::terminal;
use bnfix_network::{Expr, Network, NetworkBuilder, Node, Sign, SignedGraph, Species, Stop, VarId};

use crate::base::{Error, Grade, Level, Options};
use crate::model::definition::Model;

/// Parts of a model that cannot hold together, although any fewer of them can. Other species may then
/// have any level. It displays as a few lines for a person.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reason {
    /// The species whose own rules take part, in the model's order.
    pub rules: Vec<String>,
    /// The species that a change holds at a level, and that take part.
    pub held: Vec<(String, u32)>,
    /// The conditions of [`Model::with_filter`] that take part. A filter that the network came with
    /// is called `the network's own filter`.
    pub conditions: Vec<String>,
    /// If no condition takes part, a negative cycle among the rules: each variable, with the sign
    /// of its arc to the next. The signs are not cross-checked.
    pub cycle: Vec<(String, Sign)>,
    /// [`Level::Proved`], unless the check is off.
    pub level: Level,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let held: Vec<_> =
            self.held.iter().map(|(name, level)| format!("{name}={level}")).collect();
        let checked = if self.level == Level::Proved { "proved" } else { "not verified" };
        match self.rules.len() + held.len() + self.conditions.len() {
            1 => write!(f, "this cannot hold ({checked}):")?,
            _ => write!(f, "these cannot hold together, and any fewer can ({checked}):")?,
        }
        for (label, names) in [("rules of", &self.rules), ("held at", &held)] {
            if !names.is_empty() {
                write!(f, "\n  {label}: {}", terminal(&names.join(", ")))?;
            }
        }
        self.conditions.iter().try_for_each(|one| write!(f, "\n  condition: {}", terminal(one)))?;
        let Some((first, _)) = self.cycle.first() else { return Ok(()) };
        f.write_str("\n  negative cycle: ")?;
        for (name, sign) in &self.cycle {
            write!(f, "{} {} ", terminal(name), if *sign == Sign::Positive { "->" } else { "-|" })?;
        }
        f.write_str(&terminal(first))
    }
}

enum Part<'a> {
    Rule(&'a Species),
    Condition(&'a str),
}

impl Model {
    /// A minimal reason why there is no fixed point, or `None` if the search finds one.
    ///
    /// # Errors
    /// If stopped, or if the checker disagrees.
    pub fn why(&self, options: &Options) -> Result<Option<Reason>, Error> {
        options.progress.enter("finding the reason");
        let (network, parts) = self.taken_apart()?;
        let first = self.network().len();
        let all: Vec<VarId> = network.variables().skip(first).collect();
        let Some((conflict, tours)) =
            bnfix_enumerate::conflict_with_tours(&network, &all, &options.for_engine())?
        else {
            return Ok(None);
        };
        let (rules, held, conditions, cycle) = Default::default();
        let mut reason = Reason { rules, held, conditions, cycle, level: Level::None };
        if options.verify {
            reason.level =
                Grade::of(&prove(&network, &conflict, &tours, &options.for_checker())?).level;
        }

        let (own, original) = (self.network(), self.original.network());
        let mut takes_part = vec![false; own.len()];
        for var in conflict {
            match parts[var.index() - first] {
                Part::Condition(text) => reason.conditions.push(text.to_owned()),
                Part::Rule(species)
                    if species.variables().all(|var| own.rule(var) == original.rule(var)) =>
                {
                    species.variables().for_each(|var| takes_part[var.index()] = true);
                    reason.rules.push(species.name().to_owned());
                }
                Part::Rule(species) => {
                    let level =
                        species.variables().filter(|&var| own.rule(var) == Expr::TRUE).count();
                    reason.held.push((species.name().to_owned(), level as u32));
                }
            }
        }
        if reason.conditions.is_empty() {
            let cycle = negative_cycle(self.graph(options)?, &takes_part, &options.stop)?;
            reason.cycle =
                cycle.into_iter().map(|(var, sign)| (own.name(var).to_owned(), sign)).collect();
        }
        Ok(Some(reason))
    }

    /// A network in which every species of the model is a free input. After them comes one variable
    /// for each part, which is on where that part holds.
    fn taken_apart(&self) -> Result<(Network, Vec<Part<'_>>), Error> {
        let (own, mut builder) = (self.network(), NetworkBuilder::new());
        for species in own.species() {
            let first = builder
                .add_species(species.name(), species.max_level())
                .expect("it was built before");
            species.id().into_iter().for_each(|id| builder.set_id(first, id));
        }
        let mut copies = Vec::with_capacity(own.node_count());
        let copy =
            |copies: &[Expr], expr: Expr| copies[expr.node().index()].negate_if(expr.is_negated());
        for (_, node) in own.nodes() {
            copies.push(match node {
                Node::True => Expr::TRUE,
                Node::Var(var) => builder.expr(var),
                Node::And(all) => {
                    builder.and(&all.iter().map(|&one| copy(&copies, one)).collect::<Vec<_>>())
                }
            });
        }

        let mut parts = Vec::new();
        for species in own.species().iter().filter(|species| !species.is_input()) {
            let agrees = |var| !builder.xor(builder.expr(var), copy(&copies, own.rule(var)));
            let all: Vec<Expr> = species.variables().map(agrees).collect();
            parts.push((Part::Rule(species), builder.and(&all)));
        }
        // Changes only add nodes, so the filter from before them is still one of the network.
        let filter = copy(&copies, self.original.network().filter());
        parts.push((Part::Condition("the network's own filter"), filter));
        for setting in self.settings().iter().filter(|setting| setting.name == "where") {
            let condition = bnfix_formats::parse_condition(&mut builder, &setting.value)?;
            parts.push((Part::Condition(&setting.value), condition));
        }
        let mut names = 0u64..;
        for &(_, holds) in &parts {
            let var = names.find_map(|name| builder.add_variable(&format!("_{name}")).ok());
            builder.set_rule(var.expect("some name is unused"), holds);
        }
        Ok((builder.finish(), parts.into_iter().map(|(part, _)| part).collect()))
    }
}

/// A negative cycle through vertices that are `allowed`, or nothing.
///
/// A search by vertex and sign finds a shortest negative closed walk through its start. Where that walk
/// first repeats a vertex it does so with the other sign, so the piece between is a negative cycle.
fn negative_cycle(
    graph: &SignedGraph,
    allowed: &[bool],
    stop: &Stop,
) -> Result<Vec<(VarId, Sign)>, Error> {
    for start in graph.vertices().filter(|vertex| allowed[vertex.index()]) {
        stop.check()?;
        let (mut reached_by, mut pending) = (HashMap::new(), VecDeque::from([(start, false)]));
        while let Some((vertex, is_odd)) = pending.pop_front() {
            for arc in graph.outgoing(vertex).iter().filter(|arc| allowed[arc.target.index()]) {
                let next = (arc.target, is_odd != (arc.sign == Sign::Negative));
                if next != (start, false) && !reached_by.contains_key(&next) {
                    reached_by.insert(next, ((vertex, is_odd), arc.sign));
                    pending.push_back(next);
                }
            }
        }
        let (mut at, mut walk, mut seen) = ((start, true), Vec::new(), HashMap::from([(start, 0)]));
        while let Some(&(before, sign)) = reached_by.get(&at) {
            walk.push((before.0, sign));
            if let Some(earlier) = seen.insert(before.0, walk.len()) {
                return Ok(walk.drain(earlier..).rev().collect());
            }
            at = before;
        }
    }
    Ok(Vec::new())
}
