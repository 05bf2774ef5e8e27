//! The structure of a file, as far as the normalised form needs it.
//!
//! Grammars name their nodes and fields by shared conventions, so one set of rules serves all languages.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// In token indexes, each list by start.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    pub statements: Vec<Range<u32>>,
    /// The names that the file introduces, where it does so.
    pub declarations: Vec<u32>,
    /// The words of each comment.
    pub comments: Vec<String>,
    pub has_errors: bool,
}

const DECLARING_FIELDS: &[&str] = &[
    "name",
    "declarator",
    "pattern",
    "alias",
    "parameter",
    "parameters",
    "variable",
    "bound_identifier",
];
/// In these a name is only mentioned, whatever its field is called.
const MENTIONING_KINDS: &[&str] = &[
    "invocation",
    "call",
    "access",
    "argument",
    "scoped",
    "qualified",
    "annotation",
    "attribute",
    "generic",
    "template",
    "member",
    "pair",
];
const DECLARING_KINDS: &[&str] = &[
    "parameter",
    "pattern",
    "declarator",
    "variable_declaration",
    "binding",
    "preproc_params",
    "variable_name",
];
const ASSIGNING_KINDS: &[&str] = &[
    "assignment",
    "for_statement",
    "for_in",
    "short_var_declaration",
    "range_clause",
    "named_expression",
    "binary_operator",
];

fn is_any(kind: &str, parts: &[&str]) -> bool {
    parts.iter().any(|part| kind.contains(part))
}

/// A node's kind, and the field that it fills in its parent.
pub(super) type Step<'a> = (&'a str, Option<&'a str>);

/// Whether the last node of `path` is a name being introduced. Where a language has no declarations,
/// assigning does that.
pub(super) fn declares(path: &[Step], assignment_declares: bool) -> bool {
    let (kind, field, parent) = match *path {
        [
            ..,
            (parent, _),
            ("expression_list" | "left_assignment_list", field),
            (kind, _),
        ]
        | [.., (parent, _), (kind, field)] => (kind, field, parent),
        _ => return false,
    };
    if !(kind.ends_with("identifier")
        || matches!(
            kind,
            "name" | "variable" | "variable_name" | "constant" | "instance_variable"
        ))
    {
        return false;
    }
    match field {
        Some("left" | "lhs") => {
            parent.starts_with("for")
                || (assignment_declares
                    && is_any(parent, ASSIGNING_KINDS)
                    && !parent.contains("augmented"))
        }
        Some(field) => DECLARING_FIELDS.contains(&field) && !is_any(parent, MENTIONING_KINDS),
        None => {
            !kind.starts_with("type") && is_any(parent, DECLARING_KINDS)
                || parent == "type_parameter"
        }
    }
}

/// Whether a node outside any block is a statement, like the body of an `if` without braces.
pub(super) fn is_lone_statement((kind, field): Step) -> bool {
    kind.ends_with("_statement")
        && !matches!(field, Some("initializer" | "init" | "condition" | "update"))
}

pub(super) fn comment_words(comment: &str) -> String {
    comment
        .split(|character: char| !character.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}
