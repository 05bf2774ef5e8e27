//! The normalised form of each language's sample, and what the other files here share.

mod disguises;
mod hostile;
mod usage;

use super::{Normalised, Unit, Usage, normalise};
use crate::lang::tests::sample;
use crate::lang::{Language, Mode, Tokenizer, Tokens};

fn normalised(language: Language, code: &str) -> (Normalised, Tokens) {
    let mut tokenizer = Tokenizer::default();
    let tokens = tokenizer.tokenize(language, Mode::Outline, code).remove(0);
    (normalise(&[(language, &tokens)]), tokens)
}

fn language(name: &str) -> Language {
    name.parse().unwrap()
}

/// The tokens that the units stand for, with `$` before each parameter.
fn spell<'u>(units: impl IntoIterator<Item = &'u Unit>, tokens: &Tokens) -> String {
    let word = |unit: &Unit| {
        let sigil = if unit.letter.is_parameter() { "$" } else { "" };
        let spelling = tokens.spelling(unit.token as usize).escape_debug();
        format!("{sigil}{spelling}")
    };
    units.into_iter().map(word).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_sample_has_its_normalised_form() {
    let mut text = String::new();
    for language in Language::all() {
        let (form, tokens) = normalised(language, &sample(language));
        text += &format!("{language}\n");
        let names = if language.is_sketched() {
            ["prints", "dead", "flat"]
        } else {
            ["logic", "prints", "dead"]
        };
        for (name, segment) in names.iter().zip(form.segments) {
            if !segment.is_empty() {
                text += &format!("  {name}: {}\n", spell(&form.units[segment], &tokens));
            }
        }
    }
    insta::assert_snapshot!("normalised", text);
}
