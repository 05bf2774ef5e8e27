//! Common Lisp and Emacs Lisp.

use super::racket;
use crate::lang::syntax::{Conventions, Syntax};

pub const SYNTAX: Syntax = Syntax {
    name: "lisp",
    title: "Lisp",
    extensions: "lisp lsp el",
    interpreters: "sbcl clisp",
    keywords: "and block case cond declare defclass defconst defconstant defgeneric defmacro
        defmethod defpackage defparameter defstruct defun defvar do dolist dotimes flet function if
        in-package labels lambda let let* loop nil not or progn provide quote require return
        return-from setf setq t unless when while + - * / < > = <= >=",
    ignores_case: true,
    conventions: Conventions {
        imports: &["( in-package", "( require", "( provide"],
        branches: "cond when case dolist dotimes",
        ..Conventions::COMMANDS
    },
    ..racket::SYNTAX
};
