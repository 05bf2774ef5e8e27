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
    // Perl joins strings with a full stop, but such a line holds a variable.
    let is_fact = |line: &str| line.contains(").") && !line.contains('$');
    let is_clause = |line: &&str| {
        line.starts_with(":-")
            || line.ends_with(":-")
            || line.ends_with("-->")
            || line.contains(") :- ")
            || is_fact(line)
    };
    let is_statement = |line: &&str| line.len() > 1 && line.ends_with([';', '{']);
    lines().filter(is_clause).count() > lines().filter(is_statement).count()
}
