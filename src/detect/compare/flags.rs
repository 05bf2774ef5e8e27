//! Decides which pairs are flagged, and says why.
//!
//! A score is a ratio, so it is as high for two ten-line textbook solutions as for a copied
//! project. A flag also needs an *amount* of rare material in common:
//!
//! ```text
//! evidence = wording + (tiles + form) / 2         the shared weights of those measures
//! bar      = 40 · (1 + 5 / n)                     for n authors with code
//! ```
//!
//! Each weight is a count of tokens, discounted by how many others in the class have them. Wording
//! counts most, since two who solve one task agree in structure sooner than in words. So the bar is
//! about five lines that only these two have, or many more that a few have. It is higher in a small
//! class, where much is rare by chance. A pair is flagged if any of these holds:
//!
//! - It reaches the bar, and scores .3: a copy of most of a program.
//! - It reaches the bar, and its tiles alone are .45 alike: a disguised copy.
//! - It reaches the bar, scores .1, and evidence times score is 35: a long stretch in programs that
//!   otherwise differ.
//! - It scores .9 or its tiles are as alike, and it shares 100 letters that a third of the class
//!   lacks: two of a ring, whose members make their own code common.
//!
//! From five authors on, a pair that shares hardly anything beyond what all have is not flagged.
//!
//! Invariant: whether a pair is flagged depends on how many have what it shares, never on the
//! scores of other pairs. So a ring of copiers does not raise the bar for anybody else.

use super::analysis::Analysis;
use super::matching::{Matcher, Scored};
use super::report::SharedPassage;
use super::score::Measures;
use crate::detect::align::Run;

const BAR: f32 = 40.0;
/// In a class of so many authors, the bar is twice as high as in a very large one.
const SMALL_CLASS: f32 = 5.0;
const ALIKE: f32 = 0.3;
/// For the likeness of the tiles, where the others are for the score.
const DISGUISED: f32 = 0.45;
const PARTLY_ALIKE: f32 = 0.1;
/// What evidence times score must reach for a pair that is only partly alike.
const PARTIAL_BAR: f32 = 35.0;
const NEARLY_THE_SAME: f32 = 0.9;
/// Honest solutions of this many letters, some twenty lines, do not come out nearly the same.
const RING_LETTERS: usize = 100;
/// Fewer authors than this may well all have copied.
const MIN_FOR_EVERYBODY: usize = 5;
/// A pair that mostly shares what everybody has needs so many letters besides.
const MIN_OWN_LETTERS: usize = 35;

pub fn is_flagged(class: &Analysis, pair: &Scored) -> bool {
    // Without a passage there would be nothing to show.
    if pair.score < PARTLY_ALIKE || pair.longest == 0 {
        return false;
    }
    let bar = BAR * (1.0 + SMALL_CLASS / class.authors.with_code.max(1) as f32);
    let Measures {
        tiles,
        form,
        wording,
    } = pair.measures;
    let evidence = wording.shared + (tiles.shared + form.shared) / 2.0;
    let is_disguised = tiles.ratio >= DISGUISED;
    let is_partial = evidence * pair.score >= PARTIAL_BAR;
    let has_evidence = evidence >= bar && (pair.score >= ALIKE || is_disguised || is_partial);
    if !has_evidence && pair.score.max(tiles.ratio) < NEARLY_THE_SAME {
        return false;
    }
    let authors = class.authors.with_code;
    let tiles = Matcher::new(class, pair.a).tiles(pair.b);
    let holders = holders_of_letters(class, pair, &tiles);
    if has_evidence {
        return !is_what_everybody_has(&holders, authors);
    }
    let is_uncommon = |&&holders: &&u32| 3 * holders as usize <= 2 * authors;
    holders.iter().filter(is_uncommon).count() >= RING_LETTERS
}

/// In a small class even what everybody has weighs something, and long starter code adds up.
fn is_what_everybody_has(holders: &[u32], authors: usize) -> bool {
    let own = holders.iter().filter(|&&count| (count as usize) < authors);
    let own = own.count();
    authors >= MIN_FOR_EVERYBODY && own < MIN_OWN_LETTERS && 2 * own < holders.len()
}

/// For each tiled letter, how many authors have the commonest window of the tile that holds it.
fn holders_of_letters(class: &Analysis, pair: &Scored, tiles: &[Run]) -> Vec<u32> {
    let window = class.windows.len;
    let mut holders = Vec::new();
    for tile in tiles.iter().filter(|tile| tile.len >= window) {
        let groups = &class.windows.groups[pair.a][tile.a_range()];
        for letter in 0..tile.len {
            // The windows inside the tile that hold the letter end at these.
            let ends = letter.max(window - 1)..tile.len.min(letter + window);
            holders.extend(
                groups[ends]
                    .iter()
                    .map(|&group| class.windows.authors_of(group))
                    .max(),
            );
        }
    }
    holders
}

/// What a flagged pair shares, in counts that can be checked against its passages. It names
/// nobody, so it can stand beside pseudonyms.
pub fn reason(
    class: &Analysis,
    pair: &Scored,
    tiles: &[Run],
    passages: &[SharedPassage],
) -> String {
    let holders = holders_of_letters(class, pair, tiles);
    let tokens: usize = passages.iter().map(|passage| passage.tokens).sum();
    let passages = passages.len();
    if tokens == 0 {
        return "The two reach the threshold, but share no passage of code.".into();
    }
    let shared = if class.profiles[pair.a].is_identical_to(&class.profiles[pair.b]) {
        format!(
            "The two are the same but for names, layout and comments, over {tokens} tokens of code"
        )
    } else {
        let [ours, theirs] = [pair.coverage_a, pair.coverage_b].map(percent);
        let plural = if passages == 1 { "" } else { "s" };
        format!(
            "The two share {tokens} tokens of code in {passages} passage{plural}, which is \
             {ours}% of the first and {theirs}% of the second"
        )
    };
    let authors = class.authors.with_code;
    if authors <= 2 {
        return format!("{shared}; there is nobody else to compare them with.");
    }
    let rarity = rarity(holders, authors, tokens);
    match class.wording.count_exclusive(pair.a, pair.b) {
        0 => format!("{shared}; {rarity}."),
        1 => format!("{shared}; {rarity}, and one phrase is worded alike in only these two."),
        phrases => {
            format!("{shared}; {rarity}, and {phrases} phrases are worded alike in only these two.")
        }
    }
}

/// Describes the rarer half of the letters that not everybody has: starter code or a common idiom
/// must not hide that the rest is theirs alone. The passages show `tokens` of them, being without
/// splinters.
fn rarity(mut holders: Vec<u32>, authors: usize, tokens: usize) -> String {
    holders.retain(|&count| (count as usize) < authors);
    holders.sort_unstable();
    let Some(&most) = holders.get(holders.len().saturating_sub(1) / 2) else {
        return "everybody else has this code too".into();
    };
    let rare = holders.partition_point(|&count| count <= most).min(tokens);
    let who = match (most.saturating_sub(2), authors - 2) {
        (_, 1) => "the one other author does not have".into(),
        (0, others) => format!("none of the {others} others has"),
        (1, others) => format!("at most 1 of the {others} others has"),
        (most, others) => format!("at most {most} of the {others} others have"),
    };
    format!("{rare} of these tokens are in code that {who}")
}

/// Only the whole is 100.
fn percent(share: f32) -> f32 {
    if share < 1.0 {
        (100.0 * share).round().min(99.0)
    } else {
        100.0
    }
}
