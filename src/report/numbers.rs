//! Counts as they are written in an English sentence.

use std::fmt::Display;

/// `1 file`, `2 matches`, `1,200 copies`. It knows only the plurals that reports need.
pub fn counted<T: Display>(count: T, noun: &str) -> String {
    let count = grouped(count);
    if count == "1" {
        format!("1 {noun}")
    } else if let Some(stem) = noun.strip_suffix('y') {
        format!("{count} {stem}ies")
    } else if noun.ends_with("ch") {
        format!("{count} {noun}es")
    } else {
        format!("{count} {noun}s")
    }
}

/// A whole number with commas between its thousands: `1,234`.
pub fn grouped(count: impl Display) -> String {
    let digits = count.to_string();
    let threes = digits.as_bytes().rchunks(3).rev();
    let groups: Vec<_> = threes.map(String::from_utf8_lossy).collect();
    groups.join(",")
}
