//! PHP. The HTML around the code is one string. A variable is `$` followed by a name.

use crate::lang::syntax::{
    Attributes, Conventions, Fallback, Idioms, Lexing, Nodes, Optional, Quote, Syntax, Tests,
};

pub const SYNTAX: Syntax = Syntax {
    name: "php",
    title: "PHP",
    extensions: "php phtml",
    interpreters: "php",
    grammar: Some(|_| tree_sitter_php::LANGUAGE_PHP.into()),
    prelude: |text| if starts_in_html(text) { "" } else { "<?php " },
    keywords: "NULL abstract and array as break case catch class clone const continue declare
        default do echo else elseif empty endforeach endif extends final finally fn for foreach
        function global if implements include instanceof interface isset namespace new null or
        print private protected public require require_once return static switch throw trait try
        unset use while xor yield",
    booleans: "true false TRUE FALSE",
    assignment_declares: true,
    has_bare_points: true,
    nodes: Nodes {
        comments: "comment php_tag php_end_tag",
        strings: "string encapsed_string heredoc nowdoc text",
        interpolations: "variable_name",
        imports: "namespace_use_declaration",
        functions: "function_definition method_declaration anonymous_function",
        blocks: "program compound_statement declaration_list switch_block colon_block",
    },
    fallback: Fallback {
        quotes: &[
            Quote::Heredoc("<<<"),
            Quote::Multiline("\""),
            Quote::Multiline("'"),
        ],
        line_comments: &["//", "#"],
        not_comments: &["#["],
        ..Fallback::C_LIKE
    },
    lexing: Some(Lexing::Php),
    conventions: Conventions {
        optional: Optional::COMMAS,
        imports: &[
            "require",
            "require_once",
            "include",
            "include_once",
            "declare (",
            "namespace NAME",
        ],
        attributes: Attributes::HashBrackets,
        tests: Tests {
            files: "*Test *TestCase *Bench",
            attributes: "Test",
            statements: &[".. class NAME extends .. *TestCase"],
            ..Tests::NONE
        },
        has_scripts: true,
        ..Conventions::NONE
    },
    idioms: Idioms {
        outputs: "echo print printf fprintf print_r var_dump error_log",
        selector: "->",
        wrappers: "try finally",
        equals: "",
        lengths: "count strlen",
        elements: "",
        iterator: None,
        ..Idioms::JAVA_LIKE
    },
    ..Syntax::PLAIN
};

/// A file starts in HTML. A fragment starts in code, unless it opens a tag with no sign of code
/// before it, or begins with a `<`.
fn starts_in_html(text: &str) -> bool {
    let tags = ["<?php", "<?="].iter().filter_map(|tag| text.find(tag));
    let Some(first_tag) = tags.min() else {
        return false;
    };
    let before = &text[..first_tag];
    let follows_code = before.contains("?>") || before.contains(['$', ';']);
    !follows_code || text.trim_start().starts_with('<')
}
