//! The body of a count certificate. Version 1 has the steps of one search. Version 3 has pieces, and
//! steps or a dtree.

use std::io::{BufRead, BufWriter, Write};

use bnfix_network::{Expr, Network, NodeId};
use bnfix_proof::{Arm, Guide, Proof, Step, Steps, Whole};
use itertools::Itertools;

use super::circuit::{self, Renumbered, parse_exprs, parse_node};
use super::lines::{Lines, number};
use super::{Header, Kind, Setting, model};
use crate::kernel::{Proved, Total};
use crate::rules::pieces;
use crate::{Error, Options, digest};

const WHOLES: [(&str, Whole); 3] =
    [("tables", Whole::Tables), ("sweep", Whole::Sweep), ("diagram", Whole::Diagram)];

/// Checks `proof`, and only then writes it to `out`. `network` is the model with `settings` applied.
/// Version 1 has one piece.
pub fn certify_count(
    network: &Network,
    (proof, version): (&Proof, u32),
    settings: &[Setting],
    out: impl Write,
    options: &Options,
) -> Result<Proved<Total>, Error> {
    let total = pieces::check(network, proof, options)?;
    let header = Header::new(Kind::Count, digest(network), settings, total.0.clone());
    let mut body = Body { out: BufWriter::new(out), rewritten: Renumbered::new(&proof.rewritten) };
    Header { version, ..header }.write(&mut body.out)?;
    model::write(network, &mut body.out)?;
    body.rewritten.write(&mut body.out)?;
    if version >= 3 {
        writeln!(body.out, "pieces {}", proof.cubes.len())?;
        for cube in &proof.cubes {
            write!(body.out, "piece")?;
            body.exprs(cube.iter().copied())?;
            writeln!(body.out, " :")?;
        }
    }
    match &proof.guide {
        Guide::Steps(steps) => body.steps(steps, options)?,
        Guide::Dtree(leaves) => {
            writeln!(body.out, "dtree {}", leaves.len())?;
            for &(gate, depth) in leaves {
                write!(body.out, "leaf")?;
                body.nodes(&[gate])?;
                writeln!(body.out, " {depth}")?;
            }
        }
    }
    writeln!(body.out, "end")?;
    body.out.flush()?;
    Ok(total)
}

struct Body<W: Write> {
    out: BufWriter<W>,
    rewritten: Renumbered,
}

impl<W: Write> Body<W> {
    fn steps(&mut self, steps: &Steps, options: &Options) -> Result<(), Error> {
        writeln!(self.out, "decisions {}", steps.len())?;
        for index in 0..steps.len() {
            if index % 1024 == 0 {
                options.stop.check()?;
            }
            match steps.get(index) {
                Step::Branch(on, arms) => {
                    write!(self.out, "on")?;
                    self.nodes(&[on])?;
                    for arm in arms {
                        write!(self.out, " |")?;
                        self.arm(arm)?;
                    }
                }
                Step::Whole(seed, how, hint) => {
                    write!(self.out, "{}", WHOLES[how as usize].0)?;
                    self.nodes(&[seed])?;
                    self.nodes(hint)?;
                }
            }
            writeln!(self.out)?;
        }
        steps.roots().try_for_each(|root| {
            write!(self.out, "root")?;
            self.arm(root)?;
            Ok(writeln!(self.out)?)
        })
    }

    fn arm(&mut self, arm: Arm<'_>) -> Result<(), Error> {
        match arm {
            Arm::Empty => write!(self.out, " empty")?,
            Arm::Unsatisfiable(part) => write!(self.out, " barren {part}")?,
            Arm::Split(implied, parts) => {
                self.exprs(implied.iter().copied())?;
                write!(self.out, " :")?;
                parts.iter().try_for_each(|part| write!(self.out, " {part}"))?;
            }
        }
        Ok(())
    }

    fn nodes(&mut self, nodes: &[NodeId]) -> Result<(), Error> {
        self.exprs(nodes.iter().map(|&node| Expr::new(node, false)))
    }

    fn exprs(&mut self, exprs: impl Iterator<Item = Expr>) -> Result<(), Error> {
        for expr in exprs {
            // The replay has looked only at the decisions that the root reaches.
            let unknown = || Error::bad_proof("a decision names a node that does not exist");
            write!(self.out, " {}", self.rewritten.show(expr).ok_or_else(unknown)?)?;
        }
        Ok(())
    }
}

/// Reads the rest of the certificate, and returns the count that it proves for `network`.
pub(super) fn verify(
    mut lines: Lines<impl BufRead>,
    version: u32,
    network: &Network,
    options: &Options,
) -> Result<Proved<Total>, Error> {
    let names = network.variables().map(|var| network.name(var)).collect_vec();
    let rewritten = circuit::read(&mut lines, &names)?;
    let has_pieces = version >= 3;
    let mut cubes = vec![Vec::new()];
    if has_pieces {
        let parse_cube = |text: &str| parse_exprs(&rewritten, text.strip_suffix(':')?);
        let len: u32 = lines.next_field("pieces", number)?;
        cubes = (0..len).map(|_| lines.next_field("piece", parse_cube)).try_collect()?;
    }
    lines.advance()?;
    let guide = if has_pieces && lines.after("dtree").is_some() {
        let parse_leaf = |text: &str| {
            let (gate, depth) = text.split_once(' ')?;
            Some((parse_node(&rewritten, gate)?, number(depth)?))
        };
        let len: u32 = lines.field("dtree", number)?;
        Guide::Dtree((0..len).map(|_| lines.next_field("leaf", parse_leaf)).try_collect()?)
    } else {
        Guide::Steps(read_steps(&mut lines, &rewritten, cubes.len(), has_pieces)?)
    };
    lines.finish()?;
    pieces::check(network, &Proof { rewritten, cubes, guide }, options)
}

fn read_steps(
    lines: &mut Lines<impl BufRead>,
    network: &Network,
    roots: usize,
    has_pieces: bool,
) -> Result<Steps, Error> {
    let mut steps = Steps::default();
    let (form, [mut first, mut second]) = ((network, has_pieces), <[_; 2]>::default());
    for _ in 0..lines.field("decisions", number::<u32>)? {
        lines.advance()?;
        match WHOLES.into_iter().find(|(word, _)| has_pieces && lines.after(word).is_some()) {
            Some((word, how)) => lines.field(word, |text| {
                let nodes: Option<Vec<_>> =
                    text.split(' ').map(|word| parse_node(network, word)).collect();
                let nodes = nodes?;
                steps.push(Step::Whole(nodes[0], how, &nodes[1..]));
                Some(())
            })?,
            None => lines.field("on", |text| {
                let (on, off_arm, on_arm) = text.split('|').collect_tuple()?;
                let arms =
                    [parse_arm(form, off_arm, &mut first)?, parse_arm(form, on_arm, &mut second)?];
                steps.push(Step::Branch(parse_node(network, on.trim_ascii())?, arms));
                Some(())
            })?,
        }
    }
    for _ in 0..roots {
        steps.push_root(lines.next_field("root", |text| parse_arm(form, text, &mut first))?);
    }
    Ok(steps)
}

/// The arm that `text` spells. `lists` takes what it borrows.
fn parse_arm<'a>(
    (network, has_pieces): (&Network, bool),
    text: &str,
    lists: &'a mut (Vec<Expr>, Vec<u32>),
) -> Option<Arm<'a>> {
    let text = text.trim_ascii();
    if text == "empty" {
        return Some(Arm::Empty);
    } else if let Some(part) = text.strip_prefix("barren ").filter(|_| has_pieces) {
        return Some(Arm::Unsatisfiable(number(part)?));
    }
    let (implied, parts) = text.split_once(':')?;
    let parts = parts.split_ascii_whitespace().map(number).collect::<Option<_>>()?;
    *lists = (parse_exprs(network, implied)?, parts);
    Some(Arm::Split(&lists.0, &lists.1))
}
