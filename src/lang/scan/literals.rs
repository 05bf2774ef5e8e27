//! The length in bytes of the character, regular expression or number with which a text starts.

/// For `'a'` or `'\n'`. Rust's lifetime `'a` has no closing apostrophe, and gives `None`.
pub fn character_len(rest: &str) -> Option<usize> {
    const LONGEST_ESCAPE: usize = r"u{10FFFF}".len();
    let mut characters = rest.strip_prefix('\'')?.char_indices();
    let is_apostrophe = |&(_, character): &(usize, char)| character == '\'';
    let (_, first) = characters.next()?;
    let (inner_len, _) = match first {
        '\'' | '\n' => return None,
        // What follows the backslash closes nothing, as in `'\''`.
        '\\' => characters
            .skip(1)
            .take(LONGEST_ESCAPE)
            .find(is_apostrophe)?,
        _ => characters.next().filter(is_apostrophe)?,
    };
    Some(inner_len + "''".len())
}

/// For `/a[/]b/gi`, with its flags.
///
/// One that is not closed soon is left to the parser, which keeps a line of slashes linear.
pub fn regex_len(bytes: &[u8]) -> Option<usize> {
    const LONGEST: usize = 1000;
    let mut len = 1;
    let mut in_class = false;
    while len < LONGEST {
        match bytes.get(len)? {
            b'\n' => break,
            b'\\' => len += 1,
            b'[' => in_class = true,
            b']' => in_class = false,
            b'/' if !in_class => {
                let after = bytes[len + 1..].iter();
                let flags = after.take_while(|flag| flag.is_ascii_lowercase()).count();
                return Some(len + 1 + flags);
            }
            _ => {}
        }
        len += 1;
    }
    None
}

/// For a number in any of the languages, like `0xFF`, `1_000u32` or `2.5e-3`.
pub fn number_len(bytes: &[u8]) -> usize {
    // In hexadecimal `e` is a digit, so `0xe+1` is a sum.
    let is_hexadecimal = matches!(bytes, [b'0', b'x' | b'X', ..]);
    let exponents = if is_hexadecimal { b"pP" } else { b"eE" };
    let mut has_point = bytes[0] == b'.';
    let mut len = 1;
    loop {
        match bytes[len..] {
            [byte, ..] if byte.is_ascii_alphanumeric() || byte == b'_' => len += 1,
            // The separator of `1'000`, but not the character in `1'0'`.
            [b'\'', b'0'..=b'9', after, ..] if after != b'\'' => len += 2,
            [b'+' | b'-', b'0'..=b'9', ..] if exponents.contains(&bytes[len - 1]) => len += 2,
            // The range `1..5` or the call `1.max(2)`.
            [b'.', next, ..] if next == b'.' || next == b'_' || next.is_ascii_alphabetic() => {
                return len;
            }
            [b'.', ..] if !has_point => {
                has_point = true;
                len += 1;
            }
            _ => return len,
        }
    }
}
