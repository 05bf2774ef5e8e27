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

/// The index is a few large arenas read at random, which gain much from the huge pages that this allocator asks for.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[expect(unsafe_code)]
fn main() -> std::process::ExitCode {
    // SAFETY: no thread has been started.
    unsafe { system::return_memory_early() };
    cli::main()
}
