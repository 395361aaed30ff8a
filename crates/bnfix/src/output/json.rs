//! JSON as bnfix spaces it, safe to print on a terminal, and the members that all results share.

use std::io::{self, Write};

use bnfix_check::Setting;
use bnfix_network::is_unprintable;
use num_bigint::BigUint;
use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;

use crate::base::{Algorithm, Grade, Level};

/// A count of any size. It is a string, since many readers would round a number.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decimal<'a>(pub(super) &'a BigUint);

impl Serialize for Decimal<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self.0)
    }
}

/// What was checked.
#[derive(Serialize)]
pub(super) struct Verification {
    pub(super) level: Level,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) shortfall: Option<&'static str>,
}

impl From<Grade> for Verification {
    fn from(Grade { level, shortfall }: Grade) -> Self {
        Self { level, shortfall }
    }
}

/// The changes made to the model.
pub(super) struct Settings<'a>(pub(super) &'a [Setting]);

impl Serialize for Settings<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Entry<'a> {
            name: &'a str,
            value: &'a str,
        }
        serializer.collect_seq(self.0.iter().map(|Setting { name, value }| Entry { name, value }))
    }
}

/// The last members of most results.
#[derive(Serialize)]
pub(super) struct Provenance<'a> {
    verification: Verification,
    settings: Settings<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    algorithm: Option<Algorithm>,
}

impl<'a> Provenance<'a> {
    pub(super) fn new(grade: Grade, settings: &'a [Setting]) -> Self {
        Self { verification: grade.into(), settings: Settings(settings), algorithm: None }
    }

    pub(super) fn by(self, algorithm: Option<Algorithm>) -> Self {
        Self { algorithm, ..self }
    }
}

/// `value` on one line.
pub(super) fn line(value: &(impl Serialize + ?Sized)) -> String {
    spell(value, Spacing { is_ending: false, depth: 0 })
}

/// Closes the array of `rows` rows in a result, and the result itself after the fields of `members`.
pub(super) fn ending(rows: u64, members: &impl Serialize) -> String {
    let members = spell(members, Spacing { is_ending: true, depth: 0 });
    format!("{}]{members}", if rows == 0 { "" } else { "\n  " })
}

fn spell(value: &(impl Serialize + ?Sized), spacing: Spacing) -> String {
    let mut serializer = serde_json::Serializer::with_formatter(Vec::new(), spacing);
    value.serialize(&mut serializer).expect("all keys are strings, and memory takes any write");
    String::from_utf8(serializer.into_inner()).expect("JSON is UTF-8")
}

/// Blanks between the members of the outermost object, and none within them.
struct Spacing {
    /// Whether that object is open already, and has a line for each member.
    is_ending: bool,
    /// The number of objects that are open.
    depth: usize,
}

impl Spacing {
    fn pick(&self, ending: &'static str, line: &'static str, inner: &'static str) -> &'static [u8] {
        match (self.depth, self.is_ending) {
            (1, true) => ending.as_bytes(),
            (1, false) => line.as_bytes(),
            _ => inner.as_bytes(),
        }
    }
}

impl Formatter for Spacing {
    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth += 1;
        out.write_all(self.pick("", "{", "{"))
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        let end = self.pick("\n}\n", "}", "}");
        self.depth -= 1;
        out.write_all(end)
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(if first {
            self.pick(",\n  ", "", "")
        } else {
            self.pick(",\n  ", ", ", ",")
        })
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(self.pick(": ", ": ", ":"))
    }

    /// JSON leaves the 8-bit controls and the direction marks as they are, and a terminal obeys them.
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        let mut start = 0;
        for (at, c) in text.char_indices().filter(|&(_, c)| is_unprintable(c)) {
            write!(out, "{}\\u{:04x}", &text[start..at], u32::from(c))?;
            start = at + c.len_utf8();
        }
        out.write_all(&text.as_bytes()[start..])
    }
}
