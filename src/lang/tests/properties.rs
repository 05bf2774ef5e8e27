//! What must hold for any file in a language without a grammar.
//!
//! The tests take each language's sample. With `CORPUS=FOLDER`, they take the files there instead.

use std::collections::BTreeMap;

use super::{encoding, file, sample};
use crate::lang::{Flag, Kind, Language, Mode, Tokenizer, Tokens, unify_newlines};
use crate::pdawg::prev_encode;

fn texts() -> Vec<(Language, String, String)> {
    let Some(folder) = std::env::var_os("CORPUS") else {
        let sketched = Language::all().filter(|language| language.is_sketched());
        return sketched
            .map(|it| (it, it.to_string(), sample(it)))
            .collect();
    };
    let read = |entry: ignore::DirEntry| {
        let path = entry.path().to_str()?.to_owned();
        Language::from_path(&path)?;
        let text = unify_newlines(&std::fs::read_to_string(&path).ok()?).into_owned();
        let language = Language::detect(&path, &text).filter(|it| it.is_sketched())?;
        text.is_ascii().then_some((language, path, text))
    };
    ignore::Walk::new(folder)
        .flatten()
        .filter_map(read)
        .collect()
}

/// It must hold for each sample, and for 98 in 100 of a language's other files.
fn assert_holds(property: impl Fn(Language, &str, &Tokens) -> bool) {
    let mut tallies: BTreeMap<Language, (usize, Vec<String>)> = BTreeMap::new();
    for (language, path, text) in texts() {
        let (count, failures) = tallies.entry(language).or_default();
        *count += 1;
        if !property(language, &text, &file(language.name(), &text)) {
            failures.push(path);
        }
    }
    assert!(!tallies.is_empty());
    for (language, (count, failures)) in &tallies {
        println!(
            "{language}: {} of {count} fail: {:?}",
            failures.len(),
            failures.first()
        );
    }
    assert!(
        tallies
            .values()
            .all(|(count, failures)| 50 * failures.len() <= *count)
    );
}

#[test]
fn a_piece_of_a_file_matches_its_own_place() {
    assert_holds(|language, text, tokens| {
        let lines: Vec<&str> = text.split_inclusive('\n').collect();
        let line_of = |index: usize| tokens.start(index).line as usize - 1;
        let starts_line = |&index: &usize| {
            let indent = lines[line_of(index)].find(|it: char| !it.is_whitespace());
            indent == Some(tokens.start(index).column as usize - 1)
        };
        let starts = (0..tokens.len()).filter(|&index| tokens.has(index, Flag::StartsStatement));
        let starts: Vec<usize> = starts.filter(starts_line).collect();
        let [first, .., end] = starts[starts.len() / 4..3 * starts.len() / 4] else {
            return true;
        };
        let piece = lines[line_of(first)..line_of(end)].concat();
        let snippet = Tokenizer::default().tokenize(language, Mode::Snippet, &piece);
        let letters: Vec<_> = tokens.letters().collect();
        encoding(&snippet[0]) == prev_encode(&letters[first..end])
    });
}

#[test]
fn comments_change_no_token() {
    assert_holds(|language, text, tokens| {
        let comment = language.comment("it's (not) \"code\", if x").unwrap();
        let mut lines: Vec<String> = text.lines().map(String::from).collect();
        for index in 0..tokens.len() {
            let end = tokens.end(index);
            let line = &mut lines[end.line as usize - 1];
            // A string may be a heredoc, whose label must stand alone.
            if line.len() + 1 == end.column as usize && tokens.kind(index) != Kind::String {
                *line += &format!(" {comment}");
            }
        }
        let commented = file(language.name(), &(lines.join("\n") + "\n"));
        let starts = |tokens: &Tokens| -> Vec<bool> {
            let indexes = 0..tokens.len();
            indexes
                .map(|index| tokens.has(index, Flag::StartsStatement))
                .collect()
        };
        encoding(&commented) == encoding(tokens) && starts(&commented) == starts(tokens)
    });
}

#[test]
fn other_names_change_no_letter() {
    assert_holds(|language, text, tokens| {
        let mut lines: Vec<String> = text.split_inclusive('\n').map(String::from).collect();
        let is_name = |&index: &usize| {
            tokens.kind(index) == Kind::Name
                && tokens.spelling(index).ends_with(char::is_alphanumeric)
        };
        for index in (0..tokens.len()).rev().filter(is_name) {
            let end = tokens.end(index);
            lines[end.line as usize - 1].insert_str(end.column as usize - 1, "_2");
        }
        encoding(&file(language.name(), &lines.concat())) == encoding(tokens)
    });
}
