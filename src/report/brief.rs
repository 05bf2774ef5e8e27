//! Results in a few plain lines, for an agent. The answer comes first, and no code is quoted.

use super::copies::{Pair, differences_of, foremost, function_names, original_of};
use super::levels::level_with_reason;
use super::terminal::{differences, occurrence_place, place_of_match, printable};
use super::{counted, grouped};
use crate::detect::SearchResult;
use crate::detect::clones::{CloneGroup, CloneReport, FailOn, Level};
use crate::intake::Skipped;

/// Less code than this is alike by chance.
const TELLING_TOKENS: usize = 20;
const LISTED_PLACES: usize = 4;
const LISTED_SKIPS: usize = 3;

pub fn search(result: &SearchResult) -> String {
    let mut lines = Vec::new();
    let parts = result.partial.iter();
    let parts: Vec<_> = parts
        .filter(|it| it.stored.tokens >= TELLING_TOKENS)
        .collect();
    if let Some(first) = result.matches.first() {
        let places = counted(result.total, "place");
        lines.push(format!("Yes: it exists in {places}. The closest:"));
        for found in &result.matches {
            let differences = differences(&found.renaming, found.literals_differ);
            let place = place_of_match(found);
            lines.push(format!("- {place} ({})", printable(&differences)));
        }
        if first.tokens < TELLING_TOKENS {
            lines.push("A snippet as short as this matches by chance too.".into());
        }
    } else if parts.is_empty() {
        lines.push("No: neither the snippet nor a long part of it exists.".into());
    } else {
        lines.push("Not as a whole, but parts of it exist:".into());
        for part in parts {
            let (start, end) = (part.snippet.start_line, part.snippet.end_line);
            let tokens = counted(part.stored.tokens, "token");
            let place = place_of_match(&part.stored);
            lines.push(format!("- its lines {start}-{end} ({tokens}) at {place}"));
        }
    }
    if let Some(first) = result.left_out.first() {
        let count = grouped(result.left_out.len());
        let example = printable(&format!("{}: {}", first.corpus, first.reason));
        lines.push(format!("Corpora not searched: {count}, such as {example}"));
    }
    lines.extend(unread(&result.skipped));
    lines.join("\n")
}

pub fn change(report: &CloneReport, fail_on: FailOn, limit: usize) -> String {
    let failing = report.clones.iter().filter(|clone| fail_on.fails(clone));
    let failing = failing.count();
    let unread = unread(&report.skipped);
    let headline = if failing > 0 {
        let clones = counted(failing, "clone");
        format!("The check fails: the change adds {clones}. Use the original, or share the code.")
    } else if unread.is_some() {
        "No copied logic was found, but not all could be read.".into()
    } else if report.clones.is_empty() {
        "The check passes: the change adds no clone.".into()
    } else {
        "The check passes: the change adds only notes, which need no action.".into()
    };
    let mut lines = vec![headline];
    lines.extend(unread);
    lines.extend(list(&Vec::from_iter(&report.clones), limit));
    lines.join("\n")
}

/// `path` is what the report's clones were narrowed to.
pub fn ranking(report: &CloneReport, path: Option<&str>, limit: usize) -> String {
    let summary = &report.summary;
    let errors = report.clones.iter();
    let errors: Vec<_> = errors.filter(|clone| clone.level == Level::Error).collect();
    let scope = path.map_or(String::new(), |path| format!(" in {}", printable(path)));
    let mut lines = vec![format!(
        "{} of copied logic{scope}. In all {}, {}% of the lines are duplicated.",
        counted(errors.len(), "clone"),
        counted(summary.files, "file"),
        summary.duplicated_percent,
    )];
    lines.extend(unread(&report.skipped));
    lines.extend(list(&errors, limit));
    lines.join("\n")
}

fn list(clones: &[&CloneGroup], limit: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for (number, clone) in (1..).zip(clones.iter().take(limit)) {
        lines.push(format!(
            "{number}. {}: {} of code in {}, id {}",
            level_with_reason(clone),
            counted(clone.lines, "line"),
            counted(clone.occurrences.len(), "place"),
            printable(&clone.id),
        ));
        let listed = foremost(clone, LISTED_PLACES).into_iter();
        lines.extend(listed.map(|index| describe_place(clone, index)));
    }
    if clones.len() > limit {
        lines.push(format!("And {} more.", grouped(clones.len() - limit)));
    }
    lines
}

fn describe_place(clone: &CloneGroup, copy: usize) -> String {
    let occurrence = &clone.occurrences[copy];
    let role = match occurrence.added {
        Some(true) => "added: ",
        Some(false) => "exists: ",
        None => "",
    };
    let mut line = format!("   {role}{}", occurrence_place(occurrence));
    if let Some(functions) = function_names(occurrence) {
        line += &format!(" in {functions}");
    }
    let pair = original_of(clone, copy).map(|original| Pair { original, copy });
    if let Some(differences) = pair.and_then(|pair| differences_of(clone, pair)) {
        line += &format!(" ({differences})");
    }
    line
}

/// Names the skips that may hide code.
fn unread(skipped: &[Skipped]) -> Option<String> {
    let losses: Vec<_> = skipped.iter().filter(|skip| skip.is_loss()).collect();
    let named = losses.iter().take(LISTED_SKIPS);
    let named: Vec<_> = named
        .map(|it| format!("{} ({})", it.path, it.reason))
        .collect();
    let files = counted(losses.len(), "file");
    (!losses.is_empty()).then(|| printable(&format!("Not read: {files}: {}", named.join(", "))))
}
