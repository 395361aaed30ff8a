//! From the target of each variable to its rules.
//!
//! A variable with the range a to b is a species with the levels 0 to b, so results show BMA's own
//! levels. Its rules keep it from falling below a.

use std::borrow::Cow;

use bnfix_network::{Expr, NetworkBuilder, Sign, VarId};
use rustc_hash::FxHashMap;

use super::draft::{Field, Relationship, Variable};
use super::formula::{self, Step};
use super::rational::{Exact, Operation, Value};
use crate::arithmetic::{Arithmetic, Number};
use crate::decide::Decider;
use crate::error::{Fault, Parsed, offset_in, shown};
use crate::labels::unique_names;
use crate::logic::{self, all};
use crate::model::add_species;
use crate::{DeclaredArc, Format, Model, Note};

pub(crate) fn build<'a>(
    at: &'a str,
    variables: &[Variable<'a>],
    relationships: &[Relationship<'a>],
) -> Parsed<'a, Model> {
    if variables.is_empty() {
        return Err(Fault::invalid(at, "this model of BMA has no variable"));
    }
    let mut notes = Vec::new();
    let labels: Vec<_> = variables.iter().map(|own| (own.id, own.name.as_str())).collect();
    let names = unique_names(&labels, &mut notes);
    let mut targets = Targets::new(variables, &names)?;
    let (mut incoming, mut declared) = (vec![Vec::new(); variables.len()], Vec::new());
    for Relationship { from, to, sign } in relationships {
        let (from, to) = (targets.with_id(from)?, targets.with_id(to)?);
        incoming[to].push((from, *sign));
        let (source, target) = (targets.vars[from], targets.vars[to]);
        declared.push(DeclaredArc { source, target, sign: Some(*sign), optional: true });
    }
    for (index, incoming) in incoming.iter().enumerate() {
        targets.define(index, incoming)?;
    }
    let Targets { builder, unactivated, guessed, shifted, .. } = targets;
    for (what, mut found) in [
        ("without a formula or an activator, so at the lowest level as in BMA", unactivated),
        ("the formula has a name that several variables share, taken in the file's order", guessed),
        ("a regulator's range does not start at 0, which BMA's solver rescales otherwise", shifted),
    ] {
        found.dedup();
        notes.extend(Note::listing(what, found.into_iter().map(|index| shown(&names[index]))));
    }
    Ok(Model { network: builder.finish(), format: Format::Bma, notes, declared })
}

/// Variables are given by their index in the file.
struct Targets<'v, 'a> {
    variables: &'v [Variable<'a>],
    vars: Vec<VarId>,
    by_id: FxHashMap<i64, usize>,
    by_name: FxHashMap<&'v str, Vec<usize>>,
    builder: NetworkBuilder,
    arithmetic: Arithmetic<'a, Value>,
    decider: Decider,
    /// That the variables which the target in hand reads are within their ranges.
    in_range: Vec<Expr>,
    unactivated: Vec<usize>,
    guessed: Vec<usize>,
    shifted: Vec<usize>,
}

impl<'v, 'a> Targets<'v, 'a> {
    fn new(variables: &'v [Variable<'a>], names: &[String]) -> Parsed<'a, Self> {
        let (mut builder, mut vars, mut by_id) =
            (NetworkBuilder::new(), Vec::new(), FxHashMap::default());
        for (index, (variable, name)) in variables.iter().zip(names).enumerate() {
            if by_id.insert(variable.id, index).is_some() {
                let why = format!("two variables have the id {}", variable.id);
                return Err(Fault::invalid(variable.at, why));
            }
            vars.push(add_species(&mut builder, variable.at, name, variable.high.max(1))?);
        }
        Ok(Self {
            variables,
            vars,
            by_id,
            by_name: by_name(variables, 0..variables.len()),
            builder,
            arithmetic: Arithmetic::new(),
            decider: Decider::default(),
            in_range: Vec::new(),
            unactivated: Vec::new(),
            guessed: Vec::new(),
            shifted: Vec::new(),
        })
    }

    fn with_id(&self, id: &Field<'a>) -> Parsed<'a, usize> {
        let unknown =
            || Fault::invalid(id.at, format!("no variable has the id {}", shown(&id.text)));
        self.by_id.get(&id.whole()?).copied().ok_or_else(unknown)
    }

    fn define(&mut self, index: usize, incoming: &[(usize, Sign)]) -> Parsed<'a, ()> {
        let Variable { at, low, high, ref formula, .. } = self.variables[index];
        let at = formula.as_ref().map_or(at, |formula| formula.at);
        self.arithmetic.start(at);
        self.in_range.clear();
        let target = match formula {
            _ if low == high => self.arithmetic.constant(Value::whole(low)),
            Some(formula) => self.formula(index, formula, incoming)?,
            None => self.default(index, incoming)?,
        };
        // Halves are rounded up, so level k is reached from k − 1/2 on.
        let levels =
            (low + 1..=high).map(|level| Value::new(Exact::new(2 * i128::from(level) - 1, 2)));
        let bounds: Vec<_> =
            [Value::DivisionByZero, Value::TooLarge].into_iter().chain(levels).collect();
        let reached = self.arithmetic.reaches(&mut self.builder, target, &bounds)?;
        for (&failure, what) in reached.iter().zip(["divide by zero", "reach a number past 2^62"]) {
            let fails = all(&mut self.builder, self.in_range.iter().copied().chain([failure]));
            let why = match self.decider.ever_holds(self.builder.network(), fails) {
                Some(false) => continue,
                Some(true) => format!("this formula can {what}"),
                None => format!("this formula is too large to tell if it can {what}"),
            };
            return Err(Fault::invalid(at, why));
        }
        let (mut rules, mut below) = (vec![Expr::TRUE; low as usize], Expr::TRUE);
        for &condition in &reached[2..] {
            // Each rule must imply the one below, even in a state that spells no level.
            below = all(&mut self.builder, [below, condition]);
            rules.push(below);
        }
        rules.extend((high == 0).then_some(Expr::FALSE));
        logic::define(&mut self.builder, &mut self.decider, self.vars[index], rules);
        Ok(())
    }

    /// The mean of the activators minus that of the inhibitors.
    fn default(&mut self, index: usize, incoming: &[(usize, Sign)]) -> Parsed<'a, Number> {
        let Some(activators) = self.mean(index, incoming, Sign::Positive)? else {
            self.unactivated.push(index);
            return Ok(self.arithmetic.constant(Value::whole(0)));
        };
        match self.mean(index, incoming, Sign::Negative)? {
            Some(inhibitors) => self.apply(Operation::Subtract, activators, inhibitors),
            None => Ok(activators),
        }
    }

    fn mean(
        &mut self,
        index: usize,
        incoming: &[(usize, Sign)],
        sign: Sign,
    ) -> Parsed<'a, Option<Number>> {
        let (mut sum, mut count) = (None, 0);
        for &(source, _) in incoming.iter().filter(|&&(_, own)| own == sign) {
            let level = self.level(source, index)?;
            sum = Some(sum.map_or(Ok(level), |sum| self.apply(Operation::Add, sum, level))?);
            count += 1;
        }
        sum.map(|sum| self.arithmetic.map(sum, |value| value.map(|sum| sum / count))).transpose()
    }

    fn formula(
        &mut self,
        index: usize,
        formula: &Field<'a>,
        incoming: &[(usize, Sign)],
    ) -> Parsed<'a, Number> {
        // A formula with escapes is a copy, so errors can only point at its start.
        let place = |part: Option<&str>| match formula.text {
            Cow::Borrowed(text) => part.and_then(|part| Some(&text[offset_in(text, part)?..])),
            Cow::Owned(_) => None,
        };
        let located = |fault: Fault<'_>| Fault {
            at: place(fault.at).or(Some(formula.at)),
            cause: fault.cause,
        };
        let mut regulators: Vec<usize> = incoming.iter().map(|&(source, _)| source).collect();
        regulators.sort_unstable();
        regulators.dedup();
        let regulators = by_name(self.variables, regulators);
        let (mut stack, mut mentions) = (Vec::new(), FxHashMap::<&str, usize>::default());
        for step in formula::parse(&formula.text).map_err(located)? {
            let mut pop = || stack.pop().expect("operands precede their operator");
            let number = match step {
                Step::Number(value) => self.arithmetic.constant(value),
                Step::Unary(function) => self.arithmetic.map(pop(), |value| value.map(function))?,
                Step::Binary(operation) => {
                    let (right, left) = (pop(), pop());
                    self.apply(operation, left, right)?
                }
                Step::Variable(word) => {
                    let earlier = *mentions.entry(word).and_modify(|seen| *seen += 1).or_default();
                    let matches = match word.parse() {
                        Ok(id) => self.by_id.get(&id).map(std::slice::from_ref),
                        Err(_) => {
                            regulators.get(word).or(self.by_name.get(word)).map(Vec::as_slice)
                        }
                    };
                    let why = || format!("there is no variable {}", shown(word));
                    let matches = matches.ok_or_else(|| located(Fault::invalid(word, why())))?;
                    self.guessed.extend((matches.len() > 1).then_some(index));
                    self.level(matches[earlier.min(matches.len() - 1)], index)?
                }
            };
            stack.push(number);
        }
        Ok(stack[0])
    }

    /// The level of `source`, rescaled from its range to that of `target`. Only a mutation can put
    /// it out of its range.
    fn level(&mut self, source: usize, target: usize) -> Parsed<'a, Number> {
        let (from, to, var) = (&self.variables[source], &self.variables[target], self.vars[source]);
        self.in_range.push(self.builder.at_least(var, from.low));
        self.in_range.push(!self.builder.at_least(var, from.high + 1));
        let level = self.arithmetic.level(var, (0..=from.high.max(1)).map(Value::whole).collect());
        let [from_width, to_width] = [from, to].map(|own| i128::from(own.high - own.low));
        self.shifted
            .extend((from.low != 0 && ![0, to_width].contains(&from_width)).then_some(target));
        let [from_low, to_low] = [from, to].map(|own| Exact::from_integer(own.low.into()));
        let rescale = |level: Exact| match from_width {
            0 => level,
            _ => (level.max(from_low) - from_low) * to_width / from_width + to_low,
        };
        self.arithmetic.map(level, |value| value.map(rescale))
    }

    fn apply(&mut self, operation: Operation, left: Number, right: Number) -> Parsed<'a, Number> {
        self.arithmetic.combine(left, right, |left, right| operation.apply(left, right))
    }
}

fn by_name<'v>(
    variables: &'v [Variable<'_>],
    among: impl IntoIterator<Item = usize>,
) -> FxHashMap<&'v str, Vec<usize>> {
    let mut named = FxHashMap::<_, Vec<_>>::default();
    for index in among.into_iter().filter(|&index| !variables[index].name.is_empty()) {
        named.entry(variables[index].name.as_str()).or_default().push(index);
    }
    named
}
