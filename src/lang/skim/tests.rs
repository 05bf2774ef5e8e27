//! The lexer against the parser, on programs that are drawn from the forms in `forms`.
//!
//! A file of forms has sections such as `= statement`, with one form on each line. In a form,
//! `‹value›` stands for any form of that section, and `¶` for a line end. The first form of each
//! section leads to an end soonest.

use std::collections::HashMap;

use crate::lang::tests::{render, sample};
use crate::lang::{Language, Mode, Tokenizer, lex};

const PROGRAMS: u64 = 150;
const DEPTH: usize = 6;

struct Forms(HashMap<String, Vec<String>>);

impl Forms {
    fn of(language: Language) -> Self {
        let folder = env!("CARGO_MANIFEST_DIR");
        let path = format!("{folder}/src/lang/skim/forms/{language}.txt");
        let text = format!("\n{}", std::fs::read_to_string(path).unwrap());
        let mut sections = HashMap::new();
        for section in text.split("\n= ").skip(1) {
            let mut lines = section.lines().map(|line| line.replace('¶', "\n"));
            sections.insert(lines.next().unwrap(), lines.collect());
        }
        Self(sections)
    }

    fn draw(&self, section: &str, depth: usize, random: &mut fastrand::Rng) -> String {
        let forms = &self.0[section];
        let choices = if depth == 0 { 1 } else { forms.len() };
        let mut rest = &*forms[random.usize(..choices)];
        let mut text = String::new();
        while let Some((before, hole)) = rest.split_once('‹') {
            let (name, after) = hole.split_once('›').unwrap();
            text += before;
            let line = text.rsplit('\n').next().unwrap();
            let line_end = format!("\n{}", &line[..line.len() - line.trim_start().len()]);
            let filling = self.draw(name, depth.saturating_sub(1), random);
            text += &filling.replace('\n', &line_end);
            rest = after;
        }
        text + rest
    }
}

fn languages_with_both() -> impl Iterator<Item = Language> {
    let has_both = |language: &Language| {
        let syntax = language.syntax();
        syntax.grammar.is_some() && syntax.lexing.is_some()
    };
    Language::all().filter(has_both)
}

fn programs(language: Language) -> impl Iterator<Item = String> {
    let forms = Forms::of(language);
    (0..PROGRAMS).map(move |seed| forms.draw("file", DEPTH, &mut fastrand::Rng::with_seed(seed)))
}

#[test]
fn the_lexer_gives_the_tokens_of_the_parser() {
    let mut tokenizer = Tokenizer::default();
    for language in languages_with_both() {
        let mut compared = 0;
        for text in programs(language) {
            // With a syntax error, the tokenizer itself turns to the lexer.
            let outlined = tokenizer.tokenize(language, Mode::Outline, &text).remove(0);
            let (Ok(lexed), false) = (lex(language, &text), outlined.outline.has_errors) else {
                continue;
            };
            let parsed = tokenizer.tokenize(language, Mode::File, &text).remove(0);
            assert_eq!(render(&lexed), render(&parsed), "{language}:\n{text}");
            assert!(lexed == parsed, "functions differ in {language}:\n{text}");
            compared += 1;
        }
        assert!(10 * compared >= 9 * PROGRAMS, "{language}: {compared}");
    }
}

/// Cuts out a few characters, or puts in some from elsewhere in the text.
fn damaged(text: &str, random: &mut fastrand::Rng) -> String {
    let mut characters: Vec<char> = text.chars().chain(['é']).collect();
    for _ in 0..random.usize(1..4) {
        let [place, source] = [(); 2].map(|()| {
            let start = random.usize(..=characters.len());
            start..(start + random.usize(..6)).min(characters.len())
        });
        characters.splice(place, characters[source].to_vec());
    }
    if random.u8(..4) == 0 {
        characters.truncate(random.usize(..=characters.len()));
    }
    characters.into_iter().collect()
}

/// The lexer runs in the main process, where a panic would cost more than a file.
#[test]
fn the_lexer_keeps_tokens_in_order_in_damaged_text() {
    let mut random = fastrand::Rng::with_seed(1);
    for language in Language::all() {
        let mut texts = vec![sample(language); 50];
        if languages_with_both().any(|other| other == language) {
            texts.extend(programs(language));
        }
        for text in texts.iter().flat_map(|text| [text; 4]) {
            let text = damaged(text, &mut random);
            let Ok(tokens) = lex(language, &text) else {
                continue;
            };
            let place = |index| (tokens.start(index).line, tokens.start(index).column);
            assert!((0..tokens.len()).map(place).is_sorted(), "{text}");
            let mut functions = tokens.functions.iter();
            assert!(functions.all(|function| function.start <= function.end));
        }
    }
}

#[test]
fn the_lexer_needs_little_stack_however_deep_the_nesting() {
    let openers = [
        "(",
        "{",
        "[",
        "if (a) ",
        "if a ",
        "a => ",
        "`${",
        "\"#{",
        "f'{",
        "$\"{",
        "class A {",
        "a: ",
        "do ",
        "def a\n",
        "@a\n",
        "func() ",
        "template <a> ",
        "a ? ",
        "<",
        "match ",
        "else ",
        "class ",
        "function(a = ",
        "declare ",
        "export ",
        "@a(",
        "[[a]] ",
        "begin ",
        "type a = (",
    ];
    let thread = std::thread::Builder::new().stack_size(512 << 10);
    let lexing = thread.spawn(move || {
        let mut sure = 0;
        for language in Language::all() {
            for opener in openers {
                let closers = opener
                    .matches(['(', '{', '['])
                    .map(|bracket| match bracket {
                        "(" => ")",
                        "{" => "}",
                        _ => "]",
                    });
                let closer: String = closers.filter(|_| !opener.contains("]]")).collect();
                let tag = (language.syntax().prelude)("");
                let text = format!("{tag}{}a{};", opener.repeat(1500), closer.repeat(1500));
                sure += usize::from(lex(language, &text).is_ok());
            }
        }
        sure
    });
    assert!(lexing.unwrap().join().unwrap() > 0);
}
