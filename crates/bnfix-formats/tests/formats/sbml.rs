//! SBML-qual, on small documents written without prefixes.

use crate::support::{assert_has, names, notes, points, read, refusal};

const UY: &str = r#"<qualitativeSpecies id="u" constant="true" maxLevel="2"/><qualitativeSpecies id="y" maxLevel="1"/>"#;

fn document(species: &str, transitions: &str) -> String {
    format!(
        "<sbml><model>\n<listOfQualitativeSpecies>{species}</listOfQualitativeSpecies>\n\
         <listOfTransitions>{transitions}</listOfTransitions></model></sbml>"
    )
}

/// A transition of `y`, whose input `th` is `u` with threshold 2.
fn transition(default: u32, terms: &[(u32, &str)]) -> String {
    let term = |(level, math): &(u32, &str)| {
        format!(r#"<functionTerm resultLevel="{level}"><math>{math}</math></functionTerm>"#)
    };
    format!(
        r#"<transition><listOfInputs><input id="th" qualitativeSpecies="u" thresholdLevel="2" transitionEffect="none"/></listOfInputs>
<listOfOutputs><output qualitativeSpecies="y"/></listOfOutputs>
<listOfFunctionTerms><defaultTerm resultLevel="{default}"/>{}</listOfFunctionTerms></transition>"#,
        terms.iter().map(term).collect::<String>()
    )
}

pub fn with_condition(math: &str) -> String {
    document(UY, &transition(0, &[(1, math)]))
}

fn u(test: &str, level: u32) -> String {
    format!("<apply><{test}/><ci> u </ci><cn type='integer'> {level} </cn></apply>")
}

#[test]
fn all_six_comparisons_hold_between_any_operands() {
    let species = format!(r#"<qualitativeSpecies id="v" maxLevel="3"/>{UY}"#);
    let tests =
        [("eq", "="), ("neq", "<>"), ("lt", "<"), ("leq", "<="), ("gt", ">"), ("geq", ">=")];
    let operands =
        ["<ci>v</ci>", "<ci>u</ci>", "<ci>th</ci>", "<cn>0</cn>", "<cn>1.0</cn>", "<cn>7</cn>"];
    for (test, holds) in tests {
        for (left, right) in (0..36).map(|pair| (pair / 6, pair % 6)) {
            let math = format!("<apply><{test}/>{}{}</apply>", operands[left], operands[right]);
            let expected = (0..12).map(|state| {
                let values = [state / 3, state % 3, 2, 0, 1, 7];
                let order = ['<', '=', '>'][(values[left].cmp(&values[right]) as i32 + 1) as usize];
                format!("{}{}{}", values[0], values[1], u8::from(holds.contains(order)))
            });
            let model = read(document(&species, &transition(0, &[(1, &math)])));
            assert_eq!(points(&model.network), expected.collect::<Vec<String>>(), "{math}");
        }
    }
}

#[test]
fn connectives_take_any_number_of_operands() {
    let (low, high) = (u("leq", 1), u("geq", 1));
    for (math, expected) in [
        (format!("<apply><and/>{low}</apply>"), "01 11 20"),
        (format!("<apply><or/>{high}<false/></apply>"), "00 11 21"),
        (format!("<apply><xor/>{low}{high}<true/></apply>"), "00 11 20"),
        (format!("<apply><implies/>{low}{high}</apply>"), "00 11 21"),
        ("<ci>th</ci>".to_owned(), "00 10 21"),
        ("<apply><not/><ci>th</ci></apply>".to_owned(), "01 11 20"),
        (format!("<apply><not/>{low}</apply>"), "00 10 21"),
        ("<apply><lt/><cn>0</cn><ci>u</ci><cn>2</cn></apply>".to_owned(), "00 11 20"),
    ] {
        assert_eq!(points(&read(with_condition(&math)).network).join(" "), expected, "{math}");
    }
}

#[test]
fn the_level_is_that_of_the_true_term_or_else_the_default() {
    let unbounded = UY.replace(r#" maxLevel="1""#, "");
    let levels = |default, terms: &[(u32, &str)]| {
        let model = read(document(&unbounded, &transition(default, terms)));
        (points(&model.network).join(" "), notes(&model))
    };
    let plain = |points: &str| (points.to_owned(), String::new());
    assert_eq!(levels(3, &[]), plain("03 13 23"));
    assert_eq!(levels(2, &[(0, &u("eq", 0)), (3, &u("eq", 1))]), plain("00 13 22"));
    assert_eq!(levels(0, &[(1, &u("eq", 0)), (1, &u("eq", 2))]), plain("01 10 21"));
    assert_eq!(levels(0, &[(1, &u("eq", 0)), (2, &u("eq", 2))]), plain("01 10 22"));
    let (points, notes) = levels(0, &[(2, &u("geq", 2)), (1, &u("geq", 1))]);
    assert_eq!(points, "00 11 22");
    assert_has(&notes, "the highest was used: `y`");
}

#[test]
fn a_transition_may_have_several_outputs() {
    let both = transition(0, &[(1, &u("eq", 1))])
        .replace("<output ", r#"<output qualitativeSpecies="z"/><output "#);
    let model = read(document(&format!(r#"{UY}<qualitativeSpecies id="z"/>"#), &both));
    assert_eq!(points(&model.network), ["000", "111", "200"]);
}

#[test]
fn a_species_that_keeps_its_level_is_an_input() {
    let own = transition(0, &[(1, &u("eq", 1)), (2, &u("eq", 2))]).replace("\"y\"", "\"u\"");
    let model = read(document(UY, &own));
    assert!(model.network.species().iter().all(|species| species.is_input()));
    assert!(notes(&model).ends_with("but 0 in bioLQM: `y`\n"));
}

#[test]
fn a_name_is_shown_only_if_it_is_unique() {
    let species =
        [("S_1", " p53 &amp; co "), ("S_2", "twin"), ("S_3", "twin"), ("S_4", "S_2"), ("S_5", "")]
            .map(|(id, name)| format!(r#"<qualitativeSpecies id="{id}" name="{name}"/>"#));
    let model = read(document(&species.concat(), ""));
    assert_eq!(names(&model.network), ["p53 & co", "S_2", "S_3", "S_4", "S_5"]);
}

#[test]
fn what_cannot_be_read_is_refused_by_name() {
    let good = with_condition(&u("eq", 1));
    let entity = r#"<!DOCTYPE sbml [<!ENTITY x SYSTEM "other.xml">]>"#;
    for (text, cause) in [
        (good.replace("\"none\"", "\"consumption\""), "`consumption` makes this a Petri net"),
        (good.replace("<output ", "<output transitionEffect='production' "), "`production`"),
        ("<sbml><model><listOfSpecies/></model></sbml>".to_owned(), "qual package"),
        (good.replace("<model>", "<model><comp:listOfSubmodels/>"), "submodels"),
        (with_condition("<ci>w</ci>"), "m:5:92: `w` is neither a species nor an input"),
        (
            with_condition("<apply><eq/><ci>th</ci><cn>1</cn></apply>")
                .replace(" thresholdLevel=\"2\"", ""),
            "`thresholdLevel`",
        ),
        (good.replace(r#"maxLevel="1""#, r#"maxLevel="0""#), "`y` has no level 1"),
        (with_condition("<apply><plus/><ci>u</ci></apply>"), "`plus` is not read"),
        (with_condition("<apply><not/><true/><true/></apply>"), "cannot have 2 operands"),
        (with_condition("<cn>0.5</cn>"), "`0.5`"),
        (with_condition(""), "expected one condition"),
        (document(UY, &transition(2, &[])), "`y` has no level 2"),
        (document(UY, &transition(0, &[]).repeat(2)), "`y` is given twice, on lines 4 and 6"),
        (
            document(UY, &transition(0, &[]).replace("<defaultTerm resultLevel=\"0\"/>", "")),
            "function is unknown",
        ),
        (document(&UY.repeat(2), ""), "the id `u` is given twice"),
        (good.replace("functionTerm", "functionterm"), "found `functionterm`"),
        (good.replace("</sbml>", ""), "the file ends inside"),
        (format!("{entity}{}", with_condition("&x;")), "the entity `x` is not expanded"),
    ] {
        assert_has(&refusal(text), cause);
    }
}

#[test]
fn a_declared_sign_is_judged_between_levels() {
    let notes = |math: &str| {
        let model = read(with_condition(math).replace("<input ", "<input sign='positive' "));
        model.sign_notes(&bnfix_signs::signed_graph(&model.network).graph).len()
    };
    // This holds only with "≥ 2" on and "≥ 1" off, which is no level.
    assert_eq!(notes(&format!("<apply><and/>{}{}</apply>", u("eq", 0), u("eq", 2))), 0);
    assert_eq!(notes(&u("eq", 1)), 1);
}

#[test]
fn an_empty_formula_without_inputs_is_no_transition() {
    let species = r#"<qualitativeSpecies id="y" constant="false"/>"#;
    let only = |math: &str| {
        let whole = transition(0, &[(1, math)]);
        format!("<transition><listOfInputs/>{}", whole.split_once("</listOfInputs>").unwrap().1)
    };
    for math in ["", "<apply/>", "<apply>\n\t</apply>"] {
        let model = read(document(species, &only(math)));
        assert_eq!(points(&model.network), ["0", "1"]);
        assert_eq!(
            notes(&model),
            "with an empty formula, and so inputs, as CellNOptR writes them: `y`\n"
        );
        // CellNOptR writes one before the transition of an "and" too.
        let model = read(document(species, &(only(math) + &only("<true/>"))));
        assert_eq!((points(&model.network), notes(&model)), (vec!["1".to_owned()], String::new()));
    }
    assert_has(&refusal(document(species, &only("<apply>y</apply>"))), "expected an operator");
    assert_has(&refusal(with_condition("<apply/>")), "expected an operator");
}
