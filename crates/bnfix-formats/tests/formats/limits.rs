//! Deep and large inputs are read without recursion, and refused past the limits.

use std::io;

use bnfix_formats::{Cause, limits, read_bytes, read_path, read_reader, read_states};
use bnfix_formats::{ReadError, Target};

use crate::ginsim::zipped;
use crate::sbml::with_condition;
use crate::support::{assert_has, inputs, read, written};

#[track_caller]
fn assert_past<T>(result: Result<T, ReadError>, limit: &str) {
    let Err(error) = result else { panic!("accepted past {limit}") };
    assert!(matches!(error.cause(), Cause::Limit(_)), "{error}");
    assert_has(&error.to_string(), limit);
}

#[test]
fn depth_needs_no_stack() {
    let depth = 50_000;
    let network = read(format!("y, {}y{}", "a & !(b | ".repeat(depth), ")".repeat(depth))).network;
    for target in [Target::Bnet, Target::Sbml] {
        assert_eq!(read(written(&network, target)).network.len(), 3);
    }
    let nested = format!("{}{}", "[".repeat(depth), "]".repeat(depth));
    assert!(read_states(nested.as_bytes(), "s", &inputs(&[("a", 1)])).is_err());
}

#[test]
fn only_parentheses_count_as_nesting() {
    let nested = |depth: usize| format!("y, {}y{}", "a | b & (".repeat(depth), ")".repeat(depth));
    // The second rule shows that the count comes down again.
    assert_eq!(read(nested(limits::NESTING) + "\nz, (y)").network.len(), 4);
    assert_past(read_bytes(nested(limits::NESTING + 1).as_bytes(), "m", None), "nesting");
    let implications = |len: usize| format!("y, {}y", "a=>".repeat(len));
    assert_eq!(read(implications(limits::NESTING + 1)).network.len(), 2);
    assert_past(
        read_bytes(implications(limits::OPERATIONS + 1).as_bytes(), "m", None),
        "operations",
    );
}

#[test]
fn a_repeated_comparison_of_species_is_made_once() {
    let nodes = |pairs: usize| {
        let math = format!("<apply><leq/>{}</apply>", "<ci>u</ci><ci>y</ci>".repeat(pairs));
        read(with_condition(&math).replace("maxLevel=\"2\"", "maxLevel=\"255\""))
            .network
            .node_count()
    };
    assert_eq!(nodes(200_000), nodes(2));
}

#[test]
fn each_limit_has_its_refusal() {
    let text = |text: String| read_bytes(text.as_bytes(), "m", None);
    assert_past(text(format!("a, {}", "(".repeat(limits::NESTING + 1))), "nesting");
    assert_past(text(format!("<sbml>{}", "<a>".repeat(limits::NESTING))), "nesting");
    let delayed: String = (2..10_000).map(|delay| format!("a[-{delay}], ")).collect();
    assert_past(text(format!("a, maj({delayed}a)")), "operations");
    let deep = "(".repeat(limits::NESTING + 2);
    assert_past(text(format!("node a {{ logic = {deep}")), "nesting");
    assert_past(text(crate::bma::json(&[("a", (0, 1), deep)], &[])), "nesting");
    assert_past(
        text(with_condition("<true/>").replace("maxLevel=\"2\"", "maxLevel=\"256\"")),
        "255",
    );
    let species = |index| format!("<qualitativeSpecies id='s{index}' maxLevel='255'/>");
    let many: String = (0..=limits::VARIABLES / 255).map(species).collect();
    let list = "<listOfQualitativeSpecies>";
    assert_past(
        text(with_condition("<true/>").replace(list, &format!("{list}{many}"))),
        "variables",
    );
}

#[test]
fn size_is_refused_however_it_arrives() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(limits::FILE_BYTES as u64 + 1).unwrap();
    assert_past(read_path(file.path(), None), "256 MiB");
    assert_past(read_reader(io::repeat(b'a'), "m", None), "256 MiB");

    let mut archive = zipped("ginml", &vec![b' '; limits::UNPACKED_BYTES + 1]);
    assert_past(read_bytes(&archive, "m", None), "64 MiB");
    // The directory now understates the size.
    let size = (limits::UNPACKED_BYTES as u32 + 1).to_le_bytes();
    let stated = archive.windows(4).rposition(|bytes| bytes == size).unwrap();
    archive[stated + 3] = 0;
    assert!(read_bytes(&archive, "m", None).is_err());
}
