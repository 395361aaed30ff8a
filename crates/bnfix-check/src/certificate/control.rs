//! The body of a control certificate: the problem, and then the rows and hints.

use std::fs::File;
use std::io::{self, BufRead, BufWriter, IntoInnerError, Seek, Write};

use bnfix_network::{Network, VarId};
use itertools::Itertools;

use super::lines::{Lines, number};
use super::{Header, Kind, Setting, model};
use crate::kernel::{Listed, Proved};
use crate::rules::control::{Hint, Layout};
use crate::{ControlChecker, ControlProblem, Error, Hold, Options, digest};

/// Collects what a [`ControlChecker`] has accepted, in a temporary file, for a certificate.
#[derive(Debug)]
pub struct ControlRecord {
    steps: BufWriter<File>,
    len: u64,
}

impl ControlRecord {
    /// An empty record.
    ///
    /// # Errors
    /// Here and in every method, if a file fails.
    pub fn new() -> Result<Self, Error> {
        Ok(Self { steps: BufWriter::new(tempfile::tempfile()?), len: 0 })
    }

    /// Notes a call of [`ControlChecker::add_solution`].
    pub fn add_solution(&mut self, held: &[Hold]) -> Result<(), Error> {
        self.add("solution", held, &[])
    }

    /// Notes a call of [`ControlChecker::add_counterexample`].
    pub fn add_counterexample(
        &mut self,
        held: &[Hold],
        kept: &[(VarId, bool)],
    ) -> Result<(), Error> {
        self.add("counterexample", held, kept)
    }

    /// Notes a call of [`ControlChecker::add_dead_end`].
    pub fn add_dead_end(&mut self, held: &[Hold], kept: &[(VarId, bool)]) -> Result<(), Error> {
        self.add("dead-end", held, kept)
    }

    fn add(&mut self, keyword: &str, held: &[Hold], kept: &[(VarId, bool)]) -> Result<(), Error> {
        self.len += 1;
        write!(self.steps, "{keyword}{} :", show_holds(held))?;
        for &(var, on) in kept {
            write!(self.steps, " {}{}", if on { "" } else { "!" }, var.index() + 1)?;
        }
        Ok(writeln!(self.steps)?)
    }

    /// Writes the certificate, once `checker` has proved its rows complete. Its network is the model
    /// with `settings` applied.
    pub fn certify(
        self,
        checker: &ControlChecker,
        settings: &[Setting],
        out: impl Write,
    ) -> Result<(), Error> {
        let (network, problem, mut out) = (&checker.network, &checker.problem, BufWriter::new(out));
        Header::new(Kind::Control, digest(network), settings, checker.rows.into())
            .write(&mut out)?;
        model::write(network, &mut out)?;
        writeln!(out, "phenotype {}", problem.phenotype.index() + 1)?;
        writeln!(out, "in {}", if problem.some { "some" } else { "all" })?;
        writeln!(out, "size {}\nholds{} :", problem.max_size, show_holds(&problem.holds))?;
        writeln!(out, "steps {}", self.len)?;
        let mut steps = self.steps.into_inner().map_err(IntoInnerError::into_error)?;
        steps.rewind()?;
        io::copy(&mut steps, &mut out)?;
        writeln!(out, "end")?;
        Ok(out.flush()?)
    }
}

fn show_holds(held: &[Hold]) -> String {
    held.iter().map(|(species, level)| format!(" {}={level}", species + 1)).join("")
}

/// Reads the rest of the certificate. Returns the proof of its rows, and the problem that they answer
/// in the terms of `model`. `places` has the variable of `model` for each one of `copy`.
pub(super) fn verify(
    mut lines: Lines<impl BufRead>,
    model: &Network,
    copy: Network,
    places: &[VarId],
    options: &Options,
) -> Result<(Proved<Listed>, ControlProblem), Error> {
    let species =
        places.chunk_by(|&one, &next| std::ptr::eq(model.species_of(one), model.species_of(next)));
    let mut variables = copy.variables();
    let own = |all: &[VarId]| {
        (model.species_of(all[0]).name().to_owned(), variables.by_ref().take(all.len()).collect())
    };
    let layout = Layout(species.clone().map(own).collect());

    let variable =
        |text: &str| number::<usize>(text)?.checked_sub(1).filter(|&at| at < places.len());
    let parse_step = |text: &str| {
        let hold = |text: &str| {
            let (species, level) = text.split_once('=')?;
            Some((number::<usize>(species)?.checked_sub(1)?, number(level)?))
        };
        let value = |text: &str| {
            let rest = text.strip_prefix('!');
            Some((VarId::new(variable(rest.unwrap_or(text))?), rest.is_none()))
        };
        let (held, kept) = text.split_once(':')?;
        let held: Vec<Hold> = held.split_ascii_whitespace().map(hold).collect::<Option<_>>()?;
        Some((held, kept.split_ascii_whitespace().map(value).collect::<Option<Vec<_>>>()?))
    };
    let parse_holds =
        |text: &str| parse_step(text).filter(|(_, kept)| kept.is_empty()).map(|step| step.0);
    let phenotype = VarId::new(lines.next_field("phenotype", variable)?);
    let some =
        lines.next_field("in", |text| matches!(text, "some" | "all").then(|| text == "some"))?;
    let max_size = lines.next_field("size", number)?;
    let problem = ControlProblem {
        phenotype,
        some,
        max_size,
        holds: lines.next_field("holds", parse_holds)?,
    };
    let checker = ControlChecker::with_layout(copy, layout, problem.clone(), options);
    let mut checker = checker.map_err(|cause| lines.error(&cause.to_string()))?;

    for _ in 0..lines.next_field("steps", number::<u64>)? {
        lines.advance()?;
        if lines.after("solution").is_some() {
            checker.add_solution(&lines.field("solution", parse_holds)?)?;
            continue;
        }
        let (keyword, hint) = match lines.after("dead-end") {
            Some(_) => ("dead-end", Hint::DeadEnd),
            None => ("counterexample", Hint::Counterexample),
        };
        let (held, kept) = lines.field(keyword, parse_step)?;
        checker.add_hint(hint, &held, &kept)?;
    }
    lines.finish()?;
    let rows = checker.conclude()?;

    let firsts: Vec<VarId> = species.map(|all| all[0]).collect();
    let position =
        |first| model.species().partition_point(|one| one.variables().next() < Some(first));
    let holds =
        problem.holds.iter().map(|&(at, level)| (position(firsts[at]), level)).sorted().collect();
    Ok((rows, ControlProblem { phenotype: places[phenotype.index()], holds, ..problem }))
}
