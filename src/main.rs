//! The `clonehound` binary: sets up the allocator, and hands over to the command line.

use std::process::ExitCode;

use clonehound::{cli, system};

/// It is quick with tree-sitter's many small blocks, and can give the index huge pages.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[expect(unsafe_code)]
fn main() -> ExitCode {
    // SAFETY: no thread has been started.
    unsafe { system::return_memory_early() };
    system::use_huge_pages(false);
    cli::main()
}
