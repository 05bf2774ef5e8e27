//! Cuts a match back to whole statements. A maximal match starts and ends wherever two texts happen to differ.

use std::ops::Range;

use super::CloneOptions;
use super::noise::File;
use crate::lang::{Flag, Kind, Tokens};

pub fn starts_statement(tokens: &Tokens, index: usize) -> bool {
    // Inside macros the parser marks no statements, but there too they start lines after one has ended.
    let follows_one = || {
        index == 0
            || (matches!(tokens.syntax(index - 1), ";" | "}")
                && tokens.end(index - 1).line < tokens.start(index).line)
    };
    let may_start = || {
        matches!(tokens.kind(index), Kind::Name | Kind::Keyword)
            && !matches!(tokens.syntax(index), "else" | "catch" | "finally")
    };
    tokens.has(index, Flag::StartsStatement) || (may_start() && follows_one())
}

fn ends_statement(tokens: &Tokens, end: usize) -> bool {
    let closes = |index| tokens.syntax(index) == "}" || tokens.kind(index) == Kind::Dedent;
    let opens = || matches!(tokens.syntax(end - 1), "{" | ":") || tokens.kind(end - 1).is_layout();
    end == tokens.len()
        || tokens.syntax(end - 1) == "}"
        || (!opens() && (closes(end) || starts_statement(tokens, end)))
}

/// How a token changes the depth of brackets and blocks. A dedent may close several blocks, and counts as one.
fn nesting(tokens: &Tokens, index: usize) -> i32 {
    match tokens.kind(index) {
        Kind::Indent => 1,
        Kind::Dedent => -1,
        _ => tokens.nesting(index),
    }
}

/// The tokens on the way that close what the way has not opened. Going backwards, `direction` is -1 and they open.
fn unmatched(
    tokens: &Tokens,
    way: impl Iterator<Item = usize>,
    direction: i32,
) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    way.filter(move |&index| {
        let next = depth + direction * nesting(tokens, index);
        depth = next.max(0);
        next < 0
    })
}

/// The sensible part of `range`, which may be empty.
pub fn trim(
    file: &File,
    Range { mut start, mut end }: Range<usize>,
    options: &CloneOptions,
) -> Range<usize> {
    let tokens = file.tokens();
    let next_start = |from: usize, end: usize| {
        (from..end)
            .find(|&index| file.counts(index) && starts_statement(tokens, index))
            .unwrap_or(end)
    };
    let last_end = |start: usize, to: usize| {
        (start + 1..=to)
            .rfind(|&end| ends_statement(tokens, end))
            .unwrap_or(start)
    };
    let is_operand = |index| tokens.kind(index) != Kind::Operator && file.counts(index);

    // Part of a statement is kept only if it would be a clone on its own, as part of a long call can be.
    let is_clone = |part: Range<usize>| file.weight(part) >= options.min_tokens();
    let whole = next_start(start, end);
    start = (start..whole)
        .find(|&index| is_operand(index))
        .filter(|&first| is_clone(first..whole))
        .unwrap_or(whole);
    let whole = last_end(start, end);
    let part_end =
        (whole + 1..=end).rfind(|&end| is_operand(end - 1) || tokens.nesting(end - 1) < 0);
    let is_signature = |end| {
        tokens.functions_around(end - 1).any(|function| {
            function.start >= whole && (whole..end).all(|index| tokens.syntax(index) != "{")
        })
    };
    end = part_end
        .filter(|&end| is_clone(whole..end) && !is_signature(end))
        .unwrap_or(whole);

    // So is the end of one function beside another, or its start.
    let (first, last) = (start, end.saturating_sub(1));
    if let Some(tail) = tokens
        .functions_around(first)
        .filter(|function| function.start < start && function.end < end)
        .last()
        && !is_clone(start..tail.end)
        && tokens
            .functions_around(last)
            .all(|function| function.start >= tail.end)
    {
        start = next_start(tail.end, end);
    }
    if let Some(head) = tokens
        .functions_around(last)
        .filter(|function| function.start > start && function.end > end)
        .last()
        && !is_clone(head.start..end)
        && tokens
            .functions_around(head.start - 1)
            .all(|function| function.end <= head.start)
    {
        end = last_end(start, head.start);
    }

    // The last few tokens of one block, and the first few of another, are chance.
    while let Some(closer) = unmatched(tokens, (start..end).take(options.slack()), 1).next() {
        start = next_start(closer + 1, end);
    }
    while let Some(opener) = unmatched(tokens, (start..end).rev().take(options.slack()), -1).next()
    {
        end = last_end(start, opener);
    }
    let mut closers: Vec<usize> = unmatched(tokens, start..end, 1).collect();
    let is_import = |index| tokens.has(index, Flag::InImport) && !file.counts(index);
    while end > start
        && (closers.pop_if(|closer| *closer == end - 1).is_some()
            || tokens.kind(end - 1).is_layout()
            || is_import(end - 1))
    {
        end -= 1;
    }
    start..end
}
