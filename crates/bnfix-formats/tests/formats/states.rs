//! Other tools' lists of states.

use bnfix_formats::{ReadError, StateList, escape, read_states};
use bnfix_network::Network;

use crate::resaved::encodings;
use crate::support::{assert_has, inputs};

fn abc() -> Network {
    inputs(&[("a", 1), ("b", 1), ("gène", 1)])
}

fn list(network: &Network, text: impl AsRef<[u8]>) -> Result<StateList, ReadError> {
    read_states(text.as_ref(), "s", network)
}

/// The rows as levels and `*`.
#[track_caller]
fn rows(network: &Network, text: impl AsRef<[u8]>) -> String {
    let list = list(network, text).unwrap_or_else(|error| panic!("{error}"));
    let row = |(values, known)| -> String {
        let cell = |species: &bnfix_network::Species| match species.level(known) {
            0 => "*".to_owned(),
            _ => species.level(values).to_string(),
        };
        network.species().iter().map(cell).collect()
    };
    list.values.iter().zip(list.known.iter()).map(row).collect::<Vec<_>>().join(" ")
}

/// The states 100 and 011 in every layout.
pub const LAYOUTS: &[&str] = &[
    "a,b,gène\n1,0,0\n0,1,1\n# incomplete\n",
    "gène\ta\tb\nFalse\tTrue\tFalse\nTRUE\tfalse\ttrue\n",
    ",b,a,gène\n0,0,1,0\n1,1,0,1\n",
    ",Unnamed: 0,a,b,gène\n0,0,1.0,0.0,0.0\n1,1,0.0,1.0,1.0\n",
    "#,a,b,gène\n#1,1,0,0\n#2,0,1,1\n",
    "gène,b,a,\n0,0,1,0\n1,1,0,1\n",
    "a,Fixed point,b,gène\n1,1,0,0\n0,2,1,1\n",
    "1.000e+00 0.000e+00 0.000e+00\n0.000e+00 1.000e+00 1.000e+00\n",
    "cell type,a,b,gène\nTh1,1,0,0\nTh2,0,1,1\n",
    "\"a\" \"b\" \"gène\"\n\"1\" 1 0 0\n\"2\" 0 1 1\n",
    "sep=;\nFixed points of a model;;;\n;;;\na;b;gène;\n1;0;0;\n0; 1; 1;\n",
    "   a  b  gène\n0  1  0     0\n1  0  1     1\n",
    "b a gène \n010\n101\n",
    ",0,1\nb,0,1\na,1,0\ngène,0,1\n",
    "Steady states\nnode\tFP1\tFP2\na\t1\t0\nb\t0\t1\ngène\t0\t1\n",
    "a,1,0\nb,0,1\ngène,0,1\n",
    "#     1\na     1\nb     0\ngène  0\n\n#     2\na     0\nb     1\ngène  1\n",
    "100\n011\n",
    "Fixed points:\n100\n011\n",
    "1 0 0\n0 1 1\n",
    "{\"a\":1,\"b\":0,\"gène\":0}\n{\"g\\u00e8ne\":true,\"b\":\"1\",\"a\":false}\n{\"bnfix_shard\":{}}\n",
    "[{'a': True, 'b': 0, 'gène': 0},\n {'a': False, 'b': 1, 'gène': 1}]\n",
    r#"{"variables":["a","b","gène"],"fixed_points":[{"a":1,"b":0,"gène":0},{"a":0,"b":1,"gène":1}],"count":"2"}"#,
    r#"{"b":{"0":0,"1":1},"a":{"0":1,"1":0},"gène":{"0":0,"1":1}}"#,
    r#"{"0":{"a":1,"b":0,"gène":0},"1":{"a":0,"b":1,"gène":1}}"#,
    r#"{"a":[1,0],"b":[0,1],"gène":[0,1]}"#,
    r#"{"columns":["b","a","gène"],"index":[0,1],"data":[[0,1,0],[1,0,1]]}"#,
    r#"["100","011"]"#,
    "A,B,GÈNE\n1,0,0\n0,1,1\n",
    "A 1 0\nB 0 1\nGène 0 1\n",
    "size,a,b,gène,remark\n0,1,0,0,first\n1,0,1,1,\n",
    "a,1,0\nb,0,1\ngène,0,1\nextra,1,1",
    "Fixed Points (2)\nFP\tProba\tState\tb\ta\tgène\n#1\t0.5\ta\t0\t1\t0\n#2\t0.5\tb -- gène\t1\t0\t1\n",
    "There are 2 attractors.\n1 0 0\n0 1 1\n",
    "There are 3 attractors.\n{'a': 1, 'b': 0, 'gène': 0}\n\n{'a': 'X', 'b': 0, 'gène': 0}\n{'a': 0, 'b': 1, 'gène': 1}\n",
    "[VertexModel({'a': 1, 'b': 0, 'gène': 0}), VertexModel({'a': 0, 'b': 1, 'gène': 1})]",
    "Attractor 1 is a simple attractor consisting of 1 state(s).\nActive genes in the attractor state(s):\nState 1: a\n\n\
     Attractor 2 is a complex/loose attractor consisting of 2 state(s) and 2 transition(s):\n110 => 111\n\
     Attractor 3 is a simple attractor consisting of 1 state(s) and has a basin of 4 state(s):\n |--<--|\n V     |\n 101   |\n\
     Genes are encoded in the following order: b a gène\n",
    "[1,0,0]\n[0,1,1]\n",
];

#[test]
fn every_layout_gives_the_same_states_in_every_encoding() {
    for text in LAYOUTS {
        for bytes in encodings(text) {
            assert_eq!(rows(&abc(), bytes), "100 011", "{text}");
        }
    }
}

#[test]
fn a_list_may_be_empty() {
    for text in [
        "",
        "a,b,gène\n",
        "\"\"\n",
        "NO RESULTS\n",
        "Fixed Points (0)\n",
        "[]",
        "{}",
        "a\nb\ngène\n",
        r#"{"fixed_points":[]}"#,
    ] {
        assert_eq!(rows(&abc(), text), "", "{text}");
    }
}

#[test]
fn levels_and_wildcards_are_read() {
    let network = inputs(&[("a", 12), ("b", 2)]);
    assert_eq!(rows(&network, "a,b\n12,*\n-,2\n"), "12* *2");
    assert_eq!(rows(&network, "b a\n-3\n2*\n"), "3* *2");
    assert_eq!(rows(&network, r#"{"a":"*","b":1}"#), "*1");
}

#[test]
fn one_variable_is_not_mistaken_for_an_index() {
    for text in ["a\n1\n0\n", ",a\n0,1\n1,0\n", "a,1,0\n", ",0,1\na,1,0\n", "1\n0\n"] {
        assert_eq!(rows(&inputs(&[("a", 1)]), text), "1 0", "{text}");
    }
    assert_eq!(rows(&inputs(&[("index", 1), ("2", 1)]), "2,index\n0,1\n"), "10");
}

#[test]
fn names_are_found_as_bnfix_prints_them() {
    let names = ["[Ca]", "=1+1", "'=1+1", "a, \"b\"", "#x", "Cyclin D", "tab\t"];
    let network = inputs(&names.map(|name| (name, 1)));
    assert_eq!(rows(&network, names.map(escape::csv).join(",") + "\n1,0,1,0,0,1,1"), "1010011");
    assert_eq!(rows(&network, names.map(escape::tsv).join("\t") + "\n1010011"), "1010011");
    let spaced = inputs(&[("Cyclin", 1), ("Cyclin D", 1), ("p53", 1)]);
    assert_eq!(rows(&spaced, "Cyclin Cyclin D p53\n     0        1   1\n"), "011");
    assert_eq!(rows(&spaced, "Cyclin    0\nCyclin D  1\np53       1\n"), "011");
}

#[test]
fn each_row_knows_its_place() {
    for (text, place) in [
        ("a,b,gène\n\n100\r\n011", "line 4"),
        ("a,1,0\nb,0,1\ngène,0,1", "column 3"),
        (r#"["100","011"]"#, "state 2"),
    ] {
        assert_eq!(list(&abc(), text).unwrap().place(1), place);
    }
}

#[test]
fn nothing_is_guessed_or_dropped() {
    for (text, cause) in [
        (
            "a,b,gene\n1,0,0",
            "s:1:5: unknown columns: `gene` (did you mean `gène`?); missing columns: `gène`",
        ),
        ("A,a,B,gène\n1,1,0,0", "`a` is given twice"),
        ("a,gène\n1,0", "missing columns: `b`"),
        ("xx,yy,zz\n1,0,0", "unknown columns: `xx`, `yy`, `zz`; missing columns: `a`, `b`, `gène`"),
        ("xxx yyy zzz\n100", "unknown columns: `xxx`"),
        ("a,b,a,gène\n1,0,0,0", "`a` is given twice"),
        ("a,1,0\nb,0,1", "missing columns: `gène`"),
        ("a,1,0\nb,0\ngène,0,1", "s:2:4: expected a level of `b`"),
        ("a,b,gène\n1,2,0", "s:2:3: expected a level of `b`, from 0 to 1"),
        ("a,b,gène\n#N/A,0,0", "found `#N/A`"),
        ("a 1 b 0 gène 1,", "s:1:"),
        ("a,b,gène\n1,,0", "an empty cell"),
        ("a,b,gène\n1,0.5,0", "`0.5`"),
        ("a,b,gène\n1,0,0\n1,0,0,1", "s:3:1: expected a state of 3 values, found 4"),
        ("a,b,gène\n1,0,0,1\n1,1,1,0", "found 4"),
        ("1,0,0\na,b,gène\n0,1,1", "s:1:1: this is neither"),
        ("100\n01", "s:2:1: expected a state of 3 values, found 2"),
        ("1o0\n011", "s:1:1:"),
        ("Segmentation fault", "missing columns"),
        (r#"{"a":1,"b":0}"#, "missing columns: `gène`"),
        (r#"{"a":1,"a":0,"b":0,"gène":0}"#, "`a` is given twice"),
        (r#"{"a":1,"b":null,"gène":0}"#, "s:1:12: expected a level of `b`"),
        (r#"{"a":[1],"b":[0,1],"gène":[0]}"#, "does not have the rows of the first"),
        ("[\n{\"a\":1,", "s:2:7: malformed JSON"),
    ] {
        let error = list(&abc(), text).err().unwrap_or_else(|| panic!("accepted: {text}"));
        assert_has(&error.to_string(), cause);
    }
}

#[test]
fn what_is_skipped_or_matched_loosely_is_noted() {
    let notes = list(&abc(), "a,B,gène,size\n1,0,0,0").unwrap().notes;
    let notes: Vec<_> = notes.iter().map(ToString::to_string).collect();
    assert_eq!(
        notes,
        ["matched in another letter case: `B` as `b`", "not in the model, and so skipped: `size`"]
    );
    assert!(list(&inputs(&[("Rac", 1), ("RAC", 1)]), "rac,rAC\n0,1").is_err());
}
