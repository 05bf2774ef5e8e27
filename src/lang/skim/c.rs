//! C and C++.
//!
//! Macros make much real code invalid to the grammar. The marks of such a file come from here in
//! any case, so this reads on where other skimmers would doubt. The grammar marks neither what
//! stands under `case` nor what stands between `#if` and `#endif`.

use super::braces::Dialect;
use super::preprocessor::{self, Conditionals, INCLUDE, is_directive};
use super::{STRING, Skim};
use crate::lang::doubt::Sure;
use crate::lang::syntax::{Lexing, lists};

const DIALECT: Dialect = Dialect {
    statement,
    block,
    step,
    heads: &["for", "while", "switch"],
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    /// A file or a namespace.
    Top,
    Class,
    Function,
}

pub fn file(skim: &mut Skim) -> Sure<()> {
    preprocessor::prepare(skim)?;
    list(skim, 0, Scope::Top).map(drop)
}

fn is_cpp(skim: &Skim) -> bool {
    matches!(skim.syntax.lexing, Some(Lexing::Cpp))
}

fn block(skim: &mut Skim, open: usize) -> Sure<usize> {
    braces(skim, open, Scope::Function)
}

fn braces(skim: &mut Skim, open: usize, scope: Scope) -> Sure<usize> {
    skim.deeper(open, |skim| list(skim, open + 1, scope))?;
    Ok(skim.after(open))
}

fn list(skim: &mut Skim, mut at: usize, scope: Scope) -> Sure<usize> {
    let mut conditionals = Conditionals::default();
    let mut is_in_case = false;
    while !skim.closes(at) {
        let word = skim.word(at);
        let is_label = matches!(word, "case" | "default") && scope == Scope::Function;
        if is_label || is_directive(word) || matches!(word, "using" | "static_assert" | "template")
        {
            is_in_case = false;
        }
        let is_stray = word == ";" && scope == Scope::Class;
        if conditionals.is_marked(word) && !is_in_case && !is_stray {
            skim.mark_statement(at);
        }
        is_in_case |= is_label;
        let end = match scope {
            Scope::Function => statement(skim, at)?,
            _ => declaration(skim, at, scope)?,
        };
        at = end.max(at + 1);
    }
    Ok(at)
}

fn statement(skim: &mut Skim, at: usize) -> Sure<usize> {
    match (skim.word(at), skim.word(at + 1)) {
        ("case" | "default", _) => Ok(skim.find(&[":"], at).map_or(at + 1, |colon| colon + 1)),
        // What is left of an `if` that a directive has cut in two.
        ("else", _) => DIALECT.body(skim, at + 1),
        ("if" | "try", next) if !matches!(next, "(" | "{" | "constexpr") => simple(skim, at),
        ("do", _) => {
            let end = DIALECT.body(skim, at + 1)?;
            if skim.word(end) == "while" {
                simple(skim, end)
            } else {
                Ok(end)
            }
        }
        ("return" | "throw" | "co_return", _) => simple(skim, at),
        ("[", "[") => DIALECT.body(skim, skim.after(at)),
        (_, ":") if skim.is_name(at) => DIALECT.body(skim, at + 2),
        _ if skim.closes(at) => Ok(at),
        _ => match DIALECT.control(skim, at)? {
            Some(end) => Ok(end),
            None => declaration(skim, at, Scope::Function),
        },
    }
}

/// Reads a declaration, a definition, or a statement that is an expression.
fn declaration(skim: &mut Skim, at: usize, scope: Scope) -> Sure<usize> {
    let nested = |skim: &mut Skim, next| skim.deeper(at, |skim| declaration(skim, next, scope));
    match (skim.word(at), skim.word(at + 1)) {
        (INCLUDE, _) => Ok(skim.mark_import(at, skim.after(at))),
        (word, _) if is_directive(word) => Ok(skim.after(at)),
        (";", _) => Ok(at + 1),
        ("{", _) if skim.before(at) == ";" => Err(skim.doubt("a definition in the old style", at)),
        // The head of a class has ended in a directive.
        ("{", _) => braces(skim, at, Scope::Class),
        ("extern", STRING) if skim.word(at + 2) == "{" => braces(skim, at + 2, Scope::Top),
        ("extern", STRING) => nested(skim, at + 2),
        _ if !is_cpp(skim) => declarators(skim, at, scope),
        ("namespace", _) | ("inline", "namespace") => match skim.find(&["{", ";"], at)? {
            open if skim.word(open) == "{" => braces(skim, open, Scope::Top),
            end => Ok(end + 1),
        },
        ("template", "<") => nested(skim, after_angles(skim, at + 1).unwrap_or(at + 2)),
        ("friend", _) => nested(skim, at + 1),
        ("using", _) => {
            let is_alias = skim.word(skim.find(&["=", ";"], at)?) == "=";
            let end = simple(skim, at)?;
            Ok(if is_alias {
                end
            } else {
                skim.mark_import(at, end)
            })
        }
        ("public" | "private" | "protected", _)
            if skim.word(at + 2) == ":" && skim.is_name(at + 1) =>
        {
            Ok(at + 3)
        }
        ("public" | "private" | "protected", ":") => Ok(at + 2),
        // A macro that stands for one of those, like Qt's `signals:`.
        (_, ":") if scope == Scope::Class && skim.is_name(at) && skim.starts_line(at + 2) => {
            Ok(at + 2)
        }
        _ => declarators(skim, at, scope),
    }
}

/// What has been seen of a declaration.
#[derive(Default)]
struct Seen {
    /// The last `struct`, `class`, `union` or `enum`.
    tag: Option<usize>,
    parameters: bool,
    /// The colon of a constructor, or before base classes.
    colon: bool,
}

fn declarators(skim: &mut Skim, start: usize, scope: Scope) -> Sure<usize> {
    let mut seen = Seen::default();
    let mut at = start;
    while !skim.closes(at) && (at == start || !follows_bare_macro(skim, at)) {
        match skim.word(at) {
            ";" => return Ok(at + 1),
            "=" => {
                if scope == Scope::Function && seen.parameters && may_be_pure(skim, at) {
                    return Err(skim.doubt("a call or a declaration", start));
                }
                let end = simple(skim, at)?;
                let is_defined = seen.parameters && is_defined_by_clause(skim, start, at, scope);
                return Ok(if is_defined {
                    skim.mark_function(start, end)
                } else {
                    end
                });
            }
            "operator" if is_cpp(skim) => at = after_operator_name(skim, at) - 1,
            "<" if is_cpp(skim) && scope != Scope::Function => {
                at = after_angles(skim, at).unwrap_or(at + 1) - 1
            }
            "class" if !is_cpp(skim) || skim.before(at) == "enum" => {}
            "struct" if skim.before(at) == "enum" => {}
            "struct" | "class" | "union" | "enum" => {
                seen = Seen {
                    tag: Some(at),
                    ..Seen::default()
                }
            }
            ":" => seen.colon = true,
            "(" => seen.parameters |= is_parameter_list(skim, at, &seen),
            "{" if seen.parameters && scope != Scope::Function && is_body(skim, at, &seen) => {
                let end = function_body(skim, at)?;
                return Ok(skim.mark_function(start, end));
            }
            // A macro that stands for a loop. Only C++'s grammar reads it: as a constructor.
            "{" if seen.parameters && scope == Scope::Function && follows_call(skim, at) => {
                let end = block(skim, at)?;
                let is_function = is_cpp(skim) || skim.word(start + 1) != "(";
                return Ok(if is_function {
                    skim.mark_function(start, end)
                } else {
                    end
                });
            }
            "{" if !seen.parameters
                && seen.tag.take().is_some_and(|tag| skim.word(tag) != "enum") =>
            {
                at = braces(skim, at, Scope::Class)?;
                seen = Seen::default();
                continue;
            }
            _ => {}
        }
        at = step(skim, at)?;
    }
    Ok(at)
}

/// A macro that needs no semicolon, like `Q_OBJECT`, ends before a word that starts a statement.
#[inline]
fn follows_bare_macro(skim: &Skim, at: usize) -> bool {
    const STARTERS: &str = "class struct template namespace typedef using public private protected
        if for while do switch return case else #if #endif #include #other";
    skim.starts_line(at)
        && (skim.before(at) == ")" || skim.is_name(at - 1))
        && lists(STARTERS, skim.word(at))
}

/// Parentheses in `struct alignas(8) A : B(C) {` take no parameters.
fn is_parameter_list(skim: &Skim, open: usize, seen: &Seen) -> bool {
    let is_attribute = matches!(
        skim.before(open),
        "__attribute__" | "__declspec" | "alignas" | "decltype"
    );
    let is_in_class_head = seen
        .tag
        .is_some_and(|tag| seen.colon || open == tag + 2 && skim.word(open + 1) != "*");
    !is_attribute && !is_in_class_head
}

/// After a constructor's colon, braces after a name initialise a member.
fn is_body(skim: &Skim, open: usize, seen: &Seen) -> bool {
    !seen.colon || !(skim.is_name(open - 1) || skim.before(open) == ">")
}

fn function_body(skim: &mut Skim, open: usize) -> Sure<usize> {
    let mut end = block(skim, open)?;
    while skim.word(end) == "catch" && skim.word(skim.after(end + 1)) == "{" {
        end = block(skim, skim.after(end + 1))?;
    }
    Ok(end)
}

/// As in `each(a) {`, unlike in `[](int a) {` and `(point){`.
fn follows_call(skim: &Skim, open: usize) -> bool {
    skim.before(open) == ")" && skim.is_name(skim.partner(open - 1).wrapping_sub(1))
}

/// The grammar may take `cell(a, b) = 0;` for a pure virtual constructor.
fn may_be_pure(skim: &Skim, equals: usize) -> bool {
    let is_zero = skim.word(equals + 1) == "0" && skim.word(equals + 2) == ";";
    if !is_cpp(skim) || !is_zero || skim.before(equals) != ")" {
        return false;
    }
    let open = skim.partner(equals - 1);
    let is_member = matches!(skim.before(open.saturating_sub(1)), "." | "->" | "*");
    let may_be_in_type = |at| skim.is_word(at) || lists("( ) , * [ ] ::", skim.word(at));
    !is_member && (open..equals).all(may_be_in_type)
}

/// For `= default`, `= delete` and `= 0`, which the grammar counts as bodies in most places.
fn is_defined_by_clause(skim: &Skim, start: usize, equals: usize, scope: Scope) -> bool {
    is_cpp(skim)
        && skim.word(equals + 2) == ";"
        && match skim.word(equals + 1) {
            "default" | "delete" => scope == Scope::Class || !has_result_type(skim, start),
            "0" => scope == Scope::Class && !has_result_type(skim, start),
            _ => false,
        }
}

/// A constructor, a destructor and a conversion have none.
fn has_result_type(skim: &Skim, mut at: usize) -> bool {
    while matches!(
        skim.word(at),
        "virtual" | "explicit" | "inline" | "constexpr"
    ) {
        at += 1;
    }
    loop {
        let end = after_angles(skim, at + 1).unwrap_or(at + 1);
        match skim.word(end) {
            _ if matches!(skim.word(at), "~" | "operator") => return false,
            "::" => at = end + 1,
            next => return next != "(",
        }
    }
}

/// Passes `operator()`, `operator<` and the like, up to the parameters or a type.
fn after_operator_name(skim: &Skim, keyword: usize) -> usize {
    let mut at = skim.after(keyword + 1);
    while !skim.is_word(keyword + 1) && !skim.closes(at) && !matches!(skim.word(at), "(" | ";") {
        at += 1;
    }
    at.min(skim.len())
}

/// The end of `<..>` at `open`, unless that is a comparison or nothing of the kind.
fn after_angles(skim: &Skim, open: usize) -> Option<usize> {
    /// Outside their brackets, no arguments of a template are longer.
    const LONGEST: usize = 2000;
    let mut depth = 0;
    let mut at = open;
    for _ in 0..LONGEST {
        match skim.word(at) {
            "<" => depth += 1,
            _ if depth == 0 || skim.closes(at) => return None,
            ">" if depth == 1 => return Some(at + 1),
            ">" => depth -= 1,
            ";" | "{" if skim.word(at + 1) != "}" => return None,
            _ => {}
        }
        at = skim.after(at);
    }
    None
}

/// Reads past the next semicolon, or up to the closing bracket.
fn simple(skim: &mut Skim, mut at: usize) -> Sure<usize> {
    while !skim.closes(at) && skim.word(at) != ";" {
        at = step(skim, at)?;
    }
    Ok(skim.past(";", at))
}

fn step(skim: &mut Skim, at: usize) -> Sure<usize> {
    match skim.word(at) {
        "{" if holds_statements(skim, at) => block(skim, at),
        "(" | "[" | "{" => skim.inside(at, step),
        _ => Ok(skim.after(at)),
    }
}

/// Tells the body of a lambda from a list of values.
fn holds_statements(skim: &Skim, open: usize) -> bool {
    matches!(
        skim.word(open + 1),
        "if" | "for" | "while" | "switch" | "try"
    ) || skim.find(&[";"], open + 1).is_ok()
}
