//! Reading a certificate line by line, with errors that say where.

use std::io::BufRead;
use std::str::FromStr;

use bnfix_network::Stop;

use crate::Error;
use crate::kernel::show_name;

const QUOTED_CHARACTERS: usize = 40;

#[derive(Debug)]
pub(super) struct Lines<R> {
    reader: R,
    text: String,
    number: u64,
    pub(super) stop: Stop,
}

impl<R: BufRead> Lines<R> {
    pub(super) fn new(reader: R) -> Self {
        Self { reader, text: String::new(), number: 0, stop: Stop::new() }
    }

    /// Moves to the next line.
    pub(super) fn advance(&mut self) -> Result<(), Error> {
        if self.try_advance()? { Ok(()) } else { Err(self.error("the file ends too early")) }
    }

    fn try_advance(&mut self) -> Result<bool, Error> {
        if self.number.is_multiple_of(64) {
            self.stop.check()?;
        }
        self.number += 1;
        let mut bytes = std::mem::take(&mut self.text).into_bytes();
        bytes.clear();
        let len = self.reader.read_until(b'\n', &mut bytes)?;
        self.text = String::from_utf8(bytes).map_err(|_| self.error("the text is not UTF-8"))?;
        self.text.truncate(self.text.trim_ascii_end().len());
        Ok(len > 0)
    }

    /// The current line, without its end.
    pub(super) fn text(&self) -> &str {
        &self.text
    }

    /// What follows `keyword` on the current line, if that is its first word.
    pub(super) fn after(&self, keyword: &str) -> Option<&str> {
        self.text.strip_prefix(keyword)?.strip_prefix(' ')
    }

    /// Parses what follows `keyword` on the current line.
    pub(super) fn field<T>(
        &self,
        keyword: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<T, Error> {
        let parsed = self.after(keyword).and_then(parse);
        parsed.ok_or_else(|| self.expected(&format!("a valid `{keyword}` line")))
    }

    /// [`Self::field`] of the next line.
    pub(super) fn next_field<T>(
        &mut self,
        keyword: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<T, Error> {
        self.advance()?;
        self.field(keyword, parse)
    }

    /// Reads the closing line, after which only blank lines may come.
    pub(super) fn finish(mut self) -> Result<(), Error> {
        self.advance()?;
        if self.text != "end" {
            return Err(self.expected("`end`"));
        }
        while self.try_advance()? {
            if !self.text.is_empty() {
                return Err(self.expected("nothing after `end`"));
            }
        }
        Ok(())
    }

    pub(super) fn expected(&self, what: &str) -> Error {
        let start: String = self.text.chars().take(QUOTED_CHARACTERS).collect();
        let more = if start.len() < self.text.len() { "..." } else { "" };
        self.error(&format!("expected {what}, found `{}{more}`", show_name(&start)))
    }

    pub(super) fn error(&self, cause: &str) -> Error {
        Error::Malformed { line: self.number, cause: cause.to_owned() }
    }

    /// The current line is well formed, but its step does not hold.
    pub(super) fn bad_step(&self, cause: &str) -> Error {
        Error::bad_proof(format_args!("on line {}, {cause}", self.number))
    }
}

/// A number in plain decimal digits.
pub(super) fn number<T: FromStr>(text: &str) -> Option<T> {
    text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}

/// `text` as a JSON string.
pub(super) fn quote(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
