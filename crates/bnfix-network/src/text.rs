//! Names come from other people's files, and every output has to keep them plain text.

/// Whether `c` must not be printed as it is: a control character, which a terminal obeys; a mark
/// that reorders or breaks the text around it; or a code point that XML cannot hold.
pub fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(c, '\u{2066}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}
