//! Any language without a grammar, by the [`Structure`] in its record.
//!
//! No parser is the measure here, and no text is refused. So nothing depends on blocks being
//! balanced: a statement is told by the lexeme before it, and a function ends by its indentation.
//!
//! ```text
//! function area(r)        a statement, since it starts a line, and a function by its word
//!   return pi *           a statement
//!     r ^ 2               none, since the line before ends in an operator
//! end                     none, since `end` is a continuation
//! print(area(2))          a statement, and indented no further than the function, which ends here
//! ```

use std::ops::Range;

use super::Skim;
use crate::lang::doubt::Sure;
use crate::lang::syntax::{Functions, OwnNames, Structure, lists};
use crate::lang::tokens::Kind;

/// The last signs of a line after which its statement goes on.
const UNFINISHED: &str = ", ( [ + - * / ^ & && | || = == . .. ? < \\ and or";
/// The signs that may start a line's statement. Any other goes on with the line before.
const LEADING_SIGNS: &str = "( @ $ % [";
/// What stands before `name(..) {` where that is no function.
const NOT_IN_HEADS: &str = "= . new return if else for foreach while switch do try";

pub fn file(skim: &mut Skim) -> Sure<()> {
    prepare(skim);
    let structure = &skim.syntax.structure;
    let starts = statement_starts(skim, structure);
    let ends = starts.iter().skip(1).copied().chain([skim.len()]);
    // Up to the next statement. Of a block, that is only the head.
    let heads: Vec<Range<usize>> = starts.iter().zip(ends).map(|(&at, end)| at..end).collect();
    for &start in &starts {
        skim.mark_statement(start);
    }
    let functions = mark_functions(skim, structure.functions, &heads);
    mark_own_names(skim, structure.own_names, &functions);
    Ok(())
}

/// Spells keywords in lower case, and pairs those brackets that have a counterpart.
fn prepare(skim: &mut Skim) {
    let mut open: Vec<usize> = Vec::new();
    for at in 0..skim.len() {
        match skim.word(at) {
            "(" | "[" | "{" => open.push(at),
            ")" | "]" | "}" => {
                if let Some(start) = open.pop() {
                    skim.partners[start] = at as u32;
                    skim.partners[at] = start as u32;
                }
            }
            word if skim.syntax.ignores_case && skim.is_word(at) => {
                if let Some((keyword, _)) = skim.reserved.get_key_value(&*word.to_ascii_lowercase())
                {
                    skim.words[at] = keyword;
                }
            }
            _ => {}
        }
    }
}

fn statement_starts(skim: &Skim, structure: &Structure) -> Vec<usize> {
    let mut starts = Vec::new();
    // The brackets around the lexeme.
    let mut around: Vec<&str> = Vec::new();
    let mut is_in_directive = false;
    for at in 0..skim.len() {
        let word = skim.word(at);
        let is_due = if skim.starts_line(at)
            && (is_in_directive || lists(structure.directives, word))
        {
            is_in_directive = lists(structure.directives, word);
            true
        } else {
            let is_in_list = around.last().is_some_and(|&bracket| bracket != "{");
            let follows_end = !is_in_list && lists(structure.statement_after, skim.before(at));
            at == 0 || follows_end || (structure.lines_are_statements && starts_own_line(skim, at))
        };
        if is_due && !lists(") ] } , ; {", word) && !lists(structure.continuations, word) {
            starts.push(at);
        }
        if skim.opens(at) {
            around.push(word);
        } else if skim.closes(at) {
            around.pop();
        }
    }
    starts
}

fn starts_own_line(skim: &Skim, at: usize) -> bool {
    skim.starts_line(at)
        && !lists(UNFINISHED, skim.before(at))
        && (skim.kind(at) != Some(Kind::Operator) || lists(LEADING_SIGNS, skim.word(at)))
}

/// Marks the functions, and gives their heads.
fn mark_functions(
    skim: &mut Skim,
    functions: Functions,
    heads: &[Range<usize>],
) -> Vec<Range<usize>> {
    let ends_at_any_statement = !matches!(functions, Functions::WordUpToNext(_));
    let mut found = Vec::new();
    // The start and the indentation of the functions without braces that have yet to end.
    let mut open: Vec<(usize, usize)> = Vec::new();
    let mut width = 0;
    for head in heads {
        let is_function = is_function(skim, functions, head);
        for at in head.clone() {
            let is_first = at == head.start;
            if skim.starts_line(at) {
                width = skim.indentation(at);
            } else if !(is_first && is_function) {
                continue;
            }
            let ends_own_level = is_first && (is_function || ends_at_any_statement);
            let has_ended = |&mut (_, own): &mut (usize, usize)| {
                (ends_own_level && width <= own) || (ends_at_any_statement && width < own)
            };
            while let Some((start, _)) = open.pop_if(has_ended) {
                skim.mark_function(start, at);
            }
            if is_first && is_function {
                found.push(head.clone());
                match body_brace(skim, head) {
                    Some(brace) => _ = skim.mark_function(at, skim.after(brace)),
                    None => open.push((at, width)),
                }
            }
        }
    }
    for (start, _) in open {
        skim.mark_function(start, skim.len());
    }
    found
}

/// In a language without blocks in braces, they hold data.
fn body_brace(skim: &Skim, head: &Range<usize>) -> Option<usize> {
    let brace = first_in(skim, head, |at| skim.word(at) == "{" && skim.opens(at));
    brace.filter(|_| lists(skim.syntax.structure.statement_after, "{"))
}

fn is_function(skim: &Skim, functions: Functions, head: &Range<usize>) -> bool {
    match functions {
        Functions::None => false,
        Functions::Word(words) | Functions::WordUpToNext(words) => {
            let is_later_line = |at| at > head.start && skim.starts_line(at);
            let stop = first_in(skim, head, |at| {
                is_later_line(at) || lists(words, skim.word(at))
            });
            stop.is_some_and(|at| !is_later_line(at) && !lists("end exit", skim.before(at)))
        }
        Functions::Parameters => {
            let Some(body) = first_in(skim, head, |at| matches!(skim.word(at), "{" | "=>")) else {
                return false;
            };
            let takes_parameters = |at| skim.is_name(at) && skim.word(at + 1) == "(";
            let stop = first_in(skim, &(head.start..body), |at| {
                takes_parameters(at) || lists(NOT_IN_HEADS, skim.word(at))
            });
            // A method of Objective-C starts with a sign.
            matches!(skim.word(head.start), "-" | "+") || stop.is_some_and(takes_parameters)
        }
    }
}

/// The first wanted lexeme of `range` that lies in no further brackets.
fn first_in(skim: &Skim, range: &Range<usize>, is_wanted: impl Fn(usize) -> bool) -> Option<usize> {
    let places = std::iter::successors(Some(range.start), |&at| Some(skim.after(at)));
    places
        .take_while(|&at| at < range.end)
        .find(|&at| is_wanted(at))
}

/// Marks each place that shows a name to be the program's own.
fn mark_own_names(skim: &mut Skim, own_names: OwnNames, function_heads: &[Range<usize>]) {
    let defines = |at: usize| {
        let begun = function_heads.partition_point(|head| head.start <= at);
        let is_in_head = function_heads[..begun]
            .last()
            .is_some_and(|head| at < head.end);
        // A clause of Prolog or Erlang starts at the margin.
        is_in_head
            || (function_heads.is_empty() && skim.starts_line(at) && skim.indentation(at) == 0)
    };
    let is_own = |&at: &usize| match own_names {
        OwnNames::All => true,
        OwnNames::Uncalled if skim.word(at + 1) == "(" => defines(at),
        OwnNames::Uncalled => skim.before(at) != "." || !skim.is_attached(at),
        OwnNames::NotFirstInList => {
            skim.before(at) != "(" || skim.before(at - 1).starts_with("def")
        }
        OwnNames::After(words) => {
            lists(words, skim.before(at))
                || (at > 0 && skim.is_name(at - 1) && lists(words, "NAME"))
        }
    };
    let names = (0..skim.len())
        .filter(|&at| skim.is_name(at))
        .filter(is_own);
    skim.marks.declarations = names.map(|at| skim.lexemes[at].bytes.start).collect();
}
