//! The nodes of a `.bnd` file.

use std::collections::BTreeMap;

use bnfix_network::{NetworkBuilder, VarId};

use super::expression::{self, Step};
use super::lexer::{Kind, Lexer};
use crate::error::{Fault, Parsed, line_of, shown};
use crate::limits;
use crate::model::add_species;

pub(super) struct Node<'a> {
    pub(super) name: &'a str,
    pub(super) var: VarId,
    pub(super) attributes: Attributes<'a>,
}

/// The last expression of each name.
type Attributes<'a> = BTreeMap<&'a str, Vec<Step<'a>>>;

/// Whether `text` opens with `node A {`, as no other format does.
pub(crate) fn starts_with_node(text: &str) -> bool {
    let opens = |mut lexer: Lexer<'_>| {
        lexer.eat("node").unwrap_or(false) && lexer.name().is_ok() && lexer.next.is("{")
    };
    Lexer::new(text).is_ok_and(opens)
}

/// Whether `text`, which is of no other format, seems to be meant for MaBoSS.
pub(crate) fn resembles(text: &str) -> bool {
    text.split(['\n', '\r']).any(starts_with_node)
        || text.contains([':', '$', '{']) && nodes(&mut NetworkBuilder::new(), text).is_ok()
}

/// Parses the nodes, and adds each to `builder`.
pub(super) fn nodes<'a>(builder: &mut NetworkBuilder, text: &'a str) -> Parsed<'a, Vec<Node<'a>>> {
    let (mut lexer, mut nodes, mut steps) = (Lexer::new(text)?, Vec::<Node<'a>>::new(), 0);
    while lexer.next.kind != Kind::End {
        let (name, attributes) = node(&mut lexer)?;
        if let Some(earlier) = builder.find(name) {
            let [first, second] = [nodes[earlier.index()].name, name].map(|at| line_of(text, at));
            let name_shown = shown(name);
            let why =
                format!("the node {name_shown} is given twice, on lines {first} and {second}");
            return Err(Fault::invalid(name, why));
        }
        steps += attributes.values().map(Vec::len).sum::<usize>();
        if steps > limits::OPERATIONS {
            return Err(Fault::limit(name, limits::OPERATIONS, "operations in the rules"));
        }
        nodes.push(Node { name, var: add_species(builder, name, name, 1)?, attributes });
    }
    if nodes.is_empty() {
        return Err(Fault::invalid(None, "there is no node, such as `node a { logic = !b; }`"));
    }
    Ok(nodes)
}

fn node<'a>(lexer: &mut Lexer<'a>) -> Parsed<'a, (&'a str, Attributes<'a>)> {
    let first = lexer.take()?;
    if first.kind == Kind::Name && (lexer.eat(":")? || lexer.eat(",")?) {
        let logic = expression::parse(lexer)?;
        lexer.eat(";")?;
        return Ok((first.text, Attributes::from([("logic", logic)])));
    } else if first.is("division") || first.is("death") {
        let why = "this is a population model of PopMaBoSS, whose cells divide and die; remove the block to get the fixed points of one cell";
        return Err(Fault::unsupported(first.text, why));
    } else if !first.is("node") {
        return Err(first.unexpected("`node name { ... }` or `name: logic`"));
    }
    let (name, mut attributes) = (lexer.name()?, Attributes::new());
    lexer.expect("{")?;
    while !lexer.eat("}")? {
        let attribute = lexer.name()?;
        lexer.expect("=")?;
        if lexer.next.kind == Kind::Quoted {
            lexer.take()?;
        } else {
            attributes.insert(attribute, expression::parse(lexer)?);
        }
        lexer.expect(";")?;
    }
    Ok((name, attributes))
}
