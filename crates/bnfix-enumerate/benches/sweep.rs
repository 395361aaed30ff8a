//! What bit-slicing and a second thread gain in `sweep`, on bbm 041.
//!
//! `cargo bench -p bnfix-enumerate --bench sweep`

use std::error::Error;
use std::ops::ControlFlow;
use std::time::Instant;

use bnfix_enumerate::{Options, sweep};

fn main() -> Result<(), Box<dyn Error>> {
    let path = bnfix_testkit::corpus::root().join("models/bbm/041.bnet");
    let network = bnfix_formats::read_path(&path, None)?.network;
    let plan = bnfix_pfvs::min_order(&bnfix_signs::signed_graph(&network).graph);
    let assignments = (1u64 << plan.pfvs().len()) as f64;
    let mut previous: Option<f64> = None;
    println!("| Sweep | Threads | Points | ns per assignment | Gain over the row above |");
    println!("|---|--:|--:|--:|--:|");
    for (name, bit_sliced, threads, runs) in
        [("One at a time", false, 1, 2), ("Bit-sliced", true, 1, 30), ("Bit-sliced", true, 2, 30)]
    {
        let mut options = Options::default();
        (options.bit_sliced, options.threads) = (bit_sliced, threads);
        let (mut best, mut points) = (f64::INFINITY, 0);
        for _ in 0..runs {
            let start = Instant::now();
            points = 0;
            sweep(&network, &plan, &options, &mut |block| {
                points += block.len();
                ControlFlow::Continue(())
            })?;
            best = best.min(start.elapsed().as_secs_f64() * 1e9 / assignments);
        }
        let gain =
            previous.replace(best).map_or(String::new(), |slower| format!("{:.2}×", slower / best));
        println!("| {name} | {threads} | {points} | {best:.2} | {gain} |");
    }
    Ok(())
}
