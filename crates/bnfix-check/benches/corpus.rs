//! Times the checks on the corpus, and prints one tab-separated row per model.
//!
//! `cargo bench -p bnfix-check --bench corpus -- MODE [PART OF A NAME]...`
//!
//! - `counts` (the default): making and verifying a count certificate of each published model.
//! - `lists`: validating up to 100,000 points of each (1,000 of a random network), and proving the
//!   list complete where it is.
//! - `spots`: the spot check of a count.

#[path = "../tests/check/counter.rs"]
mod counter;

use std::error::Error;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use bnfix_check::{Certificate, ListChecker, Options, certify_count, spot_check};
use bnfix_network::{Network, States, Stop};
use bnfix_testkit::corpus::{self, Row};
use num_bigint::BigUint;

const LIMIT: Duration = Duration::from_secs(60);

type Outcome = Result<String, Box<dyn Error>>;

struct Run<'a> {
    row: &'a Row,
    network: Network,
    check: Options,
    count: bnfix_count::Options,
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

fn counts(run: &Run<'_>) -> Outcome {
    let (graph, search) = timed(|| bnfix_count::compile(&run.network, &run.count));
    let (proof, mut text) = (counter::proof_of(&graph?), Vec::new());
    let (made, make) = timed(|| certify_count(&run.network, &proof, &[], &mut text, &run.check));
    made?;
    let (verified, verify) =
        timed(|| Certificate::open(&text[..])?.verify(&run.network, &run.check));
    let count = verified?.count;
    assert!(run.row.get::<BigUint>("count").is_none_or(|expected| expected == count));
    Ok(format!("{search:.4}\t{make:.4}\t{verify:.4}\t{}\t{}", proof.decisions.len(), text.len()))
}

fn lists(run: &Run<'_>) -> Outcome {
    let most = if run.row.name.starts_with("random/") { 1000 } else { 100_000 };
    let mut points = States::new(run.network.len());
    let mut options = bnfix_enumerate::Options::default();
    options.stop = run.check.stop.clone();
    bnfix_enumerate::search(&run.network, None, &options, &mut |block| {
        points.extend_from_words(block.words());
        if points.len() > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    let complete = points.len() <= most;
    points.truncate(most);
    let (checker, validate) = timed(|| {
        let mut checker = ListChecker::new(&run.network, &run.check);
        checker.validate(&points).map(|()| checker)
    });
    let finish = if complete { ListChecker::prove_complete } else { ListChecker::prove_distinct };
    let (len, prove) = timed(|| finish(checker?));
    Ok(format!("{validate:.4}\t{prove:.4}\t{}\t{complete}", len?))
}

fn spots(run: &Run<'_>) -> Outcome {
    let count = |network: &Network| Ok(bnfix_count::count(network, &run.count)?.count);
    let total = run.row.get("count").map_or_else(|| count(&run.network), Ok)?;
    let (checked, seconds) =
        timed(|| spot_check::<Box<dyn Error>>(&run.network, &total, 0, &run.check, count));
    let checked = checked?;
    Ok(format!("{seconds:.4}\t{}\t{}\t{}", checked.cubes, checked.non_empty, checked.points))
}

fn main() {
    let mut arguments = std::env::args().skip(1).filter(|argument| !argument.starts_with("--"));
    let (measure, columns): (fn(&Run<'_>) -> Outcome, _) = match arguments.next().as_deref() {
        None | Some("counts") => (counts, "search_s\tcertify_s\tverify_s\tdecisions\tbytes"),
        Some("lists") => (lists, "validate_s\tprove_s\tpoints\tcomplete"),
        Some("spots") => (spots, "check_s\tcubes\tnon_empty\tpoints"),
        Some(other) => panic!("{other} is none of counts, lists and spots"),
    };
    let parts: Vec<String> = arguments.collect();
    let mut rows = corpus::real_models();
    if !parts.is_empty() {
        rows = corpus::table(&corpus::root().join("models"));
        rows.retain(|row| parts.iter().any(|part| row.name.contains(part)));
    }
    println!("model\t{columns}");
    let mut done = 0;
    for row in &rows {
        let stop = Stop::new().child(Some(LIMIT));
        let network = bnfix_formats::read_path(&row.path, None).expect("a readable model").network;
        let mut run = Run { row, network, check: Options::default(), count: Default::default() };
        (run.check.stop, run.count.stop) = (stop.clone(), stop);
        let outcome = measure(&run);
        done += usize::from(outcome.is_ok());
        println!("{}\t{}", row.name, outcome.unwrap_or_else(|error| format!("failed: {error}")));
    }
    eprintln!("{done} of {} models within {LIMIT:?} each", rows.len());
}
