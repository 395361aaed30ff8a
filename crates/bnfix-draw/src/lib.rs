#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod geometry;
mod label;
mod layout;
mod route;
mod svg;
mod tuning;

use bnfix_network::{Network, SignedGraph, StateRef};
use bnfix_pfvs::Plan;

use crate::label::Label;
use crate::layout::Layout;
use crate::svg::Marks;

/// A picture of `graph`, with the names of `network` and, given a plan, P and F marked.
///
/// The result is one `<svg>` element with no script, style sheet or outside reference, so it can
/// be saved as a file or placed inside an HTML page.
///
/// # Panics
/// If the graph or the plan is for a different number of variables.
pub fn graph_svg(network: &Network, graph: &SignedGraph, plan: Option<&Plan>) -> String {
    assert!(plan.is_none_or(|plan| plan.order().len() == graph.len()), "plan of another graph");
    draw(network, graph, plan.map_or(Marks::Nothing, Marks::Plan))
}

/// [`graph_svg`], with each variable coloured by its value in `state`.
///
/// # Panics
/// If the graph or the state is for a different number of variables.
pub fn state_svg(network: &Network, graph: &SignedGraph, state: StateRef<'_>) -> String {
    assert_eq!(state.width(), network.len(), "state of another network");
    draw(network, graph, Marks::State(state))
}

fn draw(network: &Network, graph: &SignedGraph, marks: Marks<'_>) -> String {
    assert_eq!(graph.len(), network.len(), "graph of another network");
    let labels: Vec<Label> = network.variables().map(|var| Label::new(network.name(var))).collect();
    let layout = Layout::new(graph, labels.iter().map(Label::half_size).collect());
    let curves = route::curves(graph, &layout);
    svg::Picture { graph, marks, labels, layout, curves }.to_string()
}
