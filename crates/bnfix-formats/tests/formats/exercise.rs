//! What must hold on any input. The fuzz targets and the seeded tests both call this.

use bnfix_formats::{Format, Model, ReadError, Target};
use bnfix_formats::{parse_condition, read_bytes, read_bytes_with_cfg, read_states, write};
use bnfix_network::{Network, NetworkBuilder};
use bnfix_testkit::brute_force;

/// Returns whether `bytes` were accepted.
pub fn model(bytes: &[u8], format: Option<Format>) -> bool {
    outcome(bytes, read_bytes(bytes, "m", format))
}

/// What follows a `%%` is the `.cfg`.
pub fn maboss(bytes: &[u8]) -> bool {
    let end = bytes.windows(2).position(|pair| pair == b"%%").unwrap_or(bytes.len());
    let cfg = [("c", bytes.get(end + 2..).unwrap_or_default())];
    outcome(bytes, read_bytes_with_cfg(&bytes[..end], "m", Some(Format::Maboss), &cfg))
}

fn outcome(bytes: &[u8], read: Result<Model, ReadError>) -> bool {
    let model = match read {
        Ok(model) => model,
        Err(error) => return refused(&error),
    };
    model.notes.iter().for_each(|note| assert_plain(&note.to_string()));
    let network = &model.network;
    if network.len() > 6 || network.node_count() > 40 {
        return true;
    }
    let points = brute_force(network);
    // One target for each input keeps the fuzzer quick.
    let target = [Target::Bnet, Target::Aeon, Target::BooleanNet, Target::Sbml][bytes.len() % 4];
    let mut text = [0; 1 << 15];
    let mut room = &mut text[..];
    if write(network, target, &mut room).is_ok() {
        let unused = room.len();
        let again = read_bytes(&text[..text.len() - unused], "written", None).unwrap();
        assert_eq!(brute_force(&again.network), points);
    }
    true
}

pub fn states(bytes: &[u8]) -> bool {
    match read_states(bytes, "s", &network()) {
        Ok(list) => {
            assert_eq!(list.values.len(), list.known.len());
            (0..list.values.len()).for_each(|row| assert_plain(&list.place(row)));
            list.notes.iter().for_each(|note| assert_plain(&note.to_string()));
            true
        }
        Err(error) => refused(&error),
    }
}

pub fn condition(bytes: &[u8]) -> bool {
    let parsed = parse_condition(&mut network().to_builder(), &String::from_utf8_lossy(bytes));
    parsed.map_or_else(|error| refused(&error), |_| true)
}

fn network() -> Network {
    let mut builder = NetworkBuilder::new();
    for (name, max) in [("a", 1), ("b", 1), ("gène", 1)] {
        builder.add_species(name, max).unwrap();
    }
    builder.finish()
}

fn refused(error: &impl ToString) -> bool {
    let message = error.to_string();
    assert!(message.split('\n').count() <= 3, "{message}");
    message.split('\n').for_each(assert_plain);
    false
}

fn assert_plain(line: &str) {
    assert!(!line.contains(char::is_control) && line.len() < 20_000, "{line:?}");
}
