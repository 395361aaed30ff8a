//! The `.cfg` files: parameters, initial states, and settings that change no fixed point.

use std::collections::BTreeMap;

use bnfix_network::{NetworkBuilder, VarId};
use rustc_hash::FxHashMap;

use super::expression::{self, Step};
use super::lexer::{Kind, Lexer};
use crate::Note;
use crate::error::{Fault, Parsed, shown};
use crate::syntax::constant;

/// How the settings of a run start.
const SETTINGS: [&str; 11] = [
    "discrete_time",
    "display_traj",
    "max_time",
    "sample_count",
    "seed_pseudorandom",
    "statdist_",
    "thread_count",
    "time_tick",
    "use_glibcrandgen",
    "use_mtrandgen",
    "use_physrandgen",
];

/// Whether the first statement of `text` is one of a `.cfg`.
pub(crate) fn is_config(text: &str) -> bool {
    let Ok(mut lexer) = Lexer::new(text) else { return false };
    let tokens = std::iter::from_fn(|| lexer.take().ok().filter(|token| token.kind != Kind::End));
    let mut head = Vec::new();
    for token in tokens.take(200) {
        match (token.text, &head[..]) {
            ("=", ["$", _] | [_, ".", "istate" | "is_internal" | "refstate"]) => return true,
            ("=", ["[", .., "]", ".", "istate"]) => return true,
            (";", [name, "=", _]) => return SETTINGS.iter().any(|start| name.starts_with(start)),
            _ => head.push(token.text),
        }
    }
    false
}

#[derive(Default)]
pub(super) struct Config {
    pub(super) parameters: FxHashMap<String, f64>,
    /// None where the initial state is random.
    initial: BTreeMap<VarId, Option<bool>>,
    scheduled: bool,
}

impl Config {
    pub(super) fn read<'a>(&mut self, builder: &NetworkBuilder, text: &'a str) -> Parsed<'a, ()> {
        let mut lexer = Lexer::new(text)?;
        while lexer.next.kind != Kind::End {
            if !lexer.next.is(";") {
                self.statement(builder, &mut lexer)?;
            }
            lexer.expect(";")?;
        }
        Ok(())
    }

    /// Records the initial states, and returns the note on what was left out.
    pub(super) fn finish(self, builder: &mut NetworkBuilder) -> Option<Note> {
        for (var, on) in self.initial {
            if let Some(on) = on {
                builder.set_initial(var, on.into()).expect("a node has the levels 0 and 1");
            }
        }
        self.scheduled.then(|| Note::new("the `schedule` of the `.cfg` was not applied"))
    }

    fn statement<'a>(&mut self, builder: &NetworkBuilder, lexer: &mut Lexer<'a>) -> Parsed<'a, ()> {
        if lexer.eat("$")? {
            let name = lexer.name()?;
            lexer.expect("=")?;
            let value = self.value(lexer)?;
            self.parameters.insert(name.to_owned(), value);
            return Ok(());
        }
        let grouped = lexer.eat("[")?;
        let mut names = vec![lexer.name()?];
        if grouped {
            while lexer.eat(",")? {
                names.push(lexer.name()?);
            }
            lexer.expect("]")?;
        }
        let (setting, names) = match lexer.eat(".")? {
            true => (lexer.name()?, &names[..]),
            false => (names[0], &[][..]),
        };
        let node = |&name: &&'a str| {
            let why = || format!("the model has no node {}", shown(name));
            builder.find(name).ok_or_else(|| Fault::invalid(name, why()))
        };
        let nodes = names.iter().map(node).collect::<Parsed<'a, Vec<_>>>()?;
        lexer.expect("=")?;
        match (setting.eq_ignore_ascii_case("istate"), &nodes[..]) {
            (true, _) if grouped => self.weighted_states(lexer, &nodes)?,
            (true, &[node]) => {
                let value = self.value(lexer)?;
                self.initial.insert(node, (value >= 0.0).then_some(value > 0.0));
            }
            _ => {
                self.scheduled |= setting.eq_ignore_ascii_case("schedule");
                // Stopping at `=` too shows a lost `;`, which would hide the next statement.
                while !matches!(lexer.next.text, ";" | "=" | "") {
                    lexer.take()?;
                }
            }
        }
        Ok(())
    }

    /// Reads `0.4 [0, 1], 0.6 [1, 1]`. A node has an initial state if all that may be drawn agree.
    fn weighted_states<'a>(&mut self, lexer: &mut Lexer<'a>, nodes: &[VarId]) -> Parsed<'a, ()> {
        let mut drawn = BTreeMap::new();
        loop {
            let weight = self.value(lexer)?;
            for (index, &node) in nodes.iter().enumerate() {
                lexer.expect(if index == 0 { "[" } else { "," })?;
                let on = self.value(lexer)? != 0.0;
                if weight > 0.0 {
                    let state = drawn.entry(node).or_insert(Some(on));
                    *state = state.filter(|&earlier| earlier == on);
                }
            }
            lexer.expect("]")?;
            if !lexer.eat(",")? {
                self.initial.extend(drawn);
                return Ok(());
            }
        }
    }

    fn value<'a>(&self, lexer: &mut Lexer<'a>) -> Parsed<'a, f64> {
        let mut stack: Vec<f64> = Vec::new();
        for step in expression::parse(lexer)? {
            let mut pop = || stack.pop().expect("operands precede their operator");
            let value = match step {
                Step::Number(value) => value,
                Step::Parameter(name) => *self.parameters.get(name).ok_or_else(|| {
                    let parameter = shown(&format!("${name}"));
                    Fault::invalid(name, format!("{parameter} has no value yet"))
                })?,
                Step::Node(name) if constant(name).is_some() => {
                    f64::from(constant(name) == Some(true))
                }
                Step::Node(name) | Step::Attribute(name) => {
                    let why = format!("expected a number or a `$parameter`, found {}", shown(name));
                    return Err(Fault::invalid(name, why));
                }
                Step::Unary(unary) => unary.apply(pop()),
                Step::Binary(binary) => {
                    let (right, left) = (pop(), pop());
                    binary.apply(left, right)
                }
                Step::Choice => {
                    let (no, yes, condition) = (pop(), pop(), pop());
                    if condition != 0.0 { yes } else { no }
                }
            };
            stack.push(value);
        }
        Ok(stack[0])
    }
}
