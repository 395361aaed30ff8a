//! Tables of rules as the supplements of papers give them.

use crate::support::{assert_has, names, notes, points, read, refusal};

#[test]
fn a_first_row_that_is_no_rule_is_the_header() {
    for header in [
        "Node,Logic function,Evidence",
        "Gen,Regel,Quelle",
        "Gene name,Boolean rule (t+1),Score",
        "Table S2\nGene or protein,Update,Source,Year",
        "\"Genes\",\"Boolean functions\",\"Score\"",
    ] {
        for separator in [",", ";", "\t", ", "] {
            let text =
                format!("{header}\na,!b,0.9\nb,!a,Gen Node function\n").replace(',', separator);
            let model = read(&text);
            assert_eq!(names(&model.network), ["a", "b"], "{text}");
            assert_eq!(points(&model.network), ["01", "10"], "{text}");
            assert_has(&notes(&model), "was read as the header; only its first two columns");
        }
    }
    let model = read("Node,Logic function\na,b\nNode,Logic function\nb,a");
    assert_eq!(points(&model.network), ["00", "11"]);
    assert_has(&notes(&model), "`Node,Logic function` was read as the header, since it is no rule");
}

#[test]
fn a_mistyped_first_rule_is_no_header() {
    for first in [
        "y, a b",
        "c, x z",
        "y, x & | z",
        "y, x or",
        "y, (x z",
        "y, x ∧ z",
        "y, f(x)",
        "y, x * * z",
        "y, a, assumed",
        "y, y, assumed",
        "y, true, assumed",
        "y, c z",
    ] {
        assert_has(&refusal(format!("{first}\na, !b\nb, maj(a, b, c)")), "m:1:");
    }
}

#[test]
fn a_first_row_that_is_a_rule_stays_one() {
    for first in ["y, x", "y, any (x)", "y, x [-1]", "y, x, 1", "y;z, x"] {
        let network = read(format!("{first}\na, !a | a")).network;
        assert_eq!(points(&network), ["010", "111"], "{first}");
    }
    assert_has(&notes(&read("Gen,Regel\na,!a")), "if it is a header, put `#` before it");
}

#[test]
fn other_columns_are_not_taken_for_rules() {
    for text in [
        "Node,Kind,Formula\na,kinase,!b\nb,phosphatase,!a",
        "Node,Regulators,Formula\na,\"a, b\",a & b\nb,a,!a",
        "From,To,Sign\na,b,+\nb,a,-",
        "Score,Boolean function,Gene\n0.9,!b,a\n0.8,!a,b",
        "a,b,0.5\nb,a,0.7",
    ] {
        assert_has(&refusal(text), "may not hold the rules");
    }
    assert_has(&refusal("Gen\tRegel\tQuelle\na\t!b\tblot\nb\t\tassumed"), "m:3:1: expected a name");
    assert_has(&refusal("Gen,Regel,Quelle\na,!b,blot\nb\tc,a,blot"), "m:3:1: expected a name");
}

#[test]
fn only_several_rules_of_one_target_are_probabilistic() {
    for text in
        ["a, !b, 0.9\nb, !a, 1", "a;!b;0,9\nb;!a;1,0", "Node,Rule,Probability\na,!b,.9\nb,!a"]
    {
        let model = read(text);
        assert_eq!(points(&model.network), ["01", "10"], "{text}");
        assert_has(&notes(&model), "is no probability, and was skipped: `a`\n");
    }
    assert_has(&refusal("a, !b, 0.9\nb, a\na, b, 0.1"), "m:1:8: `a` has a probabilistic rule");
    assert_has(&refusal("Gene,Best rule,Score\na,!b,0.9\na,b,0.1"), "`a` has two rules");
    assert_has(&refusal("a, !b, -1"), "m:1:8: unexpected cell");
}
