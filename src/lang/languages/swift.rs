//! Swift. A dollar sign can be part of a name, as in `$0`.

use crate::lang::syntax::{
    Attributes, Conventions, Fallback, Idioms, Nodes, Optional, Quote, QuotedName, Syntax, Tests,
};

pub const SYNTAX: Syntax = Syntax {
    name: "swift",
    title: "Swift",
    extensions: "swift",
    interpreters: "swift",
    grammar: Some(|_| tree_sitter_swift::LANGUAGE.into()),
    keywords: "Self _ as associatedtype async await break case catch class continue default defer
        deinit do else enum extension fallthrough fileprivate for func guard if import in init
        inout internal is let nil override private protocol public repeat rethrows return self
        static struct subscript super switch throw throws try typealias var where while",
    booleans: "true false",
    name_characters: "$",
    quoted_name: Some(QuotedName::Between("`")),
    nodes: Nodes {
        comments: "comment multiline_comment shebang_line",
        strings: "line_string_literal multi_line_string_literal raw_string_literal regex_literal",
        interpolations: "interpolated_expression",
        imports: "import_declaration",
        functions: "function_declaration init_declaration",
        blocks: "source_file statements class_body enum_class_body protocol_body",
    },
    fallback: Fallback {
        quotes: &[
            Quote::Multiline("\"\"\""),
            Quote::Raw("#\"", "\"#"),
            Quote::Line("\""),
        ],
        ..Fallback::C_LIKE
    },
    conventions: Conventions {
        optional: Optional::COMMAS_AND_SEMICOLONS,
        attributes: Attributes::At,
        tests: Tests {
            files: "*Test *Tests",
            attributes: "Test Suite",
            statements: &[".. class NAME : *TestCase"],
            ..Tests::NONE
        },
        ..Conventions::NONE
    },
    idioms: Idioms {
        outputs: "print debugPrint NSLog",
        receivers: "self",
        private: "private",
        switches: "switch",
        lengths: "count",
        ..Idioms::NONE
    },
    ..Syntax::PLAIN
};
