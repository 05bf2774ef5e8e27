//! Lexing a text while it is being typed.
//!
//! Most of that time it has a line such as `x = f(`. The lexer doubts it, and the parser needs long
//! to recover from it. Without that line, the rest lexes as ever.

use super::clean::Clean;
use super::doubt::Doubt;
use super::languages::Language;
use super::tokenizer::lex;
use super::tokens::Tokens;

/// The doubts that a half-typed line raises. The others are about finished code.
const UNFINISHED: [&str; 5] = [
    Doubt::NO_BODY,
    Doubt::OPEN_QUOTE,
    Doubt::OPEN_STATEMENT,
    Doubt::UNBALANCED,
    Doubt::UNEVEN_INDENTATION,
];
const MAX_LINES: usize = 4;

/// The tokens that the text has if a few half-typed lines are blank. All keep their positions.
pub fn lex_finished_lines(language: Language, text: &str) -> Option<Tokens> {
    let mut text = text.to_owned();
    for _ in 0..=MAX_LINES {
        let doubt = match lex(language, &text) {
            Ok(tokens) => return Some(tokens),
            Err(doubt) => Some(doubt).filter(|doubt| UNFINISHED.contains(&doubt.what))?,
        };
        // A doubt counts its bytes in the clean text, which has the same lines.
        let number = Clean::new(&text)
            .text
            .get(..doubt.at)?
            .matches('\n')
            .count();
        let mut lines = text.split('\n');
        let start: usize = lines.by_ref().take(number).map(|it| it.len() + 1).sum();
        let len = lines.next().filter(|line| !line.is_empty())?.len();
        text.replace_range(start..start + len, "");
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_half_typed_line_reads_as_a_blank_one() {
        let python = ("python", "def f(a):\n    b = a\n", "\n    return b\n");
        let java = ("java", "class A { int f(int a) {\n", "\n  return a;\n} }\n");
        for ((language, before, after), line) in [
            (python, "    c = g(é"),
            (python, "    if a:"),
            (python, "    c = 'a"),
            (python, "        c = 1"),
            (java, "  g(a));"),
            (java, "  String s = \"a"),
        ] {
            let language: Language = language.parse().unwrap();
            let found = lex_finished_lines(language, &format!("{before}{line}{after}"));
            let expected = lex(language, &format!("{before}{after}")).unwrap();
            assert!(found == Some(expected), "{line}");
        }
    }

    #[test]
    fn finished_code_that_needs_the_parser_loses_no_line() {
        let jsx = "const a = 1;\nconst b = <b>x</b>;\n";
        assert!(lex_finished_lines("javascript".parse().unwrap(), jsx).is_none());
    }
}
