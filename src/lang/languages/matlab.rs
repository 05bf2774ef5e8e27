//! MATLAB and Octave.

use crate::lang::syntax::{Conventions, Fallback, Functions, Optional, Quote, Structure, Syntax};

pub const SYNTAX: Syntax = Syntax {
    name: "matlab",
    title: "MATLAB",
    extensions: "m",
    interpreters: "octave",
    keywords: "break case catch classdef continue do else elseif end end_try_catch
        end_unwind_protect endfor endfunction endif endswitch endwhile for function global if
        otherwise parfor persistent return switch try until unwind_protect unwind_protect_cleanup
        while",
    booleans: "true false",
    has_bare_points: true,
    fallback: Fallback {
        line_comments: &["%", "#", "..."],
        block_comments: &[("%{\n", "%}"), ("#{\n", "#}")],
        quotes: &[Quote::Doubled("'"), Quote::Line("\"")],
        ticks_follow_values: true,
        ..Fallback::NONE
    },
    structure: Structure {
        continuations: "end endfor endfunction endif endswitch endwhile end_try_catch",
        functions: Functions::WordUpToNext("function"),
        ..Structure::LINES
    },
    conventions: Conventions {
        optional: Optional::COMMAS_AND_SEMICOLONS,
        imports: &["import"],
        has_scripts: true,
        ..Conventions::NONE
    },
    ..Syntax::SKETCHED
};
