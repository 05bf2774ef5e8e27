//! The flags for the lower modules' settings. Those modules know nothing of clap.

mod choices;
mod detection;
mod intake;
mod serving;

pub use detection::DetectionFlags;
pub use intake::IntakeFlags;
pub use serving::{CapacityFlags, RequestFlags};

/// Whether a flag was typed, and its value is not just a default or from the environment.
pub fn is_among_arguments(flag: &str) -> bool {
    let is_flag = |text: &str| text.split('=').next() == Some(flag);
    std::env::args_os().any(|argument| argument.to_str().is_some_and(is_flag))
}
