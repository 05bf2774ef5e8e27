//! Kotlin. The `package` header counts as an import.

use crate::lang::syntax::{
    Attributes, Conventions, Fallback, Idioms, Nodes, Optional, Quote, QuotedName, Syntax, Tests,
};

pub const SYNTAX: Syntax = Syntax {
    name: "kotlin",
    title: "Kotlin",
    extensions: "kt kts",
    grammar: Some(|_| tree_sitter_kotlin_ng::LANGUAGE.into()),
    keywords: "abstract as break catch class companion const continue do else enum finally for fun
        if import in interface internal is null object override package private protected public
        return sealed super suspend this throw try typealias val var when while",
    booleans: "true false",
    quoted_name: Some(QuotedName::Between("`")),
    nodes: Nodes {
        comments: "line_comment block_comment shebang",
        strings: "string_literal multiline_string_literal character_literal",
        interpolations: "interpolation",
        imports: "import package_header",
        functions: "function_declaration secondary_constructor",
        blocks: "source_file block class_body enum_class_body",
    },
    fallback: Fallback {
        quotes: &[
            Quote::Raw("\"\"\"", "\"\"\""),
            Quote::Line("\""),
            Quote::Character,
        ],
        ..Fallback::C_LIKE
    },
    conventions: Conventions {
        optional: Optional::COMMAS_AND_SEMICOLONS,
        attributes: Attributes::At,
        tests: Tests {
            files: "*Test *Tests *Benchmark",
            attributes: "Test ParameterizedTest RepeatedTest TestFactory BeforeEach AfterEach
                BeforeAll AfterAll Benchmark",
            ..Tests::NONE
        },
        per_type_methods: "equals hashCode toString",
        ..Conventions::NONE
    },
    idioms: Idioms {
        switches: "when",
        wrappers: "try finally run",
        ..Idioms::JAVA_LIKE
    },
    ..Syntax::PLAIN
};
