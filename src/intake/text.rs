//! Turns bytes into text, whatever their encoding, and refuses those that are binary.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::Refusal;

/// How much of a file decides whether it is UTF-16 or binary.
const SAMPLE: usize = 8192;

/// A file is UTF-8 if it has more than so many valid non-ASCII characters for each invalid byte.
const CHARACTERS_PER_STRAY: usize = 4;
/// A file is binary if more than one in so many bytes is a control character.
const BYTES_PER_CONTROL: usize = 25;

/// Decodes by byte-order mark, else as UTF-16 or UTF-8 where the bytes show it, else by the
/// likeliest code page.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Refusal> {
    decode_with(bytes, None)
}

pub(super) fn decode_with<'a>(
    bytes: &'a [u8],
    code_page: Option<&'static Encoding>,
) -> Result<Cow<'a, str>, Refusal> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let text = if let Some(encoding) = marked.or_else(|| unmarked_utf16(bytes)) {
        encoding.decode_with_bom_removal(bytes).0
    } else if let Ok(text) = std::str::from_utf8(bytes) {
        text.into()
    } else if is_binary(bytes) {
        return Err(Refusal::Binary);
    } else {
        let code_page = code_page.unwrap_or_else(|| guess_code_page(bytes));
        code_page.decode_without_bom_handling(bytes).0
    };
    if is_binary(text.as_bytes()) {
        Err(Refusal::Binary)
    } else {
        Ok(text)
    }
}

/// For bytes that are not valid UTF-8.
pub(super) fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    // One stray byte in a UTF-8 file must not garble all its other characters.
    let mut characters = 0;
    let mut strays = 0;
    for chunk in bytes.utf8_chunks() {
        characters += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        strays += chunk.invalid().len();
    }
    if characters > CHARACTERS_PER_STRAY * strays {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}

/// Code is mostly ASCII, which in UTF-16 puts a zero into every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    memchr::memchr(0, sample)?;
    let units = sample.as_chunks::<2>().0;
    let mostly =
        |is_ascii: fn(&&[u8; 2]) -> bool| 2 * units.iter().filter(is_ascii).count() > units.len();
    if mostly(|unit| matches!(unit, [1..=255, 0])) {
        Some(UTF_16LE)
    } else if mostly(|unit| matches!(unit, [0, 1..=255])) {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// A single odd byte does not make a source file binary, so this looks for many.
fn is_binary(bytes: &[u8]) -> bool {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let controls = sample
        .iter()
        .filter(|byte| matches!(byte, 0..=8 | 14..=25 | 28..=31))
        .count();
    controls > 1 && controls * BYTES_PER_CONTROL > sample.len()
}
