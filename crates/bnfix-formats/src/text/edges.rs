//! Lists of edges, which people mistake for models.

use bnfix_network::{Network, Node};

use super::names::is_name_char;
use super::rows::Row;
use super::title;
use crate::Note;
use crate::error::Fault;

const RELATIONS: [&str; 13] =
    ["1", "+1", "-1", "+", "-", "->", "-|", "-?", "-->", "--|", "pp", "pd", "pr"];
const RELATION_STEMS: [&str; 14] = [
    "activat",
    "inhibit",
    "repress",
    "stimulat",
    "positive",
    "negative",
    "regulat",
    "up-regulat",
    "down-regulat",
    "interact",
    "controls",
    "promot",
    "bind",
    "in-complex",
];

/// The refusal of `rows` if they are edges, as in `a activates b`, below at most a header.
pub(super) fn refusal<'a>(rows: &[Row<'a>]) -> Option<Fault<'a>> {
    let is_relation = |cell: &str| {
        let cell = cell.trim().to_ascii_lowercase();
        RELATIONS.contains(&&*cell) || RELATION_STEMS.iter().any(|stem| cell.starts_with(stem))
    };
    let is_edge = |row: &Row<'_>| {
        let separator = if row.text.contains('\t') { '\t' } else { ' ' };
        let cells: Vec<_> = row.text.split(separator).filter(|cell| !cell.is_empty()).collect();
        let is_node = |cell: &str| {
            cell.contains(char::is_alphanumeric) && !cell.contains(['&', '|', '!', '=', '$', ','])
        };
        match cells[..] {
            [from, relation, to, ..] if is_relation(relation) => is_node(from) && is_node(to),
            [from, to, relation] => is_relation(relation) && is_node(from) && is_node(to),
            _ => false,
        }
    };
    // SIF lists a node without edges on a line of its own.
    let is_lone = |row: &Row<'_>| !row.text.contains([' ', '\t', ',', ';', '=', ':']);
    let first = rows.iter().find(|row| is_edge(row))?;
    let header = usize::from(!rows[0].text.contains(['&', '|', '!', '=', '$', ',']));
    let why = "this is a list of edges, as in a SIF file: it holds no rule, so the function of each variable is unknown";
    let all_edges = rows[header..].iter().all(|row| is_edge(row) || is_lone(row));
    all_edges.then(|| Fault::unsupported(first.text, why))
}

/// The refusal of `rows` if they are BoolSim's, as in `a&^b -> c`. Without a `&` or a `^`, they
/// are just as much regulations of AEON.
pub(super) fn boolsim<'a>(rows: &[Row<'a>]) -> Option<Fault<'a>> {
    let is_name = |name: &str| !name.is_empty() && name.chars().all(is_name_char);
    let is_term = |row: &Row<'_>| {
        let sides = row.text.split_once("->").or_else(|| row.text.split_once("-|"));
        sides.is_some_and(|(term, target)| {
            is_name(target.trim())
                && term.split('&').all(|one| is_name(one.trim().trim_start_matches(['^', ' '])))
        })
    };
    let body = &rows[title::prose_rows(rows, |row| is_term(&row))..];
    let first = body.iter().find(|row| row.text.contains(['&', '^']))?;
    let why = "this is BoolSim's format, which is not read; bioLQM converts it to `.bnet`";
    body.iter().all(is_term).then(|| Fault::unsupported(first.text, why))
}

/// Any table of two columns reads as rules. If those, the first `ruled`, only copy names and form
/// no cycle, it is more likely something else.
pub(super) fn doubt(network: &Network, ruled: usize) -> Option<Note> {
    let mut copied = Vec::new();
    for rule in network.variables().take(ruled).map(|var| network.rule(var)) {
        copied.push(match network.node(rule.node()) {
            Node::True => None,
            Node::Var(var) if !rule.is_negated() => Some(var.index()).filter(|&at| at < ruled),
            _ => return None,
        });
    }
    let mut reached_from = vec![None; ruled];
    for start in 0..ruled {
        let mut next = Some(start);
        while let Some(at) = next.filter(|&at| reached_from[at].is_none()) {
            (reached_from[at], next) = (Some(start), copied[at]);
        }
        if next.is_some_and(|at| reached_from[at] == Some(start)) {
            return None;
        }
    }
    let why = "no rule has an operator and there is no cycle, so this table may not be a model";
    (ruled > 0).then(|| Note::new(why))
}
