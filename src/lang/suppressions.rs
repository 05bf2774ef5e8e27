//! The markers with which other tools are told not to report duplicates in one piece of code.
//!
//! A marker has no counterpart that ends it, so the code shows how far it reaches:
//!
//! ```text
//! //nolint:dupl
//! func a() {          a statement starts on the marked line, and is ignored to its end
//! }
//! case 1: //nolint    no statement does, so the line goes with those that are indented under it
//!     b()
//! ```
//!
//! Positions are indexes of lexemes. A marker in code that is already ignored is passed over, which
//! keeps the search linear.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::scan::{Lexeme, Scanned, holds};
use super::syntax::Syntax;

struct Marker {
    /// The name of the only language in which it counts.
    language: Option<&'static str>,
    /// A word that every match holds. Hardly any file has it, and the others are spared the search.
    hint: &'static str,
    /// Matches a comment. It is strict about what stands around the marker, to leave out prose.
    pattern: LazyLock<Regex>,
    reach: Reach,
}

/// What a marker on a line of its own applies to. After code, it applies to that line's statement.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    /// The next statement, unless a blank line comes first. Above `package`, the file.
    Adjacent,
    /// The next statement. At the top and set apart from the code, the file.
    NextOrFile,
    Next,
    /// The rest of the indented block, up to a marker that resumes.
    Block,
    Resume,
}

static MARKERS: [Marker; 5] = [
    Marker {
        language: Some("go"),
        hint: "nolint",
        pattern: LazyLock::new(|| compile(NOLINT)),
        reach: Reach::Adjacent,
    },
    Marker {
        language: None,
        hint: "noinspection",
        pattern: LazyLock::new(|| compile(NOINSPECTION)),
        reach: Reach::NextOrFile,
    },
    Marker {
        language: Some("python"),
        hint: "pylint",
        pattern: LazyLock::new(|| pylint("disable")),
        reach: Reach::Block,
    },
    Marker {
        language: Some("python"),
        hint: "pylint",
        pattern: LazyLock::new(|| pylint("disable-next")),
        reach: Reach::Next,
    },
    Marker {
        language: Some("python"),
        hint: "pylint",
        pattern: LazyLock::new(|| pylint("enable")),
        reach: Reach::Resume,
    },
];

/// For golangci-lint. With a space before it, the word may open a sentence, so none may follow.
const NOLINT: &str = r"(?x)
      ^//nolint (:\s* ([\w-]+\s*,\s*)* (?i:dupl|all) (,|\s|//|$) | \s | $)
    | ^//\ +nolint (:\s* ([\w-]+\s*,\s*)* (?i:dupl|all) (\s*,\s*[\w-]+)*)? \s* (//|\s[-(]|$)";

/// For JetBrains' editors, also as a tag in a documentation comment.
const NOINSPECTION: &str = r"(?mx)
    (^[\s/*\#-]*@? | \s@) noinspection \s+ ([\w-]+[\s,]+)* (DuplicatedCode|Duplicates)
    (\s*,\s*[\w-]+)* \s* (\*/|//|\#|\s[-(]|$)";

/// The annotations that take the names of inspections, and the names that mean duplicates.
const ANNOTATIONS: &[&str] = &["SuppressWarnings", "Suppress"];
const INSPECTIONS: &[&str] = &["\"DuplicatedCode\"", "\"Duplicates\""];

/// The marker may follow another in one comment, as in `# noqa # pylint: disable=R0801`.
fn pylint(verb: &str) -> Regex {
    let names = r"([\w-]+\s*,\s*)* (?i:duplicate-code|R0801|similarities)";
    compile(&format!(
        r"(?x) ^\#+\s*pylint\s*:\s* ([^\#]*;\s*)? {verb}\s*=\s* {names} ([\s,;\#]|$)
        | [\s;]\#\s*pylint\s*:\s* {verb}\s*=\s* {names} (\s*,\s*[\w-]+)* \s* (\#|$)"
    ))
}

fn compile(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the patterns are constant, and tested")
}

pub struct Suppressions<'a> {
    pub syntax: &'static Syntax,
    pub text: &'a str,
    pub scanned: &'a Scanned,
    /// In bytes, by start.
    pub statements: &'a [Range<usize>],
}

/// A comment that is a marker.
struct Found {
    /// Its index among the comments.
    comment: usize,
    /// The lexeme after it.
    next: usize,
    reach: Reach,
}

impl Suppressions<'_> {
    /// The bytes to ignore, in no order.
    pub fn ignored_ranges(&self) -> Vec<Range<usize>> {
        let lexemes = self.lexemes();
        let mut ranges = self.commented();
        ranges.extend(self.annotated());
        ranges.retain(|range| !range.is_empty());
        for range in &mut ranges {
            *range = lexemes[range.start].bytes.start..lexemes[range.end - 1].bytes.end;
        }
        ranges
    }

    fn commented(&self) -> Vec<Range<usize>> {
        let (resumes, markers): (Vec<_>, Vec<_>) = self
            .find_markers()
            .into_iter()
            .partition(|found| found.reach == Reach::Resume);
        let mut ranges = Vec::new();
        let mut done = 0;
        for found in markers {
            let follows_code = self.follows_code(&found);
            if found.next < done + usize::from(follows_code) {
                continue;
            }
            let range = if follows_code {
                let first = self.line_start(found.next - 1);
                first..self.statement_end(first)
            } else if found.next == self.lexemes().len() {
                break;
            } else if found.reach == Reach::Block {
                let passed = resumes.partition_point(|resume| resume.comment < found.comment);
                self.rest_of_block(&found, resumes.get(passed))
            } else {
                self.code_below(&found)
            };
            done = done.max(range.end);
            ranges.push(range);
        }
        ranges
    }

    /// In the order of the text.
    fn find_markers(&self) -> Vec<Found> {
        let mut found = Vec::new();
        for marker in &MARKERS {
            let is_foreign = marker.language.is_some_and(|name| name != self.syntax.name);
            if is_foreign || !holds(self.text, marker.hint) {
                continue;
            }
            for (comment, bytes) in self.scanned.comments.iter().enumerate() {
                let text = &self.text[bytes.clone()];
                if text.contains(marker.hint) && marker.pattern.is_match(text) {
                    found.push(Found {
                        comment,
                        next: self.first_from(bytes.start),
                        reach: marker.reach,
                    });
                }
            }
        }
        found.sort_by_key(|found| found.comment);
        found
    }

    fn follows_code(&self, found: &Found) -> bool {
        let start = self.scanned.comments[found.comment].start;
        let previous = self.lexemes()[..found.next].last();
        previous.is_some_and(|last| self.text[last.bytes.end..start].rfind('\n').is_none())
    }

    fn code_below(&self, found: &Found) -> Range<usize> {
        let comment = &self.scanned.comments[found.comment];
        let gap = &self.text[comment.end..self.lexemes()[found.next].bytes.start];
        // The first piece is the rest of the comment's line.
        let mut lines = gap.split_inclusive('\n').skip(1);
        let is_apart = lines.any(|line| line.ends_with('\n') && line.trim().is_empty());
        let is_for_file = match found.reach {
            Reach::Adjacent => self.spelling(0) == "package",
            Reach::NextOrFile => is_apart,
            _ => false,
        };
        if found.next == 0 && is_for_file {
            0..self.lexemes().len()
        } else if found.reach == Reach::Adjacent && is_apart {
            found.next..found.next
        } else {
            found.next..self.statement_end(found.next)
        }
    }

    fn rest_of_block(&self, found: &Found, resume: Option<&Found>) -> Range<usize> {
        let own = self.column(self.scanned.comments[found.comment].start);
        let width = own.max(self.column(self.lexemes()[found.next].bytes.start));
        let limit = resume.map_or(self.lexemes().len(), |resume| resume.next);
        found.next..self.first_left_of(width, found.next..limit)
    }

    /// What `@SuppressWarnings("DuplicatedCode")` and its like stand on.
    fn annotated(&self) -> Vec<Range<usize>> {
        let mut ranges = Vec::new();
        if !INSPECTIONS.iter().any(|name| holds(self.text, name)) {
            return ranges;
        }
        let mut done = 0;
        for sign in 0..self.lexemes().len() {
            if sign < done || self.spelling(sign) != "@" || !self.suppresses(sign) {
                continue;
            }
            if self.spelling(sign + 1) == "file" {
                ranges.push(0..self.lexemes().len());
                break;
            }
            // On a parameter it says nothing of the function.
            if sign > 0 && matches!(self.spelling(sign - 1), "(" | ",") {
                continue;
            }
            // A grammar may take the annotations for a statement of their own.
            let mut declaration = sign;
            while self.spelling(declaration) == "@" {
                declaration = self.annotation_end(declaration);
            }
            let around = self.statement_around(sign).unwrap_or(sign..sign);
            done = around.end.max(self.statement_end(declaration));
            ranges.push(around.start..done);
        }
        ranges
    }

    fn suppresses(&self, sign: usize) -> bool {
        let open = self.annotation_name_end(sign);
        if !ANNOTATIONS.contains(&self.spelling(open - 1)) {
            return false;
        }
        (open..self.annotation_end(sign)).any(|index| INSPECTIONS.contains(&self.spelling(index)))
    }

    /// The end of `@a`, `@a.b` or `@file:a`.
    fn annotation_name_end(&self, sign: usize) -> usize {
        let mut end = sign + 2;
        while matches!(self.spelling(end), "." | ":") {
            end += 2;
        }
        end
    }

    /// The end of the name and its arguments, or else the start of an annotation among those.
    fn annotation_end(&self, sign: usize) -> usize {
        let open = self.annotation_name_end(sign);
        if self.spelling(open) != "(" {
            return open;
        }
        let mut end = open;
        while !matches!(self.spelling(end), ")" | "@" | "") {
            end += 1;
        }
        end + usize::from(self.spelling(end) == ")")
    }

    /// The last statement to start at or before a lexeme, if it holds that lexeme.
    fn statement_around(&self, index: usize) -> Option<Range<usize>> {
        let at = self.lexemes()[index].bytes.start;
        let begun = self.statements.partition_point(|bytes| bytes.start <= at);
        let bytes = self.statements[..begun]
            .last()
            .filter(|bytes| at < bytes.end)?;
        Some(self.first_from(bytes.start)..self.first_from(bytes.end))
    }

    /// The end of the statements that start on the rest of a line, and of the lines under it.
    fn statement_end(&self, first: usize) -> usize {
        let lexemes = self.lexemes();
        let Some((lexeme, later)) = lexemes.get(first..).and_then(<[_]>::split_first) else {
            return lexemes.len();
        };
        let last = first + later.iter().take_while(|next| !next.starts_line).count();
        let width = self.column(lexemes[self.line_start(first)].bytes.start);
        let mut end = self.first_left_of(width + 1, last + 1..lexemes.len());
        let passed = self
            .statements
            .partition_point(|bytes| bytes.start < lexeme.bytes.start);
        for statement in &self.statements[passed..] {
            if statement.start > lexemes[last].bytes.start {
                break;
            }
            end = end.max(self.first_from(statement.end));
        }
        end
    }

    /// The first lexeme of `range` to start a line that is indented less than `width`, or its end.
    fn first_left_of(&self, width: usize, mut range: Range<usize>) -> usize {
        let end = range.end;
        let is_left =
            |lexeme: &Lexeme| lexeme.starts_line && self.column(lexeme.bytes.start) < width;
        range
            .find(|&index| is_left(&self.lexemes()[index]))
            .unwrap_or(end)
    }

    fn line_start(&self, index: usize) -> usize {
        let so_far = &self.lexemes()[..=index];
        so_far
            .iter()
            .rposition(|lexeme| lexeme.starts_line)
            .unwrap_or(0)
    }

    /// The indentation of the line that holds a byte.
    fn column(&self, at: usize) -> usize {
        let start = self.text[..at].rfind('\n').map_or(0, |newline| newline + 1);
        let line = &self.text[start..at];
        line.len() - line.trim_start().len()
    }

    /// The first lexeme that starts at or after a byte.
    fn first_from(&self, at: usize) -> usize {
        self.lexemes()
            .partition_point(|lexeme| lexeme.bytes.start < at)
    }

    /// Empty past the end.
    fn spelling(&self, index: usize) -> &str {
        self.lexemes()
            .get(index)
            .map_or("", |lexeme| &self.text[lexeme.bytes.clone()])
    }

    fn lexemes(&self) -> &[Lexeme] {
        &self.scanned.lexemes
    }
}

#[cfg(test)]
mod tests {
    use crate::lang::tests::assert_ignores_capitals;

    #[test]
    fn nolint_ignores_a_declaration() {
        let markers = [
            "//nolint:dupl",
            "//nolint",
            "//nolint // why",
            "//nolint:all",
            "// nolint: funlen, dupl, lll",
            "//nolint:dupl,funlen // why",
        ];
        for marker in markers {
            for text in [
                format!("package p\n{marker}\nfunc A() {{\nB()\n}}\nfunc c() {{}}"),
                format!("package p\n{marker}\n// Does it.\nfunc A() {{\n\tB()\n}}\nvar c d"),
                format!("package p\nfunc A() {{ {marker}\n\tB()\n}}\nfunc c() {{}}"),
                format!("func a() {{\n\t{marker}\n\tif B {{\n\t\tC()\n\t}}\n\td()\n}}"),
                format!("func a() {{\nswitch b {{\ncase C: {marker}\n\tD()\ncase e:\n}}\n}}"),
                format!("{marker}\npackage P\n\nfunc A() {{}}\n\nfunc B() {{}}"),
            ] {
                assert_ignores_capitals("go", &text);
            }
        }
    }

    #[test]
    fn pylint_ignores_a_block_or_statement() {
        for text in [
            "a\n# pylint: disable=duplicate-code\nB\ndef C():\n    D",
            "def a():\n    # pylint: disable=x, R0801\n    B\n    C\nd",
            "def A():  # noqa # pylint:disable=R0801,x\n    B\nc",
            "# pylint: disable-next=duplicate-code\n@A\ndef B():\n    C\nd",
            "# pylint: disable=duplicate-code\nA\n# pylint: enable=duplicate-code\nb",
        ] {
            assert_ignores_capitals("python", text);
        }
    }

    #[test]
    fn jetbrains_markers_ignore_a_declaration_or_file() {
        for (language, text) in [
            (
                "java",
                "class a { void b() {\n//noinspection X,Duplicates\nif (C) {\nD();\n}\ne(); }}",
            ),
            (
                "java",
                "class a {\n@B\n@SuppressWarnings({\"x\", \"Duplicates\"})\nC D()\n\
                {\nE();\n}\nf g;}",
            ),
            (
                "kotlin",
                "@Suppress(\"DuplicatedCode\")\n@A\nfun B() {\n  C()\n}\nfun d() {}",
            ),
            (
                "python",
                "# noinspection DuplicatedCode\ndef A():\n    B\nc",
            ),
            (
                "php",
                "<?php\na();\n/** @noinspection DuplicatedCode */\nfunction B() {\n}\nc();",
            ),
            ("javascript", "// noinspection DuplicatedCode\n\nA();\nB();"),
        ] {
            assert_ignores_capitals(language, text);
        }
        let file = crate::lang::tests::file("kotlin", "@file:Suppress(\"Duplicates\")\nval a = b");
        assert!(file.has(file.len() - 1, crate::lang::Flag::Ignored));
    }

    #[test]
    fn other_markers_and_prose_ignore_nothing() {
        for (language, comment) in [
            ("go", "//nolint:errcheck // unlike dupl"),
            ("go", "//nolint:dupword,duplicates"),
            ("go", "//nolint:dupl\n"),
            ("go", "// Write //nolint:dupl above it."),
            ("go", "// nolint comments are read here"),
            ("go", "// nolint:dupl is not needed"),
            ("cpp", "//nolint"),
            ("python", "# pylint: disable=invalid-name"),
            ("python", "# pylint: disable=x; enable=duplicate-code"),
            (
                "python",
                "# Add # pylint: disable=duplicate-code to hide it.",
            ),
            ("java", "// Use noinspection DuplicatedCode here"),
            ("java", "// @SuppressWarnings(\"Duplicates\")"),
            ("java", "//noinspection unchecked"),
        ] {
            assert_ignores_capitals(language, &format!("a()\n{comment}\nb()\n"));
        }
    }
}
