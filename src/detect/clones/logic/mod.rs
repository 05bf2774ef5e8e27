//! Tells copied logic from code that merely has the same shape.
//!
//! The question is whether a maintainer would gain by sharing the code. Two things answer it:
//!
//! - **Work.** Branches, operations and calls (`statement.rs`), in the bodies of functions or in a
//!   script (`anatomy.rs`). Signatures, fields, accessors and rows of a table do none.
//! - **Differences.** Each literal, called name, member or type that differs would be a parameter
//!   of the shared function, and costs [`PARAMETER_TOKENS`]. Renamed variables cost nothing
//!   (`likeness.rs`).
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
mod likeness;
mod statement;

pub use likeness::agreement;

use super::file::File;
use super::group::Span;
use super::{CloneOptions, Reason};
use crate::detect::interrupt;
use crate::lang::Function;
use anatomy::Anatomy;
use likeness::Likeness;
use statement::Work;

/// What a parameter costs: its declaration, and an argument at each of two calls, with commas.
const PARAMETER_TOKENS: usize = 6;
/// With less work, code only passes its arguments on.
const MIN_WORK: usize = 3;
/// The same for copies that differ: a few calls with other arguments are an idiom, not a copy.
const MIN_VARIED_WORK: usize = 5;
/// Markup is nearly the same with at most one difference in so many tokens.
const MARKUP_TOKENS_PER_DIFFERENCE: usize = 40;
/// Code is dense with logic if it has one unit of work in so many tokens.
const TOKENS_PER_WORK: f64 = 10.0;

/// What two occurrences of a clone do, and how alike they are in that.
pub struct Assessment {
    anatomy: Anatomy,
    likeness: Likeness,
    /// The tokens of the copy that count.
    weight: usize,
    min_tokens: usize,
    /// What each function does that lies wholly in the copy, and is nearly a clone by itself.
    functions: Vec<Work>,
    are_catalogues: bool,
    /// Whether the copy touches only methods such as `equals`.
    is_per_type: bool,
}

impl Assessment {
    pub fn of(copy: Span, original: Span, files: &[File], options: &CloneOptions) -> Self {
        interrupt::check();
        // Beside macros, a parser may see a function in only one of them.
        let has_function =
            |span: Span| !Function::touching(files[span.file].tokens(), span.range()).is_empty();
        if !has_function(copy) && has_function(original) {
            return Self::of(original, copy, files, options);
        }
        let file = &files[copy.file];
        let anatomy = Anatomy::of(file, copy.range());
        let min_tokens = options.min_tokens();
        let functions = anatomy.whole_functions.iter();
        let functions =
            functions.filter(|function| 5 * file.weight(function.range.clone()) >= 4 * min_tokens);
        let is_catalogue = |span: Span| is_named_for_locale(&files[span.file].document().path);
        let touched = Function::touching(file.tokens(), copy.range());
        let mut names = touched
            .iter()
            .map(|function| function.name(file.tokens()).unwrap_or_default());
        let language = file.document().language;
        Self {
            is_per_type: !touched.is_empty() && names.all(|name| language.is_per_type_method(name)),
            likeness: Likeness::of(&anatomy, copy, original, files),
            weight: file.weight(copy.range()),
            min_tokens,
            functions: functions.map(|function| function.work).collect(),
            are_catalogues: is_catalogue(copy) && is_catalogue(original),
            anatomy,
        }
    }

    /// Why the two are only a note. `None` if they are copied logic.
    pub fn reason_for_note(&self) -> Option<Reason> {
        if self.are_catalogues || self.is_translation() {
            return Some(Reason::Translation);
        }
        if self.is_per_type && self.likeness.other_names > 1 && self.likeness.shares_a_name {
            return Some(Reason::Lookalike);
        }
        let has_pasted_function = self
            .functions
            .iter()
            .any(|&work| self.is_pasted_function(work));
        if has_pasted_function || self.is_worth_sharing() || self.is_copied_markup() {
            return None;
        }
        let Self {
            anatomy, likeness, ..
        } = self;
        let code = likeness.logic + likeness.rows;
        Some(if likeness.markup > code {
            Reason::Markup
        } else if anatomy.statements == 0 || (self.does_enough() && 2 * code < self.weight) {
            Reason::Declarations
        } else if 2 * anatomy.rows >= anatomy.statements {
            Reason::Table
        } else if self.does_enough() {
            Reason::Lookalike
        } else {
            Reason::Wrapper
        })
    }

    /// Whether the two use the same calls, members, types and literals.
    pub fn needs_no_parameter(&self) -> bool {
        self.likeness.parameters() + self.likeness.other_in_markup == 0
    }

    /// From 0 to 1: how much of the copy is logic that sharing would save. A long run of trivial
    /// methods has many lines, and little of this.
    pub fn logic_share(&self) -> f64 {
        let likeness = &self.likeness;
        let code = likeness.logic + likeness.rows + likeness.markup;
        let saved = code.saturating_sub(2 * PARAMETER_TOKENS * likeness.parameters());
        let work = self.anatomy.work.total() as f64 * TOKENS_PER_WORK;
        let weight = self.weight.max(1) as f64;
        ((saved as f64 / weight).min(1.0) * (work / weight).min(1.0) * 100.0).round() / 100.0
    }

    /// A function with a branch is logic under any names. Guards and a dispatch also occur in
    /// wrappers. So with only those, it must be the same, or renamed throughout and do more
    /// than a wrapper.
    fn is_pasted_function(&self, work: Work) -> bool {
        let likeness = &self.likeness;
        let is_renamed =
            likeness.other_literals == 0 && (likeness.other_names <= 1 || !likeness.shares_a_name);
        work.branches > 0
            || (work.decides()
                && (self.needs_no_parameter() || (is_renamed && work.total() > MIN_WORK)))
    }

    fn does_enough(&self) -> bool {
        let min_work = if self.likeness.parameters() == 0 {
            MIN_WORK
        } else {
            MIN_VARIED_WORK
        };
        self.anatomy.work.total() >= min_work
    }

    fn is_worth_sharing(&self) -> bool {
        let Self {
            likeness,
            min_tokens,
            ..
        } = self;
        let parameters = likeness.parameters();
        let min_saving = match (self.functions.is_empty(), parameters) {
            // A function's signature is saved along with its body.
            (false, 0 | 1) => min_tokens / 2,
            (false, _) => 4 * min_tokens / 5,
            (true, 0) if !likeness.renames_variables => 4 * min_tokens / 5,
            // A few adapted lines out of a function are how a project does things, not a copy.
            (true, _) => 6 * min_tokens / 5,
        };
        // Rows with other values are data.
        let code = likeness.logic + if parameters <= 1 { likeness.rows } else { 0 };
        self.does_enough() && code >= min_saving + PARAMETER_TOKENS * parameters
    }

    /// Markup is wordy, and all of it looks alike. So it must be long, and nearly the same.
    fn is_copied_markup(&self) -> bool {
        let Likeness {
            markup,
            other_in_markup,
            ..
        } = self.likeness;
        markup >= 2 * self.min_tokens && markup >= MARKUP_TOKENS_PER_DIFFERENCE * other_in_markup
    }

    /// Whether the code is mostly there to pick a sentence, and little but the sentences differs.
    fn is_translation(&self) -> bool {
        let Likeness {
            other_sentences,
            other_names,
            ..
        } = self.likeness;
        other_sentences >= 2 && other_names <= 1 && 3 * other_sentences >= self.anatomy.statements
    }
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
