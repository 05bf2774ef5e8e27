//! The indexes of one scan. They hold only what may be in a clone, in the letters that the options
//! ask for.

use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::CloneOptions;
use super::file::File;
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
        let stretches = if options.aligns() {
            // Seeds are short, so the sieve would drop little. And which of them are paired would
            // depend on where it cuts.
            let whole = |file: &File| std::iter::once(0..file.shapes.len()).collect();
            files.iter().map(whole).collect()
        } else {
            let texts: Vec<&[u8]> = files.iter().map(|file| &file.shapes[..]).collect();
            let sieve = Sieve::new(&texts, min_len);
            texts.par_iter().map(|text| sieve.stretches(text)).collect()
        };
        Self {
            files,
            options,
            stretches,
        }
    }

    /// Indexes the files of one language, without their ignored code. Calls `tick` after each.
    pub fn index(&self, language: Language, tick: impl Fn()) -> Result<Index, pdawg::Error> {
        let numbers: Vec<usize> = (0..self.files.len())
            .filter(|&number| self.files[number].document().language == language)
            .collect();
        let stretches = numbers.iter().flat_map(|&number| &self.stretches[number]);
        let mut index = Index::with_capacity(stretches.map(|stretch| stretch.len() + 1).sum());
        let mut alphabet = Alphabet {
            options: self.options,
            ids: FxHashMap::default(),
        };
        for number in numbers {
            let tokens = self.files[number].tokens();
            let heeded = |stretch| ranges_where(stretch, |token| !tokens.has(token, Flag::Ignored));
            for piece in self.stretches[number].iter().cloned().flat_map(heeded) {
                let place = Place {
                    file: number,
                    token: piece.start,
                };
                index.add(place, piece.map(|token| alphabet.letter(tokens, token)))?;
            }
            tick();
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
