//! Lists in which `*` stands for every level of an input.

use std::io::{BufWriter, Write};

use bnfix_network::Species;
use num_bigint::BigUint;
use serde::Serialize;

use super::json::{Decimal, Provenance};
use super::points::require_digits;
use super::records::{Cell, RecordWriter};
use super::writer::Writer;
use crate::base::{Error, Failure, Options, Outcome, OutputFormat};
use crate::model::definition::Model;

/// The members that follow the rows in JSON.
#[derive(Serialize)]
struct Ending<'a> {
    variables: Vec<&'a str>,
    rows: u64,
    complete: bool,
    count: Option<Decimal<'a>>,
    #[serde(flatten)]
    provenance: Provenance<'a>,
}

impl<W: Write> Writer<W> {
    /// Runs [`Model::list_with_wildcards`].
    ///
    /// # Errors
    /// As for the query; if the format is not one of [`OutputFormat::POINTS`]; if writing fails.
    pub fn list_with_wildcards(
        self,
        model: &Model,
        limit: Option<u64>,
        options: &Options,
    ) -> Result<(Outcome, BigUint), Error> {
        self.require(OutputFormat::POINTS, "fixed points")?;
        let (species, mut failure) = (model.network().species(), Failure::<Error>::new());
        if self.format == OutputFormat::Bits {
            require_digits(species)?;
            let mut out = BufWriter::new(self.out);
            let listed = model.list_with_wildcards(limit, options, |row| {
                let digits = row.iter().map(|level| level.map_or(b'*', |level| b'0' + level as u8));
                failure.watch(out.write_all(&digits.chain([b'\n']).collect::<Vec<_>>()))
            });
            let listed = failure.or(listed)?;
            out.flush()?;
            return Ok(listed);
        }
        let variables: Vec<&str> = species.iter().map(Species::name).collect();
        let mut writer = RecordWriter::new(self.out, self.format, "fixed_points", &variables);
        let listed = model.list_with_wildcards(limit, options, |row| {
            let cell =
                |level: &Option<u32>| level.map_or(Cell::Any, |level| Cell::Number(level.into()));
            failure.watch(writer.stream(&row.iter().map(cell).collect::<Vec<_>>()))
        });
        let (outcome, points) = failure.or(listed)?;
        writer.finish(&Ending {
            variables,
            rows: outcome.rows,
            complete: outcome.is_complete(),
            count: outcome.is_complete().then_some(Decimal(&points)),
            provenance: Provenance::new(outcome.grade(), model.settings()).by(outcome.algorithm),
        })?;
        Ok((outcome, points))
    }
}
