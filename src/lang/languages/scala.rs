//! Scala. Indentation is not a token, although Scala 3 can use it for blocks.

use crate::lang::syntax::{
    Attributes, Conventions, Fallback, Idioms, Nodes, Optional, Quote, QuotedName, Syntax, Tests,
};

pub const SYNTAX: Syntax = Syntax {
    name: "scala",
    title: "Scala",
    extensions: "scala sc sbt",
    interpreters: "scala",
    grammar: Some(|_| tree_sitter_scala::LANGUAGE.into()),
    keywords: "_ abstract case catch class def do else enum extends final finally for given if
        implicit import lazy match new null object override package private protected return sealed
        super then this throw trait try type val var while with yield",
    booleans: "true false",
    quoted_name: Some(QuotedName::Between("`")),
    nodes: Nodes {
        comments: "comment block_comment",
        strings: "string interpolated_string_expression character_literal",
        interpolations: "interpolation",
        imports: "import_declaration",
        functions: "function_definition",
        blocks: "compilation_unit block template_body indented_block case_block",
    },
    fallback: Fallback {
        quotes: &[
            Quote::Raw("\"\"\"", "\"\"\""),
            Quote::Line("\""),
            Quote::Character,
        ],
        quote_prefixes: "s f raw",
        ..Fallback::C_LIKE
    },
    conventions: Conventions {
        optional: Optional::COMMAS_AND_SEMICOLONS,
        imports: &["package NAME", "export NAME"],
        attributes: Attributes::At,
        tests: Tests {
            files: "*Test *Tests *Suite *Benchmark",
            attributes: "Test ParameterizedTest RepeatedTest TestFactory BeforeEach AfterEach
                BeforeAll AfterAll Benchmark",
            ..Tests::NONE
        },
        per_type_methods: "equals hashCode toString",
        ..Conventions::NONE
    },
    idioms: Idioms {
        switches: "",
        ..Idioms::JAVA_LIKE
    },
    ..Syntax::PLAIN
};
