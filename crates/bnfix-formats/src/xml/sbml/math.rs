//! The MathML of a function term, evaluated from the last element up on one stack.

use bnfix_network::{Expr, NetworkBuilder, VarId};
use rustc_hash::FxHashMap;

use crate::error::{Fault, Parsed, shown};
use crate::model::check_room;
use crate::syntax::comparison::Comparison;
use crate::xml::document::{Element, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operand {
    Truth(Expr),
    Species(VarId),
    Number(i64),
    /// The id of an input, with its species and threshold. In a comparison it is the threshold, and
    /// as a condition "the species reaches it". A threshold that is not given is 1.
    Input(VarId, Option<u32>),
}

#[derive(Clone, Copy)]
enum Operator {
    And,
    Or,
    Xor,
    Not,
    Implies,
    Compare(Comparison),
}

/// The comparisons of two species so far. Each takes a step for every level, and one that is
/// repeated adds no operation, so no limit would bound the work of making it again.
pub(super) type Compared = FxHashMap<(Comparison, VarId, VarId), Expr>;

/// The condition of `term`, in which `meaning` says what an identifier stands for.
pub(super) fn condition<'a>(
    builder: &mut NetworkBuilder,
    compared: &mut Compared,
    term: Element<'_, 'a>,
    meaning: impl Fn(&Value<'a>) -> Parsed<'a, Operand>,
) -> Parsed<'a, Expr> {
    super::lists::only(term, &["math"])?;
    // An operator leaves `None`, so that every element leaves one entry.
    let mut stack: Vec<Option<Operand>> = Vec::new();
    for element in term.descendants_upwards() {
        let inside = stack.split_off(stack.len() - element.children().count());
        let value = match (element.name(), &inside[..]) {
            ("apply", [operands @ .., None]) if operands.iter().all(Option::is_some) => {
                let head = element.children().next().unwrap_or(element).name();
                let operands: Vec<_> = operands.iter().rev().flatten().copied().collect();
                Some(Operand::Truth(apply(builder, compared, head, &operands)?))
            }
            // Some exporters wrap a lone value.
            ("math" | "semantics" | "apply", &[Some(only)]) => Some(only),
            ("ci", []) => Some(meaning(&element.content()?)?),
            ("cn", []) => Some(number(element)?),
            (name @ ("true" | "false"), []) => Some(Operand::Truth(Expr::constant(name == "true"))),
            (name @ "apply", _) => {
                return Err(Fault::invalid(name, "expected an operator, then its operands"));
            }
            (name @ ("math" | "semantics"), _) => {
                return Err(Fault::invalid(name, "expected one condition"));
            }
            (name, []) => operator(name).map(|_| None)?,
            (name, _) => return Err(unsupported(name)),
        };
        stack.push(value);
    }
    match stack[..] {
        [Some(value)] => Ok(truth(builder, value)),
        _ => Err(Fault::invalid(term.name(), "a function term needs one `math` element")),
    }
}

/// Whether `term` has a formula with nothing in it.
pub(super) fn is_blank(term: Element<'_, '_>) -> bool {
    let is_wrapper = |element: Element<'_, '_>| {
        matches!(element.name(), "math" | "apply")
            && element.content().is_ok_and(|content| content.text.is_empty())
    };
    term.all("math").next().is_some() && term.descendants_upwards().all(is_wrapper)
}

fn number<'a>(element: Element<'_, 'a>) -> Parsed<'a, Operand> {
    let Value { at, text } = element.content()?;
    let decimal = element.get("base")?.is_none_or(|base| base.text == "10");
    let whole = text.parse::<f64>().ok().filter(|n| decimal && n.fract() == 0.0 && *n >= 0.0);
    let why = || format!("expected a level in decimal, found {}", shown(&text));
    whole.map(|n| Operand::Number(n as i64)).ok_or_else(|| Fault::invalid(at, why()))
}

fn operator(name: &str) -> Parsed<'_, Operator> {
    Ok(match name {
        "and" => Operator::And,
        "or" => Operator::Or,
        "xor" => Operator::Xor,
        "not" => Operator::Not,
        "implies" => Operator::Implies,
        "eq" => Operator::Compare(Comparison::Equal),
        "neq" => Operator::Compare(Comparison::Unequal),
        "lt" => Operator::Compare(Comparison::Below),
        "leq" => Operator::Compare(Comparison::AtMost),
        "gt" => Operator::Compare(Comparison::Above),
        "geq" => Operator::Compare(Comparison::AtLeast),
        _ => return Err(unsupported(name)),
    })
}

fn unsupported(name: &str) -> Fault<'_> {
    let why = format!(
        "{} is not read; use comparisons, `and`, `or`, `not`, `xor` and `implies`",
        shown(name)
    );
    Fault::unsupported(name, why)
}

fn apply<'a>(
    builder: &mut NetworkBuilder,
    compared: &mut Compared,
    name: &'a str,
    operands: &[Operand],
) -> Parsed<'a, Expr> {
    let truths: Vec<Expr> = operands.iter().map(|&operand| truth(builder, operand)).collect();
    check_room(builder, name, 3 * truths.len())?;
    Ok(match (operator(name)?, &truths[..]) {
        (Operator::And, _) => builder.and(&truths),
        (Operator::Or, _) => builder.or(&truths),
        (Operator::Xor, _) => {
            truths.iter().copied().reduce(|a, b| builder.xor(a, b)).unwrap_or(Expr::FALSE)
        }
        (Operator::Not, &[only]) => !only,
        (Operator::Implies, &[premise, conclusion]) => builder.or(&[!premise, conclusion]),
        (Operator::Compare(how), [_, _, more @ ..])
            if more.is_empty() || how != Comparison::Unequal =>
        {
            let links = operands.windows(2).map(|pair| {
                check_room(builder, name, 0)?;
                let pair = [comparand(name, pair[0], pair[1])?, comparand(name, pair[1], pair[0])?];
                let mut make = || compare(builder, how, pair[0], pair[1]);
                Ok(match pair {
                    [Operand::Species(left), Operand::Species(right)] => {
                        *compared.entry((how, left, right)).or_insert_with(make)
                    }
                    _ => make(),
                })
            });
            let links = links.collect::<Parsed<'a, Vec<_>>>()?;
            builder.and(&links)
        }
        _ => {
            return Err(Fault::invalid(
                name,
                format!("`{name}` cannot have {} operands", truths.len()),
            ));
        }
    })
}

fn truth(builder: &NetworkBuilder, operand: Operand) -> Expr {
    match operand {
        Operand::Input(species, threshold) => builder.at_least(species, threshold.unwrap_or(1)),
        _ => reaches(builder, operand, 1),
    }
}

/// What `operand` stands for when it is compared with `other`.
fn comparand(at: &str, operand: Operand, other: Operand) -> Parsed<'_, Operand> {
    match (operand, other) {
        // Its author may well have meant the species, and a constant would hide that.
        (Operand::Input(_, None), Operand::Number(_) | Operand::Input(..)) => {
            let why = "an input without a `thresholdLevel` is compared with a number; name its species instead";
            Err(Fault::invalid(at, why))
        }
        (Operand::Input(_, threshold), _) => Ok(Operand::Number(threshold.unwrap_or(1).into())),
        _ => Ok(operand),
    }
}

/// "`operand` is at least `level`", where true is 1.
fn reaches(builder: &NetworkBuilder, operand: Operand, level: i64) -> Expr {
    match operand {
        Operand::Number(number) => Expr::constant(number >= level),
        Operand::Input(_, threshold) => Expr::constant(i64::from(threshold.unwrap_or(1)) >= level),
        Operand::Species(var) => builder.at_least(var, level.clamp(0, u32::MAX.into()) as u32),
        Operand::Truth(truth) if level == 1 => truth,
        Operand::Truth(_) => Expr::constant(level < 1),
    }
}

fn compare(builder: &mut NetworkBuilder, how: Comparison, left: Operand, right: Operand) -> Expr {
    let mut at_least = |left, right| match (left, right) {
        (_, Operand::Number(level)) => reaches(builder, left, level),
        (Operand::Number(level), _) => !reaches(builder, right, level.saturating_add(1)),
        _ => {
            let steps = (1..).map(|k| [!reaches(builder, right, k), reaches(builder, left, k)]);
            let steps: Vec<_> = steps.take_while(|step| step[0] != Expr::TRUE).collect();
            let steps: Vec<_> = steps.iter().map(|step| builder.or(step)).collect();
            builder.and(&steps)
        }
    };
    let (at_least, at_most) = (at_least(left, right), at_least(right, left));
    how.of_bounds(builder, at_least, at_most)
}
