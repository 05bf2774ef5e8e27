//! Real code must be found when it is copied: a file in its own copy, and a function when pasted.
//!
//! The code is this project's own, and a sample in each language. `CORPUS=FOLDER` measures other
//! code, and `--nocapture` shows the shares and the misses.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::{CloneOptions, check, check_with, documents, scan};
use crate::detect::DEFAULT_MIN_TOKENS;
use crate::detect::clones::report::CloneSummary;
use crate::lang::tests::sample;
use crate::lang::{Function, Kind, Language, LanguageList, Tokens};

const OWN_FOLDERS: [&str; 4] = ["src/intake", "web/static", "benches", "examples/demo"];
const SAMPLES: &str = "src/detect/clones/tests/samples";

struct Source {
    origin: PathBuf,
    extension: String,
    text: String,
}

/// The code below a folder, in a random but fixed order. `a.go.txt` is Go.
fn sources(folder: &Path) -> Vec<Source> {
    let walk = ignore::WalkBuilder::new(folder)
        .sort_by_file_path(Path::cmp)
        .build();
    let mut sources = Vec::new();
    for origin in walk.map(|entry| entry.unwrap().into_path()) {
        let name = origin.to_string_lossy();
        let name = name.trim_end_matches(".txt");
        if Language::from_path(name).is_some()
            && let Ok(text) = std::fs::read_to_string(&origin)
        {
            let extension = name.rsplit('.').next().unwrap().into();
            sources.push(Source {
                origin,
                extension,
                text,
            });
        }
    }
    fastrand::Rng::with_seed(1).shuffle(&mut sources);
    sources
}

fn in_project(folder: &str) -> Vec<Source> {
    sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder))
}

/// Tries up to 300 sources. A trial gives `None` for one that does not qualify.
fn assert_nearly_all(what: &str, mut trial: impl FnMut(&Source) -> Option<bool>) {
    let sources = match std::env::var_os("CORPUS") {
        Some(folder) => sources(folder.as_ref()),
        None => OWN_FOLDERS.into_iter().flat_map(in_project).collect(),
    };
    let results = sources
        .iter()
        .filter_map(|source| Some((source, trial(source)?)));
    let (mut tried, mut found) = (0, 0);
    for (source, is_found) in results.take(300) {
        tried += 1;
        found += usize::from(is_found);
        if !is_found {
            println!("missed: {}", source.origin.display());
        }
    }
    println!("{what}: {found} of {tried}");
    assert!(tried >= 20 && 100 * found >= 95 * tried);
}

fn own_copy(source: &Source) -> CloneSummary {
    let [a, b] = ["a", "b"].map(|stem| format!("{stem}.{}", source.extension));
    scan(&[(&a, &source.text), (&b, &source.text)]).summary
}

/// A file qualifies if it is not skipped as noise, and twice as long as the shortest clone. In a
/// shorter one, too little may be left beside its imports.
fn is_wholly_in_its_copy(source: &Source) -> Option<bool> {
    let summary = own_copy(source);
    let is_long = summary.tokens / 2 >= 2 * DEFAULT_MIN_TOKENS.get() && summary.lines > 0;
    is_long.then_some(summary.duplicated_lines == summary.lines)
}

fn has_branch(tokens: &Tokens, mut range: Range<usize>) -> bool {
    range.any(|index| {
        matches!(
            tokens.syntax(index),
            "if" | "for" | "foreach" | "while" | "match" | "switch"
        ) && tokens.syntax(index - 1) != "#"
    })
}

/// The lines of a function, with a suffix on the names that `is_renamed` picks.
fn retyped(
    text: &str,
    tokens: &Tokens,
    function: Range<usize>,
    is_renamed: impl Fn(&str) -> bool,
) -> String {
    let mut lines: Vec<Vec<char>> = text.lines().map(|line| line.chars().collect()).collect();
    for index in function.clone().rev() {
        if tokens.kind(index) == Kind::Name && is_renamed(tokens.spelling(index)) {
            let end = tokens.end(index);
            lines[end.line as usize - 1].insert(end.column as usize - 1, 'Z');
        }
    }
    let first = tokens.start(function.start).line as usize - 1;
    let end = tokens.end(function.end - 1).line as usize;
    lines[first..end].join(&'\n').into_iter().collect()
}

/// Pastes a random function with a branch into a new file, under a new name or with all names new.
fn fails_when_pasted(source: &Source, renames_all: bool) -> Option<bool> {
    let [a, b] = ["a", "b"].map(|stem| format!("{stem}.{}", source.extension));
    let document = documents(&[(&a, &source.text)]).remove(0);
    let tokens = &document.tokens;
    let tests = document.language.test_items(tokens);
    let mut functions = Function::touching(tokens, 0..tokens.len());
    functions.retain(|function| {
        tokens.count(function.range()) >= DEFAULT_MIN_TOKENS.get()
            && function.name(tokens).is_some()
            && has_branch(tokens, function.body..function.end)
            && !tests.iter().any(|test| test.contains(&function.body))
    });
    let function = fastrand::Rng::with_seed(1)
        .choice(&functions)
        .filter(|_| !tokens.is_generated)?;
    let is_renamed = |name: &str| renames_all || Some(name) == function.name(tokens);
    let copy = retyped(&source.text, tokens, function.range(), is_renamed);
    let is_method = tokens.start(function.start).column > 1;
    let is_keyword_of_function = |index| matches!(tokens.syntax(index), "function" | "=>");
    let copy = match &*source.extension {
        "java" | "cs" => format!("class Pasted {{\n{copy}\n}}"),
        "js" | "ts"
            if is_method
                && tokens.syntax(function.body - 1) == "{"
                && !(function.start..function.body).any(is_keyword_of_function) =>
        {
            format!("class Pasted {{\n{copy}\n}}")
        }
        "php" if is_method => format!("<?php class Pasted {{\n{copy}\n}}"),
        "php" => format!("<?php\n{copy}"),
        "py" if is_method => format!("class Pasted:\n{copy}"),
        _ => copy,
    };
    let report = check(&[(&a, &source.text)], &[(&a, &source.text), (&b, &copy)]);
    if report.passed == Some(true) {
        let reasons: Vec<_> = report.clones.iter().map(|clone| clone.reason).collect();
        println!("{reasons:?} for\n{copy}");
    }
    Some(report.passed == Some(false))
}

#[test]
fn a_file_is_wholly_found_in_its_own_copy() {
    assert_nearly_all("own copy", is_wholly_in_its_copy);
}

#[test]
fn a_function_with_branches_fails_when_pasted() {
    assert_nearly_all("pasted", |source| fails_when_pasted(source, false));
}

#[test]
fn a_function_with_branches_fails_when_pasted_under_all_new_names() {
    assert_nearly_all("pasted and renamed", |source| {
        fails_when_pasted(source, true)
    });
}

#[test]
fn both_hold_in_every_language_with_a_grammar() {
    let samples = in_project(SAMPLES);
    assert_eq!(
        samples.len(),
        Language::all().filter(|it| it.has_grammar()).count()
    );
    for sample in &samples {
        assert_eq!(
            own_copy(sample).duplicated_percent,
            100.0,
            "{}",
            sample.extension
        );
        for renames_all in [false, true] {
            assert_eq!(
                fails_when_pasted(sample, renames_all),
                Some(true),
                "{}",
                sample.extension
            );
        }
    }
}

#[test]
fn a_copy_of_a_sample_without_a_grammar_is_a_clone() {
    for language in Language::all().filter(|it| it.is_sketched()) {
        let listed = &LanguageList::all().languages;
        let listed = listed.iter().find(|it| it.name == language).unwrap();
        let extension = listed.extensions[0];
        let [a, b] = ["a", "b"].map(|stem| format!("{stem}.{extension}"));
        let text = sample(language);
        let options = CloneOptions {
            min_tokens: 20.try_into().ok(),
            ..CloneOptions::default()
        };
        let report = check_with(&[(&a, &text)], &[(&a, &text), (&b, &text)], options);
        let copy = &report.files[1];
        // In a Lisp, the bracket that closes a list of imports is code, and too little for a clone.
        let missing = copy.lines - copy.duplicated_lines;
        assert!(copy.duplicated_lines > 0 && missing <= 1, "{language}");
    }
}
