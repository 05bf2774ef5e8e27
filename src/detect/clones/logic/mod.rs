//! Tells copied logic from code that merely has the same shape.
//!
//! The question is whether a maintainer would gain by sharing the code. Two things answer it:
//!
//! - **Work.** Branches, operations and calls (`statement.rs`), in the bodies of functions or in a
//!   script (`anatomy.rs`). Signatures, fields, accessors and rows of a table do none.
//! - **Differences.** Each literal, called name, member or type that differs would be a parameter
//!   of the shared function, and costs [`PARAMETER_TOKENS`]. Renamed variables cost nothing.
//!
//! With `min_tokens` at 50:
//!
//! | The copy | Work | Logic less parameters | Result |
//! |---|---|---|---|
//! | A whole function with a loop, under any names | A branch | | Error |
//! | Six lines of arithmetic and calls | 12 | 70 − 0 | Error |
//! | Three calls with four other strings | 3 | 57 − 24 | Note: lookalike |
//! | A hook that passes a URL on | 2 | | Note: wrapper |
//! | A `switch` that returns other messages | | | Note: translation |
//!
//! Nothing here depends on what a project calls things, or on a parse tree beyond where
//! statements and functions lie.

mod anatomy;
mod statement;

use rustc_hash::FxHashSet;

use super::file::File;
use super::group::Span;
use super::{CloneOptions, Reason};
use crate::detect::align::{Run, TokenPair, align, pairs};
use crate::lang::{Function, Kind, Tokens};
use anatomy::{Anatomy, Part};

/// What a parameter costs: its declaration, and an argument at each of two calls, with commas.
const PARAMETER_TOKENS: usize = 6;
/// With less work, code only passes its arguments on.
const MIN_WORK: usize = 3;
/// The same for copies that differ: a few calls with other arguments are an idiom, not a copy.
const MIN_VARIED_WORK: usize = 5;

/// Why `copy` and `original` are only a note. `None` if they are copied logic.
pub fn reason_for_note(
    copy: Span,
    original: Span,
    files: &[File],
    options: &CloneOptions,
) -> Option<Reason> {
    // Beside macros, a parser may see a function in only one of them.
    let has_function =
        |span: Span| !Function::touching(files[span.file].tokens(), span.range()).is_empty();
    if !has_function(copy) && has_function(original) {
        return reason_for_note(original, copy, files, options);
    }
    let file = &files[copy.file];
    let anatomy = Anatomy::of(file, copy.range());
    let likeness = Likeness::of(&anatomy, copy, original, files);
    let is_catalogue = |span: Span| is_named_for_locale(&files[span.file].document().path);
    let are_catalogues = is_catalogue(copy) && is_catalogue(original);
    if are_catalogues || likeness.is_translation(&anatomy) {
        return Some(Reason::Translation);
    }
    let min_tokens = options.min_tokens();
    let mut has_whole_function = false;
    for function in &anatomy.whole_functions {
        if 5 * file.weight(function.range.clone()) >= 4 * min_tokens {
            has_whole_function = true;
            if likeness.is_pasted_function(function.work) {
                return None;
            }
        }
    }

    let min_saving = if has_whole_function {
        // Its signature is saved along with its body.
        min_tokens / 2
    } else if likeness.parameters() == 0 && !likeness.renames_variables {
        4 * min_tokens / 5
    } else {
        // A few adapted lines out of a function are how a project does things, not a copy.
        6 * min_tokens / 5
    };
    let min_work = if likeness.parameters() == 0 {
        MIN_WORK
    } else {
        MIN_VARIED_WORK
    };
    let does_enough = anatomy.work.total() >= min_work;
    if does_enough && likeness.logic >= min_saving + PARAMETER_TOKENS * likeness.parameters() {
        return None;
    }
    // Markup is wordy, and all of it looks alike. So it must be long, and nearly the same.
    if likeness.markup >= 2 * min_tokens && likeness.markup >= 40 * likeness.other_in_markup {
        return None;
    }
    Some(if likeness.markup > likeness.logic {
        Reason::Markup
    } else if anatomy.statements == 0
        || (does_enough && 2 * likeness.logic < file.weight(copy.range()))
    {
        Reason::Declarations
    } else if 2 * anatomy.rows >= anatomy.statements {
        Reason::Table
    } else if does_enough {
        Reason::Lookalike
    } else {
        Reason::Wrapper
    })
}

/// The runs in which two occurrences of a clone agree. Side `a` is `copy`.
pub fn agreement(copy: Span, original: Span, files: &[File]) -> Vec<Run> {
    let (ours, theirs) = (&files[copy.file], &files[original.file]);
    if ours.shapes[copy.range()] == theirs.shapes[original.range()] {
        return vec![Run {
            a: copy.start,
            b: original.start,
            len: copy.len(),
        }];
    }
    align(
        ours.tokens(),
        copy.range(),
        theirs.tokens(),
        original.range(),
    )
}

/// How much two occurrences share, and how many distinct things differ in that.
#[derive(Default)]
struct Likeness {
    /// The aligned tokens of each part.
    logic: usize,
    markup: usize,
    other_names: usize,
    other_literals: usize,
    other_in_markup: usize,
    renames_variables: bool,
    /// The statements that return or assign another sentence.
    other_sentences: usize,
}

impl Likeness {
    fn of(anatomy: &Anatomy, copy: Span, original: Span, files: &[File]) -> Self {
        let ours = files[copy.file].tokens();
        let theirs = files[original.file].tokens();
        let mut likeness = Self::default();
        let mut seen = FxHashSet::default();
        for TokenPair { a, b } in pairs(&agreement(copy, original, files)) {
            let part = anatomy.part(a);
            likeness.logic += usize::from(part == Part::Logic);
            likeness.markup += usize::from(part == Part::Markup);
            let spellings = [ours.spelling(a), theirs.spelling(b)].map(without_quotes);
            if part == Part::Rest || spellings[0] == spellings[1] {
                continue;
            }
            if anatomy.text_values.binary_search(&a).is_ok()
                && spellings.iter().any(|text| is_prose(text))
            {
                likeness.other_sentences += 1;
            }
            let count = match part {
                Part::Markup => &mut likeness.other_in_markup,
                _ if ours.kind(a).is_literal() => &mut likeness.other_literals,
                _ if is_variable(ours, a) => {
                    likeness.renames_variables = true;
                    continue;
                }
                _ => &mut likeness.other_names,
            };
            *count += usize::from(seen.insert(spellings));
        }
        likeness
    }

    fn parameters(&self) -> usize {
        self.other_names + self.other_literals
    }

    /// A function with a branch is logic under any names. Guards and a dispatch also occur in
    /// wrappers, so with only those it must be the same, or do more under the same literals.
    fn is_pasted_function(&self, work: statement::Work) -> bool {
        let is_same = self.parameters() + self.other_in_markup == 0;
        let is_renamed = self.other_literals == 0 && work.total() > MIN_WORK;
        work.branches > 0 || (work.decides() && (is_same || is_renamed))
    }

    /// Whether the code is mostly there to pick a sentence, and little but the sentences differs.
    fn is_translation(&self, anatomy: &Anatomy) -> bool {
        self.other_sentences >= 2
            && self.other_names <= 1
            && 3 * self.other_sentences >= anatomy.statements
    }
}

/// A formatter may change the quotes of a string.
fn without_quotes(spelling: &str) -> &str {
    spelling.trim_matches(['"', '\'', '`'])
}

fn is_prose(text: &str) -> bool {
    (text.contains(' ') && text.contains(char::is_alphabetic)) || !text.is_ascii()
}

/// Whether a name can be changed without changing what the code uses: it is not called, and is no
/// member, type or constant.
fn is_variable(tokens: &Tokens, index: usize) -> bool {
    let is_member = index > 0 && matches!(tokens.syntax(index - 1), "." | "->" | "::");
    let is_called = matches!(tokens.syntax_at(index + 1), "(" | "::");
    let is_capitalised = tokens.spelling(index).starts_with(char::is_uppercase);
    tokens.kind(index) != Kind::Name || !(is_member || is_called || is_capitalised)
}

/// Such as `locales/pt-BR.ts` and `locale/de/formats.py`. Each language's catalogue is complete in
/// itself, helpers included.
fn is_named_for_locale(path: &str) -> bool {
    let parts: Vec<&str> = path.split('/').collect();
    parts.windows(2).any(|pair| {
        let holds_catalogues = matches!(
            pair[0],
            "locale" | "locales" | "i18n" | "l10n" | "translations"
        );
        let language = pair[1].split(['.', '-', '_']).next().unwrap_or_default();
        holds_catalogues
            && matches!(language.len(), 2 | 3)
            && language.bytes().all(|byte| byte.is_ascii_lowercase())
    })
}
