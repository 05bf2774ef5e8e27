//! Clojure and ClojureScript.

use crate::lang::syntax::{Conventions, Fallback, Quote, Structure, Syntax, Tests};

pub const SYNTAX: Syntax = Syntax {
    name: "clojure",
    title: "Clojure",
    extensions: "clj cljs cljc",
    interpreters: "bb",
    keywords: "and case catch cond def defmacro defmethod defmulti defn defn- defprotocol defrecord
        do doseq finally fn for if if-let let loop nil not ns or recur require throw try when
        when-let when-not -> ->> + - * / < > = <= >=",
    booleans: "true false",
    name_characters: "-+*/<>=!?:&%$^~",
    fallback: Fallback {
        line_comments: &[";"],
        quotes: &[Quote::Multiline("\"")],
        backslash_escapes: true,
        ..Fallback::NONE
    },
    structure: Structure::LISTS,
    conventions: Conventions {
        imports: &["( ns", "( :require", "( :import", "( require"],
        tests: Tests {
            files: "*_test",
            ..Tests::NONE
        },
        branches: "cond when case doseq if-let when-let when-not",
        ..Conventions::COMMANDS
    },
    ..Syntax::SKETCHED
};
