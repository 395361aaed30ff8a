//! Formats that put the target on the right.

use bnfix_formats::{Format, read_bytes};

use crate::support::{assert_has, names, notes, points, read, refusal};

#[test]
fn reactions_are_refused_at_the_line_that_shows_them() {
    for line in ["a+b=c", "a + b = c", "!a=c", "a+!b=c", "a^b=c", "a&b=c", "=a", "x=c"] {
        assert_has(
            &refusal(format!("Toy model\nx=a\n{line}\nc=d")),
            "m:3:1: this seems to be a reaction",
        );
    }
    let table = "a=b\t1 a = 1 b\t|\t#\t0 1 0 436 825 1 1 0.01\nr2\t1 !a + 1 b = 1 c\t|\t#\t0\nr3\t1 c =\t|\t#";
    assert_has(&refusal(table), "m:1:1: this seems to be a reaction");
}

#[test]
fn equations_are_not_taken_for_reactions() {
    for (text, all, fixed) in [
        ("A = B + C", "A B C", "000 101 110 111"),
        ("a+b = !c\nc = c", "a+b c", "01 10"),
        ("Ca2+ = x\nNa+ pump = x", "Ca2+ Na+ pump x", "000 111"),
        ("Ca2+c = x\nx = Ca2+c", "Ca2+c x", "00 11"),
        ("a+b = 1", "a+b", "1"),
    ] {
        let network = read(text).network;
        assert_eq!([names(&network).join(" "), points(&network).join(" ")], [all, fixed]);
    }
    assert_has(&notes(&read("a=b\nb=c")), "if these are reactions");
    let forced = read_bytes(b"a+b=c", "m", Some(Format::Equations)).unwrap();
    assert_eq!(names(&forced.network), ["a+b", "c"]);
}

#[test]
fn boolsim_is_refused_by_name() {
    for text in ["a -> a\na&^b -> c", "Toy model\n^a -> b\nb -| a", "a -> b\na & b -| c"] {
        let error = refusal(text);
        assert!(error.starts_with("m:2:1: this is BoolSim's format"), "{error}");
    }
    assert_has(&refusal("a&b -> c\n$c: a ^ b"), "expected a regulation");
}
