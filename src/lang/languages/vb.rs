//! Visual Basic, VBA and VBScript.

use crate::lang::syntax::{Conventions, Fallback, Functions, Quote, Structure, Syntax};

pub const SYNTAX: Syntax = Syntax {
    name: "vb",
    title: "Visual Basic",
    extensions: "vb bas vbs",
    keywords: "and andalso as boolean byref byval call case catch class const dim do double each
        else elseif end enum exit finally for function get goto if imports in inherits integer is
        long loop me mod module new next not nothing of on optional or orelse private property
        protected public redim return select set shared step string sub then throw to try until
        using wend while with",
    booleans: "true false",
    ignores_case: true,
    fallback: Fallback {
        line_comments: &["'"],
        quotes: &[Quote::Doubled("\"")],
        ..Fallback::NONE
    },
    structure: Structure {
        continuations: "end next loop wend",
        functions: Functions::WordUpToNext("function sub"),
        ..Structure::LINES
    },
    conventions: Conventions {
        imports: &["imports", "option", "attribute"],
        has_scripts: true,
        ..Conventions::NONE
    },
    ..Syntax::SKETCHED
};
