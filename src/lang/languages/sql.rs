//! SQL, in its common dialects. Tables and columns are given, so only aliases and what a file
//! creates count as its own names.

use crate::lang::syntax::{Conventions, Fallback, OwnNames, Quote, QuotedName, Structure, Syntax};

pub const SYNTAX: Syntax = Syntax {
    name: "sql",
    title: "SQL",
    extensions: "sql ddl pgsql plsql",
    keywords: "add all alter and as asc avg begin between by cascade case cast check coalesce
        column commit constraint count create cross declare default delete desc distinct drop else
        elsif end except exists foreign from full function grant group having if in index inner
        insert intersect interval into is join key left like limit loop max min natural not null
        offset on or order outer over partition primary procedure recursive references replace
        return returning returns right rollback select set sum table then trigger union unique
        update using values view when where while with",
    booleans: "true false",
    ignores_case: true,
    quoted_name: Some(QuotedName::Between("\"")),
    fallback: Fallback {
        line_comments: &["--", "# "],
        block_comments: &[("/*", "*/")],
        quotes: &[Quote::Doubled("'")],
        ..Fallback::NONE
    },
    structure: Structure {
        statement_after: "; begin loop",
        continuations: "end",
        own_names: OwnNames::After(
            "NAME ) @ as with table view function procedure trigger index declare",
        ),
        ..Structure::BRACES
    },
    conventions: Conventions {
        branches: "where having join",
        ..Conventions::COMMANDS
    },
    ..Syntax::SKETCHED
};
