//! JavaScript. Text in JSX is split like code, since a fragment may not show its element.

use crate::lang::syntax::{
    Attributes, Conventions, Fallback, Idioms, Lexing, Nodes, Optional, Quote, Syntax, Tests,
};

pub const SYNTAX: Syntax = Syntax {
    name: "javascript",
    title: "JavaScript",
    extensions: "js jsx mjs cjs",
    interpreters: "node nodejs",
    grammar: Some(|_| tree_sitter_javascript::LANGUAGE.into()),
    keywords: "async await break case catch class const continue debugger default delete do else
        enum export extends finally for function if import in instanceof let new null return static
        super switch this throw try typeof undefined var void while with yield",
    booleans: "true false",
    name_characters: "$",
    interpolates: |string| string.starts_with('`') && string.contains("${"),
    has_bare_points: true,
    nodes: Nodes {
        comments: "comment hash_bang_line",
        strings: "string template_string regex",
        interpolations: "template_substitution",
        imports: "import_statement export_clause",
        functions: "function_declaration generator_function_declaration method_definition
            function_expression arrow_function",
        blocks: "program statement_block class_body switch_body switch_case switch_default",
    },
    fallback: Fallback {
        quotes: &[Quote::Line("\""), Quote::Line("'"), Quote::Multiline("`")],
        regex_after: &["(", "[", ",", "=", ":", "&&", "||", "return"],
        ..Fallback::C_LIKE
    },
    lexing: Some(Lexing::JavaScript),
    conventions: Conventions {
        optional: Optional {
            semicolons_are_common: true,
            markup_braces: true,
            parentheses_after: &["return", "=", "=>"],
            ..Optional::COMMAS_AND_SEMICOLONS
        },
        imports: &[
            "require (",
            ".. = require (",
            ".. = await import (",
            ".. = __importDefault (",
            ".. = __importStar (",
            "export *",
            "export {",
            "export type {",
            "export type *",
        ],
        attributes: Attributes::At,
        tests: Tests {
            files: "*.test *.tests *.spec *_test *-test *_spec *.test-d *.bench *.e2e *.cy
                *.stories test",
            folders: "spec cypress",
            statements: &[
                "describe ( STRING",
                "describe . NAME (",
                "it ( STRING ,",
                "test ( STRING ,",
                "bench ( STRING ,",
                "if ( import . meta . vitest",
            ],
            ..Tests::NONE
        },
        has_scripts: true,
        ..Conventions::NONE
    },
    idioms: Idioms {
        outputs: "console stdout stderr log logger",
        keys_are_fields: true,
        wrappers: "try finally",
        equals: "",
        elements: "at charAt",
        iterator: None,
        ..Idioms::JAVA_LIKE
    },
    ..Syntax::PLAIN
};
