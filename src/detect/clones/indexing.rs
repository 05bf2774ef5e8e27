//! The indexes of one scan. They hold only what may be in a clone, in the letters that the options ask for.

use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::CloneOptions;
use super::noise::File;
use super::sieve::Sieve;
use crate::detect::index::{Index, Place};
use crate::detect::tiling::ranges_where;
use crate::lang::{Flag, Kind, Language, Tokens};
use crate::pdawg::{self, Letter};

pub struct Indexer<'a> {
    files: &'a [File],
    options: &'a CloneOptions,
    /// What to index of each file.
    stretches: Vec<Vec<Range<usize>>>,
}

impl<'a> Indexer<'a> {
    /// Its indexes have every repeat of `min_len` or more.
    pub fn new(files: &'a [File], min_len: usize, options: &'a CloneOptions) -> Self {
        // Seeds are short, so little would go. And which of them are paired would depend on where the sieve cuts.
        if options.aligns() {
            let whole = |file: &File| std::iter::once(0..file.shapes.len()).collect();
            return Self {
                files,
                options,
                stretches: files.iter().map(whole).collect(),
            };
        }
        let sieve = Sieve::new(
            &files
                .iter()
                .map(|file| &file.shapes[..])
                .collect::<Vec<_>>(),
            min_len,
        );
        Self {
            files,
            options,
            stretches: files
                .par_iter()
                .map(|file| sieve.stretches(&file.shapes))
                .collect(),
        }
    }

    pub fn index<E: From<pdawg::Error>>(
        &self,
        language: Language,
        tick: impl Fn() -> Result<(), E>,
    ) -> Result<Index, E> {
        let files = || {
            self.files
                .iter()
                .enumerate()
                .filter(|(_, file)| file.document.language == language)
        };
        let stretches = files().flat_map(|(number, _)| &self.stretches[number]);
        let mut index = Index::with_capacity(stretches.map(|stretch| stretch.len() + 1).sum());
        let mut alphabet = Alphabet {
            options: self.options,
            ids: FxHashMap::default(),
        };
        for (number, file) in files() {
            let tokens = file.tokens();
            let heeded = |stretch| ranges_where(stretch, |token| !tokens.has(token, Flag::Ignored));
            for piece in self.stretches[number].iter().cloned().flat_map(heeded) {
                let place = Place {
                    file: number,
                    token: piece.start,
                };
                index.add(place, piece.map(|token| alphabet.letter(tokens, token)))?;
            }
            tick()?;
        }
        Ok(index)
    }
}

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
        let spelling = match tokens.kind(index) {
            _ if !same_names && !same_literals => return tokens.letter(index),
            Kind::Block => return tokens.letter(index),
            Kind::Name if !same_names => return tokens.letter(index),
            kind if kind.is_literal() && !same_literals => "",
            _ => tokens.spelling(index),
        };
        let fresh = self.ids.len() as u32;
        Letter::constant(
            *self
                .ids
                .entry((tokens.kind(index), spelling))
                .or_insert(fresh),
        )
    }
}
