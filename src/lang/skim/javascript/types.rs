//! Finds where a TypeScript type ends. Nothing inside one is marked.

use crate::lang::doubt::Sure;
use crate::lang::skim::{STRING, Skim};
use crate::lang::tokens::Kind;

/// Passes `: Type`, if that stands at `at`.
pub fn after_annotation(skim: &mut Skim, at: usize) -> Sure<usize> {
    if skim.word(at) == ":" {
        after_type(skim, at + 1)
    } else {
        Ok(at)
    }
}

pub fn after_type(skim: &mut Skim, start: usize) -> Sure<usize> {
    skim.deeper(start, |skim| {
        let mut at = start;
        // Each `A extends B ? C : D` that has begun, and lacks its colon.
        let mut conditions = 0;
        loop {
            at = after_operand(skim, at)?;
            match skim.word(at) {
                "|" | "&" => {}
                "=>" if skim.before(at) == ")" && is_parameter_list(skim, skim.partner(at - 1)) => {
                }
                "is" if !skim.starts_line(at) => {}
                "extends" if !skim.starts_line(at) || conditions == 0 => conditions += 1,
                "?" if conditions > 0 => {}
                ":" if conditions > 0 => conditions -= 1,
                _ => return Ok(at),
            }
            at += 1;
        }
    })
}

/// In `(): (A | B) => c` the second parentheses are a type, and the arrow is not theirs.
fn is_parameter_list(skim: &Skim, open: usize) -> bool {
    let first = open + 1;
    matches!(skim.word(first), ")" | "...")
        || skim.word(first) != "(" && matches!(skim.word(skim.after(first)), ":" | "," | "?" | ")")
}

/// Passes a type without `|`, `&` or `=>` at its top, such as `keyof a.B<C>[]`.
fn after_operand(skim: &mut Skim, mut at: usize) -> Sure<usize> {
    loop {
        match skim.word(at) {
            "|" | "&" | "-" => at += 1,
            "typeof" | "keyof" | "readonly" | "new" => at += 1,
            "infer" | "unique" | "asserts" | "abstract"
                if skim.is_word(at + 1)
                    && !skim.starts_line(at + 1)
                    && skim.word(at + 1) != "is" =>
            {
                at += 1
            }
            "<" => at = after_type_parameters(skim, at)?,
            "import" => break at = skim.past("(", at + 1),
            _ if skim.opens(at) => break at = skim.after(at),
            _ if skim.closes(at) || skim.kind(at) == Some(Kind::Operator) => {
                return Err(skim.doubt("an unusual type", at));
            }
            _ => break at += 1,
        }
    }
    loop {
        match skim.word(at) {
            "." => at += 2,
            "[" if !skim.starts_line(at) => at = skim.after(at),
            "<" if !skim.starts_line(at) && skim.is_word(at - 1) => {
                at = after_type_parameters(skim, at)?
            }
            _ => return Ok(at),
        }
    }
}

/// Passes `<..>` where nothing else can stand, if that stands at `at`.
pub fn after_type_parameters(skim: &Skim, mut at: usize) -> Sure<usize> {
    if skim.word(at) != "<" {
        return Ok(at);
    }
    let mut depth = 0;
    loop {
        at = skim.find(&["<", "<<", ">", ">=", ";"], at)?;
        match skim.word(at) {
            "<" => depth += 1,
            "<<" => depth += 2,
            ">" => depth -= 1,
            _ => return Err(skim.doubt("an unusual type", at)),
        }
        at += 1;
        if depth == 0 {
            return Ok(at);
        }
    }
}

/// Passes `<A, B>` after a value. It fails on a comparison, since that holds no types.
pub fn after_type_arguments(skim: &mut Skim, open: usize) -> Sure<usize> {
    /// No list of types is longer, outside its brackets.
    const LONGEST: usize = 200;
    let mut depth = 0;
    let mut at = open;
    for _ in 0..LONGEST {
        match skim.word(at) {
            "<" => depth += 1,
            ">" if depth == 1 => return Ok(at + 1),
            ">" => depth -= 1,
            "," | "." | "|" | "&" | "=>" | "?" | ":" | "-" | STRING => {}
            _ if skim.closes(at) || skim.kind(at) == Some(Kind::Operator) && !skim.opens(at) => {
                break;
            }
            _ => {}
        }
        at = skim.after(at);
    }
    Err(skim.doubt("a comparison", open))
}

/// Reads a member of an interface with its separator.
pub fn interface_member(skim: &mut Skim, start: usize) -> Sure<usize> {
    skim.mark_statement(start);
    let mut at = start;
    loop {
        at = match skim.word(at) {
            ";" | "," => return Ok(at + 1),
            "}" => return Ok(at),
            _ if at > start && skim.starts_line(at) && skim.word(at) != ":" => return Ok(at),
            ":" => after_type(skim, at + 1)?,
            "<" => after_type_parameters(skim, at)?,
            _ if skim.closes(at) => return Err(skim.doubt("unexpected syntax", at)),
            _ => skim.after(at),
        };
    }
}
