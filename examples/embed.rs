//! bnfix inside another program: streaming, a time limit, and errors of both sides.
//!
//! `cargo run --example embed`

use std::time::Duration;

use bnfix::{End, Error, ListRequest, Model, Options, OutputFormat, Writer};

/// The program's own error. A sink can return it, since it can also hold one of bnfix.
#[derive(Debug, thiserror::Error)]
enum AppError {
    #[error("the store is full")]
    Full,
    #[error(transparent)]
    Bnfix(#[from] Error),
}

fn main() -> Result<(), AppError> {
    let switch = Model::from_rules([("A", "!B"), ("B", "!A")])?;
    // Seventy free inputs have more fixed points than can ever be listed.
    let endless = Model::from_rules((0..70).map(|at| (format!("x{at}"), format!("x{at}"))))?;
    let (all, options) = (ListRequest::default(), Options::default());

    // One by one. Each point is validated before it arrives, and the whole is proved at the end.
    let mut points = switch.points(&all, &options)?;
    for point in &mut points {
        println!("{}", point?);
    }
    println!("{}", points.outcome().expect("no error was met").level);

    // In blocks, until the program's own sink fails.
    let mut stored = 0;
    let listed = endless.try_list(&all, &options, |block| {
        stored += block.len();
        if stored > 1000 { Err(AppError::Full) } else { Ok(()) }
    });
    assert!(matches!(listed, Err(AppError::Full)));

    // A list that runs out of time is no error: its rows are valid, and its outcome says so.
    let hurried = options.clone().with_timeout(Duration::from_millis(20));
    let outcome = endless.try_list(&all, &hurried, |_| Ok::<(), Error>(()))?.outcome;
    assert_eq!(outcome.end, End::Stopped);
    println!("{} points before the time ran out", outcome.rows);

    // A fault in the request can be told from others without reading its message.
    match switch.with_level("A", 2) {
        Err(Error::NoSuchLevel { name, max_level, .. }) => println!("{name} ends at {max_level}"),
        other => panic!("expected a refusal, not {other:?}"),
    }

    // Any result can be written as the command writes it.
    let count = switch.count(&options)?;
    Ok(Writer::new(std::io::stdout(), OutputFormat::Json).count(&switch, "switch", &count)?)
}
