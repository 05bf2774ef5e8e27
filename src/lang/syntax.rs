//! The record that describes a language. Lists of words are separated by white space.

use tree_sitter::Language as Grammar;

pub struct Syntax {
    /// The lower-case name in the API and on the command line.
    pub name: &'static str,
    pub title: &'static str,
    pub extensions: &'static str,
    /// The grammar for a given text.
    pub grammar: fn(&str) -> Grammar,
    /// Reserved words only. A contextual keyword can be a variable's name, so it stays a name.
    pub keywords: &'static str,
    pub booleans: &'static str,
    /// Characters that names may hold beside letters, digits and `_`.
    pub name_characters: &'static str,
    /// For a language in which indentation delimits blocks: keywords that never stand inside brackets.
    pub indented: Option<&'static str>,
    pub nodes: Nodes,
    pub fallback: Fallback,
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
    pub block_comment: Option<(&'static str, &'static str)>,
    /// Tried in order, so longer quotes come first.
    pub quotes: &'static [Quote],
    /// Names that belong to a quote right after them, in lower case.
    pub quote_prefixes: &'static str,
}

#[derive(Clone, Copy)]
pub enum Quote {
    /// Ends on its line, and a backslash escapes.
    Line(&'static str),
    /// May span lines, and a backslash escapes.
    Multiline(&'static str),
    /// Runs from the first text to the second, without escapes.
    Raw(&'static str, &'static str),
    /// One character or escape between apostrophes. Any other apostrophe is punctuation.
    Character,
}

impl Fallback {
    pub const C_LIKE: Self = Self {
        line_comments: &["//"],
        block_comment: Some(("/*", "*/")),
        quotes: &[Quote::Line("\""), Quote::Character],
        quote_prefixes: "",
    };
}

pub fn lists(words: &str, word: &str) -> bool {
    words.split_ascii_whitespace().any(|listed| listed == word)
}
