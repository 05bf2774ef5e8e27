//! The ways out with which a report ends, if a check fails or a scan has errors.

use std::collections::BTreeMap;

use super::{CloneWriter, Purpose};
use crate::detect::clones::CloneGroup;

pub struct Advice {
    pub opening: &'static str,
    /// Sentences, with code between backticks. The last one leads up to `accept`.
    pub ways: Vec<String>,
    /// A line for `clonehound.toml`.
    pub accept: String,
}

impl CloneWriter<'_> {
    /// For the listed clones that ask for action. `None` if there is nothing to do.
    pub(super) fn advice(&self) -> Option<Advice> {
        let mut clones: Vec<_> = self.pressing().collect();
        if clones.is_empty() {
            return None;
        }
        clones.truncate(self.top.max(1));

        let mut ways =
            vec!["Share the code: keep it in one place, and use it from the others.".into()];
        ways.extend(ignore_comments(&clones));
        ways.push(
            "Accept it by its id in `clonehound.toml`. That stops holding when another copy is \
             added."
                .into(),
        );
        let ids: Vec<_> = clones
            .iter()
            .map(|clone| format!("{:?}", clone.id))
            .collect();
        let opening = match self.purpose {
            Purpose::Scan => "For each error, do one of these:",
            Purpose::Check(_) => "The check fails. To pass, do one of these for each clone:",
        };
        Some(Advice {
            opening,
            ways,
            accept: format!("accept = [{}]", ids.join(", ")),
        })
    }
}

/// One sentence for each way to write a comment. Text in no known language has none.
fn ignore_comments(clones: &[&CloneGroup]) -> Vec<String> {
    let mut languages: BTreeMap<(String, String), Vec<&str>> = BTreeMap::new();
    for clone in clones {
        let start = clone.language.comment("clonehound:ignore-start");
        let end = clone.language.comment("clonehound:ignore-end");
        let Some(markers) = start.zip(end) else {
            continue;
        };
        let titles = languages.entry(markers).or_default();
        if !titles.contains(&clone.language.title()) {
            titles.push(clone.language.title());
        }
    }

    let mut sentences = Vec::new();
    for ((start, end), titles) in &languages {
        let scope = match languages.len() {
            1 => String::new(),
            _ => format!(" in {}", titles.join(", ")),
        };
        sentences.push(format!(
            "Ignore it{scope}: put the copy between `{start}` and `{end}`."
        ));
    }
    sentences
}
