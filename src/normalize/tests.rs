//! The normalised form of each language's sample.

use super::{Normalised, Unit, normalise};
use crate::lang::tests::sample;
use crate::lang::{Language, Mode, Tokenizer, Tokens};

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
