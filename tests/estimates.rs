//! `bnfix count --estimate`.

use std::borrow::Cow;

use bnfix::spreading::Estimating;
use bnfix::{BigUint, End, ErrorKind, EstimateRequest, Level, Model, Options};
use bnfix_testkit::grid;

use crate::support::{Folder, intractable};

/// The independent sets of a grid, too large to count quickly, and one that the tests can count.
fn folder() -> Folder {
    let folder = Folder::new();
    for (name, side) in [("hard.bnet", 26), ("easy.bnet", 7)] {
        let mut text = Vec::new();
        Model::from(grid(side, side)).convert(bnfix::Target::Bnet, &mut text).unwrap();
        folder.write(name, text);
    }
    folder
}

fn request(draws: u64) -> EstimateRequest {
    let mut request = EstimateRequest::default();
    request.draws = Some(draws);
    request
}

#[test]
fn a_quick_count_is_given_exactly() {
    let folder = Folder::new();
    folder.run("count yeast.bnet --estimate").exits(0).prints("7\n").says("exactly 7 fixed points");
    let json = folder.run("count yeast.bnet --estimate --seed 4 -f json").json();
    let expected = serde_json::json!(["7", "7", ["7", "7"], 1.0, 0, 4]);
    let found = ["count", "estimate", "interval", "confidence", "draws", "seed"]
        .map(|key| json[key].clone());
    assert_eq!(
        (&serde_json::json!(found), &json["verification"]["level"]),
        (&expected, &"proved".into())
    );
}

#[test]
fn an_estimate_is_called_one_and_repeats_on_any_threads() {
    let (folder, command) = (folder(), "count easy.bnet --estimate --draws 1000 --seed 3");
    let run = folder
        .run(command)
        .exits(0)
        .says("an estimate from 1000 draws, with seed 3; sampled: the checker recounted");
    assert!(run.out.starts_with("estimate ") && run.out.contains(", 95% interval "), "{}", run.out);
    for more in ["--threads 1", "--threads 3", "--no-verify"] {
        assert_eq!(folder.out(&format!("{command} {more}")), run.out);
    }
    folder.run(&format!("{command} --no-verify")).says("with seed 3; not verified");

    let json = folder.run(&format!("{command} -f json")).json();
    let number = |value: &serde_json::Value| value.as_str().unwrap().parse::<BigUint>().unwrap();
    let [low, estimate, high] =
        [&json["interval"][0], &json["estimate"], &json["interval"][1]].map(number);
    let truth: BigUint = folder.out("count easy.bnet").trim().parse().unwrap();
    assert!(
        low < estimate
            && estimate < high
            && &low * 9u8 < &truth * 10u8
            && truth * 9u8 < high * 10u8
    );
    assert_eq!((json.get("count"), json["confidence"].as_f64()), (None, Some(0.95)));
    assert_eq!(
        (&json["verification"]["level"], &json["algorithm"]["name"]),
        (&"sampled".into(), &"importance-sampling".into())
    );
}

#[test]
fn draws_that_support_no_interval_say_so() {
    let folder = folder();
    let run = folder.run("count easy.bnet --estimate --draws 9").exits(0).says("note: no interval");
    assert!(run.out.ends_with(", with no interval\n"), "{}", run.out);
    assert!(
        folder.run("count easy.bnet --estimate --draws 9 -f json").json()["interval"].is_null()
    );
}

#[test]
fn a_stopped_count_points_to_the_estimate_and_a_stopped_estimate_exits_with_3() {
    let folder = folder();
    folder.run("count hard.bnet --timeout 0.5").exits(3).says("--estimate gives a number");
    folder
        .write("parities.txt", intractable())
        .run("count parities.txt --estimate --timeout 0.5")
        .exits(3)
        .prints("");
    let run = folder.run("count easy.bnet --estimate --draws 1000000000 --timeout 4").exits(3);
    assert!(run.says("incomplete (timed out): an estimate from").out.starts_with("estimate "));
}

#[test]
fn a_request_that_makes_no_sense_is_refused() {
    let folder = Folder::new();
    for (options, cause) in [
        ("--estimate --precision 3", "such as 0.03"),
        ("--estimate --precision 0", "such as 0.03"),
        ("--estimate --precision nan", "such as 0.03"),
        ("--estimate --draws 0", "--draws"),
        ("--estimate --draws 5 --precision 0.1", "cannot be used with"),
        ("--estimate --shard 1/2", "cannot be used with"),
        ("--estimate -f csv", "text or json"),
        ("--estimate yeast.bnet", "takes one model"),
        ("--seed 1", "--estimate"),
    ] {
        folder.run(&format!("count yeast.bnet {options}")).exits(2).says(cause);
    }
}

#[test]
fn draws_made_elsewhere_give_the_same_estimate_and_wrong_counts_are_caught() {
    let (model, options) = (Model::from(grid(7, 7)), Options::default());
    let plan = |model: &Model| {
        Estimating::new(Cow::Owned(model.network().clone()), &request(600), &options).unwrap()
    };
    let (mut whole, worker) = (plan(&model), plan(&model));
    let answers = |whole: &Estimating, worker: &Estimating| -> Vec<String> {
        whole.tasks().iter().map(|task| worker.work(task, &options).unwrap()).collect()
    };
    let tenfold: Vec<_> =
        answers(&whole, &worker).iter().map(|one| one.replace("\"]", "1\"]")).collect();
    assert_eq!(
        plan(&model).absorb(&tenfold, &options).unwrap_err().kind(),
        ErrorKind::Disagreement
    );
    let foreign = answers(&whole, &plan(&grid(7, 6).into()));
    assert!(
        plan(&model).absorb(&foreign, &options).unwrap_err().to_string().contains("same release")
    );

    while !whole.tasks().is_empty() {
        whole.absorb(&answers(&whole, &worker), &options).unwrap();
    }
    let local = model.estimate_count(&request(600), &options).unwrap();
    assert_eq!((local.level, local.draws), (Level::Sampled, 600));
    assert_eq!(whole.result(End::Complete, &options), Some(local));
}
