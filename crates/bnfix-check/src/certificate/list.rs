//! The body of a list certificate: a tree of cubes, each with its points and a refutation.

use std::io::{self, BufRead, BufWriter, Seek, Write};

use bnfix_network::{Network, State, States, VarId};
use varisat::{CnfFormula, Lit};

use super::lines::{Lines, number};
use super::rup::Clauses;
use super::{Header, Kind, Setting, model};
use crate::list::diagram;
use crate::list::partition::{Part, Step, order};
use crate::validate::Validator;
use crate::{Error, ListChecker, Options, cnf, digest};

impl ListChecker {
    /// Proves the list as [`Self::prove_complete`] does, and streams a certificate to `out`. The
    /// checker's network is the model with `settings` already applied.
    ///
    /// # Errors
    /// As [`Self::prove_complete`], or if writing fails. What was written then has no closing line,
    /// and never verifies.
    pub fn certify(self, settings: &[Setting], out: impl Write) -> Result<u64, Error> {
        let mut out = BufWriter::new(out);
        let header =
            Header::new(Kind::List, digest(&self.network), settings, self.store.len().into());
        header.write(&mut out)?;
        let base = cnf::fixed_points(&model::write(&self.network, &mut out)?);
        let count = self.refute(&base, &[], true, |step, drat| {
            let part = match step {
                Step::Split(var) => return Ok(writeln!(out, "split {}", var.index() + 1)?),
                Step::Part(part) => part,
            };
            writeln!(out, "part {}", part.points.len())?;
            part.points.iter().try_for_each(|point| writeln!(out, "{point}"))?;
            let mut drat = drat.expect("refutations were asked for");
            drat.rewind()?;
            io::copy(&mut drat, &mut out)?;
            Ok(writeln!(out, "refuted")?)
        })?;
        writeln!(out, "end")?;
        out.flush()?;
        Ok(count)
    }
}

/// Reads the rest of the certificate, and returns the number of points that it proves to be all.
pub(super) fn verify(
    mut lines: Lines<impl BufRead>,
    network: &Network,
    options: &Options,
) -> Result<u64, Error> {
    let (base, mut validator) =
        (cnf::fixed_points(network), Validator::new(network, &options.stop));
    let (mut cube, mut count) = (Vec::<Lit>::new(), 0);
    loop {
        lines.advance()?;
        if lines.after("split").is_some() {
            // No path needs more splits than there are variables.
            let fits = |&index: &usize| index < network.len() && cube.len() < network.len();
            let parse = |text: &str| number::<usize>(text)?.checked_sub(1).filter(fits);
            cube.push(Lit::from_index(lines.field("split", parse)?, false));
            continue;
        }
        options.stop.check()?;
        let points = read_points(&mut lines, network.len(), &cube)?;
        validator.check_all(network, &points)?;
        count += points.len() as u64;
        let formula = diagram::unlisted(&base, &Part { cube: cube.clone(), points });
        check_refutation(&mut lines, &formula)?;
        while cube.pop_if(|lit| lit.is_positive()).is_some() {}
        match cube.last_mut() {
            Some(last) => *last = !*last,
            None => return lines.finish().map(|()| count),
        }
    }
}

/// Points that lie in their cube and ascend strictly cannot repeat, here or in another cube.
fn read_points(
    lines: &mut Lines<impl BufRead>,
    width: usize,
    cube: &[Lit],
) -> Result<States, Error> {
    let mut points = States::new(width);
    for _ in 0..lines.field("part", number::<u64>)? {
        lines.advance()?;
        let bits = lines.text().as_bytes();
        if bits.len() != width || !bits.iter().all(|bit| matches!(bit, b'0' | b'1')) {
            return Err(lines.expected(&format!("a point of {width} bits")));
        }
        let point: State = bits.iter().map(|&bit| bit == b'1').collect();
        if cube.iter().any(|lit| point.get(VarId::new(lit.index())) != lit.is_positive()) {
            return Err(lines.bad_step("the point is outside its part"));
        }
        if points.iter().next_back().is_some_and(|last| order(last, point.view()).is_ge()) {
            return Err(lines.bad_step("the point is repeated or out of order"));
        }
        points.push(point.view());
    }
    Ok(points)
}

fn check_refutation(lines: &mut Lines<impl BufRead>, formula: &CnfFormula) -> Result<(), Error> {
    let mut clauses = Clauses::new(formula);
    loop {
        lines.advance()?;
        if lines.text() == "refuted" {
            let failure = || lines.bad_step("nothing shows that no point is missing");
            return clauses.is_refuted().then_some(()).ok_or_else(failure);
        }
        let deleted = lines.after("d");
        let clause = parse_clause(deleted.unwrap_or(lines.text()), formula.var_count());
        let clause = clause.ok_or_else(|| lines.expected("a clause or `refuted`"))?;
        if deleted.is_some() {
            clauses.delete(clause);
        } else if !clauses.derive(clause) {
            return Err(lines.bad_step("the clause does not follow by unit propagation"));
        }
    }
}

fn parse_clause(text: &str, variables: usize) -> Option<Vec<Lit>> {
    let mut words = text.split_ascii_whitespace();
    words.next_back().filter(|&last| last == "0")?;
    let parse = |word: &str| {
        let negated = word.strip_prefix('-');
        let index = number::<usize>(negated.unwrap_or(word))?.checked_sub(1)?;
        (index < variables).then(|| Lit::from_index(index, negated.is_none()))
    };
    words.map(parse).collect()
}
