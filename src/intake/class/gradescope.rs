//! The names in a Gradescope export, which stand in a file of their own.

use std::collections::BTreeMap;

use yaml_rust2::parser::{Event, Parser};

use crate::intake::{RawFile, decode};

/// Reads events and builds no tree, so that aliases cannot multiply the input.
#[derive(Default)]
struct Names {
    /// For each open collection: in a mapping, the key whose value comes next.
    open: Vec<Option<Option<String>>>,
    names: BTreeMap<String, Vec<String>>,
}

impl Names {
    fn on_event(&mut self, event: Event) {
        match (event, &mut self.open[..]) {
            (Event::MappingStart(..), _) => return self.open.push(Some(None)),
            (Event::SequenceStart(..), _) => return self.open.push(None),
            (Event::MappingEnd | Event::SequenceEnd, _) => _ = self.open.pop(),
            (Event::Scalar(text, ..), [.., Some(key @ None)]) => return *key = Some(text),
            (
                Event::Scalar(name, ..),
                [Some(Some(folder)), Some(Some(list)), None, Some(Some(key))],
            ) if list == ":submitters" && key == ":name" => {
                self.names.entry(folder.clone()).or_default().push(name);
            }
            _ => {}
        }
        if let Some(Some(key)) = self.open.last_mut() {
            *key = None;
        }
    }
}

/// From folder names to their submitters. Where a manifest is damaged, the folders keep their own names.
pub fn names(manifests: &[RawFile]) -> BTreeMap<String, String> {
    let mut names = Names::default();
    for text in manifests
        .iter()
        .filter_map(|manifest| decode(&manifest.bytes).ok())
    {
        let mut parser = Parser::new_from_str(&text);
        while let Some((event, _)) = parser
            .next_token()
            .ok()
            .filter(|(event, _)| *event != Event::StreamEnd)
        {
            names.on_event(event);
        }
        names.open.clear();
    }
    names
        .names
        .into_iter()
        .map(|(folder, submitters)| (folder, submitters.join(", ")))
        .collect()
}
