//! PHP. Its keywords take any letter case, and `?>` ends a statement as `;` does.
//!
//! The HTML between two tags counts as a statement, except at the end of a list that no brace
//! closes: the grammar leaves it outside that list.

use super::Skim;
use crate::lang::doubt::{Doubt, Sure};
use crate::lang::tokens::Kind;

/// The keywords that matter here, in lower case.
const KEYWORDS: [&str; 31] = [
    "if",
    "elseif",
    "else",
    "endif",
    "while",
    "endwhile",
    "for",
    "endfor",
    "foreach",
    "endforeach",
    "switch",
    "endswitch",
    "case",
    "default",
    "do",
    "try",
    "catch",
    "finally",
    "declare",
    "function",
    "class",
    "interface",
    "trait",
    "enum",
    "namespace",
    "use",
    "abstract",
    "final",
    "readonly",
    "static",
    "new",
];
/// The word of the HTML between two tags.
const HTML: &str = "?>";
/// The word of a variable or member, whatever it is called.
const PLAIN_NAME: &str = "name";

pub fn file(skim: &mut Skim) -> Sure<()> {
    for at in 0..skim.len() {
        if skim.is_word(at) {
            let word = skim.word(at);
            let is_in_string = skim.is_attached(at) && skim.kind(at - 1) == Some(Kind::String);
            let is_plain = is_in_string || matches!(skim.before(at), "$" | "->" | "::" | "\\");
            let keyword = KEYWORDS
                .iter()
                .find(|keyword| !is_plain && keyword.eq_ignore_ascii_case(word));
            skim.words[at] = keyword.unwrap_or(&PLAIN_NAME);
        }
    }
    for html in skim.interludes {
        skim.words[html.clone()].fill(HTML);
    }
    let first_tag = skim.text.find("<?").unwrap_or(0);
    let mut start = 0;
    if skim
        .lexemes
        .first()
        .is_some_and(|first| first.kind == Kind::String && first.bytes.start < first_tag)
    {
        skim.mark_statement(0);
        start = 1;
    }
    skim.pair_brackets()?;
    let end = list(skim, start, List::Closed)?;
    if end < skim.len() {
        return Err(skim.doubt("unexpected syntax", end));
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum List {
    /// Between braces, or the file.
    Closed,
    /// After a colon, up to a word like `endif`.
    Open,
    /// The same under `case` or `for`, where the grammar has no block.
    Unmarked,
}

/// Reads statements up to a bracket or a word that ends them.
fn list(skim: &mut Skim, mut at: usize, kind: List) -> Sure<usize> {
    skim.deeper(at, |skim| {
        loop {
            let next = after_html(skim, at);
            let is_last = skim.closes(next) || ends_list(skim, next);
            if is_last && kind != List::Closed {
                return Ok(at);
            }
            if kind != List::Unmarked {
                mark_html(skim, at, next);
            }
            if is_last {
                return Ok(next);
            }
            if kind != List::Unmarked {
                skim.mark_statement(next);
            }
            at = statement(skim, next)?;
        }
    })
}

fn ends_list(skim: &Skim, at: usize) -> bool {
    matches!(
        skim.word(at),
        "endif"
            | "else"
            | "elseif"
            | "endwhile"
            | "endfor"
            | "endforeach"
            | "endswitch"
            | "case"
            | "default"
    )
}

fn after_html(skim: &Skim, mut at: usize) -> usize {
    while skim.word(at) == HTML {
        at += 1;
    }
    at
}

/// Marks the HTML from `start` to `end`. An empty stretch passes its mark on to what follows.
fn mark_html(skim: &mut Skim, start: usize, end: usize) {
    for at in start..=end {
        if follows_tag(skim, at) {
            skim.mark_statement(at);
        }
    }
}

/// Whether `?>` comes right before a lexeme.
#[inline]
fn follows_tag(skim: &Skim, at: usize) -> bool {
    skim.interludes
        .binary_search_by_key(&at, |html| html.start)
        .is_ok()
}

fn block(skim: &mut Skim, open: usize) -> Sure<usize> {
    let close = list(skim, skim.expect("{", open)? + 1, List::Closed)?;
    Ok(skim.expect("}", close)? + 1)
}

fn statement(skim: &mut Skim, at: usize) -> Sure<usize> {
    let keyword = after_modifiers(skim, at);
    match (skim.word(keyword), skim.word(keyword + 1)) {
        ("{", _) => block(skim, at),
        (";", _) => Ok(at + 1),
        ("if", _) => branches(skim, at),
        ("while" | "for" | "foreach" | "declare", _) => repetition(skim, at),
        ("switch", _) => switch(skim, at),
        ("do", _) => {
            let end = body(skim, at + 1)?;
            simple(skim, end)
        }
        ("try", _) => attempt(skim, at),
        ("function", next) if next != "(" && (next != "&" || skim.word(keyword + 2) != "(") => {
            function(skim, at, keyword)
        }
        ("class" | "interface" | "trait", _) => class(skim, keyword, true),
        ("enum", _) if skim.is_word(keyword + 1) => class(skim, keyword, false),
        ("namespace", next) if next != "\\" => {
            let end = skim.find(&["{", ";"], at)?;
            statement(skim, end)
        }
        ("use", _) => {
            let end = skim.find(&[";"], at)? + 1;
            Ok(skim.mark_import(at, end))
        }
        (PLAIN_NAME, ":") => Ok(at + 2),
        _ => simple(skim, at),
    }
}

fn after_modifiers(skim: &Skim, mut at: usize) -> usize {
    loop {
        match skim.word(at) {
            "#" => at = skim.after(at + 1),
            "abstract" | "final" | "readonly" => at += 1,
            _ => return at,
        }
    }
}

fn body(skim: &mut Skim, at: usize) -> Sure<usize> {
    skim.deeper(at, |skim| statement(skim, after_html(skim, at)))
}

fn simple(skim: &mut Skim, start: usize) -> Sure<usize> {
    let mut at = start;
    while skim.word(at) != ";" {
        if skim.closes(at) && !follows_tag(skim, at) {
            return Err(skim.doubt(Doubt::OPEN_STATEMENT, at));
        }
        if at > start && follows_tag(skim, at) {
            return Ok(at);
        }
        at = step(skim, at)?;
    }
    Ok(at + 1)
}

fn head(skim: &mut Skim, at: usize) -> Sure<usize> {
    skim.inside(skim.expect("(", at + 1)?, step)
}

fn branches(skim: &mut Skim, mut at: usize) -> Sure<usize> {
    loop {
        let is_else = skim.word(at) == "else";
        let start = if is_else { at + 1 } else { head(skim, at)? };
        if skim.word(start) == ":" {
            let end = list(skim, start + 1, List::Open)?;
            at = after_html(skim, end);
            if !matches!(skim.word(at), "else" | "elseif") {
                return simple(skim, skim.expect("endif", at)?);
            }
            continue;
        }
        let end = body(skim, start)?;
        at = after_html(skim, end);
        // An `else:` belongs to an `if` further out.
        let colon = if skim.word(at) == "else" {
            at + 1
        } else {
            skim.after(at + 1)
        };
        if is_else || !matches!(skim.word(at), "else" | "elseif") || skim.word(colon) == ":" {
            return Ok(end);
        }
        if skim.word(at + 1) == "if" {
            at += 1;
        }
    }
}

fn repetition(skim: &mut Skim, at: usize) -> Sure<usize> {
    let start = head(skim, at)?;
    if skim.word(start) != ":" {
        return body(skim, start);
    }
    let kind = if skim.word(at) == "for" {
        List::Unmarked
    } else {
        List::Open
    };
    let end = list(skim, start + 1, kind)?;
    simple(skim, after_html(skim, end))
}

fn switch(skim: &mut Skim, at: usize) -> Sure<usize> {
    let mut at = head(skim, at)? + 1;
    loop {
        let label = after_html(skim, at);
        mark_html(skim, at, label);
        match skim.word(label) {
            "case" | "default" => skim.mark_statement(label),
            "endswitch" => return simple(skim, label),
            _ => return Ok(skim.expect("}", label)? + 1),
        }
        let mut colon = skim.step_to(&[":", ";", "?"], label, step)?;
        while skim.word(colon) == "?" {
            let middle = skim.step_to(&[":"], colon, step)?;
            colon = skim.step_to(&[":", ";", "?"], middle + 1, step)?;
        }
        at = list(skim, colon + 1, List::Unmarked)?;
    }
}

fn attempt(skim: &mut Skim, mut at: usize) -> Sure<usize> {
    loop {
        at = block(skim, skim.past("(", at + 1))?;
        if !matches!(skim.word(at), "catch" | "finally") {
            return Ok(at);
        }
    }
}

fn function(skim: &mut Skim, start: usize, keyword: usize) -> Sure<usize> {
    let body = skim.find(&["{", ";"], keyword)?;
    let end = if skim.word(body) == "{" {
        block(skim, body)?
    } else {
        body + 1
    };
    Ok(skim.mark_function(start, end))
}

/// The members of an `enum` are not marked.
fn class(skim: &mut Skim, keyword: usize, marks_members: bool) -> Sure<usize> {
    let open = skim.step_to(&["{"], keyword + 1, step)?;
    skim.inside(open, |skim, at| {
        if marks_members {
            skim.mark_statement(at);
        }
        let stop = skim.find(&["function", ";", "=", "{"], at)?;
        match skim.word(stop) {
            "function" => function(skim, at, stop),
            "{" if skim.word(at) == "use" => Ok(skim.after(stop)),
            "{" => Err(skim.doubt("a property with hooks", stop)),
            _ => simple(skim, stop),
        }
    })
}

fn step(skim: &mut Skim, at: usize) -> Sure<usize> {
    match (skim.word(at), skim.word(at + 1)) {
        ("function", "(" | "&") => function(skim, at, at),
        ("static", "function") => function(skim, at, at + 1),
        ("#", _) => Err(skim.doubt("an attribute in an expression", at)),
        ("class", next) if next != ":" => skim.deeper(at, |skim| class(skim, at, true)),
        _ if skim.opens(at) => skim.inside(at, step),
        _ => Ok(at + 1),
    }
}
