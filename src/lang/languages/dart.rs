//! Dart.

use crate::lang::syntax::{
    Attributes, Conventions, Fallback, Functions, Optional, Quote, Structure, Syntax, Tests,
};

pub const SYNTAX: Syntax = Syntax {
    name: "dart",
    title: "Dart",
    extensions: "dart",
    interpreters: "dart",
    keywords: "abstract as assert async await break case catch class const continue default do else
        enum export extends factory final finally for if implements import in is late mixin new
        null required rethrow return static super switch this throw try typedef var void while with
        yield",
    booleans: "true false",
    name_characters: "$",
    fallback: Fallback {
        quotes: &[
            Quote::Raw("r'''", "'''"),
            Quote::Raw("r\"\"\"", "\"\"\""),
            Quote::Raw("r'", "'"),
            Quote::Raw("r\"", "\""),
            Quote::Multiline("'''"),
            Quote::Multiline("\"\"\""),
            Quote::Line("'"),
            Quote::Line("\""),
        ],
        comments_nest: true,
        ..Fallback::C_LIKE
    },
    structure: Structure {
        functions: Functions::Parameters,
        ..Structure::BRACES
    },
    conventions: Conventions {
        optional: Optional::COMMAS,
        imports: &["import", "export", "part STRING", "part of", "library"],
        attributes: Attributes::At,
        tests: Tests {
            files: "*_test",
            ..Tests::NONE
        },
        per_type_methods: "toString copyWith toJson fromJson",
        ..Conventions::NONE
    },
    ..Syntax::SKETCHED
};
