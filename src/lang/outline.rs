//! The structure of a file, as far as the normalised form needs it.
//!
//! Grammars name their nodes and fields by shared conventions, so one set of rules serves all
//! languages. In Java's `int n = f(x);` both `n` and `f` fill a field called `name`. The parent of
//! `n` is a `variable_declarator`, so it is declared. That of `f` is a `method_invocation`, so it
//! is only mentioned.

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

/// A name in one of these fields is declared.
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
/// In these a name that fills no field is declared.
const DECLARING_KINDS: &[&str] = &[
    "parameter",
    "pattern",
    "declarator",
    "variable_declaration",
    "binding",
    "preproc_params",
    "variable_name",
];
/// In these the name on the left gets a value.
const ASSIGNING_KINDS: &[&str] = &[
    "assignment",
    "for_statement",
    "for_in",
    "short_var_declaration",
    "range_clause",
    "named_expression",
    "binary_operator",
];

/// The kinds above are parts of names: `call` stands for `call_expression` too.
fn is_any(kind: &str, parts: &[&str]) -> bool {
    parts.iter().any(|part| kind.contains(part))
}

fn is_name(kind: &str) -> bool {
    kind.ends_with("identifier")
        || matches!(
            kind,
            "name" | "variable" | "variable_name" | "constant" | "instance_variable"
        )
}

/// A node on the way down from the root.
#[derive(Clone, Copy)]
pub(super) struct Step<'a> {
    pub kind: &'a str,
    /// The field that it fills in its parent.
    pub field: Option<&'a str>,
}

/// Whether the last node of `path` is a name being introduced. Where a language has no
/// declarations, assigning does that.
pub(super) fn declares(path: &[Step], assignment_declares: bool) -> bool {
    let is_list = |step: Step| matches!(step.kind, "expression_list" | "left_assignment_list");
    let (parent, field, kind) = match *path {
        // In `a, b = f()` each name counts as if it stood in the place of the list.
        [.., parent, list, node] if is_list(list) => (parent.kind, list.field, node.kind),
        [.., parent, node] => (parent.kind, node.field, node.kind),
        _ => return false,
    };
    if !is_name(kind) {
        return false;
    }
    match field {
        Some("left" | "lhs") => {
            parent.starts_with("for") || (assignment_declares && is_plain_assignment(parent))
        }
        Some(field) => DECLARING_FIELDS.contains(&field) && !is_any(parent, MENTIONING_KINDS),
        None if parent == "type_parameter" => true,
        None => !kind.starts_with("type") && is_any(parent, DECLARING_KINDS),
    }
}

/// `x = 1` can introduce `x`, but `x += 1` cannot.
fn is_plain_assignment(kind: &str) -> bool {
    is_any(kind, ASSIGNING_KINDS) && !kind.contains("augmented")
}

/// Whether a node outside any block is a statement, like the body of an `if` without braces.
pub(super) fn is_lone_statement(Step { kind, field }: Step) -> bool {
    kind.ends_with("_statement")
        && !matches!(field, Some("initializer" | "init" | "condition" | "update"))
}

/// A comment without its markers and punctuation: `/* Adds, then stops. */` is `Adds then stops`.
pub(super) fn comment_words(comment: &str) -> String {
    comment
        .split(|character: char| !character.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}
