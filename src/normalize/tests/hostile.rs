//! Broken and extreme input gets a form too, without a panic, and without growing.

use fastrand::Rng;

use super::{language, normalised};
use crate::lang::Language;
use crate::lang::tests::sample;

/// A rule repeats only small things, so the letters stay within a few times the tokens.
const MAX_GROWTH: usize = 8;

fn assert_has_form(language: Language, code: &str) {
    let (form, tokens) = normalised(language, code);
    assert!(form.units.len() <= MAX_GROWTH * tokens.len(), "{code}");
    let is_token = |token: u32| (token as usize) < tokens.len();
    assert!(form.units.iter().all(|unit| is_token(unit.token)), "{code}");
    assert_eq!(form.segments.last().unwrap().end, form.units.len());
}

#[test]
fn samples_with_random_words_put_in_and_taken_out_have_a_form() {
    const WORDS: &str = "if else elif while do for in switch match case default try catch return \
        break continue def class function main print range global operator new not this a b f f( \
        ( ) [ ] { } ; , : ? = == < > => -> . + - * & ! && ++ 0 1 true \"s\" \n";
    let words: Vec<&str> = WORDS.split(' ').collect();
    let mut random = Rng::with_seed(1);
    for language in Language::all() {
        let sample = sample(language);
        for _ in 0..60 {
            let mut pieces: Vec<&str> = sample.split(' ').collect();
            for _ in 0..random.usize(1..40) {
                let place = random.usize(..pieces.len());
                let end = place + random.usize(..2);
                pieces.splice(place..end, random.choice(&words).copied());
            }
            assert_has_form(language, &pieces.join(" "));
        }
    }
}

#[test]
fn very_long_and_very_deep_code_has_a_form() {
    const TIMES: usize = 2000;
    let row = |piece: &str| -> String {
        let numbered = |n: usize| {
            piece
                .replace('N', &n.to_string())
                .replace('M', &(n + 1).to_string())
        };
        (0..TIMES).map(numbered).collect()
    };
    let in_method = |body: String| format!("class A {{ int f(int t0) {{ {body} }} }}");
    for code in [
        in_method(format!("return {}1{};", row("("), row(" + t0) * 2"))),
        in_method(format!("return t0{};", row(".g(N)[1]"))),
        in_method(format!("return 1{};", row(" * t0 / N - 1 < 2"))),
        in_method(format!("{}1;", row("t0 = "))),
        in_method(format!("return {}0;", row("t0 == N ? g() : "))),
        in_method(format!("{} g(); {}", row("if (t0 > N) {"), row("}"))),
        in_method(format!("{} g();", row("if (t0 == N) g(); else "))),
        in_method(format!(
            "switch (t0) {{ {} }}",
            row("case N: g(N); break; ")
        )),
        in_method(format!(
            "while (g()) {{ {} }}",
            row("if (t0 == N) continue; g(); ")
        )),
        in_method(format!("{} return t{TIMES};", row("int tM = g(tN); "))),
        in_method(format!(
            "{}{}",
            row("t0[g(() -> { "),
            row("})] = t0 > 1 ? 1 : 2; ")
        )),
        format!("class A {{ {} }}", row("void fN() { if (g()) fM(); } ")),
    ] {
        assert_has_form(language("java"), &code);
    }
    let chain = format!("if a: g()\n{}", row("elif a == N: g()\n"));
    assert_has_form(language("python"), &chain);
}
