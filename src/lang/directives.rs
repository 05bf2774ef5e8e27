//! What comments tell a clone detector: to look away, or that a program wrote the file.

use std::ops::Range;

use super::scan::Scanned;
use super::tokens::Kind;

const STARTS: &[&str] = &["clonehound:ignore-start", "jscpd:ignore-start", "CPD-OFF"];
const ENDS: &[&str] = &["clonehound:ignore-end", "jscpd:ignore-end", "CPD-ON"];
/// PMD also reads this and the next from `@SuppressWarnings`.
const START_ANNOTATION: &str = "\"CPD-START\"";
const END_ANNOTATION: &str = "\"CPD-END\"";

/// A place at which ignoring starts or ends.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Switch {
    at: usize,
    is_start: bool,
}

/// The bytes to ignore. Ranges do not nest, and one that is never ended takes the rest.
pub fn ignored_ranges(text: &str, scanned: &Scanned) -> Vec<Range<usize>> {
    // Hardly any file has a marker, and this spares it a search of each comment.
    if !text.contains(":ignore-start") && !text.contains("CPD-") {
        return Vec::new();
    }
    let mut switches = comment_switches(text, scanned);
    switches.extend(annotation_switches(text, scanned));
    switches.sort_unstable();

    let mut ranges = Vec::new();
    let mut ignored_from = None;
    for switch in switches {
        match ignored_from {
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
            if let Some(offset) = markers.iter().find_map(|marker| comment.find(marker)) {
                let at = bytes.start + offset;
                switches.push(Switch { at, is_start });
            }
        }
    }
    switches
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
        switches.push(Switch { at, is_start });
    }
    switches
}
