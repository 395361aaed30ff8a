//! An `.aeon` file with unknown functions, as a network whose fixed points are the pairs of an instance
//! and one of its fixed points.
//!
//! As in AEON, a regulation never restricts an unknown *constant*, which most often stands for an input.
//! An effect must exist for some value of it, and a sign must hold for every value. So the conditions
//! range over the constants just as over the variables, and are left with the entries of functions.

use std::collections::BTreeMap;

use bnfix_network::{Cones, Expr, Network, NetworkBuilder, Node, Sign, VarId};

use super::aeon;
use super::rows::Row;
use super::rules::Rules;
use crate::error::{Fault, Parsed, line_of};
use crate::model::check_room;
use crate::syntax::tables::{Unknowns, look_up, new_table};
use crate::{DeclaredArc, Format, Note, limits, logic};

/// A model with unknown functions.
#[derive(Clone, Debug)]
pub struct PartialNetwork {
    /// The model's variables, and then a free input for each entry of each unknown function.
    pub network: Network,
    /// How many variables the model has.
    pub variables: usize,
    /// The variables with neither rule nor regulator, whose rule is an unknown constant.
    pub constants: Vec<VarId>,
    /// The declared regulations, in the order of the file. The network's filter lacks their conditions.
    pub regulations: Vec<Regulation>,
    /// What the user should know about the reading.
    pub notes: Vec<Note>,
}

/// A declared regulation.
#[derive(Clone, Debug)]
pub struct Regulation {
    /// What it says.
    pub arc: DeclaredArc,
    /// Its line in the file, and its text.
    pub place: (usize, String),
    /// For which entries it holds. `None` if the rule of its target calls no unknown function.
    pub condition: Option<Expr>,
}

pub(super) fn read<'a>(text: &'a str, rows: &[Row<'a>]) -> Parsed<'a, PartialNetwork> {
    let (mut rules, mut lines, mut variables) = (Rules::new(text, Format::Aeon), Vec::new(), 0);
    *rules.parser.unknowns() = Unknowns::Read(Default::default());
    aeon::read_with(&mut rules, rows, |rules, line, _, _| {
        lines.push(line);
        variables = rules.builder.network().len();
        Ok(())
    })?;
    let (variables, ruled) = (variables.max(rules.ruled()), rules.ruled());
    if variables == 0 {
        return Err(Fault::invalid(None, "there is no regulation and no rule"));
    }
    rules.parser.unknowns().check_names(&rules.builder)?;
    let Rules { mut builder, declared, mut notes, .. } = rules;
    let plain: Vec<String> = builder
        .network()
        .variables()
        .skip(variables)
        .filter(|&var| !is_entry(builder.network(), var))
        .map(|var| format!("`{}`", builder.network().name(var)))
        .collect();
    notes.extend(Note::listing("in a rule but in no regulation, and so unknown constants", plain));

    let mut regulators = BTreeMap::<VarId, Vec<usize>>::new();
    (0..declared.len()).for_each(|at| regulators.entry(declared[at].target).or_default().push(at));
    let mut constants = Vec::new();
    for var in (ruled..variables).map(VarId::new) {
        let own = regulators.get(&var).map_or(&[][..], Vec::as_slice);
        let mut arguments: Vec<Expr> =
            own.iter().map(|&at| builder.expr(declared[at].source)).collect();
        arguments.sort_unstable();
        arguments.dedup();
        let (at, name) = (
            own.last().map_or(&text[..0], |&at| lines[at]),
            format!("${}", builder.network().name(var)),
        );
        let table = new_table(&mut builder, at, &name, arguments.len())?;
        let rule = look_up(&mut builder, at, &table, &arguments)?;
        builder.set_rule(var, rule);
        constants.extend(own.is_empty().then_some(var));
    }

    let rules = builder.network().clone();
    let (mut cones, mut conditions) = (Cones::new(&rules), vec![None; declared.len()]);
    for (&target, own) in &regulators {
        let mut read = cones.variables(rules.rule(target));
        if !read.iter().any(|&var| is_entry(&rules, var)) {
            continue;
        }
        read.retain(|&var| !is_entry(&rules, var));
        let (line, most) = (lines[own[0]], limits::UNKNOWN_RULE_VARIABLES);
        if read.iter().filter(|var| var.index() < variables).count() > most {
            return Err(Fault::limit(line, most, "variables in a rule with an unknown function"));
        }
        let rows = rows_of(&mut builder, line, (&rules, &mut cones), target, &read)?;
        for &at in own {
            conditions[at] = Some(condition(&mut builder, &rows, &read, declared[at]));
        }
    }
    let (mut line, mut rest) = (1, text);
    let regulation = |((arc, row), condition): ((DeclaredArc, &'a str), _)| {
        line += line_of(rest, row) - 1;
        rest = &rest[row.as_ptr().addr() - rest.as_ptr().addr()..];
        Regulation { arc, place: (line, row.to_owned()), condition }
    };
    let regulations = declared.into_iter().zip(lines).zip(conditions).map(regulation).collect();
    Ok(PartialNetwork { network: builder.finish(), variables, constants, regulations, notes })
}

/// Whether `var` is an entry of the table of a function, and no variable or unknown constant.
fn is_entry(network: &Network, var: VarId) -> bool {
    network.name(var).ends_with(')')
}

/// The rule of `target` in each state of the variables and constants `read`, the first being the lowest bit.
fn rows_of<'a>(
    builder: &mut NetworkBuilder,
    at: &'a str,
    (rules, cones): (&Network, &mut Cones<'_>),
    target: VarId,
    read: &[VarId],
) -> Parsed<'a, Vec<Expr>> {
    let (rule, nodes) = (rules.rule(target), cones.nodes([rules.rule(target)]));
    check_room(builder, at, nodes.len().saturating_mul(2usize.saturating_pow(read.len() as u32)))?;
    let value = |values: &[Expr], of: Expr| {
        values[nodes.partition_point(|&node| node < of.node())].negate_if(of.is_negated())
    };
    let row = |state: usize| {
        let mut values = Vec::with_capacity(nodes.len());
        for &node in nodes {
            values.push(match rules.node(node) {
                Node::And(operands) => {
                    logic::all(builder, operands.iter().map(|&operand| value(&values, operand)))
                }
                Node::Var(var) if let Ok(bit) = read.binary_search(&var) => {
                    Expr::constant(state >> bit & 1 == 1)
                }
                _ => Expr::new(node, false),
            });
        }
        value(&values, rule)
    };
    Ok((0..1 << read.len()).map(row).collect())
}

/// That the function with these `rows` has the sign that `arc` states, and an effect unless that is optional.
fn condition(
    builder: &mut NetworkBuilder,
    rows: &[Expr],
    read: &[VarId],
    arc: DeclaredArc,
) -> Expr {
    let Ok(bit) = read.binary_search(&arc.source) else { return Expr::constant(arc.optional) };
    let off = (0..rows.len()).filter(|state| state >> bit & 1 == 0);
    let mut pairs: Vec<[Expr; 2]> =
        off.map(|state| [rows[state], rows[state | 1 << bit]]).collect();
    pairs.sort_unstable();
    pairs.dedup();
    let mut somewhere = |rises: bool| {
        let change = |&[off, on]: &[Expr; 2]| {
            logic::all(builder, [off.negate_if(rises), on.negate_if(!rises)])
        };
        let changes: Vec<Expr> = pairs.iter().map(change).collect();
        logic::any(builder, changes)
    };
    let (rises, falls) = (somewhere(true), somewhere(false));
    let (allowed, effect) = match arc.sign {
        Some(Sign::Positive) => (!falls, rises),
        Some(Sign::Negative) => (!rises, falls),
        None => (Expr::TRUE, logic::any(builder, [rises, falls])),
    };
    logic::all(builder, [allowed, if arc.optional { Expr::TRUE } else { effect }])
}
