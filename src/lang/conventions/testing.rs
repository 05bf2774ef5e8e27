//! Which code is a test, a benchmark or a fixture: by its path, or by what marks it in the source.

use std::ops::Range;

use super::imports::attributes;
use super::pattern::statements_like;
use crate::lang::syntax::lists;
use crate::lang::{Flag, Language, Tokens};

/// A folder holds tests in any language if its name starts or ends with one of these words, as
/// `__tests__`, `test-utils`, `androidTest` and `Shop.Tests` do, and `contest` does not.
const FOLDER_WORDS: &str = "test tests testdata testutil testutils testsuite unittest unittests
    bench benches benchmark benchmarks fixture fixtures mocks e2e";

/// In Maven's and Gradle's layout, all below this is the product, whatever it is called.
const PRODUCT_FOLDER: &str = "/src/main/";

impl Language {
    /// `path` starts at the project's root, and has `/` between its parts.
    pub fn is_test_path(self, path: &str) -> bool {
        let tests = &self.syntax().conventions.tests;
        let path = format!("/{path}");
        let (folders, file) = path.rsplit_once('/').expect("a slash was just added");
        let is_test_folder = |name: &str| has_test_word(name) || lists(tests.folders, name);
        if let Some((project, _)) = path.split_once(PRODUCT_FOLDER) {
            return project.split('/').any(is_test_folder);
        }
        let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
        let mut patterns = tests.files.split_ascii_whitespace();
        folders.split('/').any(is_test_folder) || patterns.any(|pattern| fits(stem, pattern))
    }

    /// The items that the source marks as tests, such as a module under `#[cfg(test)]`.
    pub fn test_items(self, tokens: &Tokens) -> Vec<Range<usize>> {
        let conventions = &self.syntax().conventions;
        let tests = &conventions.tests;
        let mut items = Vec::new();
        for head in statements_like(tokens, tests.statements) {
            items.push(head.start..end_of_item(tokens, head.start, head.start));
        }
        let mut markers = tests.attributes.split_ascii_whitespace();
        if !markers.any(|marker| tokens.may_hold(marker)) {
            return items;
        }
        let all = attributes(tokens, conventions.attributes);
        for stack in all.chunk_by(|above, below| above.end == below.start) {
            let is_marker =
                |attribute: &&Range<usize>| marks_test(tokens, attribute, tests.attributes);
            let Some(marker) = stack.iter().find(is_marker) else {
                continue;
            };
            let (start, item) = (stack[0].start, stack[stack.len() - 1].end);
            if tokens.syntax(marker.start + 1) == "!" {
                // `#![cfg(test)]` speaks of the file or module around it.
                items.push(
                    start
                        ..tokens
                            .first_unopened(start..tokens.len())
                            .unwrap_or(tokens.len()),
                );
            } else {
                items.push(start..end_of_item(tokens, start, item));
            }
        }
        items
    }
}

fn has_test_word(folder: &str) -> bool {
    let mut spaced = String::new();
    let mut previous = ' ';
    for character in folder.chars() {
        if previous.is_lowercase() && character.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(if character.is_alphanumeric() {
            character.to_ascii_lowercase()
        } else {
            ' '
        });
        previous = character;
    }
    let mut words = spaced.split_whitespace();
    let ends = [words.next(), words.next_back()];
    ends.into_iter()
        .flatten()
        .any(|word| lists(FOLDER_WORDS, word))
}

/// `pattern` may have one `*`, which stands for any text.
fn fits(stem: &str, pattern: &str) -> bool {
    match pattern.split_once('*') {
        Some((start, end)) => stem
            .strip_prefix(start)
            .is_some_and(|rest| rest.ends_with(end)),
        None => stem == pattern,
    }
}

/// `#[test]`, `#[tokio::test]`, `@pytest.fixture` and `#[cfg(all(test, unix))]` do. `@Tag(test)`,
/// `#[cfg(not(test))]` and `#[cfg(any(test, unix))]` do not.
fn marks_test(tokens: &Tokens, attribute: &Range<usize>, markers: &str) -> bool {
    let mut words = attribute.clone().map(|index| tokens.spelling(index));
    let name: Vec<&str> = words.by_ref().take_while(|&word| word != "(").collect();
    if name.last() != Some(&"cfg") {
        return name.iter().any(|word| lists(markers, word));
    }
    let mut certain = words.take_while(|word| !matches!(*word, "not" | "any"));
    certain.any(|word| word == "test")
}

/// The end of the item that starts at `start` and has its own first word at `head`: where the next
/// statement starts that is not inside it, by brackets or by indentation.
fn end_of_item(tokens: &Tokens, start: usize, head: usize) -> usize {
    let column = tokens.start(start).column;
    let mut depth = 0;
    for index in head..tokens.len() {
        if index > head && depth == 0 && tokens.has(index, Flag::StartsStatement) {
            let follows_block = tokens.syntax(index - 1) == "}" && tokens.syntax(head) != "class";
            if follows_block || tokens.start(index).column <= column {
                return index;
            }
        }
        depth += tokens.nesting(index);
        if depth < 0 {
            return index;
        }
    }
    tokens.len()
}
