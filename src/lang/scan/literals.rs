//! The length in bytes of the literal with which a text starts.

pub fn character_len(rest: &str) -> Option<usize> {
    const LONGEST_ESCAPE: usize = r"u{10FFFF}".len();
    let mut characters = rest.strip_prefix('\'')?.char_indices();
    let closing = match characters.next()?.1 {
        '\'' | '\n' => return None,
        '\\' => characters
            .skip(1)
            .take(LONGEST_ESCAPE)
            .find(|&(_, character)| character == '\'')?,
        _ => characters
            .next()
            .filter(|&(_, character)| character == '\'')?,
    };
    Some(closing.0 + 2)
}

/// With its flags. One that is not closed soon is left to the parser, which keeps a line of slashes linear.
pub fn regex_len(bytes: &[u8]) -> Option<usize> {
    const LONGEST: usize = 1000;
    let (mut len, mut in_class) = (1, false);
    while len < LONGEST {
        match bytes.get(len)? {
            b'\n' => break,
            b'\\' => len += 1,
            b'[' => in_class = true,
            b']' => in_class = false,
            b'/' if !in_class => {
                return Some(
                    len + 1
                        + bytes[len + 1..]
                            .iter()
                            .take_while(|flag| flag.is_ascii_lowercase())
                            .count(),
                );
            }
            _ => {}
        }
        len += 1;
    }
    None
}

pub fn number_len(bytes: &[u8]) -> usize {
    let exponents: &[u8] = if matches!(bytes, [b'0', b'x' | b'X', ..]) {
        b"pP"
    } else {
        b"eE"
    };
    let (mut len, mut has_point) = (1, bytes[0] == b'.');
    loop {
        len += match bytes[len..] {
            [byte, ..] if byte.is_ascii_alphanumeric() || byte == b'_' => 1,
            [b'\'', b'0'..=b'9', after, ..] if after != b'\'' => 2,
            [b'+' | b'-', b'0'..=b'9', ..] if exponents.contains(&bytes[len - 1]) => 2,
            [b'.', next, ..] if next == b'.' || next == b'_' || next.is_ascii_alphabetic() => {
                return len;
            }
            [b'.', ..] if !std::mem::replace(&mut has_point, true) => 1,
            _ => return len,
        };
    }
}
