//! Building a network. Equal conjunctions are shared; nothing is folded or reordered, so the
//! checker sees the rules as they were written.

use crate::expr::ExprGraph;
use crate::index::{Index, Key};
use crate::network::Variable;
use crate::{Expr, Network, Node, NodeId, Species, VarId};

/// Why a species could not be added or changed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The name is taken.
    #[error("the name {0:?} is declared twice")]
    DuplicateName(String),
    /// The level is not one that the species can have.
    #[error("{name:?} cannot have level {level}")]
    Level {
        /// The species.
        name: String,
        /// The level asked for.
        level: u32,
    },
}

/// Builds a [`Network`]. A species is a free input until it gets a rule.
///
/// A species is addressed by any of its variables. Methods panic on a [`VarId`] or [`Expr`] that
/// is out of range because it came from another network.
#[derive(Clone, Debug)]
pub struct NetworkBuilder {
    network: Network,
    conjunctions: Index,
    names: Index,
}

impl Default for NetworkBuilder {
    fn default() -> Self {
        Self::new()
    }
}

impl Network {
    /// A builder that starts as a copy, with the same variable and node identifiers.
    pub fn to_builder(&self) -> NetworkBuilder {
        NetworkBuilder::from(self.clone())
    }
}

impl From<Network> for NetworkBuilder {
    /// Conjunctions added from here on are shared with each other, not with the existing ones:
    /// indexing those would cost more than a small edit saves.
    fn from(network: Network) -> Self {
        let mut names = Index::default();
        for (position, species) in network.species.iter().enumerate() {
            names.insert(Key::of(species.name()), position);
        }
        Self { network, conjunctions: Index::default(), names }
    }
}

impl NetworkBuilder {
    /// A builder with no variable.
    pub fn new() -> Self {
        Self::from(Network {
            graph: ExprGraph::new(),
            variables: Vec::new(),
            species: Vec::new(),
            filter: Expr::TRUE,
        })
    }

    /// The network so far. [`Species::is_input`] is only up to date after [`Self::finish`].
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// Adds a Boolean species.
    ///
    /// # Errors
    /// If the name is taken.
    pub fn add_variable(&mut self, name: &str) -> Result<VarId, BuildError> {
        self.add_species(name, 1)
    }

    /// Adds a species with levels `0..=max_level`, and returns its first variable.
    ///
    /// # Errors
    /// If the name is taken or `max_level` is 0.
    pub fn add_species(&mut self, name: &str, max_level: u32) -> Result<VarId, BuildError> {
        if max_level == 0 {
            return Err(BuildError::Level { name: name.to_owned(), level: 0 });
        }
        if self.find(name).is_some() {
            return Err(BuildError::DuplicateName(name.to_owned()));
        }
        let first = VarId::new(self.network.len());
        let species = self.network.species.len() as u32;
        let all = &mut self.network.species;
        all.push(Species {
            name: name.to_owned(),
            id: None,
            first,
            max_level,
            initial: None,
            input: true,
        });
        self.names.insert(Key::of(name), species as usize);

        let mut below = None;
        for level in 1..=max_level {
            let var = VarId::new(self.network.len());
            let expr = Expr::new(self.network.graph.push_var(var), false);
            // A free level may be on only if the one below is, which leaves one state per level.
            let rule = below.map_or(expr, |below| self.and(&[expr, below]));
            let name = (max_level > 1).then(|| format!("{name}>={level}"));
            self.network.variables.push(Variable { name, species, expr, rule });
            below = Some(expr);
        }
        Ok(first)
    }

    /// The first variable of the species called `name`.
    #[inline]
    pub fn find(&self, name: &str) -> Option<VarId> {
        let species = &self.network.species;
        let found = self.names.find(Key::of(name), |position| species[position].name == name);
        found.map(|position| species[position].first)
    }

    /// The expression that reads `var`.
    #[inline]
    pub fn expr(&self, var: VarId) -> Expr {
        self.network.expr(var)
    }

    /// The expression "the species of `var` has at least this level".
    pub fn at_least(&self, var: VarId, level: u32) -> Expr {
        let Some(below) = level.checked_sub(1) else { return Expr::TRUE };
        let bit = self.network.species_of(var).variables().nth(below as usize);
        bit.map_or(Expr::FALSE, |bit| self.expr(bit))
    }

    /// The conjunction of `operands`; true if there is none.
    pub fn and(&mut self, operands: &[Expr]) -> Expr {
        match operands {
            [] => return Expr::TRUE,
            [only] => return *only,
            _ => {}
        }
        let graph = &mut self.network.graph;
        let key = Key::of(operands);
        let matches = |position| graph.node(NodeId::new(position)) == Node::And(operands);
        let id = self.conjunctions.find(key, matches).map(NodeId::new).unwrap_or_else(|| {
            let id = graph.push_and(operands);
            self.conjunctions.insert(key, id.index());
            id
        });
        Expr::new(id, false)
    }

    /// The disjunction of `operands`; false if there is none.
    pub fn or(&mut self, operands: &[Expr]) -> Expr {
        let negated: Vec<Expr> = operands.iter().map(|&operand| !operand).collect();
        !self.and(&negated)
    }

    /// Exclusive or.
    pub fn xor(&mut self, left: Expr, right: Expr) -> Expr {
        let both = self.and(&[left, right]);
        let neither = self.and(&[!left, !right]);
        self.and(&[!both, !neither])
    }

    /// Sets or replaces the rule of `var`.
    ///
    /// In a multi-valued species, the rule of "level ≥ k + 1" must imply that of "level ≥ k" in
    /// every state, so that each fixed point spells a level.
    pub fn set_rule(&mut self, var: VarId, rule: Expr) {
        assert!(rule.node().index() < self.network.node_count(), "rule from another network");
        self.network.variables[var.index()].rule = rule;
    }

    /// Replaces the rules of the species of `var` by the constant `level`.
    ///
    /// # Errors
    /// If the species has no such level.
    pub fn set_constant(&mut self, var: VarId, level: u32) -> Result<(), BuildError> {
        for (below, bit) in (0..).zip(self.species_with_level(var, level)?.variables()) {
            self.set_rule(bit, Expr::constant(below < level));
        }
        Ok(())
    }

    /// Records the initial level of the species of `var`.
    ///
    /// # Errors
    /// If the species has no such level.
    pub fn set_initial(&mut self, var: VarId, level: u32) -> Result<(), BuildError> {
        self.species_with_level(var, level)?.initial = Some(level);
        Ok(())
    }

    /// Records the [`Species::id`] of the species of `var`. Where it is another's name too, the name
    /// wins.
    pub fn set_id(&mut self, var: VarId, id: &str) {
        let index = self.network.variables[var.index()].species as usize;
        self.network.species[index].id = Some(id.into());
    }

    /// Keeps only the fixed points that also meet `condition`.
    pub fn add_filter(&mut self, condition: Expr) {
        assert!(condition.node().index() < self.network.node_count(), "foreign condition");
        self.network.filter = match self.network.filter {
            Expr::TRUE => condition,
            earlier => self.and(&[earlier, condition]),
        };
    }

    /// The finished network.
    pub fn finish(mut self) -> Network {
        for index in 0..self.network.species.len() {
            let network = &self.network;
            let species = &network.species[index];
            let input = species.variables().all(|var| {
                let (rule, own) = (network.rule(var), network.expr(var));
                let below = || network.expr(VarId::new(var.index() - 1));
                rule == own
                    || var != species.first
                        && !rule.is_negated()
                        && network.node(rule.node()) == Node::And(&[own, below()])
            });
            self.network.species[index].input = input;
        }
        self.network
    }

    fn species_with_level(&mut self, var: VarId, level: u32) -> Result<&mut Species, BuildError> {
        let index = self.network.variables[var.index()].species as usize;
        let species = &mut self.network.species[index];
        if level > species.max_level {
            return Err(BuildError::Level { name: species.name.clone(), level });
        }
        Ok(species)
    }
}
