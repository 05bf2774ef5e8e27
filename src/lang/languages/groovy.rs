//! Groovy, also in the build files of Gradle.

use crate::lang::syntax::{
    Attributes, Conventions, Fallback, Functions, Optional, Quote, Structure, Syntax, Tests,
};

pub const SYNTAX: Syntax = Syntax {
    name: "groovy",
    title: "Groovy",
    extensions: "groovy gradle",
    interpreters: "groovy",
    keywords: "abstract as assert boolean break case catch class continue def default do double
        else enum extends final finally for if implements import in instanceof int interface long
        new null package private protected public return static super switch this throw throws
        trait try var void while",
    booleans: "true false",
    name_characters: "$",
    fallback: Fallback {
        quotes: &[
            Quote::Multiline("'''"),
            Quote::Multiline("\"\"\""),
            Quote::Line("'"),
            Quote::Line("\""),
        ],
        regex_after: &["~", "(", ",", "="],
        ..Fallback::C_LIKE
    },
    structure: Structure {
        functions: Functions::Parameters,
        ..Structure::LINES_AND_BRACES
    },
    conventions: Conventions {
        optional: Optional::COMMAS_AND_SEMICOLONS,
        imports: &["import", "package"],
        attributes: Attributes::At,
        tests: Tests {
            files: "*Test *Tests *Spec",
            ..Tests::NONE
        },
        per_type_methods: "equals hashCode toString",
        ..Conventions::NONE
    },
    ..Syntax::SKETCHED
};
