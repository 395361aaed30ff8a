//! What the library offers a program that embeds it: the iterator, typed errors and the writers.

use std::time::Duration;

use bnfix::{
    End, Error, Evidence, Level, ListRequest, Method, Model, Options, OutputFormat, PlanError,
    ScreenRequest, VarId, Writer,
};
use bnfix_testkit::{brute_force, random_network};

use crate::support::Folder;

#[test]
fn the_iterator_gives_the_fixed_points_and_then_their_proof() {
    for seed in 0..100 {
        let model = Model::from(random_network(seed, 9));
        let mut points = model.points(&ListRequest::default(), &Options::default()).unwrap();
        assert_eq!(points.outcome(), None);
        let mut found: Vec<_> = points.by_ref().map(Result::unwrap).collect();
        found.sort();
        assert_eq!(found, brute_force(model.network()), "seed {seed}");
        assert!(points.next().is_none());
        assert_eq!(points.outcome().unwrap().level, Level::Proved);
    }
}

#[test]
fn an_iterator_that_is_cut_short_says_so_and_one_that_is_dropped_stops_nothing_else() {
    let model = Model::load(Folder::new().path("endless.bnet")).unwrap();
    let (all, options) = (ListRequest::default(), Options::default());
    let mut first = model.points(&all.clone().with_limit(3), &options).unwrap();
    assert_eq!(first.by_ref().map(Result::unwrap).count(), 3);
    assert_eq!(first.outcome().unwrap().end, End::Limit);

    drop(model.points(&all, &options).unwrap());
    assert!(!options.stop.is_due());

    let mut late = model.points(&all, &options.with_timeout(Duration::from_millis(20))).unwrap();
    assert!(matches!(late.by_ref().last(), Some(Err(Error::Stopped))));
    assert_eq!(late.outcome(), None);
}

#[test]
fn typed_errors_stand_beside_the_released_ones() {
    let (model, options) = (Model::from_rules([("A", "A")]).unwrap(), Options::default());
    let level = model.with_level("A", 2).unwrap_err();
    assert!(matches!(level, Error::NoSuchLevel { level: 2, max_level: 1, .. }));
    let plan = model.plan_from(&[], &[VarId::new(0)], &options).unwrap_err();
    assert!(matches!(plan, Error::Plan { cause: PlanError::PositiveCycle(_), .. }), "{plan:?}");

    for (typed, old) in [
        (level, model.with_levels([("A", 2)]).unwrap_err()),
        (plan, model.plan_with(&[], Some(&["A"]), &options).unwrap_err()),
    ] {
        assert!(matches!(old, Error::Request(message) if message == typed.to_string()));
    }
}

#[test]
fn a_writer_gives_the_bytes_of_the_command_or_refuses_the_format() {
    type Write<'a> = &'a dyn Fn(Writer<&mut Vec<u8>>) -> Result<(), Error>;
    let folder = Folder::new();
    let (model, options) = (&Model::load(folder.path("yeast.bnet")).unwrap(), &Options::default());
    let list = |writer: Writer<&mut Vec<u8>>, request: ListRequest| {
        writer.list(model, &request, Evidence::default(), options).map(drop)
    };
    let screen = model.screen(&ScreenRequest::default()).unwrap();
    let found = model.pfvs(Method::MinOrder, 0, options).unwrap();
    let commands: [(&str, Write<'_>); 8] = [
        ("list", &|to| list(to, ListRequest::default())),
        ("list --shard 2/3", &|to| list(to, ListRequest::default().with_shard("2/3".parse()?))),
        ("list --project Sic1", &|to| to.project(model, &["Sic1"], None, options).map(drop)),
        ("sample", &|to| to.sample(model, 10, 0, options).map(drop)),
        ("frequencies", &|to| {
            to.frequencies(model, &model.frequencies(options)?, options).map(drop)
        }),
        ("screen", &|to| to.screen(&screen, options).map(drop)),
        ("graph", &|to| to.graph(model, options)),
        ("pfvs", &|to| to.pfvs(model, Method::MinOrder, &found)),
    ];
    for (command, write) in commands {
        for &format in OutputFormat::GRAPH.iter().chain(&[OutputFormat::Bits, OutputFormat::Text]) {
            let (run, mut bytes) =
                (folder.run(&format!("{command} yeast.bnet -f {format}")), vec![]);
            match write(Writer::new(&mut bytes, format)) {
                Ok(()) => assert_eq!(run.exits(0).out.as_bytes(), bytes, "{command} {format}"),
                Err(Error::Format { .. }) => {
                    assert!(run.exits(2).out.is_empty() && bytes.is_empty())
                }
                Err(error) => panic!("{command} {format}: {error}"),
            }
        }
    }
}
