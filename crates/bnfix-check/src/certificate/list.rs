//! The body of a list certificate: a tree of cubes, each with its points and a refutation.

use std::io::{self, BufRead, BufWriter, Seek, Write};

use bnfix_network::{Network, State};
use varisat::Lit;

use super::lines::{Lines, number};
use super::{Header, Kind, Setting, model};
use crate::kernel::{Clauses, Listed, Proved, cnf};
use crate::rules::list::{partition::Step, stored::StoredList};
use crate::{Error, ListChecker, Options, digest};

impl ListChecker {
    /// [`Self::certify`], with the proof.
    #[doc(hidden)]
    pub fn prove_into(
        self,
        settings: &[Setting],
        out: impl Write,
    ) -> Result<Proved<Listed>, Error> {
        let mut out = BufWriter::new(out);
        let header =
            Header::new(Kind::List, digest(&self.network), settings, self.store.len().into());
        header.write(&mut out)?;
        let base = cnf::fixed_points(&model::write(&self.network, &mut out)?);
        let listed = self.refute(&base, &[], true, |step, drat| {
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
        Ok(listed)
    }
}

/// Reads the rest of the certificate.
pub(super) fn verify(
    mut lines: Lines<impl BufRead>,
    network: &Network,
    options: &Options,
) -> Result<Proved<Listed>, Error> {
    let (mut list, width) = (StoredList::new(network, options), network.len());
    loop {
        lines.advance()?;
        if lines.after("split").is_some() {
            lines.field("split", |text| list.split(number::<usize>(text)?.checked_sub(1)?))?;
            continue;
        }
        options.stop.check()?;
        for _ in 0..lines.field("part", number::<u64>)? {
            lines.advance()?;
            let bits = lines.text().as_bytes();
            if bits.len() != width || !bits.iter().all(|bit| matches!(bit, b'0' | b'1')) {
                return Err(lines.expected(&format!("a point of {width} bits")));
            }
            let point: State = bits.iter().map(|&bit| bit == b'1').collect();
            list.add(point.view()).map_err(|cause| lines.bad_step(cause))?;
        }
        if let Some(listed) = list.close(|clauses| derive(&mut lines, clauses))? {
            return lines.finish().map(|()| listed);
        }
    }
}

/// Reads a refutation into `clauses`. Returns what to say if it turns out to be none.
fn derive(lines: &mut Lines<impl BufRead>, clauses: &mut Clauses) -> Result<Error, Error> {
    loop {
        lines.advance()?;
        if lines.text() == "refuted" {
            return Ok(lines.bad_step("nothing shows that no point is missing"));
        }
        let deleted = lines.after("d");
        let clause = parse_clause(deleted.unwrap_or(lines.text()), clauses.variables());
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
