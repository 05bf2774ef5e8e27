//! VHDL.

use crate::lang::syntax::{Conventions, Fallback, Quote, Structure, Syntax, Tests};

pub const SYNTAX: Syntax = Syntax {
    name: "vhdl",
    title: "VHDL",
    extensions: "vhd vhdl",
    keywords: "abs after alias all and architecture array assert attribute begin buffer case
        component constant downto else elsif end entity exit for function generate generic if in
        inout is library loop map mod nand next nor not null of or others out package port
        procedure process range record rem report return select signal subtype then to type until
        use variable wait when while with xnor xor",
    booleans: "true false",
    ignores_case: true,
    fallback: Fallback {
        line_comments: &["--"],
        block_comments: &[("/*", "*/")],
        quotes: &[Quote::Doubled("\""), Quote::PlainCharacter],
        quote_prefixes: "b o x",
        ticks_follow_values: true,
        ..Fallback::NONE
    },
    structure: Structure {
        statement_after: "; begin then loop generate is",
        continuations: "begin end else",
        ..Structure::BRACES
    },
    conventions: Conventions {
        imports: &["library", "use"],
        tests: Tests {
            files: "*_tb tb_*",
            ..Tests::NONE
        },
        ..Conventions::COMMANDS
    },
    ..Syntax::SKETCHED
};
