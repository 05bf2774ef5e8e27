//! The three questions that the tools ask.

use crate::detect::SearchResult;
use crate::detect::clones::{CloneReport, FailOn};
use crate::editor::Result;
use crate::service::SearchRequest;

pub trait Codebase: Send + 'static {
    fn search(&mut self, request: SearchRequest) -> Result<SearchResult>;

    /// What is new since the merge base with a commit, or else since the last commit. With it
    /// comes which of that fails the gate.
    fn added(&mut self, since: Option<&str>) -> Result<(CloneReport, FailOn)>;

    fn clones(&mut self) -> Result<Ranking>;
}

pub struct Ranking {
    pub report: CloneReport,
    /// When the report was made, if that was not just now.
    pub made_at: Option<String>,
}
