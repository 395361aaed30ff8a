//! `bnfix nearest`: against brute force, on tables as people save them, and on the published models.

use std::ops::ControlFlow;

use bnfix::{BigUint, Level, Model, Options, State};
use bnfix_testkit::corpus::root;
use bnfix_testkit::{brute_force, level_chain, random_network, with_random_filter};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{Folder, intractable};

#[test]
fn distance_count_and_frequencies_match_brute_force() {
    let (mut far, mut empty) = (0, 0);
    for seed in 0..600 {
        let model = Model::from(match seed % 8 {
            0 => level_chain(3, 3),
            1 | 2 => with_random_filter(&random_network(seed, 11), seed),
            _ => random_network(seed, 11),
        });
        let (species, points) = (model.network().species(), brute_force(model.network()));
        if species.is_empty() {
            continue;
        }
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut table: String = species.iter().map(|one| format!(",{}", one.name())).collect();
        for label in ["\ns", "\nt", "\nu"] {
            table += label;
            for one in species {
                let level = rng.random_range(0..=one.max_level()).to_string();
                table += &format!(",{}", if rng.random_ratio(1, 5) { "NA" } else { &level });
            }
        }
        let samples = model.read_observations(table.as_bytes(), "data").unwrap().samples;
        let options = Options::default().with_verify(seed % 3 > 0);
        let outcome = model.nearest(&samples, true, &options, |sample, found| {
            let distance = |point: &State| -> u64 {
                let gaps = sample
                    .levels
                    .iter()
                    .map(|&(at, level)| species[at].level(point.view()).abs_diff(level));
                gaps.map(u64::from).sum()
            };
            let least = points.iter().map(distance).min();
            let nearest: Vec<_> =
                points.iter().filter(|point| Some(distance(point)) == least).collect();
            assert_eq!(
                (found.distance, &found.count.value),
                (least, &nearest.len().into()),
                "seed {seed}"
            );
            assert!(
                found.point.as_ref().map_or(points.is_empty(), |point| nearest.contains(&point))
            );
            let rows = &found.frequencies.as_ref().unwrap().rows;
            assert!(rows.iter().map(|row| &row.label).eq(&model.nearest_columns(true)[3..]));
            for row in rows {
                let has = nearest
                    .iter()
                    .filter(|point| species[row.species].level(point.view()) == row.level);
                assert_eq!(row.count, BigUint::from(has.count()), "seed {seed}");
            }
            (far, empty) =
                (far + usize::from(least > Some(2)), empty + usize::from(least.is_none()));
            ControlFlow::Continue(())
        });
        let outcome = outcome.unwrap();
        assert_eq!((outcome.rows, outcome.level == Level::Proved), (3, options.verify));
    }
    assert!(far > 100 && empty > 20, "{far} {empty}");
}

const CLEAN: &str = "sample,A,B,Out\nfits,1,0,1\nclash,NA,1,1\n";

#[test]
fn a_table_as_people_save_it_gives_the_result_of_the_clean_one() {
    let folder = Folder::new();
    let expected = folder.write("data", CLEAN).out("nearest switch.bnet data");
    assert!(
        expected.starts_with("sample,distance,count,A,B,Out,Signal\nfits,0,1,1,0,1,1\nclash,1,3,")
    );
    let turned = "gene,fits,clash\nOut,1,1\nA,1,\nB,0,1\n";
    let mut variants = vec![
        "A,B,Out,sample\n1,0,1,fits\nNA,1,1,clash\n".to_owned(),
        "fits,gene,clash,remark\n1,A,,a kinase\n0,B,1,\n1,Out,1,\n".to_owned(),
        ",gene,fits,clash\n0,A,1,\n1,B,0,1\n2,Out,1,1\n".to_owned(),
        "A,B,Out\nfits,1,0,1\nclash,NA,1,1\n".to_owned(),
        "\"fits\" \"clash\"\n\"A\" 1 NA\n\"B\" 0 1\n\"Out\" 1 1\n".to_owned(),
        ",a,TP53,b,out\nfits,True,7.5,0.0,1\nclash,,0.1,1.0,1\n".to_owned(),
    ];
    for table in [CLEAN, turned] {
        variants.extend([";", "\t"].map(|separator| table.replace(',', separator)));
        variants.extend(
            ["\u{feff}", "Patients of 2024,,\n\n", "sep=,\n"].map(|lead| format!("{lead}{table}")),
        );
        variants.extend(["\r\n", "\r"].map(|end| table.replace('\n', end)));
    }
    for text in variants {
        assert_eq!(folder.write("data", &text).out("nearest switch.bnet data"), expected, "{text}");
    }
    let utf16: Vec<u8> =
        format!("\u{feff}{turned}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(folder.write("data", utf16).out("nearest switch.bnet data"), expected);
    for single in ["A\n1\n", "A,1\n"] {
        folder
            .write("data", single)
            .run("nearest switch.bnet data")
            .exits(0)
            .prints("\n1,0,2,1,0,");
    }
}

#[test]
fn what_is_skipped_gets_a_note_and_what_is_wrong_an_error() {
    let folder = Folder::new();
    let run = |text: &str| folder.write("data", text).run("nearest switch.bnet data");
    run("a,Myc\n1,0\n").exits(0).says("another letter case: `a`").says("skipped: `Myc`");
    run("id,A\nempty,NA\n").exits(0).says("is observed in: `empty`");
    for (text, cause) in [
        ("x,y\n1,0\n", "no name in common"),
        ("", "no name in common"),
        ("A,B\n", "no sample"),
        ("A,B\n1,0\n0,8.25\n", "data:3:3"),
        ("gene,s\nA,12\nB,0\n", "discretise"),
        ("A,B\n1,high\n", "write NA"),
        ("id,A,B\n\"x\ny\",1,0\n", "not closed"),
        ("A,B,a\n1,0,1\n", "given twice"),
        ("A,B\n1,0\n1,0,1\n", "no name above"),
    ] {
        assert_eq!(run(text).exits(2).says(cause).out, "");
    }
    folder.write("data", CLEAN).run("nearest switch.bnet data -o data").exits(2);
    assert_eq!(folder.read("data"), CLEAN);
}

#[test]
fn no_fixed_point_is_an_answer_and_a_timeout_is_not() {
    let folder = Folder::new();
    folder.write("none.bnet", "count, !count\n").write("data", "count,x0\n1,1\n");
    folder.run("nearest none.bnet data").exits(0).prints("sample,distance,count_,count\n1,,0,\n");
    folder.write("hard.bn", intractable());
    folder.run("nearest hard.bn data --timeout 0.3").exits(3).says("0 of 1 sample; not verified");
}

#[test]
#[ignore = "needs the corpus"]
fn every_published_distance_is_matched() {
    let (folder, table) = (Folder::new(), root().join("questions/nearest.tsv"));
    let table = std::fs::read_to_string(table).unwrap();
    for line in table.lines().skip(1) {
        let [model, observed, distance, _] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let path = root().join(model);
        let model = Model::load(&path).unwrap();
        let rows = model.network().species().iter().zip(observed.chars());
        folder.write(
            "data",
            rows.map(|(one, seen)| format!("{},{seen}\n", one.name())).collect::<String>(),
        );
        let run = folder.run(&format!("nearest '{}' data", path.display())).exits(0);
        run.says("proved").prints(&format!("\n1,{distance},"));
    }
    assert!(table.lines().count() > 20);
}
