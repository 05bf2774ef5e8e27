//! What a statement does, judged from its tokens alone.
//!
//! | Statement      | Target | Acts                          |
//! |----------------|--------|-------------------------------|
//! | `x = y + 1`    | `x`    | no                            |
//! | `x = read()`   | `x`    | yes, a call may do anything   |
//! | `list[0] = y`  | none   | yes                           |
//! | `if (x < y) …` | none   | no, its block is judged apart |

use super::statement::{Item, Statement};
use crate::lang::Kind;

/// What a statement does by itself, without the statements inside it.
pub struct Effects {
    /// The variable that it assigns to as a whole.
    pub target: Option<u32>,
    /// Whether it may do more than compute a value for `target`.
    pub acts: bool,
}

/// In `x = value`, the value starts after the name and the operator.
const VALUE_START: usize = 2;

impl Effects {
    pub fn of(statement: &Statement) -> Self {
        let items: Vec<&Item> = statement.items().collect();
        let target = target(statement, &items);
        let acts_from = |start: usize| (start..items.len()).any(|index| acts_at(&items, index));
        let acts = if target.is_some() {
            acts_from(VALUE_START)
        } else if !statement.is_simple() && statement.starts_with(&["if", "for", "while", "do"]) {
            acts_from(0)
        } else {
            true
        };
        Self { target, acts }
    }
}

fn target(statement: &Statement, items: &[&Item]) -> Option<u32> {
    let assigns = statement.is_declaration || items.get(1).is_some_and(|item| is_assignment(item));
    if !assigns || !statement.is_simple() {
        return None;
    }
    items.first()?.variable
}

fn is_assignment(item: &Item) -> bool {
    item.kind == Kind::Operator
        && item.text.ends_with('=')
        && !item.is(&["==", "!=", "<=", ">=", "===", "!=="])
}

/// Whether the item at `index` calls, assigns, waits, or may use a stream as in `cout << x`.
fn acts_at(items: &[&Item], index: usize) -> bool {
    let item = items[index];
    let next_is = |spellings: &[&str]| items.get(index + 1).is_some_and(|next| next.is(spellings));
    let is_constructor = index > 0 && items[index - 1].is(&["new"]);
    let is_call = item.kind == Kind::Name && !is_constructor && next_is(&["(", "!"]);
    // The `>>` of `cin >> x` is two tokens.
    let is_input = item.is(&[">"]) && next_is(&[">"]);
    is_call || is_input || is_assignment(item) || item.is(&["++", "--", "<<", "await", "yield"])
}
