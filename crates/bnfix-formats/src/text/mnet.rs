//! bioLQM's `A:2 <- condition`, and with it mpbn's `A <- rule`.

use bnfix_network::{Expr, NetworkBuilder, VarId};
use rustc_hash::FxHashMap;

use super::names::is_name_char;
use super::rows::Row;
use super::rules::{Rules, add_input};
use super::title;
use super::wide::WideNames;
use crate::Note;
use crate::decide::Decider;
use crate::error::{Fault, Parsed, shown};
use crate::logic::{self, all, any};
use crate::model::check_room;
use crate::syntax::{Cursor, Parser, Scope};

struct Assignment<'a> {
    name: &'a str,
    level: u32,
    condition: &'a str,
}

pub(super) fn is_assignment(row: Row<'_>) -> bool {
    split(row).is_some()
}

fn split(row: Row<'_>) -> Option<Assignment<'_>> {
    let (target, condition) = row.text.split_once("<-")?;
    let (name, level) = target.split_once(':').unwrap_or((target, "1"));
    let (name, level) = (name.trim_ascii(), digit(level.trim_ascii())?);
    (!name.is_empty() && name.chars().all(is_name_char)).then_some(Assignment {
        name,
        level,
        condition,
    })
}

fn digit(word: &str) -> Option<u32> {
    word.parse().ok().filter(|_| word.len() == 1)
}

pub(super) fn read<'a>(rules: &mut Rules<'a>, rows: &[Row<'a>]) -> Parsed<'a, ()> {
    let (title, body) = rows.split_at(title::prose_rows(rows, |row| row.text.contains("<-")));
    let (mut targets, mut indices) = (Vec::<Vec<Assignment<'a>>>::new(), FxHashMap::default());
    for &row in body {
        let why =
            "expected `name <- condition` or `name:2 <- condition`, with a level of one digit";
        let assignment = split(row).ok_or_else(|| Fault::invalid(row.text, why))?;
        let index = *indices.entry(assignment.name).or_insert(targets.len());
        targets.resize_with(targets.len().max(index + 1), Vec::new);
        targets[index].push(assignment);
    }
    let mut vars = Vec::new();
    for lines in &targets {
        let highest = lines.iter().fold(1, |highest, line| line.level.max(highest));
        vars.push((rules.declare_levels(lines[0].name, highest)?, highest));
    }
    let (mut parser, mut decider) = (Parser::default(), Decider::default());
    let builder = &mut rules.builder;
    for (lines, (var, highest)) in targets.iter().zip(vars) {
        // By level from 1: the last line so far that holds gives at least this level.
        let mut reached = vec![Expr::FALSE; highest as usize];
        for line in lines {
            let holds = parser.parse(builder, &mut Assigned, line.condition)?;
            check_room(builder, line.name, reached.len())?;
            for (level, reached) in (1..).zip(&mut reached) {
                *reached = match line.level >= level {
                    true => any(builder, [*reached, holds]),
                    false => all(builder, [*reached, !holds]),
                };
            }
        }
        logic::define(builder, &mut decider, var, reached);
    }
    let falling = targets.iter().filter(|lines| !lines.is_sorted_by_key(|line| line.level));
    let what = "a lower level follows a higher one, and wins where both hold, as in bioLQM";
    rules.notes.extend(Note::listing(what, falling.map(|lines| shown(lines[0].name))));
    title::skip(rules, title)
}

/// The scope in which a name without a line is a Boolean input, as in mpbn.
struct Assigned;

impl<'a> Scope<'a> for Assigned {
    fn known(
        &mut self,
        builder: &mut NetworkBuilder,
        name: &'a str,
        rest: &mut Cursor<'a>,
    ) -> Parsed<'a, Option<Expr>> {
        if let Some(digit) = digit(name) {
            return Ok(Some(Expr::constant(digit != 0)));
        } else if let Some(var) = builder.find(name) {
            return threshold(builder, var, rest).map(Some);
        } else if rest.eat(":") && rest.word() != "1" {
            let line = shown(&format!("{name}:2 <- {name}:2"));
            let why = format!(
                "{} is never assigned, so its levels are unknown; give each a line such as {line}",
                shown(name)
            );
            return Err(Fault::invalid(name, why));
        }
        Ok(None)
    }

    fn unknown(&mut self, builder: &mut NetworkBuilder, name: &'a str) -> Parsed<'a, Expr> {
        add_input(builder, &WideNames::default(), name)
    }
}

/// "At least the level after the `:`", or at least 1 if none follows.
fn threshold<'a>(builder: &NetworkBuilder, var: VarId, rest: &mut Cursor<'a>) -> Parsed<'a, Expr> {
    let word = if rest.eat(":") { rest.word() } else { "1" };
    let species = builder.network().species_of(var);
    let (name, max) = (species.name(), species.max_level());
    let why = || format!("expected a threshold of {}, from 1 to {max}", shown(name));
    let level = digit(word).filter(|level| (1..=max).contains(level));
    Ok(builder.at_least(var, level.ok_or_else(|| Fault::invalid(word, why()))?))
}
