//! The commands, each with its arguments.

mod batch;
mod completions;
mod condensed;
mod control;
mod convert;
mod count;
mod estimate;
mod frequencies;
mod generate;
mod graph;
mod list;
mod merge;
mod nearest;
mod pfvs;
mod proof_files;
mod report;
mod robustness;
mod sample;
mod screen;
mod unknown;
mod verify;

use bnfix::Error;
use clap::Subcommand;

use crate::cli::{Exit, Session};

#[derive(Debug, Subcommand)]
pub enum Command {
    /// List the fixed points, and prove that none is missing
    #[command(after_help = list::EXAMPLES)]
    List(list::Args),
    /// Count the fixed points exactly, without listing them
    #[command(after_help = count::EXAMPLES)]
    Count(count::Args),
    /// Draw fixed points uniformly at random
    #[command(after_help = sample::EXAMPLES)]
    Sample(sample::Args),
    /// Count in how many fixed points each variable is on
    #[command(after_help = frequencies::EXAMPLES)]
    Frequencies(frequencies::Args),
    /// Count the fixed points of every knockout and over-expression
    #[command(after_help = screen::EXAMPLES)]
    Screen(screen::Args),
    /// Find the smallest interventions after which every fixed point has a phenotype
    #[command(after_help = control::EXAMPLES)]
    Control(control::Args),
    /// Count the perturbations that leave a phenotype possible
    #[command(after_help = robustness::EXAMPLES)]
    Robustness(robustness::Args),
    /// Find the fixed points that are nearest to observed data
    #[command(after_help = nearest::EXAMPLES)]
    Nearest(nearest::Args),
    /// Check a certificate, or a list of states from any tool
    #[command(after_help = verify::EXAMPLES)]
    Verify(verify::Args),
    /// Write a web page with the result, its figures and a methods paragraph
    #[command(after_help = report::EXAMPLES)]
    Report(report::Args),
    /// Print or draw the signed interaction graph
    #[command(after_help = graph::EXAMPLES)]
    Graph(graph::Args),
    /// Find a positive feedback vertex set P, a feedback vertex set F and a compatible order
    #[command(after_help = pfvs::EXAMPLES)]
    Pfvs(pfvs::Args),
    /// Write a model in another format
    #[command(after_help = convert::EXAMPLES)]
    Convert(convert::Args),
    /// Join the shards of a list or a screen, or add up those of a count
    #[command(after_help = merge::EXAMPLES)]
    Merge(merge::Args),
    /// Make a random network with feedback vertex sets of known size
    #[command(after_help = generate::EXAMPLES)]
    Generate(generate::Args),
    /// Print a completion script for a shell
    #[command(after_help = completions::EXAMPLES)]
    Completions(completions::Args),
}

impl Command {
    /// `grammar` describes the whole command line, for completions.
    pub fn run(&self, session: &Session, grammar: fn() -> clap::Command) -> Result<Exit, Error> {
        match self {
            Self::List(args) => list::run(args, session),
            Self::Count(args) => count::run(args, session),
            Self::Sample(args) => sample::run(args, session),
            Self::Frequencies(args) => frequencies::run(args, session),
            Self::Screen(args) => screen::run(args, session),
            Self::Control(args) => control::run(args, session),
            Self::Robustness(args) => robustness::run(args, session),
            Self::Nearest(args) => nearest::run(args, session),
            Self::Verify(args) => verify::run(args, session),
            Self::Report(args) => report::run(args, session),
            Self::Graph(args) => graph::run(args, session),
            Self::Pfvs(args) => pfvs::run(args, session),
            Self::Convert(args) => convert::run(args, session),
            Self::Merge(args) => merge::run(args, session),
            Self::Generate(args) => generate::run(args, session),
            Self::Completions(args) => completions::run(args, grammar(), session),
        }
    }
}
