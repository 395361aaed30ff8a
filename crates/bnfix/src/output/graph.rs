//! The signed graph.

use std::io::{self, BufWriter, Write};

use bnfix_formats::escape::dot;
use bnfix_network::{Network, Sign, SignedGraph};
use serde::Serialize;

use super::records::{Cell, RecordWriter};
use super::writer::Writer;
use crate::base::{Error, Options, OutputFormat};
use crate::model::definition::Model;

/// The member that follows the arcs in JSON.
#[derive(Serialize)]
struct GraphEnding<'a> {
    variables: Vec<&'a str>,
}

impl<W: Write> Writer<W> {
    /// Writes [`Model::graph`]: its arcs as rows, or the whole for Graphviz or as a picture.
    ///
    /// # Errors
    /// If stopped; if the format is not one of [`OutputFormat::GRAPH`]; if writing fails.
    pub fn graph(self, model: &Model, options: &Options) -> Result<(), Error> {
        self.require(OutputFormat::GRAPH, "a graph")?;
        let (network, graph) = (model.network(), model.graph(options)?);
        match self.format {
            OutputFormat::Svg => self.write_value(model.graph_svg(options)?.trim_end().to_owned()),
            OutputFormat::Dot => Ok(write_dot(self.out, network, graph)?),
            format => Ok(write_arcs(self.out, format, network, graph)?),
        }
    }
}

fn write_arcs(
    out: impl Write,
    format: OutputFormat,
    network: &Network,
    graph: &SignedGraph,
) -> io::Result<()> {
    let mut rows = RecordWriter::new(out, format, "arcs", &["source", "target", "sign"]);
    for arc in graph.arcs() {
        let [source, target] = [arc.source, arc.target].map(|var| Cell::Text(network.name(var)));
        rows.push(&[
            source,
            target,
            Cell::Word(if arc.sign == Sign::Positive { "+" } else { "-" }),
        ]);
    }
    let names = network.variables().map(|var| network.name(var));
    rows.finish(&GraphEnding { variables: names.collect() }).map(drop)
}

fn write_dot(out: impl Write, network: &Network, graph: &SignedGraph) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    let name = |var| dot(network.name(var));
    writeln!(out, "digraph {{\n  node [shape=box, style=rounded];")?;
    for var in network.variables() {
        writeln!(out, "  {};", name(var))?;
    }
    for arc in graph.arcs() {
        let style = match arc.sign {
            Sign::Positive => r##"arrowhead=normal, color="#0072b2""##,
            Sign::Negative => r##"arrowhead=tee, color="#d55e00""##,
        };
        let (source, target) = (name(arc.source), name(arc.target));
        writeln!(out, "  {source} -> {target} [sign=\"{}\", {style}];", arc.sign)?;
    }
    writeln!(out, "}}")?;
    out.flush()
}
