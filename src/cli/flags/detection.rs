//! The flags that say what counts as a clone.

use std::num::NonZeroUsize;

use crate::detect::clones::{CloneOptions, Noise, TestGlob};

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Detection")]
pub struct DetectionFlags {
    /// The shortest clone, in tokens [default: 50]
    #[arg(long, value_name = "COUNT")]
    min_tokens: Option<NonZeroUsize>,
    /// Also find copies with inserted, removed or changed statements
    #[arg(long)]
    near: bool,
    /// Also list places where a copy renames a name everywhere but once
    #[arg(long)]
    missed_renames: bool,
    /// Count only copies with the same strings, numbers and booleans
    #[arg(long)]
    same_literals: bool,
    /// Count only copies with the same names
    #[arg(long)]
    same_names: bool,
    /// Turn noise filters off
    #[arg(long, value_enum, value_name = "NOISE", value_delimiter = ',')]
    keep: Vec<Noise>,
    /// Also count files that match as test code, or with a leading ! do not; may be repeated
    #[arg(long, value_name = "GLOB")]
    tests: Vec<TestGlob>,
    /// Make the clones with these ids notes that never fail a check
    #[arg(long, value_name = "ID", value_delimiter = ',')]
    accept: Vec<String>,
}

impl DetectionFlags {
    pub fn options(&self) -> CloneOptions {
        CloneOptions {
            min_tokens: self.min_tokens,
            near: self.near,
            missed_renames: self.missed_renames,
            same_literals: self.same_literals,
            same_names: self.same_names,
            keep: self.keep.clone(),
            tests: self.tests.clone(),
            accept: self.accept.clone(),
            ..CloneOptions::default()
        }
    }
}
