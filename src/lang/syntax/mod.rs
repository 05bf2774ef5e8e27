//! The record that describes a language. Lists of words are separated by white space.

mod conventions;
mod idioms;
mod structure;

use rustc_hash::FxHashMap;
use tree_sitter::Language as Grammar;

pub use conventions::{Attributes, Conventions, Optional, Tests};
pub use idioms::Idioms;
pub use structure::{Functions, OwnNames, Structure};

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
    /// Extensions of other languages, and whether a text with one is in this one: `h` for C++.
    pub shares: Option<(&'static str, Sniff)>,
    /// Whether a text has one of the extensions, but is in some language that is not read.
    pub is_foreign: Sniff,
    /// The name of a relative with which it is matched, as C++ is with C.
    pub family: Option<&'static str>,
    /// Picks the grammar for a text.
    pub grammar: Option<fn(&str) -> Grammar>,
    /// What the parser must read before a text to take it as code, such as `<?php `.
    pub prelude: fn(&str) -> &'static str,
    /// Reserved words only. A contextual keyword can be a variable's name, so it stays a name.
    pub keywords: &'static str,
    pub booleans: &'static str,
    /// Whether `END` is `end`. Then the lists of words are in lower case, as all tokens will be.
    pub ignores_case: bool,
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
    /// Only without a grammar.
    pub structure: Structure,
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

/// How to find comments and strings without a parser, or where it lost its way.
pub struct Fallback {
    pub line_comments: &'static [&'static str],
    /// Code that starts like a comment, such as PHP's attribute `#[`.
    pub not_comments: &'static [&'static str],
    /// Each opener with its closer. They go before line comments, and longer ones come first.
    pub block_comments: &'static [(&'static str, &'static str)],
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
    /// Whether an apostrophe right after a value is an operator, as in MATLAB's `a'`.
    pub ticks_follow_values: bool,
    /// The tokens after which a slash starts a regular expression.
    pub regex_after: &'static [&'static str],
}

/// Which of the rules in `lexer` and `skim` read a file without the parser.
#[derive(Clone, Copy)]
pub enum Lexing {
    C,
    Cpp,
    CSharp,
    Go,
    Java,
    JavaScript,
    Php,
    Python,
    Ruby,
    Rust,
    TypeScript,
    /// For a language without a grammar that its record describes in full.
    Sketch,
    // These have no grammar either, but tokens that a record cannot describe.
    Assembly,
    Css,
    Elixir,
    Fortran,
    Perl,
    Verilog,
}

/// One way to write a string.
#[derive(Clone, Copy)]
pub enum Quote {
    /// Ends on its line, and a backslash escapes.
    Line(&'static str),
    /// Ends on its line, and is written twice to stand for itself: `'it''s'`.
    Doubled(&'static str),
    /// May span lines, and a backslash escapes.
    Multiline(&'static str),
    /// Runs from the first text to the second, without escapes.
    Raw(&'static str, &'static str),
    /// This text and a label, and then lines up to one that starts with the label.
    Heredoc(&'static str),
    /// One character or escape between apostrophes. Any other apostrophe is punctuation.
    Character,
    /// The same in a language without escapes, where `'\'` and `'''` are characters.
    PlainCharacter,
}

impl Quote {
    pub fn opener(self) -> &'static str {
        match self {
            Self::Line(open)
            | Self::Doubled(open)
            | Self::Multiline(open)
            | Self::Raw(open, _)
            | Self::Heredoc(open) => open,
            Self::Character | Self::PlainCharacter => "'",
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
        is_foreign: |_| false,
        family: None,
        grammar: None,
        prelude: |_| "",
        keywords: "",
        booleans: "",
        ignores_case: false,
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
        structure: Structure::LINES,
        conventions: Conventions::NONE,
        idioms: Idioms::NONE,
    };

    /// The same for a language without a grammar.
    pub const SKETCHED: Self = Self {
        lexing: Some(Lexing::Sketch),
        ..Self::PLAIN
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

impl Fallback {
    pub const NONE: Self = Self {
        line_comments: &[],
        not_comments: &[],
        block_comments: &[],
        comments_nest: false,
        odd_names: &[],
        quotes: &[],
        quote_prefixes: "",
        comments_start_words: false,
        backslash_escapes: false,
        ticks_follow_values: false,
        regex_after: &[],
    };

    pub const C_LIKE: Self = Self {
        line_comments: &["//"],
        block_comments: &[("/*", "*/")],
        quotes: &[Quote::Line("\""), Quote::Character],
        ..Self::NONE
    };
}

/// Whether `word` is one of `words`, which white space separates.
pub fn lists(words: &str, word: &str) -> bool {
    words.split_ascii_whitespace().any(|listed| listed == word)
}
