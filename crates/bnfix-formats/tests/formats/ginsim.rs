//! GINsim files, as changes to `levels.ginml`.

use std::io::{Cursor, Write};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::support::{assert_has, case, names, notes, points, read, refusal};

const POINTS: [&str; 4] = ["1100", "1110", "2110", "2200"];

fn changed(from: &str, to: &str) -> String {
    let text = String::from_utf8(case("levels.ginml")).unwrap();
    assert_has(&text, from);
    text.replace(from, to)
}

pub fn zipped(entry: &str, content: &[u8]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file(entry, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
    zip.write_all(content).unwrap();
    zip.finish().unwrap().into_inner()
}

#[test]
fn formulas_parameters_and_base_values_give_the_levels() {
    for bytes in
        [case("levels.ginml"), case("levels.zginml"), zipped("ginml", &case("levels.ginml"))]
    {
        let model = read(bytes);
        assert_eq!(names(&model.network), ["Dose", "Sensor", "Brake", "Idle"]);
        assert_eq!(points(&model.network), POINTS);
        assert_eq!(
            notes(&model),
            "without a rule and not marked as inputs, so 0 as in GINsim: `Idle`\n"
        );
    }
}

#[test]
fn a_base_value_applies_when_no_edge_is_active() {
    let model =
        read(changed(r#"id="Idle" maxvalue="1""#, r#"id="Idle" maxvalue="2" basevalue="2""#));
    assert_eq!(points(&model.network), ["1102", "1112", "2112", "2202"]);
    assert_has(&points(&read(changed(" basevalue=\"1\"", "")).network).join(" "), "0000");
}

#[test]
fn a_name_alone_is_any_edge_from_it() {
    let any = read(changed("Dose:1 | Dose:2 &amp; Brake", "Dose &amp; !(Dose:2 &amp; !Brake)"));
    assert_eq!(points(&any.network), POINTS);
    let only_high =
        changed("1:positive 2:positive", "2:positive").replace("Dose:1 | Dose:2", "Dose");
    assert_eq!(points(&read(only_high).network), ["2110", "2200"]);
}

#[test]
fn an_input_overrides_its_rule() {
    let model = read(changed("basevalue=\"1\"", "input=\"true\""));
    assert_eq!(points(&model.network), ["0000", "0010", "1100", "1110", "2110", "2200"]);
    assert_has(&notes(&model), "free despite their rules: `Brake`");
}

#[test]
fn an_edge_ends_at_the_next_threshold() {
    let model = read(changed(r#"minvalue="1" maxvalue="1""#, r#"minvalue="1" maxvalue="2""#));
    assert_eq!(points(&model.network), POINTS);
    assert_has(&notes(&model), "stated `maxvalue`: `Sensor:Brake:1`");
}

#[test]
fn what_cannot_be_read_is_refused_by_name() {
    for (from, to, cause) in [
        ("!Brake", "!Idle", "m:12:46: there is no edge from `Idle`"),
        ("Dose:1 |", "Dose:3 |", "has the threshold `3`"),
        (" Brake:Brake\" val", " Brake:Sensor\" val", "`Brake:Sensor` does not name one edge"),
        ("val=\"2\"", "val=\"3\"", "`Sensor` has no level 3"),
        ("id=\"Idle\"", "id=\"Dose\"", "`Dose` is given twice, on lines 8 and 9"),
        ("minvalue=\"2\"", "minvalue=\"1\"", "two edges with the threshold 1"),
        ("from=\"Dose\"", "from=\"dose\"", "no node `dose`"),
        ("regulatory", "dynamical", "`dynamical`"),
    ] {
        assert_has(&refusal(changed(from, to)), cause);
    }
    assert_has(&refusal(zipped("xl/workbook.xml", b"")), "save the sheet as CSV");
    assert_has(&refusal(&case("levels.zginml")[..200]), "cannot be unpacked");
}

#[test]
fn the_first_parameter_wins_and_then_formulas_of_one_level() {
    const FORMULAS: [(&str, [bool; 4]); 4] = [
        ("P", [false, false, true, true]),
        ("!Q", [true, false, true, false]),
        ("P &amp; Q", [false, false, false, true]),
        ("!P &amp; Q", [false, true, false, false]),
    ];
    for seed in 0..500 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (mut rule, mut listed, mut by_level) = (String::new(), [None; 4], [[false; 4]; 3]);
        for _ in 0..rng.random_range(0..6) {
            let (level, which) = (rng.random_range(0..3), rng.random_range(0..4));
            if rng.random() {
                let edges = ["", "q", "p", "q p"][which];
                rule += &format!("<parameter val='{level}' idActiveInteractions='{edges}'/>");
                listed[which].get_or_insert(level);
            } else {
                rule += &format!("<value val='{level}'><exp str='{}'/></value>", FORMULAS[which].0);
                by_level[level] = FORMULAS[which].1;
            }
        }
        let point = |state: usize| {
            let holding: Vec<_> = (0..3).filter(|&level| by_level[level][state]).collect();
            let level = listed[state].unwrap_or(if let [only] = holding[..] { only } else { 0 });
            format!("{state:02b}{level}")
        };
        let text = format!(
            "<gxl><graph><node id='P' maxvalue='1' input='true'/><node id='Q' maxvalue='1' input='true'/>\
             <node id='Z' maxvalue='2'>{rule}</node>\
             <edge id='p' from='P' to='Z'/><edge id='q' from='Q' to='Z'/></graph></gxl>"
        );
        assert_eq!(points(&read(text).network), [0, 1, 2, 3].map(point), "{rule}");
    }
}
