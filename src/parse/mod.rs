//! Runs the tokenizer in worker processes, and caches what they return.
//!
//! A grammar is C code that can abort or spin, so text from users is never tokenized in the main
//! process. A worker that dies or passes its time limit costs one file.

mod allocator;
mod cache;
mod pack;
mod pool;
mod process;
mod worker;

pub use cache::Cache;
pub use pool::{Duty, ParseError, WorkerPool};
pub use worker::serve_parent;
