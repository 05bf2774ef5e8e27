//! The binary from outside: real processes, real HTTP and a real SQLite file.

mod access;
mod api_files;
mod api_queries;
mod cache;
mod capacity;
mod classes;
mod compare;
mod connections;
mod database;
#[cfg(unix)]
mod docs;
mod editor;
mod evidence;
mod exports;
mod faults;
mod flag_formats;
mod formats;
mod gate;
#[cfg(unix)]
mod git;
mod identity;
mod inspect;
#[cfg(target_os = "linux")]
mod installing;
mod languages;
mod levels;
mod lsp;
mod mcp;
mod model;
#[cfg(unix)]
mod network;
mod project;
mod replicas;
mod reports;
mod scan;
mod search_and_push;
mod server;
mod support;
mod text_forms;
