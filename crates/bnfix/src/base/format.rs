//! The shapes in which a result can be written.

use std::fmt;
use std::path::Path;

/// The shape of a written result. No result takes all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputFormat {
    /// Aligned columns for people. The layout may change.
    Table,
    /// Lines for people, or a count alone.
    Text,
    /// A header and rows, separated by commas.
    Csv,
    /// A header and rows, separated by tabs.
    Tsv,
    /// One JSON object.
    Json,
    /// One JSON object for each row.
    Jsonl,
    /// One digit for each species, and no header.
    Bits,
    /// A graph for Graphviz.
    Dot,
    /// A picture.
    Svg,
}

use OutputFormat::{Bits, Csv, Dot, Json, Jsonl, Svg, Table, Text, Tsv};

impl OutputFormat {
    /// The formats of a list or a sample of fixed points.
    pub const POINTS: &[Self] = &[Table, Csv, Tsv, Json, Jsonl, Bits];
    /// The formats of other rows: patterns, frequencies, mutants and the counts of files.
    pub const RECORDS: &[Self] = &[Table, Csv, Tsv, Json, Jsonl];
    /// The formats of the signed graph.
    pub const GRAPH: &[Self] = &[Table, Csv, Tsv, Json, Jsonl, Dot, Svg];
    /// The formats of one value: a count, a plan or a verdict.
    pub const VALUE: &[Self] = &[Text, Json];

    /// The name on the command line, which is also the usual file extension.
    pub fn name(self) -> &'static str {
        match self {
            Table => "table",
            Text => "text",
            Csv => "csv",
            Tsv => "tsv",
            Json => "json",
            Jsonl => "jsonl",
            Bits => "bits",
            Dot => "dot",
            Svg => "svg",
        }
    }

    /// The one of `allowed` that the extension of `path` names.
    pub fn by_extension(path: &Path, allowed: &[Self]) -> Option<Self> {
        let extension = path.extension()?;
        allowed.iter().copied().find(|format| extension.eq_ignore_ascii_case(format.name()))
    }
}

impl fmt::Display for OutputFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
