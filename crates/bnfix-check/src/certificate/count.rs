//! The body of a count certificate. Version 1 has the steps of one search. Version 3 has pieces, and
//! steps or a dtree.

use std::io::{BufRead, BufWriter, Write};

use bnfix_network::{Expr, Network, NodeId};
use itertools::Itertools;
use num_bigint::BigUint;

use super::circuit::{self, Renumbered, parse_exprs, parse_node};
use super::header::VERSION;
use super::lines::{Lines, number};
use super::{Header, Kind, Setting, model};
use crate::count::{Claim, Guide, Step, Steps, Whole, check_pieces};
use crate::{CountProof, Error, Options, check_count, digest};

const WHOLES: [(&str, Whole); 3] =
    [("tables", Whole::Tables), ("sweep", Whole::Sweep), ("diagram", Whole::Diagram)];

/// Checks `proof` as [`check_count`] does, and then writes it to `out` as a certificate.
/// `network` is the model with `settings` already applied.
///
/// # Errors
/// If a step does not hold, in which case nothing is written; if stopped; if writing fails.
pub fn certify_count(
    network: &Network,
    proof: &CountProof,
    settings: &[Setting],
    out: impl Write,
    options: &Options,
) -> Result<BigUint, Error> {
    let count = check_count(network, proof, options)?;
    let header = Header::new(Kind::Count, digest(network), settings, count);
    let mut body = Body::start(&header, network, &proof.rewritten, out)?;
    body.steps(&proof.into(), options)?;
    body.end().map(|()| header.count)
}

/// [`certify_count`] for the sum over `cubes` of the nodes of `rewritten`.
///
/// # Errors
/// As for [`certify_count`].
pub fn certify_pieces(
    network: &Network,
    (rewritten, cubes, guide): (&Network, &[Vec<Expr>], &Guide),
    settings: &[Setting],
    out: impl Write,
    options: &Options,
) -> Result<BigUint, Error> {
    let count = check_pieces(network, rewritten, cubes, guide, options)?;
    let header =
        Header { version: VERSION, ..Header::new(Kind::Count, digest(network), settings, count) };
    let mut body = Body::start(&header, network, rewritten, out)?;
    writeln!(body.out, "pieces {}", cubes.len())?;
    for cube in cubes {
        write!(body.out, "piece")?;
        body.exprs(cube.iter().copied())?;
        writeln!(body.out, " :")?;
    }
    match guide {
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
    body.end().map(|()| header.count)
}

struct Body<W: Write> {
    out: BufWriter<W>,
    rewritten: Renumbered,
}

impl<W: Write> Body<W> {
    fn start(
        header: &Header,
        network: &Network,
        rewritten: &Network,
        out: W,
    ) -> Result<Self, Error> {
        let (mut out, rewritten) = (BufWriter::new(out), Renumbered::new(rewritten));
        header.write(&mut out)?;
        model::write(network, &mut out)?;
        rewritten.write(&mut out)?;
        Ok(Self { out, rewritten })
    }

    fn steps(&mut self, steps: &Steps, options: &Options) -> Result<(), Error> {
        writeln!(self.out, "decisions {}", steps.len())?;
        for index in 0..steps.len() {
            if index % 1024 == 0 {
                options.stop.check()?;
            }
            match steps.get(index) {
                Step::Branch(on, claims) => {
                    write!(self.out, "on")?;
                    self.nodes(&[on])?;
                    for claim in claims {
                        write!(self.out, " |")?;
                        self.claim(claim)?;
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
            self.claim(root)?;
            Ok(writeln!(self.out)?)
        })
    }

    fn claim(&mut self, claim: Claim<'_>) -> Result<(), Error> {
        match claim {
            Claim::Empty => write!(self.out, " empty")?,
            Claim::Barren(part) => write!(self.out, " barren {part}")?,
            Claim::Split(implied, parts) => {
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

    fn end(mut self) -> Result<(), Error> {
        writeln!(self.out, "end")?;
        Ok(self.out.flush()?)
    }
}

/// Reads the rest of the certificate, and returns the count that it proves for `network`.
pub(super) fn verify(
    mut lines: Lines<impl BufRead>,
    version: u32,
    network: &Network,
    options: &Options,
) -> Result<BigUint, Error> {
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
    check_pieces(network, &rewritten, &cubes, &guide, options)
}

fn read_steps(
    lines: &mut Lines<impl BufRead>,
    network: &Network,
    roots: usize,
    has_pieces: bool,
) -> Result<Steps, Error> {
    let mut steps = Steps::default();
    let parse_arm = |text: &str| ParsedArm::new(network, text.trim_ascii(), has_pieces);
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
                let arms = [parse_arm(off_arm)?, parse_arm(on_arm)?];
                let on = parse_node(network, on.trim_ascii())?;
                steps.push(Step::Branch(on, arms.each_ref().map(ParsedArm::claim)));
                Some(())
            })?,
        }
    }
    for _ in 0..roots {
        steps.push_root(lines.next_field("root", parse_arm)?.claim());
    }
    Ok(steps)
}

enum ParsedArm {
    Plain(Claim<'static>),
    Split(Vec<Expr>, Vec<u32>),
}

impl ParsedArm {
    fn new(network: &Network, text: &str, may_be_barren: bool) -> Option<Self> {
        if text == "empty" {
            return Some(Self::Plain(Claim::Empty));
        } else if let Some(part) = text.strip_prefix("barren ").filter(|_| may_be_barren) {
            return Some(Self::Plain(Claim::Barren(number(part)?)));
        }
        let (implied, parts) = text.split_once(':')?;
        let parts = parts.split_ascii_whitespace().map(number).collect::<Option<_>>()?;
        Some(Self::Split(parse_exprs(network, implied)?, parts))
    }

    fn claim(&self) -> Claim<'_> {
        match self {
            Self::Plain(claim) => *claim,
            Self::Split(implied, parts) => Claim::Split(implied, parts),
        }
    }
}
