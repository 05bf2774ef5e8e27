//! Lets PostgreSQL hold any text. It refuses NUL, which a note or the name of a skipped file may have.
//!
//! NUL is stored as the characters 1 1, and 1 as 1 2. That keeps the order of texts, and which
//! starts with which, so no query has to know.

const ESCAPE: char = '\u{1}';

pub fn escape(text: String) -> String {
    if !text.contains(['\0', ESCAPE]) {
        return text;
    }
    text.replace(ESCAPE, "\u{1}\u{2}")
        .replace('\0', "\u{1}\u{1}")
}

pub fn unescape(text: String) -> String {
    if !text.contains(ESCAPE) {
        return text;
    }
    let mut plain = String::with_capacity(text.len());
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        let is_nul = character == ESCAPE && characters.next() == Some(ESCAPE);
        plain.push(if is_nul { '\0' } else { character });
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_comes_back_and_keeps_its_order() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let [a, b] = [(); 2].map(|()| -> String {
                (0..random.usize(..5))
                    .map(|_| random.char('\0'..='\u{3}'))
                    .collect()
            });
            let [stored_a, stored_b] = [&a, &b].map(|text| escape(text.clone()));
            assert!(!stored_a.contains('\0'));
            assert_eq!(stored_a.cmp(&stored_b), a.cmp(&b));
            assert_eq!(unescape(stored_a), a);
        }
    }
}
