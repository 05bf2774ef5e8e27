//! The pairs of markers between which a clone detector is to look away.

use std::ops::Range;

use super::scan::{Scanned, holds};
use super::tokens::Kind;

const STARTS: &[&str] = &["clonehound:ignore-start", "jscpd:ignore-start", "CPD-OFF"];
const ENDS: &[&str] = &["clonehound:ignore-end", "jscpd:ignore-end", "CPD-ON"];
/// PMD also reads this and the next from `@SuppressWarnings`.
const START_ANNOTATION: &str = "\"CPD-START\"";
const END_ANNOTATION: &str = "\"CPD-END\"";

/// After a marker, these make it the subject of a sentence.
const PROSE_WORDS: &[&str] = &[
    "is", "are", "and", "or", "marks", "starts", "ends", "comments",
];

/// A place at which ignoring starts or ends.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Switch {
    at: usize,
    is_start: bool,
    /// Whether it may be the last word of a sentence. Such a start counts only if an end is next.
    is_doubtful: bool,
}

/// The bytes to ignore. Ranges do not nest, and one that is never ended takes the rest.
pub fn ignored_ranges(text: &str, scanned: &Scanned) -> Vec<Range<usize>> {
    // Hardly any file has a marker, and this spares it a search of each comment.
    if !holds(text, ":ignore-start") && !holds(text, "CPD-") {
        return Vec::new();
    }
    let mut switches = comment_switches(text, scanned);
    switches.extend(annotation_switches(text, scanned));
    switches.sort_unstable();

    let mut ranges = Vec::new();
    let mut ignored_from = None;
    for (index, switch) in switches.iter().enumerate() {
        let is_ended = switches.get(index + 1).is_some_and(|next| !next.is_start);
        match ignored_from {
            None if switch.is_doubtful && !is_ended => {}
            None if switch.is_start => ignored_from = Some(switch.at),
            Some(start) if !switch.is_start => {
                ranges.push(start..switch.at);
                ignored_from = None;
            }
            _ => {}
        }
    }
    if let Some(start) = ignored_from {
        ranges.push(start..text.len());
    }
    ranges
}

fn comment_switches(text: &str, scanned: &Scanned) -> Vec<Switch> {
    let mut switches = Vec::new();
    for bytes in &scanned.comments {
        let comment = &text[bytes.clone()];
        for (markers, is_start) in [(STARTS, true), (ENDS, false)] {
            for marker in markers {
                let Some((before, after)) = comment.split_once(marker) else {
                    continue;
                };
                if !is_mention(before, after) {
                    switches.push(Switch {
                        at: bytes.start + before.len(),
                        is_start,
                        is_doubtful: ends_in_word(before),
                    });
                }
            }
        }
    }
    switches
}

/// Whether a comment only speaks of the marker between these texts: in quotes, or in a sentence.
fn is_mention(before: &str, after: &str) -> bool {
    const QUOTES: [char; 3] = ['`', '"', '\''];
    let is_quoted = before
        .trim_end_matches([' ', '/', '*', '#'])
        .ends_with(QUOTES)
        && after
            .trim_start_matches([' ', '/', '*'])
            .starts_with(QUOTES);
    if is_quoted || after.starts_with(char::is_alphanumeric) {
        return true;
    }
    let line = after.lines().next().unwrap_or_default();
    let next_word = line.split_whitespace().next().unwrap_or_default();
    PROSE_WORDS.contains(&next_word)
        || (ends_in_word(before) && next_word.starts_with(char::is_lowercase))
}

/// Whether a sentence is under way, unlike in PMD's example `// start ignoring code - CPD-OFF`.
fn ends_in_word(before: &str) -> bool {
    before
        .trim_end_matches([' ', '/', '*', '#'])
        .ends_with(char::is_lowercase)
}

/// Finds `SuppressWarnings("CPD-START")` and its counterpart.
fn annotation_switches(text: &str, scanned: &Scanned) -> Vec<Switch> {
    let mut switches = Vec::new();
    for [name, _bracket, argument] in scanned.lexemes.array_windows() {
        if argument.kind != Kind::String || &text[name.bytes.clone()] != "SuppressWarnings" {
            continue;
        }
        let is_start = match &text[argument.bytes.clone()] {
            START_ANNOTATION => true,
            END_ANNOTATION => false,
            _ => continue,
        };
        let at = name.bytes.start;
        switches.push(Switch {
            at,
            is_start,
            is_doubtful: false,
        });
    }
    switches
}

#[cfg(test)]
mod tests {
    use crate::lang::tests::assert_ignores_capitals;

    #[test]
    fn a_marker_may_have_a_reason_beside_it() {
        for text in [
            "a(); // clonehound:ignore-start vendored code\nB();",
            "a(); // start ignoring code - CPD-OFF\nB(); // resume - CPD-ON\nc();",
            "a(); // legacy code CPD-OFF\nB(); /* CPD-ON */ c();",
            "a(); /*\n * Old\n * jscpd:ignore-start\n */ B();",
        ] {
            assert_ignores_capitals("javascript", text);
        }
    }

    #[test]
    fn a_marker_in_prose_ignores_nothing() {
        for comment in [
            "/// See `clonehound:ignore-start`.",
            "// \"// jscpd:ignore-start\"",
            "// Put clonehound:ignore-start above a copy.",
            "// To hide a copy, use CPD-OFF.",
            "// CPD-OFF is the marker of PMD.",
            "// CPD-OFFSET",
        ] {
            assert_ignores_capitals("javascript", &format!("a();\n{comment}\nb();"));
        }
    }
}
