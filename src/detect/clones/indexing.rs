//! The indexes of one scan. They hold only what may be in a clone, in the letters that the options
//! ask for.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::batches::{Batch, batches};
use super::file::File;
use super::group::Span;
use super::sieve::Sieve;
use super::{CloneOptions, near};
use crate::detect::index::{Index, Place};
use crate::detect::tiling::ranges_where;
use crate::lang::{Flag, Kind, Language, Tokens};
use crate::pdawg::{self, Letter};

pub struct Indexer<'a> {
    pub files: &'a [File],
    pub options: &'a CloneOptions,
}

impl Indexer<'_> {
    /// The shortest repeat that matters.
    pub fn min_len(&self, language: Language) -> usize {
        let shortest = self.options.shortest_match(language);
        if self.options.aligns() {
            near::SEED.min(shortest)
        } else {
            shortest
        }
    }

    /// What to index of the files with these `numbers`, which are in one language.
    pub fn batches(&self, language: Language, numbers: &[usize]) -> Vec<Batch> {
        let shapes = |&number: &usize| &self.files[number].shapes[..];
        if self.options.aligns() {
            // Seeds are short, so the sieve would drop little. And which of them are paired would
            // depend on where it cuts.
            let whole = |number: &usize| Span::new(*number, 0..shapes(number).len());
            return vec![Batch(numbers.iter().map(whole).collect())];
        }
        let min_len = self.min_len(language);
        let sieve = Sieve::new(&Vec::from_iter(numbers.iter().map(shapes)), min_len);
        let stretches: Vec<Span> = numbers
            .par_iter()
            .flat_map_iter(|number| {
                let stretches = sieve.stretches(shapes(number)).into_iter();
                stretches.map(|stretch| Span::new(*number, stretch))
            })
            .collect();
        drop(sieve);
        batches(&stretches, self.files, min_len, |cluster| {
            self.may_hold_finding(cluster)
        })
    }

    /// Many stretches are all tables or imports. And a check is only about the changed files.
    fn may_hold_finding(&self, cluster: &[Span]) -> bool {
        let is_in_focus = |span: &Span| self.files[span.file].is_in_focus;
        let is_heavy =
            |span: &Span| self.files[span.file].weight(span.range()) >= self.options.min_tokens();
        cluster.iter().any(is_in_focus) && cluster.iter().any(is_heavy)
    }

    /// Indexes a batch without its ignored code.
    pub fn index(&self, batch: &Batch) -> Result<Index, pdawg::Error> {
        let mut index = Index::with_capacity(batch.tokens() + batch.0.len());
        let mut alphabet = Alphabet {
            options: self.options,
            ids: FxHashMap::default(),
        };
        for stretch in &batch.0 {
            let tokens = self.files[stretch.file].tokens();
            for piece in ranges_where(stretch.range(), |token| !tokens.has(token, Flag::Ignored)) {
                let place = Place {
                    file: stretch.file,
                    token: piece.start,
                };
                index.add(place, piece.map(|token| alphabet.letter(tokens, token)))?;
            }
        }
        Ok(index)
    }
}

/// What a name is used as. Renaming the variable in `save(path=path, mode=os.path)` leaves the
/// other two as they are, so each usage of a name is a parameter of its own.
#[derive(Clone, Copy)]
enum Usage {
    Variable,
    Member,
    /// Of an argument or an entry.
    Label,
    /// Of a function, where it is declared. A pasted one gets a new name, and may call the old.
    Declared,
}

impl Usage {
    /// No file has so many distinct words.
    const IDS: u32 = Letter::ID_LIMIT / 4;

    fn of(tokens: &Tokens, index: usize) -> Self {
        let before = index
            .checked_sub(1)
            .map_or(";", |index| tokens.syntax(index));
        match (before, tokens.syntax_at(index + 1)) {
            ("." | "->" | "::", _) => Self::Member,
            ("(" | "," | "{", ":" | "=") => Self::Label,
            (
                "def" | "fn" | "func" | "function" | "fun" | "void" | "int" | "bool" | "boolean",
                "(",
            ) => Self::Declared,
            ("" | ">", "(") if !tokens.has(index, Flag::StartsStatement) => Self::Declared,
            _ => Self::Variable,
        }
    }

    fn letter(self, name: Letter) -> Letter {
        Letter::parameter(self as u32 * Self::IDS + name.id())
    }
}

/// Turns tokens into letters. Usually all names are parameters and all numbers are one letter. If
/// copies must have the same names or literals, each spelling is a static letter of its own.
struct Alphabet<'a> {
    options: &'a CloneOptions,
    /// For the static letters, when names or literals are static too.
    ids: FxHashMap<(Kind, &'a str), u32>,
}

impl<'a> Alphabet<'a> {
    fn letter(&mut self, tokens: &'a Tokens, index: usize) -> Letter {
        let CloneOptions {
            same_names,
            same_literals,
            ..
        } = *self.options;
        let kind = tokens.kind(index);
        if kind == Kind::Name && !same_names && !self.options.for_old_baseline {
            return Usage::of(tokens, index).letter(tokens.letter(index));
        }
        if !same_names && !same_literals {
            return tokens.letter(index);
        }
        let is_parameter = kind == Kind::Block || (kind == Kind::Name && !same_names);
        if is_parameter {
            return tokens.letter(index);
        }
        let spelling = if kind.is_literal() && !same_literals {
            ""
        } else {
            tokens.spelling(index)
        };
        let unused_id = self.ids.len() as u32;
        let id = self.ids.entry((kind, spelling)).or_insert(unused_id);
        Letter::constant(*id)
    }
}
