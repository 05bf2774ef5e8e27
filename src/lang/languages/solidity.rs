//! Solidity.

use crate::lang::syntax::{Conventions, Fallback, Functions, Quote, Structure, Syntax, Tests};

pub const SYNTAX: Syntax = Syntax {
    name: "solidity",
    title: "Solidity",
    extensions: "sol",
    keywords: "abstract address assembly bool break bytes calldata catch constant constructor
        continue contract delete do else emit enum event external for function if immutable import
        interface internal is library mapping memory modifier new override payable pragma private
        public pure require return returns revert storage string struct try uint uint256 unchecked
        using view virtual while",
    booleans: "true false",
    name_characters: "$",
    fallback: Fallback {
        quotes: &[Quote::Line("\""), Quote::Line("'")],
        quote_prefixes: "hex",
        ..Fallback::C_LIKE
    },
    structure: Structure {
        functions: Functions::Word("function constructor modifier"),
        ..Structure::BRACES
    },
    conventions: Conventions {
        imports: &["import", "pragma", "using"],
        tests: Tests {
            files: "*.t",
            ..Tests::NONE
        },
        ..Conventions::NONE
    },
    ..Syntax::SKETCHED
};
