//! F#.

use crate::lang::syntax::{Conventions, Fallback, Quote, Structure, Syntax, Tests};

pub const SYNTAX: Syntax = Syntax {
    name: "fsharp",
    title: "F#",
    extensions: "fs fsi fsx",
    keywords: "abstract and as begin do done downto elif else end exception finally for fun
        function if in inherit inline interface internal lazy let match member module mutable
        namespace new not null of open override private rec return static then to try type use val
        when while with yield",
    booleans: "true false",
    is_foreign: is_shader,
    name_characters: "'",
    fallback: Fallback {
        line_comments: &["//"],
        block_comments: &[("(*", "*)")],
        quotes: &[
            Quote::Raw("\"\"\"", "\"\"\""),
            Quote::Raw("@\"", "\""),
            Quote::Multiline("\""),
            Quote::Character,
        ],
        comments_nest: true,
        not_comments: &["(*)"],
        ..Fallback::NONE
    },
    structure: Structure {
        continuations: "end done in then with",
        ..Structure::LINES
    },
    conventions: Conventions {
        imports: &["open", "module", "namespace"],
        tests: Tests {
            files: "*Test *Tests",
            ..Tests::NONE
        },
        branches: "match function",
        ..Conventions::COMMANDS
    },
    ..Syntax::SKETCHED
};

/// Fragment shaders end in `.fs` too.
fn is_shader(text: &str) -> bool {
    text.contains("#version ") || text.contains("void main(")
}
