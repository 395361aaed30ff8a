//! From rates to rules. A node that is off stays so if its `rate_up` is 0, and one that is on if
//! its `rate_down` is.

use std::cmp::Ordering;

use bnfix_network::{Expr, NetworkBuilder};
use rustc_hash::{FxHashMap, FxHashSet};

use super::bnd::Node;
use super::expression::{Binary, Step, Unary};
use crate::Note;
use crate::arithmetic::{Arithmetic, Number};
use crate::decide::Decider;
use crate::error::{Fault, Parsed, shown};
use crate::logic::{self, all, any};

const KNOWN_ATTRIBUTES: [&str; 3] = ["logic", "rate_up", "rate_down"];

pub(super) fn define<'a>(
    builder: &mut NetworkBuilder,
    nodes: &[Node<'a>],
    parameters: &FxHashMap<String, f64>,
    notes: &mut Vec<Note>,
) -> Parsed<'a, ()> {
    let mut rates =
        Rates { parameters, arithmetic: Arithmetic::new(), decider: Decider::default() };
    let mut miscased = Vec::new();
    for node in nodes {
        let rule = rates.rule(builder, node)?;
        logic::define(builder, &mut rates.decider, node.var, [rule]);
        for &name in node.attributes.keys() {
            if KNOWN_ATTRIBUTES.iter().any(|&own| own != name && own.eq_ignore_ascii_case(name)) {
                miscased.push(format!("{} of {}", shown(name), shown(node.name)));
            }
        }
    }
    let what = "neither a rate nor the logic, since MaBoSS knows those only in lower case";
    notes.extend(Note::listing(what, miscased));
    Ok(())
}

/// A double in its total order, so that NaN has a place too.
#[derive(Clone, Copy)]
struct Real(f64);

impl Ord for Real {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Real {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Real {}

/// A sum of n rates has up to 2ⁿ values, but mostly it only matters whether it is 0. So a node is
/// first tried with rough sums, of which only the sign is right.
#[derive(Clone, Copy)]
struct Value {
    number: Number,
    rough: bool,
}

type Values<'a> = FxHashMap<&'a str, Value>;

struct Rates<'p, 'a> {
    parameters: &'p FxHashMap<String, f64>,
    arithmetic: Arithmetic<'a, Real>,
    decider: Decider,
}

impl<'a> Rates<'_, 'a> {
    fn rule(&mut self, builder: &mut NetworkBuilder, node: &Node<'a>) -> Parsed<'a, Expr> {
        let order = in_order_of_use(node)?;
        let values = match self.attributes(builder, node, &order, true)? {
            Some(values) => values,
            None => self.attributes(builder, node, &order, false)?.expect("nothing is rough"),
        };
        let up = self.moves(builder, node, &values, false)?;
        let down = self.moves(builder, node, &values, true)?;
        if up == !down {
            return Ok(up);
        }
        let on = builder.expr(node.var);
        let stays = if up == Expr::TRUE { !down } else { all(builder, [on, !down]) };
        let rises = if down == Expr::FALSE { up } else { all(builder, [!on, up]) };
        Ok(any(builder, [stays, rises]))
    }

    /// The condition that the node, when it is `on` or else when it is off, has a rate to leave.
    fn moves(
        &mut self,
        builder: &mut NetworkBuilder,
        node: &Node<'a>,
        values: &Values<'a>,
        on: bool,
    ) -> Parsed<'a, Expr> {
        const POSITIVE: Real = Real(1.0);
        const INVALID: Real = Real(2.0);
        let name = if on { "rate_down" } else { "rate_up" };
        let kind = match (values.get(name), values.get("logic")) {
            (Some(rate), _) => self.arithmetic.map(rate.number, |Real(rate)| {
                if rate >= 0.0 { Real(f64::from(rate > 0.0)) } else { INVALID }
            })?,
            (None, Some(logic)) => self
                .arithmetic
                .map(logic.number, |Real(logic)| Real(f64::from((logic != 0.0) != on)))?,
            (None, None) => return Ok(Expr::FALSE),
        };
        let reached = self.arithmetic.reaches(builder, kind, &[POSITIVE, INVALID])?;
        let asked = builder.expr(node.var).negate_if(!on);
        let invalid = all(builder, [asked, reached[1]]);
        let can = match self.decider.ever_holds(builder.network(), invalid) {
            Some(false) => return Ok(reached[0]),
            Some(true) => "can be",
            None => "is too large to tell if it can be",
        };
        let at = node.attributes.get_key_value(name).map_or(node.name, |(&at, _)| at);
        let why = format!("the `{name}` of {} {can} negative or not a number", shown(node.name));
        Err(Fault::invalid(at, why))
    }

    /// The value of each attribute; none if one needs the size of a `rough` sum.
    fn attributes(
        &mut self,
        builder: &NetworkBuilder,
        node: &Node<'a>,
        order: &[&'a str],
        rough: bool,
    ) -> Parsed<'a, Option<Values<'a>>> {
        self.arithmetic.start(node.name);
        let (mut values, mut stack) = (Values::default(), Vec::new());
        for &name in order {
            for &step in &node.attributes[name] {
                match self.step(builder, step, &mut stack, &values, rough)? {
                    Some(value) => stack.push(value),
                    None => return Ok(None),
                }
            }
            values.extend(stack.pop().map(|value| (name, value)));
        }
        Ok(Some(values))
    }

    fn step(
        &mut self,
        builder: &NetworkBuilder,
        step: Step<'a>,
        stack: &mut Vec<Value>,
        attributes: &Values<'a>,
        rough: bool,
    ) -> Parsed<'a, Option<Value>> {
        let mut pop = || stack.pop().expect("operands precede their operator");
        let exact = |number| Value { number, rough: false };
        Ok(Some(match step {
            Step::Number(value) => exact(self.arithmetic.constant(Real(value))),
            Step::Attribute(name) => attributes[name],
            Step::Node(name) => {
                let why = || format!("there is no node {}", shown(name));
                let var = builder.find(name).ok_or_else(|| Fault::invalid(name, why()))?;
                exact(self.arithmetic.level(var, vec![Real(0.0), Real(1.0)]))
            }
            Step::Parameter(name) => {
                let why = || {
                    format!(
                        "{} has no value; set it in the `.cfg` of the same stem, or name one with `--cfg`",
                        shown(&format!("${name}"))
                    )
                };
                let value = self.parameters.get(name).ok_or_else(|| Fault::invalid(name, why()))?;
                exact(self.arithmetic.constant(Real(*value)))
            }
            Step::Unary(unary) => {
                let operand = pop();
                if operand.rough && unary != Unary::Not {
                    return Ok(None);
                }
                exact(self.arithmetic.map(operand.number, |value| Real(unary.apply(value.0)))?)
            }
            Step::Binary(binary) => {
                let (right, left) = (pop(), pop());
                return self.binary(binary, left, right, rough);
            }
            Step::Choice => {
                let (no, yes, condition) = (pop(), pop(), pop().number);
                let holds =
                    self.arithmetic.map(condition, |value| Real(f64::from(value.0 != 0.0)))?;
                match *self.arithmetic.values(holds) {
                    [Real(0.0)] => no,
                    [_] => yes,
                    _ => Value {
                        number: self.arithmetic.choose(holds, yes.number, no.number)?,
                        rough: yes.rough || no.rough,
                    },
                }
            }
        }))
    }

    fn binary(
        &mut self,
        binary: Binary,
        left: Value,
        right: Value,
        rough_sums: bool,
    ) -> Parsed<'a, Option<Value>> {
        // Within these bounds, a product or a quotient is neither rounded to 0 nor infinite.
        let moderate = |&Real(value): &Real| value == 0.0 || (1e-30..1e30).contains(&value);
        let [lefts, rights] = [left, right].map(|value| self.arithmetic.values(value.number));
        let tame = lefts.iter().chain(rights).all(moderate);
        let (binary, rough) = match binary {
            Binary::Add if rough_sums && tame && lefts.len().min(rights.len()) > 1 => {
                (Binary::Or, true)
            }
            Binary::And | Binary::Or | Binary::Xor => (binary, false),
            _ if !left.rough && !right.rough => (binary, false),
            Binary::Add | Binary::Multiply if tame => (binary, true),
            Binary::Divide if tame && rights[0].0 > 0.0 => (binary, true),
            _ => return Ok(None),
        };
        let apply = |left: Real, right: Real| Real(binary.apply(left.0, right.0));
        Ok(Some(Value {
            number: self.arithmetic.combine(left.number, right.number, apply)?,
            rough,
        }))
    }
}

/// The attributes of `node`, each after those that it reads.
fn in_order_of_use<'a>(node: &Node<'a>) -> Parsed<'a, Vec<&'a str>> {
    let (mut order, mut begun, mut done) = (Vec::new(), FxHashSet::default(), FxHashSet::default());
    for (&root, steps) in &node.attributes {
        let mut path = Vec::from_iter(begun.insert(root).then(|| (root, steps.iter())));
        while let Some((name, steps)) = path.last_mut() {
            match steps.next() {
                Some(&Step::Attribute(read)) if !done.contains(read) => {
                    let fault = |what| {
                        let attribute = shown(&format!("@{read}"));
                        Fault::invalid(read, format!("{attribute} of {} {what}", shown(node.name)))
                    };
                    let steps = node.attributes.get(read).ok_or_else(|| fault("is not defined"))?;
                    if !begun.insert(read) {
                        return Err(fault("depends on itself"));
                    }
                    path.push((read, steps.iter()));
                }
                Some(_) => {}
                None => {
                    done.insert(*name);
                    order.push(*name);
                    path.pop();
                }
            }
        }
    }
    Ok(order)
}
