//! Models as editors and spreadsheets save them again.

use bnfix_formats::{Format, Target};

use crate::bma;
use crate::support::{case, names, points, read, written};

/// `text` with other line ends, blank rows and encodings. Its characters must be in Latin-1.
pub fn encodings(text: &str) -> Vec<Vec<u8>> {
    let mut all = Vec::new();
    for end in ["\n", "\r\n", "\r", "\n\n \n"] {
        let text = text.replace('\n', end);
        let marked = format!("\u{feff}{text}");
        all.push(text.chars().map(|c| u8::try_from(c).unwrap()).collect());
        for text in [text.trim_end(), &marked] {
            all.push(text.into());
            all.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            all.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
    }
    all
}

#[track_caller]
fn assert_same(clean: &str, resaved: &str) {
    let expected = read(clean).network;
    for bytes in encodings(resaved) {
        let network = read(bytes).network;
        assert_eq!(names(&network), names(&expected), "{resaved}");
        assert_eq!(points(&network), points(&expected), "{resaved}");
    }
}

#[test]
fn every_format_survives_other_encodings_and_line_ends() {
    let network = read("gène, !b | c\nb, !gène\nc, c").network;
    let targets = [Target::Bnet, Target::Aeon, Target::BooleanNet, Target::Sbml];
    let mut texts = targets.map(|target| written(&network, target)).to_vec();
    texts.push("gène = NOT b\nb = NOT gène\n".to_owned());
    texts.push(String::from_utf8(case("levels.ginml")).unwrap());
    for text in texts {
        assert_same(&text, &text);
        if !text.starts_with('<') {
            assert_same(&text, &format!("Modèle of a switch (2024)\n\n{text}"));
            assert_same(&text, &text.replace('\n', " # why\n"));
            assert_same(&text, &text.replace('\n', ";;\n"));
        }
    }
}

/// One model for each reader of another tool's own syntax.
pub fn foreign_models() -> [(Format, String); 6] {
    let variables =
        [("gène", (0, 2), "max(var(1), 2 - var(0)/2)".to_owned()), ("b", (0, 1), String::new())];
    let relationships = [(0, 1, true)];
    [
        (
            Format::Maboss,
            "// é\nnode gène {\n logic = !b;\n rate_up = @logic ? 2 : 0;\n}\nb: !gène\n".into(),
        ),
        (
            Format::Cnet,
            "# é\n.v 2\n.l 1 gène\n# b\n.n 2 2 1 2\n0- 1\n.n 1 1 2\n0 1\n1 0\n.e\n".into(),
        ),
        (Format::Mnet, "gène <- gène\nb <- gène\nb:2 <- gène & b # é\n".into()),
        (Format::Bma, bma::json(&variables, &relationships)),
        (Format::Bma, bma::xml(&variables, &relationships, true)),
        (Format::Bma, bma::xml(&variables, &relationships, false)),
    ]
}

#[test]
fn so_do_the_formats_that_are_only_read() {
    for (format, text) in foreign_models() {
        assert_eq!(read(&text).format, format);
        assert_same(&text, &text);
        if matches!(format, Format::Cnet | Format::Mnet) {
            assert_same(&text, &format!("Modèle of a switch (2024)\n\n{text}"));
        }
    }
}

#[test]
fn rules_survive_a_spreadsheet() {
    let clean = "gène, maj(b, c, !gène)\nb, gène & c\n";
    for resaved in [
        "targets;factors\ngène;maj(b, c, !gène)\nb;gène & c\n",
        "sep=;\nSwitch model;;\n;;\ntargets;factors;\ngène;maj(b, c, !gène);\nb;gène & c;\n",
        "factors,targets\n\"maj(b, c, !gène)\",gène\ngène & c,b\n",
        "Targets\tFactors\ngène\tmaj(b, c, !gène)\t\t\nb\tgène & c\n",
        "\"targets\",\"factors\"\n\"gène\",\"maj(b, c, !gène)\",\"\"\n\"b\",\"gène & c\",\"\"\n",
        "\"gène, maj(b, c, !gène)\"\n\"b, gène & c\"\n",
        ",,\n,targets,factors\n,gène,\"maj(b, c, !gène)\"\n,b,gène\u{a0}& c\n",
        "targets,factors,source\ngène,\"maj(b, c, !gène)\",\"Li, 2004\"\nb,gène & c,\n",
        "targets, factors, probabilities\ngène, maj(b, c, !gène), 1\nb, gène & c, 1.0\n",
    ] {
        assert_same(clean, resaved);
    }
}
