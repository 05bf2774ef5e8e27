//! Rust. Primitive types are names, so the same code for `u32` and `u64` is a clone.

use crate::lang::syntax::{
    Attributes, Conventions, Fallback, Idioms, Lexing, Nodes, Optional, Quote, QuotedName, Syntax,
    Tests,
};

pub const SYNTAX: Syntax = Syntax {
    name: "rust",
    title: "Rust",
    extensions: "rs",
    grammar: Some(|_| tree_sitter_rust::LANGUAGE.into()),
    keywords: "_ Self as async await break const continue crate dyn else enum extern fn for if impl
        in let loop match mod move mut pub ref return self static struct super trait type unsafe
        use where while",
    booleans: "true false",
    interpolates: |_| false,
    quoted_name: Some(QuotedName::After("r#")),
    nodes: Nodes {
        comments: "line_comment block_comment shebang",
        strings: "string_literal raw_string_literal char_literal",
        interpolations: "",
        imports: "use_declaration extern_crate_declaration attribute_item inner_attribute_item",
        functions: "function_item",
        blocks: "source_file block declaration_list match_block field_declaration_list
            enum_variant_list",
    },
    fallback: Fallback {
        quotes: &[
            Quote::Raw("r##\"", "\"##"),
            Quote::Raw("r#\"", "\"#"),
            Quote::Raw("r\"", "\""),
            Quote::Multiline("\""),
            Quote::Character,
        ],
        quote_prefixes: "b c",
        comments_nest: true,
        ..Fallback::C_LIKE
    },
    lexing: Some(Lexing::Rust),
    conventions: Conventions {
        optional: Optional::COMMAS,
        imports: &["mod NAME ;", "pub mod NAME ;", "pub ( .. ) mod NAME ;"],
        attributes: Attributes::HashBrackets,
        tests: Tests {
            files: "tests *_test *_tests test_*",
            folders: "fuzz",
            attributes: "test bench rstest test_case",
            ..Tests::NONE
        },
        per_type_methods: "eq hash fmt clone",
        ..Conventions::NONE
    },
    idioms: Idioms {
        outputs: "print println eprint eprintln dbg debug info warn error trace",
        receivers: "self Self",
        switches: "match",
        wrappers: "unsafe",
        lengths: "len",
        ..Idioms::NONE
    },
    ..Syntax::PLAIN
};
