//! The flags for the lower modules' settings. Those modules know nothing of clap.

mod choices;
mod detection;
mod intake;
mod serving;

pub use detection::DetectionFlags;
pub use intake::IntakeFlags;
pub use serving::{CapacityFlags, RequestFlags};
