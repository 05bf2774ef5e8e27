//! Runs the tokenizer in worker processes, and caches what they return.
//!
//! A grammar is C code that can abort or spin, so text from users is never tokenized in the main
//! process. A worker that dies or passes its time limit costs one file.
//!
//! A text goes from the `pool`, unless the `cache` knows the answer, through the pipes of a
//! `process` to the `worker` at their far end. `protocol` is what travels in the pipes.

mod allocator;
mod cache;
mod error;
mod pack;
mod pool;
mod process;
mod protocol;
mod worker;

pub use cache::Cache;
pub use error::{Crash, ParseError};
pub use pool::{Duty, WorkerPool};
pub use worker::serve_parent;
