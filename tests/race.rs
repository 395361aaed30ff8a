//! A wrong first guess, or signs that take too long, hold up no answer.

use bnfix::{Algorithm, Level, Model, Options};
use bnfix_testkit::kauffman;

use crate::support::{Folder, inputs, sorted_lines};

fn bnet(model: &Model) -> String {
    let mut text = Vec::new();
    model.convert(bnfix::Target::Bnet, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// Many inputs suggest the counter, which would take minutes over the rest.
#[test]
fn the_search_refutes_what_looked_like_a_job_for_the_counter() {
    let (folder, options) = (Folder::new(), Options::default());
    let mut models = (0..).map(|seed| Model::from(kauffman(130, 4, seed)));
    let empty = models.find(|model| model.count(&options).unwrap().value == 0u8.into()).unwrap();
    folder.write("model.bnet", bnet(&empty) + &inputs(20).replace('x', "free"));
    for threads in [1, 3] {
        let json = folder.run(&format!("count model.bnet -f json --threads {threads}")).json();
        assert_eq!(
            [&json["count"], &json["algorithm"]["name"], &json["verification"]["level"]],
            ["0", "clause-learning", "proved"]
        );
    }
    folder.run("list model.bnet").exits(0).says("clause learning");
}

/// A search cannot refute parities that a dtree takes one at a time.
#[test]
fn the_counter_takes_over_from_a_search_that_looked_better() {
    let (rows, columns) = (5, 40);
    let cell = |row: usize, column: usize| format!("x{}_{}", row % rows, column.min(columns - 1));
    let rule = |at: usize| {
        let (row, column) = (at / columns, at % columns);
        let around = [
            cell(row + 1, column),
            cell(row + 4, column),
            cell(row, column + 1),
            cell(row, column.saturating_sub(1)),
        ];
        (cell(row, column), format!("{} ^ {}", around.join(" ^ "), u8::from(at.is_multiple_of(7))))
    };
    let model = Model::from_rules((0..rows * columns).map(rule)).unwrap();
    let count = model.count(&Options::default()).unwrap();
    assert_eq!(count.level, Level::Proved);
    assert_eq!(
        count.value,
        model.count_with(bnfix::Engine::Graph, &Options::default()).unwrap().value
    );
    assert_ne!(count.algorithm, Some(Algorithm::FixedPoint));
}

#[test]
fn a_race_gives_the_same_rows_on_any_threads_checked_or_not() {
    let folder = Folder::new();
    for seed in 0..4 {
        folder.write(
            "model.bnet",
            bnet(&kauffman(100, 4, seed).into()) + &inputs(2).replace('x', "free"),
        );
        let rows = folder.out("list model.bnet");
        for options in ["--threads 1", "--threads 3", "--no-verify"] {
            assert_eq!(folder.out(&format!("list model.bnet {options}")), rows);
        }
        assert_eq!(
            sorted_lines(&folder.out("list model.bnet --engine search")),
            sorted_lines(&rows)
        );
    }
}

#[test]
fn signs_that_pass_their_budget_are_done_without() {
    let folder = Folder::new();
    folder.copy("tests/faults/bma-six-regulators.json", "model.json");
    for command in ["count", "list", "count --engine search"] {
        let run = folder.run(&format!("{command} model.json --timeout 20")).exits(0);
        assert!(!run.says("1 fixed point; proved").err.contains("Aracena"));
    }
}
