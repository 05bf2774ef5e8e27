//! Tests of the tokenizer as a whole, mostly on one sample for each language.

mod properties;

use std::collections::{HashMap, HashSet};

use super::tokens::static_id;
use super::{Flag, Kind, Language, Mode, Tokenizer, Tokens, lex};
use crate::pdawg::{Letter, Symbol, prev_encode};

fn tokenize(language: &str, mode: Mode, text: &str) -> Vec<Tokens> {
    Tokenizer::default().tokenize(language.parse().unwrap(), mode, text)
}

pub(super) fn file(language: &str, text: &str) -> Tokens {
    tokenize(language, Mode::File, text).remove(0)
}

/// Checks that the ignored names are just those with a capital.
#[track_caller]
pub(super) fn assert_ignores_capitals(language: &str, text: &str) {
    let tokens = file(language, text);
    for index in (0..tokens.len()).filter(|&index| tokens.kind(index) == Kind::Name) {
        let name = tokens.spelling(index);
        let has_capital = name.starts_with(char::is_uppercase);
        assert_eq!(
            tokens.has(index, Flag::Ignored),
            has_capital,
            "{name} in:\n{text}"
        );
    }
    let lexed = lex(language.parse().unwrap(), text);
    assert!(lexed.is_err() || lexed == Ok(tokens), "{text}");
}

pub(super) fn encoding(tokens: &Tokens) -> Vec<Symbol> {
    prev_encode(&tokens.letters().collect::<Vec<_>>())
}

/// A short program that shows what is special about the language.
pub fn sample(language: Language) -> String {
    std::fs::read_to_string(format!(
        "{}/src/lang/samples/{language}.txt",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

/// Line by line: `$name`, `«literal»`, `¶` before a statement and `~` before an import's tokens.
pub(super) fn render(tokens: &Tokens) -> String {
    let mut text = String::new();
    for index in (0..tokens.len()).filter(|&index| tokens.kind(index) != Kind::Block) {
        let starts_line = index > 0 && tokens.start(index).line > tokens.end(index - 1).line;
        text.push(if starts_line { '\n' } else { ' ' });
        if tokens.has(index, Flag::StartsStatement) {
            text.push('¶');
        }
        if tokens.has(index, Flag::InImport) {
            text.push('~');
        }
        text += &match (tokens.kind(index), tokens.spelling(index)) {
            (Kind::Name, name) => format!("${name}"),
            (kind, _) if kind.is_layout() => format!("{kind:?}"),
            (kind, literal) if kind.is_literal() => format!("«{}»", literal.escape_debug()),
            (_, spelling) => spelling.into(),
        };
    }
    text.trim().into()
}

/// Whether some reading of `snippet` p-matches a run of the file's tokens.
fn occurs(language: &str, snippet: &str, text: &str) -> bool {
    let letters: Vec<Letter> = file(language, text).letters().collect();
    let found = |reading: &Tokens| {
        letters
            .windows(reading.len())
            .any(|window| prev_encode(window) == encoding(reading))
    };
    tokenize(language, Mode::Snippet, snippet)
        .iter()
        .any(|reading| reading.is_empty() || found(reading))
}

#[test]
fn each_sample_has_its_tokens() {
    for language in Language::all() {
        insta::assert_snapshot!(
            language.name(),
            render(&file(language.name(), &sample(language)))
        );
    }
}

#[test]
fn every_token_keeps_its_place() {
    for language in Language::all() {
        let text = sample(language);
        let lines: Vec<Vec<char>> = text
            .split_inclusive('\n')
            .map(|line| line.chars().collect())
            .collect();
        let offset = |at: super::tokens::Position| {
            lines[..at.line as usize - 1].concat().len() + at.column as usize - 1
        };
        let tokens = file(language.name(), &text);
        let characters = lines.concat();
        for index in 0..tokens.len() {
            let written = String::from_iter(
                &characters[offset(tokens.start(index))..offset(tokens.end(index))],
            );
            let spelling = tokens.spelling(index);
            let is_lowered = language.syntax().ignores_case && written.to_lowercase() == spelling;
            assert!(written == spelling || is_lowered, "{language}: {written}");
        }
    }
}

#[test]
fn any_run_of_lines_is_tokenized_as_in_its_file() {
    for language in Language::all() {
        let text = sample(language);
        let tokens = file(language.name(), &text);
        let lines: Vec<&str> = text.split_inclusive('\n').collect();
        let starts_in_code = |&line: &usize| {
            let first = tokens.first_on_line(line as u32 + 1);
            let indent = lines[line].len() - lines[line].trim_start().len();
            first < tokens.len()
                && (tokens.start(first).line, tokens.start(first).column)
                    == (line as u32 + 1, indent as u32 + 1)
        };
        for start in (0..lines.len()).filter(starts_in_code) {
            for end in start + 1..=lines.len() {
                let snippet = lines[start..end].concat();
                assert!(
                    occurs(language.name(), &snippet, &text),
                    "{language}:\n{snippet}"
                );
            }
        }
    }
}

#[test]
fn every_listed_node_kind_is_in_its_grammar() {
    for language in Language::all() {
        let nodes = &language.syntax().nodes;
        let grammar = language.grammar(&sample(language));
        let lists = [
            nodes.comments,
            nodes.strings,
            nodes.interpolations,
            nodes.imports,
            nodes.functions,
            nodes.blocks,
        ];
        for kind in lists.join(" ").split_whitespace() {
            assert!(
                grammar
                    .as_ref()
                    .is_some_and(|grammar| grammar.id_for_node_kind(kind, true) != 0),
                "{language} has no {kind}"
            );
        }
    }
}

#[test]
fn static_letters_do_not_collide() {
    let characters: Vec<String> = ('!'..='~')
        .filter(char::is_ascii_punctuation)
        .map(String::from)
        .collect();
    let keywords =
        Language::all().flat_map(|language| language.syntax().keywords.split_whitespace());
    let words: HashSet<&str> = keywords
        .chain(characters.iter().map(String::as_str))
        .chain(super::scan::OPERATORS.iter().copied())
        .collect();
    let ids: HashMap<u32, &str> = words.iter().map(|word| (static_id(word), *word)).collect();
    assert_eq!(ids.len(), words.len());
    assert!(ids.keys().all(|&id| id > Kind::Block as u32));
}

#[test]
fn python_blocks_count_but_their_width_does_not() {
    let nested = |indent: &str| format!("if a:\n    if b:\n        f()\n{indent}g()\n");
    let encodings: HashSet<_> = ["", "    ", "        "]
        .iter()
        .map(|indent| encoding(&file("python", &nested(indent))))
        .collect();
    assert_eq!(encodings.len(), 3);
    assert!(occurs(
        "python",
        "if a:\n\tif b:\n\t\tf()\n\tg()",
        &nested("    ")
    ));
    assert!(!occurs(
        "python",
        "if a:\n\tif b:\n\t\tf()\n\tg()",
        &nested("")
    ));
    assert!(
        occurs("python", "if b:\n        f()\n    g()", &nested("    ")),
        "the first line lost its indent"
    );
    let methods = "class A:\n    def f(s):\n        if s:\n            g()\n        h()\n    \
        def i(s):\n        j()\n";
    for first in ["if s", "g()", "h()", "def f"] {
        assert!(
            occurs("python", &methods[methods.find(first).unwrap()..], methods),
            "from {first}"
        );
    }
    assert!(
        occurs(
            "python",
            ")\n    g()\nh()",
            "if a:\n    f(\n    )\n    g()\nh()"
        ),
        "and it starts in brackets"
    );
    assert!(
        !occurs("python", "h()\ndef i(s):", methods),
        "valid code is read as it stands"
    );
    assert!(occurs("python", "f(a,\n        b)\ng()", "f(a, b)\ng()"));
}

#[test]
fn code_after_a_syntax_error_is_still_tokenized() {
    let cases = [
        (
            "python",
            "x = (1,\ns = 'open\n",
            "def f(a):\n    if a:\n        return 'b'\n    return a\n",
        ),
        (
            "java",
            "class A { int x = ; /* open \n void (\n",
            "int f(int a) { return a + \"b\"; }",
        ),
        (
            "javascript",
            "let s = `open;\nif (\n",
            "function f(a) { return a + 'b'; }",
        ),
        ("rust", "fn ( { let = \n", "fn f(a: u8) -> char { 'b' }"),
    ];
    for (language, broken, sound) in cases {
        assert!(
            occurs(language, sound, &format!("{broken}{sound}")),
            "{language}"
        );
    }
}

#[test]
fn a_damaged_stream_is_not_read() {
    let tokens = file("python", "x = 1");
    let mut stream = tokens.to_stream();
    assert_eq!(Tokens::from_stream(&stream), Some(tokens));
    stream[2] ^= 1;
    assert_eq!(Tokens::from_stream(&stream), None);
}

#[test]
fn a_verilog_number_needs_no_width() {
    let tokens = file("verilog", "'hff 8'h0f '0 'sd3");
    let kinds: Vec<_> = (0..tokens.len()).map(|index| tokens.kind(index)).collect();
    assert_eq!(kinds, [Kind::Number; 4]);
}
