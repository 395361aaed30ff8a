//! Unknown functions. Each is a table of free inputs, one for each state of its arguments.

use bnfix_network::{Expr, NetworkBuilder};
use rustc_hash::FxHashMap;

use crate::error::{Fault, Parsed, shown};
use crate::model::{add_species, check_room};
use crate::{limits, logic};

/// What a call such as `f(a, b)` means.
#[derive(Default)]
pub(crate) enum Unknowns<'a> {
    /// One of BoolNet's functions.
    #[default]
    Refused,
    /// The same, but the user can be told how to have any other read.
    Offered,
    /// An unknown function, whatever its name. These are the tables so far.
    Read(FxHashMap<&'a str, Vec<Expr>>),
}

/// What the user can do about an unknown function in an `.aeon` file.
pub(crate) const OFFER: &str = "or pass --unknown to ask about all its instances";

impl<'a> Unknowns<'a> {
    /// The value of the function `name` at `arguments`.
    pub(super) fn call(
        &mut self,
        builder: &mut NetworkBuilder,
        name: &'a str,
        arguments: &[Expr],
    ) -> Parsed<'a, Expr> {
        let Self::Read(tables) = self else {
            unreachable!("only then is a call an unknown function")
        };
        if !tables.contains_key(name) {
            tables.insert(name, new_table(builder, name, name, arguments.len())?);
        }
        let known = tables[name].len().ilog2() as usize;
        if known != arguments.len() {
            let why = format!(
                "{} has {} arguments here, but {known} elsewhere",
                shown(name),
                arguments.len()
            );
            return Err(Fault::invalid(name, why));
        }
        look_up(builder, name, &tables[name], arguments)
    }

    /// Refuses a function that has the name of a variable or of an unknown constant.
    pub(crate) fn check_names(&self, builder: &NetworkBuilder) -> Parsed<'a, ()> {
        let Self::Read(tables) = self else { return Ok(()) };
        let clashes = tables.keys().filter(|name| builder.find(name).is_some());
        clashes.min_by_key(|name| name.as_ptr()).map_or(Ok(()), |name| {
            Err(Fault::invalid(
                *name,
                format!("{} is called here, but elsewhere it is a plain name", shown(name)),
            ))
        })
    }
}

/// The entries of a new function, which are named as in `f(01)`. No name in a file can be.
pub(crate) fn new_table<'a>(
    builder: &mut NetworkBuilder,
    at: &'a str,
    name: &str,
    arity: usize,
) -> Parsed<'a, Vec<Expr>> {
    if arity > limits::UNKNOWN_ARGUMENTS {
        let what = "arguments of an unknown function";
        return Err(Fault::limit(at, limits::UNKNOWN_ARGUMENTS, what));
    }
    let entry = |row: usize| {
        let bits: String =
            (0..arity).map(|bit| if row >> bit & 1 == 1 { '1' } else { '0' }).collect();
        add_species(builder, at, &format!("{name}({bits})"), 1).map(|var| builder.expr(var))
    };
    (0..1 << arity).map(entry).collect()
}

/// The entry of `table` that `arguments` pick, the first being the lowest bit of its position.
pub(crate) fn look_up<'a>(
    builder: &mut NetworkBuilder,
    at: &'a str,
    table: &[Expr],
    arguments: &[Expr],
) -> Parsed<'a, Expr> {
    check_room(builder, at, 3 * table.len())?;
    let mut rows = table.to_vec();
    for &argument in arguments {
        let pick = |&[off, on]: &[Expr; 2]| {
            let cases =
                [logic::all(builder, [!argument, off]), logic::all(builder, [argument, on])];
            logic::any(builder, cases)
        };
        rows = rows.as_chunks().0.iter().map(pick).collect();
    }
    Ok(rows[0])
}
