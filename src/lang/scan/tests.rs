//! Spellings that are easy to split in the wrong place.

use crate::lang::{Kind, Mode, Tokenizer};

/// Checks the spellings of the tokens of one kind, in a file and in a snippet.
#[track_caller]
fn assert_finds(language: &str, text: &str, kind: Kind, expected: &[&str]) {
    for mode in [Mode::File, Mode::Snippet] {
        let tokens = &Tokenizer::default().tokenize(language.parse().unwrap(), mode, text)[0];
        let found: Vec<&str> = (0..tokens.len())
            .filter(|&index| tokens.kind(index) == kind)
            .map(|index| tokens.spelling(index))
            .collect();
        assert_eq!(found, expected, "{language}, {mode:?}: {text}");
    }
}

#[test]
fn each_form_of_number_is_one_token() {
    let c = "0xFFFF'FFFF 0xA'B'C'D 1'000ULL 0b1'0'1 1'0.0'1e-1'0 0x1.Fp+2 0x.Ap1 1.f 1.e-3L .5f";
    let forms = [
        ("c", c),
        ("cpp", c),
        ("cpp", "1'000_km 10ms"),
        ("csharp", "0b_1010 1_000UL 1.5e-3m"),
        ("go", "0x_FF 0o17 0x1.fp-2 1.e3 1.i"),
        ("haskell", "0xFF 1_000 1.5e-3"),
        ("java", "0xFF_FFL 0x1.fffffeP+127f 0x1.p0 1.d 1.e+3"),
        ("javascript", "1_000n 0b11 1.e3"),
        ("kotlin", "0xFF_FFuL 1e-3f"),
        ("php", "1_000 0o17 1.e3"),
        ("python", "1_000 1.j 1.E-5"),
        ("r", "1e-3L 0x1.Ap2 1.e3 2i"),
        ("ruby", "1_000r 0d19 2i"),
        ("rust", "1_u8 1_e-3_f32 0o17"),
        ("scala", "1_000L 1e-3d"),
        ("swift", "0xF.Cp-2 1_000.000_1"),
        ("bash", "16#FF 2#101"),
    ];
    for (language, numbers) in forms {
        let numbers: Vec<&str> = numbers.split(' ').collect();
        let text = format!("x = f({});", numbers.join(", "));
        assert_finds(language, &text, Kind::Number, &numbers);
    }
}

#[test]
fn a_number_takes_nothing_that_follows_it() {
    let cases: &[(&str, &str, &[&str])] = &[
        (
            "c",
            "f(1'a', 0xe+2); case 3 ... 4:",
            &["1", "0xe", "2", "3", "4"],
        ),
        ("haskell", "y = f 1'a' x1' 2'3'x", &["1", "2"]),
        (
            "javascript",
            "1e3.toFixed(0xF.a, 1..b)",
            &["1e3", "0xF", "1."],
        ),
        ("kotlin", "f(1.dp, 2..n, 0xF.dec())", &["1", "2", "0xF"]),
        ("python", "x = 1if'a'else 2", &["1if", "2"]),
        (
            "rust",
            "f(1usize+2, t.0.e1, 3.max(n))",
            &["1usize", "2", "0", "3"],
        ),
    ];
    for (language, text, numbers) in cases {
        assert_finds(language, text, Kind::Number, numbers);
    }
}

#[test]
fn a_quoted_name_is_one_name() {
    let cases: &[(&str, &str, &[&str])] = &[
        (
            "kotlin",
            "fun `it's \"new\" // if`() { a }",
            &["`it's \"new\" // if`", "a"],
        ),
        (
            "kotlin",
            "} `it's`(a, `isn't`) {",
            &["`it's`", "a", "`isn't`"],
        ),
        ("scala", "val `type` = a.`b c`", &["`type`", "a", "`b c`"]),
        ("swift", "let `default` = a", &["`default`", "a"]),
        ("r", "`a # b` <- c$`d\\`e`", &["`a # b`", "c", "`d\\`e`"]),
        ("csharp", "var @class = @\"a\" + @b;", &["@class", "@b"]),
        ("rust", "let r#type = r#\"a\"# + r;", &["r#type", "r"]),
        ("haskell", "a = b `div` c", &["a", "b", "div", "c"]),
        ("kotlin", "a ` b\nc ` d", &["a", "b", "c", "d"]),
    ];
    for (language, text, names) in cases {
        assert_finds(language, text, Kind::Name, names);
    }
}

#[test]
fn quoting_does_not_make_another_name() {
    for (language, text) in [
        ("kotlin", "`a` + a"),
        ("csharp", "@a + a"),
        ("rust", "r#a + a"),
    ] {
        let tokens = &Tokenizer::default().tokenize(language.parse().unwrap(), Mode::File, text)[0];
        assert_eq!(tokens.letter(0), tokens.letter(2), "{language}");
    }
}

#[test]
fn code_that_starts_like_a_comment_is_code() {
    let cases: &[(&str, &str, &[&str])] = &[
        (
            "php",
            "<?php #[A(1)] function b(#[C] $d) {} # [e]",
            &["A", "b", "C", "d"],
        ),
        ("php", "#[A] $b, #[C] $d) { #e", &["A", "b", "C", "d"]),
        ("python", "a #[b]", &["a"]),
        ("haskell", "a = b --> c -- d", &["a", "b", "c"]),
    ];
    for (language, text, names) in cases {
        assert_finds(language, text, Kind::Name, names);
    }
}
