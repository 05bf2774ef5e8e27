//! A rolling hash: each window of a text is hashed in constant time, from the one before it.

use crate::lang::Kind;

/// Odd, and with well-mixed bits.
const BASE: u64 = 0x9e37_79b9_7f4a_7c15;

/// The hash of each window of `len` items, in order. A text shorter than that has none. The high
/// bits are the best mixed.
#[inline]
pub fn window_hashes<T: Copy>(
    text: &[T],
    len: usize,
    value: impl Fn(T) -> u64,
) -> impl Iterator<Item = u64> {
    let append = |hash: u64, value: u64| hash.wrapping_add(value).wrapping_mul(BASE);
    let factor_of_first = BASE.wrapping_pow(len as u32);
    let (head, rest) = text.split_at(text.len().min(len - 1));
    // The hash of the next window without its last item.
    let mut partial = head.iter().map(|&item| value(item)).fold(0, append);
    rest.iter().zip(text).map(move |(&last, &first)| {
        let hash = append(partial, value(last));
        partial = hash.wrapping_sub(value(first).wrapping_mul(factor_of_first));
        hash
    })
}

/// To the index a block is a parameter like any name, so the two count alike.
#[inline]
pub fn as_matched(shape: u8) -> u8 {
    if shape == Kind::Block as u8 {
        Kind::Name as u8
    } else {
        shape
    }
}

/// Windows of shapes that p-match get equal hashes.
#[inline]
pub fn shape_hashes(shapes: &[u8], len: usize) -> impl Iterator<Item = u64> {
    window_hashes(shapes, len, |shape| as_matched(shape).into())
}
