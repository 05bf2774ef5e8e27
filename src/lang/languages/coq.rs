//! Rocq, which was called Coq. It claims a `.v` file by its contents.

use crate::lang::syntax::{Conventions, Fallback, OwnNames, Quote, Structure, Syntax, lists};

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
    const COMMANDS: &str =
        "Axiom Declare Definition Fixpoint From Inductive Lemma Ltac Ltac2 Module
        Notation Require Reserved Section Theorem";
    let is_own = |line: &str| {
        let first = line.trim_start().split_once(' ');
        first.is_some_and(|(word, _)| lists(COMMANDS, word))
    };
    !text.contains("endmodule") && text.lines().any(is_own)
}
