//! The binary from outside: real processes, real HTTP and a real SQLite file.

mod api_files;
mod api_queries;
mod classes;
mod compare;
mod exports;
mod formats;
mod gate;
mod inspect;
mod reports;
mod scan;
mod search_and_push;
mod support;
mod text_forms;
