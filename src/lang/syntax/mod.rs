//! The record that describes a language. Lists of words are separated by white space.

mod conventions;
mod idioms;

use rustc_hash::FxHashMap;
use tree_sitter::Language as Grammar;

pub use conventions::{Attributes, Conventions, Optional, Tests};
pub use idioms::Idioms;

use super::doubt::Sure;
use super::lexer::Lexer;
use super::skim::Skim;
use super::tokens::Kind;

/// A quick test of a text, without parsing it.
type Sniff = fn(&str) -> bool;

/// The keywords and booleans of a language.
pub type Reserved = FxHashMap<&'static str, Kind>;

pub struct Syntax {
    /// The lower-case name in the API and on the command line.
    pub name: &'static str,
    pub title: &'static str,
    pub extensions: &'static str,
    /// The programs that a `#!` line names for it.
    pub interpreters: &'static str,
    /// An extension of another language, and whether a text with it is in this one: `h` for C++.
    pub shares: Option<(&'static str, Sniff)>,
    /// Picks the grammar for a text.
    pub grammar: Option<fn(&str) -> Grammar>,
    /// What the parser must read before a text to take it as code, such as `<?php `.
    pub prelude: fn(&str) -> &'static str,
    /// Reserved words only. A contextual keyword can be a variable's name, so it stays a name.
    pub keywords: &'static str,
    pub booleans: &'static str,
    /// Characters that names may hold beside letters, digits and `_`.
    pub name_characters: &'static str,
    /// How to write a name that would otherwise be a keyword, or no name at all.
    pub quoted_name: Option<QuotedName>,
    /// What may stand between the digits of a number, beside `_`: the apostrophe of `1'000`.
    pub digit_separator: Option<u8>,
    /// Whether `1.e3` and `1.f` are numbers. Elsewhere that point selects a member, as in `1.max`.
    pub has_bare_points: bool,
    /// Set if indentation delimits blocks, to keywords that never stand inside brackets.
    pub indented: Option<&'static str>,
    /// Whether assigning to a name is what introduces it.
    pub assignment_declares: bool,
    /// Whether a string, as it is spelt, may have code inside.
    pub interpolates: Sniff,
    pub nodes: Nodes,
    pub fallback: Fallback,
    pub lexing: Option<Lexing>,
    pub conventions: Conventions,
    pub idioms: Idioms,
}

/// Node kinds of the grammar, by their role.
pub struct Nodes {
    pub comments: &'static str,
    /// Each is one token, apart from the interpolations in it.
    pub strings: &'static str,
    pub interpolations: &'static str,
    pub imports: &'static str,
    pub functions: &'static str,
    /// Their children are statements.
    pub blocks: &'static str,
}

/// How to find comments and strings where the parser lost its way.
pub struct Fallback {
    pub line_comments: &'static [&'static str],
    /// Code that starts like a line comment, such as PHP's attribute `#[`.
    pub not_comments: &'static [&'static str],
    pub block_comment: Option<(&'static str, &'static str)>,
    /// Whether `/* a /* b */ c */` is one comment.
    pub comments_nest: bool,
    /// Names that hold a quote or the sign of a comment, such as Ruby's `$'`.
    pub odd_names: &'static [&'static str],
    /// Tried in order, so longer quotes come first.
    pub quotes: &'static [Quote],
    /// Names that belong to a quote right after them, in lower case: the `rb` of `rb"a"`.
    pub quote_prefixes: &'static str,
    /// Whether a line comment needs white space before it.
    pub comments_start_words: bool,
    /// Whether a backslash outside strings takes the meaning from the next character.
    pub backslash_escapes: bool,
    /// The tokens after which a slash starts a regular expression.
    pub regex_after: &'static [&'static str],
}

/// How to read a whole file without the parser. See [`lexer`](super::lexer) and [`skim`](super::skim).
pub struct Lexing {
    /// Reads what comes before the code, such as a `#!` line.
    pub opening: fn(&mut Lexer) -> Sure<()>,
    /// The bytes at which `literal` is asked.
    pub starts: &'static str,
    /// Reads a string or comment that `fallback` cannot describe, and tells whether there was one.
    pub literal: fn(&mut Lexer) -> Sure<bool>,
    pub skim: fn(&mut Skim) -> Sure<()>,
}

/// One way to write a string.
#[derive(Clone, Copy)]
pub enum Quote {
    /// Ends on its line, and a backslash escapes.
    Line(&'static str),
    /// May span lines, and a backslash escapes.
    Multiline(&'static str),
    /// Runs from the first text to the second, without escapes.
    Raw(&'static str, &'static str),
    /// This text and a label, and then lines up to one that starts with the label.
    Heredoc(&'static str),
    /// One character or escape between apostrophes. Any other apostrophe is punctuation.
    Character,
}

impl Quote {
    pub fn opener(self) -> &'static str {
        match self {
            Self::Line(open) | Self::Multiline(open) | Self::Raw(open, _) | Self::Heredoc(open) => {
                open
            }
            Self::Character => "'",
        }
    }
}

/// A way to quote a name.
#[derive(Clone, Copy)]
pub enum QuotedName {
    /// Any text on one line between two of this mark.
    Between(&'static str),
    /// A plain word after this mark, as in `r#type`.
    After(&'static str),
}

impl Syntax {
    /// What a language need not say.
    pub const PLAIN: Self = Self {
        name: "",
        title: "",
        extensions: "",
        interpreters: "",
        shares: None,
        grammar: None,
        prelude: |_| "",
        keywords: "",
        booleans: "",
        name_characters: "",
        quoted_name: None,
        digit_separator: None,
        has_bare_points: false,
        indented: None,
        assignment_declares: false,
        interpolates: |string| string.contains(['$', '{', '(']),
        nodes: Nodes {
            comments: "",
            strings: "",
            interpolations: "",
            imports: "",
            functions: "",
            blocks: "",
        },
        fallback: Fallback::NONE,
        lexing: None,
        conventions: Conventions::NONE,
        idioms: Idioms::NONE,
    };

    /// A name without its quoting: `r#size` and `size` are the same variable.
    pub fn unquoted<'a>(&self, name: &'a str) -> &'a str {
        let inner = match self.quoted_name {
            Some(QuotedName::Between(mark)) => name
                .strip_prefix(mark)
                .and_then(|rest| rest.strip_suffix(mark)),
            Some(QuotedName::After(mark)) => name.strip_prefix(mark),
            None => None,
        };
        inner.unwrap_or(name)
    }

    pub fn reserved(&self) -> Reserved {
        let mut reserved = Reserved::default();
        for keyword in self.keywords.split_ascii_whitespace() {
            reserved.insert(keyword, Kind::Keyword);
        }
        for boolean in self.booleans.split_ascii_whitespace() {
            reserved.insert(boolean, Kind::Boolean);
        }
        reserved
    }
}

impl Lexing {
    /// For a language whose strings and comments `fallback` describes in full.
    pub const fn new(skim: fn(&mut Skim) -> Sure<()>) -> Self {
        Self {
            opening: |_| Ok(()),
            starts: "",
            literal: |_| Ok(false),
            skim,
        }
    }
}

impl Fallback {
    pub const NONE: Self = Self {
        line_comments: &[],
        not_comments: &[],
        block_comment: None,
        comments_nest: false,
        odd_names: &[],
        quotes: &[],
        quote_prefixes: "",
        comments_start_words: false,
        backslash_escapes: false,
        regex_after: &[],
    };

    pub const C_LIKE: Self = Self {
        line_comments: &["//"],
        block_comment: Some(("/*", "*/")),
        quotes: &[Quote::Line("\""), Quote::Character],
        ..Self::NONE
    };
}

/// Whether `word` is one of `words`, which white space separates.
pub fn lists(words: &str, word: &str) -> bool {
    words.split_ascii_whitespace().any(|listed| listed == word)
}
