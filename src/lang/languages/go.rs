//! Go. The `package` clause counts as an import.

use crate::lang::syntax::{
    Conventions, Fallback, Idioms, Lexing, Nodes, Optional, Quote, Syntax, Tests,
};

pub const SYNTAX: Syntax = Syntax {
    name: "go",
    title: "Go",
    extensions: "go",
    grammar: Some(|_| tree_sitter_go::LANGUAGE.into()),
    keywords: "_ break case chan const continue default defer else fallthrough for func go goto if
        import interface map nil package range return select struct switch type var",
    booleans: "true false",
    assignment_declares: true,
    has_bare_points: true,
    nodes: Nodes {
        comments: "comment",
        strings: "interpreted_string_literal raw_string_literal rune_literal",
        interpolations: "",
        imports: "import_declaration package_clause",
        functions: "function_declaration method_declaration func_literal",
        blocks: "source_file statement_list field_declaration_list",
    },
    fallback: Fallback {
        quotes: &[Quote::Line("\""), Quote::Raw("`", "`"), Quote::Character],
        ..Fallback::C_LIKE
    },
    lexing: Some(Lexing::Go),
    conventions: Conventions {
        optional: Optional::COMMAS_AND_SEMICOLONS,
        tests: Tests {
            files: "*_test",
            ..Tests::NONE
        },
        ..Conventions::NONE
    },
    idioms: Idioms {
        outputs: "print println Print Println Printf Fprint Fprintln Fprintf log slog",
        switches: "switch",
        lengths: "len",
        ..Idioms::NONE
    },
    ..Syntax::PLAIN
};
