//! The application. A module imports only from those listed above it, and from the `pdawg` library.

mod system;

mod lang;

mod intake;

mod detect;

mod report;

mod store;

mod service;

mod server;

mod cli;

use clonehound::pdawg;

/// It is quick with tree-sitter's many small blocks, and can give the index huge pages.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[expect(unsafe_code)]
fn main() -> std::process::ExitCode {
    // SAFETY: no thread has been started.
    unsafe { system::return_memory_early() };
    system::use_huge_pages(false);
    cli::main()
}
