//! What a statement does by itself, without the statements inside it.
//!
//! | Statement      | Acts                          |
//! |----------------|-------------------------------|
//! | `x = y + 1`    | no, it only computes a value  |
//! | `x = read()`   | yes, a call may do anything   |
//! | `list[0] = y`  | yes                           |
//! | `if (x < y) …` | no, its block is judged apart |

use super::node::{Node, Role};

/// Whether it may do more than give a value to a variable, or steer the statements inside it.
pub fn acts(statement: &Node) -> bool {
    match statement.role {
        Role::Assign if statement.target().is_some() => has_effect(&statement.children[1]),
        Role::If | Role::While | Role::Each => statement.children.iter().any(has_effect),
        Role::Declare => false,
        _ => true,
    }
}

/// Whether an expression calls, assigns, waits, or may use a stream as in `cin >> x`.
pub fn has_effect(node: &Node) -> bool {
    match (node.role, node.item.text) {
        (Role::Block, _) => false,
        // A constructor is taken to have none.
        (Role::Unary, "new") => node.children[0].children.iter().any(has_effect),
        (Role::Call | Role::Assign, _)
        | (Role::Unary, "++" | "--" | "await" | "delete")
        | (Role::Infix, "<<" | ">>")
        | (Role::Word, "yield") => true,
        _ => node.children.iter().any(has_effect),
    }
}
