//! Whichever algorithm the policy picks, the answers agree, and the output names it.

use std::ops::ControlFlow;

use bnfix::{Algorithm, BigUint, Engine, Level, ListRequest, Model, Options};
use bnfix_testkit::kauffman;

use crate::support::{Folder, inputs};

fn sorted_rows(model: &Model, engine: Engine) -> (Vec<String>, Algorithm) {
    let (request, mut rows) = (ListRequest::default().with_engine(engine), Vec::new());
    let listing = model.list(&request, &Options::default(), |points| {
        rows.extend(points.iter().map(|point| point.to_string()));
        ControlFlow::Continue(())
    });
    let outcome = listing.unwrap().outcome;
    assert_eq!(outcome.level, Level::Proved);
    rows.sort();
    (rows, outcome.algorithm.unwrap())
}

#[test]
fn every_query_follows_the_one_policy_and_agrees_with_the_counter() {
    let (options, mut seen) = (Options::default(), Vec::new());
    for (len, degree) in [(12, 3), (26, 5), (70, 1), (90, 4)] {
        for seed in 0..4 {
            let model = Model::from(kauffman(len, degree, seed));
            let (rows, algorithm) = sorted_rows(&model, Engine::Auto);
            assert_eq!(rows, sorted_rows(&model, Engine::Graph).0, "{len} {degree} {seed}");
            seen.push(algorithm);

            let count = model.count(&options).unwrap();
            let expected = (BigUint::from(rows.len()), Level::Proved, Some(algorithm));
            assert_eq!((count.value, count.level, count.algorithm), expected);

            let first_on = rows.iter().filter(|row| row.starts_with('1')).count();
            let found = model.frequencies(&options).unwrap();
            assert_eq!((&found.rows[0].count, found.algorithm), (&first_on.into(), algorithm));

            let mut projected = BigUint::ZERO;
            let outcome = model.project(&["x0"], None, &options, |levels, count| {
                projected += count * levels[0];
                ControlFlow::Continue(())
            });
            assert_eq!((outcome.unwrap().algorithm, projected), (Some(algorithm), first_on.into()));

            let outcome = model.sample(20, 0, &options, |points| {
                assert!(points.iter().all(|point| rows.contains(&point.to_string())));
                ControlFlow::Continue(())
            });
            assert_eq!(outcome.unwrap().algorithm, Some(algorithm));
        }
    }
    assert!(seen.contains(&Algorithm::FixedPoint) && seen.contains(&Algorithm::ClauseLearning));
}

#[test]
fn the_paper_is_credited_just_where_its_algorithm_ran() {
    let folder = Folder::new();
    folder.write("few.bnet", inputs(3)).write("many.bnet", inputs(15));
    for (model, name, is_papers) in
        [("few.bnet", "fixed-point", true), ("many.bnet", "component-caching", false)]
    {
        for query in ["list", "count", "frequencies", "sample -n 2", "list --project x0", "screen"]
        {
            let run = folder.run(&format!("{query} {model} --format json --stats")).exits(0);
            let json = run.json();
            let algorithm =
                if query == "screen" { &json["algorithms"][0] } else { &json["algorithm"] };
            let follows_dtree = query == "frequencies" && !is_papers;
            assert_eq!(
                algorithm["name"],
                if follows_dtree { "recursive-conditioning" } else { name },
                "{query}"
            );
            assert!(run.err.contains(algorithm["source"].as_str().unwrap()), "{query}");
            let closing = run.err.lines().find(|line| line.contains("; by ")).unwrap();
            assert_eq!(closing.contains("Aracena"), is_papers, "{query}");
            assert_eq!(closing.contains("|P|"), is_papers && query == "list", "{query}");
        }
        let page = folder.out(&format!("report {model}"));
        assert_eq!(page.contains("by the FixedPoint algorithm (Aracena"), is_papers);
        assert_eq!(page.contains("by component caching (Sang"), !is_papers);
    }
    let both = folder.run("count many.bnet few.bnet -f json").says("et al.) and component caching");
    assert_eq!(both.json()["algorithms"].as_array().unwrap().len(), 2);
    for (engine, words) in [("basic", "the BasicFixedPoint"), ("search", "clause learning")] {
        folder.run(&format!("list few.bnet --engine {engine}")).says(&format!("; by {words}"));
    }
}

#[test]
fn a_count_is_proved_by_the_engine_that_it_names() {
    let folder = Folder::new();
    for (engine, algorithm) in [
        ("graph", "component-caching"),
        ("search", "clause-learning"),
        ("basic", "basic-fixed-point"),
    ] {
        let command = format!("count yeast.bnet --engine {engine} -f json");
        folder.out(&format!("{command} -o saved.json"));
        assert_eq!(folder.read("saved.json"), folder.out(&command));
        let json = folder.run(&command).exits(0).says("7 fixed points; proved").json();
        assert_eq!(json["algorithm"]["name"], algorithm);
    }
    folder.run("count yeast.bnet yeast.bnet --engine graph").exits(2).says("takes one model");
    folder.run("count yeast.bnet --engine search --shard 1/2").exits(2);
}
