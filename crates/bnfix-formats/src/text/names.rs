//! The characters of a plain name.

use crate::syntax::is_name_byte;

/// Symbols such as `¬` and `∧` are left out, so that an operator never passes for part of a name.
pub(super) fn is_name_char(c: char) -> bool {
    match c.is_ascii() {
        true => is_name_byte(c as u8),
        false => {
            c.is_alphanumeric()
                || matches!(c, '\u{300}'..='\u{36f}' | '\u{2010}'..='\u{2013}' | '\u{2212}' | '⁺' | '⁻' | '′')
        }
    }
}

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_name_char(c)).filter(|word| !word.is_empty())
}
