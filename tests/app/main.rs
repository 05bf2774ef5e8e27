//! The binary from outside: real processes, real HTTP and a real SQLite file.

mod api_files;
mod api_queries;
mod inspect;
mod search_and_push;
mod support;
