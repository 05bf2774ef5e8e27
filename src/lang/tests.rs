use std::collections::{HashMap, HashSet};

use super::tokens::static_id;
use super::{Flag, Kind, Language, Mode, Tokenizer, Tokens};
use crate::pdawg::{Letter, Symbol, prev_encode};

fn tokenize(language: &str, mode: Mode, text: &str) -> Vec<Tokens> {
    Tokenizer::default().tokenize(language.parse().unwrap(), mode, text)
}

fn file(language: &str, text: &str) -> Tokens {
    tokenize(language, Mode::File, text).remove(0)
}

fn encoding(tokens: &Tokens) -> Vec<Symbol> {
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
fn render(tokens: &Tokens) -> String {
    let mut text = String::new();
    for index in (0..tokens.len()).filter(|&index| tokens.kind(index) != Kind::Block) {
        text.push(
            if index > 0 && tokens.start(index).line > tokens.end(index - 1).line {
                '\n'
            } else {
                ' '
            },
        );
        text.extend(tokens.has(index, Flag::StartsStatement).then_some('¶'));
        text.extend(tokens.has(index, Flag::InImport).then_some('~'));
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
        let (tokens, characters) = (file(language.name(), &text), lines.concat());
        for index in 0..tokens.len() {
            let written = String::from_iter(
                &characters[offset(tokens.start(index))..offset(tokens.end(index))],
            );
            assert_eq!(written, tokens.spelling(index), "{language}");
        }
    }
}

#[test]
fn any_run_of_lines_is_tokenized_as_in_its_file() {
    for language in Language::all() {
        let text = sample(language);
        let (tokens, lines) = (
            file(language.name(), &text),
            text.split_inclusive('\n').collect::<Vec<_>>(),
        );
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
        let (nodes, grammar) = (
            &language.syntax().nodes,
            language.grammar(&sample(language)),
        );
        for kind in [
            nodes.comments,
            nodes.strings,
            nodes.interpolations,
            nodes.imports,
            nodes.functions,
            nodes.blocks,
        ]
        .join(" ")
        .split_whitespace()
        {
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
    let methods = "class A:\n    def f(s):\n        if s:\n            g()\n        h()\n    def i(s):\n        j()\n";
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

/// Statements that are sound in any order. Many try to fool the scanner.
const STATEMENTS: &[(&str, &[&str])] = &[
    (
        "java",
        &[
            "a.b.c(d, \"(\" + e.f) /* ) */ .g[h + 1] = ')';",
            "this.x = (int[]) y; // \" {",
            "for (int i = f(1, 2); i < n; i++) try (A a = b(c, d)) { g(); } catch (E | F e) { h(); }",
            "run(1, new Task() { void go(int a, int b) { stop(a, b); } }, x -> { y(x, 2); });",
            "String s = \"\"\"\n  a \" // b\n  \"\"\" + Outer.Inner.class;",
            "switch (a.b) { case C.D: f(1, 2); default: break; }",
            "@A({\"a\", \"b\"}) int[][] t = {{1, 2}, {3, 4}}, u = new int[][] {{5 + f(6, 7)}};",
            "{{ f(1, 2); } { if (a) {} }} class B { int g()[] { return a ? b : c; } }",
            "r = a.b(c, d).e(() -> { return f ? g : h; }, i = j, k); v = switch (w) { default -> { yield 1; } };",
            "/** /* */ record Pair<T>(T a, T b) {}",
        ],
    ),
    (
        "python",
        &[
            "from a.b import (c,\n    d)  # (",
            "@a.b(c, d)\ndef f(a, b=[1, 2]):\n    \'\'\'One \" # two\n    \'\'\'\n  # odd\n    return a[1:2], \\\n  {b: 1}",
            "x = g(f'{a.b(c, d)!r:>{w}} (e f)', rb'\\'', 'a''b')",
            "y = f\"{a + \" \" + b[\"k\"]} # c\"",
            "if a.match(b, c): self.type = 1; self.print(a, b)\nelse:\n\tpass",
            "match (a, b):\n    case A.B(c, d): e()",
        ],
    ),
    (
        "javascript",
        &[
            "import { a, b } from 'c';",
            "a = b.match(/['(]+\\/ (c d)/g, 1) / 2 / (e + f);",
            "if (!/\"/.test(a) && !/\"/.test(b)) c(1, 2);",
            "s = `a ${f(`b // ${c.d} (e f)`, 'g')} h`;",
            "list.map((a, b) => a.c + b, function (d, e) { return d /* \n */ + e });",
            "v = <a b=\"c\">it's (d e) http://f.g, isn't it</a>;",
            "for (const [a, b] of c.d(e, f)) this.async = a\nthis.let[a + b] = 1;",
            "switch (a) { case 1: { b(c, d) } } e = { f: { g: [1, { h, i }] }, j() { k } }, { l, m }",
            "f({ a: 1, b: { c, d } }, g)\nlabel: { n\no }",
            "if (a) /[//]x (y z)/.exec(b);",
            "class A { b = c\n*d() { yield * e.f - 1; return `g` / h / 2 * i } }",
        ],
    ),
    (
        "rust",
        &[
            "use a::b::{c, d};",
            "pub(in crate::a) fn f<'a>(#[x] a: &'a [u8; 2], b: (u8, u8)) -> char { a.b.c(1, 2).await; '(' }",
            "const A: T = f(br#\"a \" b\"#, r###\"\"## c\"###, br\"\\\", b'\"');",
            "/* a /* b */ (c d) */ static B: u8 = g(1, /* /* */ 2 */ 3);",
            "/// Doc (a b)\nconst C: F = h(1, |a, b| { let c = a.0.d; c });",
            "macro_rules! m { ($($a:expr),*) => { $(f($a, \"b\");)* }; }",
        ],
    ),
];

#[test]
fn abridging_changes_no_token() {
    let (mut tokenizer, mut random) = (Tokenizer::default(), fastrand::Rng::with_seed(1));
    for &(name, statements) in STATEMENTS {
        let language = name.parse().unwrap();
        let mut abridged = 0;
        for _ in 0..100 {
            let picked = (0..random.usize(1..4)).map(|_| *random.choice(statements).unwrap());
            let text = picked.collect::<Vec<_>>().join("\n");
            if let Some(readings) = tokenizer.tokenize_abridged(language, Mode::File, &text) {
                let in_full = tokenizer.tokenize_in_full(language, Mode::File, &text);
                assert!(
                    readings == in_full,
                    "{text}\n\n{}\n\n{}",
                    render(&readings[0]),
                    render(&in_full[0])
                );
                abridged += 1;
            }
        }
        assert!(
            (20..100).contains(&abridged),
            "{name}: {abridged} of 100 texts were abridged"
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
