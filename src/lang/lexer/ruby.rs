//! Ruby's strings, regular expressions, word lists, characters and heredocs.
//!
//! Several of them start like an operator: `/`, `%`, `<<` and `?`. After a value they are
//! operators, and where a value is due they start one. After a name, which may be a method that
//! takes an argument, the spaces decide: `a /b/` is a call, and `a / b` is a division.

use super::{Lexer, closer_of, is_word_byte};
use crate::lang::doubt::Sure;
use crate::lang::syntax::lists;
use crate::lang::tokens::Kind;

pub const STARTS: &str = "\"'`/%<?:=_\n";

const BEFORE_VALUE: &str =
    "if elsif unless while until when case and or not then else do in return begin rescue";

pub struct Heredoc<'a> {
    label: &'a [u8],
    may_be_indented: bool,
    interpolates: bool,
}

/// What can come next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Due {
    Value,
    Operator,
    /// An operator, or the first argument of a call without parentheses.
    Either,
    /// The name of a method, which may be an operator, as in `def /(other)`.
    MethodName,
}

#[derive(Clone, Copy)]
struct Delimiters {
    open: u8,
    close: u8,
    interpolates: bool,
    has_flags: bool,
}

impl Delimiters {
    fn new(open: u8, interpolates: bool) -> Self {
        Self {
            open,
            close: closer_of(open),
            interpolates,
            has_flags: false,
        }
    }

    fn of_regex(open: u8) -> Self {
        Self {
            has_flags: true,
            ..Self::new(open, true)
        }
    }
}

pub fn literal(lexer: &mut Lexer) -> Sure<bool> {
    let at = lexer.at;
    let starts_line = lexer.is_at_margin();
    match *lexer.rest() {
        [b'\n', ..] if lexer.heredocs.is_empty() => return Ok(false),
        [b'\n', ..] => heredoc_bodies(lexer)?,
        [quote @ (b'"' | b'\''), ..] => {
            string(lexer, at + 1, Delimiters::new(quote, quote == b'"'))?
        }
        [b':', quote @ (b'"' | b'\''), ..] if !ends_key(lexer) => {
            string(lexer, at + 2, Delimiters::new(quote, quote == b'"'))?;
        }
        [b'=', ..] if starts_line && lexer.rest().starts_with(b"=begin") => {
            let end = lexer.end_of(b"=end", at)?;
            lexer.push_comment(lexer.line_end(end));
        }
        [b'_', ..] if starts_line && lexer.rest().starts_with(b"__END__") => {
            lexer.push(Kind::Name, at + "__END__".len());
            lexer.push_comment(lexer.text().len());
        }
        [b'`' | b'/' | b'%' | b'<' | b'?', ..] => return value_or_operator(lexer),
        _ => return Ok(false),
    }
    Ok(true)
}

/// Whether a colon here belongs to the word before it, as in `key:"a"`.
fn ends_key(lexer: &Lexer) -> bool {
    lexer.at > 0
        && (is_word_byte(lexer.byte(lexer.at - 1))
            || matches!(lexer.byte(lexer.at - 1), b'"' | b'\''))
}

fn value_or_operator(lexer: &mut Lexer) -> Sure<bool> {
    let at = lexer.at;
    let due = due(lexer);
    if matches!(due, Due::Operator | Due::MethodName) {
        return Ok(false);
    }
    let follows_space = at > 0 && lexer.byte(at - 1).is_ascii_whitespace();
    match *lexer.rest() {
        [b'`', ..] => string(lexer, at + 1, Delimiters::new(b'`', true))?,
        [b'/', b' ' | b'\t' | b'\n' | b'=', ..] if due == Due::Either => return Ok(false),
        [b'/' | b'?', ..] if due == Due::Either && !follows_space => return Ok(false),
        [b'/', ..] => string(lexer, at + 1, Delimiters::of_regex(b'/'))?,
        [b'%', ..] => return percent_literal(lexer, due),
        [b'<', b'<', ..] => return heredoc_start(lexer, true),
        [b'?', next, ..] if !next.is_ascii_whitespace() => character(lexer, due)?,
        _ => return Ok(false),
    }
    Ok(true)
}

fn due(lexer: &Lexer) -> Due {
    let Some(previous) = lexer.back(1) else {
        return Due::Value;
    };
    let spelling = lexer.spelling_back(1);
    let before = lexer.spelling_back(2);
    let touches = previous.bytes.end == lexer.at;
    let is_attached = lexer.last_is_attached();
    let follows_word = is_attached && is_word_byte(lexer.byte(previous.bytes.start - 1));
    match (previous.kind, spelling) {
        (Kind::Operator, ".") | (Kind::Name, "def" | "alias" | "undef")
            if before != "." && before != ":" =>
        {
            Due::MethodName
        }
        _ if lexer.starts_line => Due::Value,
        _ if before == "alias" => Due::MethodName,
        // A symbol like `:/`, or a variable like `$/`.
        (Kind::Operator, ":") if touches && !follows_word => Due::MethodName,
        (Kind::Name, "$") if touches => Due::MethodName,
        (Kind::Name, _) if before == "." => Due::Either,
        (Kind::Name, _) if before == ":" && is_attached => Due::Operator,
        (Kind::Name, "end" | "true" | "false" | "nil") => Due::Operator,
        (Kind::Name, _) if lists(BEFORE_VALUE, spelling) => Due::Value,
        (Kind::Name, _) => Due::Either,
        (Kind::String, _) if spelling.ends_with("#{") => Due::Value,
        (Kind::String | Kind::Number, _) | (_, ")" | "]" | "}") => Due::Operator,
        // The end of a method's name, as in `empty?`.
        (_, "?" | "!") if is_attached && lexer.kind_back(2) == Some(Kind::Name) => Due::Either,
        _ if before == "$" && is_attached => Due::Either,
        _ => Due::Value,
    }
}

/// For `%w[a b]`, `%r{a}` or `%(a)`.
fn percent_literal(lexer: &mut Lexer, due: Due) -> Sure<bool> {
    let kind = lexer.byte(lexer.at + 1);
    let open_at = lexer.at + 1 + usize::from(b"qQwWiIrsx".contains(&kind));
    let open = lexer.byte(open_at);
    if open.is_ascii_whitespace() && due == Due::Value {
        return Err(lexer.doubt("an ambiguous percent sign"));
    }
    if !open.is_ascii_punctuation() || open == b'=' {
        return Ok(false);
    }
    let delimiters = match kind {
        b'r' => Delimiters::of_regex(open),
        _ => Delimiters::new(open, !b"qwis".contains(&kind)),
    };
    string(lexer, open_at + 1, delimiters)?;
    Ok(true)
}

/// For `?a` or `?\n`.
fn character(lexer: &mut Lexer, due: Due) -> Sure<()> {
    let len = if lexer.byte(lexer.at + 1) == b'\\' {
        3
    } else {
        2
    };
    let next = lexer.byte(lexer.at + len);
    if is_word_byte(next)
        || matches!(next, b'-' | b'{')
        || due == Due::Either && !matches!(next, b'\n' | b')' | b',')
    {
        return Err(lexer.doubt("an ambiguous question mark"));
    }
    lexer.push_piece(lexer.at + len);
    Ok(())
}

/// `at` is the first byte after the opening delimiter.
fn string(lexer: &mut Lexer, mut at: usize, delimiters: Delimiters) -> Sure<()> {
    let string = lexer.open_string();
    let mut depth = 1;
    while depth > 0 {
        let byte = lexer.string_byte(at)?;
        if byte == delimiters.close {
            depth -= 1;
        } else if byte == delimiters.open {
            depth += 1;
        } else if byte == b'\n' && !lexer.heredocs.is_empty() {
            return Err(lexer.doubt("a string around a heredoc"));
        } else if byte == b'\\' {
            at += 1;
        } else if byte == b'#' && delimiters.interpolates {
            at = interpolation(lexer, at)?;
            continue;
        }
        at += 1;
    }
    while delimiters.has_flags && lexer.byte(at).is_ascii_lowercase() {
        at += 1;
    }
    lexer.close_string(string, at);
    Ok(())
}

/// Passes `#{a}`, `#@a`, `#$a` or a plain `#`.
fn interpolation(lexer: &mut Lexer, at: usize) -> Sure<usize> {
    match (lexer.byte(at + 1), lexer.byte(at + 2)) {
        (b'{', _) => {
            lexer.interpolation(at + 2, b"}")?;
            Ok(lexer.at + 1)
        }
        (b'@' | b'$', first)
            if is_word_byte(first)
                && (first.is_ascii_alphabetic() || lexer.byte(at + 1) == b'$') =>
        {
            // The sign of a variable is part of its name.
            lexer.push_piece(at + 1);
            let end = if first.is_ascii_digit() {
                at + 3
            } else {
                lexer.word_end(at + 2)
            };
            if matches!(lexer.byte(end), b'@' | b'$') || is_word_byte(lexer.byte(end)) {
                return Err(lexer.doubt("a short interpolation"));
            }
            lexer.push(Kind::Name, end);
            Ok(end)
        }
        (b'@' | b'$', _) => Err(lexer.doubt("a short interpolation")),
        _ => Ok(at + 1),
    }
}

/// For `<<~END`. The body comes once the line has ended.
pub fn heredoc_start(lexer: &mut Lexer, may_interpolate: bool) -> Sure<bool> {
    let may_be_indented = matches!(lexer.byte(lexer.at + 2), b'-' | b'~');
    let start = lexer.at + 2 + usize::from(may_be_indented);
    let quote = lexer.byte(start);
    let (label, end) = if matches!(quote, b'"' | b'\'' | b'`') {
        let end = lexer.end_of(&[quote], start + 1)?;
        (start + 1..end - 1, end)
    } else {
        let end = lexer.word_end(start);
        (start..end, end)
    };
    if label.is_empty() || lexer.spelling_back(1) == "class" {
        return Ok(false);
    }
    if lexer.depth > 0 {
        return Err(lexer.doubt("a heredoc in a string"));
    }
    lexer.heredocs.push(Heredoc {
        label: &lexer.text().as_bytes()[label],
        may_be_indented,
        interpolates: may_interpolate && quote != b'\'',
    });
    lexer.push_piece(end);
    Ok(true)
}

/// Each runs from the line end before it to the end of its label.
pub fn heredoc_bodies(lexer: &mut Lexer) -> Sure<()> {
    for heredoc in std::mem::take(&mut lexer.heredocs) {
        let string = lexer.open_string();
        let first = string.first;
        let mut at = lexer.at;
        let end = loop {
            if lexer.scanner.is_fragment && at >= lexer.text().len() {
                break at;
            }
            at = match lexer.string_byte(at)? {
                b'\n' => match end_of_label(lexer, at + 1, &heredoc) {
                    Some(end) => break end,
                    None => at + 1,
                },
                b'\\' if heredoc.interpolates && lexer.byte(at + 1) != b'\n' => at + 2,
                b'#' if heredoc.interpolates => interpolation(lexer, at)?,
                _ => at + 1,
            };
        };
        lexer.close_string(string, end);
        lexer.lexed.interludes.push(first..lexer.lexemes().len());
    }
    Ok(())
}

/// If the line that starts at `start` ends the heredoc.
fn end_of_label(lexer: &Lexer, start: usize, heredoc: &Heredoc) -> Option<usize> {
    let end = lexer.line_end(start);
    let line = &lexer.text().as_bytes()[start..end];
    let line = if heredoc.may_be_indented {
        line.trim_ascii_start()
    } else {
        line
    };
    let after = line.strip_prefix(heredoc.label)?;
    after.trim_ascii().is_empty().then_some(end - after.len())
}
