//! PowerShell. A dash can be part of a name, so the operators that start with one are keywords.

use crate::lang::syntax::{
    Conventions, Fallback, Functions, Optional, Quote, Structure, Syntax, Tests,
};

pub const SYNTAX: Syntax = Syntax {
    name: "powershell",
    title: "PowerShell",
    extensions: "ps1 psm1",
    interpreters: "pwsh",
    keywords: "$null - -- -and -band -bor -contains -eq -f -ge -gt -in -is -join -le -like -lt
        -match -ne -not -notcontains -notin -notlike -notmatch -or -replace -split begin break
        catch class continue do else elseif end enum exit filter finally for foreach function if in
        param process return switch throw trap try until using while",
    booleans: "$true $false",
    ignores_case: true,
    name_characters: "$-",
    fallback: Fallback {
        line_comments: &["#"],
        block_comments: &[("<#", "#>")],
        quotes: &[
            Quote::Raw("@\"", "\n\"@"),
            Quote::Raw("@'", "\n'@"),
            Quote::Doubled("\""),
            Quote::Doubled("'"),
        ],
        comments_start_words: true,
        ..Fallback::NONE
    },
    structure: Structure {
        continuations: "else elseif catch finally",
        functions: Functions::Word("function filter"),
        ..Structure::LINES_AND_BRACES
    },
    conventions: Conventions {
        optional: Optional::COMMAS_AND_SEMICOLONS,
        imports: &["import-module", "using"],
        tests: Tests {
            files: "*.Tests",
            ..Tests::NONE
        },
        has_scripts: true,
        ..Conventions::NONE
    },
    ..Syntax::SKETCHED
};
