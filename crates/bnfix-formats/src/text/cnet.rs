//! The `.cnet` truth tables of BNS and CANA.

use bnfix_network::{Expr, NetworkBuilder, VarId};
use rustc_hash::FxHashMap;

use super::title;
use crate::decide::Decider;
use crate::error::{Fault, Parsed, line_of, shown};
use crate::labels::unique_names;
use crate::logic::{self, all, any};
use crate::model::{add_species, check_room};
use crate::{Format, Model, Note, limits};

/// Characters that may be compared in a file, to find rows with `-` that contradict others.
const COMPARISONS: usize = 2_000_000_000;

#[derive(Default)]
struct Node<'a> {
    label: Option<&'a str>,
    /// The name in the comment above its table.
    remark: Option<&'a str>,
    table: Option<Table<'a>>,
}

struct Table<'a> {
    at: &'a str,
    inputs: Vec<usize>,
    rows: Vec<(&'a str, bool)>,
}

/// Whether the line is `.v 12`.
pub(super) fn is_size(line: &str) -> bool {
    line.strip_prefix(".v").is_some_and(|rest| rest.trim().parse::<u64>().is_ok())
}

pub(super) fn read(text: &str) -> Parsed<'_, Model> {
    let mut notes = Vec::new();
    let nodes = nodes(text, &mut notes)?;
    let labels = nodes.iter().map(|node| node.label.or(node.remark).unwrap_or_default());
    let names = unique_names(&(1..).zip(labels).collect::<Vec<_>>(), &mut notes);
    let (mut builder, mut decider) = (NetworkBuilder::new(), Decider::default());
    for name in &names {
        add_species(&mut builder, text, name, 1)?;
    }
    // Only CANA writes labels.
    let from_cana = nodes.iter().any(|node| node.label.is_some());
    let (mut absent, mut bare, mut empty, mut compared) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for (index, (node, name)) in nodes.iter().zip(&names).enumerate() {
        let (var, mut rule) = (VarId::new(index), Expr::FALSE);
        match &node.table {
            None => absent.push(shown(name)),
            Some(table) if !table.rows.is_empty() => {
                table.check(text, &mut compared)?;
                rule = table.rule(&mut builder)?;
            }
            Some(table) if !table.inputs.is_empty() => empty.push(shown(name)),
            Some(_) => {
                bare.push(shown(name));
                rule = if from_cana { builder.expr(var) } else { rule };
            }
        }
        logic::define(&mut builder, &mut decider, var, [rule]);
    }
    let reading = match from_cana {
        true => "with no input and no row, so free as in CANA, but 0 in BNS and bioLQM",
        false => "with no input and no row, so 0 as in BNS and bioLQM, but free in CANA",
    };
    notes.extend(Note::listing(reading, bare));
    notes.extend(Note::listing("without a table, so 0", absent.into_iter().chain(empty)));
    Ok(Model { network: builder.finish(), format: Format::Cnet, notes, declared: Vec::new() })
}

fn nodes<'a>(text: &'a str, notes: &mut Vec<Note>) -> Parsed<'a, Vec<Node<'a>>> {
    let (mut nodes, mut title) = (Vec::<Node<'a>>::new(), Vec::new());
    let (mut open, mut comment) = (None, "");
    let lines = text.trim_end_matches('\u{1a}').split(['\n', '\r']).map(str::trim_ascii);
    for (number, whole) in lines.filter(|line| !line.is_empty()).enumerate() {
        if number >= limits::OPERATIONS {
            return Err(Fault::limit(whole, limits::OPERATIONS, "lines"));
        }
        let (line, remark) = whole.split_once('#').unwrap_or((whole, ""));
        let mut words = Words { line: line.trim_ascii_end(), rest: line };
        let above = std::mem::replace(&mut comment, if line.is_empty() { remark } else { "" });
        match words.next() {
            "" => {}
            ".v" if nodes.is_empty() => {
                let size = words.number(1, usize::MAX, "the number of nodes")?;
                if size > limits::VARIABLES {
                    return Err(Fault::limit(line, limits::VARIABLES, "variables"));
                }
                words.end()?;
                nodes.resize_with(size, Node::default);
            }
            word if nodes.is_empty() => {
                if title.len() == title::MOST_ROWS || !word.starts_with(char::is_alphabetic) {
                    return Err(Fault::invalid(
                        line,
                        "expected `.v` and the number of nodes first",
                    ));
                }
                title.push(shown(words.line));
            }
            ".e" => break,
            ".l" => {
                let index = words.node(nodes.len())?;
                // A `#` within a label is part of it.
                let label = &whole[line.len() - words.rest.len()..];
                let label = label.split(" #").next().unwrap_or(label).trim_ascii();
                if nodes[index].label.replace(label).is_some_and(|earlier| earlier != label) {
                    return Err(Fault::invalid(line, "this node has a label already"));
                }
            }
            ".n" => {
                let index = words.node(nodes.len())?;
                let width = words.number(0, limits::VARIABLES, "the number of inputs")?;
                let inputs =
                    (0..width).map(|_| words.node(nodes.len())).collect::<Result<_, _>>()?;
                words.end()?;
                let table = Table { at: line, inputs, rows: Vec::new() };
                if let Some(earlier) = nodes[index].table.replace(table) {
                    let why =
                        format!("this node has a table on line {}", line_of(text, earlier.at));
                    return Err(Fault::invalid(line, why));
                }
                (nodes[index].remark, open) = (name_in(above, index + 1), Some(index));
            }
            first => match open.and_then(|index: usize| nodes[index].table.as_mut()) {
                Some(table) if !first.starts_with('.') => table.add_row(first, words)?,
                _ => return Err(Fault::invalid(line, "expected `.n`, `.l` or `.e`")),
            },
        }
    }
    if nodes.is_empty() {
        return Err(Fault::invalid(None, "there is no line `.v` with the number of nodes"));
    }
    notes.extend(Note::listing("skipped as a title", title));
    Ok(nodes)
}

/// The name in `# p53`, as bioLQM writes it, or in `# 7 = p53`, as in the examples of BNS.
fn name_in(comment: &str, node: usize) -> Option<&str> {
    let name = match comment.split_once('=') {
        Some((number, name)) => (number.trim().parse() == Ok(node)).then_some(name)?.trim(),
        None => comment.trim(),
    };
    (name.contains(char::is_alphabetic) && !name.contains(char::is_whitespace)).then_some(name)
}

struct Words<'a> {
    line: &'a str,
    rest: &'a str,
}

impl<'a> Words<'a> {
    /// Empty at the end of the line.
    fn next(&mut self) -> &'a str {
        let rest = self.rest.trim_ascii_start();
        let (word, rest) = rest.split_at(rest.find([' ', '\t']).unwrap_or(rest.len()));
        self.rest = rest;
        word
    }

    fn number(&mut self, least: usize, most: usize, what: &str) -> Parsed<'a, usize> {
        let word = self.next();
        let number = word.parse().ok().filter(|number| (least..=most).contains(number));
        number.ok_or_else(|| unexpected(word, what))
    }

    /// The index of a node, which the file counts from 1.
    fn node(&mut self, nodes: usize) -> Parsed<'a, usize> {
        let word = self.next();
        let index = word.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let unknown = || unexpected(word, &format!("a node from 1 to {nodes}"));
        index.filter(|&index| index < nodes).ok_or_else(unknown)
    }

    fn end(&mut self) -> Parsed<'a, ()> {
        match self.next() {
            "" => Ok(()),
            word => Err(unexpected(word, "the end of the line")),
        }
    }
}

fn unexpected<'a>(word: &'a str, expected: &str) -> Fault<'a> {
    let found = if word.is_empty() { "the end of the line".to_owned() } else { shown(word) };
    Fault::invalid(word, format!("expected {expected}, found {found}"))
}

impl<'a> Table<'a> {
    fn add_row(&mut self, first: &'a str, mut words: Words<'a>) -> Parsed<'a, ()> {
        let width = self.inputs.len();
        let (pattern, output) =
            if width == 0 { (&first[..0], first) } else { (first, words.next()) };
        if pattern.len() != width || !pattern.bytes().all(|byte| b"01-".contains(&byte)) {
            return Err(unexpected(
                pattern,
                &format!("a `0`, `1` or `-` for each of {width} inputs"),
            ));
        } else if !matches!(output, "0" | "1") {
            return Err(unexpected(output, "the output, `0` or `1`"));
        }
        self.rows.push((pattern, output == "1"));
        words.end()
    }

    /// Refuses two rows that give one state different outputs.
    fn check(&self, text: &str, compared: &mut usize) -> Parsed<'a, ()> {
        let clash = |one: &'a str, other: &'a str| {
            let (earlier, later) =
                if one.as_ptr() < other.as_ptr() { (one, other) } else { (other, one) };
            let why = format!("this row contradicts that on line {}", line_of(text, earlier));
            Err(Fault::invalid(later, why))
        };
        let (mut seen, mut by_output) = (FxHashMap::default(), [Vec::new(), Vec::new()]);
        for &(pattern, output) in &self.rows {
            let &mut (earlier, known) = seen.entry(pattern).or_insert((pattern, output));
            if known != output {
                return clash(earlier, pattern);
            }
            by_output[usize::from(output)].push(pattern);
        }
        for &(pattern, output) in self.rows.iter().filter(|(pattern, _)| pattern.contains('-')) {
            let others = &by_output[usize::from(!output)];
            *compared += others.len() * pattern.len();
            if *compared > COMPARISONS {
                return Err(Fault::limit(pattern, COMPARISONS, "comparisons between rows"));
            }
            let meet = |(own, other)| own == other || own == b'-' || other == b'-';
            if let Some(other) =
                others.iter().find(|row| pattern.bytes().zip(row.bytes()).all(meet))
            {
                return clash(pattern, other);
            }
        }
        Ok(())
    }

    fn rule(&self, builder: &mut NetworkBuilder) -> Parsed<'a, Expr> {
        check_room(builder, self.at, self.rows.len())?;
        let inputs: Vec<_> = self.inputs.iter().map(|&at| builder.expr(VarId::new(at))).collect();
        let mut terms = Vec::new();
        for (pattern, _) in self.rows.iter().filter(|&&(_, output)| output) {
            let fixed = pattern.bytes().zip(&inputs).filter(|&(byte, _)| byte != b'-');
            terms.push(all(builder, fixed.map(|(byte, input)| input.negate_if(byte == b'0'))));
        }
        Ok(any(builder, terms))
    }
}
