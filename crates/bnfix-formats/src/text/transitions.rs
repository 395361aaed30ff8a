//! TabularQual's sheet of transitions: a row for each level of a target, with its condition.

use bnfix_network::{Expr, NetworkBuilder, VarId};
use rustc_hash::FxHashMap;

use super::names::is_name_char;
use super::rows::{Row, is_separator};
use super::wide::WideNames;
use super::{header, records, title};
use crate::decide::Decider;
use crate::error::{Fault, Parsed, offset_in, shown};
use crate::model::{add_species, check_room};
use crate::syntax::comparison::Comparison;
use crate::syntax::{Cursor, Parser, Scope, XorRank, constant, is_operator_word};
use crate::{Format, Model, Note, limits, logic, notes};

struct Transition<'a> {
    level: u32,
    rule: &'a str,
}

/// A target and its rows.
type Target<'a> = (&'a str, Vec<Transition<'a>>);

/// The position of the header among `rows`, if they are such a sheet and no plain table of rules.
pub(super) fn find_header(rows: &[Row<'_>]) -> Option<usize> {
    let is_header = |row: Row<'_>| {
        let [target, rule, level] = COLUMNS.map(|name| column(header::cells(row.text), name));
        match (target, rule) {
            (Some(0), Some(1)) => level.is_some(),
            (Some(_), Some(_)) => {
                header::cells(row.text).count() > 2 && !header::has_usual_headings(row)
            }
            _ => false,
        }
    };
    let at = title::prose_rows(rows, |row| is_header(row) || row.starts_with_name());
    is_header(*rows.get(at)?).then_some(at)
}

const COLUMNS: [&str; 3] = ["Target", "Rule", "Level"];

fn column<'a>(headings: impl IntoIterator<Item = &'a str>, name: &str) -> Option<usize> {
    headings.into_iter().position(|heading| heading.eq_ignore_ascii_case(name))
}

pub(super) fn read<'a>(text: &'a str, title: &[Row<'a>], header: Row<'a>) -> Parsed<'a, Model> {
    let mut skipped: Vec<&str> = title.iter().map(|row| row.text).collect();
    let mut targets = targets(text, header, &mut skipped)?;
    if targets.is_empty() {
        return Err(Fault::invalid(header.text, "there is no rule below this header"));
    }
    targets.iter_mut().for_each(|(_, rows)| settle_constants(rows));
    let ruled = targets.len();

    // The highest level of an input is known only once every rule has been read.
    let mut names = Names::default();
    targets.iter().for_each(|(name, _)| names.wide.declare(name));
    define(&targets, &mut names)?;
    let network = define(&targets, &mut names)?.finish();

    let mut notes = Vec::from_iter(Note::listing(
        "skipped, since it is no transition",
        skipped.into_iter().map(shown),
    ));
    notes.extend(notes::on_ruleless(&network, ruled));
    if network.species().iter().any(|species| species.max_level() > 1) {
        let inputs = network.species()[ruled..].iter();
        notes.extend(Note::listing(
            "the sheet of species is not read, so an input goes up to the highest level that a rule asks for",
            inputs.map(|input| format!("{} ({})", shown(input.name()), input.max_level())),
        ));
    }
    Ok(Model { network, format: Format::Bnet, notes, declared: Vec::new() })
}

/// The rows below `header`, by target. Those without a rule are added to `skipped`.
fn targets<'a>(
    text: &'a str,
    header: Row<'a>,
    skipped: &mut Vec<&'a str>,
) -> Parsed<'a, Vec<Target<'a>>> {
    let before = &text[..offset_in(text, header.text).unwrap_or(0)];
    let mut rest =
        text[before.rfind(['\n', '\r']).map_or(0, |at| at + 1)..].trim_end_matches('\u{1a}');
    let separator = header.text.chars().find(|&c| is_separator(c)).unwrap_or(',');
    let headings = records::take(&mut rest, separator)?;
    let [Some(target), Some(rule), level] =
        COLUMNS.map(|name| column(headings.iter().copied(), name))
    else {
        return Err(Fault::invalid(
            header.text,
            "expected `Target` and `Rule` in cells of their own",
        ));
    };
    if let Some(again) = COLUMNS
        .iter()
        .find_map(|name| headings.iter().filter(|own| own.eq_ignore_ascii_case(name)).nth(1))
    {
        return Err(Fault::invalid(*again, format!("the column {} is given twice", shown(again))));
    }
    let (mut targets, mut indices) = (Vec::<Target<'a>>::new(), FxHashMap::default());
    while !rest.is_empty() {
        let cells = records::take(&mut rest, separator)?;
        let Some(&first) = cells.iter().find(|cell| !cell.is_empty()) else { continue };
        let cell = |at: usize| cells.get(at).copied().unwrap_or("");
        let (name, rule) = (cell(target).trim_matches('"'), cell(rule));
        if cells == headings {
            // Files that were joined repeat their header.
            continue;
        } else if rule.is_empty() {
            skipped.push(if name.is_empty() { first } else { name });
            continue;
        } else if name.is_empty() {
            return Err(Fault::invalid(rule, "this rule has no target"));
        } else if name.contains(char::is_control) {
            return Err(Fault::invalid(name, "this name holds a line end, a tab or the like"));
        } else if cells[0].starts_with('#') {
            let why = "TabularQual has no comments; remove this `#`, or the row";
            return Err(Fault::invalid(first, why));
        } else if let Some(&extra) = cells.iter().skip(headings.len()).find(|cell| !cell.is_empty())
        {
            return Err(Fault::invalid(
                extra,
                "this cell has no heading; quote a cell that holds the separator",
            ));
        }
        let level = match level.map_or("", cell) {
            "" => 1,
            level => parse_level(level)?,
        };
        let index = *indices.entry(name).or_insert(targets.len());
        if index == targets.len() {
            targets.push((name, Vec::new()));
        }
        targets[index].1.push(Transition { level, rule });
    }
    Ok(targets)
}

/// pandas writes `2.0` in a column that has empty cells.
fn parse_level(word: &str) -> Parsed<'_, u32> {
    let number = word.replace(',', ".").parse::<f64>().ok();
    let level = number.filter(|n| n.fract() == 0.0 && *n >= 0.0).map(|n| n as u32);
    let why = || format!("expected a level from 0 to {}", limits::LEVEL);
    level.filter(|&level| level <= limits::LEVEL).ok_or_else(|| Fault::invalid(word, why()))
}

/// A target with nothing but constants is held at the highest of them, whatever its `Level`.
fn settle_constants(rows: &mut [Transition<'_>]) {
    let value = |row: &Transition<'_>| constant(row.rule).map(u32::from).or(row.rule.parse().ok());
    if let Some(values) = rows.iter().map(value).collect::<Option<Vec<u32>>>() {
        rows.iter_mut().zip(values).for_each(|(row, value)| row.level = value);
    }
}

/// Gives each target the highest level whose condition holds, or else 0.
fn define<'a>(targets: &[Target<'a>], names: &mut Names<'a>) -> Parsed<'a, NetworkBuilder> {
    let (mut builder, mut vars) = (NetworkBuilder::new(), Vec::new());
    for (name, rows) in targets {
        let highest = rows.iter().fold(1, |highest, row| row.level.max(highest));
        vars.push((add_species(&mut builder, name, name, highest)?, highest));
    }
    let (mut parser, mut decider) = (Parser::default(), Decider::default());
    parser.xor = XorRank::Between;
    for ((name, rows), (var, highest)) in targets.iter().zip(vars) {
        let mut reached = vec![Expr::FALSE; highest as usize];
        for row in rows {
            let holds = parser.parse(&mut builder, names, row.rule)?;
            check_room(&builder, name, reached.len())?;
            for reached in &mut reached[..row.level as usize] {
                *reached = logic::any(&mut builder, [*reached, holds]);
            }
        }
        logic::define(&mut builder, &mut decider, var, reached);
    }
    Ok(builder)
}

/// The scope in which a name may be followed by a comparison, and a new one is an input.
#[derive(Default)]
struct Names<'a> {
    wide: WideNames<'a>,
    /// The highest level that the rules so far ask of each name.
    asked: FxHashMap<&'a str, u32>,
}

impl<'a> Names<'a> {
    fn input(&self, builder: &mut NetworkBuilder, name: &'a str) -> Parsed<'a, VarId> {
        add_species(builder, name, name, self.asked.get(name).map_or(1, |&level| level.max(1)))
    }
}

impl<'a> Scope<'a> for Names<'a> {
    const QUOTES: bool = true;

    fn name(&self, cursor: &mut Cursor<'a>) -> Parsed<'a, &'a str> {
        let name = self.wide.take(cursor)?;
        let is_plain = name.chars().all(is_name_char) && name.contains(char::is_alphanumeric);
        if !is_plain && !self.wide.contains(name) {
            let why = format!("{} is no plain name; if it is a name, quote it", shown(name));
            return Err(Fault::invalid(name, why));
        }
        Ok(name)
    }

    fn known(
        &mut self,
        builder: &mut NetworkBuilder,
        name: &'a str,
        rest: &mut Cursor<'a>,
    ) -> Parsed<'a, Option<Expr>> {
        let var = match (builder.find(name), name.parse::<u32>()) {
            (Some(var), _) => var,
            (None, Ok(number)) => return Ok(Some(Expr::constant(number != 0))),
            _ if constant(name).is_some() || is_operator_word(name) => return Ok(None),
            _ => self.input(builder, name)?,
        };
        let comparison =
            if rest.eat(":") { Some(Comparison::AtLeast) } else { Comparison::take(rest) };
        let Some(comparison) = comparison else { return Ok(Some(builder.expr(var))) };
        let level = parse_level(rest.word())?;
        let asked = self.asked.entry(name).or_default();
        *asked = (level + u32::from(comparison == Comparison::Above)).max(*asked);
        Ok(Some(comparison.with_level(builder, var, level)))
    }

    fn unknown(&mut self, builder: &mut NetworkBuilder, name: &'a str) -> Parsed<'a, Expr> {
        self.input(builder, name).map(|var| builder.expr(var))
    }
}
