//! Ada.

use crate::lang::syntax::{Conventions, Fallback, Functions, Quote, Structure, Syntax};

pub const SYNTAX: Syntax = Syntax {
    name: "ada",
    title: "Ada",
    extensions: "adb ads",
    keywords: "abs abstract accept access all and array begin body case constant declare delay else
        elsif end entry exception exit for function generic if in is limited loop mod new not null
        of or others out overriding package pragma private procedure raise range record rem renames
        return reverse select subtype tagged task then type use when while with xor",
    booleans: "true false",
    ignores_case: true,
    fallback: Fallback {
        line_comments: &["--"],
        quotes: &[Quote::Doubled("\""), Quote::PlainCharacter],
        ticks_follow_values: true,
        ..Fallback::NONE
    },
    structure: Structure {
        statement_after: "; begin is then else loop declare",
        continuations: "begin end else exception",
        functions: Functions::Word("function procedure"),
        ..Structure::BRACES
    },
    conventions: Conventions {
        imports: &["with", "use", "pragma"],
        ..Conventions::NONE
    },
    ..Syntax::SKETCHED
};
