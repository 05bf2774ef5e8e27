//! The views of a clone report: which there are, and what they share.

mod filters;
mod group;
mod map;
mod missed;
mod overview;

use std::io::{self, Write};

use super::header::{Header, Tab};
use super::label::Label;
use super::offline::{self, MAX_DETAILS};
use super::{Site, View, numbered, skipped};
use crate::detect::clones::CloneReport;
use crate::report::{Sources, grouped};

const SCRIPTS: &[&str] = &["copy.js", "treemap.js", "filters.js"];

pub struct CloneViews<'a> {
    pub site: &'a Site<'a>,
    /// For the list, which quotes too many files to have them parsed.
    pub sources: &'a Sources<'a>,
    pub report: &'a CloneReport,
}

impl CloneViews<'_> {
    /// `None` if there is no view at this path.
    pub fn view(&self, path: &str) -> Option<View> {
        let view = match path.split_once('/').unwrap_or((path, "")) {
            ("", "") => self.overview(),
            ("groups", rank) => self.group_view(path, numbered(&self.report.clones, rank)?),
            ("missed", "") => self.missed_view(path),
            ("skipped", "") => self.skipped_view(path),
            _ => return None,
        };
        Some(view)
    }

    pub fn write_offline(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut paths = Vec::from(["", "missed", "skipped"].map(String::from));
        for rank in 1..=self.report.clones.len().min(MAX_DETAILS) {
            paths.push(format!("groups/{rank}"));
        }
        offline::write(out, &self.site.title, SCRIPTS, paths, |path| {
            self.view(path)
        })
    }

    fn skipped_view(&self, path: &str) -> View {
        let header = self.header("skipped").to_string();
        skipped::view(self.site, path, header, &self.report.skipped, Label::plain)
    }

    fn header(&self, current: &'static str) -> Header<'_> {
        let missed = grouped(self.report.missed_renames.len());
        let skipped = grouped(self.report.skipped.len());
        let tabs = vec![
            Tab::new("", "Clones"),
            Tab::new("missed", format!("Missed renames ({missed})")),
            Tab::new("skipped", format!("Skipped ({skipped})")),
        ];
        Header {
            site: self.site,
            current,
            tabs,
        }
    }
}
