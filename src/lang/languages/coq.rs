//! Rocq, which was called Coq. It claims a `.v` file by its contents.

use crate::lang::syntax::{Conventions, Fallback, OwnNames, Quote, Structure, Syntax};

pub const SYNTAX: Syntax = Syntax {
    name: "coq",
    title: "Rocq (Coq)",
    extensions: "coq",
    keywords:
        "Admitted Corollary Defined Definition End Example Export Fixpoint From Import
        Inductive Lemma Module Notation Proof Prop Qed Record Require Section Set Theorem Type
        Variable apply as assert assumption auto destruct else end exact exists forall fun if in
        induction intro intros inversion let match reflexivity rewrite simpl split then unfold with",
    booleans: "true false",
    shares: Some(("v", is_coq)),
    name_characters: "'",
    fallback: Fallback {
        block_comments: &[("(*", "*)")],
        quotes: &[Quote::Raw("\"", "\"")],
        comments_nest: true,
        ..Fallback::NONE
    },
    structure: Structure {
        statement_after: ". ;",
        own_names: OwnNames::All,
        ..Structure::LINES
    },
    conventions: Conventions {
        imports: &["Require", "From", "Import"],
        ..Conventions::COMMANDS
    },
    ..Syntax::SKETCHED
};

/// Verilog's keywords are in lower case.
fn is_coq(text: &str) -> bool {
    const STARTS: &[&str] = &[
        "Require ",
        "From ",
        "Lemma ",
        "Theorem ",
        "Definition ",
        "Inductive ",
        "Fixpoint ",
    ];
    let is_own = |line: &str| {
        STARTS
            .iter()
            .any(|start| line.trim_start().starts_with(start))
    };
    !text.contains("endmodule") && text.lines().any(is_own)
}
