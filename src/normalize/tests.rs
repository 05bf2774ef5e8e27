//! The normalised form of each language's sample, and of the examples in the stages' comments.

use super::{Normalised, Unit, normalise};
use crate::lang::tests::sample;
use crate::lang::{Language, Mode, Tokenizer, Tokens};
use crate::pdawg::{Symbol, prev_encode};

/// The units in a row, with `$` before each parameter.
fn spell(units: &[Unit], tokens: &Tokens) -> String {
    let word = |unit: &Unit| {
        let sigil = if unit.letter.is_parameter() { "$" } else { "" };
        let spelling = tokens.spelling(unit.token as usize).escape_debug();
        format!("{sigil}{spelling}")
    };
    units.iter().map(word).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_sample_has_its_normalised_form() {
    let mut text = String::new();
    for language in Language::all() {
        let tokens = Tokenizer::default()
            .tokenize(language, Mode::Outline, &sample(language))
            .remove(0);
        let Normalised { live, unused } = normalise(&[&tokens]).remove(0);
        let (live, unused) = (spell(&live, &tokens), spell(&unused, &tokens));
        text += &format!("{language}\n  live: {live}\n  unused: {unused}\n");
    }
    insta::assert_snapshot!("normalised", text);
}

fn normalise_python(code: &str) -> (Normalised, Tokens) {
    let language = Language::from_path("a.py").unwrap();
    let tokens = Tokenizer::default()
        .tokenize(language, Mode::Outline, code)
        .remove(0);
    (normalise(&[&tokens]).remove(0), tokens)
}

fn live_encoding(code: &str) -> Vec<Symbol> {
    let (form, _) = normalise_python(code);
    let letters: Vec<_> = form.live.iter().map(|unit| unit.letter).collect();
    prev_encode(&letters)
}

#[test]
fn uncalled_unread_and_unreachable_code_is_unused() {
    let code = "\
def helper():
    print('hi')
def main():
    a = 1
    b = a + 2
    print(a)
    return
    print(b)
";
    let (form, tokens) = normalise_python(code);
    assert_eq!(
        spell(&form.live, &tokens),
        "def $main $a = 1 print $a return"
    );
}

#[test]
fn independent_statements_get_one_order() {
    let one = live_encoding("a = 1\nb = 'x'\nf(a, b)\n");
    let other = live_encoding("t = 'x'\nn = 1\nf(n, t)\n");
    assert_eq!(one, other);
}
