//! Prolog. It claims a `.pl` file that has clauses.

use crate::lang::syntax::{Conventions, Fallback, Quote, Structure, Syntax};

pub const SYNTAX: Syntax = Syntax {
    name: "prolog",
    title: "Prolog",
    extensions: "prolog pro plt",
    interpreters: "swipl",
    keywords: "is mod",
    booleans: "true false fail",
    shares: Some(("pl", is_prolog)),
    // Qt, ProGuard and gnuplot use its extensions too.
    is_foreign: |text| !is_prolog(text),
    fallback: Fallback {
        line_comments: &["%"],
        block_comments: &[("/*", "*/")],
        quotes: &[Quote::Line("'"), Quote::Line("\"")],
        ticks_follow_values: true,
        ..Fallback::NONE
    },
    structure: Structure {
        statement_after: ". , ;",
        ..Structure::LINES
    },
    conventions: Conventions {
        imports: &[": - use_module (", ": - module ("],
        ..Conventions::COMMANDS
    },
    ..Syntax::SKETCHED
};

/// More lines look like Prolog's clauses than like Perl's statements.
fn is_prolog(text: &str) -> bool {
    let lines = || {
        text.lines()
            .map(str::trim)
            .filter(|line| !line.starts_with('#'))
    };
    let is_clause =
        |line: &&str| line.contains(":-") || line.contains(").") || line.ends_with("-->");
    let is_statement = |line: &&str| line.ends_with([';', '{']) || line.contains('$');
    lines().filter(is_clause).count() > lines().filter(is_statement).count()
}
