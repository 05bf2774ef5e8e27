//! Java. The `package` declaration counts as an import.

use crate::lang::syntax::{
    Attributes, Conventions, Fallback, Idioms, Lexing, Nodes, Optional, Quote, Syntax, Tests,
};

pub const SYNTAX: Syntax = Syntax {
    name: "java",
    title: "Java",
    extensions: "java",
    grammar: Some(|_| tree_sitter_java::LANGUAGE.into()),
    keywords: "abstract assert boolean break byte case catch char class const continue default do
        double else enum extends final finally float for goto if implements import instanceof int
        interface long native new null package private protected public return short static
        strictfp super switch synchronized this throw throws transient try void volatile while",
    booleans: "true false",
    name_characters: "$",
    interpolates: |string| string.contains("\\{"),
    has_bare_points: true,
    nodes: Nodes {
        comments: "line_comment block_comment",
        strings: "string_literal character_literal",
        interpolations: "string_interpolation",
        imports: "import_declaration package_declaration",
        functions: "method_declaration constructor_declaration",
        blocks: "program block class_body constructor_body interface_body enum_body
            enum_body_declarations annotation_type_body switch_block switch_block_statement_group
            module_body",
    },
    fallback: Fallback {
        quotes: &[
            Quote::Multiline("\"\"\""),
            Quote::Line("\""),
            Quote::Character,
        ],
        ..Fallback::C_LIKE
    },
    lexing: Some(Lexing::Java),
    conventions: Conventions {
        optional: Optional::COMMAS_IN_TABLES,
        imports: &["requires NAME", "exports NAME"],
        attributes: Attributes::At,
        tests: Tests {
            files: "*Test *Tests *TestCase *Benchmark",
            folders: "jmh",
            attributes: "Test ParameterizedTest RepeatedTest TestFactory BeforeEach AfterEach
                BeforeAll AfterAll Benchmark",
            statements: &[".. class NAME extends *TestCase"],
        },
        per_type_methods: "equals hashCode toString",
        ..Conventions::NONE
    },
    idioms: Idioms::JAVA_LIKE,
    ..Syntax::PLAIN
};
