use bnfix_check::{Certificate, Error, Fault, Kind, Options, Setting, digest, is_certificate};
use bnfix_network::{Network, NetworkBuilder};
use bnfix_testkit::brute_force;

use crate::support::{
    count_certificate, disagreement, fed, free_inputs, list_certificate, network, parse, tiny,
    verify,
};

const LIST: &str = include_str!("../fixtures/list-v1.cert");
const COUNT: &str = include_str!("../fixtures/count-v1.cert");

/// The model of the fixtures, with their setting applied.
pub fn fixture_model() -> Network {
    let mut builder = parse(include_str!("../fixtures/model.bnet")).to_builder();
    builder.set_constant(builder.find("drug").unwrap(), 0).unwrap();
    builder.finish()
}

pub fn fixture_settings() -> [Setting; 1] {
    [Setting { name: "set".into(), value: "drug=0".into() }]
}

fn both(network: &Network, seed: u64) -> [String; 2] {
    [list_certificate(network, &[], &tiny(seed)), count_certificate(network, &[], seed)]
}

/// These files stand for archived certificates. Never regenerate them.
#[test]
fn version_1_still_verifies() {
    let model = fixture_model();
    for (text, kind) in [(LIST, Kind::List), (COUNT, Kind::Count)] {
        let header = Certificate::open(text.as_bytes()).unwrap().header().clone();
        assert_eq!((header.version, header.kind, header.digest), (1, kind, digest(&model)));
        assert_eq!(header.settings, fixture_settings());
        let verified = verify(text, &model).unwrap();
        assert_eq!(
            (verified.count, verified.same_digest),
            (brute_force(&model).len().into(), true)
        );

        let without_setting = parse(include_str!("../fixtures/model.bnet"));
        let refusal = disagreement(verify(text, &without_setting));
        assert!(refusal.reason().ends_with("another model: the rule of drug differs"));
    }
}

#[test]
fn what_is_written_verifies() {
    for seed in 0..600 {
        let network = network(seed);
        for text in both(&network, seed / 3) {
            assert!(is_certificate(&text.as_bytes()[..32]));
            assert_eq!(verify(text, &network).unwrap().count, brute_force(&network).len().into());
        }
    }
    for text in both(&free_inputs(0), 0) {
        assert_eq!(verify(text, &free_inputs(0)).unwrap().count, 1u8.into());
    }
}

#[test]
fn the_number_of_threads_changes_no_byte() {
    let network = free_inputs(9);
    assert_eq!(
        list_certificate(&network, &[], &tiny(4)),
        list_certificate(&network, &[], &tiny(7))
    );
}

#[test]
fn levels_odd_names_and_settings_survive() {
    let mut builder = NetworkBuilder::new();
    let level = builder.add_species("A", 3).unwrap();
    let clash = builder.add_variable("A>=2").unwrap();
    builder.add_variable("line\nbreak \"é\" ").unwrap();
    builder.set_rule(clash, builder.at_least(level, 3));
    let network = builder.finish();
    let settings = [Setting { name: "where".into(), value: "\"a b\" |\n c ".into() }];
    let list = list_certificate(&network, &settings, &Options::default());
    for text in [list, count_certificate(&network, &settings, 0)] {
        assert_eq!(Certificate::open(text.as_bytes()).unwrap().header().settings, settings);
        assert_eq!(verify(text, &network).unwrap().count, 8u8.into());
    }
}

#[test]
fn a_model_may_be_laid_out_or_spelled_differently() {
    for text in both(&parse("a, b & (c | a)\nb, b\nc, !a"), 0) {
        let same_digest = |model| verify(&text, &parse(model)).unwrap().same_digest;
        assert!(same_digest("c, !a\n# b is an input\na, (a | c) & b"));
        assert!(!same_digest("c, !a\na, b & c | b & a"));
        for other in ["a, b & c\nc, !a", "a, d & (c | a)\nc, !a", "a, b & (c | a)\nc, !a\nd, d"] {
            assert_eq!(disagreement(verify(&text, &parse(other))).fault, Fault::Model);
        }
    }
}

#[test]
fn windows_line_ends_and_a_byte_order_mark_do_no_harm() {
    for text in [LIST, COUNT] {
        let resaved = format!("\u{feff}{}\r\n", text.replace('\n', "\r\n"));
        assert!(is_certificate(resaved.as_bytes()));
        verify(resaved, &fixture_model()).unwrap();
    }
}

#[test]
fn a_cut_foreign_or_newer_file_is_refused_with_its_line() {
    let model = fixture_model();
    for text in [LIST, COUNT] {
        for len in 0..text.trim_end().len() {
            verify(&text[..len], &model).unwrap_err();
        }
    }
    let message = |text: &str| verify(text, &model).unwrap_err().to_string();
    assert_eq!(
        message(&LIST.replace("certificate 1", "certificate 4")),
        "line 1 of the certificate: this release reads format versions 1 to 3, not 4"
    );
    assert_eq!(
        message(&LIST.replace("kind list", "kind \x1b")),
        "line 2 of the certificate: expected a valid `kind` line, found `kind \\u{1b}`"
    );
    assert!(!is_certificate(b"bnfix-certificate,x\n0,1\n"));
    assert!(matches!(verify(b"\xff\xfe", &model), Err(Error::Malformed { line: 1, .. })));
}

#[test]
fn an_incomplete_list_gets_no_certificate() {
    let (model, mut text) = (fixture_model(), Vec::new());
    let checker = fed(&model, &brute_force(&model)[1..], &tiny(0)).unwrap();
    assert_eq!(disagreement(checker.certify(&[], &mut text)).fault, Fault::Missing);
    verify(text, &model).unwrap_err();
}
