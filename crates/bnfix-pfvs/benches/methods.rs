//! Times the signs and each method, and prints the tables of `docs/method.md`.
//!
//! `cargo bench -p bnfix-pfvs --bench methods [-- real|large|linear]`

use std::time::{Duration, Instant};

use bnfix_network::{Network, Stop};
use bnfix_pfvs::{Method, Options, Plan, find, min_order};
use bnfix_signs::signed_graph;
use bnfix_testkit::corpus;

fn main() {
    // Only `cargo bench` passes this flag.
    if !std::env::args().any(|arg| arg == "--bench") {
        return;
    }
    let wanted = std::env::args().skip(1).find(|arg| !arg.starts_with('-'));
    for (name, table) in [("real", real as fn()), ("large", large), ("linear", linear)] {
        if wanted.as_ref().is_none_or(|wanted| wanted == name) {
            table();
            println!();
        }
    }
}

fn real() {
    let (mut models, mut slowest) = (Vec::new(), 0.0_f64);
    for row in corpus::real_models() {
        let network = read(&row.path);
        let (signs, millis) = timed(|| signed_graph(&network));
        slowest = slowest.max(millis);
        models.push((signs.graph, row.get::<usize>("pfvs_minimum")));
    }
    let known = models.iter().filter(|(_, minimum)| minimum.is_some()).count();
    println!(
        "{} models, {known} with a known minimum; signs: {slowest:.1} ms at most\n",
        models.len()
    );
    println!("| Method | Sum of sizes | Equal to the known τ⁺ | Proved minimum | Slowest (ms) |");
    println!("|---|--:|--:|--:|--:|");
    for &method in Method::ALL {
        let (mut sum, mut equal, mut proved, mut slowest) = (0, 0, 0, 0.0_f64);
        for (graph, minimum) in &models {
            let mut options = Options::default();
            options.stop = Stop::new().child(Some(Duration::from_secs(10)));
            let (found, millis) = timed(|| find(graph, method, &options).expect("done in time"));
            sum += found.plan.pfvs().len();
            equal += usize::from(Some(found.plan.pfvs().len()) == *minimum);
            proved += usize::from(found.is_minimum());
            slowest = slowest.max(millis);
        }
        println!("| `{method}` | {sum} | {equal} | {proved} | {slowest:.1} |");
    }
}

fn large() {
    let rows = corpus::table(&corpus::root().join("models"));
    let random = rows.iter().filter(|row| row.name.starts_with("random/"));
    let largest = random.max_by_key(|row| row.get::<usize>("variables")).expect("random networks");
    println!("| Network | n | `min-order` | `random` | `best` |\n|---|--:|--:|--:|--:|");
    for (name, network) in
        [(&*largest.name, read(&largest.path)), ("generated", generated(5000).network)]
    {
        let graph = signed_graph(&network).graph;
        print!("| {name} | {} |", network.len());
        for method in [Method::MinOrder, Method::Random, Method::Best] {
            let (found, millis) = timed(|| find(&graph, method, &Options::default()));
            print!(" {} in {millis:.1} ms |", found.expect("no stop is set").plan.pfvs().len());
        }
        println!();
    }
}

fn linear() {
    fn fastest<T>(work: impl Fn() -> T) -> f64 {
        (0..9).map(|_| timed(&work).1).fold(f64::INFINITY, f64::min)
    }
    println!(
        "| n | Signs (ms) | Min-order (ms) | Plan from given P and F (ms) |\n|--:|--:|--:|--:|"
    );
    for variables in [10_000, 30_000, 100_000] {
        let made = generated(variables);
        let graph = signed_graph(&made.network).graph;
        println!(
            "| {variables} | {:.1} | {:.1} | {:.1} |",
            fastest(|| signed_graph(&made.network)),
            fastest(|| min_order(&graph)),
            fastest(|| Plan::new(&graph, &made.pfvs, &made.fvs).expect("a valid pair")),
        );
    }
}

fn read(path: &std::path::Path) -> Network {
    bnfix_formats::read_path(path, None).expect("a readable model").network
}

fn generated(variables: usize) -> bnfix_generate::Generated {
    let mut options = bnfix_generate::Options::default();
    options.variables = variables;
    bnfix_generate::generate(&options).expect("valid settings")
}

/// The result of `work`, and the milliseconds that it took.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (std::hint::black_box(work()), start.elapsed().as_secs_f64() * 1e3)
}
