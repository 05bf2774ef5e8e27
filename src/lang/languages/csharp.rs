//! C#. The lines `#region` and `#endregion` count as comments.

use crate::lang::syntax::{
    Attributes, Conventions, Fallback, Idioms, Lexing, Nodes, Optional, Quote, QuotedName, Syntax,
    Tests,
};

pub const SYNTAX: Syntax = Syntax {
    name: "csharp",
    title: "C#",
    extensions: "cs csx",
    grammar: Some(|_| tree_sitter_c_sharp::LANGUAGE.into()),
    keywords: "abstract as async await base bool break byte case catch char checked class const
        continue decimal default delegate do double else enum event explicit extern finally fixed
        float for foreach goto if implicit in int interface internal is lock long namespace new
        null object operator out override params private protected public readonly ref return sbyte
        sealed short sizeof stackalloc static string struct switch this throw try typeof uint ulong
        unchecked unsafe ushort using var virtual void volatile while",
    booleans: "true false",
    quoted_name: Some(QuotedName::After("@")),
    nodes: Nodes {
        comments: "comment preproc_region preproc_endregion",
        strings: "string_literal verbatim_string_literal raw_string_literal character_literal
            interpolated_string_expression interpolation_format_clause",
        interpolations: "interpolation",
        imports: "using_directive",
        functions: "method_declaration constructor_declaration local_function_statement
            operator_declaration",
        blocks: "compilation_unit block declaration_list switch_body",
    },
    fallback: Fallback {
        quotes: &[
            Quote::Raw("\"\"\"", "\"\"\""),
            Quote::Raw("@\"", "\""),
            Quote::Line("\""),
            Quote::Character,
        ],
        line_comments: &["//", "#region", "#endregion"],
        ..Fallback::C_LIKE
    },
    lexing: Some(Lexing::CSharp),
    conventions: Conventions {
        optional: Optional::COMMAS_IN_TABLES,
        imports: &["extern alias"],
        attributes: Attributes::Brackets,
        tests: Tests {
            files: "*Test *Tests *Benchmark *Benchmarks",
            attributes: "Test TestCase TestFixture TestMethod TestClass Fact Theory Benchmark",
            ..Tests::NONE
        },
        per_type_methods: "Equals GetHashCode ToString",
        ..Conventions::NONE
    },
    idioms: Idioms {
        outputs: "Write WriteLine Debug Trace Log LogDebug LogInformation LogWarning LogError",
        wrappers: "try finally lock checked unchecked unsafe",
        equals: "Equals",
        lengths: "Length Count",
        elements: "ElementAt",
        iterator: None,
        ..Idioms::JAVA_LIKE
    },
    ..Syntax::PLAIN
};
