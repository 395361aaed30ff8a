//! Fitting a name into a box, and keeping it plain text.

use std::fmt::{self, Write};

use bnfix_network::is_unprintable;

use crate::geometry::{Point, point};

pub(crate) const FONT_SIZE: f32 = 13.0;
pub(crate) const LINE_HEIGHT: f32 = 14.0;

/// The most characters on a line.
const LINE: usize = 15;

/// A name, and the one or two lines that show it.
pub(crate) struct Label<'a> {
    pub(crate) name: &'a str,
    pub(crate) lines: Vec<String>,
}

impl<'a> Label<'a> {
    pub(crate) fn new(name: &'a str) -> Self {
        let mut chars: Vec<char> = name.chars().collect();
        if chars.len() > 2 * LINE {
            // Related names tend to differ at their ends.
            chars.splice(LINE + 2..chars.len() - (LINE - 3), ['…']);
        }
        let mut lines = vec![&chars[..]];
        if chars.len() > LINE {
            let cost =
                |&at: &usize| (chars[at - 1].is_alphanumeric(), at.abs_diff(chars.len() / 2));
            let cut = (chars.len() - LINE..=LINE).min_by_key(cost).unwrap_or(LINE);
            lines = vec![&chars[..cut], &chars[cut..]];
        }
        Self { name, lines: lines.into_iter().map(String::from_iter).collect() }
    }

    /// Half the width and height of the box, for a monospace font.
    pub(crate) fn half_size(&self) -> Point {
        // The wide scripts and the emoji all come after the arrows and the mathematical signs.
        let columns = |line: &String| line.chars().map(|c| 1 + u8::from(c >= '\u{2300}')).sum();
        let widest: u8 = self.lines.iter().map(columns).max().unwrap_or(0);
        let width = f32::from(widest.max(2)) * FONT_SIZE * 0.61;
        point((width / 2.0 + 8.0).round(), self.lines.len() as f32 * LINE_HEIGHT / 2.0 + 6.0)
    }
}

/// Text that is safe as the content of an XML or HTML element.
pub(crate) struct Escaped<'a>(pub(crate) &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            _ => f.write_char(if is_unprintable(c) { char::REPLACEMENT_CHARACTER } else { c }),
        })
    }
}
