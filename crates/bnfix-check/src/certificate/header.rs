//! The first lines of a certificate: what it claims, and about which model.

use std::io::{self, BufRead, Write};

use num_bigint::BigUint;

use super::lines::{Lines, number, quote};
use crate::{Digest, Error};

const MAGIC: &str = "bnfix-certificate";
const BYTE_ORDER_MARK: &str = "\u{feff}";
/// The newest version. Version 2 adds [`Kind::Control`], and this one a count in pieces. A certificate is
/// written in the oldest version that can hold it.
pub const VERSION: u32 = 3;
/// Reading a number takes quadratic time. This allows for over three million free inputs.
const MOST_DIGITS: usize = 1 << 20;

/// Whether a file that starts with these bytes is a certificate. The first 32 suffice.
pub fn is_certificate(start: &[u8]) -> bool {
    let start = start.strip_prefix(BYTE_ORDER_MARK.as_bytes()).unwrap_or(start);
    start.strip_prefix(MAGIC.as_bytes()).is_some_and(|rest| rest.starts_with(b" "))
}

/// What a certificate proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// The points that it holds are exactly the fixed points.
    List,
    /// The number of fixed points.
    Count,
    /// The interventions that it holds are exactly the minimal ones that force a phenotype.
    Control,
}

/// An option that changed the meaning of the model, such as `set` with `A=1`.
///
/// This crate only stores it. Whoever verifies applies it to the model first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setting {
    /// The option.
    pub name: String,
    /// Its argument.
    pub value: String,
}

/// What a certificate says of itself. None of it has been checked yet.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// The version of the format.
    pub version: u32,
    /// What it proves.
    pub kind: Kind,
    /// The digest of the model with the settings applied.
    pub digest: Digest,
    /// The settings, in the order in which they were given.
    pub settings: Vec<Setting>,
    /// The number of fixed points, or of interventions, that it claims.
    pub count: BigUint,
}

impl Header {
    pub(super) fn new(kind: Kind, digest: Digest, settings: &[Setting], count: BigUint) -> Self {
        let version = if kind == Kind::Control { 2 } else { 1 };
        Self { version, kind, digest, settings: settings.to_vec(), count }
    }

    pub(super) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let kind = match self.kind {
            Kind::List => "list",
            Kind::Count => "count",
            Kind::Control => "control",
        };
        writeln!(out, "{MAGIC} {}\nkind {kind}\ndigest {}", self.version, self.digest)?;
        for Setting { name, value } in &self.settings {
            writeln!(out, "setting [{}, {}]", quote(name), quote(value))?;
        }
        writeln!(out, "count {}", self.count)
    }

    pub(super) fn read(lines: &mut Lines<impl BufRead>) -> Result<Self, Error> {
        lines.advance()?;
        let first = lines.text().trim_start_matches(BYTE_ORDER_MARK).strip_prefix(MAGIC);
        let version = first.and_then(|rest| number(rest.strip_prefix(' ')?));
        let version = version.ok_or_else(|| lines.expected(&format!("`{MAGIC} 1`")))?;
        if !(1..=VERSION).contains(&version) {
            let cause = format!("this release reads format versions 1 to {VERSION}, not {version}");
            return Err(lines.error(&cause));
        }
        let kind = lines.next_field("kind", |kind| match kind {
            "list" => Some(Kind::List),
            "count" => Some(Kind::Count),
            "control" if version >= 2 => Some(Kind::Control),
            _ => None,
        })?;
        let digest = lines.next_field("digest", Digest::parse)?;
        let mut settings = Vec::new();
        lines.advance()?;
        while lines.after("setting").is_some() {
            let (name, value) = lines.field("setting", |pair| serde_json::from_str(pair).ok())?;
            settings.push(Setting { name, value });
            lines.advance()?;
        }
        let count =
            lines.field("count", |text| (text.len() <= MOST_DIGITS).then(|| number(text))?)?;
        Ok(Self { version, kind, digest, settings, count })
    }
}
