//! What Python prints for lists and dictionaries of states.

use std::borrow::Cow;

/// Whether `text` starts like AEON.py's `VertexModel({'a': 1})`, alone or in a list.
pub(super) fn starts_wrapped(text: &str) -> bool {
    let rest = text.trim_start().trim_start_matches('[').trim_start();
    wrapper_len(rest).is_some_and(|len| rest[len..].starts_with('{'))
}

/// The length of the `VertexModel(` or `np.int64(` that `text` starts with.
fn wrapper_len(text: &str) -> Option<usize> {
    let is_name = |byte: &u8| byte.is_ascii_alphanumeric() || b"._".contains(byte);
    let len = text.bytes().take(32).take_while(is_name).count();
    (text.starts_with(char::is_alphabetic) && text[len..].starts_with('(')).then_some(len + 1)
}

/// Turns it into JSON of the same length.
pub(super) fn to_json(text: &str) -> Cow<'_, str> {
    if text.contains('"') || !text.contains(['\'', 'T', 'F']) {
        return text.into();
    }
    let (mut json, mut quoted, mut wrapped) = (String::with_capacity(text.len()), false, 0);
    for (at, c) in text.char_indices() {
        if at < json.len() {
            continue;
        }
        quoted ^= c == '\'';
        if !quoted && let Some(len) = wrapper_len(&text[at..]) {
            json.extend(std::iter::repeat_n(' ', len));
            wrapped += 1;
            continue;
        }
        let is_word = || ["True", "False"].iter().any(|word| text[at..].starts_with(word));
        json.push(match c {
            '\'' => '"',
            'T' | 'F' if !quoted && is_word() => c.to_ascii_lowercase(),
            ')' if !quoted && wrapped > 0 => {
                wrapped -= 1;
                ' '
            }
            _ => c,
        });
    }
    json.into()
}
