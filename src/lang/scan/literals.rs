//! The length in bytes of the character, regular expression or number with which a text starts.

use crate::lang::syntax::Syntax;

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

pub fn plain_character_len(rest: &str) -> Option<usize> {
    let inner = rest.strip_prefix('\'')?.chars().next()?;
    let len = 1 + inner.len_utf8();
    (inner != '\n' && rest[len..].starts_with('\'')).then_some(len + 1)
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

/// For a number like `0xFF`, `1_000u32`, `1'000ULL`, `2.5e-3` or `0x1.Fp+2`.
pub fn number_len(bytes: &[u8], syntax: &Syntax) -> usize {
    let is_hexadecimal = matches!(bytes, [b'0', b'x' | b'X', ..]);
    let mut has_point = bytes[0] == b'.';
    let mut len = 1;
    loop {
        let (number, rest) = bytes.split_at(len);
        let goes_on = match *rest {
            [byte, ..] if byte.is_ascii_alphanumeric() || byte == b'_' => true,
            [byte, ..] if Some(byte) == syntax.digit_separator => separates_digits(rest),
            [b'+' | b'-', b'0'..=b'9', ..] => ends_in_exponent(number, is_hexadecimal),
            [b'.', ..] if !has_point => {
                has_point = true;
                if is_hexadecimal {
                    is_hexadecimal_fraction(&rest[1..])
                } else {
                    is_decimal_point(number, &rest[1..], syntax)
                }
            }
            _ => false,
        };
        if !goes_on {
            return len;
        }
        len += 1;
    }
}

/// Whether `rest` starts with a separator as in `1'000` or `0b1'0'1`, and not the character `'0'`.
fn separates_digits(rest: &[u8]) -> bool {
    let is_digit = |at: usize| rest.get(at).is_some_and(u8::is_ascii_alphanumeric);
    is_digit(1) && (rest.get(2) != rest.first() || is_digit(3))
}

/// Whether a sign after `number` belongs to it. `0xe+1` and `1usize+1` are sums.
fn ends_in_exponent(number: &[u8], is_hexadecimal: bool) -> bool {
    if is_hexadecimal {
        return matches!(number, [.., b'p' | b'P']);
    }
    matches!(number, [.., b'0'..=b'9' | b'.' | b'_', b'e' | b'E'])
}

/// A hexadecimal fraction needs an exponent. That tells `0x1.Fp3` from the call `0x1.abs()`.
fn is_hexadecimal_fraction(after_point: &[u8]) -> bool {
    let is_digit = |byte: &&u8| byte.is_ascii_hexdigit() || matches!(byte, b'_' | b'\'');
    let digits = after_point.iter().take_while(is_digit).count();
    matches!(
        after_point[digits..],
        [b'p' | b'P', b'0'..=b'9' | b'+' | b'-', ..]
    )
}

/// Whether the point after `number` belongs to it, unlike those of `1..5` and `1e3.toFixed()`.
fn is_decimal_point(number: &[u8], after_point: &[u8], syntax: &Syntax) -> bool {
    match *after_point {
        // In `1..toFixed()` the first point ends the number.
        [letter, ..] | [b'.', letter, ..] if letter.is_ascii_alphabetic() => {
            syntax.has_bare_points && !number.iter().any(u8::is_ascii_alphabetic)
        }
        [b'.' | b'_', ..] => false,
        _ => true,
    }
}
