//! Verilog and SystemVerilog.

use crate::lang::syntax::{Conventions, Fallback, Lexing, Quote, Structure, Syntax, Tests};

pub const SYNTAX: Syntax = Syntax {
    name: "verilog",
    title: "Verilog",
    extensions: "v vh sv svh",
    keywords: "always always_comb always_ff always_latch and assert assign automatic begin bit case
        casex casez class default else end endcase endclass endfunction endgenerate endinterface
        endmodule endpackage endtask enum for foreach forever function generate genvar if import
        initial inout input int integer interface localparam logic module nand negedge nor not or
        output package packed parameter posedge reg repeat return signed struct task typedef
        unsigned void while wire xor",
    name_characters: "$",
    digit_separator: Some(b'\''),
    fallback: Fallback {
        quotes: &[Quote::Line("\"")],
        ..Fallback::C_LIKE
    },
    lexing: Some(Lexing::Verilog),
    structure: Structure {
        statement_after: "; begin end endcase endmodule endfunction endtask endgenerate",
        continuations: "else begin end endcase endmodule endfunction endtask endgenerate",
        directives: "`",
        ..Structure::BRACES
    },
    conventions: Conventions {
        imports: &["` include", "import"],
        tests: Tests {
            files: "*_tb tb_*",
            ..Tests::NONE
        },
        ..Conventions::COMMANDS
    },
    ..Syntax::SKETCHED
};
