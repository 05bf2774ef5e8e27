//! The flags that bound what a server takes on.

use crate::server::{BasePath, Settings};
use crate::service::Capacity;

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct CapacityFlags {
    /// The memory for indexes and reports; idle corpora are evicted beyond it [default: half of
    /// the machine's]
    #[arg(long, value_name = "BYTES", env = "CLONEHOUND_MAX_MEMORY_BYTES")]
    max_memory_bytes: Option<u64>,
    /// Refuse new reports while so many wait or run
    #[arg(
        long,
        value_name = "COUNT",
        env = "CLONEHOUND_MAX_QUEUED_REPORTS",
        default_value_t = 16
    )]
    max_queued_reports: usize,
}

impl CapacityFlags {
    pub fn capacity(&self) -> Capacity {
        Capacity {
            max_memory_bytes: self.max_memory_bytes,
            max_queued_reports: self.max_queued_reports,
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct RequestFlags {
    /// Refuse larger request bodies; all in progress together may be four times as large
    #[arg(
        long,
        value_name = "BYTES",
        env = "CLONEHOUND_MAX_BODY_BYTES",
        default_value_t = 128 << 20,
    )]
    max_body_bytes: usize,
    /// Refuse requests while so many are in progress; changes to files have a quarter as many
    /// places of their own
    #[arg(
        long,
        value_name = "COUNT",
        env = "CLONEHOUND_MAX_REQUESTS",
        default_value_t = 256,
        value_parser = clap::value_parser!(u16).range(1..),
    )]
    max_requests: u16,
    /// Stop waiting for a request's body, and stop the work on its answer
    #[arg(
        long,
        value_name = "SECONDS",
        env = "CLONEHOUND_MAX_REQUEST_SECONDS",
        default_value_t = 300
    )]
    max_request_seconds: u32,
}

impl RequestFlags {
    pub fn settings(&self, base_path: BasePath) -> Settings {
        Settings {
            base_path,
            max_body_bytes: self.max_body_bytes,
            max_requests: self.max_requests,
            max_request_seconds: self.max_request_seconds,
        }
    }
}
