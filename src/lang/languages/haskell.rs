//! Haskell. Indentation is no token: the layout rule needs a parse, which fails on a fragment.

use crate::lang::syntax::{Conventions, Fallback, Idioms, Nodes, Syntax, Tests};

pub const SYNTAX: Syntax = Syntax {
    name: "haskell",
    title: "Haskell",
    extensions: "hs",
    interpreters: "runghc runhaskell",
    grammar: Some(|_| tree_sitter_haskell::LANGUAGE.into()),
    keywords: "_ case class data deriving do else foreign if import in infix infixl infixr instance
        let module newtype of then type where",
    booleans: "True False",
    name_characters: "'",
    nodes: Nodes {
        comments: "comment haddock pragma",
        strings: "string char",
        interpolations: "",
        imports: "import header",
        functions: "function",
        blocks: "declarations class_declarations instance_declarations local_binds do",
    },
    fallback: Fallback {
        line_comments: &["--"],
        not_comments: &["-->"],
        block_comments: &[("{-", "-}")],
        ..Fallback::C_LIKE
    },
    conventions: Conventions {
        tests: Tests {
            files: "*Spec *Test *Tests",
            ..Tests::NONE
        },
        ..Conventions::NONE
    },
    idioms: Idioms {
        outputs: "print putStr putStrLn hPutStrLn",
        ..Idioms::NONE
    },
    ..Syntax::PLAIN
};
